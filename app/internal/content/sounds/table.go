package sounds

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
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
