package content

import (
	"context"
	"fmt"
	"slices"

	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// Dropped is what came of one [Match].
type Dropped struct {
	File  string
	Key   string // the entry that was replaced or added; empty if nothing changed
	Added bool
	Notes []string
	Err   error
}

// Drop replaces and adds. A file that fails stops no other, and one that is an
// unedited export changes nothing. before is a view of what draft was cloned from.
func Drop(ctx context.Context, draft *archive.Contents, before *View, matches []Match, o ImportOptions, progress document.Progress) ([]Dropped, error) {
	// Bytes go in before conversions, which may rewrite them: a texture's blob, a sound's table.
	matches = slices.Clone(matches)
	slices.SortStableFunc(matches, func(a, b Match) int { return turn(a) - turn(b) })
	follows := followers(draft, matches)
	results := make([]Dropped, 0, len(matches))
	for at, m := range matches {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if progress != nil {
			progress(float64(at) / float64(len(matches)))
		}
		result := Dropped{File: m.Files[0].base()}
		if m.Entry != nil && len(m.Files) > 1 { // what is said may concern any of them
			result.File = m.Entry.Name
		}
		switch {
		case m.Entry == nil && m.Choices != nil:
			result.Err = fmt.Errorf("it could be for %s", someOf(draft, m.Choices))
		case m.Entry == nil:
			dropNew(ctx, draft, m, o, &result)
		case before.isExportOf(ctx, m):
		case follows[m.Entry.Key]:
			result.Notes = []string{"Passed over: it is rewritten to suit the sounds or pictures that came with it."}
		case KindOf(m.Entry) == Model && m.Files[0].ext() == ".glb" && len(matches) > 1:
			// It also differs once a texture that it embeds has been replaced.
			result.Notes = []string{"Passed over: a model is replaced by a RenderWare file, not by glTF."}
		default:
			dropOver(ctx, draft, m, o, &result)
		}
		results = append(results, result)
	}
	return results, ctx.Err()
}

// followers finds the entries that are rewritten for the sake of converted files: a sound
// table, a texture's pixels. Their own exports go stale at the first drop, and would undo it.
func followers(c *archive.Contents, matches []Match) map[string]bool {
	follows, bringsSounds := map[string]bool{}, false
	for _, m := range matches {
		if m.Entry == nil || turn(m) == 0 || isOwnForm(c, m.Entry, m.Files[0]) {
			continue
		}
		if blob := pictures.Blob(c, m.Entry); blob != nil {
			follows[blob.Key] = true
		}
		bringsSounds = bringsSounds || inTable(c, m.Entry) && kindOfFile(m.Files[0]) == Sound
	}
	for _, e := range c.Entries() {
		if bringsSounds && KindOf(e) == SoundTable {
			follows[e.Key] = true
		}
	}
	return follows
}

func turn(m Match) int {
	switch {
	case m.Entry == nil:
		return 2
	case KindOf(m.Entry) <= Text:
		return 1
	}
	return 0
}

func dropNew(ctx context.Context, draft *archive.Contents, m Match, o ImportOptions, result *Dropped) {
	o.Place = m.Place
	var added *archive.Entry
	if added, result.Notes, result.Err = Add(ctx, draft, m.Files, o); result.Err == nil {
		result.Key, result.Added = added.Key, true
	}
}

func dropOver(ctx context.Context, draft *archive.Contents, m Match, o ImportOptions, result *Dropped) {
	// The change may lie in another entry: a texture's blob, a sound's bank.
	reach := draft.Entries
	if kind := KindOf(m.Entry); draft.Format.NamesAreFiles || kind != Picture && kind != Sound {
		reach = func() []*archive.Entry { return []*archive.Entry{draft.Entry(m.Entry.Key)} }
	}
	was := slices.Clone(reach())
	switch {
	case m.Frames == nil:
		result.Notes, result.Err = Replace(ctx, draft, m.Entry.Key, m.Files, o)
	case KindOf(m.Entry) == Picture:
		result.Notes, result.Err = pictures.ReplaceFrames(draft, m.Entry.Key, m.numbered(), o.Pictures)
	case KindOf(m.Entry) == Sound:
		result.Notes, result.Err = sounds.ReplaceTracks(ctx, draft, m.Entry.Key, m.numbered(), o.Sounds)
	default:
		result.Err = fmt.Errorf("its name numbers a frame or a track, and %s has none", m.Entry.Name)
	}
	if !slices.EqualFunc(was, reach(), sameBytes) {
		result.Key = m.Entry.Key
		return
	}
	for at, now := range reach() {
		if now != was[at] {
			draft.Put(was[at]) // a lossy conversion was made once more
		}
	}
}

func sameBytes(a, b *archive.Entry) bool {
	if a == b {
		return true
	}
	same, _ := a.Data.Equal(b.Data) // what cannot be read is not the same
	return same && a.Key == b.Key
}

// isExportOf reports whether files are just what the entry exports to. It spares
// decoding them, and covers what cannot be imported at all.
func (v *View) isExportOf(ctx context.Context, m Match) bool {
	if same, _ := m.Entry.Data.Equal(m.Files[0].Data); same && len(m.Files) == 1 {
		return true
	}
	converted, err := v.convert(ctx, m.Entry, m.Files[0].ext() == ".gif")
	if err != nil || converted.ext != m.Files[0].ext() {
		return false
	}
	for at, file := range m.Files {
		number := 0
		if m.Frames != nil {
			number = m.Frames[at]
		}
		if number >= len(converted.files) {
			return false
		}
		exported, err := inMemory(converted.files[number])
		if same, _ := exported.Equal(file.Data); err != nil || !same {
			return false
		}
	}
	return true
}
