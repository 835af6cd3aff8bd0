package preview

import (
	"cmp"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/internal/syntax"
	"rummage/preview/internal/editor"
	"rummage/preview/internal/ui"
)

// Text shows plain text of any length, finds words in it, and edits it in place.
// Unlike the other panes, it takes the keyboard at a click on the text, until Escape.
type Text struct {
	pane
	// OnApply is given the whole edited text. The editor stays open until the caller
	// answers with Set, or shows why not with ShowError.
	OnApply func(text string)
	// Syntax colours the text of the next Set. It may be nil.
	Syntax syntax.Lexer

	text     string
	editable bool
	applying bool
	applied  string         // what OnApply was last given
	lender   fyne.Focusable // what had the keyboard before

	editor                          *editor.Editor
	finder                          finder
	status                          *ui.Label
	problem                         *widget.Label
	find, copy, open, cancel, apply *ui.Button
}

// NewText makes an empty pane.
func NewText() *Text {
	t := &Text{status: ui.NewLabel(ui.Muted)}
	t.editor = editor.New(editor.Hooks{Clicked: t.enter, Changed: t.showPlace, Escaped: t.escape, Applied: t.Apply})
	t.problem = &widget.Label{Wrapping: fyne.TextWrapWord, Importance: widget.DangerImportance}
	t.status.Width = 40
	t.find = ui.NewButton("Find", fynetheme.SearchIcon(), t.FindAndReplace)
	t.copy = ui.NewButton("Copy", fynetheme.ContentCopyIcon(), func() {
		fyne.CurrentApp().Clipboard().SetContent(cmp.Or(t.editor.Selected(), t.text))
	})
	t.open = ui.NewButton("Edit", fynetheme.DocumentCreateIcon(), t.Edit)
	t.cancel = ui.NewButton("Cancel", nil, t.closeEditor)
	t.apply = ui.NewButton("Apply", fynetheme.ConfirmIcon(), t.Apply)
	t.apply.Primary = true
	find, replace := t.newFinder()
	body := container.NewBorder(nil, t.problem, nil, nil, t.editor)
	buttons := ui.Group(t.find, t.copy, t.open, t.cancel, t.apply)
	t.build(t, ui.NewFrame(body, find, replace, ui.Bar{t.status, buttons}))
	t.Set("", false)
	return t
}

// Set shows a text for reading. An edit under way is dropped.
func (t *Text) Set(text string, editable bool) {
	if !t.applying {
		t.editor.Set(text, t.Syntax)
	}
	t.Update(text, editable)
}

// Update is Set for another version of the same text, and keeps the place in it.
func (t *Text) Update(text string, editable bool) {
	t.text, t.editable = text, editable
	if !editable {
		t.finder.with.Hide()
	}
	t.closeEditor()
}

// Editing tells whether the editor is open.
func (t *Text) Editing() bool { return t.editor.Writable }

// Modified tells whether the editor holds changes that are not applied.
func (t *Text) Modified() bool { return t.editor.Text() != t.text }

// Rejected tells whether the editor holds changes that could not be applied.
func (t *Text) Rejected() bool { return t.Modified() && t.problem.Visible() }

// Edit opens the editor, if the text is editable, with the caret in view.
func (t *Text) Edit() {
	if t.editable {
		t.editor.BringCaret()
		t.enter()
	}
}

// enter gives the text the keyboard. One that is not editable can still be selected and copied.
func (t *Text) enter() {
	t.editor.Active = true
	t.begin()
	t.borrow(t.editor)
}

func (t *Text) begin() {
	t.editor.Writable = t.editable
	t.editor.Active = t.editor.Active || t.editable
	t.update()
}

// Apply hands the edited text to OnApply, or just closes the editor if nothing changed.
func (t *Text) Apply() {
	if !t.Modified() {
		t.closeEditor()
	} else if t.OnApply != nil && (!t.applying || t.applied != t.editor.Text()) {
		t.applying, t.applied = true, t.editor.Text()
		t.OnApply(t.applied)
	}
}

// ShowError says beneath the text why it could not be applied. Nil clears the message.
func (t *Text) ShowError(err error) {
	if err != nil {
		t.problem.SetText(err.Error())
	}
	t.applying = false
	ui.ShowIf(err != nil, t.problem)
	t.update()
}

// Stop gives the keyboard back, if the pane has it.
func (t *Text) Stop() {
	if on := t.canvas(); t.hasKeyboard() {
		on.Unfocus()
		if t.lender != nil {
			on.Focus(t.lender)
		}
	}
}

func (t *Text) hasKeyboard() bool {
	if t.canvas() == nil {
		return false
	}
	focused := t.canvas().Focused()
	return focused == t.editor || focused == t.finder.sought || focused == t.finder.with
}

func (t *Text) borrow(part fyne.Focusable) {
	if on := t.canvas(); on != nil {
		if !t.hasKeyboard() {
			t.lender = on.Focused()
		}
		on.Focus(part)
	}
}

// escape never costs any typing.
func (t *Text) escape() {
	if t.finder.sought.Visible() {
		t.closeFinder()
	} else if !t.Modified() {
		t.closeEditor()
	}
}

func (t *Text) closeEditor() {
	if t.editor.Active {
		t.Stop()
	}
	t.editor.Writable, t.editor.Active = false, false
	if t.Modified() {
		t.editor.Update(t.text, t.Syntax)
	}
	t.ShowError(nil)
}

func (t *Text) update() {
	f := &t.finder
	ui.ShowIf(!t.Editing(), t.copy)
	ui.ShowIf(!t.Editing() && t.editable, t.open)
	ui.ShowIf(t.Editing(), t.cancel, t.apply)
	ui.ShowIf(f.sought.Visible(), f.count, f.findTools)
	ui.ShowIf(f.with.Visible(), f.changeTools)
	t.showPlace()
	t.Refresh()
}

func (t *Text) showPlace() {
	t.showMatch()
	switch {
	case t.Editing():
		t.status.SetText(fmt.Sprintf("Editing line %d", t.editor.CaretLine()))
	case t.text == "":
		t.status.SetText("Empty")
	default:
		t.status.SetText(counted(int64(t.editor.Lines()), "line"))
	}
}
