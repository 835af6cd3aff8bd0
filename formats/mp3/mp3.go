// Package mp3 reads MP3 files.
//
// An MP3 is a run of frames, with tags around them, so files that are joined end to end make
// another. Encoders open each with a silent frame that gives its length and their padding.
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
	searchSize   = 64 << 10 // how far past the tag the first frame may lie
	tagReadSize  = 64 << 10
	decoderDelay = 529
)

// Matches reports whether a file begins with an ID3 tag or a frame.
// Zeros may come first, if head is long enough to show a whole frame and the next after them.
func Matches(head []byte) bool {
	rest := bytes.TrimLeft(head, "\x00")
	return id3Size(head) > 0 || isFrame(head) || isFrame(rest) && nextRun(rest) == 0
}

// Read reads a file's headers. It also takes a FLAC that begins with an ID3 tag.
func Read(file *archive.Data) (*sound.File, error) {
	tag, err := file.Head(tagReadSize)
	if err != nil {
		return nil, err
	}
	skipped := int64(id3Size(tag))
	tags := id3Loop(tag[:min(int(skipped), len(tag))])
	body := file.Slice(skipped, file.Size()-skipped)
	head, err := body.Head(searchSize)
	if err != nil {
		return nil, err
	}
	if flac.Matches(head) {
		return flac.Read(body)
	}
	at := nextRun(head)
	if at == len(head) {
		return &sound.File{Codec: "MPEG", Decode: func(context.Context) (*audio.Clip, error) {
			return nil, fmt.Errorf("it has no frame of MPEG Layer III: %w", sound.ErrUndecodable)
		}}, nil
	}
	body = body.Slice(int64(at), body.Size()-int64(at))
	first := frame(head[at:])
	f := &sound.File{Codec: "MP3", Channels: first.channels(), Rate: first.rate(), Frames: first.summary().length}
	if f.Frames == 0 { // an estimate
		f.Frames = int(min(body.Size()*8*int64(f.Rate)/int64(first.bitRate()), math.MaxInt32))
	}
	f.Loop, _ = tags.Loop(f.Rate, f.Frames)
	f.Decode = func(ctx context.Context) (*audio.Clip, error) {
		clip, err := decode(ctx, body)
		if err == nil {
			tags.Apply(clip)
		}
		return clip, err
	}
	return f, nil
}

func decode(ctx context.Context, body *archive.Data) (*audio.Clip, error) {
	data, err := body.Bytes()
	if err != nil {
		return nil, err
	}
	parts, damaged, err := split(data)
	if err != nil {
		return nil, err
	}
	var clips []*audio.Clip
	var notes []string
	for _, p := range parts {
		clip, err := p.decode(ctx)
		if err != nil {
			return nil, err
		}
		clips = append(clips, clip)
		notes = append(notes, clip.Notes...)
		clip.Notes = nil
	}
	clip := audio.Join(clips...)
	clip.Notes = append(clip.Notes, notes...)
	if damaged > 0 {
		clip.Notes = append(clip.Notes,
			fmt.Sprintf("The MP3 is damaged: %d bytes among its frames were skipped.", damaged))
	}
	return clip, nil
}

// part is frames that one decoder can follow: those of one encoding, at one rate.
type part struct {
	data             []byte
	frames, channels int
}

// split keeps the whole frames. Tags and damage go, in which the decoder would find frames that are none.
func split(rest []byte) (parts []*part, damaged int, err error) {
	var last *part
	var highestRate, gap int
	var seconds float64
	for len(rest) > 0 {
		f := frame(rest)
		if size := tagSize(rest); size > 0 {
			rest = rest[min(size, len(rest)):]
			continue
		}
		if !isFrame(f) || f.size() > len(rest) {
			size := 1 + nextRun(rest[1:])
			gap += len(bytes.Trim(rest[:size], "\x00"))
			rest = rest[size:]
			continue
		}
		f = f[:f.size()]
		if !f.decodable() {
			return nil, 0, fmt.Errorf("an MP3 of this form, at %d Hz: %w", f.rate(), sound.ErrUndecodable)
		}
		if last == nil || f.rate() != frame(last.data).rate() || f.summary().present {
			last = new(part)
			parts = append(parts, last)
		}
		last.data = append(last.data, f...)
		last.frames++
		last.channels = max(last.channels, f.channels())
		damaged += gap
		gap = 0
		rest = rest[len(f):]

		seconds += float64(f.samples()) / float64(f.rate())
		highestRate = max(highestRate, f.rate())
		if 2*seconds*float64(highestRate) > sound.MaxSamples {
			return nil, 0, sound.ErrTooLong
		}
	}
	if last == nil {
		return nil, 0, errors.New("truncated: the MP3 ends within its first frame")
	}
	return parts, damaged, nil
}

func (p *part) decode(ctx context.Context) (*audio.Clip, error) {
	first := frame(p.data)
	clip := &audio.Clip{Rate: first.rate(), Channels: p.channels}
	clip.Samples = make([]int16, 0, p.frames*first.samples()*p.channels)
	const pairSize = 4 // the decoder always gives stereo
	run := make([]byte, 4096*pairSize)
	decoder, err := mp3.NewDecoder(bytes.NewBuffer(p.data))
	for err == nil && ctx.Err() == nil {
		var n int
		n, err = io.ReadFull(decoder, run)
		for at := 0; at < n; at += pairSize / p.channels {
			clip.Samples = append(clip.Samples, int16(binary.LittleEndian.Uint16(run[at:])))
		}
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if clip.Frames() < p.frames*first.samples() {
		return nil, fmt.Errorf("the MP3 cannot be read past sample %d: %w", clip.Frames(), sound.ErrUndecodable)
	}
	s := first.summary()
	clip.Samples = clip.Samples[min(s.before*p.channels, len(clip.Samples)):]
	switch counted := s.frames + 1; { // some encoders count the silent frame too
	case s.length == 0 || p.frames > counted: // more was added after it was encoded
	case p.frames < s.frames:
		clip.Notes = []string{fmt.Sprintf("The MP3 is truncated: it has %d of its %d samples.", clip.Frames(), s.length)}
	default:
		clip.Samples = clip.Samples[:min(s.length*p.channels, len(clip.Samples))]
	}
	return clip, nil
}
