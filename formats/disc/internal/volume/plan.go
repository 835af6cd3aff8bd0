package volume

import (
	"fmt"
	"slices"

	"rummage/formats/archive"
)

// Plan is a new image: an old one with pieces laid over it. Past the old one's end, gaps are zeros.
type Plan struct {
	Base *archive.Data
	Size int64

	pieces []piece
}

type piece struct {
	Span
	data *archive.Data // nil for bytes of the base that nothing may cover
}

// Put lays bytes at an offset.
func (p *Plan) Put(offset int64, raw []byte) {
	p.pieces = append(p.pieces, piece{Span{offset, int64(len(raw))}, archive.FromBytes(raw)})
}

// PutAll lays settled nodes in their places.
func (p *Plan) PutAll(nodes []*Node) {
	for _, n := range nodes {
		switch {
		case n.Size == 0:
		case n.Kept:
			p.pieces = append(p.pieces, piece{Span: n.Span})
		default:
			p.pieces = append(p.pieces, piece{n.Span, n.Data})
		}
	}
}

// Write writes the image. Only kept files may share bytes, as they do on some discs.
func (p *Plan) Write(out *archive.Output) error {
	slices.SortFunc(p.pieces, func(a, b piece) int { return byOffset(a.Span, b.Span) })
	var end, newEnd int64
	for _, next := range p.pieces {
		if next.Offset < newEnd || next.data != nil && next.Offset < end {
			return fmt.Errorf("the disc's files and tables overlap at offset %d, so it cannot be changed", next.Offset)
		}
		end = max(end, next.End())
		if next.data != nil {
			newEnd = next.End()
		}
	}
	for _, next := range p.pieces {
		if next.data != nil {
			p.keepUpTo(out, next.Offset)
			out.Copy(next.data)
		}
	}
	p.keepUpTo(out, p.Size)
	return out.Err()
}

func (p *Plan) keepUpTo(out *archive.Output, end int64) {
	if size := min(end, p.Base.Size()) - out.Offset(); size > 0 {
		out.Copy(p.Base.Slice(out.Offset(), size))
	}
	out.FillTo(end, 0)
}

// Outgrown refuses an image that is larger than its disc, with the figures.
func Outgrown(disc string, need, room int64) error {
	return fmt.Errorf("the files outgrow the disc: the image would have %d bytes, which is %d more than the %d of %s",
		need, need-room, room, disc)
}
