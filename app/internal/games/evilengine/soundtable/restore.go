package soundtable

import (
	"slices"

	"rummage/app/internal/arrange"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
)

// restore puts one sound back as it is in saved, or takes it out if it is not there,
// along with its entry in the table. Other changed sounds stay changed. A table that
// then describes just what the saved one does becomes the saved one again.
func restore(draft, saved *archive.Contents, key string) error {
	return draft.Try(func() error {
		restoreEntry(draft, saved, key)
		if err := restoreListing(draft, saved, key); err != nil {
			return err
		}
		settleTables(draft, saved)
		return nil
	})
}

// follows reports "its sounds" if any sound differs from the saved one.
func follows(draft, saved *archive.Contents) string {
	differs := func(a, b *archive.Contents) bool {
		return slices.ContainsFunc(a.Entries(), func(e *archive.Entry) bool {
			other := b.Entry(e.Key)
			return isAsset(e) && (other == nil || other.Data != e.Data)
		})
	}
	if differs(draft, saved) || differs(saved, draft) || filmsLead(draft, saved) {
		return "its sounds"
	}
	return ""
}

// restoreEntry puts back an entry, in its old position and with its layer if that has gone.
func restoreEntry(draft, saved *archive.Contents, key string) {
	old, now := saved.Entry(key), draft.Entry(key)
	if old == nil {
		draft.Remove(key)
		return
	}
	if _, exists := draft.Place(old.Place); !exists && old.Place != "" {
		at := slices.IndexFunc(saved.Places, func(p archive.Place) bool { return p.ID == old.Place })
		draft.Places = slices.Insert(draft.Places, min(at, len(draft.Places)), saved.Places[at])
	}
	draft.Put(old)
	if now == nil || now.Place != old.Place {
		arrange.AsIn(draft, old.Place, saved)
	}
}

func restoreListing(draft, saved *archive.Contents, key string) error {
	id, err := hip.ID(key)
	if err != nil {
		return err
	}
	old, listed := readTables(saved).listed[id]
	if !listed {
		return eachTable(draft, func(t table) bool { return t.Remove(id) })
	}
	if !slices.ContainsFunc(draft.Entries(), IsTable) {
		restoreEntry(draft, saved, old.table.stored.Key)
		return nil
	}
	t, err := tableFor(draft, key)
	if err != nil {
		return err
	}
	if err := t.Put(old.entry); err != nil {
		return err
	}
	var order []uint32
	for _, entry := range old.table.Entries() {
		order = append(order, entry.ID)
	}
	t.Arrange(order)
	return t.save(draft)
}

// settleTables gives a table its saved bytes if it says the same, and drops one that was made for sounds now gone.
func settleTables(draft, saved *archive.Contents) {
	for _, t := range readTables(draft).all {
		old := saved.Entry(t.stored.Key)
		if old == nil {
			if len(t.Entries()) == 0 {
				draft.Remove(t.stored.Key)
			}
			continue
		}
		if was, err := sndi.Read(old.Data, saved.Game, saved.Platform); err != nil || !t.Equivalent(was) {
			continue
		}
		settled := *t.stored
		settled.Data = old.Data
		if settled.Name == old.Name && settled.Place == old.Place {
			draft.Put(old)
		} else {
			draft.Put(&settled)
		}
	}
}
