package pictures

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"slices"
	"strings"
	"testing"

	"rummage/formats/archive"
	"rummage/formats/gaf"
	"rummage/formats/pcx"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

var red, blue = color.NRGBA{255, 0, 0, 255}, color.NRGBA{0, 0, 255, 255}

func asFile(kind string, img *image.NRGBA) []byte {
	return pt.Must(fileWriters[kind].encode(picture.Still("", img)))
}

func pngs(images ...*image.NRGBA) (files []*archive.Data) {
	for _, img := range images {
		files = append(files, archive.FromBytes(asFile("png", img)))
	}
	return files
}

// folderOf holds files by their paths.
func folderOf(files map[string][]byte) *archive.Contents {
	c := &archive.Contents{Format: &archive.Format{Admit: func(_ *archive.Contents, e *archive.Entry) error {
		e.Key = e.Name
		return nil
	}}}
	for path, data := range files {
		place, name, _ := strings.Cut(path, "/")
		kind, _ := archive.FileType(name)
		c.Put(&archive.Entry{Key: path, Name: name, Type: kind, Place: place, Data: archive.FromBytes(data)})
	}
	return c
}

func decoded(c *archive.Contents, key string) *picture.Picture {
	return pt.Must(Decode(c, c.Entry(key), DecodeOptions{}))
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
	pt.Refused(t, err, "not a picture")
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

func TestOrientations(t *testing.T) {
	stored := &image.NRGBA{Pix: pt.Hex("01000000 02000000 03000000 04000000"), Stride: 8, Rect: image.Rect(0, 0, 2, 2)}
	for o, want := range []string{1: "1234", 2: "2143", 3: "4321", 4: "3412", 5: "1324", 6: "3142", 7: "4231", 8: "2413"}[1:] {
		p := orientation(o + 1).apply(stored).Pix
		if got := string([]byte{'0' + p[0], '0' + p[4], '0' + p[8], '0' + p[12]}); got != want {
			t.Errorf("orientation %d gives %s, want %s", o+1, got, want)
		}
	}
	c := folderOf(map[string][]byte{"a/b.jpeg": turnedJPEG()})
	if info, size := pt.Must(Describe(c, c.Entry("a/b.jpeg"))), decoded(c, "a/b.jpeg").Image().Rect.Size(); info.Width != 8 || size != image.Pt(8, 16) {
		t.Errorf("a photo on its side is described as %+v, and measures %v", info, size)
	}
}

func paletteFile(c color.NRGBA) []byte { return pt.Must(pcx.Encode(pt.Flat(1, 1, c), nil)) }

func spriteFile() []byte {
	return pt.Must(gaf.Encode(picture.Still("", pt.Flat(1, 1, red)), color.Palette{red}))
}

func paletteNote(c *archive.Contents, key string, chosen color.Palette) string {
	return PaletteNote(c, c.Entry(key), pt.Must(Describe(c, c.Entry(key))), DecodeOptions{Palette: chosen})
}

func TestAGAFFindsItsPalette(t *testing.T) {
	files := map[string][]byte{
		"anims/Tank.gaf": spriteFile(), "anims/TANK.PCX": paletteFile(red), "palettes/PALETTE.PAL": pt.Hex("00FF0000" + pt.Zeros(1020)),
		"unitpics/other.pcx": paletteFile(blue), "bitmaps/title.pcx": paletteFile(red),
	}
	for _, want := range []struct{ from, pixel, note string }{
		{"anims/TANK.PCX", "FF0000FF", "TANK.PCX"}, {"palettes/PALETTE.PAL", "00FF00FF", "PALETTE.PAL"},
		{"unitpics/other.pcx", "0000FFFF", "guess"}, {"", "000000FF", "No palette"},
	} {
		c := folderOf(files)
		p := decoded(c, "anims/Tank.gaf")
		if pt.Pixels(t, p.Image(), want.pixel); !strings.Contains(p.Note, want.note) {
			t.Errorf("the note is %q, want %q in it", p.Note, want.note)
		}
		if note := paletteNote(c, "anims/Tank.gaf", nil); note != p.Note {
			t.Errorf("without decoding, the note is %q and not %q", note, p.Note)
		}
		delete(files, want.from)
	}
	c := folderOf(files)
	chosen := pt.Must(ReadPalette(archive.FromBytes([]byte("JASC-PAL\r\n0100\r\n1\r\n1 2 3\r\n"))))
	pt.Pixels(t, pt.Must(Decode(c, c.Entry("anims/Tank.gaf"), DecodeOptions{Palette: chosen})).Image(), "010203FF")
	if sprite, other := paletteNote(c, "anims/Tank.gaf", chosen), paletteNote(c, "bitmaps/title.pcx", chosen); !strings.Contains(sprite, "you chose") || other != "" {
		t.Errorf("with a chosen palette, a GAF's note is %q and a PCX's is %q", sprite, other)
	}
	swatches := pt.Must(Decode(c, Palettes(c)[0], DecodeOptions{Swatches: true})).Image()
	if swatches.Rect.Dx() != 256 || swatches.NRGBAAt(15, 15) != red || decoded(c, "bitmaps/title.pcx").Image().Rect.Dx() != 1 {
		t.Error("a PCX of one pixel should show swatches on request only")
	}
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
	c := &archive.Contents{}
	pt.Fuzz(f, func(data []byte) (Info, error) { return Describe(c, entry(data)) },
		func(data []byte) (*picture.Picture, error) { return Decode(c, entry(data), DecodeOptions{}) }, nil, seeds...)
}
