package soundtable

import (
	"context"
	"errors"
	"math"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/sounds"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
	"rummage/formats/sound"
)

const (
	sectorSize = 2048
	ps2MaxRate = math.MaxUint16 // the game keeps a rate in 16 bits
)

// tableFor returns the table that lists a key; failing that the archive's first.
func tableFor(draft *archive.Contents, key string) (table, error) {
	tables := readTables(draft)
	t, _, err := tables.find(key)
	if errors.Is(err, errUnlisted) && len(tables.all) > 0 {
		return tables.all[0], nil
	}
	return t, err
}

func classOf(held *archive.Entry) sndi.Class {
	if held.Type == typeStreamed {
		return sndi.Streamed
	}
	return sndi.Resident
}

// targetOf says what the game can play for an entry, in place of an old sound, which may be empty.
func targetOf(layout sndi.Layout, entry sndi.Entry, old asset.Sound) sounds.Target {
	t := sounds.Target{
		Codec: sound.DSP, Channels: 1, WhyMono: "this game plays nothing else", MaxRate: sounds.ConsoleRate,
	}
	switch layout {
	case sndi.GameCubeScooby:
	case sndi.GameCubeBFBB:
		t.Loops = sounds.LoopToEnd
	case sndi.FMOD:
		t.Loops = sounds.LoopToEnd
		t.WhyMono = "the game places this sound in 3D"
		if isNew := old.Channels == 0; isNew && entry.Class == sndi.Streamed || !isNew && !entry.Positioned() {
			t.Channels = 2
		}
	case sndi.Xbox:
		t = sounds.Target{Codec: sound.Xbox, Also: sound.Xbox, Channels: 2, MaxRate: t.MaxRate, Loops: sounds.WholeLoop}
		if old.Channels == 1 && entry.Class == sndi.Resident {
			t.Channels = 1
			t.WhyMono = "the old effect was mono, and the game may place it in 3D"
		}
		if old.Codec == string(sound.PCM16) {
			t.Codec = sound.PCM16
		}
	default:
		t.Codec = sound.VAG
		t.MaxRate = ps2MaxRate
	}
	return t
}

// putSound makes an asset, and its entry in the table, hold the replacement's source.
func putSound(ctx context.Context, draft *archive.Contents, r *sounds.Replacement, n *asset.Notes) error {
	held := r.Entry
	t, err := tableFor(draft, held.Key)
	if err != nil {
		return err
	}
	id, err := hip.ID(held.Key)
	if err != nil {
		return err
	}
	entry, listed := t.Find(id)
	if !listed || len(r.Old) == 0 {
		entry = t.NewEntry(id, classOf(held))
	}
	place := targetOf(t.Layout, entry, r.Replaced())
	if r.Interleaved && r.Replaced().Stream != nil {
		place.OnlyRate = r.Replaced().Rate
	}
	s, err := place.Convert(ctx, r.Source, r.Loops, n)
	if err != nil {
		return err
	}
	entry, data, err := entry.With(tracksWith(r, s), held.Data)
	if err != nil {
		return err
	}
	if s.Loop != nil && entry.Class == sndi.Streamed && t.Layout.Platform() == hip.PS2 {
		n.Tell("stream-loop", "On this console a streamed sound loops only where the level asks it to.")
	}
	return t.put(draft, entry, held, data)
}

// tracksWith lists the entry's tracks with s in its place. If the others cannot be read, s stands alone.
func tracksWith(r *sounds.Replacement, s *sound.Stream) []*sound.Stream {
	tracks := make([]*sound.Stream, max(len(r.Old), 1))
	for i, old := range r.Old {
		tracks[i] = old.Stream
	}
	tracks[r.Options.Track] = s
	if slices.Contains(tracks, nil) {
		return []*sound.Stream{s}
	}
	return tracks
}

// put stores an entry and the bytes of its asset.
func (t table) put(draft *archive.Contents, entry sndi.Entry, held *archive.Entry, data *archive.Data) error {
	if err := t.Put(entry); err != nil {
		return err
	}
	// An empty asset gets new Data too, so that the sound shows as changed.
	held, err := draft.SetData(held.Key, data)
	if err != nil {
		return err
	}
	align(draft, t.Layout, held)
	return t.save(draft)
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
	id, err := hip.ID(t.stored.Key)
	if err != nil {
		return err
	}
	t.SetAssetID(id)
	raw, err := t.Bytes()
	if err == nil {
		_, err = draft.SetData(t.stored.Key, archive.FromBytes(raw))
	}
	return err
}
