// Package aiff reads AIFF and AIFC files.
//
// They are runs of big-endian chunks. "COMM" describes the samples in "SSND", "MARK" holds
// numbered markers, and "INST" names the two of them between which the sound loops.
package aiff

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/internal/loops"
	"rummage/formats/internal/riff"
	"rummage/formats/sound"
)

const (
	commonSize        = 18
	samplesHeaderSize = 8
	maxChunkRead      = 64 << 10
)

var big = binary.BigEndian

// Matches reports whether a file begins as an AIFF or an AIFC does.
func Matches(head []byte) bool {
	return len(head) >= riff.FileHeaderSize && string(head[:4]) == "FORM" &&
		(string(head[8:12]) == "AIFF" || string(head[8:12]) == "AIFC")
}

type chunks struct {
	compressed                  bool
	common, markers, instrument []byte
	samples                     *archive.Data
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
	s := &sound.Stream{Codec: c.codec(), Channels: int(big.Uint16(c.common)), Rate: rate(c.common[8:]), Data: c.samples}
	if !s.Codec.Known() {
		c.findLoop(s, math.MaxInt32) // only decoding will tell the length
		return s, nil
	}
	s.Frames = s.Capacity()
	if claimed := int(big.Uint32(c.common[2:])); claimed > s.Frames {
		s.Warning = fmt.Sprintf("the file is truncated at offset %d, and lacks %d of its samples",
			file.Size(), claimed-s.Frames)
	} else if claimed > 0 { // a program that writes to a pipe leaves 0
		s.Frames = claimed
	}
	c.findLoop(s, s.Frames)
	return s, s.Validate()
}

func readChunks(data *archive.Data) (*chunks, error) {
	head, err := data.Head(riff.FileHeaderSize)
	if err != nil {
		return nil, err
	}
	if !Matches(head) {
		return nil, errors.New("not an AIFF file")
	}
	file := riff.File{Data: data, Order: big}
	c := &chunks{compressed: head[11] == 'C'}
	small := map[string]*[]byte{"COMM": &c.common, "MARK": &c.markers, "INST": &c.instrument}
	at := int64(riff.FileHeaderSize)
	for range riff.MaxChunks {
		tag, size := file.At(at)
		if tag == "" {
			break
		}
		at += riff.HeaderSize
		if body := small[tag]; body != nil {
			*body, err = file.Body(at, size, maxChunkRead)
		} else if tag == "SSND" {
			if size == 0 || size > file.Size()-at {
				size = file.Size() - at
			}
			c.samples, err = samplesIn(file.Slice(at, size))
		}
		if err != nil {
			return nil, err
		}
		at = file.After(at, size)
	}
	if len(c.common) < commonSize || c.samples == nil {
		return nil, fmt.Errorf(
			"the AIFF is truncated or damaged: by offset %d it has not given its format and its samples", at)
	}
	return c, nil
}

func samplesIn(chunk *archive.Data) (*archive.Data, error) {
	head, err := chunk.Head(samplesHeaderSize)
	if err != nil || len(head) < samplesHeaderSize {
		return nil, err
	}
	start := min(samplesHeaderSize+int64(big.Uint32(head)), chunk.Size())
	return chunk.Slice(start, chunk.Size()-start), nil
}

// rate reads a floating-point number of 80 bits.
func rate(raw []byte) int {
	const bias = 16383 + 63
	return int(min(math.Round(math.Ldexp(float64(big.Uint64(raw[2:])), int(big.Uint16(raw))-bias)), math.MaxInt32))
}

// Codecs by the bytes in a sample, and by name.
var (
	bigEndian    = map[int]sound.Codec{1: sound.PCM8Signed, 2: sound.PCM16Big, 3: sound.PCM24Big, 4: sound.PCM32Big}
	littleEndian = map[int]sound.Codec{1: sound.PCM8Signed, 2: sound.PCM16, 3: sound.PCM24, 4: sound.PCM32}
	named        = map[string]sound.Codec{
		"raw ": sound.PCM8, "in24": sound.PCM24Big, "in32": sound.PCM32Big, "42ni": sound.PCM24, "23ni": sound.PCM32,
		"fl32": sound.Float32Big, "fl64": sound.Float64Big, "ulaw": sound.MuLaw, "alaw": sound.ALaw,
	}
)

func (c *chunks) codec() sound.Codec {
	name := "none"
	if c.compressed && len(c.common) >= commonSize+4 {
		name = strings.ToLower(string(c.common[commonSize:][:4]))
	}
	width := (int(big.Uint16(c.common[6:])) + 7) / 8
	codec := named[name]
	switch name {
	case "none", "twos":
		codec = bigEndian[width]
	case "sowt":
		codec = littleEndian[width]
	}
	if codec == "" {
		return sound.Codec(fmt.Sprintf("AIFF format %q", name))
	}
	return codec
}

// findLoop takes the sustain loop, or else the release loop. With neither, one or two markers are a region.
func (c *chunks) findLoop(s *sound.Stream, frames int) {
	const sustainAt, releaseAt, loopSize, forwards = 8, 14, 6, 1
	positions := c.positions()
	for _, at := range []int{sustainAt, releaseAt} {
		if len(c.instrument) < at+loopSize || big.Uint16(c.instrument[at:]) == 0 {
			continue
		}
		start, hasStart := positions[big.Uint16(c.instrument[at+2:])]
		end, hasEnd := positions[big.Uint16(c.instrument[at+4:])]
		if !hasStart || !hasEnd {
			s.Notes = []string{"The file's loop was left out, as it names markers that the file does not have."}
			return
		}
		s.Loop, s.Notes = loops.Within(start, end, frames)
		if big.Uint16(c.instrument[at:]) != forwards {
			s.Notes = append(s.Notes, "The file's loop runs to and fro, and now runs forwards.")
		}
		return
	}
	start, end := frames, 0
	for _, at := range positions {
		start = min(start, at)
		end = max(end, at)
	}
	if len(positions) == 1 {
		end = frames
	}
	if len(positions) <= 2 && start < end {
		s.Region, _ = loops.Within(start, end, frames)
	} else if len(positions) > 0 {
		s.Notes = []string{
			fmt.Sprintf("The file's %d markers were left out, as none is set as its loop.", len(positions)),
		}
	}
}

// positions gives each marker's frame by its ID. A marker ends in a name, padded to an even length.
func (c *chunks) positions() map[uint16]int {
	const nameAt = 6
	found := map[uint16]int{}
	for at := 2; at+nameAt < len(c.markers); at += nameAt + (int(c.markers[at+nameAt])+2)&^1 {
		found[big.Uint16(c.markers[at:])] = int(big.Uint32(c.markers[at+2:]))
	}
	return found
}
