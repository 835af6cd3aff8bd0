package pictures

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"slices"
	"testing"

	"rummage/formats/archive"
	"rummage/formats/gaf"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

var red = color.NRGBA{255, 0, 0, 255}

func asFile(kind string, img *image.NRGBA) []byte {
	return pt.Must(fileWriters[kind].Encode(picture.Still("", img)))
}

func TestEveryWrittenTypeIsSniffedAndLoaded(t *testing.T) {
	img := pt.Scene(65, 64, 1, picture.Opaque)
	for kind := range fileWriters {
		data := asFile(kind, img)
		if got := Sniff(data[:archive.HeadSize], int64(len(data))); got != kind {
			t.Errorf("a %s is sniffed as %q", kind, got)
		}
		dB := 30.0
		if kind == "jpg" { // which halves the resolution of colour
			dB = 25
		}
		pt.Near(t, pt.Must(Load(archive.FromBytes(data))).Image(), img, dB)
		_, err := Load(archive.FromBytes(data[:len(data)/2]))
		if kind != "tga" { // which is only known by its length
			pt.Refused(t, err, "truncated")
		}
	}
	_, err := Load(archive.FromBytes([]byte("RIFF....WAVEfmt and so on, for a while")))
	pt.Refused(t, err, "no picture")
}

func TestPNGKeepsHiddenColour(t *testing.T) {
	deep := image.NewNRGBA64(image.Rect(0, 0, 1, 1))
	deep.SetNRGBA64(0, 0, color.NRGBA64{0x1010, 0x2020, 0xFEFE, 0})
	paletted := image.NewPaletted(deep.Rect, color.Palette{color.NRGBA{0x10, 0x20, 0xFE, 0}})
	for _, img := range []image.Image{deep, paletted} {
		var file bytes.Buffer
		pt.Check(t, png.Encode(&file, img))
		pt.Pixels(t, pt.Must(Load(archive.FromBytes(file.Bytes()))).Image(), "1020FE00")
	}
	img := pt.Scene(33, 7, 1, picture.Blended)
	if got := pt.Must(png.Decode(bytes.NewReader(asFile("png", img)))).(*image.NRGBA); !bytes.Equal(got.Pix, img.Pix) {
		t.Error("image/png reads other pixels than were written")
	}
}

func TestHugePNGIsRefusedByItsHeader(t *testing.T) {
	data := asFile("png", pt.Flat(1, 1, red))
	copy(data[16:], pt.Hex("00007000 00007000"))
	binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
	_, err := Load(archive.FromBytes(data))
	pt.Refused(t, err, "limit")
}

func TestUnusualTIFFIsRefusedWithAdvice(t *testing.T) {
	const compressionNone, compressionJPEG = "\x03\x01\x03\x00\x01\x00\x00\x00\x01", "\x03\x01\x03\x00\x01\x00\x00\x00\x07"
	data := bytes.Replace(asFile("tiff", pt.Flat(2, 2, red)), []byte(compressionNone), []byte(compressionJPEG), 1)
	_, err := Load(archive.FromBytes(data))
	pt.Refused(t, err, "save it as a PNG")
}

// turnedJPEG is stored as 16×8, with Exif data that stands it on its side.
func turnedJPEG() []byte {
	return slices.Insert(asFile("jpg", pt.Flat(16, 8, red)), 2, pt.Hex("FFE1 001E 457869660000 4D4D002A 00000008 0001 0112 0003 00000001 0006 0000")...)
}

// The same red pixel as each kind of WebP, for which Go has no encoder.
var webpFiles = [][]byte{
	pt.Hex("524946461C000000574542505650384C0F0000002F000000000710FD8FFE0722A2FF0100"),
	pt.Hex("524946463C000000574542505650382030000000D001009D012A0100010002003425A00274BA01F80003B000FEF0C40BFF20B96175C8D7FF203FE407FC80FFF8F2000000"),
}

func TestWebP(t *testing.T) {
	for _, file := range webpFiles {
		if got := pt.Must(Load(archive.FromBytes(file))).Image().NRGBAAt(0, 0); got.R < 230 || got.G > 20 || got.A != 255 {
			t.Errorf("got %v", got)
		}
	}
}

func spriteFile() []byte {
	return pt.Must(gaf.Encode(picture.Still("", pt.Flat(1, 1, red)), color.Palette{red}))
}

func FuzzFiles(f *testing.F) {
	seeds := append([][]byte{[]byte("JASC-PAL\n0100\n1\n1 2 3\n"), []byte("RIFF....PAL data............"), spriteFile(), turnedJPEG()}, webpFiles...)
	for _, kind := range []string{"png", "jpg", "tiff"} {
		seeds = append(seeds, asFile(kind, pt.Scene(4, 4, 1, picture.Blended)))
	}
	entry := func(data []byte) *archive.Entry {
		if bytes.Contains(data, []byte("PAL")) {
			return &archive.Entry{Type: "pal", Data: archive.FromBytes(data)}
		}
		return &archive.Entry{Type: "png", Data: archive.FromBytes(data)}
	}
	pt.Fuzz(f, func(data []byte) (picture.Info, error) { return describeFile(nil, entry(data)) },
		func(data []byte) (*picture.Picture, error) { return decodeFile(nil, entry(data), Greys) }, nil, seeds...)
}

func TestResizeKeepsHiddenColourOutOfSight(t *testing.T) {
	img := pt.Flat(16, 1, color.NRGBA{0, 255, 0, 0})
	copy(img.Pix, pt.Flat(7, 1, red).Pix)
	small := resize(img, image.Pt(8, 1))
	if edge, hidden := small.NRGBAAt(3, 0), small.NRGBAAt(7, 0); edge.R != 255 || edge.G != 0 || edge.A == 0 || edge.A == 255 || hidden != img.NRGBAAt(15, 0) {
		t.Errorf("the edge is %v, and the hidden colour %v", edge, hidden)
	}
}

func TestAPhotoOnItsSideIsTurned(t *testing.T) {
	e := &archive.Entry{Type: "jpeg", Data: archive.FromBytes(turnedJPEG())}
	if info, size := pt.Must(describeFile(nil, e)), pt.Must(decodeFile(nil, e, Greys)).Image().Rect.Size(); info.Width != 8 || size != image.Pt(8, 16) {
		t.Errorf("a photo on its side is described as %+v, and measures %v", info, size)
	}
}
