package soundtable

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/sounds"
	"rummage/audio"
	"rummage/audio/dsp"
	"rummage/formats/archive"
	"rummage/formats/csn"
	"rummage/formats/hip"
	"rummage/formats/sound"
)

func replaceTrack(ctx context.Context, draft *asset.View, r *sounds.Replacement, n *asset.Notes) error {
	f := filmsOf.Of(draft)
	one, err := f.of(r.Entry)
	if err != nil {
		return fmt.Errorf("the cutscene cannot be read, so its sound cannot be found: %w", err)
	}
	if len(one.Tracks) == 0 {
		return errors.New("the cutscene has no sound to replace")
	}
	return f.replace(ctx, one, one.Tracks[r.Options.Track].Channels, r, n)
}

func replaceVoice(ctx context.Context, draft *asset.View, r *sounds.Replacement, n *asset.Notes) error {
	f := filmsOf.Of(draft)
	found, err := f.voiceOf(r.Entry.Key)
	if err != nil {
		return err
	}
	if !found.own {
		return fmt.Errorf("its samples are in the cutscene %s, which is in another archive: replace them there",
			found.stored.Name)
	}
	return f.replace(ctx, found.film, []*csn.Channel{found.channel}, r, n)
}

// replace changes the bytes of some channels and, on the GameCube, their predictors. The slices
// keep sound and picture together, so the length and the rate cannot change.
func (f *films) replace(
	ctx context.Context, one film, channels []*csn.Channel, r *sounds.Replacement, n *asset.Notes,
) error {
	old, err := f.streams(one, channels)
	if err != nil {
		return fmt.Errorf("the old sound cannot be read, so nothing tells what the game expects: %w", err)
	}
	r.Options.Loop = asset.LoopOff
	if changes, err := r.Open(ctx, n); !changes {
		return err
	}
	// It goes first, as the window shows only the first few notes.
	var untried asset.Notes
	untried.Warn(asset.Untried, "",
		"Replacing a cutscene's sound is untried in a game, and on any real cutscene: keep a copy of the archive.")
	*n = append(untried, *n...)
	raw, err := one.stored.Data.Bytes()
	if err != nil {
		return err
	}
	draft, clip := f.view.Contents, fitted(r.Source.Clip, r.Replaced(), n)
	for side, ch := range channels {
		change := csn.Replacement{Channel: ch, Old: old[side], Samples: clip.Samples}
		if len(channels) > 1 {
			change.Samples = oneSide(clip, side)
		}
		// A row that another channel counts on, or that another archive holds, must stay.
		_, ownRow := row(readTables(draft).all, ch.ID)
		change.KeepPredictors = !ownRow || len(f.voices(ch.ID)) > 1
		predictors, err := one.Replace(ctx, raw, change)
		if err == nil && old[side].Codec == sound.DSP && !change.KeepPredictors {
			err = setPredictors(draft, ch.ID, predictors)
		}
		if err != nil {
			return err
		}
	}
	n.Tell("encoded", "It was encoded as %s, %s, at %d Hz.", old[0].Codec, asset.Channels(clip.Channels), clip.Rate)
	if doubt := r.Replaced().Warning; doubt != "" {
		n.Warn("cutscene-sound-doubtful", "", "The old sound was in doubt: %s.", doubt)
	}
	_, err = draft.SetData(one.stored.Key, archive.FromBytes(raw))
	return err
}

// fitted gives a clip the old sound's channels and rate, and tells how its length will change.
func fitted(source *audio.Clip, old asset.Sound, n *asset.Notes) *audio.Clip {
	clip := audio.MixDown(source, old.Channels)
	if source.Channels > old.Channels {
		n.Tell("mixed-down", "It was mixed down to %s, as the cutscene's sound is.", asset.Channels(old.Channels))
	}
	if clip.Rate != old.Rate {
		n.Tell("resampled", "It was resampled from %d Hz to %d Hz, the cutscene's rate.", clip.Rate, old.Rate)
		clip = audio.Resample(clip, old.Rate)
	}
	switch difference := float64(clip.Frames()-old.Frames) / float64(old.Rate); {
	case difference > 0:
		n.Tell("cut", "Its last %.2f seconds were cut, as a cutscene's length is fixed.", difference)
	case difference < 0:
		n.Tell("padded", "It was padded with %.2f seconds of silence, as a cutscene's length is fixed.", -difference)
	}
	if clip.Channels == old.Channels {
		return clip
	}
	wide := &audio.Clip{Rate: clip.Rate, Channels: old.Channels, Samples: make([]int16, clip.Frames()*old.Channels)}
	for i := range wide.Samples {
		wide.Samples[i] = clip.Samples[i/old.Channels*clip.Channels+i%old.Channels%clip.Channels]
	}
	return wide
}

func oneSide(stereo *audio.Clip, side int) []int16 {
	samples := make([]int16, stereo.Frames())
	for i := range samples {
		samples[i] = stereo.Samples[2*i+side]
	}
	return samples
}

// setPredictors patches a channel's row where it lies.
func setPredictors(draft *archive.Contents, id uint32, predictors dsp.Channel) error {
	found, listed := row(readTables(draft).all, id)
	if !listed {
		return nil
	}
	raw, err := found.table.stored.Data.Bytes()
	if err != nil {
		return err
	}
	if err := found.entry.SetChannel(raw, predictors); err != nil {
		return err
	}
	return setBytes(draft, found.table.stored, raw)
}

// setBytes leaves an entry alone that has those bytes.
func setBytes(draft *archive.Contents, e *archive.Entry, raw []byte) error {
	if same, err := e.Data.Equal(archive.FromBytes(raw)); same || err != nil {
		return err
	}
	_, err := draft.SetData(e.Key, archive.FromBytes(raw))
	return err
}

// contents is a table of contents with its asset.
type contents struct {
	*csn.Contents
	stored *archive.Entry
}

// contentsFor finds the first table of contents that lists a cutscene.
func contentsFor(library []*archive.Contents, id uint32) (contents, error) {
	var unreadable error
	for _, c := range library {
		for _, e := range c.Entries() {
			if e.Type != typeContents {
				continue
			}
			var t *csn.Contents
			raw, err := e.Data.Bytes()
			if err == nil {
				t, err = csn.ReadContents(raw, hip.ByteOrder(c.Platform))
			}
			if err != nil {
				unreadable = fmt.Errorf("%s cannot be read: %w", e.Name, err)
			} else if t.Header(id) != nil {
				return contents{t, e}, nil
			}
		}
	}
	return contents{}, cmp.Or(unreadable, errors.New("no cutscene table (CTOC) lists it, so the game will not find it"))
}

// refreshContents copies a new cutscene's header to the table of contents, where the game reads it.
func refreshContents(draft *asset.View, e *archive.Entry) (notes asset.Notes, err error) {
	id, _ := hip.ID(e.Key) // the keys of a HIP are IDs
	one, err := readFilm(e, true)
	if err != nil {
		notes.Warn("cutscene-unreadable", "",
			"The new bytes cannot be read as a cutscene, so its table (CTOC) was left as it is: %v.", err)
		return notes, nil
	}
	listed, err := contentsFor([]*archive.Contents{draft.Contents}, id)
	if err != nil {
		notes.Warn("cutscene-unlisted", "", "Its header was copied to no table in this archive: %v.", err)
		return notes, nil
	}
	if listed.Agrees(id, one.Header) {
		return nil, nil
	}
	notes.Warn(asset.Untried, "", "Its header was copied to %s, where the game reads it. This is untried in a game.",
		listed.stored.Name)
	return notes, setBytes(draft.Contents, listed.stored, listed.With(id, one.Header))
}

// restoreFilm puts a cutscene back as it is in saved, with its predictors and the copy of its header.
func restoreFilm(draft, saved *archive.Contents, key string) error {
	return draft.Try(func() error {
		restoreEntry(draft, saved, key)
		if saved.Entry(key) == nil {
			return nil
		}
		if err := restorePredictors(draft, saved, saved.Entry(key)); err != nil {
			return err
		}
		settleTables(draft, saved)
		return restoreHeader(draft, saved, key)
	})
}

func restorePredictors(draft, saved *archive.Contents, e *archive.Entry) error {
	one, err := readFilm(e, true)
	if err != nil {
		return nil // then no edit has touched its rows
	}
	for _, ch := range one.channels() {
		if was, listed := row(readTables(saved).all, ch.ID); listed {
			if streams, _ := was.entry.Streams(nil); len(streams) == 1 && streams[0].Codec == sound.DSP {
				if err := setPredictors(draft, ch.ID, streams[0].DSP[0]); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func restoreHeader(draft, saved *archive.Contents, key string) error {
	id, _ := hip.ID(key) // the keys of a HIP are IDs
	was, wasErr := contentsFor([]*archive.Contents{saved}, id)
	now, nowErr := contentsFor([]*archive.Contents{draft}, id)
	if wasErr != nil || nowErr != nil {
		return nil // there is no copy to put back
	}
	raw := now.With(id, was.Header(id))
	if bytes.Equal(raw, was.With(id, was.Header(id))) && now.stored.Key == was.stored.Key {
		draft.Put(was.stored)
		return nil
	}
	return setBytes(draft, now.stored, raw)
}

// filmsLead reports whether a cutscene differs from the saved one, in an archive whose tables follow their cutscenes.
func filmsLead(draft, saved *archive.Contents) bool {
	return draft.Platform == hip.GameCube && slices.ContainsFunc(draft.Entries(), func(e *archive.Entry) bool {
		old := saved.Entry(e.Key)
		return e.Type == typeFilm && old != nil && old.Data != e.Data
	})
}
