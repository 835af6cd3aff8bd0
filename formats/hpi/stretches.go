package hpi

import (
	"cmp"
	"slices"

	"rummage/formats/internal/splice"
)

// chooseStretches cuts out of the old file what only its directory or a dropped file
// took up. Files may share bytes, and bytes that nothing claims are kept.
func (p *plan) chooseStretches() error {
	if p.old.file == nil {
		return nil
	}
	type edge struct {
		offset        int64
		kept, dropped int
	}
	var edges []edge
	mark := func(s span, kept, dropped int) {
		if s.to = min(s.to, p.old.file.Size()); s.size() > 0 {
			edges = append(edges, edge{s.from, kept, dropped}, edge{s.to, -kept, -dropped})
		}
	}
	users := make(map[*record]string, len(p.kept))
	for _, f := range p.kept {
		users[p.old.byData[f.entry.Data]] = f.entry.Key
	}
	for _, table := range p.old.tables {
		mark(table, 0, 1)
	}
	for _, r := range p.old.records {
		extent, err := p.old.extent(r)
		switch key, kept := users[r]; {
		case !kept:
			mark(extent, 0, 1)
		case err != nil:
			return splice.Damaged(key, err)
		default:
			mark(extent, 1, 0)
		}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.offset, b.offset) })
	var at edge
	for _, next := range edges {
		if next.offset > at.offset && (at.kept > 0 || at.dropped == 0) {
			p.keep(span{at.offset, next.offset})
		}
		at = edge{next.offset, at.kept + next.kept, at.dropped + next.dropped}
	}
	p.trailer = span{at.offset, p.old.file.Size()}
	return nil
}

func (p *plan) keep(s span) {
	if last := len(p.stretches) - 1; last >= 0 && p.stretches[last].to == s.from {
		p.stretches[last].to = s.to
	} else {
		p.stretches = append(p.stretches, s)
	}
}
