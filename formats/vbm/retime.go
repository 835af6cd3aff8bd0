package vbm

import (
	"math"
	"slices"
	"time"

	"rummage/formats/picture"
)

const (
	fastestRate = 60      // frames a second
	tolerance   = 0.15    // the part of its delay by which a frame may be off
	roomToGrow  = 1 << 24 // pixels over all frames, up to which frames are repeated
)

// Retime returns an animation whose frames all last alike, at a whole number a second, as a VBM's must.
// It repeats frames as few times as keeps their delays, or else comes as near as a VBM has room for.
// An animation that one rate already suits is returned as it is.
func Retime(p *picture.Picture) *picture.Picture {
	var total time.Duration
	for _, frame := range p.Frames {
		if frame.Delay <= 0 {
			return p
		}
		total += frame.Delay
	}
	average := max(1, math.Round(float64(len(p.Frames))/total.Seconds()))
	least := worstMiss(p, slices.Repeat([]int{1}, len(p.Frames)), average)
	size := p.Image().Rect.Size()
	room := min(maxFrames, max(len(p.Frames), roomToGrow/(size.X*size.Y)))
	best := p
	for rate := 1.0; rate <= fastestRate && least > tolerance; rate++ {
		var repeats []int
		count := 0
		for _, frame := range p.Frames {
			times := max(1, int(math.Round(frame.Delay.Seconds()*rate)))
			repeats = append(repeats, times)
			count += times
		}
		if miss := worstMiss(p, repeats, rate); count <= room && miss < least {
			least = miss
			best = repeated(p, repeats, time.Duration(float64(time.Second)/rate))
		}
	}
	return best
}

// worstMiss is the greatest part of its delay by which a frame is off, past what a GIF's rounding explains.
func worstMiss(p *picture.Picture, repeats []int, rate float64) (worst float64) {
	const rounding = 0.01
	for i, frame := range p.Frames {
		shown, wanted := float64(repeats[i])/rate, frame.Delay.Seconds()
		if off := math.Abs(shown - wanted); off > rounding {
			worst = max(worst, off/min(shown, wanted))
		}
	}
	return worst
}

func repeated(p *picture.Picture, repeats []int, delay time.Duration) *picture.Picture {
	out := *p
	out.Frames = nil
	for i, frame := range p.Frames {
		frame.Delay = delay
		out.Frames = append(out.Frames, slices.Repeat([]picture.Frame{frame}, repeats[i])...)
	}
	return &out
}
