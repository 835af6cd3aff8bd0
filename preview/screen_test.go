package preview

import (
	"image"
	"image/color"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"rummage/assets/theme"
	"rummage/preview/internal/ui"
)

// smallPane is the least room that the window gives a pane.
var smallPane = fyne.NewSize(420, 440)

// uiThread holds back what fyne.Do is given until a test runs it, as the real
// driver does. Fyne's test driver would run it on the caller's goroutine.
var uiThread = &queueDriver{queued: make(chan func(), 1024)}

type queueDriver struct {
	fyne.Driver
	queued chan func()
}

func (d *queueDriver) DoFromGoroutine(run func(), _ bool) { d.queued <- run }

type queueApp struct{ fyne.App }

func (queueApp) Driver() fyne.Driver { return uiThread }

func TestMain(m *testing.M) {
	app := test.NewApp()
	app.Settings().SetTheme(theme.New(theme.Light))
	uiThread.Driver = app.Driver()
	fyne.SetCurrentApp(queueApp{app})
	os.Exit(m.Run())
}

// settle runs the UI thread until all goroutines of a synctest bubble are at rest.
func settle() {
	for synctest.Wait(); len(uiThread.queued) > 0; synctest.Wait() {
		(<-uiThread.queued)()
	}
}

// pass lets a bubble's time go by.
func pass(duration time.Duration) {
	for range duration / time.Millisecond {
		time.Sleep(time.Millisecond)
		settle()
	}
}

func onScreen(t testing.TB, content fyne.CanvasObject) fyne.Window {
	window := test.NewTempWindow(t, content)
	t.Cleanup(func() {
		for len(uiThread.queued) > 0 {
			<-uiThread.queued
		}
	})
	window.SetPadded(false)
	window.Resize(smallPane)
	return window
}

// walk visits what is visible, with its position in root.
func walk(o fyne.CanvasObject, at fyne.Position, visit func(fyne.CanvasObject, fyne.Position)) {
	if !o.Visible() {
		return
	}
	visit(o, at)
	var children []fyne.CanvasObject
	switch o := o.(type) {
	case *fyne.Container:
		children = o.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(o).Objects()
	}
	for _, child := range children {
		walk(child, at.Add(child.Position()), visit)
	}
}

// wordsOn is every piece of text that would be drawn, as it was shortened.
func wordsOn(root fyne.CanvasObject) (words []string) {
	walk(root, fyne.Position{}, func(o fyne.CanvasObject, _ fyne.Position) {
		w, isWidget := o.(fyne.Widget)
		if !isWidget {
			return
		}
		parts := test.WidgetRenderer(w).Objects()
		for at, part := range parts {
			// Our own widgets hide the text when the raster that follows it shows the same.
			_, ours := test.WidgetRenderer(w).(*ui.Renderer)
			if text, ok := part.(*canvas.Text); ok && text.Text != "" && (text.Visible() || ours && parts[at+1].Visible()) {
				words = append(words, text.Text)
			}
		}
	})
	return words
}

func wantWords(t *testing.T, root fyne.CanvasObject, want ...string) {
	t.Helper()
	words := wordsOn(root)
	for _, word := range want {
		if !slices.Contains(words, word) {
			t.Errorf("%q is not among %q", word, words)
		}
	}
}

func positionOf(window fyne.Window, wanted fyne.CanvasObject) fyne.Position {
	found := fyne.NewPos(-1000, -1000)
	walk(window.Content(), fyne.Position{}, func(o fyne.CanvasObject, at fyne.Position) {
		if o == wanted {
			found = at
		}
	})
	return found
}

// click presses a control where it lies on screen, so it must be visible and uncovered.
func click(window fyne.Window, control fyne.CanvasObject) {
	at := positionOf(window, control)
	test.TapCanvas(window.Canvas(), at.AddXY(control.Size().Width/2, control.Size().Height/2))
}

// choose opens a choice's menu and picks an option with the keyboard.
func choose(window fyne.Window, choice *ui.Choice, index int) {
	click(window, choice)
	menu := window.Canvas().Focused()
	for range index + 1 {
		menu.TypedKey(&fyne.KeyEvent{Name: fyne.KeyDown})
	}
	menu.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
}

// drawn is what a raster shows at its present size.
func drawn(raster *canvas.Raster) *image.RGBA {
	shared := *raster.Generator(int(raster.Size().Width), int(raster.Size().Height)).(*image.RGBA)
	shared.Pix = slices.Clone(shared.Pix)
	return &shared
}

func rowsOf(grid *ui.Grid) (lines []string) {
	for _, row := range grid.Page() {
		var line []rune
		for _, cell := range row.Cells {
			line = append(line, max(cell.Rune, ' '))
		}
		lines = append(lines, strings.TrimRight(string(line), " "))
	}
	return lines
}

func filled(width, height int, c color.NRGBA) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := 0; i < len(img.Pix); i += 4 {
		copy(img.Pix[i:], []byte{c.R, c.G, c.B, c.A})
	}
	return img
}
