package preview

import (
	"fmt"
	"image"
	"math"
	"strconv"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/audio"
	"rummage/preview/internal/paint"
	"rummage/preview/internal/ui"
)

const (
	waveMargin   = 16
	rulerHeight  = 20
	tallestLane  = 200
	mostLanes    = 8
	wavePeaks    = 4096
	quickSamples = 1 << 20 // peaks of no more take a millisecond or two, and are found at once
)

// waveform is the part of the Sound pane that shows the channels, the loop and the play head.
type waveform struct {
	widget.BaseWidget
	raster *canvas.Raster
	head   *canvas.Rectangle
	seek   func(fraction float64, released bool)

	clip      *audio.Clip
	peaks     [][]paint.Peak // by channel; nil while they are being found
	finding   bool
	fraction  float64
	scrubbing bool
}

func newWaveform(seek func(fraction float64, released bool)) *waveform {
	w := &waveform{seek: seek, head: &canvas.Rectangle{}}
	w.raster = ui.NewRaster(w.draw)
	w.ExtendBaseWidget(w)
	return w
}

// Opaque tells the frame that nothing shows through.
func (*waveform) Opaque() {}

func (w *waveform) setClip(clip *audio.Clip) {
	w.clip, w.peaks = clip, nil
	w.findPeaks()
}

// findPeaks works on one long clip at a time, and then on whichever is showing by then.
func (w *waveform) findPeaks() {
	switch clip := w.clip; {
	case clip == nil || w.peaks != nil:
	case len(clip.Samples) <= quickSamples:
		w.peaks = channelPeaks(clip, mostLanes, wavePeaks)
	case !w.finding:
		w.finding = true
		go func() {
			peaks := channelPeaks(clip, mostLanes, wavePeaks)
			fyne.Do(func() {
				if w.finding = false; w.clip == clip {
					w.peaks = peaks
					w.raster.Refresh()
				}
				w.findPeaks()
			})
		}()
	}
}

func channelPeaks(clip *audio.Clip, mostChannels, count int) [][]paint.Peak {
	peaks := make([][]paint.Peak, min(clip.Channels, mostChannels))
	for channel := range peaks {
		peaks[channel] = paint.Peaks(clip, channel, count)
	}
	return peaks
}

func (w *waveform) lanes() int { return max(min(w.clip.Channels, mostLanes), 1) }

// area is where the lanes lie, in Fyne's units. The ruler is beneath it.
func (w *waveform) area() (top, width, height float32) {
	size := w.Size()
	height = max(min(size.Height-2*waveMargin-rulerHeight+6, float32(w.lanes())*tallestLane), 0)
	return (size.Height - height - rulerHeight + 6) / 2, max(size.Width-2*waveMargin, 1), height
}

func (w *waveform) setHead(fraction float64) {
	w.fraction = fraction
	if ui.ShowIf(w.clip != nil, w.head); w.clip != nil {
		top, width, height := w.area()
		ui.Place(w.head, waveMargin+float32(fraction)*width-1, top-3, 2, height+6)
	}
}

func (w *waveform) fractionAt(at fyne.Position) float64 {
	return float64(min(max((at.X-waveMargin)/max(w.Size().Width-2*waveMargin, 1), 0), 1))
}

func (w *waveform) Tapped(e *fyne.PointEvent) { w.seek(w.fractionAt(e.Position), true) }

func (w *waveform) Dragged(e *fyne.DragEvent) {
	w.scrubbing = true
	w.seek(w.fractionAt(e.Position), false)
}

func (w *waveform) DragEnd() {
	w.scrubbing = false
	w.seek(w.fraction, true)
}

func (w *waveform) CreateRenderer() fyne.WidgetRenderer {
	return &ui.Renderer{Widget: w, Parts: []fyne.CanvasObject{w.raster, w.head}, Arrange: func(size fyne.Size) {
		w.raster.Resize(size)
		w.head.FillColor = theme.Colors().Text
		w.setHead(w.fraction)
	}}
}

func (w *waveform) draw(dst *image.RGBA, scale float64) {
	colors := theme.Colors()
	paint.Fill(dst, dst.Rect, colors.Surface)
	if w.clip == nil {
		return
	}
	pixels := func(units float32) int { return int(math.Round(float64(units) * scale)) }
	top, width, height := w.area()
	area := image.Rect(pixels(waveMargin), pixels(top), pixels(waveMargin+width), pixels(top+height))
	font := paint.Mono(10 * scale)

	paint.Fill(dst, area, colors.Background)
	w.drawRuler(dst, area, font, pixels(1))
	loop := w.loopArea(area)
	paint.Fill(dst, loop, theme.Fade(colors.Changed, 0x12))
	for channel := range w.lanes() {
		lane := area
		lane.Min.Y, lane.Max.Y = area.Min.Y+area.Dy()*channel/w.lanes(), area.Min.Y+area.Dy()*(channel+1)/w.lanes()
		if channel > 0 {
			paint.Fill(dst, image.Rect(lane.Min.X, lane.Min.Y-pixels(1), lane.Max.X, lane.Min.Y+pixels(1)), colors.Surface)
		}
		if channel < len(w.peaks) {
			paint.Wave(dst, image.Rect(lane.Min.X, lane.Min.Y+pixels(4), lane.Max.X, lane.Max.Y-pixels(4)), w.peaks[channel], colors.Accent)
		}
		font.Draw(dst, lane.Min.X-pixels(11), lane.Min.Y+lane.Dy()/2+pixels(4), channelName(channel, w.clip.Channels), colors.Muted)
	}
	if !loop.Empty() {
		paint.Fill(dst, image.Rect(loop.Min.X, loop.Min.Y, loop.Min.X+pixels(1), loop.Max.Y), colors.Changed)
		paint.Fill(dst, image.Rect(loop.Max.X-pixels(1), loop.Min.Y, loop.Max.X, loop.Max.Y), colors.Changed)
		tagWidth := 4*font.Advance + pixels(8)
		tag := image.Rect(0, 0, tagWidth, pixels(14)).Add(image.Pt(min(loop.Min.X, area.Max.X-tagWidth), area.Min.Y))
		paint.Fill(dst, tag, colors.Changed)
		font.Draw(dst, tag.Min.X+pixels(4), tag.Max.Y-pixels(4), "loop", colors.OnAccent)
	}
}

func (w *waveform) loopArea(area image.Rectangle) image.Rectangle {
	loop := w.clip.Loop
	if loop == nil || loop.End <= loop.Start || w.clip.Frames() == 0 {
		return image.Rectangle{}
	}
	perFrame := float64(area.Dx()) / float64(w.clip.Frames())
	from, to := int(float64(loop.Start)*perFrame), int(math.Ceil(float64(loop.End)*perFrame))
	return image.Rect(area.Min.X+from, area.Min.Y, area.Min.X+to, area.Max.Y).Intersect(area)
}

func channelName(channel, channels int) string {
	switch channels {
	case 1:
		return ""
	case 2:
		return [...]string{"L", "R"}[channel]
	}
	return strconv.Itoa(channel + 1)
}

func (w *waveform) drawRuler(dst *image.RGBA, area image.Rectangle, font *paint.Font, unit int) {
	length := w.clip.Duration()
	if length <= 0 || area.Empty() {
		return
	}
	colors := theme.Colors()
	perPixel := float64(length) / float64(area.Dx())
	step := rulerStep(time.Duration(perPixel * float64(11*font.Advance)))
	for t := time.Duration(0); t < length; t += step {
		x := area.Min.X + int(float64(t)/perPixel)
		paint.Fill(dst, image.Rect(x, area.Min.Y, x+unit, area.Max.Y), colors.Hover)
		paint.Fill(dst, image.Rect(x, area.Max.Y, x+unit, area.Max.Y+4*unit), colors.Faint)
		label := strconv.FormatFloat(float64(t.Milliseconds())/1000, 'f', -1, 64) + "s"
		if length >= time.Minute && step >= time.Second {
			label = fmt.Sprintf("%d:%02d", t/time.Minute, t%time.Minute/time.Second)
		}
		if half := len(label) * font.Advance / 2; x+half < dst.Rect.Max.X {
			font.Draw(dst, max(x-half, area.Min.X), area.Max.Y+4*unit+2*font.Advance, label, colors.Muted)
		}
	}
}

// rulerStep is the shortest round time that is no less than least.
func rulerStep(least time.Duration) time.Duration {
	for _, ms := range []time.Duration{1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 10e3, 15e3, 30e3, 60e3, 120e3} {
		if step := ms * time.Millisecond; step >= least {
			return step
		}
	}
	return least.Truncate(5*time.Minute) + 5*time.Minute
}
