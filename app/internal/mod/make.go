package mod

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/naming"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// ErrNoChange says that there is nothing to make a mod of.
var ErrNoChange = errors.New("nothing differs, so there is no mod to make")

type maker struct {
	*Mod
	original, changed *Game
	notes             asset.Notes
}

// Make gives the mod that turns one game into another. It holds nothing that is unchanged,
// and reads its files from changed, which must stay open. progress may be nil.
func Make(ctx context.Context, original, changed *Game, progress document.Progress) (*Mod, asset.Notes, error) {
	if original.Platform != changed.Platform && original.Platform != "" && changed.Platform != "" {
		return nil, nil, fmt.Errorf("%s is for %s, but %s is for %s",
			original.Path, original.Platform, changed.Path, changed.Platform)
	}
	m := &maker{original: original, changed: changed}
	m.Mod = &Mod{Game: original.Title(), RemovedAssets: map[string][]string{}, WholeTables: map[string][]string{}}
	files := changed.sorted()
	for at, file := range files {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if err := m.take(file); err != nil {
			return nil, nil, fmt.Errorf("%s: %s: %w", changed.Path, file.Path, err)
		}
		if progress != nil {
			progress(float64(at+1) / float64(len(files)))
		}
	}
	for _, file := range original.sorted() {
		if changed.file(file.Path).Data == nil && !isSystem(file.Path) && !original.isClutter(file.Path) {
			m.Removed = append(m.Removed, file.Path)
		}
	}
	if len(m.Changes()) == 0 {
		return nil, nil, ErrNoChange
	}
	return m.Mod, m.notes, nil
}

// isClutter tells what a folder gathers that is not the game's. A backup would give a whole archive away.
func (g *Game) isClutter(file string) bool {
	backed, isBackup := strings.CutSuffix(file, ".bak")
	isBackup = isBackup && g.file(backed).Data != nil
	return !g.IsImage() && (isBackup || slices.ContainsFunc(strings.Split(file, "/"), naming.IsClutter))
}

func (m *maker) take(file File) error {
	old := m.original.file(file.Path)
	isProgram := file.Path == ProgramPath && old.Data != nil
	if isSystem(file.Path) && !isProgram || old.Data == nil && m.changed.isClutter(file.Path) {
		return nil
	}
	if _, err := safePath(file.Path); err != nil {
		return errors.New("a mod cannot hold a file of that name")
	}
	if old.Data == nil {
		m.Files = append(m.Files, file)
		return nil
	}
	if same, err := old.Data.Equal(file.Data); same || err != nil {
		return err
	}
	file.Path = old.Path
	switch {
	case isProgram:
		before, after, err := bytesOfBoth(old, file)
		if err == nil {
			m.IPS, err = diffIPS(before, after)
		}
		return err
	case strings.EqualFold(file.Path, m.Game.row().ini):
		before, after, err := bytesOfBoth(old, file)
		if lines, ok := diffSettings(string(before), string(after)); ok || err != nil {
			m.Settings = lines
			return err
		}
	case mergeable(old.Data):
		err := m.takeAssets(old, file)
		if err == nil {
			return nil
		}
		m.notes.Warn(CodeWholeFile, "", "%s goes in whole, so it will not merge with other mods: %v", file.Path, err)
	}
	m.Files = append(m.Files, file)
	return nil
}

func bytesOfBoth(a, b File) (first, second []byte, err error) {
	if first, err = a.Data.Bytes(); err == nil {
		second, err = b.Data.Bytes()
	}
	return first, second, err
}

// difference is what a merge needs to turn one archive into another.
type difference struct {
	before, after  *archive.Contents
	part           *archive.Contents // the new and changed assets
	removed, whole []string
}

func (m *maker) takeAssets(old, file File) error {
	before, err := openArchive(old)
	if err != nil {
		return err
	}
	after, err := openArchive(file)
	if err != nil {
		return err
	}
	if otherPlatform(before.Contents.Platform, after.Contents.Platform) {
		return errors.New("it is now for another console")
	}
	d, err := diffAssets(before.Contents, after.Contents)
	if err != nil {
		return err
	}
	if len(d.part.Entries()) > 0 {
		data, err := build(after, d.part, path.Base(file.Path))
		if err != nil {
			return err
		}
		m.Files = append(m.Files, File{file.Path, data, true})
	}
	if len(d.removed) > 0 {
		m.RemovedAssets[file.Path] = d.removed
		m.notes.Warn(CodeOnlyHere, "", "%s: Heavy Mod Manager cannot remove or move assets, and will leave %s there",
			file.Path, asset.Count(len(d.removed), "asset"))
	}
	if len(d.whole) > 0 {
		m.WholeTables[file.Path] = d.whole
		m.notes.Warn(CodeOnlyHere, "", "%s: Heavy Mod Manager cannot remove or reorder the rows of a table", file.Path)
	}
	return nil
}

func diffAssets(before, after *archive.Contents) (*difference, error) {
	d := &difference{before: before, after: after, part: after.Clone()}
	for _, old := range before.Entries() {
		// A merge leaves an asset in its layer, so one that moves is removed and added.
		if e := after.Entry(old.Key); e == nil || layerType(before, old) != layerType(after, e) {
			d.removed = append(d.removed, old.Key)
		}
	}
	d.part.SetEntries(nil)
	var tables []*archive.Entry
	keptLayers := map[string]bool{}
	for _, e := range after.Entries() {
		switch old := before.Entry(e.Key); {
		case old == nil || slices.Contains(d.removed, e.Key):
			keptLayers[layerType(after, e)] = true // all of its type, so that its own is told by rank
			d.part.Put(e)
		case tableOf(after, e) != nil && old.Type == e.Type:
			tables = append(tables, e)
		case !sameAsset(old, e):
			d.part.Put(e)
		}
	}
	for _, e := range tables {
		d.diffTable(before.Entry(e.Key), e)
	}
	if err := d.checkKeys(); err != nil {
		return nil, err
	}
	used := d.part.ByPlace()
	d.part.Places = slices.DeleteFunc(d.part.Places, func(p archive.Place) bool {
		return len(used[p.ID]) == 0 && !keptLayers[p.Type]
	})
	return d, nil
}

func sameAsset(a, b *archive.Entry) bool {
	return a.Name == b.Name && a.Type == b.Type && a.Attrs.Get("flags") == b.Attrs.Get("flags") &&
		sameBytes(a.Data, b.Data)
}

// checkKeys refuses what a merge could not tell apart.
func (d *difference) checkKeys() error {
	for _, key := range slices.Concat(d.removed, asset.Keys(d.part.Entries())) {
		e := d.part.Entry(key)
		if strings.Contains(key, "#") {
			return errors.New("two of its assets have one ID")
		}
		if e != nil && tableOf(d.after, e) != nil && firstOfType(d.after, e.Type).Key != key {
			return fmt.Errorf("it has several tables of the type %s", e.Type)
		}
	}
	return nil
}

// diffTable takes only the new and changed rows: a whole table would undo another mod's.
func (d *difference) diffTable(old, e *archive.Entry) {
	rows, err := d.changedRows(old, e)
	switch {
	case err != nil && sameAsset(old, e):
	case err != nil:
		d.whole = append(d.whole, e.Key)
		d.part.Put(e)
	case rows != nil:
		partial := *e
		partial.Data = rows
		d.part.Put(&partial)
	}
}

// changedRows gives nil if there are none, and an error if rows cannot say what changed.
func (d *difference) changedRows(old, e *archive.Entry) (*archive.Data, error) {
	table := tableOf(d.after, e)
	was, oldErr := table.Rows(d.before, old.Data)
	now, err := table.Rows(d.before, e.Data)
	if err = errors.Join(oldErr, err); err != nil {
		return nil, err
	}
	known, wanted := map[asset.Row]bool{}, map[string]bool{}
	for _, row := range was {
		known[row] = true
	}
	for _, row := range now {
		// Without its own row, a sound that wins a clash would play by the loser's.
		if !known[row] || table.PartOfAsset && d.part.Entry(row.Key) != nil {
			wanted[row.Key] = true
		}
	}
	var rows *archive.Data
	if len(wanted) > 0 {
		if rows, err = table.Keep(d.before, e.Data, func(key string) bool { return wanted[key] }); err != nil {
			return nil, err
		}
		merged, err := table.Merge(d.before, old.Data, rows)
		if err != nil {
			return nil, err
		}
		was, _ = table.Rows(d.before, merged) // none, if it cannot be read
	}
	if !slices.Equal(was, now) || old.Name != e.Name {
		return nil, errors.New("rows were removed or reordered")
	}
	return rows, nil
}
