package pixel_test

import (
	"bytes"
	"image"
	"image/color"
	"math/rand/v2"
	"testing"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

type layout func(width, height, mips int) (*pixel.Surface, error)

func inRows(f pixel.Format) layout {
	return func(width, height, mips int) (*pixel.Surface, error) {
		return pixel.Chain(f, pixel.Rows, width, height, mips, 0)
	}
}

func inGX(code int) layout {
	return func(width, height, mips int) (*pixel.Surface, error) { return pixel.GX(code, width, height, mips, 0) }
}

func indexed(bits int) layout {
	return func(width, height, mips int) (*pixel.Surface, error) {
		s, err := pixel.Chain(pixel.Format{Name: "indices", Packing: pixel.HighFirst(bits)}, pixel.Rows, width, height, mips, 4<<bits)
		s.Palette = pixel.Palette{Format: pixel.ARGB8888, Count: 1 << bits}
		return s, err
	}
}

func roundTrip(t testing.TB, l layout, img *image.NRGBA, mips int) *picture.Picture {
	s := pt.Must(l(img.Rect.Dx(), img.Rect.Dy(), mips))
	p, err := s.Decode(pt.Must(s.Append(nil, img)))
	pt.Check(t, err)
	return p
}

func TestKnownPixels(t *testing.T) {
	for _, c := range []struct {
		name       string
		layout     layout
		data, want string
	}{
		{"RGB5A3", inGX(pixel.GXRGB5A3), "FC00 8421 3F80 0123", "FF0000FF 080808FF FF88006D 11223300"},
		{"RGB565", inGX(pixel.GXRGB565), "F800 07E0 001F 8410", "FF0000FF 00FF00FF 0000FFFF 848284FF"},
		{"RGBA8", inGX(pixel.GXRGBA8), "0102 0304" + pt.Zeros(28) + "0506 0708", "02050601 04070803 00000000 00000000"},
		{"I4", inGX(pixel.GXI4), "1F 80", "11111111 FFFFFFFF 88888888 00000000"},
		{"IA4", inGX(pixel.GXIA4), "F1 2E", "111111FF EEEEEE22 00000000 00000000"},
		{"IA8", inGX(pixel.GXIA8), "80 40", "40404080 00000000 00000000 00000000"},
		{"CMPR in eighths", inGX(pixel.GXCMPR), "F800 001F 1B", "FF0000FF 0000FFFF 9F005FFF 5F009FFF"},
		{"CMPR cut out", inGX(pixel.GXCMPR), "001F F800 1B", "0000FFFF FF0000FF 7F007FFF 7F007F00"},
		{"DXT1 in thirds", inRows(pixel.DXT1), "00F8 1F00 E4", "FF0000FF 0000FFFF AA0055FF 5500AAFF"},
		{"DXT1 cut out", inRows(pixel.DXT1), "1F00 00F8 E4", "0000FFFF FF0000FF 7F007FFF 00000000"},
		{"DXT3 has four colours", inRows(pixel.DXT3), "F0 81 000000000000 1F00 00F8 E4", "0000FF00 FF0000FF 5500AA11 AA005588"},
		{"DXT5 in sevenths", inRows(pixel.DXT5), "FF 00 880E00000000", "000000FF 00000000 000000DA 00000024"},
		{"DXT5 in fifths", inRows(pixel.DXT5), "0A 6E AA0F00000000", "0000001E 0000005A 00000000 000000FF"},
	} {
		t.Run(c.name, func(t *testing.T) {
			data := append(pt.Hex(c.data), make([]byte, 64)...)
			pt.Pixels(t, pt.Must(pt.Must(c.layout(4, 1, 1)).Decode(data)).Image(), c.want)
		})
	}
}

func TestOrders(t *testing.T) {
	gx := func(code int) pixel.Order { return pt.Must(pixel.GX(code, 20, 20, 1, 0)).Levels[0].Order }
	for _, c := range []struct {
		name            string
		order           pixel.Order
		x, y, at, units int
	}{
		{"square Morton", pixel.Morton(8, 8), 5, 3, 0b011011, 64},
		{"wide Morton", pixel.Morton(16, 2), 13, 1, 0b11011, 32},
		{"tall Morton", pixel.Morton(2, 16), 1, 12, 0b11001, 32},
		{"8×4 tiles", gx(pixel.GXC8), 9, 6, 4*32 + 17, 15 * 32},
		{"4×4 tiles", gx(pixel.GXRGB565), 9, 6, 7*16 + 9, 400},
		{"CMPR's blocks", gx(pixel.GXCMPR), 3, 2, 4*4 + 1, 36},
		{"flipped", pixel.Layout(pixel.Rows).Flipped(true, true)(4, 3), 0, 0, 11, 12},
	} {
		if at := c.order.At(c.x, c.y); at != c.at || c.order.Units != c.units {
			t.Errorf("%s: unit %d of %d, want %d of %d", c.name, at, c.order.Units, c.at, c.units)
		}
	}
}

func TestEveryWordSurvives(t *testing.T) {
	for _, f := range []pixel.Format{pixel.RGB565, pixel.ARGB1555, pixel.ARGB4444, pt.Must(pixel.GXPalette(0)), pt.Must(pixel.GXPalette(2))} {
		for v := range uint32(1 << 16) {
			if c := f.Word.Unpack(v); f.Word.Unpack(f.Word.Pack(c)) != c {
				t.Fatalf("%s: %04X does not come back as %v", f.Name, v, c)
			}
		}
	}
}

func TestEncodersKeepTheirQuality(t *testing.T) {
	for _, c := range []struct {
		layout layout
		alpha  picture.Alpha
		dB     float64
	}{
		{inRows(pixel.DXT1), picture.Opaque, 33}, {inRows(pixel.DXT1), picture.CutOut, 33}, {inGX(pixel.GXCMPR), picture.Opaque, 33},
		{inGX(pixel.GXCMPR), picture.CutOut, 33}, {inRows(pixel.DXT3), picture.Blended, 33}, {inRows(pixel.DXT5), picture.Blended, 34},
		{indexed(8), picture.Opaque, 37}, {indexed(8), picture.Blended, 36}, {indexed(4), picture.CutOut, 26},
	} {
		img := pt.Scene(70, 61, 1, c.alpha)
		p := roundTrip(t, c.layout, img, 7)
		t.Run(p.Encoding, func(t *testing.T) {
			pt.Near(t, p.Image(), img, c.dB)
			for i := 3; i < len(img.Pix); i += 4 {
				if want, got := img.Pix[i], p.Image().Pix[i]; want != got && (want == 0 || c.alpha != picture.Blended) {
					t.Fatalf("alpha %d became %d", want, got)
				}
			}
		})
	}
}

func TestFewColoursAreKeptExactly(t *testing.T) {
	random, img := rand.New(rand.NewPCG(1, 1)), image.NewNRGBA(image.Rect(0, 0, 16, 16))
	for i := range img.Pix {
		img.Pix[i] = uint8(random.IntN(4) * 85)
	}
	if !bytes.Equal(roundTrip(t, indexed(8), img, 1).Image().Pix, img.Pix) {
		t.Error("256 pixels do not fit a palette of 256")
	}
}

func TestUntouchedBlocksKeepTheirBytes(t *testing.T) {
	s, old := pt.Must(inRows(pixel.DXT5)(8, 4, 1)), pt.Hex("0A6E AA0F12345678 1F00 00F8 00000000 FF00 880E00000000 1234 5678 E4E4E4E4")
	img, file := pt.Must(s.Decode(old)).Image(), bytes.Clone(old)
	img.SetNRGBA(7, 3, color.NRGBA{255, 255, 255, 255})
	pt.Check(t, s.Paint(file, img))
	if !bytes.Equal(file[:16], old[:16]) || bytes.Equal(file[16:], old[16:]) {
		t.Errorf("the blocks are now % X", file)
	}
}

func TestMipsIgnoreHiddenColour(t *testing.T) {
	img := &image.NRGBA{Pix: pt.Hex("FF0000FF 00FF0000 10203000 30405000"), Stride: 16, Rect: image.Rect(0, 0, 4, 1)}
	mips := roundTrip(t, inRows(pixel.ARGB8888), img, 9).Frames[0].Mips
	pt.Pixels(t, mips[1], "FF000080 20304000")
	pt.Pixels(t, mips[len(mips)-1], "FF000040")
}

func TestSizesAreRefusedBeforeAllocating(t *testing.T) {
	_, err := inRows(pixel.DXT1)(30000, 30000, 1)
	pt.Refused(t, err, "limit")
	_, err = pt.Must(inRows(pixel.DXT1)(8000, 8000, 1)).Decode(make([]byte, 100))
	pt.Refused(t, err, "truncated")
}
