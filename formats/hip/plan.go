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

var errTooLarge = errors.New("the archive would pass 4 GiB, the most that a HIP's offsets can reach")

// place gives every asset its offset, for a DPAK whose body starts at dataStart.
func (p *plan) place(dataStart int64) error {
	if p.overlaid = dataStart == p.from.dataStart && p.keepsShape(); p.overlaid {
		for _, a := range p.assets {
			a.offset, a.plus = a.old.offset, a.old.plus
		}
		p.padCount, p.dataEnd = p.from.padCount, p.from.dataEnd
		return nil
	}
	boundary, err := p.want.Attrs.Word(layerAlignmentAttr, uint32(platformAlignment(p.want.Platform)))
	if err != nil || boundary == 0 || boundary > maxAlignment {
		return fmt.Errorf("%q is no usable layer alignment", p.want.Attrs.Get(layerAlignmentAttr))
	}
	unpadded, at := p.from.unpadded(), dataStart
	if !unpadded && (len(p.assets) > 0 || p.want.Attrs.Get(emptyPaddingAttr) != "") {
		at = archive.RoundUp(dataStart+4, int64(boundary))
	}
	first := at
	p.counts = counts{assets: uint32(len(p.assets)), layers: uint32(len(p.layers))}
	for _, layer := range append(slices.Clip(p.layers), plannedLayer{members: p.loose}) {
		if len(layer.members) == 0 {
			continue
		}
		start := archive.RoundUp(at, p.alignment(layer.members[0], int64(boundary)))
		if at == first && unpadded {
			start = at
		}
		if at == first {
			first = start
		}
		end := p.placeLayer(layer.members, start, int64(boundary))
		p.counts.largestLayer = max(p.counts.largestLayer, uint32(end-start))
		if at = archive.RoundUp(end, int64(boundary)); at > math.MaxUint32 {
			return errTooLarge
		}
	}
	p.dataEnd, p.padCount = at, uint32(first-dataStart-4)
	p.keepQuirks()
	return nil
}

// placeLayer lays members out from start, and returns where the last one ends.
func (p *plan) placeLayer(members []*plannedAsset, start, boundary int64) int64 {
	keep := p.movesWhole(members, start)
	at := start
	for i, a := range members {
		a.offset, a.plus = uint32(at), 0
		at += int64(a.size)
		switch {
		case keep:
			a.plus = a.old.plus
		case i+1 < len(members):
			a.plus = uint32(archive.RoundUp(at, p.alignment(members[i+1], boundary)) - at)
		}
		if i+1 < len(members) {
			at += int64(a.plus)
		}
		p.counts.largestAsset = max(p.counts.largestAsset, a.size)
		if a.flags&readTransform != 0 {
			p.counts.largestTransformed = max(p.counts.largestTransformed, a.size)
		}
	}
	return at
}

// movesWhole reports whether members are an original layer, soundly spaced, that can
// start at start with no asset losing its alignment.
func (p *plan) movesWhole(members []*plannedAsset, start int64) bool {
	if !slices.ContainsFunc(p.from.layers, func(l *layerHeader) bool { return sameMembers(members, l.members) }) {
		return false
	}
	shift := start - int64(members[0].old.offset)
	for i, a := range members {
		if shift%p.alignment(a, 1) != 0 || i > 0 && members[i-1].old.end()+int64(members[i-1].old.plus) != int64(a.old.offset) {
			return false
		}
	}
	return true
}

func (a *assetHeader) end() int64 { return int64(a.offset) + int64(a.size) }

func sameMembers(now []*plannedAsset, before []*assetHeader) bool {
	return slices.EqualFunc(now, before, func(a *plannedAsset, b *assetHeader) bool {
		return a.old == b && a.size == b.size && a.alignment == b.alignment
	})
}

// keepsShape reports whether every asset can stay where it is.
func (p *plan) keepsShape() bool {
	if len(p.assets) != len(p.from.assets) || len(p.layers) != len(p.from.layers) ||
		slices.ContainsFunc(p.from.problems, func(problem archive.Problem) bool { return problem.Fatal }) {
		return false
	}
	for at, layer := range p.layers {
		if !sameMembers(layer.members, p.from.layers[at].members) {
			return false
		}
	}
	if slices.ContainsFunc(p.loose, func(a *plannedAsset) bool { return a.old == nil || a.old.size != a.size }) {
		return false
	}
	// Assets that share bytes must be given their own before one can change.
	end := p.from.dataStart
	for _, a := range slices.SortedFunc(slices.Values(p.from.assets), byOffset) {
		if a.size > 0 && int64(a.offset) < end {
			return false
		}
		if a.size > 0 {
			end = a.end()
		}
	}
	return true
}

func byOffset(a, b *assetHeader) int { return cmp.Compare(a.offset, b.offset) }

// alignment is the multiple that an asset starts on. Tools reset the field to 0, so
// the default must be right for every type.
func (p *plan) alignment(a *plannedAsset, layerBoundary int64) int64 {
	if a.alignment > 0 && a.alignment <= maxAlignment {
		return int64(a.alignment)
	}
	switch a.entry.Type {
	case "SND", "SNDS":
		return soundAlignment(p.want, a.entry.Type)
	case "RANM", "CSN", "TEXS", "BINK", "WIRE":
		return max(layerBoundary, 16)
	}
	return 16
}

// keepQuirks carries over what tool-saved files do and the game ignores: maxima
// left at zero, and a pad count that counts itself.
func (p *plan) keepQuirks() {
	old := p.from
	if old.counts.largestAsset == 0 && slices.ContainsFunc(old.assets, func(a *assetHeader) bool { return a.size > 0 }) {
		p.counts = counts{assets: p.counts.assets, layers: p.counts.layers}
	}
	if first, ok := old.firstOffset(); ok && int64(old.padCount) == first-old.dataStart {
		p.padCount += 4
	}
}
