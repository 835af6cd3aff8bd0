package tab

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/window/parts"
	"rummage/app/internal/workspace/outline"
	"rummage/preview/control"
)

// Cover is other panes that a disc's tab can show in place of its own. They share its banner and its status bar.
type Cover interface {
	Content() fyne.CanvasObject
	Shown()
	Hidden()
	Release()
	Refresh() // the archive has changed
	FocusSearch()
	TypedKey(*fyne.KeyEvent)
}

// face is which panes show, as its button says it.
type face string

const (
	wholeGame face = "Whole game"
	ownFiles  face = "Files on the disc"
)

type covering struct {
	cover             Cover // nil unless it is a disc
	covered, onScreen bool
	faces             *parts.Modes[face]
	panes             parts.Slot
}

// SetCover puts the game's name over the panes, beside a switch between them and the cover.
func (t *Tab) SetCover(cover Cover, covered bool) {
	t.covering = covering{cover: cover, faces: parts.NewModes[face](), panes: parts.NewSlot()}
	t.faces.OnPicked = func(f face) { t.SetCovered(f == wholeGame) }
	c := t.Archive.State.Contents
	name := parts.Line(cmp.Or(c.Game, t.Archive.State.Name), control.Normal)
	name.Bold = true
	facts := slices.DeleteFunc([]string{t.Source.Family.ID(c), c.Platform}, func(s string) bool {
		return s == "" || s == name.Text
	})
	about := parts.Line(strings.Join(facts, " · "), control.Muted)
	words := parts.Arranged(func(size fyne.Size) {
		const gap = 12
		width := min(name.TextWidth()+1, size.Width)
		control.Place(name, gap, 0, width, size.Height)
		control.Place(about, width+2*gap, 0, size.Width-width-2*gap, size.Height)
	}, parts.Least(0, 24), name, about)
	bar := container.NewBorder(nil, nil, t.faces.Container, nil, words)
	t.root.Objects[0] = parts.Column(2, parts.Pad(bar, 3, 6), widget.NewSeparator(), t.panes.Container)
	t.covered = !covered
	t.SetCovered(covered)

	on := &t.Archive.On
	renewed, revealed := on.Renewed, on.Revealed
	on.Renewed = func() {
		renewed()
		cover.Refresh()
	}
	on.Revealed = func() {
		t.SetCovered(false)
		revealed()
	}
}

// Cover is the tab's, or nil.
func (t *Tab) Cover() Cover { return t.cover }

// Covered reports whether the cover shows.
func (t *Tab) Covered() bool { return t.covered }

// SetCovered shows the cover, or the tab's own panes.
func (t *Tab) SetCovered(covered bool) {
	if covered == t.covered {
		return
	}
	onScreen := t.onScreen
	if onScreen {
		t.Hidden()
	}
	if t.covered = covered; covered {
		t.Archive.Tree.Select(outline.Node{Kind: outline.Root}) // so that no command acts on a file out of sight
		t.faces.Set([]face{wholeGame, ownFiles}, wholeGame)
		t.panes.Hold(t.cover.Content())
	} else {
		t.faces.Set([]face{wholeGame, ownFiles}, ownFiles)
		t.panes.Hold(t.outer.Container)
	}
	if onScreen {
		t.Shown()
	}
}
