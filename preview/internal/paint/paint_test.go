package paint

import (
	"image"
	"image/color"
	"slices"
	"testing"

	"rummage/audio"
)

func TestPictureBlendsOverTheCheckerboard(t *testing.T) {
	// The source is a part of a larger image, and its place starts outside dst.
	whole := image.NewNRGBA(image.Rect(0, 0, 4, 2))
	whole.SetNRGBA(2, 1, color.NRGBA{R: 255, A: 255})
	whole.SetNRGBA(3, 1, color.NRGBA{G: 255, A: 51})
	dst := image.NewRGBA(image.Rect(0, 0, 4, 1))
	backdrop := Backdrop{Even: color.NRGBA{B: 100}, Odd: color.NRGBA{B: 200}, Square: 1}
	Picture(dst, image.Rect(-1, 0, 3, 2), whole.SubImage(image.Rect(2, 1, 4, 2)).(*image.NRGBA), backdrop, false)
	want := []byte{255, 0, 0, 255, 0, 51, 80, 255, 0, 51, 160, 255, 0, 0, 0, 0}
	if !slices.Equal(dst.Pix, want) {
		t.Errorf("got %v, want %v", dst.Pix, want)
	}
}

func TestShrinkKeepsHiddenColourOutOfEdges(t *testing.T) {
	src := &image.NRGBA{Pix: []byte{200, 0, 0, 255, 0, 255, 0, 0}, Stride: 8, Rect: image.Rect(0, 0, 2, 1)}
	if got := Shrink(src, 1).Pix; !slices.Equal(got, []byte{200, 0, 0, 127}) {
		t.Errorf("got %v", got)
	}
	if got := Shrink(src, 10).Pix; !slices.Equal(got, src.Pix) {
		t.Errorf("a small picture became %v", got)
	}
}

func TestShrinkAveragesFourPixels(t *testing.T) {
	src := &image.NRGBA{Stride: 16, Rect: image.Rect(0, 0, 4, 2), Pix: []byte{
		255, 0, 10, 255, 255, 255, 20, 255, 90, 0, 0, 255, 0, 255, 0, 0,
		255, 0, 30, 255, 255, 4, 43, 255, 30, 0, 0, 255, 0, 255, 0, 0,
	}}
	if got, want := Shrink(src, 2).Pix, []byte{255, 64, 25, 255, 60, 0, 0, 127}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPeaksTakeOneChannel(t *testing.T) {
	clip := &audio.Clip{Channels: 2, Samples: []int16{9, 1, 9, -7, 9, 5, 9, -5}}
	want := []Peak{{Low: -7, High: 5, Level: 5}, {Low: -5, High: 5, Level: 5}}
	if got := Peaks(clip, 1, 2); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWrap(t *testing.T) {
	for text, want := range map[string]string{
		"":        "",
		"abcd":    "abcd",
		"abcde":   "abcd",
		"ab cde":  "ab ",
		"abcd ef": "abcd ",
		"ééééé":   "éééé",
		"a\tb":    "a\t",
	} {
		if got := text[:Wrap(text, 4)]; got != want {
			t.Errorf("%q wraps after %q, want %q", text, got, want)
		}
	}
	if got := Wrap("\ta", 1); got != 1 {
		t.Errorf("a tab wider than the row takes %d bytes", got)
	}
}

func TestRoundCornersKeepsTheSidesAndTheMiddle(t *testing.T) {
	dst := image.NewRGBA(image.Rect(10, 10, 30, 22))
	Fill(dst, dst.Rect, color.NRGBA{R: 200, A: 255})
	RoundCorners(dst, 5)
	// The centre of pixel (11, 11) lies 4.95 from that of its corner's circle, so 55% of it is inside.
	for at, want := range map[image.Point]color.RGBA{
		{10, 10}: {}, {29, 10}: {}, {10, 21}: {}, {29, 21}: {},
		{11, 11}: {R: 110, A: 140}, {28, 20}: {R: 110, A: 140},
		{15, 10}: {R: 200, A: 255}, {10, 15}: {R: 200, A: 255}, {13, 13}: {R: 200, A: 255},
	} {
		if got := dst.RGBAAt(at.X, at.Y); got != want {
			t.Errorf("%v is %v, want %v", at, got, want)
		}
	}
}
