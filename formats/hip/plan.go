package hip

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"rummage/formats/archive"
)

// plan is the file to be written: every header with its final values.
type plan struct {
	from   *directory
	want   *archive.Contents
	assets []*plannedAsset // in the order of their headers
	layers []plannedLayer
	loose  []*plannedAsset // in no layer

	counts   counts
	padCount uint32
	dataEnd  int64
	overlaid bool // no offset has moved
}

type plannedAsset struct {
	assetHeader
	old      *assetHeader // the header of the same asset in the original, if any
	unsummed bool         // its checksum is yet to be worked out
}

type plannedLayer struct {
	kind    uint32
	tail    []byte
	members []*plannedAsset
}

func newPlan(from *directory, want *archive.Contents) (*plan, error) {
	p := &plan{from: from, want: want, counts: from.counts}
	byData, byKey := from.byData(), make(map[string]*assetHeader, len(from.assets))
	for _, a := range from.assets {
		byKey[a.entry.Key] = a
	}
	members := map[string][]*plannedAsset{}
	for _, e := range want.Entries() {
		a, err := planAsset(e, byKey[e.Key], byData[e.Data])
		if err != nil {
			return nil, fmt.Errorf("%s (%s): %w", e.Name, e.Key, err)
		}
		p.assets, members[e.Place] = append(p.assets, a), append(members[e.Place], a)
	}
	for at, place := range want.Places {
		layer, err := p.planLayer(at, place)
		if err != nil {
			return nil, fmt.Errorf("layer %d: %w", at, err)
		}
		layer.members = members[place.ID]
		p.layers = append(p.layers, layer)
		delete(members, place.ID)
	}
	p.loose = members[""]
	if delete(members, ""); len(members) > 0 {
		return nil, errors.New("an asset is in a layer that the archive does not have")
	}
	p.orderHeaders()
	return p, nil
}

// planAsset describes e. old had its key in the original, and sameBytes its Data.
func planAsset(e *archive.Entry, old, sameBytes *assetHeader) (*plannedAsset, error) {
	if err := e.Data.Err(); err != nil {
		return nil, fmt.Errorf("%w; replace or remove it", err)
	}
	if e.Data.Size() > math.MaxUint32 {
		return nil, errTooLarge
	}
	a := &plannedAsset{old: old}
	a.entry, a.name, a.source, a.size = e, e.Name, e.Attrs.Get(sourceAttr), uint32(e.Data.Size())
	var alignment uint32
	var errs [5]error
	a.id, errs[0] = ID(e.Key)
	a.flags, errs[1] = e.Attrs.Word(flagsAttr, typeOf(e.Type).flags)
	alignment, errs[2] = e.Attrs.Word(AlignmentAttr, 0)
	a.alignment = int32(alignment)
	if old != nil && old.entry.Type == e.Type {
		a.kind = old.kind
	} else {
		a.kind, errs[3] = storedType(e.Type)
	}
	if old != nil && old.name == a.name && old.source == a.source && (old.checksumAt > 0 || old.alignment == a.alignment) {
		a.stored, a.checksumAt = old.stored, old.checksumAt
	} else {
		a.stored, errs[4] = freshHeader(a.name, a.source)
		a.checksumAt = len(a.stored) - 4
	}
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}
	if a.unsummed = sameBytes == nil || sameBytes.checksumAt == 0; !a.unsummed {
		a.checksum = sameBytes.checksum
	}
	return a, nil
}

func (p *plan) planLayer(at int, place archive.Place) (plannedLayer, error) {
	kind, err := layerNumber(place.Type, p.from.header.isLater())
	sum, sumErr := place.Attrs.Word(layerChecksumAttr, unused)
	layer := plannedLayer{kind: kind, tail: wrap("LDBG", words(sum))}
	if at < len(p.from.layers) && p.from.layers[at].kind == kind && p.from.layers[at].checksum == sum {
		layer.tail = p.from.layers[at].tail
	}
	return layer, errors.Join(err, sumErr)
}

// orderHeaders sorts by ID, as retail files are, unless the original has an order of its own.
func (p *plan) orderHeaders() {
	position := make(map[*assetHeader]int, len(p.from.assets))
	for at, a := range p.from.assets {
		position[a] = at - len(p.from.assets) // so that new assets, at 0, come last
	}
	sorted := slices.IsSortedFunc(p.from.assets, func(a, b *assetHeader) int { return cmp.Compare(a.id, b.id) })
	slices.SortStableFunc(p.assets, func(a, b *plannedAsset) int {
		if sorted && a.id != b.id {
			return cmp.Compare(a.id, b.id)
		}
		return cmp.Compare(position[a.old], position[b.old])
	})
}
