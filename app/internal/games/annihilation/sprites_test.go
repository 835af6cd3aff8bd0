package annihilation_test

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"path/filepath"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/formats/archive"
	"rummage/formats/gaf"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

var black = color.NRGBA{A: 255}

// sprites has two frames of Walk and one of Die, which is larger. All are black.
func sprites() []byte {
	p := &picture.Picture{}
	for _, name := range []string{"Walk", "Walk", "Die"} {
		side := 8 - len(name)
		p.Frames = append(p.Frames, picture.Frame{Sequence: name, Mips: []*image.NRGBA{pt.Flat(side, side, black)}})
	}
	return fixture.Must(gaf.Encode(p, color.Palette{black}))
}

// framesIn gives each frame's sequence and width, and a star if it is green.
func framesIn(t *testing.T, v *asset.View) string {
	var frames []string
	for _, f := range fixture.Must(v.Decode(t.Context(), v.Entry("anims/a.gaf"))).(asset.Picture).Frames {
		frames = append(frames, fmt.Sprint(f.Sequence, f.Mips[0].Rect.Dx()))
		if f.Mips[0].NRGBAAt(1, 1) == sample.Green {
			frames[len(frames)-1] += "*"
		}
	}
	return strings.Join(frames, " ")
}

func dropGreen(t *testing.T, draft *asset.View, names string, sequence asset.Sequence) error {
	var files []asset.File
	for name := range strings.FieldsSeq(names) {
		files = append(files, asset.File{Name: name, Data: archive.FromBytes(fixture.Plain(sample.Green))})
	}
	_, err := content.Replace(t.Context(), draft, "anims/a.gaf", files, asset.ImportOptions{Sequence: sequence})
	return err
}

func TestPicturesReplaceAFrameOrASequence(t *testing.T) {
	v := viewBeside(sample.Files{"anims/a.gaf": sprites(), "palettes/palette.pal": paletteWith(sample.Green)}, nil)
	for _, c := range []struct {
		files    string
		sequence asset.Sequence
		want     string
	}{
		{"x.png", asset.Sequence{Name: "Walk", Frame: 2}, "Walk4 Walk4* Die5"},
		{"x.png", asset.Sequence{Name: "Walk"}, "Walk4* Die5"},
		{"die_1.png die_2.png", asset.Sequence{Name: "Walk", Frame: 2}, "Walk4 Walk4 Die5* Die5*"},
		{"die.png", asset.Sequence{Name: "walk", Named: true}, "Walk4* Die5"},
		{"A.GAF.000.png a.gaf.002.png a.gaf.003.png", asset.Sequence{Name: "Die"}, "Walk4* Walk4 Die5* Die5*"},
		{"x.png", asset.Sequence{}, "name the file after one of the sequences, or give --sequence: Walk, Die"},
		{"x.png", asset.Sequence{Name: "Run", Named: true}, "it has no sequence Run, only Walk, Die"},
	} {
		draft := v.Of(v.Clone())
		err := dropGreen(t, draft, c.files, c.sequence)
		if got := framesIn(t, draft); got != c.want && fmt.Sprint(err) != c.want {
			t.Errorf("%s on %+v gives %s, %v", c.files, c.sequence, got, err)
		}
	}
}

func TestAnEditedFrameOfAnExportComesBack(t *testing.T) {
	v, folder := exported(t, sample.Files{"anims/a.gaf": sprites(), "palettes/palette.pal": paletteWith(sample.Green)})
	savePNG(filepath.Join(folder, "anims/a.gaf.002.png"), pt.Flat(5, 5, sample.Green))
	if v, _ = update(t, v, folder); framesIn(t, v) != "Walk4 Walk4 Die5*" {
		t.Errorf("the frames are %s", framesIn(t, v))
	}
}

func TestNothingIsMatchedToGreys(t *testing.T) {
	v := viewBeside(sample.Files{"anims/a.gaf": sprites()}, nil)
	if err := dropGreen(t, v.Of(v.Clone()), "die.png", asset.Sequence{}); !errors.Is(err, asset.ErrNoPalette) {
		t.Errorf("with no palette: %v", err)
	}
	v.KeptPalette = color.Palette{black, sample.Green}
	draft := v.Of(v.Clone())
	if err := dropGreen(t, draft, "die.png", asset.Sequence{}); err != nil ||
		framesIn(t, draft) != "Walk4 Walk4 Die5*" {
		t.Errorf("with the kept one: %s, %v", framesIn(t, draft), err)
	}
}
