// Package sounds finds the sounds in an archive, decodes them, and puts new ones in.
//
// In a HIP a sound is two things: an asset, and an entry in the sound table (SNDI).
// Every edit here changes both, and whatever else the game then needs. In other
// archives a sound is a file.
package sounds

import (
	"context"
	"errors"
	"io"
	"time"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
	"rummage/formats/wav"
)

// The types of HIP assets.
const (
	typeResident = "SND"
	typeStreamed = "SNDS"
	typeCutscene = "CSSS"
	typeTable    = "SNDI"
	typeJaw      = "JAW"
)

// Is reports whether an entry is a sound, by its type alone.
func Is(e *archive.Entry) bool {
	_, isFile := fileReaders[e.Type]
	return isFile || isAsset(e)
}

// IsTable reports whether an entry is a HIP's sound table.
func IsTable(e *archive.Entry) bool { return e.Type == typeTable }

func isAsset(e *archive.Entry) bool {
	return e.Type == typeResident || e.Type == typeStreamed || e.Type == typeCutscene
}

// Sound is one thing that can be played. A number that the headers do not give is 0.
type Sound struct {
	Key      string // of its asset or file
	Name     string
	Codec    string // in plain words
	Rate     int
	Channels int
	Frames   int
	Loops    bool
	Silent   string // why it cannot play, if it cannot
	Warning  string // what is amiss, if it plays nonetheless

	stream *sound.Stream // if the codec is one of ours
	decode decodeFunc    // otherwise
}

type decodeFunc func(context.Context) (*audio.Clip, error)

// fromStream describes a stream, which err says cannot be played.
func fromStream(s *sound.Stream, err error) Sound {
	var described Sound
	if s != nil {
		described = Sound{
			Codec: string(s.Codec), Rate: s.Rate, Channels: s.Channels, Frames: s.Frames,
			Loops: s.Loop != nil, Warning: s.Warning, stream: s,
		}
	}
	if err != nil {
		described.Silent, described.stream = err.Error(), nil
	}
	return described
}

// Duration is the time that the sound takes, once through.
func (s Sound) Duration() time.Duration {
	if s.Rate <= 0 {
		return 0
	}
	return time.Duration(s.Frames) * time.Second / time.Duration(s.Rate)
}

// Decode decodes the whole sound. Its error wraps [ErrNeedsFFmpeg] if that is all it lacks.
func (s Sound) Decode(ctx context.Context) (*audio.Clip, error) {
	switch {
	case s.stream != nil:
		return s.stream.Decode(ctx)
	case s.decode != nil:
		return s.decode(ctx)
	}
	return nil, errors.New(s.Silent)
}

// WriteWAV writes the sound as 16-bit PCM, once through, with its loop.
func (s Sound) WriteWAV(w io.Writer) error {
	if s.stream != nil {
		return wav.Write(w, s.stream)
	}
	clip, err := s.Decode(context.Background())
	if err != nil {
		return err
	}
	return wav.Write(w, sound.FromClip(clip))
}
