package soundtable

import (
	"cmp"
	"slices"
	"strconv"

	"rummage/app/internal/arrange"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
)

// align corrects an asset whose alignment would misplace it. Where the game takes
// the sounds to be back to back, too large a one does so as well as too small a one.
func align(draft *archive.Contents, layout sndi.Layout, held *archive.Entry) {
	want, exact := uint32(sectorSize), false
	switch {
	case layout == sndi.FMOD || held.Type == typeCutscene:
		return
	case layout.Platform() == hip.GameCube:
		want, exact = 32, layout == sndi.GameCubeScooby && held.Type == typeResident
	case layout.PacksResidents() && held.Type == typeResident:
		want, exact = 16, true
	}
	has, _ := held.Attrs.Word(hip.AlignmentAttr, 0)
	if isDefault := int32(has) <= 0; isDefault || has == want || !exact && has%want == 0 {
		return
	}
	aligned := *held
	aligned.Attrs = held.Attrs.With(hip.AlignmentAttr, strconv.Itoa(int(want)))
	draft.Put(&aligned)
}

// packResidents lays the resident sounds back to back in the table's order, first
// in one layer and so on a sector. An entry with no asset would shift the rest, and goes.
func (t table) packResidents(draft *archive.Contents) error {
	var order []string
	var layer string
	for _, entry := range slices.Clone(t.Entries()) {
		held := assetOf(draft, entry)
		if entry.Class != sndi.Resident {
			continue
		}
		if held == nil {
			t.Remove(entry.ID)
			continue
		}
		layer = cmp.Or(layer, held.Place)
		if held.Place != layer {
			if _, err := draft.Move(held.Key, layer); err != nil {
				return err
			}
		}
		align(draft, t.Layout, draft.Entry(held.Key))
		order = append(order, held.Key)
	}
	arrange.ByKeys(draft, layer, order)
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
			rank[e] = at
			if isResident(e) {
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
		if held := assetOf(draft, entry); held != nil && entry.Class == sndi.Resident {
			layers[held.Place] = true
		}
	}
	if len(layers) > 1 && (t.Layout == sndi.GameCubeBFBB || t.Layout == sndi.GameCubeScooby) {
		return "the game loads its sounds in one piece, so move them all to one layer"
	}
	return ""
}
