// Package vag reads and writes the 48-byte header of a PlayStation sound. It opens
// a .vag file, and is also an entry of the PlayStation 2's sound tables.
//
// Files are big-endian, and most tables little-endian. The header says nothing of
// a loop: the flags of the frames do.
package vag

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"rummage/audio"
	codec "rummage/audio/vag"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

// HeaderSize is the size of a [Header].
const HeaderSize = 48

const (
	magic  = "VAGp"
	rateAt = 16
)

// Header mirrors the bytes.
type Header struct {
	Magic      [4]byte
	Version    uint32
	AssetID    [4]byte // in a table; little-endian whatever the rest is
	DataSize   uint32
	Rate       uint32
	TurnSize   uint32 // in a little-endian table: if not 0, tracks take turns of so many bytes
	TrackCount uint32
	Spare      [4]byte
	Name       [16]byte
}

// Matches reports whether a file begins with a header.
func Matches(head []byte) bool {
	return len(head) >= len(magic) && string(head[:len(magic)]) == magic
}

// ParseHeader reads the header that raw begins with, and tells its byte order by the rate.
func ParseHeader(raw []byte) (h Header, order binary.ByteOrder, err error) {
	if !Matches(raw) {
		return h, nil, errors.New("its header is not that of a VAG")
	}
	if len(raw) < HeaderSize {
		return h, nil, fmt.Errorf("truncated: the VAG header ends at offset %d", len(raw))
	}
	order = binary.BigEndian
	if order.Uint32(raw[rateAt:]) > sound.MaxRate {
		order = binary.LittleEndian
	}
	_, err = binary.Decode(raw, order, &h)
	return h, order, err
}

// NewHeader describes a mono VAG stream.
func NewHeader(s *sound.Stream) (Header, error) {
	if s.Codec != sound.VAG || s.Channels != 1 {
		return Header{}, errors.New("a VAG header describes one channel of PlayStation ADPCM")
	}
	const usualVersion = 32
	return Header{Magic: [4]byte([]byte(magic)), Version: usualVersion, DataSize: uint32(s.Data.Size()), Rate: uint32(s.Rate)}, nil
}

// Bytes returns the header as it is stored.
func (h Header) Bytes(order binary.ByteOrder) []byte {
	raw, _ := binary.Append(nil, order, h) // a fixed-size struct cannot fail
	return raw
}

// Stream describes all of data by the header, and looks for its loop.
func (h Header) Stream(data *archive.Data) (*sound.Stream, error) {
	s := &sound.Stream{Codec: sound.VAG, Rate: int(h.Rate), Channels: 1}
	s.Data = data.Slice(0, data.Size()/codec.FrameSize*codec.FrameSize)
	s.Frames = s.Capacity()
	err := s.Validate()
	if err == nil {
		s.Loop, err = findLoop(s.Data)
	}
	return s, err
}

// Read reads the header of a .vag file.
func Read(file *archive.Data) (*sound.Stream, error) {
	head, err := file.Head(HeaderSize)
	if err != nil {
		return nil, err
	}
	h, _, err := ParseHeader(head)
	if err != nil {
		return nil, err
	}
	// Some encoders count the header in the size, or one frame too many.
	size, held := int64(h.DataSize), file.Size()-HeaderSize
	if size > held+HeaderSize+codec.FrameSize {
		return nil, fmt.Errorf("truncated: the VAG ends at offset %d, with %d of its %d bytes of sound", file.Size(), held, size)
	}
	return h.Stream(file.Slice(HeaderSize, min(size, held)))
}

// Build returns a .vag file.
func Build(s *sound.Stream) ([]byte, error) {
	h, err := NewHeader(s)
	if err != nil {
		return nil, err
	}
	frames, err := s.Data.Bytes()
	return append(h.Bytes(binary.BigEndian), frames...), err
}

// scanSize is how much is searched for flags at a time.
const scanSize = 64 << 10

func endsLoop(flags byte) bool { return flags == codec.FlagEnd|codec.FlagRepeat }

// findLoop follows the flags as the console does. A sound that is too large for its
// memory is not read through if the tail shows that it ends as one that plays once does.
func findLoop(frames *archive.Data) (*audio.Loop, error) {
	const soundMemory = 2 << 20
	tailSize := min(frames.Size(), scanSize)
	run, err := frames.Slice(frames.Size()-tailSize, tailSize).Bytes()
	loops, ends := false, false
	for at := 1; at < len(run); at += codec.FrameSize {
		loops = loops || endsLoop(run[at])
		ends = ends || run[at]&codec.FlagEnd != 0
	}
	if err != nil || len(run) == 0 || ends && !loops && frames.Size() > soundMemory {
		return nil, err
	}
	r, err := frames.Open()
	start, sample := -1, 0
	for err == nil {
		var n int
		n, err = io.ReadFull(r, run)
		for at := 1; at < n; at, sample = at+codec.FrameSize, sample+codec.FrameSamples {
			switch flags := run[at]; {
			case endsLoop(flags) && start >= 0:
				return &audio.Loop{Start: start, End: sample + codec.FrameSamples}, nil
			case flags&codec.FlagEnd != 0:
				return nil, nil
			case flags&codec.FlagLoopStart != 0:
				start = sample
			}
		}
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = nil
	}
	return nil, err
}
