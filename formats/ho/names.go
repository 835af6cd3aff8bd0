package ho

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"rummage/formats/archive"
)

const (
	nameFieldsStart = 12 // after the ID and the name's offset
	maxNameOffset   = 0x100
	maxName         = 4096
)

// usualNameFields lie between a name's offset and the name. Their meaning is not known.
var usualNameFields = append([]byte{0xFF, 0xFF, 0xFF, 0xFF}, make([]byte, 16)...)

// nameRecord is an entry in a parcel of names.
type nameRecord struct {
	parcel int
	id     uint64
	name   string // the ID, if the record's is empty
	fields []byte
	stored []byte // the whole record, or nil once it is changed
}

func textAt(raw []byte, offset int64) string {
	raw = raw[min(offset, int64(len(raw))):]
	text, _, _ := bytes.Cut(raw[:min(len(raw), maxName)], []byte{0})
	return archive.DecodeName(text)
}

func (s *source) parseNames(p *parcel, parent *archive.Block) error {
	raw, err := s.readWithin(p, 0, p.size.value)
	if err != nil {
		return err
	}
	count, at, first := p.nameCount.value, p.namesOffset.value, len(s.names)
	if 4*count > int64(len(raw)) {
		return fmt.Errorf("truncated: the sizes of its %d names run past its end", count)
	}
	sizes := s.cursorAt(raw, p.start(), 0, parent.Child("Sizes", "Sizes of the names", p.start(), 4*count))
	for range count {
		size := int64(sizes.U32("size"))
		if at+size > int64(len(raw)) {
			return fmt.Errorf("truncated: the name at offset %d runs past its end", p.start()+at)
		}
		r, err := s.parseName(raw[at:at+size], p.start()+at, parent)
		if err != nil {
			return err
		}
		r.parcel = p.index
		s.names, at = append(s.names, r), at+size
	}
	s.noteStep(p, func(step int64) bool {
		return archive.RoundUp(4*count, step) == p.namesOffset.value &&
			!slices.ContainsFunc(s.names[first:], func(r nameRecord) bool { return int64(len(r.stored))%step != 0 })
	})
	return nil
}

func (s *source) parseName(stored []byte, offset int64, parent *archive.Block) (nameRecord, error) {
	block := parent.Child("Name", "", offset, int64(len(stored)))
	c := s.cursorAt(stored, offset, 0, block)
	r := nameRecord{stored: stored, id: c.U64("ID")}
	if block != nil {
		c.Show(formatID(r.id))
	}
	nameAt := c.U32("name offset")
	if c.Err() == nil && (nameAt < nameFieldsStart || nameAt > maxNameOffset) {
		return r, fmt.Errorf("the record at offset %d has its name at %d, which is not a known layout", offset, nameAt)
	}
	r.fields = c.Bytes("unknown fields", int(nameAt)-nameFieldsStart)
	if r.name = c.Text("name", min(len(c.Rest()), maxName)); r.name == "" {
		r.name = formatID(r.id)
	}
	if block != nil {
		block.Title = "Name: " + r.name
	}
	return r, c.Err()
}

func (r *nameRecord) encode(order byteOrder, step int64) ([]byte, error) {
	if r.stored != nil {
		return r.stored, nil
	}
	name, err := encodeName(r.name)
	raw := order.AppendUint32(order.AppendUint64(nil, r.id), uint32(nameFieldsStart+len(r.fields)))
	return padTo(slices.Concat(raw, r.fields, name, []byte{0}), step), err
}

func encodeName(name string) ([]byte, error) {
	raw, err := archive.EncodeName(name)
	if len(raw) > maxName {
		return nil, fmt.Errorf("the name has %d bytes, over the limit of %d", len(raw), maxName)
	}
	return raw, err
}

// audience is what ties a parcel of assets to the parcels that hold its names.
type audience struct {
	language uint16
	scope    uint8
}

func (p *parcel) audience() audience { return audience{p.language, p.scope} }

type nameKey struct {
	id uint64
	audience
}

// nameIndex finds an asset's name: in a parcel of its own audience, or else in the first that has its ID.
type nameIndex struct {
	own   map[nameKey]*nameRecord
	first map[uint64]*nameRecord
}

func indexNames(records []nameRecord, parcels []*parcel) nameIndex {
	x := nameIndex{make(map[nameKey]*nameRecord, len(records)), make(map[uint64]*nameRecord, len(records))}
	for i := range records {
		x.add(&records[i], parcels[records[i].parcel])
	}
	return x
}

func (x nameIndex) add(r *nameRecord, in *parcel) {
	x.own[nameKey{r.id, in.audience()}] = r
	if other := x.first[r.id]; other == nil || other.parcel > r.parcel {
		x.first[r.id] = r
	}
}

func (x nameIndex) find(id uint64, p *parcel) *nameRecord {
	return cmp.Or(x.own[nameKey{id, p.audience()}], x.first[id])
}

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
