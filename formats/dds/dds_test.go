package dds

import (
	"encoding/hex"
	"image"
	"image/color"
	"slices"
	"testing"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

var codec = pt.Codec{Describe: Describe, Decode: Decode, Replace: Replace}

// twoPixels is the header of 2×1 pixels, given the seven words of its pixel format.
func twoPixels(format string) string {
	return "44445320 7C000000 07100000 01000000 02000000" + pt.Zeros(56) + "20000000" + format + pt.Zeros(20)
}

func bigEndian(header string) string {
	data := pt.Hex(header)
	for word := range slices.Chunk(data, 4) {
		slices.Reverse(word)
	}
	return hex.EncodeToString(data)
}

var dxt1 = twoPixels("04000000 44585431" + pt.Zeros(20))

func dx10(format, alphaMode string) string {
	return twoPixels("04000000 44583130"+pt.Zeros(20)) + format + "000000 03000000 00000000 01000000" + alphaMode + "000000"
}

var files = []pt.File{
	{Name: "DXT1", Data: dxt1 + "00F8 1F00 E4000000", Want: "FF0000FF 0000FFFF"},
	{Name: "PlayStation 3", Data: bigEndian(dxt1) + "00F8 1F00 E4000000", Want: "FF0000FF 0000FFFF"},
	{Name: "Direct3D 10", Data: twoPixels("04000000 44583130"+pt.Zeros(20)) + "1C000000" + pt.Zeros(16) + "01020304 05060708", Want: "01020304 05060708"},
	{Name: "DXT5", Data: twoPixels("04000000 44585435"+pt.Zeros(20)) + "2010 080000000000 00F8 1F00 E4000000", Want: "FF000020 0000FF10"},
	{Name: "DXT4", Data: twoPixels("04000000 44585434"+pt.Zeros(20)) + "8442 080000000000 0080 0800 E4000000", Want: "FF000084 0000FF42"},
	{Name: "premultiplied", Data: dx10("1C", "02") + "40201080 00000000", Want: "80402080 00000000"},
	{Name: "said to be opaque", Data: dx10("1C", "03") + "01020304 05060700", Want: "010203FF 050607FF"},
	{Name: "grey as colour", Data: twoPixels("40000000 00000000 08000000 FF000000"+pt.Zeros(12)) + "10 30", Want: "101010FF 303030FF"},
	{Name: "BC4", Data: twoPixels("04000000 41544931"+pt.Zeros(20)) + "2010 080000000000", Want: "202020FF 101010FF"},
	{Name: "BC5", Data: twoPixels("04000000 41544932"+pt.Zeros(20)) + "2010 080000000000 4030 010000000000", Want: "203000FF 104000FF"},
	{Name: "24 bits", Data: twoPixels("40000000 00000000 18000000 0000FF00 00FF0000 FF000000 00000000") + "010203 040506", Want: "030201FF 060504FF"},
	{Name: "4444", Data: twoPixels("41000000 00000000 10000000 000F0000 F0000000 0F000000 00F00000") + "3412 0FF0", Want: "22334411 0000FFFF"},
	{Name: "10 bits", Data: twoPixels("41000000 00000000 20000000 FF030000 00FC0F00 0000F03F 000000C0") + "FF0300C0 00000860", Want: "FF0000FF 00808055"},
	{Name: "grey with alpha", Data: twoPixels("01000200 00000000 10000000 FF000000"+pt.Zeros(8)+"00FF0000") + "1020 3040", Want: "10101020 30303040"},
}

func TestKnownFiles(t *testing.T) { codec.Test(t, files) }

func TestWhatCannotBeReadIsNamed(t *testing.T) {
	for words, file := range map[string]string{
		"BC7":   dx10("62", "00") + pt.Zeros(16),
		"masks": twoPixels("40000000 00000000 18000000 000000FF 0000FF00 00FF0000 00000000") + pt.Zeros(6),
	} {
		_, err := Decode(pt.Hex(file))
		pt.Refused(t, err, words)
	}
}

func TestPaddedRows(t *testing.T) {
	data := pt.Hex(twoPixels("00000200 00000000 08000000 FF000000"+pt.Zeros(12)) + "1020 EEEE 3040 EEEE")
	data[8], data[12], data[20] = 0x0F, 2, 4 // the flags, the height and the pitch
	const want = "101010FF 202020FF / 303030FF 404040FF"
	img := pt.Must(Decode(data)).Image()
	pt.Pixels(t, img, want)
	pt.Pixels(t, pt.Must(Decode(pt.Must(Replace(data, img)))).Image(), want)
}

func TestPlainKeepsThePixels(t *testing.T) {
	for _, file := range files {
		plain := pt.Must(Plain(pt.Hex(file.Data)))
		pt.Pixels(t, pt.Must(Decode(plain)).Image(), file.Want)
		if odd := Oddity(plain); odd != "" {
			t.Errorf("%s still has %s", file.Name, odd)
		}
	}
	const block = "00F81F00E4000000"
	modern := pt.Hex(dx10("47", "00") + block)
	modern[12], modern[16] = 4, 4
	plain := pt.Must(Plain(modern))
	if string(plain[84:88]) != "DXT1" || !slices.Equal(plain[headerSize:], pt.Hex(block)) {
		t.Errorf("a DXT1 became % X", plain)
	}
	if Oddity(modern) != "a DX10 header" || Oddity(pt.Hex(dxt1)) == "" {
		t.Errorf("the oddities are %q and %q", Oddity(modern), Oddity(pt.Hex(dxt1)))
	}
}

func TestOwnMipsGoIn(t *testing.T) {
	red, green := color.NRGBA{R: 255, A: 255}, color.NRGBA{G: 255, A: 255}
	old := pt.Must(Encode(pt.Flat(4, 4, green)))
	got := pt.Must(Decode(pt.Must(ReplaceMips(old, []*image.NRGBA{pt.Flat(4, 4, green), pt.Flat(2, 2, red)}))))
	pt.Near(t, got.Image(), pt.Flat(4, 4, green), 60)
	pt.Pixels(t, got.Frames[0].Mips[2], "FF0000FF")
}

func TestCutOutsKeepTheirCoverageInTheMips(t *testing.T) {
	fence := pt.Flat(64, 64, color.NRGBA{G: 200})
	for i := 0; i < 64*64; i += 4 {
		fence.Pix[4*i+3] = 255
	}
	old := pt.Must(Encode(pt.Scene(64, 64, 1, picture.Opaque)))
	for level, mip := range pt.Must(Decode(pt.Must(Replace(old, fence)))).Frames[0].Mips[:6] {
		if got := picture.Coverage(mip); got != 0.25 {
			t.Errorf("mip %d covers %v", level, got)
		}
	}
}

func FuzzDDS(f *testing.F) { codec.Fuzz(f, files) }

func TestNewSizeGetsItsOwnMips(t *testing.T) {
	img := pt.Scene(20, 12, 1, picture.Blended)
	data := pt.Must(Replace(pt.Must(Encode(pt.Scene(8, 8, 1, picture.Blended))), img))
	if info := pt.Must(Describe(data)); info != (picture.Info{Width: 20, Height: 12, Frames: 1, Mips: 5, Encoding: "DXT5"}) || len(data) != 128+16*(15+6+2+1+1) {
		t.Errorf("%d bytes hold %+v", len(data), info)
	}
	pt.Near(t, pt.Must(Decode(data[:len(data)-1])).Image(), img, 30)
}
