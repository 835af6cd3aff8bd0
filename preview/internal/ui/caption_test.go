package ui

import (
	"image"
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	fynetheme "fyne.io/fyne/v2/theme"
)

func useRealFonts(t *testing.T) { test.NewTempApp(t).Settings().SetTheme(fynetheme.DefaultTheme()) }

func TestALineIsAsWideAsFyneWouldShapeIt(t *testing.T) {
	useRealFonts(t)
	for _, style := range []fyne.TextStyle{{}, {Bold: true}} {
		for _, line := range []string{"boulder_rock_01.RW3", "4,000 assets · 12.5 MB", "Größe… déjà vu", "256×128"} {
			got, face := measure(line, TextSize, style)
			if want := fyne.MeasureText(line, TextSize, style).Width; face == nil || math.Abs(float64(got-want)) > 0.02*float64(want) {
				t.Errorf("%q in %+v is %v wide, want %v; it is set from kept glyphs: %v", line, style, got, want, face != nil)
			}
		}
	}
}

func TestWhatNeedsShapingIsLeftToFyne(t *testing.T) {
	useRealFonts(t)
	c := newCaption()
	for line, plain := range map[string]bool{"crate.RW3": true, "木箱.tga": false, "صندوق": false, "e\u0301": false, "Ärger": true} {
		if c.show(line, 0, fyne.NewSize(200, 20), false); c.letters.Visible() != plain || c.text.Visible() == plain {
			t.Errorf("for %q the kept glyphs show: %v, and Fyne's text: %v", line, c.letters.Visible(), c.text.Visible())
		}
	}
}

func TestNoLetterIsCutOff(t *testing.T) {
	useRealFonts(t)
	c := newCaption()
	c.text.Color = Normal.color()
	ink := func(size fyne.Size, scale float32) (total int) {
		dst := image.NewRGBA(image.Rect(0, 0, int(size.Width*scale), int(size.Height*scale)))
		c.draw(dst, float64(scale))
		for alpha := 3; alpha < len(dst.Pix); alpha += 4 {
			total += int(dst.Pix[alpha])
		}
		return total
	}
	for _, line := range []string{"f", "Ågjpqy_f", "WWWWWWWWWWWW/"} {
		c.show(line, 0, fyne.NewSize(400, 20), false)
		for _, scale := range []float32{1, 1.3, 2} {
			if got, want := ink(c.letters.Size(), scale), ink(fyne.NewSize(500, 50), scale); got != want || got == 0 {
				t.Errorf("%q at %v has %d of its %d ink", line, scale, got, want)
			}
		}
	}
}

func TestFactsThatDoNotFitAreLeftOutWhole(t *testing.T) {
	useRealFonts(t)
	l := NewLabel(Muted)
	l.Text = "10,778 triangles · 67 objects"
	short := l.TextWidth() - 5
	if all, some := l.within(l.TextWidth()), l.within(short); all != l.Text || some != "10,778 triangles" {
		t.Errorf("with room it shows %q, and without %q", all, some)
	}
	l.KeepEnd = true
	if got := l.within(short); got != l.Text {
		t.Errorf("a name became %q, with nothing to say that it goes on", got)
	}
}
