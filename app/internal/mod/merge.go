package mod

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

// merging is an archive that mods are being merged into.
type merging struct {
	path   string
	opened *archive.Archive
	now    *archive.Contents
	// own is the game's archive, or nil. It differs from opened once copier has replaced that.
	own    *archive.Contents
	copier *Mod
	// tableKeys keeps the key by which each type of table is known in the ledger.
	tableKeys map[string]string
}

// merger is one mod's turn at an archive.
type merger struct {
	*merging
	mod    *Mod
	ledger *ledger
	draft  *archive.Contents
}

func (c *Combined) startMerge(m *Mod, path string) (*merger, error) {
	into := c.merging[fold(path)]
	if into == nil {
		file := c.now.file(path)
		opened, err := openArchive(file)
		if err != nil {
			return nil, fmt.Errorf("the game's file cannot be merged into: %w", err)
		}
		into = &merging{file.Path, opened, opened.Contents, opened.Contents, c.copier(path), map[string]string{}}
		if own := c.Game.file(path); own.Data != file.Data {
			if into.copier != nil {
				if err := c.hold(into.copier, opened.Contents); err != nil {
					return nil, fmt.Errorf("%s: %w", into.copier.Label(), err)
				}
			}
			into.own = &archive.Contents{}
			if own.Data != nil {
				if original, err := openArchive(own); err == nil {
					into.own = original.Contents
				}
			}
		}
		c.merging[fold(path)] = into
	}
	c.edited(m, path)
	into.now = into.now.Clone() // the last mod's stays as it was, for its side of a clash
	return &merger{into, m, &c.ledger, into.now}, nil
}

func (c *Combined) removeAssets(m *Mod, path string) error {
	if c.now.file(path).Data == nil {
		return nil
	}
	x, err := c.startMerge(m, path)
	if err != nil {
		return err
	}
	for _, key := range m.RemovedAssets[path] {
		e := cmp.Or(x.draft.Entry(key), x.own.Entry(key))
		if e == nil {
			continue
		}
		if table := tableOf(x.draft, e); table != nil {
			rows, _ := table.Rows(x.draft, e.Data) // a damaged table can go all the same
			for _, row := range rows {
				x.noteRow(e, row.Key, "", nil)
			}
		} else {
			x.noteAsset(e, nil)
		}
	}
	x.draft.Remove(m.RemovedAssets[path]...)
	return nil
}

func (c *Combined) merge(m *Mod, file File) error {
	opened, err := openArchive(file)
	if err != nil {
		return fmt.Errorf("the mod's file cannot be merged: %w", err)
	}
	if err := c.hold(m, opened.Contents); err != nil {
		return err
	}
	x, err := c.startMerge(m, file.Path)
	if err != nil {
		return err
	}
	part := opened.Contents
	if err := refuseOther(part.Platform, x.draft.Platform); err != nil {
		return err
	}
	var whole []string
	for path, keys := range m.WholeTables {
		if fold(path) == fold(file.Path) {
			whole = append(whole, keys...)
		}
	}
	var settling []*asset.Table
	for _, e := range part.Entries() {
		table := tableOf(part, e)
		if table == nil {
			x.noteAsset(e, e)
			putAsset(x.draft, part, e)
			continue
		}
		if err := x.mergeTable(part, e, slices.Contains(whole, e.Key)); err != nil {
			return fmt.Errorf("%s: %w", e.Name, err)
		}
		settling = append(settling, table)
	}
	for _, table := range settling {
		if table.Settle != nil {
			err = errors.Join(err, table.Settle(x.draft))
		}
	}
	return err
}

// noteAsset records that the mod leaves result, which may be nil, in the place of e.
func (x *merger) noteAsset(e, result *archive.Entry) {
	about := Clash{File: x.path, Key: e.Key, Name: e.Name}
	if x.copier != nil && x.ledger.sides(x.path, e.Key) == nil {
		copied := x.opened.Contents.Entry(e.Key)
		if outcome(copied) != outcome(x.own.Entry(e.Key)) {
			side := Side{Mod: x.copier, Entry: copied, Contents: x.opened.Contents, outcome: outcome(copied)}
			x.ledger.note(about, side)
		}
	}
	x.ledger.note(about, Side{Mod: x.mod, Entry: result, Contents: x.draft, outcome: outcome(result)})
}

// noteRow records that the mod leaves a row with a digest, or with none removes it. shown is its table, or nil.
func (x *merger) noteRow(table *archive.Entry, row, digest string, shown *archive.Entry) {
	x.tableKeys[table.Type] = cmp.Or(x.tableKeys[table.Type], table.Key)
	side := Side{Mod: x.mod, Contents: x.draft, outcome: digest}
	if digest != "" {
		side.Entry = shown
		if owner := x.draft.Entry(row); owner != nil && tableOf(x.draft, table).PartOfAsset {
			side.Entry = owner
		}
	}
	x.ledger.note(Clash{File: x.path, Key: x.tableKeys[table.Type], Row: row, Name: table.Name}, side)
}

func (x *merger) mergeTable(part *archive.Contents, e *archive.Entry, isWhole bool) error {
	table, into := tableOf(part, e), firstOfType(x.draft, e.Type)
	rows, err := table.Rows(x.draft, e.Data)
	if err != nil && (isWhole || into == nil) { // it needs no reading
		x.noteAsset(e, e)
		putAsset(x.draft, part, e)
		return nil
	} else if err != nil {
		return err
	}
	changes, data := rowsByKey(rows), e.Data
	switch {
	case into == nil:
		putAsset(x.draft, part, e)
		into = x.draft.Entry(e.Key)
	case isWhole:
		data, changes, err = x.rebase(into, e.Data, changes)
	default:
		data, err = table.Merge(x.draft, into.Data, e.Data)
	}
	if err != nil {
		return err
	}
	merged := *into
	merged.Data = data
	if isWhole {
		merged.Name = e.Name
	}
	x.draft.Put(&merged)
	for _, key := range slices.Sorted(maps.Keys(changes)) {
		x.noteRow(into, key, changes[key], &merged)
	}
	return nil
}

// rebase lays over a mod's whole table the rows that earlier mods changed and it did not.
// It also gives the rows in which the mod's table differs from the game's.
func (x *merger) rebase(
	into *archive.Entry, whole *archive.Data, wanted map[string]string,
) (*archive.Data, map[string]string, error) {
	table := tableOf(x.draft, into)
	read := func(e *archive.Entry) map[string]string {
		if e == nil {
			return nil
		}
		rows, _ := table.Rows(x.draft, e.Data) // a damaged table has none to keep
		return rowsByKey(rows)
	}
	own, now := read(firstOfType(x.own, into.Type)), read(into)
	changes, theirs := map[string]string{}, map[string]bool{}
	for _, rows := range []map[string]string{own, now, wanted} {
		for key := range rows {
			if wanted[key] != own[key] {
				changes[key] = wanted[key]
			} else if now[key] != own[key] {
				theirs[key] = true
			}
		}
	}
	if len(theirs) == 0 {
		return whole, changes, nil
	}
	kept, keptErr := table.Keep(x.draft, into.Data, func(key string) bool { return theirs[key] })
	whole, err := table.Keep(x.draft, whole, func(key string) bool { return !theirs[key] || now[key] != "" })
	if err = errors.Join(keptErr, err); err == nil {
		whole, err = table.Merge(x.draft, whole, kept)
	}
	return whole, changes, err
}
