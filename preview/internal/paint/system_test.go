package paint

import (
	"slices"
	"testing"
)

func TestGlyphsAreNotBoxes(t *testing.T) {
	font := Mono(24)
	box := font.glyph('\U0010FFFD').Pix
	if slices.Equal(font.glyph('Ж').Pix, box) {
		t.Error("Cyrillic is a box")
	}
	if systemGlyph('一', 24) == nil {
		t.Skip("the system has no font for Chinese")
	}
	// The character for one is a stroke across, above the baseline.
	glyph, inked := font.glyph('一'), 0
	for y := glyph.Rect.Min.Y; y < glyph.Rect.Max.Y; y++ {
		if glyph.AlphaAt(6, y).A == 0 || glyph.AlphaAt(20, y).A == 0 {
			continue
		}
		if inked++; y > -5 || y < -16 {
			t.Errorf("there is ink %d pixels from the baseline", y)
		}
	}
	if inked == 0 {
		t.Error("there is no stroke")
	}
}
