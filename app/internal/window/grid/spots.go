package grid

import (
	"image/color"
	"math"
	"strconv"
	"strings"
	"sync"

	"fyne.io/fyne/v2"
	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/app/internal/asset/form"
	"rummage/preview/control"
)

// action is what a click on a spot does.
type action int

const (
	nothing action = iota
	folding
	editing
	colouring
	reinterpreting
	reverting
	adding
	raising
	lowering
	repeating
	removing
)

// spot is a stretch of a row. The same spots are drawn and clicked.
type spot struct {
	x, width   float32
	text, part string
	tone       control.Tone
	bold       bool
	icon       fyne.Resource // before the text, or after it in a box
	boxed      bool
	sunken     bool // its box shows, as the value can be changed
	focused    bool
	swatch     color.NRGBA
	action     action
	cell       int
	target     *form.Target // where a click on the text itself leads
}

const (
	iconSize    = 16
	iconRoom    = 20
	indent      = 12
	cellGap     = 3
	textInset   = 5
	widestRow   = 640
	leastNumber = 40 // the width that a cell keeps for its value before it names its part
	various     = "various"
)

// columns is where the values start and end in a row of some width. In a narrow one, several cells take room
// from their label.
func columns(width float32, cells int) (start, end float32) {
	const scrollBar, goodCell, leastLabel, widestLabel = 8, 76, 100, 210
	width = min(width-scrollBar, widestRow)
	end = width - iconRoom
	return max(min(width*0.47, widestLabel, end-float32(cells)*goodCell), leastLabel), end
}

var ruler = sync.OnceValue(func() *control.Label { return control.NewLabel(control.Normal) })

func textWidth(text string) float32 {
	ruler().Text = text
	return ruler().TextWidth()
}

// fitted drops the decimals of a number that there is no room for.
func fitted(shown string, room float32) string {
	digits := strings.TrimRight(shown, "°% s")
	n, err := strconv.ParseFloat(digits, 64)
	_, decimals, _ := strings.Cut(digits, ".")
	if err != nil || strings.Contains(digits, "e") {
		return shown
	}
	unit := shown[len(digits):]
	for kept := len(decimals) - 1; kept >= 0 && textWidth(shown) > room; kept-- {
		shown = strconv.FormatFloat(n, 'f', kept, 64) + unit
	}
	return shown
}

func (g *Grid) hasCursor(r row, cell int) bool {
	return g.sheet.focused && g.cursor == place{r.id, cell}
}

// spots lays a row out. One that is active, under the pointer or the cursor, shows what can be done to it.
func (g *Grid) spots(r row, width float32, active bool) []spot {
	start, end := columns(width, len(r.fields))
	x := 4 + float32(r.depth)*indent
	var spots []spot
	if r.foldable {
		arrow := fynetheme.MenuExpandIcon()
		if r.open {
			arrow = fynetheme.MenuDropDownIcon()
		}
		spots = append(spots, spot{x: x - 2, width: iconSize, icon: arrow, action: folding})
	}
	label := spot{x: x + indent + 2, text: r.label, tone: control.Muted}
	if r.changed {
		label.tone = control.Changed
	}
	var rest []spot
	switch r.kind {
	case groupRow:
		return append(spots, g.groupSpots(r, label, end+iconRoom)...)
	case itemRow:
		label.action, start = folding, end+iconRoom
		if !r.changed {
			label.tone = control.Normal
		}
	case flagRow:
		return g.flagSpots(r)
	case gapRow:
		rest = []spot{{x: start + textInset, width: end - start, text: r.detail, tone: control.Muted}}
	case valueRow:
		rest = g.valueSpots(r, start, end)
	}
	if active && r.isItem() && g.canRearrange(r.list) {
		buttons := itemSpots(r, start)
		rest, start = append(rest, buttons...), buttons[0].x
	}
	label.width = start - label.x - cellGap
	return append(append(spots, label), rest...)
}

func (g *Grid) canRearrange(l *form.List) bool {
	return l != nil && l.Editable && g.subject.Apply != nil
}

func (g *Grid) groupSpots(r row, label spot, end float32) []spot {
	const addWidth = 52
	label.bold, label.action, label.width = true, folding, end-label.x-addWidth
	if !r.changed {
		label.tone = control.Normal
	}
	if r.detail != "" {
		label.text += "  " + r.detail
	}
	if !g.canRearrange(r.list) {
		return []spot{label}
	}
	add := spot{x: end - addWidth, width: addWidth, text: "Add", tone: control.Accent, action: adding}
	add.icon = fynetheme.ContentAddIcon()
	return []spot{label, add}
}

// itemSpots are the buttons of a list's item, which end at x.
func itemSpots(r row, x float32) []spot {
	spots := []spot{
		{icon: fynetheme.MoveUpIcon(), action: raising},
		{icon: fynetheme.MoveDownIcon(), action: lowering},
		{icon: fynetheme.DeleteIcon(), action: removing},
	}
	for at := range spots {
		spots[at].x, spots[at].width = x-float32(len(spots)-at)*iconRoom, iconRoom
	}
	if r.item == 0 {
		spots[0].icon, spots[0].action = nil, nothing
	}
	if r.item == len(r.list.Items)-1 {
		spots[1].icon, spots[1].action = nil, nothing
	}
	return spots
}

func checkIcon(on, mixed bool) fyne.Resource {
	switch {
	case mixed:
		return fynetheme.Icon(fynetheme.IconNameCheckButtonPartial)
	case on:
		return checked()
	}
	return fynetheme.CheckButtonIcon()
}

func (g *Grid) valueSpots(r row, start, end float32) []spot {
	var spots []spot
	first := r.fields[0]
	if g.canRevert(r) {
		spots = append(spots, spot{x: end + 2, width: iconRoom, icon: fynetheme.ContentUndoIcon(), action: reverting})
	}
	switch {
	case first.Editor == form.Colour && len(r.fields) >= 3:
		spots = append(spots, spot{x: start, width: iconRoom, swatch: colourOf(r.fields), action: colouring})
		start += iconRoom + cellGap
	case first.Editor == form.NumberOrAsset:
		const room = 52
		end -= room
		mode := spot{x: end + textInset, width: room - textInset, text: "number", tone: control.Muted}
		if g.editorOf(first) == form.Asset {
			mode.text = "asset"
		}
		mode.action = reinterpreting
		spots = append(spots, mode)
	}
	width := (end - start + cellGap) / float32(len(r.fields))
	for cell, f := range r.fields {
		s := g.cellSpot(f)
		s.x, s.width, s.cell = start+float32(cell)*width, width-cellGap, cell
		s.focused = g.hasCursor(r, cell)
		room := s.width - textInset - cellGap
		if partRoom := 7*float32(len(f.Part)) + 4; f.Part != "" && room-partRoom > leastNumber {
			s.part, room = f.Part, room-partRoom
		}
		if f.Kind == "f32" && !f.IsAsset {
			s.text = fitted(s.text, room)
		}
		spots = append(spots, s)
	}
	return spots
}

func (g *Grid) canRevert(r row) bool {
	for _, f := range r.fields {
		if f.Was != "" && f.Editor != form.Locked {
			return g.subject.Apply != nil
		}
	}
	return false
}

// editorOf settles what a number that may be an asset is taken for.
func (g *Grid) editorOf(f *form.Field) form.Editor {
	if f.Editor != form.NumberOrAsset {
		return f.Editor
	}
	asAsset, chosen := g.asAsset[f.Path]
	if asAsset || !chosen && f.IsAsset {
		return form.Asset
	}
	return form.Typing
}

func (g *Grid) cellSpot(f *form.Field) spot {
	s := spot{text: f.Shown, tone: control.Normal, boxed: true, sunken: g.subject.Apply != nil, action: editing}
	if f.Changed {
		s.tone = control.Changed
	}
	switch g.editorOf(f) {
	case form.Locked:
		s.tone, s.action, s.sunken = control.Muted, nothing, false
	case form.Switch:
		s.text, s.icon, s.boxed, s.sunken = "", checkIcon(f.Number != 0, f.Mixed), false, false
		return s
	case form.OneOf:
		s.icon = fynetheme.MenuDropDownIcon()
	case form.Asset:
		s.icon = fynetheme.MenuDropDownIcon()
		s.text, s.tone, s.target = assetLook(f.Target)
	default:
		if f.IsAsset { // but wanted as a number
			s.text = f.Typed
		}
	}
	if !s.sunken {
		s.icon = nil
	}
	if f.Mixed {
		s.text, s.tone, s.target = various, control.Muted, nil
	}
	return s
}

func assetLook(target *form.Target) (string, control.Tone, *form.Target) {
	switch {
	case target == nil:
		return "nothing", control.Muted, nil
	case target.Archive < 0:
		return target.Key + " (not found)", control.Muted, nil
	}
	return target.Name, control.Accent, target
}

// full is the value of a colour's channel at its brightest.
func full(channel *form.Field) float64 {
	if channel.Kind == "f32" {
		return 1
	}
	return math.MaxUint8
}

func colourOf(channels []*form.Field) color.NRGBA {
	level := func(f *form.Field) uint8 { return uint8(math.Round(max(min(f.Number/full(f), 1), 0) * math.MaxUint8)) }
	return color.NRGBA{R: level(channels[0]), G: level(channels[1]), B: level(channels[2]), A: math.MaxUint8}
}
