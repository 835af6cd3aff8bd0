// Package grid is the pane for a [form.Form]: its fields in folding groups, each with the editor that suits it.
// It knows no game and no archive.
package grid

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset/form"
	"rummage/app/internal/window/parts"
	"rummage/preview/control"
)

// Hooks are what a grid asks of its owner. Any may be nil.
type Hooks struct {
	Follow func(form.Target)
	Icon   func(typeCode string) fyne.Resource
	Leave  func() // the keyboard is given back
	// Entered follows a key that ended some typing. It may call [Grid.Set].
	Entered func()
}

// Subject is what a grid shows.
type Subject struct {
	*form.Form
	// ID tells a new state of the same entries, for which the place in the grid is kept, from other entries.
	ID string
	// Apply makes edits as one step, which what names in a few words. With nil, nothing can be changed.
	Apply func(what string, edits []form.Edit)
}

// Grid is the pane.
type Grid struct {
	widget.BaseWidget
	hooks   Hooks
	subject Subject

	column *fyne.Container
	filter *parts.Field
	notice *widget.Label
	sheet  *sheet
	typing *typing

	rows    []row
	cursor  place
	toggled map[string]bool // rows that are not folded as they are at first
	asAsset map[string]bool // by path: how the user wants a number that may be an asset
	awaited string          // the row of an item that is being added
}

// place is a row, by an ID that outlasts an edit, and one of its fields.
type place struct {
	row  string
	cell int
}

// New makes an empty grid.
func New(hooks Hooks) *Grid {
	g := &Grid{
		hooks: hooks, subject: Subject{Form: &form.Form{}}, toggled: map[string]bool{}, asAsset: map[string]bool{},
		filter: parts.NewField("Filter the fields"), notice: parts.Paragraph(""),
	}
	g.notice.Importance, g.notice.Hidden = widget.WarningImportance, true
	g.typing = newTyping(g)
	g.sheet = newSheet(g)
	g.filter.OnChanged = func(string) {
		g.rebuild()
		g.sheet.scroll.MoveTo(0)
	}
	g.filter.OnSubmitted = func(string) { g.Focus() }
	g.filter.OnKey = g.filterKey
	g.column = parts.Column(2, parts.Pad(g.filter, 5, 8), g.notice, g.sheet)
	g.ExtendBaseWidget(g)
	return g
}

// CreateRenderer implements fyne.Widget.
func (g *Grid) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(parts.Ground(parts.Surface, g.column))
}

// Clear is for a grid that leaves the screen. It applies any typing, and gives the keyboard back.
func (g *Grid) Clear() {
	g.Set(Subject{})
	shownOn := g.canvas()
	if shownOn != nil && (shownOn.Focused() == g.sheet || shownOn.Focused() == g.filter) {
		shownOn.Unfocus()
	}
}

// Set shows a subject. Typing that is under way for another is applied first.
func (g *Grid) Set(subject Subject) {
	if subject.Form == nil {
		subject.Form = &form.Form{}
	}
	other := subject.ID != g.subject.ID
	if other {
		g.ApplyTyping()
		g.forgetEntry()
	}
	g.subject = subject
	g.showNotice(subject.Notice)
	g.rebuild()
	if other {
		g.sheet.scroll.MoveTo(0)
	}
	if at := g.find(g.awaited); at >= 0 {
		g.awaited = ""
		g.enterItem(at)
	}
}

// forgetEntry keeps only the folding of groups, which holds from one entry to the next.
func (g *Grid) forgetEntry() {
	g.cursor, g.awaited = place{}, ""
	clear(g.asAsset)
	for _, r := range g.rows {
		if r.kind == itemRow {
			delete(g.toggled, r.id)
		}
	}
}

func (g *Grid) showNotice(notice string) {
	if notice != "" {
		notice = parts.Sentence(notice)
	}
	if notice != g.notice.Text {
		g.notice.SetText(notice)
		control.ShowIf(notice != "", g.notice)
		parts.Rearrange(g.column)
	}
}

// ApplyTyping makes a value that was typed and not entered a change, rather than lose it.
func (g *Grid) ApplyTyping() { g.typing.finish() }

// Focus gives the grid the keyboard.
func (g *Grid) Focus() {
	if g.find(g.cursor.row) < 0 {
		g.moveTo(slices.IndexFunc(g.rows, func(r row) bool { return r.kind != groupRow }), 0)
	}
	g.focus(g.sheet)
}

func (g *Grid) canvas() fyne.Canvas { return fyne.CurrentApp().Driver().CanvasForObject(g.sheet) }

func (g *Grid) focus(o fyne.Focusable) {
	if shownOn := g.canvas(); shownOn != nil {
		shownOn.Focus(o)
	}
}

func (g *Grid) filterKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape {
		g.filter.SetText("")
	}
	g.Focus()
}

func (g *Grid) rebuild() {
	g.rows = flatten(g.subject.Form, g.filter.Text, g.toggled, g.sheet.Size().Width)
	g.sheet.fill()
}

func (g *Grid) find(id string) int {
	return slices.IndexFunc(g.rows, func(r row) bool { return r.id == id })
}

// moveTo puts the cursor on a row, and brings it into view.
func (g *Grid) moveTo(index, cell int) {
	if index < 0 || index >= len(g.rows) {
		return
	}
	r := g.rows[index]
	g.cursor = place{r.id, max(min(cell, len(r.fields)-1), 0)}
	g.sheet.reveal(index, index)
	g.sheet.fill()
}

func (g *Grid) fold(r row) {
	g.toggled[r.id] = !g.toggled[r.id]
	g.rebuild()
}

// enterItem opens an item that was just added, for its first value to be given.
func (g *Grid) enterItem(index int) {
	r := g.rows[index]
	if r.foldable && !r.open {
		g.fold(r)
	}
	last := index
	for last+1 < len(g.rows) && g.rows[last+1].depth > r.depth {
		last++
	}
	g.moveTo(min(index+1, last), 0)
	g.sheet.reveal(index, last)
}

// AddTo adds an item to a list, or says why it cannot.
func (g *Grid) AddTo(list string) {
	g.Focus()
	if l := g.subject.List(list); g.canRearrange(l) {
		g.add(l)
	} else {
		g.showNotice("no " + list + " can be added here")
	}
}
