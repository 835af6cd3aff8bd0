// Package wav reads WAV files as editors and games save them, and writes them.
//
// A WAV is a RIFF file: a run of chunks, each a tag, a little-endian size, and
// bytes padded to an even count. "fmt " describes the samples in "data", "fact"
// gives the length of compressed ones, and "smpl" holds loops.
package wav

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"rummage/formats/archive"
	"rummage/formats/sound"
)

const (
	fileHeaderSize  = 12
	chunkHeaderSize = 8
	maxChunks       = 4096
	maxChunkRead    = 2048 // of a chunk other than "data": room for 256 predictors
	loopCountAt     = 28   // in "smpl"
	loopStartAt     = 44
	loopChunkSize   = 60
)

var little = binary.LittleEndian

// Matches reports whether a file begins as a WAV does.
func Matches(head []byte) bool {
	return len(head) >= fileHeaderSize && string(head[8:12]) == "WAVE" &&
		(string(head[:4]) == "RIFF" || string(head[:4]) == "RF64")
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
	s, err := ParseFormat(c.format, c.data)
	if err != nil {
		return nil, err
	}
	if c.missing > 0 {
		s.Warning = fmt.Sprintf("the file is truncated at offset %d, and lacks %d bytes of its sound", file.Size(), c.missing)
	}
	if len(c.fact) >= 4 {
		applyLength(s, int(little.Uint32(c.fact)))
	}
	if len(c.loops) >= loopStartAt+8 && little.Uint32(c.loops[loopCountAt:]) > 0 {
		s.SetLoop(int(little.Uint32(c.loops[loopStartAt:])), int(little.Uint32(c.loops[loopStartAt+4:]))+1)
	}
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

type chunks struct {
	format, fact, loops []byte
	data                *archive.Data
	missing             int64 // bytes of data past the end of the file
}

func readChunks(file *archive.Data) (*chunks, error) {
	head, err := file.Head(fileHeaderSize)
	if err != nil {
		return nil, err
	}
	if !Matches(head) {
		return nil, errors.New("not a WAV file")
	}
	c := new(chunks)
	small := map[string]*[]byte{"fmt ": &c.format, "fact": &c.fact, "smpl": &c.loops}
	at := int64(fileHeaderSize)
	for range maxChunks {
		tag, size := chunkAt(file, at)
		if tag == "" {
			break
		}
		at += chunkHeaderSize
		if body := small[tag]; body != nil && *body == nil {
			if *body, err = file.Slice(at, min(size, file.Size()-at)).Head(maxChunkRead); err != nil {
				return nil, err
			}
		} else if tag == "data" && c.data == nil {
			size = c.takeData(file, at, size)
		}
		at = skipPadding(file, at+size, size)
	}
	switch {
	case c.format != nil && c.data != nil:
		return c, nil
	case at+chunkHeaderSize > file.Size():
		return nil, fmt.Errorf("truncated: the WAV ends at offset %d, before its format and its samples are both given", file.Size())
	}
	return nil, fmt.Errorf("the WAV is damaged: there is no chunk at offset %d", at)
}

// takeData notes the samples, and returns their true size.
func (c *chunks) takeData(file *archive.Data, at, size int64) int64 {
	rest := file.Size() - at
	// A program that writes to a pipe cannot go back to fill the size in.
	unknown := size >= math.MaxInt32-0xFFFF && size > rest
	if size == 0 {
		tag, next := chunkAt(file, at)
		unknown = tag == "" || next > rest
	}
	if unknown {
		size = rest
	}
	c.missing = max(size-rest, 0)
	c.data = file.Slice(at, size-c.missing)
	return size
}

// skipPadding steps over the byte after a chunk of odd size, unless the writer left it out.
func skipPadding(file *archive.Data, end, size int64) int64 {
	if size%2 == 0 {
		return end
	}
	if tag, next := chunkAt(file, end); tag != "" && next <= file.Size()-end {
		return end
	}
	return end + 1
}

// chunkAt returns no tag if what lies at an offset cannot be a chunk.
func chunkAt(file *archive.Data, at int64) (tag string, size int64) {
	head, err := file.Slice(at, chunkHeaderSize).Bytes()
	if err != nil || bytes.ContainsFunc(head[:4], func(r rune) bool { return r < ' ' || r > '~' }) {
		return "", 0
	}
	return string(head[:4]), int64(little.Uint32(head[4:]))
}
