package games_test

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/fixture/sample"
	"rummage/app/internal/games/annihilation"
	"rummage/app/internal/games/evilengine/textures"
	"rummage/formats/archive"
	"rummage/formats/gaf"
	"rummage/formats/gif"
	"rummage/formats/hip"
	"rummage/formats/pcx"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/formats/tpl"
)

// told fails the test unless there is one note for each phrase, in order.
func told(t *testing.T, notes asset.Notes, phrases ...string) {
	t.Helper()
	if !slices.EqualFunc(notes.Lines(), phrases, strings.Contains) {
		t.Errorf("the notes are %q, want %q", notes, phrases)
	}
}

func withTexture(game, platform string, img *image.NRGBA) (*archive.Contents, asset.Notes) {
	c := folderOf(nil)
	c.Game, c.Platform = game, platform
	return c, pt.Must(sample.Convert(c, archive.Entry{Name: "t", Type: "RWTX"}, pngs(img)...)).Notes
}

func TestReplaceTexture(t *testing.T) {
	for _, c := range []struct {
		name, platform string
		dropped        *image.NRGBA
		options        asset.ImportOptions
		width          int
		encoding       string
		notes          []string
	}{
		{"same size", hip.GameCube, pt.Scene(16, 16, 2, picture.Opaque), asset.ImportOptions{}, 16, "CMPR", nil},
		{"resized", hip.GameCube, pt.Flat(50, 50, red), asset.ImportOptions{}, 16, "CMPR", []string{"resized from 50×50 to 16×16"}},
		{"new size", hip.Xbox, pt.Flat(60, 32, red), asset.ImportOptions{KeepNewSize: true}, 64, "PAL8/888", []string{"stretched from 60×32 to 64×32", "grew"}},
		{"fixed size", hip.PS2, pt.Flat(32, 32, red), asset.ImportOptions{KeepNewSize: true}, 16, "PAL8/8888", []string{"keeps its size"}},
		{"no alpha", hip.Xbox, pt.Scene(16, 16, 2, picture.CutOut), asset.ImportOptions{}, 16, "PAL8/888", []string{"transparency was lost"}},
		{"one bit of alpha", hip.GameCube, pt.Scene(16, 16, 2, picture.Blended), asset.ImportOptions{}, 16, "CMPR", []string{"Partial transparency was lost", "PIPT"}},
		{"alpha kept", hip.GameCube, pt.Scene(16, 16, 2, picture.Blended), asset.ImportOptions{KeepTransparency: true}, 16, "C8/RGB5A3", []string{"format changed", "grew", "PIPT"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			draft, _ := withTexture(hip.BFBB, c.platform, pt.Scene(16, 16, 1, picture.Opaque))
			before := draft.Entry("t")
			told(t, pt.Must(replace(draft, "t", pngs(decoded(draft, "t").Image()), c.options)))
			if draft.Entry("t") != before {
				t.Fatal("the texture's own export changed it")
			}
			told(t, pt.Must(replace(draft, "t", pngs(c.dropped), c.options)), c.notes...)
			if info := pt.Must(textures.Form.Describe(nil, draft.Entry("t"))); info.Width != c.width || info.Encoding != c.encoding || draft.Entry("t") == before {
				t.Errorf("the texture is now %+v", info)
			}
		})
	}
}

func TestEmptyTextureIsMadeAnew(t *testing.T) {
	draft, notes := withTexture(hip.Movie, hip.PS2, pt.Flat(16, 16, red))
	told(t, notes, "Made", "untried")
	draft.Platform = "" // so that it must be learnt from the other texture
	draft.Put(&archive.Entry{Key: "empty", Type: "TEXS", Data: archive.FromBytes(nil)})
	told(t, pt.Must(replace(draft, "empty", pngs(pt.Flat(32, 16, blue)), asset.ImportOptions{})), "32×16 texture for PlayStation 2", "untried")
	pt.Near(t, decoded(draft, "empty").Image(), pt.Flat(32, 16, blue), 60)
}

func TestAnimation(t *testing.T) {
	draft, frames := folderOf(nil), []*image.NRGBA{pt.Scene(30, 30, 1, picture.Blended), pt.Scene(30, 30, 2, picture.Blended), pt.Flat(30, 30, red)}
	before := pt.Must(sample.Convert(draft, archive.Entry{Name: "a", Type: "vbm"}, pngs(frames...)...)).Entry
	p := decoded(draft, "a")
	for i := range frames {
		frames[i] = p.Frames[i].Mips[0]
	}
	var export bytes.Buffer
	pt.Check(t, gif.Encode(&export, p))
	for _, files := range [][]*archive.Data{pngs(frames...), pngs(frames[1]), {archive.FromBytes(export.Bytes())}} {
		told(t, pt.Must(replace(draft, "a", files, asset.ImportOptions{})))
	}
	told(t, pt.Must(replaceFrames(draft, "a", asset.Parts{2: pngs(frames[2])[0]}, asset.ImportOptions{})))
	_, err := replaceFrames(draft, "a", asset.Parts{4: pngs(frames[2])[0]}, asset.ImportOptions{})
	if pt.Refused(t, err, "gap"); draft.Entry("a") != before {
		t.Fatal("an unedited export, or a failed edit, changed the animation")
	}

	told(t, pt.Must(replaceFrames(draft, "a", asset.Parts{0: pngs(pt.Flat(9, 9, blue))[0], 3: pngs(frames[0])[0]}, asset.ImportOptions{})), "resized", "from 3 to 4")
	for i, want := range []*image.NRGBA{pt.Flat(30, 30, blue), frames[1], frames[2], frames[0]} {
		pt.Near(t, decoded(draft, "a").Frames[i].Mips[0], want, 60)
	}
}

func TestFiles(t *testing.T) {
	original := pt.Scene(8, 8, 1, picture.Blended)
	draft := folderOf(map[string][]byte{
		"a/a.tga": asFile("tga", original), "a/a.jpg": asFile("jpg", original), "a/a.gaf": spriteFile(), "a/a.pcx": paletteFile(red),
		"unitpics/a.pcx": pt.Must(pcx.Encode(original, color.Palette{red, blue})),
	})
	own := archive.FromBytes(asFile("tga", pt.Flat(3, 3, red)))
	told(t, pt.Must(replace(draft, "a/a.tga", pngs(pt.Flat(8, 8, red), pt.Flat(8, 8, blue)), asset.ImportOptions{})), "Only the first", "original had transparency")
	if told(t, pt.Must(replace(draft, "a/a.tga", []*archive.Data{own}, asset.ImportOptions{})), "as it is"); draft.Entry("a/a.tga").Data != own {
		t.Error("a TGA did not go in as its bytes")
	}
	told(t, pt.Must(replace(draft, "a/a.jpg", pngs(original), asset.ImportOptions{})), "transparency was lost")
	told(t, pt.Must(replace(draft, "unitpics/a.pcx", pngs(pt.Flat(8, 8, color.NRGBA{9, 9, 200, 255})), asset.ImportOptions{})), "palette was kept")
	pt.Near(t, decoded(draft, "unitpics/a.pcx").Image(), pt.Flat(8, 8, blue), 60)
	told(t, pt.Must(replace(draft, "a/a.gaf", pngs(pt.Flat(1, 1, red)), asset.ImportOptions{})))
	for key, word := range map[string]string{"a/a.pcx": "carries a palette", "none": "no entry"} {
		_, err := replace(draft, key, pngs(original), asset.ImportOptions{})
		pt.Refused(t, err, word)
	}
}

func TestHOTextures(t *testing.T) {
	img := pt.Flat(8, 8, red)
	for _, c := range []struct {
		platform, order, descriptor string
		blob                        []byte
	}{
		{"Wii", "big", "00000000000000AB" + pt.Zeros(8), append(make([]byte, 32), pt.Must(tpl.Encode(img))...)},
		{"PC", "little", "AB00000000000000", asFile("dds", img)},
		{"Xbox 360", "big", "00000000000000AB" + pt.Zeros(40) + "00000086 0000E007" + pt.Zeros(16), bytes.Repeat(pt.Hex("FFFF0000"), 1024)},
		{"Xbox 360", "big", "00000000000000AB" + pt.Zeros(32) + "00000086 0000E007" + pt.Zeros(16), bytes.Repeat(pt.Hex("FFFF0000"), 1024)},
	} {
		draft := folderOf(nil)
		draft.Platform, draft.Attrs, draft.Places = c.platform, archive.Attrs{{Name: "byte order", Value: c.order}}, []archive.Place{{ID: "0"}, {ID: "1"}}
		texture := &archive.Entry{Key: "0/0000000000000001", Type: "Texture", Place: "0", Data: archive.FromBytes(pt.Hex(c.descriptor))}
		draft.Put(texture)
		_, err := sample.View(draft).Decode(t.Context(), texture)
		pt.Refused(t, err, "not in this archive")
		draft.Put(&archive.Entry{Key: "1/00000000000000AB", Type: "RawBlob", Place: "1", Data: archive.FromBytes(c.blob)})
		pt.Near(t, decoded(draft, texture.Key).Image(), img, 60)
		told(t, pt.Must(replace(draft, texture.Key, pngs(pt.Flat(16, 16, blue)), asset.ImportOptions{KeepNewSize: true})), "keeps its size")
		pt.Near(t, decoded(draft, texture.Key).Image(), pt.Flat(8, 8, blue), 60)
		if draft.Entry(texture.Key) != texture || sample.View(draft).Holder(texture).Data.Size() != int64(len(c.blob)) {
			t.Errorf("%s: more changed than the blob's pixels", c.platform)
		}
	}
}

func paletteFile(c color.NRGBA) []byte { return pt.Must(pcx.Encode(pt.Flat(1, 1, c), nil)) }

func paletteNote(c *archive.Contents, key string, chosen color.Palette) string {
	v := content.NewView(c, asset.Surroundings{Palette: chosen})
	return v.Type(c.Entry(key)).Describe(v, c.Entry(key)).Get("Colours")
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
	chosen := pt.Must(pictures.ReadPalette(archive.FromBytes([]byte("JASC-PAL\r\n0100\r\n1\r\n1 2 3\r\n"))))
	v := content.NewView(c, asset.Surroundings{Palette: chosen})
	pt.Pixels(t, pt.Must(v.Decode(t.Context(), c.Entry("anims/Tank.gaf"))).(asset.Picture).Image(), "010203FF")
	if sprite, other := paletteNote(c, "anims/Tank.gaf", chosen), paletteNote(c, "bitmaps/title.pcx", chosen); !strings.Contains(sprite, "you chose") || other != "" {
		t.Errorf("with a chosen palette, a GAF's note is %q and a PCX's is %q", sprite, other)
	}
	carrier := v.Type(c.Entry("anims/Tank.gaf")).Palettes(v)[0]
	swatches, own := decoded(c, carrier.Key).Image(), pt.Must(pictures.File(pictures.Greys).Decode(v, carrier)).Image()
	if swatches.Rect.Dx() != 256 || swatches.NRGBAAt(15, 15) != red || own.Rect.Dx() != 1 {
		t.Error("a PCX of one pixel should show swatches, and export its own pixel")
	}
}

func pngs(images ...*image.NRGBA) (files []*archive.Data) {
	for _, img := range images {
		files = append(files, archive.FromBytes(asFile("png", img)))
	}
	return files
}

func spriteFile() []byte {
	return pt.Must(gaf.Encode(picture.Still("", pt.Flat(1, 1, red)), color.Palette{red}))
}

// folderOf holds files by their paths.
func folderOf(files map[string][]byte) *archive.Contents {
	c := &archive.Contents{Format: &archive.Format{NamesAreFiles: true, Admit: func(_ *archive.Contents, e *archive.Entry) error {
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
	return sample.Value(c, c.Entry(key)).(asset.Picture).Picture
}

func replace(c *archive.Contents, key string, files []*archive.Data, o asset.ImportOptions) (asset.Notes, error) {
	return content.Replace(context.Background(), draftOf(c), key, sample.Dropped(files...), o)
}

func replaceFrames(c *archive.Contents, key string, frames asset.Parts, o asset.ImportOptions) (asset.Notes, error) {
	return draftOf(c).Type(c.Entry(key)).ReplaceParts(context.Background(), draftOf(c), c.Entry(key), frames, o)
}

// draftOf has Total Annihilation's rows, and with them everyone else's.
func draftOf(c *archive.Contents) *asset.View {
	draft := sample.Draft(c)
	draft.Family = annihilation.Family
	return draft
}

var red, blue = color.NRGBA{255, 0, 0, 255}, color.NRGBA{0, 0, 255, 255}

func asFile(kind string, img *image.NRGBA) []byte {
	e := &archive.Entry{Type: kind}
	return pt.Must(pt.Must(pictures.File(pictures.Greys).Target(nil, e, nil)).Encode(picture.Still("", img)))
}
