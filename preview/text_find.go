package preview

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/preview/internal/buffer"
	"rummage/preview/internal/ui"
)

// finder is the two bars of a [Text] for finding and replacing.
type finder struct {
	sought, with           *ui.Entry
	count                  *ui.Label
	matchCase, wholeWords  *ui.Button
	findTools, changeTools *fyne.Container
	lent                   bool // it was opened by Mark, and not by the user
}

func (t *Text) newFinder() (find, replace ui.Bar) {
	f := &t.finder
	f.sought, f.with, f.count = t.newField("Find"), t.newField("Replace with"), ui.NewLabel(ui.Muted)
	f.count.Width = 84
	f.sought.OnChanged = func(string) { t.search() }
	f.sought.OnSubmitted = func(string) { t.FindNext(ui.ShiftHeld()) }
	f.with.OnSubmitted = func(string) { t.replace() }
	f.matchCase, f.wholeWords = t.newOption("Aa"), t.newOption("Word")
	f.findTools = ui.Group(
		ui.NewButton("", fynetheme.MoveUpIcon(), func() { t.FindNext(true) }),
		ui.NewButton("", fynetheme.MoveDownIcon(), func() { t.FindNext(false) }),
		f.matchCase, f.wholeWords, ui.NewButton("", fynetheme.CancelIcon(), t.closeFinder),
	)
	f.changeTools = ui.Group(ui.NewButton("Replace", nil, t.replace), ui.NewButton("Replace all", nil, t.replaceAll))
	return ui.Bar{f.sought, f.count, f.findTools}, ui.Bar{f.with, f.changeTools}
}

func (t *Text) newField(hint string) *ui.Entry {
	field := ui.NewEntry(t.closeFinder)
	field.PlaceHolder, field.Width, field.Wrapping = hint, 190, fyne.TextWrap(fyne.TextTruncateClip)
	field.OnF3 = func() { t.FindNext(ui.ShiftHeld()) }
	return field
}

func (t *Text) newOption(label string) *ui.Button {
	option := ui.NewButton(label, nil, nil)
	option.OnTapped = func() {
		option.On = !option.On
		option.Refresh()
		t.search()
	}
	return option
}

// Finding reports whether the keyboard is in the field for what to find.
func (t *Text) Finding() bool { return t.canvas() != nil && t.canvas().Focused() == t.finder.sought }

// Find opens the bar for finding, with the selection in it if that is part of one line.
func (t *Text) Find() {
	const longest = 200
	f := &t.finder
	f.lent = false
	f.sought.Show()
	if words := t.editor.Selected(); words != "" && len(words) <= longest && !strings.Contains(words, "\n") {
		f.sought.SetText(words)
	}
	t.editor.BringCaret()
	t.search()
	t.borrow(f.sought)
	f.sought.TypedShortcut(&fyne.ShortcutSelectAll{})
}

// FindAndReplace opens the bar for replacing too, if the text is editable.
// The keyboard goes to the replacement if what to find has just been typed.
func (t *Text) FindAndReplace() {
	ui.ShowIf(t.editable, t.finder.with)
	if t.editable && t.Finding() && t.finder.sought.Text != "" {
		t.update()
		t.borrow(t.finder.with)
	} else {
		t.Find()
	}
}

// FindNext selects the next match, or the one before. It opens the bar if need be.
func (t *Text) FindNext(back bool) {
	if t.finder.sought.Visible() {
		t.editor.Step(back)
	} else {
		t.Find()
	}
}

// Mark goes to the words that a search outside the pane has found, and leaves the keyboard where it is.
// With none, it takes back the last call.
func (t *Text) Mark(words string) {
	f := &t.finder
	if words != "" {
		f.matchCase.On, f.wholeWords.On = false, false
		f.lent = f.lent || !f.sought.Visible()
		f.sought.Show()
		f.sought.SetText(words)
		t.search()
	} else if f.lent {
		t.closeFinder()
	}
}

func (t *Text) search() {
	f, q := &t.finder, buffer.Query{}
	if f.sought.Visible() {
		q = buffer.Query{Text: f.sought.Text, MatchCase: f.matchCase.On, WholeWords: f.wholeWords.On}
	}
	t.editor.SetQuery(q)
	t.update()
}

func (t *Text) closeFinder() {
	if t.Editing() {
		t.borrow(t.editor)
	} else {
		t.Stop()
	}
	t.finder.lent = false
	ui.ShowIf(false, t.finder.sought, t.finder.with)
	t.search()
}

func (t *Text) replace() {
	if _, count := t.editor.Match(); count > 0 {
		t.begin()
		t.editor.Replace(t.finder.with.Text)
	}
}

// replaceAll leaves the keyboard in the text, where Ctrl+Z takes it back.
func (t *Text) replaceAll() {
	if _, count := t.editor.Match(); count > 0 {
		t.Edit()
		t.editor.ReplaceAll(t.finder.with.Text)
		t.finder.count.Tone = ui.Changed
		t.finder.count.SetText(fmt.Sprint(count, " replaced"))
	}
}

func (t *Text) showMatch() {
	label := t.finder.count
	label.Tone = ui.Muted
	switch number, count := t.editor.Match(); {
	case t.finder.sought.Text == "":
		label.SetText("")
	case count == 0:
		label.Tone = ui.Bad
		label.SetText("Not found")
	case number == 0:
		label.SetText(fmt.Sprint(count, " found"))
	default:
		label.SetText(fmt.Sprint(number, " of ", count))
	}
}
