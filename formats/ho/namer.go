package ho

import (
	"errors"
	"fmt"
	"slices"
)

// namer brings the original's records in line with the assets to be written.
// Records keep their order, and those that never named an asset stay.
type namer struct {
	nameIndex
	parcels []*parcel
	records []*nameRecord
	homes   map[*parcel]*parcel
	owners  map[*nameRecord]string // the key of an asset that goes by the record
}

// namesFor returns the records to write, by parcel.
func (s *source) namesFor(items []item, parcels []*parcel) ([][]*nameRecord, error) {
	old := slices.Clone(s.names)
	n := namer{nameIndex: indexNames(old, parcels), parcels: parcels, homes: map[*parcel]*parcel{}, owners: map[*nameRecord]string{}}
	for i := range old {
		n.records = append(n.records, &old[i])
	}
	hadAsset := map[*nameRecord]bool{}
	for _, a := range s.assets {
		hadAsset[n.find(a.id, parcels[a.parcel])] = true
	}
	// Those who borrow a record go last, once it has its final name.
	turn := func(it item) int {
		switch p := parcels[it.parcel]; {
		case n.own[nameKey{it.id, p.audience()}] != nil:
			return 0
		case n.home(p) != nil:
			return 1
		}
		return 2
	}
	var turns [3][]item
	for _, it := range items {
		turns[turn(it)] = append(turns[turn(it)], it)
	}
	for _, it := range slices.Concat(turns[:]...) {
		if err := n.name(it, s.original != nil && s.original.Entry(it.entry.Key) != nil); err != nil {
			return nil, fmt.Errorf("%s: %w", it.entry.Key, err)
		}
	}
	byParcel := make([][]*nameRecord, len(parcels))
	for _, r := range n.records {
		if n.owners[r] != "" || !hadAsset[r] {
			byParcel[r.parcel] = append(byParcel[r.parcel], r)
		}
	}
	return byParcel, nil
}

// home is the parcel of names with p's audience: the next one after p, or else the last before it.
func (n *namer) home(p *parcel) *parcel {
	home, known := n.homes[p]
	for _, other := range n.parcels {
		if known {
			break
		}
		if other.holdsNames && other.audience() == p.audience() {
			home, known = other, other.index > p.index
		}
	}
	n.homes[p] = home
	return home
}

func (n *namer) name(it item, isOld bool) error {
	p, e := n.parcels[it.parcel], it.entry
	r, home := n.find(it.id, p), n.home(p)
	borrowed := r != nil && home != nil && n.parcels[r.parcel].audience() != p.audience()
	if r == nil && e.Name == formatID(it.id) {
		return nil
	}
	if r == nil || borrowed && (!isOld || r.name != e.Name) {
		var err error
		if r, err = n.newRecord(it, home); err != nil {
			return err
		}
	}
	if r.name != e.Name {
		if owner := n.owners[r]; owner != "" {
			return errSharedName(owner, r.name)
		}
		r.name, r.stored = e.Name, nil
	}
	n.owners[r] = e.Key
	return nil
}

func (n *namer) newRecord(it item, home *parcel) (r *nameRecord, err error) {
	if home == nil {
		at := slices.IndexFunc(n.parcels, func(p *parcel) bool { return p.holdsNames })
		if at < 0 {
			return nil, errNoNames
		}
		home = n.parcels[at]
	}
	r = &nameRecord{parcel: home.index, id: it.id, fields: usualNameFields}
	if it.entry.Attrs.Get(attrNameFields) != "" {
		r.fields, err = it.entry.Attrs.Bytes(attrNameFields)
	}
	n.records = append(n.records, r)
	n.add(r, home)
	return r, err
}

var errNoNames = errors.New("the archive has no parcel of names, so its assets go by their IDs")

func errSharedName(key, name string) error {
	return fmt.Errorf("it has the ID of %s, and the archive holds one name for both: %q", key, name)
}
