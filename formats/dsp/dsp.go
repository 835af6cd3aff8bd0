// Package dsp reads and writes the 96-byte big-endian header of a GameCube sound.
// It opens a .dsp file, and is also an entry of the GameCube's sound tables.
//
// The header gives positions as addresses of nibbles, counting the two that open
// each frame. The loop's end is inclusive, and in real files often far too large.
package dsp

import (
	"encoding/binary"
	"errors"
	"fmt"

	codec "rummage/audio/dsp"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

// HeaderSize is the size of a [Header].
const HeaderSize = 96

const (
	frameNibbles  = 2 * codec.FrameSize
	headerNibbles = 2
)

// Header mirrors the bytes.
type Header struct {
	Samples, Nibbles, Rate      uint32
	Loops, Format               uint16
	LoopStart, LoopEnd, Current uint32
	Channel                     codec.Channel
	Spare                       [22]byte
}

func address(sample int) uint32 {
	return uint32(sample/codec.FrameSamples*frameNibbles + sample%codec.FrameSamples + headerNibbles)
}

func sampleAt(address uint32) int {
	return int(address/frameNibbles)*codec.FrameSamples + max(int(address%frameNibbles)-headerNibbles, 0)
}

// ParseHeader reads the header that raw begins with.
func ParseHeader(raw []byte) (h Header, err error) {
	if _, err := binary.Decode(raw, binary.BigEndian, &h); err != nil {
		return h, fmt.Errorf("truncated: the DSP header ends at offset %d", len(raw))
	}
	return h, nil
}

// NewHeader describes a mono DSP stream.
func NewHeader(s *sound.Stream) (Header, error) {
	if s.Codec != sound.DSP || len(s.DSP) != 1 || s.Frames == 0 {
		return Header{}, errors.New("a DSP header describes one channel of DSP-ADPCM, of at least one sample")
	}
	last := address(s.Frames - 1)
	h := Header{
		Samples: uint32(s.Frames), Nibbles: last + 1, Rate: uint32(s.Rate),
		LoopStart: address(0), LoopEnd: last, Current: address(0), Channel: s.DSP[0],
	}
	if s.Loop != nil {
		h.Loops, h.LoopStart, h.LoopEnd = 1, address(s.Loop.Start), address(s.Loop.End-1)
	}
	return h, nil
}

// Bytes returns the header as it is stored.
func (h Header) Bytes() []byte {
	raw, _ := binary.Append(nil, binary.BigEndian, h) // a fixed-size struct cannot fail
	return raw
}

// DataSize is how many bytes hold the samples. The last frame may be cut short.
func (h Header) DataSize() int64 {
	frames, rest := int64(h.Samples/codec.FrameSamples), int64(h.Samples%codec.FrameSamples)
	if rest == 0 {
		return frames * codec.FrameSize
	}
	return frames*codec.FrameSize + (headerNibbles+rest+1)/2
}

// Stream describes data by the header.
func (h Header) Stream(data *archive.Data) *sound.Stream {
	s := &sound.Stream{
		Codec: sound.DSP, Rate: int(h.Rate), Channels: 1, Frames: int(h.Samples),
		Data: data, DSP: []codec.Channel{h.Channel},
	}
	if h.Loops != 0 {
		s.SetLoop(sampleAt(h.LoopStart), sampleAt(h.LoopEnd)+1)
	}
	return s
}

// Matches reports whether a file begins with a header. There is no signature, so
// it asks whether the fields agree with one another.
func Matches(head []byte) bool {
	h, err := ParseHeader(head)
	const slack = 128 // some encoders count their padding
	return err == nil && h.Samples > 0 && h.Nibbles >= h.Samples && int64(h.Nibbles) <= 2*h.DataSize()+slack &&
		h.Rate >= sound.MinRate && h.Rate <= sound.MaxRate && h.Loops <= 1 && h.Format == 0 &&
		h.Channel.Gain == 0 && h.Channel.Start.Header <= 0xFF
}

// Read reads the header of a .dsp file.
func Read(file *archive.Data) (*sound.Stream, error) {
	head, err := file.Head(HeaderSize)
	if err != nil {
		return nil, err
	}
	h, err := ParseHeader(head)
	if err != nil {
		return nil, err
	}
	s := h.Stream(file.Slice(HeaderSize, file.Size()-HeaderSize))
	return s, s.Validate()
}

// Build returns a .dsp file.
func Build(s *sound.Stream) ([]byte, error) {
	h, err := NewHeader(s)
	if err != nil {
		return nil, err
	}
	frames, err := s.Data.Bytes()
	return append(h.Bytes(), frames...), err
}
