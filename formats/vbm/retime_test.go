package vbm

import (
	"fmt"
	"image"
	"image/color"
	"testing"
	"time"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
)

func TestRetimeRepeatsFramesToKeepTheirDelays(t *testing.T) {
	for want, delays := range map[string][]time.Duration{
		"[3 3 3] at 1":    {3000, 3000, 3000},
		"[1 1 1] at 15":   {70, 60, 70},
		"[2 2] at 3":      {700, 700},
		"[1 1 18] at 9":   {100, 100, 2000},
		"[1 240] at 4":    {20, 60000},
		"[1 1 1 1] at 30": {30, 40, 30, 33},
	} {
		p := new(picture.Picture)
		for i, delay := range delays {
			img := pt.Flat(1, 1, color.NRGBA{R: uint8(66 * i), A: 255})
			p.Frames = append(p.Frames, picture.Frame{Mips: []*image.NRGBA{img}, Delay: delay * time.Millisecond})
		}
		data := pt.Must(Encode(Retime(p)))
		repeats := make([]int, len(delays))
		for _, frame := range pt.Must(Decode(data)).Frames {
			repeats[(frame.Mips[0].Pix[0]+8)/66]++
		}
		if got := fmt.Sprint(repeats, " at ", pt.Must(readHeader(data)).Rate); got != want {
			t.Errorf("%d ms become %s, want %s", delays, got, want)
		}
	}
}
