package ho

import (
	"cmp"
	"fmt"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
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
	return wire.Name(raw[:min(len(raw), maxName)])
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
	name, err := encodeName(r.name, "")
	raw := order.AppendUint32(order.AppendUint64(nil, r.id), uint32(nameFieldsStart+len(r.fields)))
	return wire.Pad(slices.Concat(raw, r.fields, name, []byte{0}), step, padding), err
}

func encodeName(name string, page archive.CodePage) ([]byte, error) {
	raw, err := page.Encode(name)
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
