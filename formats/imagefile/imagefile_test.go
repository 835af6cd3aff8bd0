package imagefile

import (
	"bytes"
	"compress/zlib"
	"image/color"
	"slices"
	"testing"
	"time"

	"rummage/formats/archive"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

// A few pixels that libwebp encoded. The colours that the tests want are those that it decodes.
var (
	lossyWebP = pt.Hex("52494646D800000057454250565038580A00000010000000030000020000414C50480D000000010FF0C0FF8888300C11FD0F" +
		"020056503820A40000007004009D012A0400030000000025B00274B700FC00A501F8017001FC02FC03F4037800A400FC402D" +
		"DACBCC4000FEFFFF06EFFF78DFFD055186FFC78FFFED047F82DD87FFFF6CBF0CC16A5FDB7133FFEECD3D1FF63EDB27DFAA38" +
		"F779D046151CFCD98FFF80DDFFF83E60EF2FF27C7FFEE3F984D7F77FFE0FFFF0F0BFFE7D077BE64EB77F33FE9A46F9DC5864" +
		"07C849AFFEAECC89CBFB533E6CC06FFFB4F8D67FE3570000")
	animatedWebP = pt.Hex("52494646BC00000057454250565038580A00000012000000030000000000414E494D06000000000000000000414E4D462800" +
		"0000000000000000030000000000320000025650384C0F0000002F030000000710FD8FFE0722A2FF0100414E4D462A000000" +
		"010000000000010000000000FA0000005650384C110000002F0100000007D0FFFEF7BFFF8188E87F0000414E4D462E000000" +
		"000000000000020000000000B80B00025650384C150000002F020000100F1031FF03180C02495BBCED8FE87F1C00")
	animatedLossyWebP = pt.Hex("52494646F000000057454250565038580A00000012000000010000000000414E494D06000000000000000000414E4D465C00" +
		"000000000000000001000000000064000002414C50480300000000FF80005650382038000000B001009D012A0200010000C0" +
		"1225A000035F1416970000FEFF81F8CC3CCC4FAE5FF91D84375AFFFFFF576DFFFAD83FFFD5DB7FD594000000414E4D466000" +
		"000000000000000001000000000064000002414C5048030000000080FF00565038203C0000009001009D012A0200010000C0" +
		"1225A000033A0ED20000FEFEB67FFC889BFFBC0FFFE6954540FFFFE04EFFFE04EFFFE04EFFC09DFFE22D2DCDD3000000")
)

func plays(t *testing.T, f *Format, file []byte, milliseconds []time.Duration, frames ...string) {
	t.Helper()
	p, err := f.Decode(file)
	pt.Check(t, err)
	if info := pt.Must(f.Describe(archive.FromBytes(file))); len(p.Frames) != len(frames) || info.Frames != len(frames) {
		t.Fatalf("%d frames are described as %+v", len(p.Frames), info)
	}
	for i, frame := range p.Frames {
		pt.Pixels(t, frame.Mips[0], frames[i])
		if frame.Delay != milliseconds[i]*time.Millisecond {
			t.Errorf("frame %d lasts %v", i, frame.Delay)
		}
	}
}

func TestWebP(t *testing.T) {
	plays(t, WebP, lossyWebP, []time.Duration{0},
		"000401FF 160000FF FFDEDAFF B5211CFF / 280000FF 300000FF FFDDFFFF 932561FF / D01514FF B01B49FF 42008480 2200B880")
	plays(t, WebP, animatedWebP, []time.Duration{50, 250, 3000},
		"FF0000FF FF0000FF FF0000FF FF0000FF", "FF0000FF FF0000FF FFFFFFFF FFFFFFFF", "00000000 00000000 0000FF80 FFFFFFFF")
	plays(t, WebP, animatedLossyWebP, []time.Duration{100, 100}, "B01658FF 84002C80", "11107580 F3F2FFFF")
	_, err := WebP.Decode(animatedWebP[:len(animatedWebP)-3])
	pt.Refused(t, err, "truncated")
}

func chunk(tag, digits string) []byte { return appendChunk(nil, tag, pt.Hex(digits)) }

// row is the chunk of one row of indices, after a sequence number if it is given one.
func row(tag, number, indices string) []byte {
	body := bytes.NewBuffer(pt.Hex(number))
	w := zlib.NewWriter(body)
	pt.Must(w.Write(pt.Hex("00" + indices)))
	pt.Must(0, w.Close())
	return appendChunk(nil, tag, body.Bytes())
}

// control is a frame's width and left edge, its delay as a fraction, and how it is disposed of and blended.
func control(width, left, delay, ways string) []byte {
	return chunk("fcTL", "00000000 000000"+width+"00000001 000000"+left+"00000000"+delay+ways)
}

// twoPixels opens a PNG of 2×1 whose colours are red, half-clear blue, and white.
var twoPixels = slices.Concat([]byte(pngMagic), chunk("IHDR", "00000002 00000001 08 03 000000"),
	chunk("PLTE", "FF0000 0000FF FFFFFF"), chunk("tRNS", "FF80"))

var animatedPNG = slices.Concat(twoPixels, chunk("acTL", "00000004 00000000"), row("IDAT", "", "0202"),
	control("02", "00", "0001 0004", "00 00"), row("fdAT", "00000001", "0000"),
	control("01", "01", "0005 0000", "02 01"), row("fdAT", "00000003", "01"),
	control("01", "00", "0000 0001", "01 00"), row("fdAT", "00000005", "01"),
	control("01", "01", "0002 0001", "00 00"), row("fdAT", "00000007", "02"), chunk("IEND", ""))

func TestAnimatedPNG(t *testing.T) {
	plays(t, PNG, animatedPNG, []time.Duration{250, 50, 100, 2000},
		"FF0000FF FF0000FF", "FF0000FF 7F0080FF", "0000FF80 FF0000FF", "00000000 FFFFFFFF")
	_, err := PNG.Decode(animatedPNG[:len(animatedPNG)-20])
	pt.Refused(t, err, "truncated")
}

func TestOnlyChunksThatHoldPixelsMustBeSound(t *testing.T) {
	profile, pixels := chunk("iCCP", "00"), row("IDAT", "", "0001")
	profile[8]++
	plays(t, PNG, slices.Concat(twoPixels, profile, pixels), []time.Duration{0}, "FF0000FF 0000FF80")
	pixels[len(pixels)-1]++
	_, err := PNG.Decode(slices.Concat(twoPixels, pixels, chunk("IEND", "")))
	pt.Refused(t, err, "checksum")
}

func TestFurtherPagesOfATIFFAreTold(t *testing.T) {
	var file bytes.Buffer
	pt.Check(t, WriteTIFF(&file, pt.Flat(1, 1, color.NRGBA{1, 2, 3, 4})))
	data := file.Bytes()
	single := pt.Must(TIFF.Decode(data))
	directory := data[little.Uint32(data[4:]):]
	directory[2+12*int(directory[0])] = 8
	if several := pt.Must(TIFF.Decode(data)); single.Note != "" || several.Note == "" {
		t.Errorf("the notes are %q and %q", single.Note, several.Note)
	}
}

func fuzz(f *testing.F, format *Format, seeds ...[]byte) {
	describe := func(data []byte) (picture.Info, error) { return format.Describe(archive.FromBytes(data)) }
	pt.Fuzz(f, describe, format.Decode, nil, seeds...)
}

func FuzzPNG(f *testing.F)  { fuzz(f, PNG, animatedPNG) }
func FuzzWebP(f *testing.F) { fuzz(f, WebP, lossyWebP, animatedWebP, animatedLossyWebP) }
