package sounds

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"unicode"

	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
	"rummage/formats/sound"
)

const (
	newTableName = "sound_info"
	sectorSize   = 2048
	ps2MaxRate   = math.MaxUint16 // the game keeps a rate in 16 bits
)

// tableFor returns the table that lists a key; failing that the archive's first, or a new one.
func tableFor(draft *archive.Contents, key string) (table, error) {
	tables := readTables(draft)
	t, _, err := tables.find(key)
	if !errors.Is(err, errUnlisted) {
		return t, err
	}
	if len(tables.all) > 0 {
		return tables.all[0], nil
	}
	layout, err := sndi.LayoutOf(draft.Game, draft.Platform)
	if err != nil {
		return t, err
	}
	t = table{Table: sndi.New(layout)}
	t.asset, err = draft.Add(archive.Entry{Name: newTableName, Type: typeTable, Data: archive.FromBytes(nil)})
	if err != nil {
		return t, err
	}
	return t, t.save(draft)
}

func classOf(asset *archive.Entry) sndi.Class {
	if asset.Type == typeStreamed {
		return sndi.Streamed
	}
	return sndi.Resident
}

// targetOf says what the game can play for an entry, in place of an old sound, which may be empty.
func targetOf(layout sndi.Layout, entry sndi.Entry, old Sound) target {
	t := target{codec: sound.DSP, channels: 1, whyMono: "this game plays nothing else", maxRate: consoleRate}
	switch layout {
	case sndi.GameCubeScooby:
	case sndi.GameCubeBFBB:
		t.loops = loopToEnd
	case sndi.FMOD:
		t.loops, t.whyMono = loopToEnd, "the game places this sound in 3D"
		if isNew := old.Channels == 0; isNew && entry.Class == sndi.Streamed || !isNew && !entry.Positioned() {
			t.channels = 2
		}
	case sndi.Xbox:
		t.codec, t.also, t.channels, t.loops = sound.Xbox, sound.Xbox, 2, wholeLoop
		if old.Codec == string(sound.PCM16) {
			t.codec = sound.PCM16
		}
	default:
		t.codec, t.maxRate = sound.VAG, ps2MaxRate
	}
	return t
}

// putSound makes an asset, and its entry in the table, hold the replacement's source.
func putSound(ctx context.Context, draft *archive.Contents, r *replacement, n *notes) error {
	asset := r.entry
	t, err := tableFor(draft, asset.Key)
	if err != nil {
		return err
	}
	id, err := hip.ID(asset.Key)
	if err != nil {
		return err
	}
	entry, listed := t.Find(id)
	if !listed || len(r.old) == 0 {
		entry = t.NewEntry(id, classOf(asset))
	}
	place := targetOf(t.Layout, entry, r.replaced())
	if r.interleaved() && r.replaced().stream != nil {
		place.onlyRate = r.replaced().Rate
	}
	s, err := place.convert(ctx, r.source, r.loops, n)
	if err != nil {
		return err
	}
	entry, data, err := entry.With(r.tracksWith(s), asset.Data)
	if err != nil {
		return err
	}
	if s.Loop != nil && entry.Class == sndi.Streamed && t.Layout.Platform() == hip.PS2 {
		n.addf("On this console a streamed sound loops only where the level asks it to.")
	}
	return t.put(draft, entry, asset, data, n)
}

// tracksWith lists the entry's tracks with s in its place. If the others cannot be read, s stands alone.
func (r *replacement) tracksWith(s *sound.Stream) []*sound.Stream {
	tracks := make([]*sound.Stream, max(len(r.old), 1))
	for i, old := range r.old {
		tracks[i] = old.stream
	}
	if tracks[r.options.Track] = s; slices.Contains(tracks, nil) {
		return []*sound.Stream{s}
	}
	return tracks
}

// put stores an entry and the bytes of its asset.
func (t table) put(draft *archive.Contents, entry sndi.Entry, asset *archive.Entry, data *archive.Data, n *notes) error {
	if err := t.Put(entry); err != nil {
		return err
	}
	// An empty asset gets new Data too, so that the sound shows as changed.
	asset, err := draft.SetData(asset.Key, data)
	if err != nil {
		return err
	}
	align(draft, t.Layout, asset)
	if err := t.save(draft); err != nil {
		return err
	}
	if warning := cmp.Or(overflow(t.Table), t.scattered(draft)); warning != "" {
		n.addf("%c%s.", unicode.ToUpper(rune(warning[0])), warning[1:])
	}
	return nil
}

// align corrects an asset whose alignment would misplace it. Where the game takes
// the sounds to be back to back, too large a one does so as well as too small a one.
func align(draft *archive.Contents, layout sndi.Layout, asset *archive.Entry) {
	want, exact := uint32(sectorSize), false
	switch {
	case layout == sndi.FMOD || asset.Type == typeCutscene:
		return
	case layout.Platform() == hip.GameCube:
		want, exact = 32, layout == sndi.GameCubeScooby && asset.Type == typeResident
	case layout.PacksResidents() && asset.Type == typeResident:
		want, exact = 16, true
	}
	has, _ := asset.Attrs.Word(hip.AlignmentAttr, 0)
	if isDefault := int32(has) <= 0; isDefault || has == want || !exact && has%want == 0 {
		return
	}
	aligned := *asset
	aligned.Attrs = asset.Attrs.With(hip.AlignmentAttr, strconv.Itoa(int(want)))
	draft.Put(&aligned)
}

// save brings the order of the table and of its assets into line, and stores the table.
func (t table) save(draft *archive.Contents) error {
	switch {
	case t.Layout.PacksResidents():
		if err := t.packResidents(draft); err != nil {
			return err
		}
	case t.Layout == sndi.GameCubeScooby:
		gatherResidents(draft)
	case t.Layout == sndi.GameCubeBFBB:
		t.leadWithAnAsset(draft)
	}
	id, err := hip.ID(t.asset.Key)
	if err != nil {
		return err
	}
	t.SetAssetID(id)
	raw, err := t.Bytes()
	if err == nil {
		_, err = draft.SetData(t.asset.Key, archive.FromBytes(raw))
	}
	return err
}

// packResidents lays the resident sounds back to back in the table's order, first
// in one layer and so on a sector. An entry with no asset would shift the rest, and goes.
func (t table) packResidents(draft *archive.Contents) error {
	rank, layer := map[string]int{}, ""
	for _, entry := range slices.Clone(t.Entries()) {
		asset := assetOf(draft, entry)
		if entry.Class != sndi.Resident {
			continue
		}
		if asset == nil {
			t.Remove(entry.ID)
			continue
		}
		if layer = cmp.Or(layer, asset.Place); asset.Place != layer {
			if _, err := draft.Move(asset.Key, layer); err != nil {
				return err
			}
		}
		align(draft, t.Layout, draft.Entry(asset.Key))
		rank[asset.Key] = len(rank) - archive.MaxEntries // below the 0 of all others
	}
	draft.SortPlace(layer, func(a, b *archive.Entry) int { return cmp.Compare(rank[a.Key], rank[b.Key]) })
	return nil
}

// gatherResidents closes the gaps between resident sounds, of which the game loads only the sum of the sizes.
func gatherResidents(draft *archive.Contents) {
	isResident := func(e *archive.Entry) bool { return e.Type == typeResident }
	for layer, members := range draft.ByPlace() {
		first, rank := slices.IndexFunc(members, isResident), map[*archive.Entry]int{}
		if first < 0 {
			continue
		}
		for at, e := range members {
			if rank[e] = at; isResident(e) {
				rank[e] = first
			}
		}
		draft.SortPlace(layer, func(a, b *archive.Entry) int { return cmp.Compare(rank[a], rank[b]) })
	}
}

// leadWithAnAsset sees that the first entry has its asset, through which the game finds the archive.
func (t table) leadWithAnAsset(draft *archive.Contents) {
	at := slices.IndexFunc(t.Entries(), func(e sndi.Entry) bool { return assetOf(draft, e) != nil })
	if at <= 0 {
		return
	}
	leader := t.Entries()[at]
	for _, before := range slices.Clone(t.Entries()[:at]) {
		if before.Class != leader.Class {
			t.Remove(before.ID)
		}
	}
	t.Arrange([]uint32{leader.ID})
}

// scattered warns if sounds that the GameCube loads in one piece lie in several layers.
func (t table) scattered(draft *archive.Contents) string {
	layers := map[string]bool{}
	for _, entry := range t.Entries() {
		if asset := assetOf(draft, entry); asset != nil && entry.Class == sndi.Resident {
			layers[asset.Place] = true
		}
	}
	if len(layers) > 1 && (t.Layout == sndi.GameCubeBFBB || t.Layout == sndi.GameCubeScooby) {
		return "the game loads its sounds in one piece, so move them all to one layer"
	}
	return ""
}
