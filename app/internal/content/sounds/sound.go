// Package sounds is what all types of sound share: playing, exporting, and converting dropped files.
//
// A [Form] says how one type is stored, and makes its row. [File] is the form of sound files.
package sounds

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strconv"

	"rummage/app/internal/asset"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
	"rummage/formats/wav"
)

// Form is how a type of entry holds sounds.
type Form struct {
	// Read goes by headers alone. It gives one sound for most, and several for a bank or for tracks.
	Read func(v *asset.View, e *archive.Entry) ([]asset.Sound, error)
	Put  func(ctx context.Context, draft *asset.View, r *Replacement, n *asset.Notes) error
}

// Row makes the form's row.
func (f Form) Row() *asset.Type {
	return &asset.Type{
		Kind:         asset.Sounds,
		Summarize:    f.summarize,
		Measure:      f.measure,
		Describe:     f.facts,
		Decode:       f.value,
		Export:       f.export,
		Replace:      f.replace,
		ReplaceParts: f.replaceTracks,
		SetLoop:      f.setLoop,
	}
}

func (f Form) summarize(v *asset.View, e *archive.Entry) string {
	tracks, err := f.Read(v, e)
	switch {
	case err != nil:
		return ""
	case len(tracks) == 1:
		return tracks[0].Length()
	}
	return asset.Count(len(tracks), "sound")
}

func (f Form) measure(v *asset.View, e *archive.Entry) asset.Measure {
	tracks, _ := f.Read(v, e) // with none, the summary is empty
	measure := asset.Measure{Words: f.summarize(v, e)}
	for _, track := range tracks {
		measure.Amount += track.Duration().Seconds()
	}
	return measure
}

func (f Form) facts(v *asset.View, e *archive.Entry) (facts archive.Attrs) {
	tracks, err := f.Read(v, e)
	if err != nil || len(tracks) == 0 {
		return nil
	}
	first := tracks[0]
	if length := first.Length(); length != "" {
		if first.Loops {
			length += ", loops"
		}
		facts = facts.With("Length", length)
		facts = facts.With("Rate", fmt.Sprintf("%d Hz, %s", first.Rate, asset.Channels(first.Channels)))
	}
	facts = facts.With("Stored as", first.Codec)
	if len(tracks) > 1 {
		facts = facts.With("Tracks", strconv.Itoa(len(tracks)))
	}
	return facts
}

func (f Form) value(_ context.Context, v *asset.View, e *archive.Entry) (asset.Value, error) {
	tracks, err := f.Read(v, e)
	return asset.Tracks{Sounds: tracks}, err
}

func (f Form) export(
	ctx context.Context, v *asset.View, e *archive.Entry, _ asset.ExportOptions,
) (asset.Conversion, error) {
	tracks, err := f.Read(v, e)
	var writers []func(io.Writer) error
	var notes asset.Notes
	for _, track := range tracks {
		s, changes, err := streamOf(ctx, track)
		if err != nil {
			return asset.Conversion{}, err
		}
		for _, change := range changes {
			notes.Warn(changed, e.Key, "%s", change)
		}
		if track.Warning != "" {
			notes.Warn(asset.Damaged, e.Key, "%s", track.Warning)
		}
		writers = append(writers, func(w io.Writer) error { return wav.Write(w, s) })
	}
	return asset.Conversion{Files: asset.Series(".wav", writers...), Notes: notes}, err
}

// streamOf decodes a sound only if its codec is not one of ours, and gives what decoding changes.
func streamOf(ctx context.Context, s asset.Sound) (_ *sound.Stream, changes []string, err error) {
	if s.Stream != nil {
		changes, err = s.Stream.Changes()
		return s.Stream, changes, err
	}
	clip, err := s.Decode(ctx)
	if err != nil {
		return nil, nil, err
	}
	return sound.FromClip(clip), clip.Notes, nil
}

type decodeFunc func(context.Context) (*audio.Clip, error)

// FromStream describes a stream, which err says cannot be played.
func FromStream(s *sound.Stream, err error) asset.Sound {
	var described asset.Sound
	if s != nil {
		described = asset.Sound{
			Codec: string(s.Codec), Rate: s.Rate, Channels: s.Channels, Frames: s.Frames,
			Loops: s.Loop != nil, Warning: s.Warning, Stream: s,
		}
	}
	if err != nil {
		described.Silent = err.Error()
		described.Stream = nil
	}
	return described
}

// Label names an entry's sounds. Several are told apart by their own names, or by number.
func Label(found []asset.Sound, key, name, noun string) {
	for i, s := range found {
		found[i].Key = key
		found[i].Name = name
		if len(found) > 1 {
			found[i].Name = cmp.Or(s.Name, fmt.Sprintf("%s, %s %d", name, noun, i+1))
		}
	}
}

// WriteWAV writes a sound as 16-bit PCM, once through, with its loop.
func WriteWAV(w io.Writer, s asset.Sound) error {
	stream, _, err := streamOf(context.Background(), s)
	if err != nil {
		return err
	}
	return wav.Write(w, stream)
}
