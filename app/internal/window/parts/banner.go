package parts

import (
	"image/color"
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/preview/control"
)

// Severity decides a notice's colour.
type Severity int

// The severities.
const (
	Info Severity = iota
	Warning
	Failure
)

// Action is a button with what it does. Run may be nil.
type Action struct {
	Label string
	Run   func()
}

// Notice is something to tell the user without stopping them.
type Notice struct {
	Severity Severity
	Lines    []string
	Actions  []Action // each dismisses the notice first
}

// Banner shows one notice at a time, across the width that it is given.
type Banner struct {
	*fyne.Container
	// OnResized is called when it comes, goes or changes height.
	OnResized func()

	dialogs *Dialogs
	notice  Notice
}

// NewBanner makes a hidden banner. What does not fit in it opens in a dialog.
func NewBanner(dialogs *Dialogs) *Banner {
	b := &Banner{Container: container.NewStack(), dialogs: dialogs, OnResized: func() {}}
	b.Hide()
	return b
}

// Notice is the one that shows. It has no lines if none does.
func (b *Banner) Notice() Notice { return b.notice }

// Fail shows an error.
func (b *Banner) Fail(err error, actions ...Action) {
	b.Tell(Notice{Failure, strings.Split(err.Error(), "\n"), actions})
}

// Say shows a notice of one line.
func (b *Banner) Say(severity Severity, line string, actions ...Action) {
	b.Tell(Notice{severity, []string{line}, actions})
}

// Tell shows a notice in place of the last. One with no lines only takes that away.
func (b *Banner) Tell(n Notice) {
	const shown, longest = 3, 400
	if len(n.Lines) == 0 {
		b.Clear()
		return
	}
	b.notice = n
	buttons := container.NewHBox()
	text := strings.Join(n.Lines[:min(shown, len(n.Lines))], "\n")
	if runes := []rune(text); len(n.Lines) > shown || len(runes) > longest {
		text = string(runes[:min(longest, len(runes))]) + " …"
		buttons.Add(large("Show all", func() { b.dialogs.List("Details", n.Lines) }))
	}
	for _, action := range n.Actions {
		buttons.Add(large(action.Label, func() {
			b.Clear()
			action.Run()
		}))
	}
	buttons.Add(control.NewButton("", fynetheme.CancelIcon(), b.Clear))
	icon := [...]fyne.Resource{
		fynetheme.NewPrimaryThemedResource(fynetheme.InfoIcon()),
		fynetheme.NewWarningThemedResource(fynetheme.WarningIcon()),
		fynetheme.NewErrorThemedResource(fynetheme.ErrorIcon()),
	}[n.Severity]
	body := container.NewBorder(nil, nil, container.NewCenter(widget.NewIcon(icon)), container.NewCenter(buttons), centred(Paragraph(text)))
	b.Objects = []fyne.CanvasObject{Ground(func(p theme.Palette) color.NRGBA {
		return theme.Fade([...]color.NRGBA{p.Accent, p.Changed, p.Bad}[n.Severity], 0x2a)
	}, Pad(body, 4, 10))}
	b.Show()
	b.Refresh()
	b.OnResized()
}

// Clear hides the banner.
func (b *Banner) Clear() {
	if b.Visible() {
		b.notice = Notice{}
		b.Hide()
		b.OnResized()
	}
}

func large(label string, run func()) *control.Button {
	button := control.NewButton(label, nil, run)
	button.Large = true
	return button
}

// centred keeps wrapped text in the middle of a taller row.
func centred(o fyne.CanvasObject) *fyne.Container {
	return Arranged(func(size fyne.Size) {
		o.Resize(size)
		height := o.MinSize().Height
		control.Place(o, 0, max(0, size.Height-height)/2, size.Width, height)
	}, o.MinSize, o)
}

// Sentence starts with a capital and ends with a stop. It is for text that does not start with a name.
func Sentence(text string) string {
	if text == "" {
		return ""
	}
	return strings.TrimSuffix(Capital(text), ".") + "."
}

// Capital raises the first letter.
func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
