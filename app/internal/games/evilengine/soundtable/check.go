package soundtable

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
)

// Check warns of what is amiss between a HIP's sounds and their tables, and of sounds that overflow the console.
func Check(v *asset.View) asset.Notes {
	tables := tablesOf.Of(v)
	notes := slices.Clone(tables.broken)
	for _, t := range tables.all {
		checkTable(v, t, &notes)
	}
	for _, e := range v.Entries() {
		if !isAsset(e) {
			continue
		}
		if _, _, err := tables.find(e.Key); errors.Is(err, errUnlisted) {
			notes.Warn("sound-unlisted", e.Key, "%v", err)
		}
	}
	return notes
}

func checkTable(v *asset.View, t table, notes *asset.Notes) {
	c := v.Contents
	for _, entry := range t.Entries() {
		if entry.Class == sndi.Cutscene {
			continue
		}
		held := assetOf(c, entry)
		// Some tables have no list for cutscenes, whose rows are then among the streams.
		if held != nil && held.Type == typeCutscene || held == nil && len(filmsOf.Of(v).voices(entry.ID)) > 0 {
			continue
		}
		if held == nil {
			notes.Warn("sound-missing", t.stored.Key,
				"the sound table names %s, which is not in this archive", hip.Key(entry.ID))
		} else if fault := disagreement(entry, held.Data); fault != "" && held.Data.Err() == nil {
			notes.Warn("sound-mismatch", held.Key, "%s", fault)
		}
	}
	if fault := cmp.Or(misorder(c, t.Table), t.scattered(c)); fault != "" {
		notes.Warn("sound-order", t.stored.Key, "%s", fault)
	}
	if fault := overflow(t.Table, streamsFromDisc(v)); fault != "" {
		notes.Warn("sound-memory", t.stored.Key, "%s", fault)
	}
}

// disagreement says why an asset's bytes and its entry do not make a sound, or is empty.
func disagreement(entry sndi.Entry, held *archive.Data) string {
	if entry.Class == sndi.Cutscene {
		return ""
	}
	if _, err := entry.Streams(held); err != nil {
		return err.Error()
	}
	return entry.Mismatch(held)
}

// misorder says how the order of the table would make the game play the wrong sounds, or is empty.
func misorder(c *archive.Contents, t *sndi.Table) string {
	var ids []uint32
	for _, entry := range t.Entries() {
		if t.Layout == sndi.FMOD && entry.Class != sndi.Cutscene || entry.Class == sndi.Resident && assetOf(c, entry) != nil {
			ids = append(ids, entry.ID)
		}
	}
	if t.Layout == sndi.FMOD && !slices.IsSorted(ids) {
		return "the sound table is not sorted by ID, so the game will miss some sounds"
	}
	if !t.Layout.PacksResidents() || len(ids) == 0 {
		return ""
	}
	layer := c.ByPlace()[c.Entry(hip.Key(ids[0])).Place]
	layer = layer[slices.Index(layer, c.Entry(hip.Key(ids[0]))):]
	hasID := func(e *archive.Entry, id uint32) bool { return e.Key == hip.Key(id) }
	if !slices.EqualFunc(layer[:min(len(ids), len(layer))], ids, hasID) {
		return "the sounds do not follow one another in the order of the sound table, so the game will mix them up"
	}
	return ""
}

// overflow says how a table's sounds alone are too much for the console, or is empty.
func overflow(t *sndi.Table, streams bool) string {
	const over = "the sounds that stay in memory take %d bytes, and the %s has %d for all loaded archives"
	switch platform, size, limit := t.Layout.Platform(), loadedSize(t, streams), memoryOf(t.Layout); {
	case size > limit:
		return fmt.Sprintf(over, size, platform, limit)
	case platform == hip.PS2 && len(t.Entries()) > ps2Entries:
		return fmt.Sprintf("the sound table has %d entries, and the game has memory for %d in all loaded archives",
			len(t.Entries()), ps2Entries)
	}
	return ""
}

// checkRaw refuses raw bytes for a sound asset or a sound table that would leave the two at odds.
func checkRaw(draft *asset.View, e *archive.Entry, data *archive.Data) error {
	switch {
	case e.Key == "" && isAsset(e):
		return errors.New("a sound's raw bytes would have no row in the sound table: add it as a WAV, DSP or VAG file")
	case e.Key == "":
		return nil
	}
	tables := readTables(draft.Contents)
	if IsTable(e) {
		return checkRawTable(draft.Contents, tables, e, data)
	}
	t, entry, err := tables.find(e.Key)
	if err != nil {
		return nil // there is no entry to be at odds with
	}
	fault := disagreement(entry, data)
	const padding = 32 // the GameCube's, which alone may have bytes to spare
	room := max(e.Data.Size(), archive.RoundUp(entry.Size(), padding))
	if fault == "" && t.Layout.Platform() == hip.GameCube && data.Size() > room {
		fault = fmt.Sprintf("the game would play only %d of the %d bytes", entry.Size(), data.Size())
	}
	if fault != "" {
		return fmt.Errorf("these bytes would leave the sound at odds with its table: %s. "+
			"Give a sound file to be converted instead", fault)
	}
	return nil
}

// checkRawTable lets pass what was wrong before: only a sound that plays now must still play.
func checkRawTable(c *archive.Contents, tables *tables, e *archive.Entry, data *archive.Data) error {
	t, err := sndi.Read(data, c.Game, c.Platform)
	if err != nil {
		return fmt.Errorf("these bytes are not a sound table: %w", err)
	}
	if own, err := sndi.LayoutOf(c.Game, c.Platform); err == nil && own.Platform() != t.Layout.Platform() {
		return fmt.Errorf("this sound table is for the %s, and the archive is for the %s", t.Layout.Platform(), c.Platform)
	}
	at := slices.IndexFunc(tables.all, func(old table) bool { return old.stored == e })
	if at < 0 {
		return nil
	}
	for _, old := range tables.all[at].Entries() {
		held := assetOf(c, old)
		if held == nil || disagreement(old, held.Data) != "" {
			continue
		}
		fault := "the new table does not list it"
		if entry, listed := t.Find(old.ID); listed {
			fault = disagreement(entry, held.Data)
		}
		if fault != "" {
			return fmt.Errorf("these bytes would leave the sound %q at odds with its table: %s", held.Name, fault)
		}
	}
	if fault := misorder(c, t); fault != "" && misorder(c, tables.all[at].Table) == "" {
		return fmt.Errorf("with these bytes %s", fault)
	}
	return nil
}
