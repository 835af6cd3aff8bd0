package grid

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset/form"
)

func (g *Grid) do(a action, r row, cell int) {
	switch {
	case a == folding && r.foldable:
		g.fold(r)
	case a == reinterpreting:
		g.asAsset[r.fields[0].Path] = g.editorOf(r.fields[0]) != form.Asset
		g.sheet.fill()
	case a == editing:
		g.edit(r, cell, "")
	case g.subject.Apply == nil:
	case a == colouring:
		g.editColour(r)
	case a == reverting && g.canRevert(r):
		g.revert(r)
	case !g.canRearrange(r.list):
	case a == adding:
		g.add(r.list)
	case r.isItem():
		g.rearrange(a, r)
	}
}

func (g *Grid) rearrange(a action, r row) {
	switch a {
	case raising:
		g.move(r, -1)
	case lowering:
		g.move(r, 1)
	case repeating:
		g.tryOrTell("Duplicate a "+r.list.Path, form.Edit{Verb: form.Repeat, Path: r.list.Path, Item: r.item})
	case removing:
		for item := r.item; item < len(r.list.Items); item++ { // those after it stay as they are folded
			g.toggled[form.ItemPath(r.list.Path, item)] = g.toggled[form.ItemPath(r.list.Path, item+1)]
		}
		g.tryOrTell("Remove a "+r.list.Path, form.Edit{Verb: form.Remove, Path: r.list.Path, Item: r.item})
	}
}

// try hands edits to the owner, unless the form refuses one.
func (g *Grid) try(what string, edits ...form.Edit) error {
	for _, edit := range edits {
		err := g.subject.Check(edit)
		if refusal, ok := errors.AsType[*form.Refusal](err); ok {
			return refusal.Why // the field and the value are before the user's eyes
		}
		if err != nil {
			return err
		}
	}
	g.subject.Apply(what, edits)
	return nil
}

func (g *Grid) tryOrTell(what string, edits ...form.Edit) {
	if err := g.try(what, edits...); err != nil {
		g.showNotice(err.Error())
	}
}

func (g *Grid) add(l *form.List) {
	if g.subject.Apply == nil {
		return
	}
	g.filter.SetText("")
	if at := g.find("group " + l.Group); at >= 0 && !g.rows[at].open {
		g.fold(g.rows[at])
	}
	g.awaited = form.ItemPath(l.Path, len(l.Items))
	g.tryOrTell("Add a "+l.Path, form.Edit{Verb: form.Add, Path: l.Path})
}

func (g *Grid) move(r row, step int) {
	to := max(0, min(r.item+step, len(r.list.Items)-1))
	if to == r.item || !g.canRearrange(r.list) {
		return
	}
	id := form.ItemPath(r.list.Path, to)
	g.toggled[r.id], g.toggled[id] = g.toggled[id], g.toggled[r.id]
	g.cursor.row = id
	g.tryOrTell("Move a "+r.list.Path, form.Edit{Verb: form.Move, Path: r.list.Path, Item: r.item, To: to})
}

func (g *Grid) revert(r row) {
	var edits []form.Edit
	for _, f := range r.fields {
		edits = append(edits, form.Edit{Verb: form.Revert, Path: f.Path})
	}
	g.subject.Apply("Revert "+nameOf(r.fields[0]), edits)
}

func nameOf(f *form.Field) string {
	if f.Label == "" {
		return "a " + f.List
	}
	return f.Label
}

// edit opens a field's editor, or flips its switch. typed is what was typed to start it, if anything.
func (g *Grid) edit(r row, cell int, typed string) {
	f := r.fields[cell]
	set := func(value string) error { return g.try("Set "+nameOf(f), form.Edit{Path: f.Path, Value: value}) }
	switch editor := g.editorOf(f); {
	case editor == form.Locked:
	case g.subject.Apply == nil:
		g.showNotice("to change it, choose Go > Open in a tab")
	case r.kind == flagRow:
		b := r.boxes[cell]
		on, mixed := b.state(f)
		g.flip(form.BitPath(f.Path, b.bit), b.label, on && !mixed)
	case editor == form.Switch:
		g.flip(f.Path, r.label, f.Number != 0 && !f.Mixed)
	case editor == form.OneOf:
		g.pick(r, cell, choicesOf(f), typed, set)
	case f.Editor == form.Asset:
		g.pick(r, cell, g.assetsFor(f), typed, set)
	case editor == form.Asset:
		g.pick(r, cell, g.assetsFor(f), typed, func(value string) error { return set(form.AsAsset + value) })
	default:
		accept := func(text string) error { return set(withUnit(f, text)) }
		g.typing.open(place{r.id, cell}, startingText(f), typed, accept)
	}
}

func (g *Grid) flip(path, label string, on bool) {
	edit := form.Edit{Path: path, Value: "1"}
	if on {
		edit.Value = "0"
	}
	g.tryOrTell("Set "+strings.ToLower(label), edit)
}

func startingText(f *form.Field) string {
	if f.Mixed {
		return ""
	}
	return f.Typed
}

// withUnit says that a number is in the unit that the grid shows, which need not be the one that is stored.
func withUnit(f *form.Field, text string) string {
	if f.Unit == "" {
		return text
	}
	return strings.TrimRight(strings.TrimSuffix(strings.TrimSpace(text), f.Unit), " deg") + f.Unit
}

func (g *Grid) editColour(r row) {
	c := colourOf(r.fields)
	g.typing.open(place{r.id, wholeRow}, fmt.Sprintf("#%02X%02X%02X", c.R, c.G, c.B), "", func(text string) error {
		digits := strings.TrimPrefix(strings.TrimSpace(text), "#")
		rgb, err := strconv.ParseUint(digits, 16, 32)
		if err != nil || len(digits) != 6 {
			return errors.New("a colour is six hex digits, as in #FF8800")
		}
		var edits []form.Edit
		for at, f := range r.fields[:3] {
			level := float64(rgb>>(16-8*at)&math.MaxUint8) * full(f) / math.MaxUint8
			edits = append(edits, form.Edit{Path: f.Path, Value: strconv.FormatFloat(level, 'f', -1, 32)})
		}
		return g.try("Set "+r.fields[0].Label, edits...)
	})
}

func (g *Grid) showMenu(r row, cell int, at fyne.Position) {
	var items []*fyne.MenuItem
	offer := func(label string, a action) {
		items = append(items, fyne.NewMenuItem(label, func() { g.do(a, r, cell) }))
	}
	if r.fields != nil {
		f := r.fields[cell]
		if _, _, target := assetLook(f.Target); target != nil && !f.Mixed {
			items = append(items, fyne.NewMenuItem("Go to "+target.Name, func() { g.follow(target) }))
		}
		if g.canRevert(r) {
			offer("Revert to "+savedText(r), reverting)
		}
		if f.Editor == form.NumberOrAsset {
			offer("Switch between a number and an asset", reinterpreting)
		}
		if f.Editor == form.Colour && g.subject.Apply != nil {
			offer("Type the colour in hex", colouring)
		}
		items = append(items, copyItem("Copy the value", f.Typed), copyItem("Copy the path", f.Path))
	}
	if g.canRearrange(r.list) {
		offer("Add a "+r.list.Path, adding)
	}
	if g.canRearrange(r.list) && r.isItem() {
		offer("Duplicate", repeating)
		offer("Move up", raising)
		offer("Move down", lowering)
		offer("Remove", removing)
	}
	if items != nil {
		widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), g.canvas(), at)
	}
}

func copyItem(label, text string) *fyne.MenuItem {
	return fyne.NewMenuItem(label, func() { fyne.CurrentApp().Clipboard().SetContent(text) })
}

func savedText(r row) string {
	var values []string
	for _, f := range slices.Compact(slices.Clone(r.fields)) { // a row of flags repeats one field
		if f.Changed {
			values = append(values, f.Was)
		} else {
			values = append(values, f.Shown)
		}
	}
	return strings.Join(values, ", ")
}
