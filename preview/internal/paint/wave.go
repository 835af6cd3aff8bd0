package paint

import (
	"image"
	"image/color"
	"math"

	"rummage/audio"
)

// Peak sums up a stretch of one channel.
type Peak struct {
	Low, High int16
	Level     int16 // root mean square
}

// PeakBytes is the size of a Peak.
const PeakBytes = 6

// Peaks sums up one channel of a clip in at most count stretches.
func Peaks(clip *audio.Clip, channel, count int) []Peak {
	frames := clip.Frames()
	peaks := make([]Peak, min(count, frames))
	for i := range peaks {
		// Each stretch takes in the next one's first sample, so that the line has no gaps.
		from := int(int64(i) * int64(frames) / int64(len(peaks)))
		to := min(int(int64(i+1)*int64(frames)/int64(len(peaks)))+1, frames)
		low, high, energy := int16(math.MaxInt16), int16(math.MinInt16), int64(0)
		samples := clip.Samples[from*clip.Channels : to*clip.Channels]
		for at := channel; at < len(samples); at += clip.Channels {
			sample := samples[at]
			low, high, energy = min(low, sample), max(high, sample), energy+int64(sample)*int64(sample)
		}
		peaks[i] = Peak{low, high, int16(min(math.Sqrt(float64(energy)/float64(to-from)), math.MaxInt16))}
	}
	return peaks
}

// Wave draws a channel across a lane: its peaks faintly, and its level within them in full ink.
func Wave(dst *image.RGBA, lane image.Rectangle, peaks []Peak, ink color.NRGBA) {
	if len(peaks) == 0 {
		return
	}
	middle, reach := float64(lane.Min.Y+lane.Dy()/2)+0.5, float64(lane.Dy()-1)/2/-math.MinInt16
	for x := range lane.Dx() {
		from := x * len(peaks) / lane.Dx()
		covered := peaks[from:max((x+1)*len(peaks)/lane.Dx(), from+1)]
		low, high, energy := math.Inf(1), math.Inf(-1), 0.0
		for _, peak := range covered {
			low, high = min(low, float64(peak.Low)), max(high, float64(peak.High))
			energy += float64(peak.Level) * float64(peak.Level)
		}
		level := math.Sqrt(energy / float64(len(covered)))
		column(dst, lane.Min.X+x, middle-high*reach-0.5, middle-low*reach+0.5, ink, 0x88)
		column(dst, lane.Min.X+x, middle-min(level, high)*reach, middle-max(-level, low)*reach, ink, 0xff)
	}
}

// Samples draws fewer frames than the lane has columns, as a line through them.
func Samples(
	dst *image.RGBA, lane image.Rectangle, clip *audio.Clip, channel int, first, span float64, ink color.NRGBA,
) {
	const dotSpacing = 8
	middle, reach := float64(lane.Min.Y+lane.Dy()/2)+0.5, float64(lane.Dy()-1)/2/-math.MinInt16
	sample := func(frame int) float64 {
		return float64(clip.Samples[min(frame, clip.Frames()-1)*clip.Channels+channel])
	}
	yAt := func(frame float64) float64 {
		whole, part := math.Modf(frame)
		return middle - reach*(sample(int(whole))*(1-part)+sample(int(whole)+1)*part)
	}
	step := span / float64(lane.Dx())
	for x := range lane.Dx() {
		from, to := first+float64(x)*step, first+float64(x+1)*step
		turn := min(math.Ceil(from), to) // a sample, if one lies in this column
		a, b, c := yAt(from), yAt(turn), yAt(to)
		column(dst, lane.Min.X+x, middle-0.5, middle+0.5, ink, 0x40)
		column(dst, lane.Min.X+x, min(a, b, c)-0.75, max(a, b, c)+0.75, ink, 0xff)
		if turn < to && step*dotSpacing < 1 {
			Fill(dst, image.Rect(-2, -2, 2, 2).Add(image.Pt(lane.Min.X+x, int(b+0.5))), ink)
		}
	}
}

// column draws a line one pixel wide, with smooth ends.
func column(dst *image.RGBA, x int, top, bottom float64, ink color.NRGBA, opacity float64) {
	if bottom <= top {
		return
	}
	for y := math.Floor(top); y < bottom; y++ {
		blend(dst, x, int(y), ink, uint8((min(y+1, bottom)-max(y, top))*opacity))
	}
}
