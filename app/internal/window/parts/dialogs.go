package parts

import (
	"image/color"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/preview"
)

// Dialogs shows a window's modal questions, which Enter and Escape answer.
type Dialogs struct {
	Canvas fyne.Canvas
	open   []*Dialog
}

// Dialog is one that is open.
type Dialog struct {
	Title   string
	actions []Action
	popUp   *widget.PopUp
	owner   *Dialogs
	// Accept is what Enter and the first button do. It may be replaced by one that keeps the dialog open.
	Accept func()
}

// dialogWidth is the usual width of a dialog.
const dialogWidth = 480

// Show opens a dialog. The first action is the main one, and the last is what Escape does.
// With a height of 0 it is as tall as its body.
func (d *Dialogs) Show(title string, body fyne.CanvasObject, size fyne.Size, actions ...Action) *Dialog {
	dialog := &Dialog{Title: title, actions: actions, owner: d}
	dialog.Accept = func() { dialog.answer(0) }
	buttons := container.New(layout.NewCustomPaddedHBoxLayout(8), layout.NewSpacer())
	for at, action := range slices.Backward(actions) {
		button := widget.NewButton("   "+action.Label+"   ", func() { dialog.answer(at) })
		if at == 0 {
			button.Importance, button.OnTapped = widget.HighImportance, func() { dialog.Accept() }
		}
		buttons.Add(button)
	}
	heading := &widget.Label{Text: title, TextStyle: fyne.TextStyle{Bold: true}, SizeName: fynetheme.SizeNameSubHeadingText, Wrapping: fyne.TextWrapWord}
	whole := Pad(Column(1, heading, Pad(body, 6, 0), Pad(buttons, 4, 4)), 10, 14)
	dialog.popUp = widget.NewModalPopUp(whole, d.Canvas)
	size = size.Min(d.Canvas.Size().SubtractWidthHeight(40, 40))
	whole.Resize(size)
	dialog.popUp.Resize(size.Max(whole.MinSize()))
	dialog.popUp.Show()
	d.open = append(d.open, dialog)
	return dialog
}

// Top is the dialog that has the keyboard, or nil.
func (d *Dialogs) Top() *Dialog {
	if len(d.open) == 0 {
		return nil
	}
	return d.open[len(d.open)-1]
}

// Focus gives a widget of the window the keyboard, unless a dialog has it.
func (d *Dialogs) Focus(widget fyne.Focusable) {
	if d.Top() == nil {
		d.Canvas.Focus(widget)
	}
}

// Close takes the dialog away with no answer.
func (d *Dialog) Close() {
	d.popUp.Hide()
	d.owner.open = slices.DeleteFunc(d.owner.open, func(other *Dialog) bool { return other == d })
}

// answer closes the dialog and runs one of its actions.
func (d *Dialog) answer(index int) {
	d.Close()
	if run := d.actions[index].Run; run != nil {
		run()
	}
}

// TypedKey answers at Enter and Escape.
func (d *Dialog) TypedKey(key *fyne.KeyEvent) {
	if isEnter(key) {
		d.Accept()
	} else if key.Name == fyne.KeyEscape {
		d.answer(len(d.actions) - 1)
	}
}

// Cancel is the action that does nothing.
var Cancel = Action{Label: "Cancel"}

// Ask puts a question.
func (d *Dialogs) Ask(title, explanation string, actions ...Action) {
	d.Show(title, Paragraph(explanation), fyne.NewSize(dialogWidth, 0), actions...)
}

// Prompt asks for a line of text. If accept returns an error, it is shown and the dialog stays.
func (d *Dialogs) Prompt(title, explanation, text, verb string, accept func(text string) error) {
	field, fault := NewField(""), Paragraph("")
	fault.Importance = widget.DangerImportance
	fault.Hide()
	field.SetText(text)
	body := Column(-1, Paragraph(explanation), Pad(field, 4, 4), fault)
	body.Objects[0].(*widget.Label).Hidden = explanation == ""
	dialog := d.Show(title, body, fyne.NewSize(dialogWidth, 0), Action{Label: verb}, Cancel)
	dialog.Accept = func() {
		if err := accept(field.Text); err != nil {
			fault.SetText(Sentence(err.Error()))
			fault.Show()
			dialog.popUp.Refresh()
			return
		}
		dialog.Close()
	}
	field.OnKey, field.OnSubmitted = dialog.TypedKey, func(string) { dialog.Accept() }
	field.Focus(d.Canvas)
}

// Choose offers rows to pick one from. Further actions come before Cancel.
func (d *Dialogs) Choose(title, explanation, verb string, rows []Row, chosen func(index int), others ...Action) {
	list := ListOf(rows)
	list.Cursor = 0
	height := float32(min(len(rows), 12))*RowHeight + 160
	actions := slices.Concat([]Action{{verb, func() { chosen(list.Cursor) }}}, others, []Action{Cancel})
	dialog := d.Show(title, Column(1, Paragraph(explanation), Pad(Ground(Surface, list), 4, 4)), fyne.NewSize(dialogWidth, height), actions...)
	list.OnKey, list.OnOpened = dialog.TypedKey, func(int) { dialog.Accept() }
	d.Canvas.Focus(list)
}

// List shows lines of any number.
func (d *Dialogs) List(title string, lines []string) {
	text := preview.NewText()
	text.Set(strings.Join(lines, "\n"), false)
	d.Show(title, text, fyne.NewSize(760, 460), Action{Label: "Close"})
}

// DropDown opens a list to pick from under an object. Unlike a menu it is dense, and scrolls.
func DropDown(under fyne.CanvasObject, rows []Row, current int, chosen func(index int)) {
	const width, mostRows = 270, 18
	driver := fyne.CurrentApp().Driver()
	list := ListOf(rows)
	popUp := widget.NewPopUp(Ground(lifted, list), driver.CanvasForObject(under))
	list.OnTapped = func(index int) {
		popUp.Hide()
		chosen(index)
	}
	list.OnOpened = list.OnTapped
	list.OnKey = func(key *fyne.KeyEvent) {
		if key.Name == fyne.KeyEscape {
			popUp.Hide()
		}
	}
	list.Cursor = current
	popUp.Resize(fyne.NewSize(width, float32(min(len(rows), mostRows))*RowHeight+6))
	popUp.ShowAtPosition(driver.AbsolutePositionForObject(under).AddXY(0, under.Size().Height+2))
	list.JumpTo(current)
	popUp.Canvas.Focus(list)
}

// lifted is the colour of a menu, which stands off a dark window too.
func lifted(theme.Palette) color.NRGBA {
	return color.NRGBAModel.Convert(fynetheme.Color(fynetheme.ColorNameMenuBackground)).(color.NRGBA)
}
