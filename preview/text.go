package preview

import (
	"fmt"
	"image/color"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/preview/internal/ui"
)

// Text shows plain text of any length, and edits it in place.
type Text struct {
	pane
	// OnApply is given the whole edited text. The editor stays open until the caller
	// answers with Set, or shows why not with ShowError.
	OnApply func(text string)

	text     string
	lines    []string // each with its line end
	editable bool
	edit     *excerpt // nil while reading
	applying bool

	reader                    *ui.Lines
	editor                    *ui.Entry
	applied                   string // what OnApply was last given of the editor
	status                    *ui.Label
	problem                   *widget.Label
	copy, open, cancel, apply *ui.Button
}

// NewText makes an empty pane.
func NewText() *Text {
	t := &Text{reader: ui.NewLines(), status: ui.NewLabel(ui.Muted)}
	t.editor = ui.NewEntry(func() {
		if !t.Modified() { // a stray key is not to cost any typing
			t.closeEditor()
		}
	})
	t.editor.MultiLine, t.editor.Wrapping = true, fyne.TextWrapWord
	t.problem = &widget.Label{Wrapping: fyne.TextWrapWord, Importance: widget.DangerImportance}
	t.status.Width = 40
	t.copy = ui.NewButton("Copy", fynetheme.ContentCopyIcon(), func() { fyne.CurrentApp().Clipboard().SetContent(t.text) })
	t.open = ui.NewButton("Edit", fynetheme.DocumentCreateIcon(), t.Edit)
	t.cancel = ui.NewButton("Cancel", nil, t.closeEditor)
	t.apply = ui.NewButton("Apply", fynetheme.ConfirmIcon(), t.Apply)
	t.apply.Primary = true
	body := container.NewBorder(nil, t.problem, nil, nil, t.reader.Grid, t.editor)
	t.build(t, ui.NewFrame(body, ui.Bar{t.status, ui.Group(t.copy, t.open, t.cancel, t.apply)}))
	t.Set("", false)
	return t
}

// Set shows a text for reading. An edit under way is dropped.
func (t *Text) Set(text string, editable bool) {
	top := 0
	if t.applying {
		top = t.reader.Top()
	}
	lines := strings.SplitAfter(text, "\n")
	if last := len(lines) - 1; last > 0 && lines[last] == "" {
		lines = lines[:last]
	}
	t.text, t.lines, t.editable = text, lines, editable
	digits := len(strconv.Itoa(len(lines)))
	t.reader.Set(ui.LineSource{
		Count:  len(lines),
		Text:   func(i int) string { return withoutLineEnd(lines[i]) },
		Gutter: func(int) int { return digits + 2 },
		Decorate: func(row *ui.Row, i int, start bool) color.NRGBA {
			colors := theme.Colors()
			if start {
				row.Write(0, fmt.Sprintf("%*d", digits, i+1), colors.Faint)
			}
			return colors.Text
		},
	})
	t.closeEditor()
	t.reader.SetTop(top)
}

// Editing tells whether the editor is open.
func (t *Text) Editing() bool { return t.edit != nil }

// Modified tells whether the editor holds changes that are not applied.
func (t *Text) Modified() bool { return t.Editing() && t.editor.Text != t.edit.text }

// Rejected tells whether the editor holds changes that could not be applied.
func (t *Text) Rejected() bool { return t.Modified() && t.problem.Visible() }

// Edit opens the editor, if the text is editable. A long text is edited a part at a
// time, from the first line in view.
func (t *Text) Edit() {
	if !t.editable || t.Editing() {
		return
	}
	t.edit = newExcerpt(t.text, t.lines, t.reader.Top())
	t.editor.SetText(t.edit.text)
	t.editor.CursorRow, t.editor.CursorColumn = 0, 0
	t.update()
	t.editor.Open(t.canvas())
	t.Refresh()
}

// Apply hands the edited text to OnApply, or just closes the editor if nothing changed.
func (t *Text) Apply() {
	if !t.Modified() {
		t.closeEditor()
	} else if t.OnApply != nil && (!t.applying || t.applied != t.editor.Text) {
		t.applying, t.applied = true, t.editor.Text
		t.OnApply(t.edit.splice(t.editor.Text))
	}
}

// ShowError says beneath the text why it could not be applied. Nil clears the message.
func (t *Text) ShowError(err error) {
	if err != nil {
		t.problem.SetText(err.Error())
	}
	t.applying = false
	ui.ShowIf(err != nil, t.problem)
	t.Refresh()
}

func (t *Text) closeEditor() {
	if t.Editing() {
		t.editor.Close(t.canvas())
		t.editor.SetText("")
		t.edit = nil
	}
	t.update()
	t.ShowError(nil)
}

func (t *Text) update() {
	ui.ShowIf(!t.Editing(), t.reader.Grid, t.copy)
	ui.ShowIf(!t.Editing() && t.editable, t.open)
	ui.ShowIf(t.Editing(), t.cancel, t.apply)
	switch {
	case t.Editing() && (t.edit.before != "" || t.edit.after != ""):
		t.status.Text = fmt.Sprintf("Editing lines %d to %d of %d", t.edit.firstLine+1, t.edit.lastLine+1, len(t.lines))
	case t.Editing():
		t.status.Text = "Editing"
	case t.text == "":
		t.status.Text = "Empty"
	default:
		t.status.Text = counted(int64(len(t.lines)), "line")
	}
}

func withoutLineEnd(line string) string {
	return strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
}
