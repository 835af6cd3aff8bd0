// Package ogg reads Ogg files. It decodes Vorbis, and only describes Opus, FLAC and Speex.
//
// An Ogg is a run of pages that carry a codec's packets: first its format, then comments that
// may name a loop, then sound. Each page tells how many samples are done by its end, which is
// the only record of where the sound stops within its last block.
package ogg

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/internal/loops"
	"rummage/formats/ogg/internal/vorbis"
	"rummage/formats/sound"
)

// Vorbis is the [sound.File.Codec] of the one kind of Ogg that games play.
const Vorbis = "Ogg Vorbis"

// Matches reports whether a file begins as an Ogg does.
func Matches(head []byte) bool { return bytes.HasPrefix(head, pageMagic) }

// codec is what a stream's first packet tells.
type codec struct {
	name           string
	rate, channels int
	delay          int // samples that positions count and that are not heard
	commentsAt     int // in the second packet
}

func identify(first []byte) codec {
	is := func(magic string, size int) bool { return len(first) >= size && bytes.HasPrefix(first, []byte(magic)) }
	switch {
	case is("\x01vorbis", 16):
		return codec{Vorbis, int(little.Uint32(first[12:])), int(first[11]), 0, len("\x03vorbis")}
	case is("OpusHead", 12):
		return codec{"Ogg Opus", 48000, int(first[9]), int(little.Uint16(first[10:])), len("OpusTags")}
	case is("\x7FFLAC", 31):
		info := binary.BigEndian.Uint32(first[27:])
		return codec{"Ogg FLAC", int(info >> 12), int(info>>9&7) + 1, 0, 4}
	case is("Speex   ", 52):
		return codec{"Ogg Speex", int(little.Uint32(first[36:])), int(first[48]), 0, 0}
	}
	return codec{}
}

// Read takes the format and the loop from the first packets, and the length from the last page.
func Read(file *archive.Data) (*sound.File, error) {
	file, err := file.Seekable()
	if err != nil {
		return nil, err
	}
	first, err := opening(file)
	if err != nil {
		return nil, err
	}
	f := &sound.File{Codec: "Ogg"}
	f.Decode = func(context.Context) (*audio.Clip, error) {
		return nil, fmt.Errorf("it is %s: %w", f.Codec, sound.ErrUndecodable)
	}
	if first == nil {
		return f, nil
	}
	c := identify(first.packets[0].data)
	f.Codec, f.Rate, f.Channels = c.name, c.rate, c.channels
	size := min(file.Size(), 2*maxPageSize)
	tail, err := file.Slice(file.Size()-size, size).Bytes()
	for p, rest := nextPage(tail); p != nil; p, rest = nextPage(rest) {
		if p.serial == first.serial && p.position >= 0 && p.position <= math.MaxInt32 {
			f.Frames = max(int(p.position)-c.delay, 0)
		}
	}
	comments := first.packets[1].data
	tags := loops.FromComments(comments[min(c.commentsAt, len(comments)):])
	f.Loop, _ = tags.Loop(f.Rate, f.Frames)
	if c.name == Vorbis {
		f.Decode = func(ctx context.Context) (*audio.Clip, error) {
			clip, err := decode(ctx, file)
			if err == nil {
				tags.Apply(clip)
			}
			return clip, err
		}
	}
	return f, err
}

// opening reads on until the first sound's comments are whole: they may hold a picture. It may find no sound.
func opening(file *archive.Data) (*link, error) {
	for size := 8 << 10; ; size *= 16 {
		head, err := file.Head(size)
		if err != nil {
			return nil, err
		}
		if found := links(head); len(found) > 0 && len(found[0].packets) > 1 {
			return found[0], nil
		}
		if len(head) < size || size > archive.MaxInMemory/16 {
			return nil, nil
		}
	}
}

func decode(ctx context.Context, file *archive.Data) (*audio.Clip, error) {
	data, err := file.Bytes()
	if err != nil {
		return nil, err
	}
	var clips []*audio.Clip
	var damaged bool
	var seconds float64
	var rate, channels int
	for _, l := range links(data) {
		clip, err := l.decode(ctx)
		if err != nil {
			return nil, err
		}
		clips = append(clips, clip)
		damaged = damaged || l.damaged || !l.ended
		seconds += clip.Duration().Seconds()
		rate = max(rate, clip.Rate)
		channels = max(channels, clip.Channels)
		if seconds*float64(rate*channels) > sound.MaxSamples {
			return nil, sound.ErrTooLong
		}
	}
	clip := audio.Join(clips...)
	if damaged {
		clip.Notes = append(clip.Notes,
			"The Ogg is damaged or truncated: the pages that could not be read were left out.")
	}
	return clip, nil
}

func (l *link) decode(ctx context.Context) (*audio.Clip, error) {
	const headers = 3
	if len(l.packets) < headers {
		return nil, errors.New("truncated: the Ogg ends within its headers")
	}
	d, err := vorbis.NewDecoder(l.packets[0].data, l.packets[2].data)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", err, sound.ErrUndecodable)
	}
	if d.Rate < sound.MinRate || d.Rate > sound.MaxRate {
		return nil, fmt.Errorf("the Ogg's rate, %d Hz, is not between %d and %d", d.Rate, sound.MinRate, sound.MaxRate)
	}
	clip := &audio.Clip{Rate: d.Rate, Channels: d.Channels}
	packets := l.packets[headers:]
	var origin int64 // the position of the first sample that is decoded
	placed := false
	for i, p := range packets {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		clip.Samples = d.Append(clip.Samples, p.data)
		if len(clip.Samples) > sound.MaxSamples {
			return nil, sound.ErrTooLong
		}
		switch {
		case p.position < 0:
		case l.ended && i == len(packets)-1:
			if length := p.position - origin; length >= 0 && length < int64(clip.Frames()) {
				clip.Samples = clip.Samples[:int(length)*d.Channels]
			}
		case !placed:
			origin = p.position - int64(clip.Frames())
			placed = true
		}
	}
	if origin < 0 { // a cutter has hidden the start of the first block
		clip.Samples = clip.Samples[min(int(-origin)*d.Channels, len(clip.Samples)):]
	}
	return clip, nil
}

// HeadSize is enough of a file for [IsVorbis].
const HeadSize = 512

// IsVorbis reports whether a file's first page opens a Vorbis stream.
func IsVorbis(head []byte) bool {
	const segmentsAt = 26
	return Matches(head) && len(head) > segmentsAt &&
		bytes.HasPrefix(head[min(segmentsAt+1+int(head[segmentsAt]), len(head)):], []byte("\x01vorbis"))
}
