package sounds

import (
	"context"
	"errors"
	"fmt"

	"rummage/formats/archive"
)

// Replace puts the sound in a file in place of an entry's, converted to what the game
// plays there. The entry's own unedited export leaves the draft untouched.
func Replace(ctx context.Context, draft *archive.Contents, key string, file *archive.Data, o Options) ([]string, error) {
	e := draft.Entry(key)
	switch {
	case e == nil || !Is(e):
		return nil, fmt.Errorf("there is no sound %s", key)
	case e.Type == typeCutscene:
		return nil, errors.New("a cutscene's sound is inside the cutscene, and cannot be replaced")
	}
	var n notes
	r := replacement{entry: e, file: file, options: o}
	r.old, _ = NewCatalog(draft).Of(e) // a sound that cannot be read can still be replaced
	if o.Track < 0 || o.Track >= max(len(r.old), 1) {
		return nil, fmt.Errorf("%q has no sound number %d", e.Name, o.Track+1)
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

// open decodes the file, and reports whether it would change anything.
func (r *replacement) open(ctx context.Context, n *notes) (changes bool, err error) {
	if r.source, err = openSource(ctx, r.file, n); err != nil {
		return false, err
	}
	r.loops = r.options.loops(r.replaced().Loops || r.source.clip.Loop != nil)
	for track, old := range r.old {
		if !r.source.is(ctx, old) {
			continue
		}
		if r.options.loops(old.Loops) == old.Loops && (track == r.options.Track || r.options.Track == 0) {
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
	if len(r.old) > 1 {
		n.addf("Track %d of its %d was replaced.", r.options.Track+1, len(r.old))
	}
	if hasJaw(draft, r.entry.Key) {
		n.addf("The mouth movement (JAW) for this line was made for the old sound, and no longer matches.")
	}
	return putSound(ctx, draft, r, n)
}
