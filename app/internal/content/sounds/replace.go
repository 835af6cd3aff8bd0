package sounds

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"rummage/formats/archive"
)

// Replace puts the sound in a file in place of an entry's, converted to what the game
// plays there. The entry's own unedited export leaves the draft untouched.
func Replace(ctx context.Context, draft *archive.Contents, key string, file *archive.Data, o Options) ([]string, error) {
	return replace(ctx, draft, key, replacement{file: file, options: o, anyTrack: o.Track == 0})
}

// ReplaceTracks is [Replace] for some tracks of an entry, or sounds of a bank, counted from 0.
func ReplaceTracks(ctx context.Context, draft *archive.Contents, key string, tracks map[int]*archive.Data, o Options) (all []string, err error) {
	err = draft.Try(func() error {
		for _, o.Track = range slices.Sorted(maps.Keys(tracks)) {
			notes, err := replace(ctx, draft, key, replacement{file: tracks[o.Track], options: o})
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

func replace(ctx context.Context, draft *archive.Contents, key string, r replacement) ([]string, error) {
	e := draft.Entry(key)
	switch {
	case e == nil || !Is(e):
		return nil, fmt.Errorf("there is no sound %s", key)
	case e.Type == typeCutscene:
		return nil, errors.New("a cutscene's sound is inside the cutscene, and cannot be replaced")
	}
	var n notes
	r.entry = e
	r.old, _ = NewCatalog(draft).Of(e) // a sound that cannot be read can still be replaced
	if count := max(len(r.old), 1); r.options.Track < 0 || r.options.Track >= count {
		return nil, fmt.Errorf("%q has no track %d: it has %d", e.Name, r.options.Track+1, count)
	}
	err := draft.Try(func() error {
		if isAsset(e) {
			return r.inAsset(ctx, draft, &n)
		}
		return r.inFile(ctx, draft, &n)
	})
	if err != nil {
		return nil, err
	}
	return n, nil
}

// replacement is a call of [Replace] under way.
type replacement struct {
	entry   *archive.Entry
	old     []Sound
	file    *archive.Data
	options Options
	// anyTrack says that no track was picked, so the export of any of them changes nothing.
	anyTrack bool

	source source
	loops  bool
}

// replaced is the old sound that is to go, or an empty one.
func (r *replacement) replaced() Sound {
	if len(r.old) == 0 {
		return Sound{}
	}
	return r.old[r.options.Track]
}

// interleaved reports whether the old sounds are tracks that share one rate and one length.
func (r *replacement) interleaved() bool { return len(r.old) > 1 && isAsset(r.entry) }

// open decodes the file, and reports whether it would change anything.
func (r *replacement) open(ctx context.Context, n *notes) (changes bool, err error) {
	if r.source, err = openSource(ctx, r.file, n); err != nil {
		return false, err
	}
	r.loops = r.options.loops(r.replaced().Loops || r.source.clip.Loop != nil)
	for track, old := range r.old {
		if !r.source.is(ctx, old, r.interleaved()) {
			continue
		}
		if r.options.loops(old.Loops) == old.Loops && (track == r.options.Track || r.anyTrack) {
			*n = nil
			return false, nil
		}
		if track == r.options.Track { // only the loop changes, so the old bits serve
			r.source.stream = old.stream
		}
	}
	return true, nil
}

func (r *replacement) inAsset(ctx context.Context, draft *archive.Contents, n *notes) error {
	if changes, err := r.open(ctx, n); !changes {
		return err
	}
	if r.interleaved() {
		n.addf("Track %d of its %d was replaced.", r.options.Track+1, len(r.old))
	}
	if hasJaw(draft, r.entry.Key) {
		n.addf("The mouth movement (JAW) for this line was made for the old sound, and no longer matches.")
	}
	return putSound(ctx, draft, r, n)
}
