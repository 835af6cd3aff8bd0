package gaf

import (
	"bytes"
	"image"
	"image/color"
	"slices"
	"testing"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

// greys has index i at grey 10 × i, and repeats index 1 at 12.
var greys = func() (greys color.Palette) {
	for i := range 12 {
		greys = append(greys, color.Gray{uint8(10 * i)})
	}
	return append(greys, greys[1])
}()

// row is a picture of greys, in which -1 is transparent.
func row(levels ...int) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, len(levels), 1))
	for x, level := range levels {
		if level >= 0 {
			img.Set(x, 0, color.Gray{uint8(level)})
		}
	}
	return img
}

func framesOf(images ...*image.NRGBA) *picture.Picture {
	p := &picture.Picture{}
	for _, img := range images {
		p.Frames = append(p.Frames, picture.Frame{Mips: []*image.NRGBA{img}, Sequence: "a"})
	}
	return p
}

// stored gives a frame's duration, its header without the position, and some bytes of its pixels.
func stored(file []byte, index, size int) (ticks uint32, header, pixels []byte) {
	entry := pt.Must(record[frameEntry](file, int(pt.Must(record[uint32](file, 12)))+40+8*index))
	header = file[entry.Position:][:24]
	position := pt.Must(record[frameHeader](header, 0)).Position
	return entry.Ticks, slices.Concat(header[:16], header[20:]), file[position:][:size]
}

func wantFrame(t *testing.T, file []byte, index int, ticks uint32, header, pixels string) {
	t.Helper()
	gotTicks, gotHeader, gotPixels := stored(file, index, len(pt.Hex(pixels)))
	if gotTicks != ticks || !bytes.Equal(slices.Concat(gotHeader, gotPixels), pt.Hex(header+pt.Zeros(8)+pixels)) {
		t.Errorf("frame %d lasts %d, and is % X with the pixels % X", index, gotTicks, gotHeader, gotPixels)
	}
}

// wide has a coded frame of 9 pixels anchored at its fifth, and a plain one of 2 anchored at its first.
var wide = sprite(frameAt("0900 0100 0400 0000", "01 00", "78") + frameAt("0200 0100 0000 0000", "00 00", "7C") +
	"0200 22 0C  0C 01")

func TestFramesTellTheirOriginAndArea(t *testing.T) {
	want := picture.Sprite{Origin: image.Pt(4, 0), Area: image.Rect(4, 0, 6, 1)}
	if got := *pt.Must(Decode(wide, greys)).Frames[1].Sprite; got != want {
		t.Errorf("got %v", got)
	}
}

func TestAReplacedFrameKeepsItsFormAndTheOtherItsBytes(t *testing.T) {
	p := pt.Must(Decode(wide, greys))
	p.Frames[0].Mips[0] = row(-1, -1, -1, 70, 70, 70, 70, 10, 20)
	file := pt.Must(Replace(wide, p, greys))
	wantFrame(t, file, 0, 3, "0900 0100 0400 0000 09 01 00 FF", "0600 07 0E07 04 0C02")
	wantFrame(t, file, 1, 6, "0200 0100 0000 0000 09 00 00 FF", "0C 01")
	if !bytes.Equal(file[16:56], wide[16:56]) {
		t.Errorf("the sequence's header is % X", file[16:56])
	}
}

func TestAFrameGrowsOnlyToWhatIsDrawnAndShunsIndex9(t *testing.T) {
	p := pt.Must(Decode(wide, greys))
	p.Frames[1].Mips[0] = row(-1, -1, 91, -1, 10, -1, -1, -1, -1)
	wantFrame(t, pt.Must(Replace(wide, p, greys)), 1, 6, "0400 0100 0200 0000 09 00 00 FF", "0A 09 0C 09")
}

func TestOtherSizesAndMoreFrames(t *testing.T) {
	twice := row(slices.Repeat([]int{-1}, 18)...)
	file := pt.Must(Replace(wide, framesOf(twice, row(20, 30), row(40, 50)), greys))
	wantFrame(t, file, 0, 3, "1200 0100 0800 0000 09 01 00 FF", "0100 25")
	wantFrame(t, file, 1, 6, "0200 0100 0000 0000 09 00 00 FF", "02 03")
	wantFrame(t, file, 2, 6, "0200 0100 0000 0000 09 00 00 FF", "04 05")
}

func TestLongRunsAreSplit(t *testing.T) {
	levels := slices.Concat(slices.Repeat([]int{-1}, 130), slices.Repeat([]int{20}, 66))
	levels = append(levels, slices.Repeat([]int{30, 40}, 40)...)
	got := pt.Must(Decode(pt.Must(Replace(wide, framesOf(row(levels...)), greys)), greys))
	if !bytes.Equal(got.Image().Pix, row(levels...).Pix) {
		t.Errorf("the row reads back as %v", got.Image().Pix)
	}
}

func TestLayersStayOrBecomeOneFrameThatNeedsNoPalette(t *testing.T) {
	p := pt.Must(Decode(layered, nil))
	p.Frames[1].Mips[0] = row(255, -1)
	file := pt.Must(Replace(layered, p, nil))
	wantFrame(t, file, 0, 3, "0900 0900 0000 0000 09 00 02 FF", "")
	wantFrame(t, file, 1, 6, "0200 0100 0000 0000 09 05 00 FF", "FFFF 0000")
	pt.Pixels(t, pt.Must(Decode(file, nil)).Image(), "FF0000FF 770088FF")
	file = pt.Must(Replace(layered, framesOf(row(0, 0)), nil))
	wantFrame(t, file, 0, 3, "0200 0100 0000 0000 09 05 00 00", "0080 0080")
}

func TestWhatCannotBeReplaced(t *testing.T) {
	_, err := Replace(wide, framesOf(row(1)), nil)
	pt.Refused(t, err, "palette")
	_, err = Replace(wide[:len(wide)-1], framesOf(row(1)), greys)
	pt.Refused(t, err, "damaged")
}

func FuzzReplace(f *testing.F) {
	for _, seed := range [][]byte{wide, coded, layered} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		if info, err := Describe(file); err != nil || info.Width*info.Height*info.Frames > 1<<16 {
			return
		}
		p, err := Decode(file, greys)
		if err != nil || p.Note != "" {
			return
		}
		again := pt.Must(Decode(pt.Must(Replace(file, p, greys)), greys))
		same := func(a, b picture.Frame) bool { return a.Delay == b.Delay && bytes.Equal(a.Mips[0].Pix, b.Mips[0].Pix) }
		if !slices.EqualFunc(p.Frames, again.Frames, same) {
			t.Fatal("untouched frames changed")
		}
		p.Frames[0].Mips[0] = row(10, -1, 20)
		if changed, err := Replace(file, p, greys); err == nil {
			_, _ = Decode(changed, greys)
		}
	})
}
