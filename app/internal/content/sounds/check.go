package sounds

import (
	"errors"
	"fmt"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
)

// What the consoles have room for.
const (
	ps2Memory      = 1_814_512 // for the resident sounds of all loaded archives
	ps2Entries     = 512
	fmodMemory     = 8 << 20
	gameCubeMemory = 16 << 20 // the whole of its audio RAM
	xboxMemory     = 64 << 20 // the whole of its RAM
)

// Check warns of what is amiss between a HIP's sounds and their tables, and of sounds that overflow the console.
func Check(c *archive.Contents) []archive.Problem {
	tables := readTables(c)
	problems := tables.broken
	for _, t := range tables.all {
		problems = append(problems, checkTable(c, t)...)
	}
	for _, e := range c.Entries() {
		if !isAsset(e) {
			continue
		}
		if _, _, err := tables.find(e.Key); errors.Is(err, errUnlisted) {
			problems = append(problems, archive.Warningf(e.Key, "%v", err))
		}
	}
	return problems
}

func checkTable(c *archive.Contents, t table) (problems []archive.Problem) {
	for _, entry := range t.Entries() {
		if entry.Class == sndi.Cutscene {
			continue
		}
		asset := assetOf(c, entry)
		if asset == nil {
			problems = append(problems, archive.Warningf(t.asset.Key, "the sound table names %s, which is not in this archive", hip.Key(entry.ID)))
		} else if fault := disagreement(entry, asset.Data); fault != "" && asset.Data.Err() == nil {
			problems = append(problems, archive.Warningf(asset.Key, "%s", fault))
		}
	}
	for _, message := range []string{misorder(c, t.Table), overflow(t.Table)} {
		if message != "" {
			problems = append(problems, archive.Warningf(t.asset.Key, "%s", message))
		}
	}
	return problems
}

// disagreement says why an asset's bytes and its entry do not make a sound, or is empty.
func disagreement(entry sndi.Entry, asset *archive.Data) string {
	if entry.Class == sndi.Cutscene {
		return ""
	}
	if _, err := entry.Streams(asset); err != nil {
		return err.Error()
	}
	return entry.Mismatch(asset)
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
	inOrder := slices.EqualFunc(layer[:min(len(ids), len(layer))], ids, func(e *archive.Entry, id uint32) bool { return e.Key == hip.Key(id) })
	if !inOrder {
		return "the sounds do not follow one another in the order of the sound table, so the game will mix them up"
	}
	return ""
}

// overflow says how a table's sounds alone are too much for the console, or is empty.
func overflow(t *sndi.Table) string {
	var sizes [sndi.Cutscene + 1]int64
	for _, entry := range t.Entries() {
		sizes[entry.Class] += entry.Size()
	}
	platform := t.Layout.Platform()
	limit := map[string]int64{hip.PS2: ps2Memory, hip.GameCube: gameCubeMemory, hip.Xbox: xboxMemory}[platform]
	if t.Layout == sndi.FMOD {
		limit = fmodMemory
	}
	const over = "the sounds that stay in memory take %d bytes, and the %s has %d for all loaded archives"
	switch all := sizes[sndi.Resident] + sizes[sndi.Streamed]; {
	case sizes[sndi.Resident] > limit:
		return fmt.Sprintf(over, sizes[sndi.Resident], platform, limit)
	case t.Layout == sndi.GameCubeBFBB && all > limit:
		return fmt.Sprintf("unless this is mnu5.HIP or spsb.HIP, whose sounds stream from the disc, "+over, all, platform, limit)
	case platform == hip.PS2 && len(t.Entries()) > ps2Entries:
		return fmt.Sprintf("the sound table has %d entries, and the game has memory for %d in all loaded archives", len(t.Entries()), ps2Entries)
	}
	return ""
}

// CheckRaw refuses raw bytes for a sound asset or a sound table that would leave the two at odds.
func CheckRaw(c *archive.Contents, key string, data *archive.Data) error {
	e := c.Entry(key)
	if e == nil || !isAsset(e) && !IsTable(e) {
		return nil
	}
	if same, _ := e.Data.Equal(data); same { // the old bytes may be missing, which new ones can mend
		return nil
	}
	tables := readTables(c)
	if IsTable(e) {
		return checkRawTable(c, tables, e, data)
	}
	t, entry, err := tables.find(key)
	if err != nil {
		return nil // there is no entry to be at odds with
	}
	fault := disagreement(entry, data)
	const padding = 32 // the GameCube's, which alone may have bytes to spare
	if room := max(e.Data.Size(), archive.RoundUp(entry.Size(), padding)); fault == "" && t.Layout.Platform() == hip.GameCube && data.Size() > room {
		fault = fmt.Sprintf("the game would play only %d of the %d bytes", entry.Size(), data.Size())
	}
	if fault != "" {
		return fmt.Errorf("these bytes would leave the sound at odds with its table: %s. Give a sound file to be converted instead", fault)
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
	at := slices.IndexFunc(tables.all, func(old table) bool { return old.asset == e })
	if at < 0 {
		return nil
	}
	for _, old := range tables.all[at].Entries() {
		asset := assetOf(c, old)
		if asset == nil || disagreement(old, asset.Data) != "" {
			continue
		}
		fault := "the new table does not list it"
		if entry, listed := t.Find(old.ID); listed {
			fault = disagreement(entry, asset.Data)
		}
		if fault != "" {
			return fmt.Errorf("these bytes would leave the sound %q at odds with its table: %s", asset.Name, fault)
		}
	}
	if fault := misorder(c, t); fault != "" && misorder(c, tables.all[at].Table) == "" {
		return fmt.Errorf("with these bytes %s", fault)
	}
	return nil
}
