package grid

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset/form"
	"rummage/app/internal/window/parts"
	"rummage/assets/theme"
	"rummage/internal/uithread"
	"rummage/preview/control"
)

// wholeRow is the cell of an editor that lies over all of a row's values.
const wholeRow = -1

// typing is the field that lies over a cell while its value is typed.
type typing struct {
	widget.Entry
	grid    *Grid
	refusal *fyne.Container // beneath it
	reason  *widget.Label

	at     place
	start  string
	accept func(text string) error // nil unless it is open
}

func newTyping(g *Grid) *typing {
	t := &typing{grid: g, reason: parts.Paragraph("")}
	t.reason.Importance = widget.DangerImportance
	t.refusal = parts.Ground(func(p theme.Palette) color.NRGBA { return p.Raised }, t.reason)
	t.Hidden, t.refusal.Hidden = true, true
	t.Wrapping = fyne.TextWrap(fyne.TextTruncateClip)
	t.OnChanged = func(string) { t.refusal.Hide() }
	t.ExtendBaseWidget(t)
	return t
}

// open shows start to be typed over, or else what has been typed already.
func (t *typing) open(at place, start, typed string, accept func(string) error) {
	t.at, t.start, t.accept = at, start, accept
	t.SetText(start)
	control.ShowIf(true, t)
	t.follow()
	t.grid.focus(t)
	t.TypedShortcut(&fyne.ShortcutSelectAll{})
	for _, char := range typed {
		t.TypedRune(char)
	}
}

// follow keeps the field on its cell.
func (t *typing) follow() {
	const leastWidth = 96
	if t.accept == nil {
		return
	}
	g := t.grid
	index := g.find(t.at.row)
	if index < 0 {
		t.close()
		return
	}
	start, end := columns(g.sheet.Size().Width, len(g.rows[index].fields))
	at, size := g.sheet.cellAt(index, t.at.cell)
	if t.at.cell == wholeRow {
		at.X, size.Width = start, end-start
	}
	width := max(size.Width, leastWidth)
	control.Place(t, min(at.X, end-width), at.Y-1, width, size.Height+2)
	if !t.refusal.Visible() {
		return
	}
	t.reason.Resize(fyne.NewSize(end-start+iconRoom, 0))
	height := t.reason.MinSize().Height
	y := at.Y + size.Height + 1
	if y+height > g.sheet.Size().Height {
		y = at.Y - height - 1
	}
	control.Place(t.refusal, start, y, end-start+iconRoom, height)
}

// enter applies what was typed and closes, or else says why not. It reports whether it closed.
func (t *typing) enter() bool {
	if t.Text != t.start {
		if err := t.accept(t.Text); err != nil {
			t.reason.SetText(parts.Sentence(err.Error()))
			control.ShowIf(true, t.refusal)
			t.follow()
			return false
		}
	}
	t.close()
	return true
}

// finish closes come what may, as the user has turned to something else.
func (t *typing) finish() {
	if t.accept != nil && !t.enter() {
		t.grid.showNotice("“" + t.Text + "” was not taken. " + t.reason.Text)
		t.close()
	}
}

func (t *typing) close() {
	t.accept = nil
	if shownOn := t.grid.canvas(); shownOn != nil && shownOn.Focused() == t {
		shownOn.Focus(t.grid.sheet)
	}
	t.Hide()
	t.refusal.Hide()
}

func (t *typing) FocusLost() {
	t.Entry.FocusLost()
	uithread.Do(func() { // not while Fyne is handing the focus on
		if shownOn := t.grid.canvas(); shownOn == nil || shownOn.Focused() != t {
			t.finish()
		}
	})
}

func (t *typing) AcceptsTab() bool { return true }

func (t *typing) TypedKey(key *fyne.KeyEvent) {
	if t.accept == nil {
		return
	}
	switch key.Name {
	case fyne.KeyEscape:
		t.close()
	case fyne.KeyReturn, fyne.KeyEnter:
		t.enter()
	case fyne.KeyUp, fyne.KeyDown:
		if t.enter() {
			t.grid.sheet.TypedKey(key)
		}
	case fyne.KeyTab:
		if t.enter() {
			t.grid.typeNext(parts.HeldKeys()&fyne.KeyModifierShift != 0)
		}
	default:
		t.Entry.TypedKey(key)
		return
	}
	if t.accept == nil && t.grid.hooks.Entered != nil {
		t.grid.hooks.Entered()
	}
}

// typeNext moves the cursor by one cell, and opens that for typing if it takes any.
func (g *Grid) typeNext(backwards bool) {
	index, cell := g.find(g.cursor.row), g.cursor.cell
	switch {
	case index < 0:
	case backwards && cell == 0:
		g.moveTo(index-1, len(g.rows[max(index-1, 0)].fields))
	case backwards:
		g.moveTo(index, cell-1)
	case cell+1 < len(g.rows[index].fields):
		g.moveTo(index, cell+1)
	default:
		g.moveTo(index+1, 0)
	}
	index = g.find(g.cursor.row)
	if index < 0 || g.rows[index].kind != valueRow {
		return
	}
	r := g.rows[index]
	if editor := g.editorOf(r.fields[g.cursor.cell]); editor == form.Typing || editor == form.Colour {
		g.edit(r, g.cursor.cell, "")
	}
}
