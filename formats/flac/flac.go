// Package flac reads FLAC files.
package flac

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/mewkiz/flac/frame"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

const (
	flacInfoAt    = 18 // rate, channels, depth and length share these 8 bytes
	flacLastBlock = 0x80
	maxFLACBlocks = 4096
)

// Matches reports whether a file begins as a FLAC does.
func Matches(head []byte) bool { return bytes.HasPrefix(head, []byte("fLaC")) }

// Read reads a file's headers.
func Read(file *archive.Data) (*sound.File, error) {
	raw, err := file.Slice(flacInfoAt, 8).Bytes()
	if err != nil {
		return nil, err
	}
	info := binary.BigEndian.Uint64(raw)
	s := &sound.File{Codec: "FLAC", Rate: int(info >> 44), Channels: int(info>>41&7) + 1, Frames: int(min(info&(1<<36-1), math.MaxInt32))}
	if s.Rate < sound.MinRate {
		return nil, fmt.Errorf("the FLAC's rate, %d Hz, is too low", s.Rate)
	}
	s.Decode = func(ctx context.Context) (*audio.Clip, error) {
		return decodeFLAC(ctx, file, s, int(info>>36&31)+1)
	}
	return s, nil
}

// flacFrames steps over the metadata unread, as its counts are not to be trusted.
func flacFrames(file *archive.Data) (io.Reader, error) {
	at := int64(len("fLaC"))
	for range maxFLACBlocks {
		header, err := file.Slice(at, 4).Bytes()
		if err != nil {
			return nil, err
		}
		if at += 4 + int64(binary.BigEndian.Uint32(header)&0xFFFFFF); header[0]&flacLastBlock != 0 {
			return file.Slice(at, file.Size()-at).Open()
		}
	}
	return nil, errors.New("the FLAC's metadata has no end")
}

func decodeFLAC(ctx context.Context, file *archive.Data, s *sound.File, bits int) (*audio.Clip, error) {
	if s.Frames > sound.MaxSamples/s.Channels {
		return nil, sound.ErrTooLong
	}
	frames, err := flacFrames(file)
	if err != nil {
		return nil, err
	}
	r := bufio.NewReader(frames)
	clip := &audio.Clip{Rate: s.Rate, Channels: s.Channels}
	for ctx.Err() == nil && (s.Frames == 0 || clip.Frames() < s.Frames) {
		f, err := frame.New(r)
		if errors.Is(err, io.EOF) && s.Frames == 0 {
			break
		}
		if err == nil {
			f.BitsPerSample = uint8(bits) // a frame may leave this to the file
			err = f.Parse()
		}
		switch {
		case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
			return nil, fmt.Errorf("truncated: the FLAC ends at offset %d, after %d samples", file.Size(), clip.Frames())
		case err != nil || len(f.Subframes) != s.Channels:
			return nil, fmt.Errorf("the FLAC cannot be read past sample %d: %w", clip.Frames(), sound.ErrUndecodable)
		case len(clip.Samples) > sound.MaxSamples:
			return nil, sound.ErrTooLong
		}
		for i := range f.Subframes[0].Samples {
			for _, channel := range f.Subframes {
				wide := int64(channel.Samples[i]) << (32 - bits)
				clip.Samples = append(clip.Samples, int16(min((wide+1<<15)>>16, math.MaxInt16)))
			}
		}
	}
	return clip, ctx.Err()
}
