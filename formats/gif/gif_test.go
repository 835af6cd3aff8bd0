package gif

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"strings"
	"testing"
	"time"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

// patches draws red, then white for one frame only, then white that is cleared, then nothing.
func patches() []byte {
	palette := color.Palette{color.NRGBA{}, color.NRGBA{255, 0, 0, 255}, color.White}
	patch := func(left int, indices ...byte) *image.Paletted {
		return &image.Paletted{Pix: indices, Stride: len(indices), Rect: image.Rect(left, 0, left+len(indices), 1), Palette: palette}
	}
	var file bytes.Buffer
	pt.Must(0, gif.EncodeAll(&file, &gif.GIF{
		Image:    []*image.Paletted{patch(0, 1, 1), patch(0, 2), patch(1, 2), patch(0, 0)},
		Disposal: []byte{gif.DisposalNone, gif.DisposalPrevious, gif.DisposalBackground, gif.DisposalNone},
		Delay:    []int{0, 5, 5, 5},
	}))
	return file.Bytes()
}

func TestDisposal(t *testing.T) {
	data := patches()
	p := pt.Must(Decode(data[:len(data)-1])) // with no closing byte
	for i, want := range []string{"FF0000FF FF0000FF", "FFFFFFFF FF0000FF", "FF0000FF FFFFFFFF", "FF0000FF 00000000"} {
		pt.Pixels(t, p.Frames[i].Mips[0], want)
	}
	if p.Frames[0].Delay != 100*time.Millisecond || p.Frames[1].Delay != 50*time.Millisecond {
		t.Errorf("the delays are %v and %v", p.Frames[0].Delay, p.Frames[1].Delay)
	}
	_, err := Decode(data[:len(data)-3])
	pt.Refused(t, err, "truncated")
}

func TestEncodeKeepsRateAndHoles(t *testing.T) {
	var p picture.Picture
	for i := range 3 {
		p.Frames = append(p.Frames, picture.Frame{Mips: []*image.NRGBA{pt.Scene(40, 30, 1, picture.Alpha(i%2))}, Delay: time.Second / 15})
	}
	var file bytes.Buffer
	pt.Check(t, Encode(&file, &p))
	var total time.Duration
	for i, frame := range pt.Must(Decode(file.Bytes())).Frames {
		pt.Near(t, frame.Mips[0], p.Frames[i].Mips[0], 38)
		total += frame.Delay
	}
	if total != 200*time.Millisecond {
		t.Errorf("three frames at 15 a second last %v", total)
	}
}

// The standard library takes each of these extensions to be longer or shorter than its lengths say.
func TestExtensionsHideNoFrames(t *testing.T) {
	const (
		screen = "GIF89a\x01\x00\x01\x00\x80\x00\x00\x00\x00\x00\xff\xff\xff"
		frame  = ",\x00\x00\x00\x00\x01\x00\x01\x00\x00\x02\x02D\x01\x00"
	)
	for name, extension := range map[string]string{
		"an application with no name": "!\xff\x00",
		"a text with a short header":  "!\x01\x00",
		"a frame within a text":       "!\x01\x1c" + strings.Repeat("\x00", 13) + frame + "\x00",
		"an unknown extension":        "!\x42\x01\x00\x00",
	} {
		data := []byte(screen + frame + extension + frame + ";")
		p, err := Decode(data)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if counted := pt.Must(Describe(data)).Frames; counted != 2 || len(p.Frames) != 2 {
			t.Errorf("%s: %d frames are counted and %d decoded, want 2", name, counted, len(p.Frames))
		}
	}
	_, err := Decode([]byte(screen + frame + "!\xff\x00" + strings.Repeat(frame, picture.MaxFrames)))
	pt.Refused(t, err, "over the limit")
}

func FuzzGIF(f *testing.F) { pt.Fuzz(f, Describe, Decode, nil, patches()) }
