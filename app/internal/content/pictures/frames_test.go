package pictures

import (
	"image"
	"image/color"
	"strings"
	"testing"
	"time"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/dds"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/formats/vbm"
)

func codes(notes asset.Notes) string {
	var all []string
	for _, note := range notes {
		all = append(all, string(note.Code))
	}
	return strings.Join(all, " ")
}

func TestNumberedFramesInTheOrderOfTheAlphabetAreSorted(t *testing.T) {
	for given, want := range map[string]string{
		"f1 f10 f2":       "f1 f2 f10 frames-sorted",
		"f10 f1 f2":       "f1 f2 f10 frames-sorted",
		"2_10b 2_9b":      "2_9b 2_10b frames-sorted",
		"f1 f2 f10":       "f1 f2 f10 ",
		"f1 f2 f3 f2":     "f1 f2 f3 f2 frames-unsorted",
		"open2 close1 up": "open2 close1 up ",
	} {
		var files []asset.File
		for name := range strings.FieldsSeq(given) {
			files = append(files, asset.File{Name: name + ".png"})
		}
		files, notes := inOrder(files)
		got := ""
		for _, file := range files {
			got += file.Stem() + " "
		}
		if got += codes(notes); got != want {
			t.Errorf("%s gives %q, want %q", given, got, want)
		}
	}
}

// convert puts a picture into a file of a type, in place of old if that is not nil.
func convert(t *testing.T, kind string, old []byte, p *picture.Picture) (*picture.Picture, string) {
	t.Helper()
	target := &Target{Writer: fileWriters[kind], Decode: fileTypeNamed(kind).decode}
	if old != nil {
		target.Holder = &archive.Entry{Data: archive.FromBytes(old)}
		target.Current = pt.Must(target.Decode(old))
	}
	data, notes, err := target.Convert(p, asset.ImportOptions{})
	pt.Check(t, err)
	return pt.Must(Load(data)), codes(notes)
}

var green = color.NRGBA{G: 255, A: 255}

func TestDelaysAreKeptOrTold(t *testing.T) {
	for first, want := range map[time.Duration]struct {
		frames int
		codes  string
	}{
		time.Second:           {2, ""},
		3 * time.Second:       {4, "frames-repeated"},
		time.Second / 1000:    {61, "frames-repeated frame-rate"},
		1000 * time.Second:    {2, "frame-rate"},
		time.Second * 21 / 20: {2, ""},
	} {
		got, said := convert(t, "vbm", nil, &picture.Picture{Frames: []picture.Frame{
			{Mips: []*image.NRGBA{pt.Flat(2, 2, red)}, Delay: first},
			{Mips: []*image.NRGBA{pt.Flat(2, 2, green)}, Delay: time.Second},
		}})
		if len(got.Frames) != want.frames || said != want.codes {
			t.Errorf("%v gives %d frames, and %q", first, len(got.Frames), said)
		}
	}
}

func TestOwnMipsAreKeptOrTold(t *testing.T) {
	dropped := picture.Still("", pt.Flat(4, 4, green), pt.Flat(2, 2, red))
	old := pt.Must(dds.Encode(pt.Flat(4, 4, green)))
	if isUnedited(pt.Must(dds.Decode(old)), dropped) {
		t.Error("new mips are taken for no change")
	}
	got, said := convert(t, "dds", old, dropped)
	pt.Pixels(t, got.Frames[0].Mips[1], "FF0000FF FF0000FF / FF0000FF FF0000FF")
	_, resized := convert(t, "dds", pt.Must(dds.Encode(pt.Flat(8, 8, green))), dropped)
	if _, flat := convert(t, "tga", nil, dropped); said != "" || resized != "resized mips-lost" || flat != "mips-lost" {
		t.Errorf("the notes are %q, %q and %q", said, resized, flat)
	}
}

func TestWiresSurviveResizingIntoACutOut(t *testing.T) {
	wires := pt.Flat(64, 64, color.NRGBA{G: 255})
	for i := 0; i < 64*64; i += 4 {
		wires.Pix[4*i+3] = 255
	}
	old := pt.Must(vbm.Encode(picture.Still("", pt.Scene(16, 16, 1, picture.CutOut))))
	if got, said := convert(t, "vbm", old, picture.Still("", wires)); picture.Coverage(got.Image()) != 0.25 || said != "resized" {
		t.Errorf("they cover %v, with the notes %q", picture.Coverage(got.Image()), said)
	}
}

func TestAnInvisiblePictureIsTold(t *testing.T) {
	if _, said := convert(t, "tga", nil, picture.Still("", pt.Flat(2, 2, color.NRGBA{R: 9}))); said != "invisible" {
		t.Errorf("the notes are %q", said)
	}
}
