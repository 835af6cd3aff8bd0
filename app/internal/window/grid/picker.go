package grid

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset/form"
	"rummage/app/internal/window/parts"
	"rummage/preview/control"
)

// option is something to pick.
type option struct {
	parts.Row
	value  string
	folded string // its text in lower case
}

func choicesOf(f *form.Field) []option {
	options := make([]option, len(f.Choices))
	for at, choice := range f.Choices {
		value := strconv.FormatUint(uint64(choice.Value), 10)
		options[at] = option{parts.Row{Text: choice.Words, Detail: value}, value, strings.ToLower(choice.Words)}
	}
	return options
}

// assetsFor lists what a field could name: the archive's own assets, then its companions'.
func (g *Grid) assetsFor(f *form.Field) []option {
	var options []option
	for _, target := range g.subject.Assets(f.Expects) {
		row := parts.Row{Text: target.Name, Detail: target.TypeName, Quiet: target.Archive > 0}
		if g.hooks.Icon != nil {
			row.Icon = g.hooks.Icon(target.Type)
		}
		options = append(options, option{row, target.Key, strings.ToLower(target.Name)})
	}
	slices.SortStableFunc(options, func(a, b option) int {
		if a.Quiet == b.Quiet {
			return cmp.Compare(a.folded, b.folded)
		}
		if a.Quiet {
			return 1
		}
		return -1
	})
	return slices.Insert(options, 0, option{parts.Row{Text: "nothing", Quiet: true}, "00000000", "nothing"})
}

// picker is a list to search, under a cell. What is typed is taken as it is where nothing matches it.
type picker struct {
	popUp   *widget.PopUp
	search  *parts.Field
	list    *parts.List
	refusal *control.Label

	options, shown []option
	accept         func(value string) error
	closed         func()
}

func (g *Grid) pick(r row, cell int, options []option, typed string, accept func(value string) error) {
	const mostRows, leastWidth, searchHeight = 12, 300, 60
	p := &picker{search: parts.NewField("Search"), refusal: control.NewLabel(control.Bad), options: options}
	p.accept, p.closed = accept, func() { g.focus(g.sheet) }
	p.list = parts.NewList(func(index int) parts.Row {
		row := p.shown[index].Row
		row.Selected = index == p.list.Cursor
		return row
	})
	p.list.OnTapped, p.list.OnOpened = p.choose, p.choose
	p.search.OnChanged, p.search.OnKey = p.narrow, p.key
	p.search.OnSubmitted = func(string) { p.choose(p.list.Cursor) }
	body := parts.Column(1, parts.Pad(p.search, 2, 2), parts.Ground(parts.Surface, p.list), parts.Pad(p.refusal, 2, 6))
	p.popUp = widget.NewPopUp(body, g.canvas())

	at, size := g.sheet.cellAt(g.find(r.id), cell)
	at = g.sheet.absolute(at)
	wanted := float32(max(min(len(options), mostRows), 2))*parts.RowHeight + searchHeight
	y, height := besideRow(at.Y, wanted, g.canvas().Size().Height)
	p.popUp.Resize(fyne.NewSize(max(size.Width, leastWidth), height))
	p.popUp.ShowAtPosition(fyne.NewPos(at.X, y))
	p.narrow("")
	p.showCurrent(r.fields[cell])
	g.focus(p.search)
	for _, char := range typed {
		p.search.TypedRune(char)
	}
}

// besideRow places a list under a row, or over it where there is much more room, so that the row stays in sight.
func besideRow(rowTop, wanted, windowHeight float32) (y, height float32) {
	const margin, enough = 4, 200
	below := windowHeight - rowTop - parts.RowHeight - margin
	if below >= min(wanted, enough) {
		return rowTop + parts.RowHeight, min(wanted, below)
	}
	height = min(wanted, rowTop-margin)
	return rowTop - height, height
}

func (p *picker) showCurrent(f *form.Field) {
	value := f.Value
	if f.Target != nil {
		value = f.Target.Key
	}
	p.list.Cursor = slices.IndexFunc(p.shown, func(o option) bool { return o.value == value && !f.Mixed })
	p.list.SetCount(len(p.shown))
	p.list.JumpTo(p.list.Cursor)
}

// narrow shows what has all the words: the exact match first, then what starts with them.
func (p *picker) narrow(text string) {
	text = strings.TrimSpace(text)
	lower := strings.ToLower(text)
	words := strings.Fields(lower)
	var exact, starting, others []option
	for _, o := range p.options {
		switch {
		case o.folded == lower || strings.EqualFold(o.value, lower):
			exact = append(exact, o)
		case strings.HasPrefix(o.folded, lower):
			starting = append(starting, o)
		case !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(o.folded, word) }):
			others = append(others, o)
		}
	}
	p.shown = slices.Concat(exact, starting, others)
	if text != "" && exact == nil {
		asTyped := parts.Row{Text: "Use “" + text + "” as typed", Quiet: true}
		p.shown = append(p.shown, option{Row: asTyped, value: text})
	}
	p.refusal.SetText("")
	p.list.Cursor = 0
	p.list.SetCount(len(p.shown))
	p.list.JumpTo(0)
}

func (p *picker) key(key *fyne.KeyEvent) {
	if key.Name == fyne.KeyEscape {
		p.close()
		return
	}
	p.list.TypedKey(key)
}

func (p *picker) choose(index int) {
	if index < 0 || index >= len(p.shown) {
		p.close()
		return
	}
	if err := p.accept(p.shown[index].value); err != nil {
		p.refusal.SetText(parts.Sentence(err.Error()))
		p.popUp.Canvas.Focus(p.search)
		return
	}
	p.close()
}

func (p *picker) close() {
	p.popUp.Hide()
	p.closed()
}
