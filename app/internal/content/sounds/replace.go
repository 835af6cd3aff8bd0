package sounds

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

// replace puts the sound in a file in place of an entry's, converted to what the game
// plays there. The entry's own unedited export leaves the draft untouched.
func (f Form) replace(
	ctx context.Context, draft *asset.View, e *archive.Entry, files []asset.File, o asset.ImportOptions,
) (asset.Notes, error) {
	return f.put(ctx, draft, &Replacement{Entry: e, Options: o, file: files[0].Data, anyTrack: o.Track == 0})
}

func (f Form) replaceTracks(
	ctx context.Context, draft *asset.View, e *archive.Entry, tracks asset.Parts, o asset.ImportOptions,
) (all asset.Notes, err error) {
	err = draft.Try(func() error {
		for _, o.Track = range slices.Sorted(maps.Keys(tracks)) {
			notes, err := f.put(ctx, draft, &Replacement{Entry: draft.Entry(e.Key), Options: o, file: tracks[o.Track]})
			if err != nil {
				return fmt.Errorf("track %d: %w", o.Track+1, err)
			}
			all = append(all, notes...)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

func (f Form) put(ctx context.Context, draft *asset.View, r *Replacement) (asset.Notes, error) {
	var n asset.Notes
	r.Old, _ = f.Read(draft, r.Entry) // a sound that cannot be read can still be replaced
	if count := max(len(r.Old), 1); r.Options.Track < 0 || r.Options.Track >= count {
		return nil, fmt.Errorf("%q has no track %d: it has %d", r.Entry.Name, r.Options.Track+1, count)
	}
	if err := draft.Try(func() error { return f.Put(ctx, draft, r, &n) }); err != nil {
		return nil, err
	}
	return n, nil
}

// Replacement is a sound on its way into an entry.
type Replacement struct {
	Entry   *archive.Entry
	Old     []asset.Sound
	Options asset.ImportOptions
	// Interleaved says that the old sounds are tracks that share one rate and one length.
	Interleaved bool
	// Source and Loops are set by [Replacement.Open].
	Source Source
	Loops  bool
	// OnlyLoop says that the source is the old sound, with another loop.
	OnlyLoop bool

	file *archive.Data
	// anyTrack says that no track was picked, so the export of any of them changes nothing.
	anyTrack bool
	// inherited says that the source's loop is the old sound's, and not in the file.
	inherited bool
	amplified bool
}

// Replaced is the old sound that is to go, or an empty one.
func (r *Replacement) Replaced() asset.Sound {
	if len(r.Old) == 0 {
		return asset.Sound{}
	}
	return r.Old[r.Options.Track]
}

// Open decodes the file, and reports whether it would change anything.
func (r *Replacement) Open(ctx context.Context, n *asset.Notes) (changes bool, err error) {
	if r.OnlyLoop {
		return true, nil
	}
	if r.Source, err = OpenSource(ctx, r.file, n); err != nil {
		return false, err
	}
	r.Loops = r.Options.Loop.Loops(r.Replaced().Loops || r.Source.Clip.Loop != nil)
	for track, old := range r.Old {
		if !r.Source.is(ctx, old, r.Interleaved) {
			continue
		}
		if r.Options.Loop.Loops(old.Loops) == old.Loops && (track == r.Options.Track || r.anyTrack) {
			*n = nil
			return false, nil
		}
		if track == r.Options.Track { // only the loop changes, so the old bits serve
			r.Source.Stream = old.Stream
		}
	}
	r.inheritLoop(ctx, n)
	r.weighLoudness(ctx, n)
	return true, nil
}
