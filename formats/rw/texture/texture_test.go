package texture

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"slices"
	"testing"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/formats/rw/internal/chunk"
)

func wrapRaster(parts ...[]byte) []byte {
	return Spec{Stamp: Stamp34}.dictionary(nil, chunk.Wrap(chunk.Struct, Stamp34, parts...))
}

func direct3D(platform, fields, rest string) []byte {
	return wrapRaster(pt.Hex(platform+"000000 01110000"), make([]byte, 64), pt.Hex(fields), pt.Hex(rest))
}

func ps2(h ps2Header, body string) []byte {
	wrap := func(kind uint32, parts ...[]byte) []byte { return chunk.Wrap(kind, Stamp33, parts...) }
	return Spec{Stamp: Stamp33}.dictionary(nil, wrap(chunk.Struct, []byte("PS2\x00\x02\x11\x00\x00")), wrap(chunk.String, make([]byte, 4)),
		wrap(chunk.String, make([]byte, 4)), wrap(chunk.Struct, wrap(chunk.Struct, record(le, h)), wrap(chunk.Struct, pt.Hex(body))))
}

var known = []struct {
	name string
	data []byte
	want string
}{
	{"GameCube C4", wrapRaster(pt.Hex("00000006" + pt.Zeros(84) + "00004304 0002 0001 04 01 08 02 00000001  FC00 3F80" + pt.Zeros(28) + "00000020 10" + pt.Zeros(31))),
		"FF88006D FF0000FF"},
	{"Xbox 888 in Morton order", direct3D("05", "00060000 00000000 0400 0200 20 01 04 00",
		"20000000 000000CD 010000CD 020000CD 030000CD 040000CD 050000CD 060000CD 070000CD"),
		"000000FF 000001FF 000004FF 000005FF / 000002FF 000003FF 000006FF 000007FF"},
	{"Xbox palette with filler", direct3D("05", "00260000 00000000 0100 0100 08 01 04 00", "01000000 00000000 302010CD"+pt.Zeros(1016)+"01"), "102030FF"},
	{"Xbox DXT1 that claims 565", direct3D("05", "00020000 00000000 0200 0100 10 01 04 0C", "08000000 00F8 1F00 E4000000"), "FF0000FF 0000FFFF"},
	{"PC 8 palette", direct3D("08", "00250000 01000000 0100 0100 08 01 04 00", "10203040"+pt.Zeros(1020)+"01000000 00"), "10203040"},
	{"PC 8 with an empty mip", direct3D("08", "00820000 00000000 0200 0100 10 02 04 01", "08000000 00F8 1F00 E4000000 00000000"), "FF0000FF 0000FFFF"},
	{"PC 9 DXT3", direct3D("09", "00030000 44585433 0100 0100 10 01 04 09", "10000000 08"+pt.Zeros(7)+"00F8 1F00 00000000"), "FF000088"},
	{"PC 9 4444", direct3D("09", "00030000 1A000000 0100 0100 10 01 04 01", "02000000 3412"), "22334411"},
	{"PS2 32-bit", ps2(ps2Header{Width: 2, Height: 1, Depth: 32, Raster: color8888}, "10203080 10203040"), "102030FF 1020307F"},
	{"PS2 16-bit", ps2(ps2Header{Width: 2, Height: 1, Depth: 16, Raster: color1555}, "1F80 007C"), "FF0000FF 0000FF00"},
	{"PS2 palette order", ps2(ps2Header{Width: 1, Height: 1, Depth: 8, Raster: palette8 | color8888, PixelBytes: 16},
		"08"+pt.Zeros(15+16*4)+"01020380"+pt.Zeros(239*4)), "010203FF"},
}

func TestKnownTextures(t *testing.T) {
	for _, c := range known {
		t.Run(c.name, func(t *testing.T) {
			p, err := Decode(c.data)
			pt.Check(t, err)
			pt.Pixels(t, p.Image(), c.want)
			again := pt.Must(Replace(c.data, p.Image()))
			pt.Pixels(t, pt.Must(Decode(again)).Image(), c.want)
			if len(again) != len(c.data) {
				t.Errorf("replacing made %d bytes of %d", len(again), len(c.data))
			}
			_, err = Decode(c.data[:len(c.data)-29])
			pt.Refused(t, err, "truncated")
		})
	}
}

func TestPS2Swizzle(t *testing.T) {
	for p, want := range map[image.Point]int{{0, 0}: 0, {1, 0}: 4, {8, 0}: 2, {16, 0}: 32, {0, 1}: 64, {0, 2}: 17, {0, 4}: 144, {5, 7}: 213} {
		if got := swizzled(32, 8).At(p.X, p.Y); got != want {
			t.Errorf("%v is stored at %d, want %d", p, got, want)
		}
	}
}

func TestPS2VideoMemory(t *testing.T) {
	h, _, palette := planPS2(128, 128)
	if h.Tex0 != 0x20000005DD308000 || h.PaletteBlock != 0x40 || h.VideoWords != 0x1800 || palette.Position.High != 0x400000 {
		t.Errorf("a texture that fills its pages has %+v and %+v", h, palette)
	}
	if h, _, palette = planPS2(64, 64); h.PaletteBlock != 28 || h.VideoWords != 2048 || palette.Position.High != 16<<16|48 {
		t.Errorf("a texture that shares its page has %+v and %+v", h, palette)
	}
}

func TestNewTexturesHaveTheGamesFormats(t *testing.T) {
	for _, c := range []struct {
		spec   Spec
		alpha  picture.Alpha
		at     int
		fields string
	}{
		{Spec{GameCube, Stamp33, 0x1101, "a"}, picture.Opaque, 88, "00000104 0020 0010 04 01 0E FF 00000000 00000100"},
		{Spec{GameCube, Stamp34, 0x3302, "a"}, picture.Opaque, 88, "00008004 0020 0010 04 06 0E FF 00000000 000001C0"},
		{Spec{GameCube, Stamp37, 0x1101, "a"}, picture.Blended, 88, "00002304 0020 0010 08 01 09 02 00000001"},
		{Spec{Xbox, Stamp35, 0x1101, "a"}, picture.Opaque, 72, "00260000 00000000 2000 1000 08 01 04 00 00020000"},
		{Spec{Xbox, Stamp35, 0x1101, "a"}, picture.CutOut, 72, "00050000 01000000 2000 1000 20 01 04 00 00080000"},
		{Spec{Xbox, Stamp37, 0x1106, "a"}, picture.Blended, 72, "00850000 01000000 2000 1000 20 06 04 0E D0020000"},
		{Spec{PC, Stamp37, 0x1106, "a"}, picture.Opaque, 72, "00860000 00000000 2000 1000 20 06 04 00 00080000"},
		{Spec{PS2, Stamp34, 0x1102, "four"}, picture.Blended, 68, "20000000 10000000 08000000 0425 0200"},
	} {
		t.Run(fmt.Sprint(c.spec.Platform, c.alpha), func(t *testing.T) {
			img := pt.Scene(32, 16, 1, c.alpha)
			data := pt.Must(New(c.spec, img))
			if got := data[rasterAt+c.at:][:len(pt.Hex(c.fields))]; !bytes.Equal(got, pt.Hex(c.fields)) {
				t.Errorf("the header has % X", got)
			}
			if spec := pt.Must(SpecOf(data[:min(len(data), HeadSize)])); spec != c.spec {
				t.Errorf("the spec reads as %+v", spec)
			}
			pt.Near(t, pt.Must(Decode(data)).Image(), img, 29)

			larger := pt.Scene(64, 32, 2, c.alpha)
			resized, err := Replace(data, larger)
			if c.spec.Platform == PS2 {
				pt.Refused(t, err, "size")
			} else if !slices.Equal(resized, pt.Must(New(c.spec, larger))) {
				t.Error("a resized texture differs from one made at that size")
			}
		})
	}
}

func TestTransparencySetsTheFlag(t *testing.T) {
	data := pt.Must(New(Spec{Platform: GameCube, Stamp: Stamp34}, pt.Flat(8, 8, color.NRGBA{A: 255})))
	if after := pt.Must(Replace(data, pt.Scene(8, 8, 1, picture.CutOut))); data[0x9B] != 0 || after[0x9B] != 1 {
		t.Errorf("the flag went from %d to %d", data[0x9B], after[0x9B])
	}
}

func TestSizes(t *testing.T) {
	for wanted, want := range map[image.Point]image.Point{{100, 1}: {128, 4}, {4000, 2000}: {1024, 512}, {64, 80}: {64, 64}} {
		if got := GameCube.Size(wanted); got != want {
			t.Errorf("%v becomes %v, want %v", wanted, got, want)
		}
	}
	_, err := New(Spec{Platform: Xbox}, pt.Flat(6, 4, color.NRGBA{}))
	pt.Refused(t, err, "6×4")
}

func FuzzTexture(f *testing.F) {
	seeds := [][]byte{pt.Must(New(Spec{Platform: PS2}, pt.Scene(16, 16, 1, picture.Opaque))), pt.Must(New(Spec{Platform: GameCube, Stamp: Stamp34}, pt.Scene(8, 8, 1, picture.Opaque)))}
	for _, c := range known {
		seeds = append(seeds, c.data)
	}
	pt.Fuzz(f, func(data []byte) (picture.Info, error) {
		if _, err := SpecOf(data); err != nil {
			return picture.Info{}, err
		}
		return Describe(data)
	}, Decode, Replace, seeds...)
}
