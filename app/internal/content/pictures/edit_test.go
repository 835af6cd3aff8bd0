package pictures

import (
	"bytes"
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"

	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/pcx"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/formats/tpl"
)

// told fails the test unless there is one note for each phrase, in order.
func told(t *testing.T, notes []string, phrases ...string) {
	t.Helper()
	if !slices.EqualFunc(notes, phrases, strings.Contains) {
		t.Errorf("the notes are %q, want %q", notes, phrases)
	}
}

func withTexture(game, platform string, img *image.NRGBA) (*archive.Contents, []string) {
	c := folderOf(nil)
	c.Game, c.Platform = game, platform
	_, notes, err := Add(c, archive.Entry{Name: "t", Type: "RWTX"}, pngs(img))
	return c, pt.Must(notes, err)
}

func TestReplaceTexture(t *testing.T) {
	for _, c := range []struct {
		name, platform string
		dropped        *image.NRGBA
		options        Options
		width          int
		encoding       string
		notes          []string
	}{
		{"same size", hip.GameCube, pt.Scene(16, 16, 2, picture.Opaque), Options{}, 16, "CMPR", nil},
		{"resized", hip.GameCube, pt.Flat(50, 50, red), Options{}, 16, "CMPR", []string{"resized from 50×50 to 16×16"}},
		{"new size", hip.Xbox, pt.Flat(60, 32, red), Options{KeepNewSize: true}, 64, "PAL8/888", []string{"stretched from 60×32 to 64×32", "grew"}},
		{"fixed size", hip.PS2, pt.Flat(32, 32, red), Options{KeepNewSize: true}, 16, "PAL8/8888", []string{"keeps its size"}},
		{"no alpha", hip.Xbox, pt.Scene(16, 16, 2, picture.CutOut), Options{}, 16, "PAL8/888", []string{"transparency was lost"}},
		{"one bit of alpha", hip.GameCube, pt.Scene(16, 16, 2, picture.Blended), Options{}, 16, "CMPR", []string{"Partial transparency was lost", "PIPT"}},
		{"alpha kept", hip.GameCube, pt.Scene(16, 16, 2, picture.Blended), Options{KeepTransparency: true}, 16, "C8/RGB5A3", []string{"format changed", "grew", "PIPT"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			draft, _ := withTexture(hip.BFBB, c.platform, pt.Scene(16, 16, 1, picture.Opaque))
			before := draft.Entry("t")
			told(t, pt.Must(Replace(draft, "t", pngs(decoded(draft, "t").Image()), c.options)))
			if draft.Entry("t") != before {
				t.Fatal("the texture's own export changed it")
			}
			told(t, pt.Must(Replace(draft, "t", pngs(c.dropped), c.options)), c.notes...)
			if info := pt.Must(Describe(draft, draft.Entry("t"))); info.Width != c.width || info.Encoding != c.encoding || draft.Entry("t") == before {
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
	told(t, pt.Must(Replace(draft, "empty", pngs(pt.Flat(32, 16, blue)), Options{})), "32×16 texture for PlayStation 2", "untried")
	pt.Near(t, decoded(draft, "empty").Image(), pt.Flat(32, 16, blue), 60)
}

func TestConvert(t *testing.T) {
	from, _ := withTexture(hip.Movie, hip.GameCube, pt.Scene(16, 16, 1, picture.Blended))
	data, notes, err := Convert(&archive.Contents{Game: hip.BFBB, Platform: hip.GameCube}, from, from.Entry("t"))
	if told(t, pt.Must(notes, err), "later RenderWare"); data != from.Entry("t").Data {
		t.Error("a texture was re-encoded for its own platform")
	}
	data, notes, err = Convert(&archive.Contents{Game: hip.BFBB, Platform: hip.Xbox}, from, from.Entry("t"))
	told(t, pt.Must(notes, err), "for Xbox, in the format 8888")
	pt.Near(t, pt.Must(Load(data)).Image(), decoded(from, "t").Image(), 60)
}

func TestAnimation(t *testing.T) {
	draft, frames := folderOf(nil), []*image.NRGBA{pt.Scene(30, 30, 1, picture.Blended), pt.Scene(30, 30, 2, picture.Blended), pt.Flat(30, 30, red)}
	before, _, err := Add(draft, archive.Entry{Name: "a", Type: "vbm"}, pngs(frames...))
	pt.Check(t, err)
	p := decoded(draft, "a")
	for i := range frames {
		frames[i] = p.Frames[i].Mips[0]
	}
	var export bytes.Buffer
	pt.Check(t, WriteGIF(&export, p))
	for _, files := range [][]*archive.Data{pngs(frames...), pngs(frames[1]), {archive.FromBytes(export.Bytes())}} {
		told(t, pt.Must(Replace(draft, "a", files, Options{})))
	}
	told(t, pt.Must(ReplaceFrames(draft, "a", map[int]*archive.Data{2: pngs(frames[2])[0]}, Options{})))
	_, err = ReplaceFrames(draft, "a", map[int]*archive.Data{4: pngs(frames[2])[0]}, Options{})
	if pt.Refused(t, err, "gap"); draft.Entry("a") != before {
		t.Fatal("an unedited export, or a failed edit, changed the animation")
	}

	told(t, pt.Must(ReplaceFrames(draft, "a", map[int]*archive.Data{0: pngs(pt.Flat(9, 9, blue))[0], 3: pngs(frames[0])[0]}, Options{})), "resized", "from 3 to 4")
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
	told(t, pt.Must(Replace(draft, "a/a.tga", pngs(pt.Flat(8, 8, red), pt.Flat(8, 8, blue)), Options{})), "Only the first", "original had transparency")
	if told(t, pt.Must(Replace(draft, "a/a.tga", []*archive.Data{own}, Options{})), "as it is"); draft.Entry("a/a.tga").Data != own {
		t.Error("a TGA did not go in as its bytes")
	}
	told(t, pt.Must(Replace(draft, "a/a.jpg", pngs(original), Options{})), "transparency was lost")
	told(t, pt.Must(Replace(draft, "unitpics/a.pcx", pngs(pt.Flat(8, 8, color.NRGBA{9, 9, 200, 255})), Options{})), "palette was kept")
	pt.Near(t, decoded(draft, "unitpics/a.pcx").Image(), pt.Flat(8, 8, blue), 60)
	told(t, pt.Must(Replace(draft, "a/a.gaf", pngs(pt.Flat(1, 1, red)), Options{})))
	for key, word := range map[string]string{"a/a.gaf": "another GAF", "a/a.pcx": "carries a palette", "none": "no entry"} {
		_, err := Replace(draft, key, pngs(original), Options{})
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
		_, err := Describe(draft, texture)
		pt.Refused(t, err, "not in this archive")
		draft.Put(&archive.Entry{Key: "1/00000000000000AB", Type: "RawBlob", Place: "1", Data: archive.FromBytes(c.blob)})
		pt.Near(t, decoded(draft, texture.Key).Image(), img, 60)
		told(t, pt.Must(Replace(draft, texture.Key, pngs(pt.Flat(16, 16, blue)), Options{KeepNewSize: true})), "keeps its size")
		pt.Near(t, decoded(draft, texture.Key).Image(), pt.Flat(8, 8, blue), 60)
		if draft.Entry(texture.Key) != texture || Blob(draft, texture).Data.Size() != int64(len(c.blob)) {
			t.Errorf("%s: more changed than the blob's pixels", c.platform)
		}
	}
}

func TestResizeKeepsHiddenColourOutOfSight(t *testing.T) {
	img := pt.Flat(16, 1, color.NRGBA{0, 255, 0, 0})
	copy(img.Pix, pt.Flat(7, 1, red).Pix)
	small := resize(img, image.Pt(8, 1))
	if edge, hidden := small.NRGBAAt(3, 0), small.NRGBAAt(7, 0); edge.R != 255 || edge.G != 0 || edge.A == 0 || edge.A == 255 || hidden != img.NRGBAAt(15, 0) {
		t.Errorf("the edge is %v, and the hidden colour %v", edge, hidden)
	}
}
