package ho

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"rummage/formats/archive"
)

// item is an asset about to be written.
type item struct {
	asset
	entry *archive.Entry
}

// piece is bytes at an offset: fresh ones, an asset's, or ones of the old file. Padding fills what lies between pieces.
type piece struct {
	offset int64
	raw    []byte
	data   *archive.Data
	origin
}

// origin is where data lies in the old file. It is zero for new data.
type origin struct{ from, padded int64 }

func (p piece) end() int64 {
	if p.data != nil {
		return p.offset + p.data.Size()
	}
	return p.offset + int64(len(p.raw))
}

// body is a table or a parcel, with offsets from its own start.
type body struct {
	sector word
	pieces []piece
	size   int64
	old    region // in the original, if there is one
}

// layout is a whole file, its pieces in order.
type layout struct {
	pieces []piece
	size   int64
}

func (s *source) layOut(want *archive.Contents) (layout, error) {
	k, err := skeletonOf(want.Attrs)
	if err != nil {
		return layout{}, err
	}
	if s.file != nil && (len(k.parcels) != len(s.parcels) || len(k.tables) != len(s.tables)) {
		s = new(source) // the contents are of another archive
	}
	items, err := itemsOf(want, k.parcels)
	if err != nil {
		return layout{}, err
	}
	names, err := s.namesFor(items, k.parcels)
	if err != nil {
		return layout{}, err
	}
	byParcel := make([][]item, len(k.parcels))
	for _, it := range items {
		byParcel[it.parcel] = append(byParcel[it.parcel], it)
	}
	attrs := make(map[string]archive.Attrs, len(want.Places))
	for _, place := range want.Places {
		attrs[place.ID] = place.Attrs
	}
	var bodies []body
	for _, t := range k.tables {
		bodies = append(bodies, body{sector: t.sector, pieces: []piece{{raw: t.bytes}}, size: int64(len(t.bytes))})
	}
	for i, p := range k.parcels {
		b, err := k.layOutParcel(p, attrs[strconv.Itoa(i)], byParcel[i], names[i])
		if err != nil {
			return layout{}, fmt.Errorf("parcel %d: %w", i, err)
		}
		bodies = append(bodies, b)
	}
	return s.arrange(k, bodies), nil
}

func itemsOf(want *archive.Contents, parcels []*parcel) ([]item, error) {
	if len(want.Entries()) > archive.MaxEntries {
		return nil, fmt.Errorf("%d assets are over the limit of %d", len(want.Entries()), archive.MaxEntries)
	}
	items := make([]item, len(want.Entries()))
	for i, e := range want.Entries() {
		a, err := assetOf(e)
		index, placeErr := strconv.Atoi(e.Place)
		if placeErr != nil || index < 0 || index >= len(parcels) ||
			!slices.ContainsFunc(parcels[index].slices, func(s slice) bool { return s.kind == sliceTOC }) {
			err = errNoSuchParcel(e.Place)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", e.Key, err)
		}
		a.parcel = index
		items[i] = item{a, e}
	}
	return items, nil
}

// arrange gives each table and parcel its sectors. The original's order stays, and so do sectors that nothing points to.
func (s *source) arrange(k *skeleton, bodies []body) layout {
	l := layout{pieces: []piece{{raw: k.header}}, size: sectorSize}
	oldEnd := int64(sectorSize)
	keepGap := func(to int64) {
		if to > oldEnd {
			l.pieces = append(l.pieces, piece{offset: l.size, data: s.file.Slice(oldEnd, to-oldEnd), origin: origin{oldEnd, to - oldEnd}})
			l.size += to - oldEnd
		}
	}
	if s.file != nil {
		for i, t := range s.tables {
			bodies[i].old = region{t.sector, word{value: int64(len(t.bytes))}}
		}
		for i, p := range s.parcels {
			bodies[len(s.tables)+i].old = p.region
		}
		slices.SortStableFunc(bodies, func(a, b body) int { return a.old.compare(b.old) })
	}
	var unpadded int64
	for _, b := range bodies {
		keepGap(b.old.start())
		k.set(b.sector, l.size/sectorSize)
		for _, p := range b.pieces {
			p.offset += l.size
			p.origin = s.origins[p.data]
			l.pieces = append(l.pieces, p)
		}
		unpadded = l.size + b.size
		l.size = archive.RoundUp(unpadded, sectorSize)
		oldEnd = max(oldEnd, archive.RoundUp(b.old.start()+b.old.size.value, sectorSize))
	}
	if s.file != nil {
		if keepGap(s.file.Size()); s.file.Size() < oldEnd {
			l.size = unpadded
		}
	}
	return l
}

func (k *skeleton) layOutParcel(p *parcel, attrs archive.Attrs, items []item, names []*nameRecord) (b body, err error) {
	step, err := attrs.Word(attrStep, uint32(p.usualStep()))
	switch {
	case err != nil:
	case step == 0 || step > maxStep:
		err = fmt.Errorf("it cannot be padded to %d bytes", step)
	case p.holdsNames:
		b, err = k.layOutNames(p, names, int64(step))
	case len(p.slices) == 0 && p.size.value > 0:
		err = errors.New("its layout is not known")
	default:
		b, err = k.layOutAssets(p, attrs, items, int64(step))
	}
	if err == nil && b.size > math.MaxInt32 {
		err = fmt.Errorf("it would have %d bytes, and a parcel must stay under 2 GiB", b.size)
	}
	b.sector = p.sector
	k.set(p.size, b.size)
	k.set(p.sizeInMemory, b.size)
	return b, err
}

func (k *skeleton) layOutNames(p *parcel, names []*nameRecord, step int64) (body, error) {
	var sizes, records []byte
	for _, r := range names {
		raw, err := r.encode(k.order, step)
		if err != nil {
			return body{}, fmt.Errorf("the name %q: %w", r.name, err)
		}
		sizes, records = k.order.AppendUint32(sizes, uint32(len(raw))), append(records, raw...)
	}
	offset := archive.RoundUp(int64(len(sizes)), step)
	k.set(p.nameCount, int64(len(names)))
	k.set(p.namesOffset, offset)
	return body{pieces: []piece{{raw: sizes}, {offset: offset, raw: records}}, size: offset + int64(len(records))}, nil
}

func (k *skeleton) layOutAssets(p *parcel, attrs archive.Attrs, items []item, step int64) (b body, err error) {
	fields := usualTOCFields
	if attrs.Get(attrTOCFields) != "" {
		if fields, err = attrs.Bytes(attrTOCFields); len(fields) != len(usualTOCFields) {
			return b, cmp.Or(err, fmt.Errorf("%s must have %d bytes", attrTOCFields, len(usualTOCFields)))
		}
	}
	tocs, data := p.slicesOf(sliceTOC), p.slicesOf(sliceData)
	if len(tocs) != len(data) {
		return b, errUnpaired
	}
	members := make([][]*item, len(p.slices)) // the same list for a table and for its data
	for i := range items {
		n := min(cmp.Or(items[i].toc, len(tocs)), len(tocs)) - 1
		members[tocs[n]] = append(members[tocs[n]], &items[i])
		members[data[n]] = members[tocs[n]]
	}
	order, starts := p.diskOrder(), make([]int64, len(p.slices))
	for rank, i := range order {
		part := p.slices[i]
		if part.kind != slicePadding {
			b.size = archive.RoundUp(b.size, max(part.alignment, 1))
		}
		starts[i] = b.size
		switch part.kind {
		case sliceTOC:
			b.size += archive.RoundUp(tocSize(len(members[i])), step)
		case sliceData:
			for _, it := range members[i] {
				it.offset, it.padded = b.size, archive.RoundUp(it.size, step)
				b.pieces = append(b.pieces, piece{offset: it.offset, data: it.entry.Data})
				b.size += it.padded
			}
		case slicePadding:
			b.size = archive.RoundUp(b.size, p.boundary(order[rank:]))
		default:
			return b, fmt.Errorf("it has a slice of the unknown kind %d", part.kind)
		}
		k.set(part.start, starts[i])
		k.set(part.size, b.size-starts[i])
	}
	for _, i := range tocs {
		raw := append(k.order.AppendUint32(nil, uint32(len(members[i]))), fields...)
		for _, it := range members[i] {
			raw = it.encode(k.order, raw)
		}
		b.pieces = append(b.pieces, piece{offset: starts[i], raw: raw})
	}
	slices.SortStableFunc(b.pieces, func(a, b piece) int { return cmp.Compare(a.offset, b.offset) })
	return b, nil
}

// boundary is what the padding at the head of some slices runs to: the alignment of data that follows it, or else a sector.
func (p *parcel) boundary(rest []int) int64 {
	if len(rest) > 1 && p.slices[rest[1]].kind == sliceData {
		return cmp.Or(p.slices[rest[1]].alignment, p.slices[rest[0]].alignment, p.usualStep())
	}
	return sectorSize
}
