package grid

import (
	"fmt"
	"math"
	"math/bits"

	"rummage/app/internal/asset/form"
	"rummage/app/internal/window/parts"
	"rummage/preview/control"
)

// box is the check box for one bit, at its place in a row.
type box struct {
	bit      int
	label    string
	x, width float32
}

// flags adds check boxes, several abreast: for the bits that have names, or for all if none has.
func (t *flattener) flags(f *form.Field, depth int, under string) {
	named := f.Choices
	if named == nil && len(t.words) == 0 {
		for bit := range 8 * f.Size {
			named = append(named, form.Choice{Value: 1 << bit, Words: fmt.Sprintf("bit %d (0x%X)", bit, 1<<bit)})
		}
	}
	start, step, across := boxColumns(t.width, depth)
	column := across
	for _, choice := range named {
		if !t.matches(under, f.Label, choice.Words) {
			continue
		}
		b := box{bit: bits.TrailingZeros32(choice.Value), label: parts.Capital(choice.Words)}
		span := min(int(math.Ceil(float64((iconRoom+textWidth(b.label)+cellGap)/step))), across)
		if column+span > across {
			t.rows = append(t.rows, row{kind: flagRow, id: form.BitPath(f.Path, b.bit), depth: depth})
			column = 0
		}
		b.x, b.width = start+float32(column)*step, float32(span)*step
		column += span
		r := &t.rows[len(t.rows)-1]
		r.fields, r.boxes = append(r.fields, f), append(r.boxes, b)
	}
}

// boxColumns puts check boxes under the values if two fit there, and else under the labels.
func boxColumns(width float32, depth int) (start, step float32, across int) {
	const leastStep = 120
	start, end := columns(width, 1)
	if end-start < 2*leastStep {
		start = 6 + float32(depth)*indent
	}
	across = max(int((end-start)/leastStep), 1)
	return start, max(end-start, leastStep) / float32(across), across
}

func (b box) state(f *form.Field) (on, mixed bool) {
	return uint32(f.Number)>>b.bit&1 != 0, f.MixedBits>>b.bit&1 != 0
}

func (g *Grid) flagSpots(r row) []spot {
	spots := make([]spot, len(r.boxes))
	for cell, b := range r.boxes {
		spots[cell] = spot{
			x: b.x, width: b.width, text: b.label, tone: control.Normal, icon: checkIcon(b.state(r.fields[cell])),
			action: editing, cell: cell, focused: g.hasCursor(r, cell),
		}
	}
	return spots
}
