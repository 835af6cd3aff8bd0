package preview

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/preview/internal/ui"
)

// busyPanes has each pane with as many controls as it can show.
func busyPanes() []fyne.CanvasObject {
	animation := NewPicture()
	animation.Set(twoSequences())
	animation.SetExtra(ui.NewButton("Palette…", nil, func() {}))
	animation.Stop()
	sound := NewSound(NewSpeaker(&fakePlayer{noCard: errors.New("no card")}, SoundSettings{}))
	sound.Set(silence(1000))
	text := NewText()
	text.Set("text", true)
	fields := NewFields()
	fields.Set([]Field{{Name: "Tag", Value: "HIPA"}}, strings.NewReader("HIPA"), 4, 0)
	diff := NewTextDiff()
	diff.Set([]DiffLine{{Kind: DiffAdded}, {Kind: DiffSame}, {Kind: DiffRemoved}})
	message := NewMessage()
	message.Set(theme.OtherIcon, "Title", strings.Repeat("word ", 40), Action{Label: "One"}, Action{Label: "Two"})
	gallery := NewGallery()
	gallery.Set(numbered(2))
	settle()
	return []fyne.CanvasObject{animation, sound, text, fields, diff, message, gallery}
}

// controlsOn is where each control lies, less the leading above its text.
func controlsOn(root fyne.CanvasObject) (places []image.Rectangle) {
	walk(root, fyne.Position{}, func(o fyne.CanvasObject, at fyne.Position) {
		switch o.(type) {
		case *ui.Button, *ui.Choice, *ui.Slider, *ui.Label:
			end := at.Add(o.Size())
			places = append(places, image.Rect(int(at.X), int(at.Y)+1, int(end.X), int(end.Y)))
		}
	})
	return places
}

func TestNoControlIsClippedOrCovered(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, pane := range busyPanes() {
			for _, size := range []fyne.Size{smallPane, {Width: 220, Height: 440}} { // the second is half of a Pair
				onScreen(t, pane).Resize(size)
				room, places := image.Rect(0, 0, int(size.Width), int(size.Height)), controlsOn(pane)
				for i, place := range places {
					if !place.In(room) || slices.ContainsFunc(places[:i], place.Overlaps) {
						t.Errorf("%T in %v: the control at %v is clipped or covers another", pane, room, place)
					}
				}
				if len(places) == 0 {
					t.Errorf("%T shows no controls", pane)
				}
			}
		}
	})
}

// The desktop driver keeps the focus at a click inside something focusable.
func TestPanesShieldTheFocusButAreNoTabStop(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, pane := range busyPanes() {
			if _, ok := pane.(fyne.Focusable); !ok {
				t.Errorf("a click on %T would clear the focus", pane)
			}
			tree := widget.NewButton("tree", nil)
			on := onScreen(t, container.NewStack(tree, pane)).Canvas()
			on.Focus(tree)
			if on.FocusNext(); on.Focused() != tree {
				t.Errorf("Tab went to %T in %T", on.Focused(), pane)
			}
		}
	})
}

func TestMessageIsPlainTextWithActions(t *testing.T) {
	message := NewMessage()
	window := onScreen(t, message)
	ran := ""
	message.Set(nil, "**a**", "[b](c)", Action{Label: "First", Run: func() { ran = "first" }}, Action{Label: "Second", Run: func() { ran = "second" }})
	wantWords(t, message, "**a**", "[b](c)", "First", "Second")
	if click(window, message.actions.Objects[1]); ran != "second" {
		t.Errorf("ran %q", ran)
	}
	message.Set(nil, "Loading…", "")
	if got := fmt.Sprint(wordsOn(message)); got != "[Loading…]" {
		t.Errorf("shows %s", got)
	}
}

func TestPairStacksOnlyWhenAsked(t *testing.T) {
	pair := NewPair()
	window := onScreen(t, pair)
	window.Resize(fyne.NewSize(801, 401))
	speaker := NewSpeaker(&fakePlayer{}, SoundSettings{})
	for _, c := range []struct {
		older, newer fyne.CanvasObject
		want         fyne.Position
	}{
		{NewSound(speaker), NewSound(speaker), fyne.NewPos(0, 201+captionHeight)},
		{NewPicture(), NewPicture(), fyne.NewPos(401, captionHeight)},
	} {
		_, pair.Stacked = c.older.(*Sound)
		pair.Set(Side{"Before", c.older}, Side{"After", c.newer})
		wantWords(t, pair, "Before", "After")
		if got := positionOf(window, c.newer); got != c.want || c.older.Size() != c.newer.Size() {
			t.Errorf("the second %T is at %v, want %v; sizes %v and %v", c.newer, got, c.want, c.older.Size(), c.newer.Size())
		}
	}
}
