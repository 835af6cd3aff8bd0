// Package ogg reads Ogg files.
package ogg

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"math"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

const (
	oggPageHeaderSize = 27
	oggMaxPageSize    = 65307
	oggPositionAt     = 6
	opusRate          = 48000
)

// Matches reports whether a file begins as an Ogg does.
func Matches(head []byte) bool { return bytes.HasPrefix(head, []byte("OggS\x00")) }

// Read takes the format from the first packet, and the length from the last page.
func Read(file *archive.Data) (*sound.File, error) {
	head, err := file.Head(archive.HeadSize)
	if err != nil {
		return nil, err
	}
	little := binary.LittleEndian
	s, skipped := &sound.File{Codec: "Ogg"}, 0
	if _, id, found := bytes.Cut(head, []byte("\x01vorbis")); found && len(id) >= 9 {
		s.Codec, s.Channels, s.Rate = "Ogg Vorbis", int(id[4]), int(little.Uint32(id[5:]))
	} else if _, id, found := bytes.Cut(head, []byte("OpusHead")); found && len(id) >= 4 {
		s.Codec, s.Channels, s.Rate, skipped = "Ogg Opus", int(id[1]), opusRate, int(little.Uint16(id[2:]))
	}
	tailSize := min(file.Size(), oggMaxPageSize)
	tail, err := file.Slice(file.Size()-tailSize, tailSize).Bytes()
	if at := bytes.LastIndex(tail, []byte("OggS\x00")); at >= 0 && len(tail)-at >= oggPageHeaderSize {
		if position := little.Uint64(tail[at+oggPositionAt:]); position <= math.MaxInt32 {
			s.Frames = max(int(position)-skipped, 0)
		}
	}
	s.Decode = func(context.Context) (*audio.Clip, error) {
		return nil, fmt.Errorf("%s: %w", s.Codec, sound.ErrUndecodable)
	}
	return s, err
}
