package windowtest

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"reflect"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"rummage/app/internal/window/parts"
	"rummage/preview"
	"rummage/preview/control"
)

// walk visits what is visible with its position, and lays it out as a real driver does before it paints.
func walk(root fyne.CanvasObject, visit func(fyne.CanvasObject, fyne.Position)) {
	var enter func(fyne.CanvasObject, fyne.Position)
	enter = func(o fyne.CanvasObject, at fyne.Position) {
		if !o.Visible() {
			return
		}
		visit(o, at)
		var inside []fyne.CanvasObject
		if c, ok := o.(*fyne.Container); ok {
			if inside = c.Objects; c.Layout != nil && slices.ContainsFunc(inside, neverLaidOut) {
				c.Layout.Layout(inside, c.Size())
			}
		} else if w, ok := o.(fyne.Widget); ok {
			inside = test.WidgetRenderer(w).Objects()
		}
		for _, child := range inside {
			enter(child, at.Add(child.Position()))
		}
	}
	enter(root, system.driver.AbsolutePositionForObject(root))
}

func neverLaidOut(o fyne.CanvasObject) bool { return o.Visible() && o.Size().Height == 0 }

// front is the dialog or menu that is open, or else the whole window.
func (u *user) front() fyne.CanvasObject {
	if top := u.native.Canvas().Overlays().Top(); top != nil {
		return top
	}
	return u.native.Content()
}

// showing lists the visible objects of a kind, from the left.
func showing[Kind fyne.CanvasObject](u *user) (all []Kind) {
	left := map[fyne.CanvasObject]float32{}
	walk(u.front(), func(o fyne.CanvasObject, at fyne.Position) {
		if kind, ok := o.(Kind); ok {
			all, left[o] = append(all, kind), at.X
		}
	})
	slices.SortStableFunc(all, func(a, b Kind) int { return cmp.Compare(left[a], left[b]) })
	return all
}

func first[Kind fyne.CanvasObject](u *user) Kind {
	u.Helper()
	all := showing[Kind](u)
	if all == nil {
		u.Fatalf("no %v shows, only:\n%s", reflect.TypeFor[Kind](), u.screen())
	}
	return all[0]
}

// words are a text on the screen, before it is wrapped or shortened.
type words struct {
	text string
	at   fyne.Position // a point on them
}

func wordsIn(root fyne.CanvasObject) (all []words) {
	walk(root, func(o fyne.CanvasObject, at fyne.Position) {
		if text := strings.TrimSpace(textOf(o)); text != "" {
			all = append(all, words{text, at.AddXY(min(12, o.Size().Width/2), min(12, o.Size().Height/2))})
		}
	})
	return all
}

func textOf(o fyne.CanvasObject) string {
	switch o := o.(type) {
	case *control.Label:
		return o.Text
	case *control.Button:
		return o.Text
	case fmt.Stringer: // wrapped text
		return o.String()
	case *canvas.Text:
		return o.Text
	}
	// The panes paint text and hex themselves, on a grid whose type is their own.
	page := reflect.ValueOf(o).MethodByName("Page")
	if !page.IsValid() {
		return ""
	}
	var text []rune
	for _, row := range page.Call(nil)[0].Seq2() {
		for _, cell := range row.FieldByName("Cells").Seq2() {
			text = append(text, max(' ', rune(cell.FieldByName("Rune").Int())))
		}
		text = append(text, ' ')
	}
	return strings.Join(strings.Fields(string(text)), " ")
}

func (u *user) screen() string {
	var texts []string
	for _, w := range wordsIn(u.front()) {
		texts = append(texts, w.text)
	}
	return strings.Join(slices.Compact(texts), " | ")
}

func (u *user) sees(texts ...string) {
	u.Helper()
	screen := u.screen()
	for _, text := range texts {
		if !strings.Contains(screen, text) {
			u.Fatalf("%q does not show, only:\n%s", text, screen)
		}
	}
}

func (u *user) seesNo(text string) {
	u.Helper()
	if screen := u.screen(); strings.Contains(screen, text) {
		u.Fatalf("%q shows:\n%s", text, screen)
	}
}

func (u *user) seesTitle(file string) {
	u.Helper()
	if title := u.native.Title(); title != file+" - Rummage" {
		u.Fatalf("the title is %q, want that of %q, over:\n%s", title, file, u.screen())
	}
}

// at finds the leftmost words that are just these.
func (u *user) at(text string) fyne.Position {
	u.Helper()
	return u.within(u.front(), text)
}

func (u *user) within(root fyne.CanvasObject, text string) fyne.Position {
	u.Helper()
	const column = 290 // within one, as wide as the tree, the upper words come first
	all := wordsIn(root)
	slices.SortStableFunc(all, func(a, b words) int { return cmp.Compare(int(a.at.X/column), int(b.at.X/column)) })
	for _, w := range all {
		if w.text == text {
			if w.at.X < 0 || w.at.Y < 0 || w.at.X > u.native.Canvas().Size().Width || w.at.Y > u.native.Canvas().Size().Height {
				u.Fatalf("%q lies outside the window, at %v", text, w.at)
			}
			return w.at
		}
	}
	u.Fatalf("there is no %q to point at, only:\n%s", text, u.screen())
	return fyne.Position{}
}

func (u *user) tile(name string) fyne.Position {
	u.Helper()
	return u.within(first[*preview.Gallery](u), name)
}

// names lists in reading order the labels of rows or tiles, without their quieter details.
func names(root fyne.CanvasObject) string {
	var all []words
	walk(root, func(o fyne.CanvasObject, at fyne.Position) {
		if label, ok := o.(*control.Label); ok && label.Align != fyne.TextAlignTrailing && label.TextSize >= 12 {
			all = append(all, words{label.Text, at})
		}
	})
	slices.SortFunc(all, func(a, b words) int { return cmp.Or(cmp.Compare(a.at.Y, b.at.Y), cmp.Compare(a.at.X, b.at.X)) })
	var texts []string
	for _, w := range all {
		texts = append(texts, w.text)
	}
	return strings.Join(texts, ", ")
}

// seesRows wants a run of rows in the first list, which in an archive's tab is the tree.
func (u *user) seesRows(want string) {
	u.Helper()
	if got := names(first[*parts.List](u)); !strings.Contains(", "+got+", ", ", "+want+", ") {
		u.Fatalf("the rows are %s\nwant among them %s", got, want)
	}
}

func (u *user) seesTiles(want string) {
	u.Helper()
	if got := names(first[*preview.Gallery](u)); got != want {
		u.Fatalf("the tiles are %s\nwant %s", got, want)
	}
}

// hasPatch allows for the light that falls on a model.
func hasPatch(picture image.Image, c color.NRGBA) bool {
	const step, dim, bright = 5, 0x1800, 0x6000
	like := func(got uint32, want uint8) bool { return want == 0 && got < dim || want > 0 && got > bright }
	count := 0
	for y := 0; y < picture.Bounds().Dy(); y += step {
		for x := 0; x < picture.Bounds().Dx(); x += step {
			if r, g, b, _ := picture.At(x, y).RGBA(); like(r, c.R) && like(g, c.G) && like(b, c.B) {
				count++
			}
		}
	}
	return count > 20
}

// seesColours wants just these of the samples' colours in the pictures that show.
func (u *user) seesColours(want ...color.NRGBA) {
	u.Helper()
	seen := map[color.NRGBA]bool{magenta: false, green: false, yellow: false}
	for _, raster := range showing[*canvas.Raster](u) {
		raster.Generator(int(raster.Size().Width), int(raster.Size().Height)) // a model is drawn once its size is known
		u.wait()
		painted := raster.Generator(int(raster.Size().Width), int(raster.Size().Height))
		for c := range seen {
			seen[c] = seen[c] || hasPatch(painted, c)
		}
	}
	for c, found := range seen {
		if found != slices.Contains(want, c) {
			u.Fatalf("want the colours %v, and see %v, with:\n%s", want, seen, u.screen())
		}
	}
}

// hears wants the sound of fixture.WAV(n) to be playing, or with silence none.
func (u *user) hears(n int) {
	u.Helper()
	got := silence
	if clip := u.player.clip; clip != nil {
		got = len(clip.Samples)/clip.Channels/448 - 1
	}
	if got != n {
		u.Fatalf("sound %d is playing, want %d", got, n)
	}
}

const silence = -1

func (u *user) middleOf(o fyne.CanvasObject) fyne.Position {
	return system.driver.AbsolutePositionForObject(o).AddXY(o.Size().Width/2, o.Size().Height/2)
}

// seesEntry wants the details to be those of an entry.
func (u *user) seesEntry(name, kind string) {
	u.Helper()
	u.sees(name + " | " + kind)
}

// list counts the lists that have rows from the left, where the tree is 0.
func (u *user) list(index int) *parts.List {
	return slices.DeleteFunc(showing[*parts.List](u), func(l *parts.List) bool { return l.Count() == 0 })[index]
}
