package preview

import (
	"image"
	"image/color"
	"testing"
	"testing/synctest"
	"time"

	"fyne.io/fyne/v2"

	"rummage/assets/theme"
	"rummage/formats/picture"
)

var (
	pureRed  = color.NRGBA{R: 255, A: 255}
	pureBlue = color.NRGBA{B: 255, A: 255}
)

// twoSequences has five frames of 40 ms, then two that name no delay.
func twoSequences() *picture.Picture {
	pic := &picture.Picture{}
	for i := range 7 {
		frame := picture.Frame{Mips: []*image.NRGBA{filled(8, 8, pureRed), filled(4, 4, pureBlue)}, Sequence: "die"}
		if i < 5 {
			frame.Sequence, frame.Delay = "walk", 40*time.Millisecond
		}
		pic.Frames = append(pic.Frames, frame)
	}
	return pic
}

// boundsOf is the smallest rectangle around all pixels of a colour.
func boundsOf(img *image.RGBA, c color.NRGBA) (bounds image.Rectangle) {
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			if img.RGBAAt(x, y) == color.RGBA(c) {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}

func TestPictureZoomsWithCrispPixels(t *testing.T) {
	img := filled(64, 64, pureRed)
	img.SetNRGBA(20, 30, pureBlue)
	p := NewPicture()
	window := onScreen(t, p)
	p.Set(picture.Still("", img))
	dot := func(side int, label string) image.Rectangle {
		t.Helper()
		wantWords(t, p, label)
		found := boundsOf(drawn(p.view.raster), pureBlue)
		if found.Size() != image.Pt(side, side) {
			t.Errorf("at %s one pixel covers %v", label, found.Size())
		}
		return found
	}
	dot(5, "500%")
	click(window, p.actual)
	dot(1, "100%")
	click(window, p.fit)
	dot(5, "500%")

	wheel := &fyne.ScrollEvent{Scrolled: fyne.Delta{DY: wheelNotch}}
	p.view.setZoom(8, p.view.centre())
	pointer := dot(8, "800%").Min.Add(image.Pt(4, 4))
	wheel.Position = fyne.NewPos(float32(pointer.X), float32(pointer.Y))
	p.view.Scrolled(wheel)
	zoomed := dot(12, "1200%")
	if !pointer.In(zoomed) {
		t.Errorf("the pixel under %v moved to %v", pointer, zoomed)
	}
	p.view.Dragged(&fyne.DragEvent{Dragged: fyne.Delta{DX: 10, DY: -7}})
	if got := dot(12, "1200%"); got != zoomed.Add(image.Pt(10, -7)) {
		t.Errorf("a drag took %v to %v", zoomed, got)
	}
	p.view.Dragged(&fyne.DragEvent{Dragged: fyne.Delta{DX: 1e6, DY: 1e6}})
	if got := boundsOf(drawn(p.view.raster), pureRed).Min; got.X != pictureMargin || got.Y > pictureMargin+1 {
		t.Errorf("the picture was dragged off to %v", got)
	}
}

func TestPictureShowsTransparency(t *testing.T) {
	p := NewPicture()
	window := onScreen(t, p)
	p.Set(picture.Still("", filled(16, 16, color.NRGBA{R: 255, A: 0}), filled(8, 8, color.NRGBA{R: 255, A: 77})))
	neighbours := func() [2]color.RGBA {
		img := drawn(p.view.raster)
		return [2]color.RGBA{img.RGBAAt(200, 200), img.RGBAAt(208, 200)}
	}
	if got := neighbours(); got[0] == got[1] {
		t.Error("no checkerboard shows")
	}
	click(window, p.checker)
	if got, plain := neighbours(), color.RGBA(theme.Colors().Surface); got != [2]color.RGBA{plain, plain} {
		t.Errorf("without the checkerboard: %v", got)
	}
	click(window, p.alpha)
	choose(window, p.mipChoice, 1)
	wantWords(t, p, "Mip 1: 8×8")
	if got := neighbours()[0]; got != (color.RGBA{77, 77, 77, 255}) {
		t.Errorf("the second mip's alpha shows as %v", got)
	}
}

func TestAnimationPlaysAtItsOwnRate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := NewPicture()
		window := onScreen(t, p)
		p.Set(twoSequences())
		pass(130 * time.Millisecond)
		wantWords(t, p, "Frame 4 of 5", "walk")
		pass(80 * time.Millisecond)
		wantWords(t, p, "Frame 1 of 5")

		click(window, p.previousFrame)
		pass(100 * time.Millisecond)
		wantWords(t, p, "Frame 5 of 5")

		choose(window, p.sequenceChoice, 1)
		pass(110 * time.Millisecond)
		wantWords(t, p, "Frame 2 of 2", "die")
		p.Update(twoSequences())
		wantWords(t, p, "die")

		p.Stop()
		time.Sleep(time.Second)
		if synctest.Wait(); len(uiThread.queued) > 0 {
			t.Error("a stopped animation woke the UI thread")
		}
	})
}

func BenchmarkPictureSetAndDraw(b *testing.B) {
	p, pic := NewPicture(), picture.Still("", filled(2048, 2048, color.NRGBA{R: 255, A: 128}))
	onScreen(b, p).Resize(fyne.NewSize(800, 600))
	for b.Loop() {
		p.Set(pic)
		drawn(p.view.raster)
	}
}

func TestASpriteShowsItsNameAndOrigin(t *testing.T) {
	p := NewPicture()
	onScreen(t, p)
	pic := picture.Still("", filled(64, 64, pureRed))
	pic.Frames[0].Sequence = "walk"
	pic.Frames[0].Sprite = &picture.Sprite{Origin: image.Pt(20, 30)}
	pic.Image().SetNRGBA(20, 30, pureBlue)
	p.Set(pic)
	wantWords(t, p, "walk")
	cross := boundsOf(drawn(p.view.raster), theme.Colors().Accent)
	p.toggleOrigin()
	pixel := boundsOf(drawn(p.view.raster), pureBlue)
	if centre := cross.Min.Add(cross.Max).Div(2); !centre.In(pixel) {
		t.Errorf("the cross is at %v, and the origin at %v", centre, pixel)
	}
	if sequence, frame := p.Shown(); sequence != "walk" || frame != 0 {
		t.Errorf("it shows frame %d of %q", frame, sequence)
	}
}

func TestAPicturesNoteShows(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, pic := NewPicture(), picture.Still("", image.NewNRGBA(image.Rect(0, 0, 1, 1)))
		onScreen(t, p)
		pic.Note = "It has no palette."
		p.Set(pic)
		wantWords(t, p, pic.Note)
		p.Set(nil)
		if p.note.Visible() {
			t.Error("the note outlasts its picture")
		}
	})
}
