package soundtable

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
)

const usualTableName = "sound_info"

// IsHOP goes by a file's name.
func IsHOP(name string) bool { return strings.EqualFold(path.Ext(name), ".hop") }

// OtherHalf is the HOP of a HIP, or the reverse. Its Contents are nil if there is none.
func OtherHalf(v *asset.View) asset.Companion {
	for _, other := range v.Companions() {
		sameStem := asset.LowerStem(other.Name) == asset.LowerStem(v.Name)
		if other.Role == asset.Partner && sameStem && IsHOP(other.Name) != IsHOP(v.Name) {
			return other
		}
	}
	return asset.Companion{}
}

func tableAssets(c *archive.Contents) (found []*archive.Entry) {
	for _, e := range c.Entries() {
		if IsTable(e) {
			found = append(found, e)
		}
	}
	return found
}

// isLater reports whether the game tells its tables apart by their IDs.
func isLater(game string) bool { return game != hip.BFBB && game != hip.Scooby }

// streamsFromDisc reports whether this is one of the two archives whose streams the game leaves on the disc.
func streamsFromDisc(v *asset.View) bool {
	name := strings.ToLower(v.Name)
	return v.Game == hip.BFBB && v.Platform == hip.GameCube && (name == "mnu5.hip" || name == "spsb.hip")
}

// CheckLevel lists how an archive's sounds are at odds with the archives that the game loads with it.
func CheckLevel(v *asset.View) (notes asset.Notes) {
	if v.Format != hip.Format {
		return nil
	}
	own := tableAssets(v.Contents)
	if other := OtherHalf(v); v.Game == hip.BFBB && other.Contents != nil {
		// Tables go on a stack, and leaving a level takes off exactly one.
		switch count := len(own) + len(tableAssets(other.Contents)); {
		case count == 0:
			notes.Warn("no-sound-table", "", "the level has no sound table, here or in %s, so on leaving it "+
				"the game unloads another archive's sounds: an empty table will do", other.Name)
		case count > 1 && len(own) > 0:
			notes.Refuse("second-sound-table", own[len(own)-1].Key, "the level has %d sound tables, here and in %s, "+
				"and the game unloads one, so it exits after some visits: keep the sounds in one archive",
				count, other.Name)
		}
	}
	for _, t := range own {
		if holder := holderOfID(v, t.Key); isLater(v.Game) && holder != "" {
			notes.Warn("sound-table-id", t.Key, "%s has a sound table of the same ID, "+
				"and the game skips the second with all its sounds: rename one", holder)
		}
	}
	if streamsFromDisc(v) {
		checkStreams(v, &notes)
	}
	return notes
}

// holderOfID names the companion that has a sound table with a key, or is empty.
func holderOfID(v *asset.View, key string) string {
	for _, other := range v.Companions() {
		if e := other.Contents.Entry(key); e != nil && IsTable(e) {
			return other.Name
		}
	}
	return ""
}

func checkStreams(v *asset.View, notes *asset.Notes) {
	for _, members := range v.ByPlace() {
		isResident := func(e *archive.Entry) bool { return e.Type == typeResident }
		for at, e := range members {
			if e.Type == typeStreamed && slices.ContainsFunc(members[:at], isResident) &&
				slices.ContainsFunc(members[at:], isResident) {
				notes.Warn("sound-span", e.Key, "this stream lies between resident sounds, "+
					"so the game copies it to audio RAM with them, and checks no limit: put those together")
			}
		}
	}
	for _, t := range tablesOf.Of(v).all {
		for _, entry := range t.Entries() {
			s := ofEntry(entry, assetOf(v.Contents, entry))[0]
			if entry.Class == sndi.Streamed && s.Stream != nil && s.Loops && s.Stream.Loop.Start > 0 {
				notes.Warn("stream-loop", s.Key,
					"it streams from the disc, so the game loops all of it, not from its loop's start")
			}
		}
	}
}

// editSounds runs an edit that lists a sound, in an archive that gains a table if it has none.
func editSounds(draft *asset.View, edit func() error) error {
	return draft.Try(func() error {
		if err := ensureTable(draft); err != nil {
			return err
		}
		err := edit()
		if streamsFromDisc(draft) {
			gatherResidents(draft.Contents)
		}
		return err
	})
}

func ensureTable(draft *asset.View) error {
	if slices.ContainsFunc(draft.Entries(), IsTable) {
		return nil
	}
	other := OtherHalf(draft)
	if draft.Game == hip.BFBB && other.Contents != nil && slices.ContainsFunc(other.Contents.Entries(), IsTable) {
		return fmt.Errorf("the level's sound table is in %[1]s, "+
			"and with a second one the game exits after some visits: put the sound in %[1]s", other.Name)
	}
	layout, err := sndi.LayoutOf(draft.Game, draft.Platform)
	if err != nil {
		return err
	}
	t := table{Table: sndi.New(layout)}
	t.stored, err = draft.Add(archive.Entry{Name: tableName(draft), Type: typeTable, Data: archive.FromBytes(nil)})
	if err != nil {
		return err
	}
	return t.save(draft.Contents)
}

// tableName gives a table an ID that no other archive's has, where the game needs that.
func tableName(v *asset.View) string {
	if !isLater(v.Game) || v.Name == "" {
		return usualTableName
	}
	name := usualTableName + "_" + strings.Map(func(r rune) rune {
		if r == '.' || r > '~' {
			return '_'
		}
		return r
	}, v.Name)
	taken := func(key string) bool { return holderOfID(v, key) != "" || v.Entry(key) != nil }
	for taken(hip.Key(hip.NameID(name))) {
		name += "_"
	}
	return name
}

// AddEmptyTable is the fix for a level that has none.
func AddEmptyTable(_ context.Context, draft *asset.View, _ *archive.Entry) (asset.Added, error) {
	return asset.Added{}, ensureTable(draft)
}

// RenameTable is the fix for a table whose ID is another's too.
func RenameTable(_ context.Context, draft *asset.View, e *archive.Entry) (asset.Added, error) {
	renamed, err := Rename(draft, e, tableName(draft))
	return asset.Added{Entry: renamed}, err
}

// GatherResidents is the fix for a stream between resident sounds.
func GatherResidents(_ context.Context, draft *asset.View, e *archive.Entry) (asset.Added, error) {
	gatherResidents(draft.Contents)
	return asset.Added{Entry: e}, nil
}
