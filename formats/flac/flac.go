// Package flac reads FLAC files, as RFC 9639 describes them.
//
// Blocks of metadata come first: the format, and perhaps comments that name a loop. Each frame
// that follows stands alone, and holds for each channel a predictor and what it got wrong.
package flac

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/internal/loops"
	"rummage/formats/sound"
)

const (
	infoAt       = 18 // rate, channels, depth and length share these 8 bytes
	lastBlock    = 0x80
	commentBlock = 4
	maxBlocks    = 4096
)

// Matches reports whether a file begins as a FLAC does.
func Matches(head []byte) bool { return bytes.HasPrefix(head, []byte("fLaC")) }

// stream is what the metadata tells.
type stream struct {
	rate, channels, bits int
	length               int // 0 if the encoder wrote to a pipe
	tags                 loops.Tags
	frames               *archive.Data
}

// Read reads a file's headers.
func Read(file *archive.Data) (*sound.File, error) {
	file, err := file.Seekable()
	if err != nil {
		return nil, err
	}
	s, err := readMetadata(file)
	if err != nil {
		return nil, err
	}
	f := &sound.File{Codec: "FLAC", Rate: s.rate, Channels: s.channels, Frames: s.length, Decode: s.decode}
	if f.Frames == 0 {
		f.Frames = s.measure()
	}
	f.Loop, _ = s.tags.Loop(f.Rate, f.Frames)
	return f, nil
}

func readMetadata(file *archive.Data) (*stream, error) {
	raw, err := file.Slice(infoAt, 8).Bytes()
	if err != nil {
		return nil, err
	}
	info := binary.BigEndian.Uint64(raw)
	s := &stream{
		rate: int(info >> 44), channels: int(info>>41&7) + 1, bits: int(info>>36&31) + 1,
		length: int(min(info&(1<<36-1), math.MaxInt32)),
	}
	if s.rate < sound.MinRate || s.rate > sound.MaxRate {
		return nil, fmt.Errorf("the FLAC's rate, %d Hz, is not between %d and %d", s.rate, sound.MinRate, sound.MaxRate)
	}
	at := int64(len("fLaC"))
	for range maxBlocks {
		header, err := file.Slice(at, 4).Bytes()
		if err != nil {
			return nil, err
		}
		size := int64(binary.BigEndian.Uint32(header) & 0xFFFFFF)
		if header[0]&^lastBlock == commentBlock {
			comments, err := file.Slice(at+4, size).Bytes()
			if err != nil {
				return nil, err
			}
			s.tags = loops.FromComments(comments)
		}
		at += 4 + size
		if header[0]&lastBlock != 0 {
			s.frames = file.Slice(at, file.Size()-at)
			return s, s.frames.Err()
		}
	}
	return nil, errors.New("the FLAC's metadata has no end")
}

// measure finds the length from the number of the last frame, or gives 0.
func (s *stream) measure() int {
	const searched, mostTries = 256 << 10, 16
	size := min(s.frames.Size(), searched)
	tail, tailErr := s.frames.Slice(s.frames.Size()-size, size).Bytes()
	head, headErr := s.frames.Head(longestHeader)
	first, err := readHeader(&bitReader{data: head}, s.bits)
	if errors.Join(tailErr, headErr, err) != nil {
		return 0
	}
	d := decoder{stream: s}
	for at, tries := len(tail)-1, 0; at >= 0 && tries < mostTries; at-- {
		h, err := readHeader(&bitReader{data: tail[at:]}, s.bits)
		if err != nil {
			continue
		}
		tries++
		if _, _, err := d.frame(nil, tail[at:]); err != nil {
			continue
		}
		start := h.number - first.number
		if !h.countsSamples {
			start *= int64(first.size)
		}
		return int(min(max(start+int64(h.size), 0), math.MaxInt32))
	}
	return 0
}

func (s *stream) decode(ctx context.Context) (*audio.Clip, error) {
	if s.length > sound.MaxSamples/s.channels {
		return nil, sound.ErrTooLong
	}
	data, err := s.frames.Bytes()
	if err != nil {
		return nil, err
	}
	const usualRatio = 4 // samples to a byte, which bounds what a false length can reserve
	clip := &audio.Clip{Rate: s.rate, Channels: s.channels}
	clip.Samples = make([]int16, 0, min(s.length*s.channels, usualRatio*len(data)))
	d := decoder{stream: s}
	for ctx.Err() == nil && (clip.Frames() < s.length || !isTrailer(data)) {
		samples, size, err := d.frame(clip.Samples, data)
		switch {
		case err != nil && s.length > 0 && clip.Frames() >= s.length:
			clip.Notes = []string{fmt.Sprintf("The %d bytes after the FLAC's last frame were left out.", len(data))}
			data = nil
		case errors.Is(err, io.ErrUnexpectedEOF):
			return nil, fmt.Errorf("truncated: the FLAC ends within a frame, after %d samples", clip.Frames())
		case err != nil:
			return nil, fmt.Errorf("the FLAC is damaged after sample %d (%w): %w",
				clip.Frames(), err, sound.ErrUndecodable)
		case len(samples) > sound.MaxSamples:
			return nil, sound.ErrTooLong
		default:
			clip.Samples = samples
			data = data[size:]
		}
	}
	s.tags.Apply(clip)
	return clip, ctx.Err()
}

// isTrailer reports whether the rest of a file is nothing, or what taggers add.
func isTrailer(rest []byte) bool {
	rest = bytes.TrimLeft(rest, "\x00")
	return len(rest) == 0 || bytes.HasPrefix(rest, []byte("TAG")) || bytes.HasPrefix(rest, []byte("APETAGEX")) ||
		bytes.HasPrefix(rest, []byte("ID3"))
}
