package volume

import (
	"cmp"
	"slices"
	"sort"

	"rummage/formats/archive"
)

// Space is the part of an image that may be written over.
type Space struct {
	Step  int64 // what sizes are rounded up to
	Floor int64 // the lowest offset that something may move to

	free []Span // in order, and apart
}

// NewSpace is what the open spans cover and the used ones do not.
func NewSpace(step, floor int64, open, used []Span) *Space {
	s := &Space{Step: step, Floor: floor}
	used = s.joined(used)
	for _, gap := range s.joined(open) {
		for len(used) > 0 && used[0].End() <= gap.Offset {
			used = used[1:]
		}
		from := gap.Offset
		for _, taken := range used {
			if taken.Offset >= gap.End() {
				break
			}
			s.free = appendBetween(s.free, from, taken.Offset)
			from = taken.End()
		}
		s.free = appendBetween(s.free, from, gap.End())
	}
	return s
}

func appendBetween(spans []Span, from, to int64) []Span {
	if from >= to {
		return spans
	}
	return append(spans, Span{from, to - from})
}

// joined rounds spans up, sorts them, and makes one of those that touch.
func (s *Space) joined(spans []Span) (joined []Span) {
	for _, span := range slices.SortedFunc(slices.Values(spans), byOffset) {
		end := archive.RoundUp(span.End(), s.Step)
		last := len(joined) - 1
		switch {
		case span.Size <= 0:
		case last >= 0 && span.Offset <= joined[last].End():
			joined[last].Size = max(joined[last].End(), end) - joined[last].Offset
		default:
			joined = append(joined, Span{span.Offset, end - span.Offset})
		}
	}
	return joined
}

func byOffset(a, b Span) int { return cmp.Compare(a.Offset, b.Offset) }

// claim takes a span if all of it is free.
func (s *Space) claim(offset, size int64) bool {
	end := offset + archive.RoundUp(size, s.Step)
	at := sort.Search(len(s.free), func(at int) bool { return s.free[at].End() > offset })
	if offset%s.Step != 0 || at == len(s.free) || s.free[at].Offset > offset || s.free[at].End() < end {
		return false
	}
	gap := s.free[at]
	s.free = slices.Replace(s.free, at, at+1, appendBetween(appendBetween(nil, gap.Offset, offset), end, gap.End())...)
	return true
}

// take finds the first gap that holds size bytes on one of the boundaries, which are tried in order.
func (s *Space) take(size int64, boundaries []int64) (offset int64, found bool) {
	for _, boundary := range boundaries {
		for _, gap := range s.free {
			offset = archive.RoundUp(max(gap.Offset, s.Floor), boundary)
			if offset+size <= gap.End() && s.claim(offset, size) {
				return offset, true
			}
		}
	}
	return 0, false
}

// Settle finds an offset for each node that is not kept: its old one if there is room, or else
// the first gap, on a preferred boundary if it can. It reports whether all of them fit.
func (s *Space) Settle(nodes []*Node, preferred ...int64) bool {
	var moving []*Node
	for _, n := range nodes {
		switch {
		case n.Kept:
		case n.Size == 0:
			n.Offset = 0
		case n.Old != nil && n.Old.Size > 0 && s.claim(n.Old.Offset, n.Size):
			n.Offset = n.Old.Offset
		default:
			moving = append(moving, n)
		}
	}
	boundaries := append(slices.Clip(preferred), s.Step)
	for _, n := range moving {
		var found bool
		if n.Offset, found = s.take(n.Size, boundaries); !found {
			return false
		}
	}
	return true
}

// KeptSpans lists where the kept ones among nodes lie.
func KeptSpans(nodes []*Node) (spans []Span) {
	for _, n := range nodes {
		if n.Kept && n.Size > 0 {
			spans = append(spans, n.Span)
		}
	}
	return spans
}

// End is the offset after the last of some settled nodes, each rounded up to step.
func End(nodes []*Node, step int64) (end int64) {
	for _, n := range nodes {
		if n.Size > 0 {
			end = max(end, n.Offset+archive.RoundUp(n.Size, step))
		}
	}
	return end
}
