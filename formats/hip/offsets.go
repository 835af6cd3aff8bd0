package hip

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"rummage/formats/archive"
)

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
	if !slices.ContainsFunc(p.assets, func(a *plannedAsset) bool { return a.entry.Data != a.old.entry.Data }) {
		return true
	}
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
