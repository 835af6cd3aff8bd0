package content_test

import (
	"encoding/binary"
	"image/color"
	"os"
	"path/filepath"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/formats/archive"
	"rummage/formats/gaf"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

func TestALooseSpriteFindsTheGamesPaletteOrSaysSo(t *testing.T) {
	game := t.TempDir()
	write := func(name string, data []byte) string {
		path := filepath.Join(game, name)
		pt.Check(t, os.MkdirAll(filepath.Dir(path), 0o777))
		pt.Check(t, os.WriteFile(path, data, 0o666))
		return path
	}
	white := picture.Still("", pt.Flat(1, 1, color.NRGBA{255, 255, 255, 255}))
	sprite := write("anims/dot.gaf", fixture.Must(gaf.Encode(white, color.Palette{color.Black, color.White})))
	shows := func(want string, notes int) {
		t.Helper()
		file := fixture.Must(content.Open(sprite))
		defer file.Close()
		v, release := content.ViewOf(file)
		defer release()
		e := v.Entries()[0]
		pt.Pixels(t, fixture.Must(v.Decode(t.Context(), e)).(asset.Picture).Image(), want)
		if got := fixture.Must(v.Type(e).Export(t.Context(), v, e, asset.ExportOptions{})); len(got.Notes) != notes {
			t.Errorf("its export says %v", got.Notes)
		}
	}
	shows("010101FF", 1)
	palette := make([]byte, 1024)
	copy(palette[4:], "\xC8\x64\x32")
	write("Palettes/PALETTE.PAL", palette)
	shows("C86432FF", 0)
}

func TestSoundsWithoutTheUsualOpeningAreLooseFiles(t *testing.T) {
	frames := ""
	for range 3 {
		frames += "\xFF\xF3\x40\xC0" + string(make([]byte, 100))
	}
	for name, file := range map[string]string{"zeros.bin": string(make([]byte, 417)) + frames, "junk.mp3": "junk" + frames} {
		opened := fixture.Must(content.Read(archive.FromBytes([]byte(file)), name))
		v := content.NewView(opened.Contents, asset.Surroundings{})
		heard := fixture.Must(v.Decode(t.Context(), v.Entries()[0])).(asset.Tracks).Sounds[0]
		if clip := fixture.Must(heard.Decode(t.Context())); clip.Frames() != 3*576 {
			t.Errorf("%s has %d samples", name, clip.Frames())
		}
	}
}

func TestANameWithItsAccentsApartFindsItsEntry(t *testing.T) {
	c := &archive.Contents{Format: &archive.Format{}}
	c.Put(&archive.Entry{Key: "café.tbl", Name: "café.tbl"})
	for _, pattern := range []string{"cafe\u0301.tbl", "CAFE\u0301.*"} {
		if _, err := content.SelectOne(c, pattern); err != nil {
			t.Error(err)
		}
	}
}

func TestACheckTellsOfASpritesDamagedFrame(t *testing.T) {
	p := picture.Still("", pt.Flat(1, 1, color.NRGBA{255, 255, 255, 255}))
	p.Frames = append(p.Frames, picture.Still("", pt.Flat(2, 2, color.NRGBA{A: 255})).Frames...)
	sprite := fixture.Must(gaf.Encode(p, color.Palette{color.Black, color.White}))
	const firstSequenceAt, secondFrameAt, pixelsAt = 12, 48, 16
	follow := func(at uint32) uint32 { return binary.LittleEndian.Uint32(sprite[at:]) }
	binary.LittleEndian.PutUint32(sprite[follow(follow(firstSequenceAt)+secondFrameAt)+pixelsAt:], 1<<30)
	file := fixture.Must(content.Open(fixture.Write(t.TempDir(), "dot.gaf", sprite)))
	defer file.Close()
	v, release := content.ViewOf(file)
	defer release()
	if notes := fixture.Must(content.Check(t.Context(), file, v, nil)); len(notes) != 1 || !notes.Has(asset.Damaged) {
		t.Errorf("it says %q", notes.Lines())
	}
}
