package preview

import (
	"cmp"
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
	"rummage/internal/uithread"
	"rummage/preview/internal/paint"
	"rummage/preview/internal/ui"
)

const (
	waveMargin    = 16
	scrollBarRoom = 12
	rulerHeight   = 20
	tallestLane   = 200
	mostLanes     = 8
	wavePeaks     = 4096
	quickSamples  = 1 << 20 // peaks of no more take a millisecond or two, and are found at once
)

// waveform is the part of the Sound pane that shows the channels, the loop and the play head.
type waveform struct {
	widget.BaseWidget
	raster *canvas.Raster
	head   *canvas.Rectangle
	hooks  waveHooks

	clip     *audio.Clip
	loop     *audio.Loop      // the clip's, or where it has been dragged to
	moved    func(audio.Loop) // nil if its ends cannot be dragged
	peaks    [][]paint.Peak   // by channel; nil while they are being found
	finding  bool
	fraction float64 // of the clip, before the play head

	first, span   float64 // the frames that show; a span of 0 is all of them
	held, pointed grip
	aside         float32 // from the pointer to what it holds
}

type waveHooks struct {
	seek    func(fraction float64, released bool)
	looped  func()
	changed func() // the zoom or the loop
}

func newWaveform(hooks waveHooks) *waveform {
	w := &waveform{hooks: hooks, head: &canvas.Rectangle{}}
	w.raster = ui.NewRaster(w.draw)
	w.ExtendBaseWidget(w)
	return w
}

func (w *waveform) setClip(clip *audio.Clip) {
	w.clip, w.peaks, w.loop, w.held = clip, nil, nil, nothing
	if clip != nil {
		w.loop = clip.Loop
	}
	if w.span >= w.frames() {
		w.span = 0
	}
	w.first = min(w.first, w.frames()-w.shown())
	w.findPeaks()
}

// frames is at least 1, to divide by.
func (w *waveform) frames() float64 {
	if w.clip == nil {
		return 1
	}
	return float64(max(w.clip.Frames(), 1))
}

func (w *waveform) shown() float64 { return cmp.Or(w.span, w.frames()) }

func (w *waveform) shows(frame float64) bool {
	const rounding = 1e-3
	return frame > w.first-rounding && frame < w.first+w.shown()+rounding
}

// xOf is where a frame lies, in Fyne's units.
func (w *waveform) xOf(frame float64) float32 {
	_, width, _ := w.area()
	return waveMargin + float32((frame-w.first)/w.shown())*width
}

// frameAt is the nearest frame that shows.
func (w *waveform) frameAt(x float32) float64 {
	_, width, _ := w.area()
	return w.first + float64(min(max((x-waveMargin)/width, 0), 1))*w.shown()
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
			uithread.Do(func() {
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

func (w *waveform) lanes() int {
	if w.clip == nil {
		return 1
	}
	return max(min(w.clip.Channels, mostLanes), 1)
}

// area is where the lanes lie, in Fyne's units. The ruler is beneath it.
func (w *waveform) area() (top, width, height float32) {
	size := w.Size()
	room := size.Height - scrollBarRoom - rulerHeight
	height = max(min(room, float32(w.lanes())*tallestLane), 0)
	return scrollBarRoom + (room-height)/2, max(size.Width-2*waveMargin, 1), height
}

func (w *waveform) setHead(fraction float64) {
	w.fraction = fraction
	w.placeHead()
}

func (w *waveform) placeHead() {
	frame := w.fraction * w.frames()
	top, _, height := w.area()
	ui.ShowIf(w.clip != nil && w.shows(frame), w.head)
	ui.Place(w.head, w.xOf(frame)-1, top-3, 2, height+6)
}

func (w *waveform) CreateRenderer() fyne.WidgetRenderer {
	above, below := &canvas.Rectangle{}, &canvas.Rectangle{}
	parts := []fyne.CanvasObject{above, below, w.raster, w.head}
	return &ui.Renderer{Widget: w, Parts: parts, Arrange: func(size fyne.Size) {
		from, to := w.band()
		above.FillColor, below.FillColor = theme.Colors().Surface, theme.Colors().Surface
		ui.Place(above, 0, 0, size.Width, min(from+2, size.Height))
		ui.Place(below, 0, to-2, size.Width, size.Height-to+2)
		ui.Place(w.raster, 0, from, size.Width, to-from)
		w.head.FillColor = theme.Colors().Text
		w.placeHead()
	}}
}

// band is the part of the height that is drawn in. Plain rectangles, which paint far sooner, cover the rest.
func (w *waveform) band() (from, to float32) {
	const step = 10 // a whole number of pixels at each of Fyne's scales
	if w.clip == nil {
		return 0, w.Size().Height
	}
	top, _, height := w.area()
	stepped := func(y float32) float32 { return float32(int(y/step)) * step }
	return max(stepped(top-waveMargin), 0), min(stepped(top+height+rulerHeight+waveMargin), w.Size().Height)
}

func (w *waveform) draw(dst *image.RGBA, scale float64) {
	colors := theme.Colors()
	paint.Fill(dst, dst.Rect, colors.Surface)
	if w.clip == nil {
		return
	}
	pixels := func(units float32) int { return int(math.Round(float64(units) * scale)) }
	top, width, height := w.area()
	from, _ := w.band()
	top -= from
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
		w.drawLane(dst, image.Rect(lane.Min.X, lane.Min.Y+pixels(4), lane.Max.X, lane.Max.Y-pixels(4)), channel)
		font.Draw(dst, lane.Min.X-pixels(11), lane.Min.Y+lane.Dy()/2+pixels(4), channelName(channel, w.clip.Channels), colors.Muted)
	}
	if !loop.Empty() {
		w.drawLoopEnds(dst, area, loop, font, pixels)
	}
	if w.span > 0 {
		track := image.Rect(area.Min.X, area.Min.Y-pixels(9), area.Max.X, area.Min.Y-pixels(5))
		thumb, perFrame := track, float64(track.Dx())/w.frames()
		thumb.Min.X = min(track.Min.X+int(w.first*perFrame), track.Max.X-pixels(6))
		thumb.Max.X = thumb.Min.X + max(int(w.span*perFrame), pixels(6))
		paint.Fill(dst, track, colors.Line)
		paint.Fill(dst, thumb, colors.Muted)
	}
}

// drawLane uses the whole clip's peaks while they are fine enough, and closer in the samples themselves.
func (w *waveform) drawLane(dst *image.RGBA, lane image.Rectangle, channel int) {
	ink, columns := theme.Colors().Accent, float64(lane.Dx())
	switch {
	case w.span > 0 && w.span < columns:
		paint.Samples(dst, lane, w.clip, channel, w.first, w.span, ink)
	case w.span > 0 && wavePeaks/w.zoom() < columns:
		part := *w.clip
		part.Samples = part.Samples[int(w.first)*part.Channels : int(w.first+w.span)*part.Channels]
		paint.Wave(dst, lane, paint.Peaks(&part, channel, lane.Dx()), ink)
	case channel < len(w.peaks):
		peaks := w.peaks[channel]
		peakOf := func(frame float64) int { return int(math.Round(frame / w.frames() * float64(len(peaks)))) }
		paint.Wave(dst, lane, peaks[peakOf(w.first):peakOf(w.first+w.shown())], ink)
	}
}

// drawLoopEnds gives an end that can be dragged a thicker line. The start has its tag above, and the end below.
func (w *waveform) drawLoopEnds(
	dst *image.RGBA, area, loop image.Rectangle, font *paint.Font, pixels func(float32) int,
) {
	colors, line := theme.Colors(), pixels(1)
	if w.moved != nil {
		line = pixels(2)
	}
	sizeOf := func(word string) image.Point { return image.Pt(len(word)*font.Advance+pixels(8), pixels(tagHeight)) }
	tag := func(word string, x, y int) {
		box := image.Rectangle{Max: sizeOf(word)}
		box = box.Add(image.Pt(max(min(x, area.Max.X-box.Dx()), area.Min.X), y))
		paint.Fill(dst, box, colors.Changed)
		font.Draw(dst, box.Min.X+pixels(4), box.Max.Y-pixels(4), word, colors.OnAccent)
	}
	if w.shows(float64(w.loop.Start)) {
		paint.Fill(dst, image.Rect(loop.Min.X, loop.Min.Y, loop.Min.X+line, loop.Max.Y), colors.Changed)
		tag("loop", loop.Min.X, area.Min.Y)
	}
	if w.shows(float64(w.loop.End)) {
		paint.Fill(dst, image.Rect(loop.Max.X-line, loop.Min.Y, loop.Max.X, loop.Max.Y), colors.Changed)
		if size := sizeOf("end"); w.moved != nil {
			tag("end", loop.Max.X-size.X, area.Max.Y-size.Y)
		}
	}
}

func (w *waveform) loopArea(area image.Rectangle) image.Rectangle {
	loop := w.loop
	if loop == nil || loop.End <= loop.Start || w.clip.Frames() == 0 {
		return image.Rectangle{}
	}
	columns := float64(area.Dx())
	column := func(frame int) float64 { return min(max((float64(frame)-w.first)*columns/w.shown(), 0), columns) }
	from, to := int(column(loop.Start)), int(math.Ceil(column(loop.End)))
	return image.Rect(area.Min.X+from, area.Min.Y, area.Min.X+to, area.Max.Y)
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
	from, shown := time.Duration(w.first/w.frames()*float64(length)), float64(length)/w.zoom()
	perPixel := shown / float64(area.Dx())
	step := rulerStep(time.Duration(perPixel * float64(11*font.Advance)))
	for t := (from + step - 1).Truncate(step); t < from+time.Duration(shown); t += step {
		x := area.Min.X + int(float64(t-from)/perPixel)
		paint.Fill(dst, image.Rect(x, area.Min.Y, x+unit, area.Max.Y), colors.Hover)
		paint.Fill(dst, image.Rect(x, area.Max.Y, x+unit, area.Max.Y+4*unit), colors.Faint)
		label := strconv.FormatFloat(float64(t.Microseconds())/1e6, 'f', -1, 64) + "s"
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
	for decade := 10 * time.Microsecond; decade <= time.Second; decade *= 10 {
		for _, times := range []time.Duration{1, 2, 5} {
			if times*decade >= least {
				return times * decade
			}
		}
	}
	for _, seconds := range []time.Duration{10, 15, 30, 60, 120} {
		if step := seconds * time.Second; step >= least {
			return step
		}
	}
	return least.Truncate(5*time.Minute) + 5*time.Minute
}
