// Package wav reads WAV files as editors and games save them, and writes them.
//
// A WAV is a RIFF file: a run of chunks, each a tag, a little-endian size, and
// bytes padded to an even count. "fmt " describes the samples in "data", "fact"
// gives the length of compressed ones, and "smpl", "wsmp" or "cue " holds loops.
// RIFX is the same in big-endian, and RF64 keeps its sizes in a "ds64" chunk.
package wav

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/internal/riff"
	"rummage/formats/sound"
)

const (
	maxChunkRead  = 64 << 10 // of a chunk other than "data"
	loopCountAt   = 28       // in "smpl"
	loopStartAt   = 44
	loopChunkSize = 60
)

var little = binary.LittleEndian

// Matches reports whether a file begins as a WAV does.
func Matches(head []byte) bool {
	return len(head) >= riff.FileHeaderSize && string(head[8:12]) == "WAVE" &&
		slices.Contains([]string{"RIFF", "RIFX", "RF64", "BW64"}, string(head[:4]))
}

// Read reads a file's headers. A codec that is not [sound.Codec.Known] is no error,
// since another program may know it. A file that is cut short keeps what it has, with a warning.
func Read(file *archive.Data) (*sound.Stream, error) {
	file, err := file.Seekable()
	if err != nil {
		return nil, err
	}
	c, err := readChunks(file)
	if err != nil {
		return nil, err
	}
	parse := ParseFormat
	if c.kind == "RIFX" {
		parse = parseBigFormat
	}
	s, err := parse(c.format, c.data)
	if err != nil {
		return nil, err
	}
	if c.missing > 0 {
		s.Warning = fmt.Sprintf("the file is truncated at offset %d, and lacks %d bytes of its sound", file.Size(), c.missing)
	}
	if len(c.fact) >= 4 {
		applyLength(s, c.number(c.fact, 0))
	}
	c.findLoop(s)
	if !s.Codec.Known() {
		return s, nil
	}
	return s, s.Validate()
}

// applyLength drops the filling of the last block. PCM has none, and there a length is often stale.
func applyLength(s *sound.Stream, frames int) {
	blocked := s.Codec == sound.Microsoft || s.Codec == sound.IMA || s.Codec == sound.Xbox
	if !s.Codec.Known() || blocked && frames > 0 && frames < s.Frames {
		s.Frames = frames
	}
}

// Oddity names what keeps a simple reader, as games have, from following a file's headers.
// It is "" for an ordinary file, whatever its codec, and for one that is no WAV.
func Oddity(file *archive.Data) string {
	file, err := file.Seekable()
	if err != nil {
		return ""
	}
	c, err := readChunks(file)
	switch {
	case err != nil:
		return ""
	case c.kind == "RIFX":
		return "big-endian numbers (RIFX)"
	case c.kind != "RIFF":
		return "64-bit sizes (" + c.kind + ")"
	case len(c.format) >= 2 && little.Uint16(c.format) == tagExtensible:
		return "an extensible header"
	case c.unsized:
		return "no sizes in its header, as when it is written to a pipe"
	case c.missing > 0:
		return "a size that runs past its end"
	case c.formatLast:
		return "its format after its samples"
	}
	return ""
}

type chunks struct {
	kind  string // the signature
	order binary.ByteOrder

	format, fact, longSizes           []byte
	sampler, waveSample, cues, labels []byte

	data       *archive.Data
	missing    int64 // bytes of data past the end of the file
	unsized    bool
	formatLast bool
}

func readChunks(data *archive.Data) (*chunks, error) {
	head, err := data.Head(riff.FileHeaderSize)
	if err != nil {
		return nil, err
	}
	if !Matches(head) {
		return nil, errors.New("not a WAV file")
	}
	c := &chunks{kind: string(head[:4]), order: little}
	if c.kind == "RIFX" {
		c.order = binary.BigEndian
	}
	file := riff.File{Data: data, Order: c.order}
	small := map[string]*[]byte{
		"fmt ": &c.format, "fact": &c.fact, "ds64": &c.longSizes,
		"smpl": &c.sampler, "wsmp": &c.waveSample, "cue ": &c.cues, "LIST": &c.labels,
	}
	at := int64(riff.FileHeaderSize)
	for range riff.MaxChunks {
		tag, size := file.At(at)
		if tag == "" {
			break
		}
		at += riff.HeaderSize
		if body := small[tag]; body != nil && *body == nil {
			if *body, err = file.Body(at, size, maxChunkRead); err != nil {
				return nil, err
			}
		} else if tag == "data" && c.data == nil {
			size = c.takeData(file, at, size)
		}
		if !bytes.HasPrefix(c.labels, []byte("adtl")) { // other lists hold titles and authors
			c.labels = nil
		}
		at = file.After(at, size)
	}
	switch {
	case c.format != nil && c.data != nil:
		c.unsized = c.unsized || slices.Contains([]uint32{0, math.MaxUint32}, little.Uint32(head[4:]))
		return c, nil
	case at+riff.HeaderSize > file.Size():
		return nil, fmt.Errorf("truncated: the WAV ends at offset %d, before its format and its samples are both given", file.Size())
	}
	return nil, fmt.Errorf("the WAV is damaged: there is no chunk at offset %d", at)
}

// takeData notes the samples, and returns their true size.
func (c *chunks) takeData(file riff.File, at, size int64) int64 {
	const dataSizeAt = 8 // in "ds64"
	if size == math.MaxUint32 && len(c.longSizes) >= dataSizeAt+8 {
		size = int64(min(little.Uint64(c.longSizes[dataSizeAt:]), math.MaxInt64/2))
	}
	rest := file.Size() - at
	// A program that writes to a pipe cannot go back to fill the size in.
	c.unsized = size >= math.MaxInt32-0xFFFF && size > rest
	if size == 0 && rest > 0 {
		tag, next := file.At(at)
		c.unsized = tag == "" || next > rest
	}
	if c.unsized {
		size = rest
	}
	c.formatLast = c.format == nil
	c.missing = max(size-rest, 0)
	c.data = file.Slice(at, size-c.missing)
	return size
}
