// Package picturetest makes and compares the images that tests of picture formats use.
// It lies in testdata because the tests of both formats and app import it, and it is no API.
package picturetest

import (
	"encoding/hex"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"rummage/formats/picture"
)

// Scene is a little like a photograph: soft washes of colour, sharp-edged discs, and grain.
func Scene(width, height int, seed uint64, alpha picture.Alpha) *image.NRGBA {
	random := rand.New(rand.NewPCG(seed, 0))
	type disc struct {
		x, y, radius float64
		tint         [3]float64
	}
	discs := make([]disc, 12)
	for i := range discs {
		discs[i] = disc{random.Float64(), random.Float64(), 0.05 + 0.15*random.Float64(), [3]float64{random.Float64(), random.Float64(), random.Float64()}}
	}
	img := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		x, y := float64(i%width)/float64(max(width, 64)), float64(i/width)/float64(max(height, 64))
		grain := 4 * random.NormFloat64()
		for c := range 3 {
			v := 0.5 + 0.4*math.Sin(5*discs[c].x*x+5*discs[c].y*y+6*discs[c].tint[0])
			for _, d := range discs {
				if dx, dy := x-d.x, y-d.y; dx*dx+dy*dy < d.radius*d.radius {
					v = d.tint[c] * (0.8 - dy)
				}
			}
			img.Pix[4*i+c] = uint8(min(max(255*v+grain+random.NormFloat64(), 0), 255))
		}
		fade := uint8(min(max(765*float64(i%width)/float64(width)-200, 0), 255))
		img.Pix[4*i+3] = [...]uint8{picture.Opaque: 255, picture.CutOut: fade >> 7 * 255, picture.Blended: fade}[alpha]
	}
	return img
}

// Flat is an image of one colour.
func Flat(width, height int, c color.NRGBA) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range width * height {
		img.SetNRGBA(i%width, i/width, c)
	}
	return img
}

// PSNR compares premultiplied colour and alpha, in dB up to 60. Images of different sizes give 0.
func PSNR(a, b *image.NRGBA) float64 {
	if a.Rect != b.Rect {
		return 0
	}
	var noise float64
	for i := range a.Pix {
		miss := float64(a.Pix[i]) - float64(b.Pix[i])
		if i%4 != 3 {
			miss = (float64(a.Pix[i])*float64(a.Pix[i|3]) - float64(b.Pix[i])*float64(b.Pix[i|3])) / 255
		}
		noise += miss * miss
	}
	return min(60, 10*math.Log10(255*255*3*float64(len(a.Pix)/4)/noise))
}

// Near fails the test unless got is within a PSNR of want.
func Near(t testing.TB, got, want *image.NRGBA, dB float64) {
	t.Helper()
	if psnr := PSNR(got, want); psnr < dB {
		t.Errorf("an image of %v is within %.1f dB of the wanted one of %v; want %.1f", got.Rect.Size(), psnr, want.Rect.Size(), dB)
	}
}

// Pixels fails the test unless an image's rows, parted by " / ", are the given RRGGBBAA words.
func Pixels(t testing.TB, img *image.NRGBA, want string) {
	t.Helper()
	var rows []string
	for y := range img.Rect.Dy() {
		var row []string
		for x := range img.Rect.Dx() {
			row = append(row, fmt.Sprintf("%X", img.Pix[y*img.Stride+4*x:][:4]))
		}
		rows = append(rows, strings.Join(row, " "))
	}
	if got := strings.Join(rows, " / "); got != want {
		t.Errorf("the pixels are\n%s, want\n%s", got, want)
	}
}

// Hex reads hex digits, with any spaces between them.
func Hex(digits string) []byte {
	return Must(hex.DecodeString(strings.Join(strings.Fields(digits), "")))
}

// Must panics on an error, for the steps that only set a test up.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Check ends the test on an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Refused fails the test unless there is an error that holds a word.
func Refused(t testing.TB, err error, word string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), word) {
		t.Errorf("the error is %v, want one that says %q", err, word)
	}
}

// Fuzz checks that whatever decodes agrees with its description and, if replace is not
// nil, that it either refuses a new image or gives a file that decodes.
func Fuzz(f *testing.F, describe func([]byte) (picture.Info, error), decode func([]byte) (*picture.Picture, error),
	replace func([]byte, *image.NRGBA) ([]byte, error), seeds ...[]byte) {
	const quickPixels = 1 << 14
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		info, infoErr := describe(data)
		if infoErr == nil && info.Width*info.Height*info.Frames > quickPixels {
			return
		}
		p, err := decode(data)
		if err != nil {
			return
		}
		Check(t, infoErr)
		if p.Image().Rect != image.Rect(0, 0, info.Width, info.Height) || len(p.Frames) != info.Frames {
			t.Fatalf("%d frames of %v are described as %+v", len(p.Frames), p.Image().Rect, info)
		}
		if replace == nil {
			return
		}
		for _, size := range []image.Point{p.Image().Rect.Size(), {8, 4}} {
			if next, err := replace(data, Flat(size.X, size.Y, color.NRGBA{200, 100, 50, 150})); err == nil {
				_, err = decode(next)
				Check(t, err)
			}
		}
	})
}
