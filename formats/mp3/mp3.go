// Package mp3 reads MP3 files.
package mp3

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/hajimehoshi/go-mp3"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/flac"
	"rummage/formats/sound"
)

const (
	id3HeaderSize   = 10
	mp3SearchSize   = 16 << 10 // how far past the tag the first frame may lie
	mp3DecoderDelay = 529
)

// id3Size is the size of the tag that a file begins with, or 0.
func id3Size(head []byte) (size int64) {
	if len(head) < id3HeaderSize || string(head[:3]) != "ID3" || head[3] < 2 || head[3] > 4 {
		return 0
	}
	for _, b := range head[6:id3HeaderSize] {
		size = size<<7 | int64(b&0x7F)
	}
	return id3HeaderSize + size
}

// mp3Trim is what an encoder added around the sound, in frames of samples.
type mp3Trim struct{ before, length int }

// Matches reports whether a file begins with an ID3 tag or a frame.
func Matches(head []byte) bool { return id3Size(head) > 0 || isMP3Frame(head) }

// Read reads a file's headers. It also takes a FLAC that begins with an ID3 tag.
func Read(file *archive.Data) (*sound.File, error) {
	head, err := file.Head(id3HeaderSize)
	if err != nil {
		return nil, err
	}
	body := file.Slice(id3Size(head), file.Size()-id3Size(head))
	if head, err = body.Head(mp3SearchSize); err != nil {
		return nil, err
	}
	if flac.Matches(head) {
		return flac.Read(body)
	}
	at := 0
	for at < len(head) && !isMP3Frame(head[at:]) {
		at++
	}
	if at == len(head) {
		return &sound.File{Codec: "MPEG", Decode: func(context.Context) (*audio.Clip, error) {
			return nil, fmt.Errorf("it has no frame of MPEG Layer III: %w", sound.ErrUndecodable)
		}}, nil
	}
	body = body.Slice(int64(at), body.Size()-int64(at))
	s, trim := describeMP3(head[at:], body.Size())
	s.Decode = func(ctx context.Context) (*audio.Clip, error) { return decodeMP3(ctx, body, s, trim) }
	return s, nil
}

// describeMP3 reads the first frame. Encoders make that a silent one that gives the
// length and their padding; without it the length is an estimate from the size.
func describeMP3(first mp3Frame, size int64) (*sound.File, mp3Trim) {
	s := &sound.File{Codec: "MP3", Channels: first.channels(), Rate: first.rate()}
	s.Frames = int(min(size*8*int64(s.Rate)/int64(first.bitRate()), math.MaxInt32))

	const searched, allFields, paddingAt = 40, 15, 141
	opening := first[:min(len(first), searched)]
	at := max(bytes.Index(opening, []byte("Xing")), bytes.Index(opening, []byte("Info")))
	if at < 0 || len(first) < at+paddingAt+4 || first[at+7] != allFields {
		return s, mp3Trim{}
	}
	padding := int(binary.BigEndian.Uint32(first[at+paddingAt:]) >> 8)
	total := min(int64(binary.BigEndian.Uint32(first[at+8:]))*int64(first.samples()), math.MaxInt32)
	s.Frames = max(int(total)-padding>>12-padding&0xFFF, 0)
	return s, mp3Trim{first.samples() + padding>>12 + mp3DecoderDelay, s.Frames}
}

func decodeMP3(ctx context.Context, body *archive.Data, s *sound.File, trim mp3Trim) (*audio.Clip, error) {
	frames, err := body.Bytes()
	if err == nil {
		frames, err = mp3Frames(frames)
	}
	if err != nil {
		return nil, err
	}
	clip := &audio.Clip{Rate: s.Rate, Channels: s.Channels}
	const frameSize = 4 // the decoder always gives stereo
	run := make([]byte, 4096*frameSize)
	decoder, err := mp3.NewDecoder(bytes.NewBuffer(frames))
	for err == nil && ctx.Err() == nil {
		var n int
		n, err = io.ReadFull(decoder, run)
		for at := 0; at < n; at += frameSize / s.Channels {
			clip.Samples = append(clip.Samples, int16(binary.LittleEndian.Uint16(run[at:])))
		}
		if len(clip.Samples) > sound.MaxSamples {
			return nil, sound.ErrTooLong
		}
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	clip.Samples = clip.Samples[min(trim.before*s.Channels, len(clip.Samples)):]
	if trim.length > 0 && clip.Frames() >= trim.length {
		clip.Samples = clip.Samples[:trim.length*s.Channels]
	} else if ended := errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF); !ended || clip.Frames() == 0 {
		return nil, fmt.Errorf("the MP3 cannot be read past sample %d: %w", clip.Frames(), sound.ErrUndecodable)
	}
	return clip, nil
}
