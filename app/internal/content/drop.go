package content

import (
	"context"
	"fmt"
	"path"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// Dropped is what came of one [Match].
type Dropped struct {
	File  string
	Key   string // the entry that was replaced or added; empty if nothing changed
	Added bool
	Notes asset.Notes
	Err   error
}

// Drop replaces and adds. A file that fails stops no other, and one that is an
// unedited export changes nothing. before is a view of what draft was cloned from.
func Drop(
	ctx context.Context, draft, before *asset.View, matches []Match, o asset.ImportOptions, progress document.Progress,
) ([]Dropped, error) {
	// Bytes go in before conversions, which may rewrite them: a texture's blob, a sound's table.
	matches = slices.Clone(matches)
	slices.SortStableFunc(matches, func(a, b Match) int { return stage(draft, a) - stage(draft, b) })
	rewritten := holdersOf(before, matches)
	withOwnBytes := ownBytesIn(matches)
	results := make([]Dropped, 0, len(matches))
	for at, m := range matches {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if progress != nil {
			progress(float64(at) / float64(len(matches)))
		}
		result := Dropped{File: m.Files[0].Base()}
		if m.Entry != nil && len(m.Files) > 1 { // what is said may concern any of them
			result.File = m.Entry.Name
		}
		switch {
		case m.Entry == nil && m.Choices != nil:
			result.Err = fmt.Errorf("it could be for %s", someOf(draft.Contents, m.Choices))
		case m.Entry == nil:
			dropNew(ctx, draft, m, o, &result)
		case len(matches) > 1 && isUneditedGLB(m.Files[0]):
		case draft.Entry(m.Entry.Key).Data == m.Entry.Data && isExportOf(ctx, before, m):
		case rewritten[m.Entry.Key]:
			result.Notes.Tell(asset.PassedOver,
				"Passed over: it is rewritten to suit the sounds or pictures that came with it.")
		case withOwnBytes[m.Entry.Key] && !isOwnFile(m):
			dropBeside(m, &result, func() { dropOver(ctx, draft, m, o, &result) })
		default:
			dropOver(ctx, draft, m, o, &result)
		}
		results = append(results, result)
	}
	return results, ctx.Err()
}

// holdersOf finds the entries that are rewritten for the sake of converted files: a sound
// table, a texture's pixels. Their own exports go stale at the first drop, and would undo it.
func holdersOf(v *asset.View, matches []Match) map[string]bool {
	holders := map[string]bool{}
	for _, m := range matches {
		if m.Entry == nil || isOwnForm(v, v.Type(m.Entry), m.Files[0]) {
			continue
		}
		if holder := v.Holder(m.Entry); holder != nil {
			holders[holder.Key] = true
		}
	}
	return holders
}

// stage orders a drop: raw bytes, then glTF with the textures in it, then other conversions, then new entries.
func stage(v *asset.View, m Match) int {
	switch {
	case m.Entry == nil:
		return 3
	case takesGLTF(v.Type(m.Entry), m.Files[0]):
		return 1
	case v.Type(m.Entry).Kind == asset.Animations:
	case v.Type(m.Entry).Replace != nil && !isOwnFile(m):
		return 2
	}
	return 0
}

func dropNew(ctx context.Context, draft *asset.View, m Match, o asset.ImportOptions, result *Dropped) {
	o.Place = m.Place
	added, err := Add(ctx, draft, m.Files, o)
	if err != nil {
		result.Err = err
		return
	}
	*result = Dropped{File: result.File, Key: added.Key, Added: true, Notes: added.Notes}
}

func dropOver(ctx context.Context, draft *asset.View, m Match, o asset.ImportOptions, result *Dropped) {
	// The change may lie in another entry: a texture's blob, a sound's bank, a model's texture.
	row, reach := draft.Type(m.Entry), draft.Entries
	if row.Holder == nil && !takesGLTF(row, m.Files[0]) {
		reach = func() []*archive.Entry { return []*archive.Entry{draft.Entry(m.Entry.Key)} }
	}
	was := slices.Clone(reach())
	switch {
	case m.Frames == nil:
		result.Notes, result.Err = Replace(ctx, draft, m.Entry.Key, m.Files, o)
	case row.ReplaceParts != nil:
		result.Notes, result.Err = row.ReplaceParts(ctx, draft, draft.Entry(m.Entry.Key), m.numbered(), o)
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
func isExportOf(ctx context.Context, v *asset.View, m Match) bool {
	if same, _ := m.Entry.Data.Equal(m.Files[0].Data); same && len(m.Files) == 1 {
		return true
	}
	converted, err := convert(ctx, v, m.Entry, asset.ExportOptions{GIF: m.Files[0].Extension() == ".gif"})
	for at, file := range m.Files {
		isFile := func(c asset.Converted) bool {
			if path.Ext(c.Extension) != file.Extension() || c.Number != m.number(at) {
				return false
			}
			exported, err := inMemory(c)
			same, _ := exported.Equal(file.Data)
			return same && err == nil
		}
		if err != nil || !slices.ContainsFunc(converted.Files, isFile) {
			return false
		}
	}
	return true
}
