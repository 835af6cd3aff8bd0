package preview

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"rummage/audio"
)

const (
	fewestShown = 48 // frames, at the closest zoom
	tagWidth    = 32
	tagHeight   = 14
	handleReach = 7 // how near the pointer must be to take hold of a loop's end
)

// grip is what a drag moves.
type grip int

const (
	nothing grip = iota
	playHead
	loopStart
	loopEnd
	shownPart
	scrollBar
)

// zoom is how many times the clip is longer than the part that shows.
func (w *waveform) zoom() float64 {
	if w.span == 0 {
		return 1
	}
	return w.frames() / w.span
}

// zoomBy keeps a frame where it is on the screen.
func (w *waveform) zoomBy(factor, anchor float64) {
	before := w.shown()
	w.span = max(before/factor, fewestShown)
	if w.span > w.frames()-0.5 {
		w.span = 0
	}
	w.showFrom(anchor - (anchor-w.first)*w.shown()/before)
}

// step zooms in or out twofold, about the play head if that shows.
func (w *waveform) step(by int) {
	anchor := w.fraction * w.frames()
	if !w.shows(anchor) {
		anchor = w.first + w.shown()/2
	}
	w.zoomBy(math.Pow(2, float64(by)), anchor)
}

func (w *waveform) fit() {
	w.span = 0
	w.showFrom(0)
}

func (w *waveform) showFrom(first float64) {
	w.first = min(max(first, 0), w.frames()-w.shown())
	w.placeHead()
	w.raster.Refresh()
	w.hooks.changed()
}

// followHead turns the page when the play head leaves it, unless the user was looking elsewhere.
func (w *waveform) followHead(fraction float64) {
	if to := fraction * w.frames(); w.held == nothing && w.shows(w.fraction*w.frames()) && !w.shows(to) {
		w.showFrom(to)
	}
	w.setHead(fraction)
}

func (w *waveform) Scrolled(e *fyne.ScrollEvent) {
	if by := e.Scrolled; math.Abs(float64(by.DX)) > math.Abs(float64(by.DY)) {
		w.showFrom(w.first - float64(by.DX/wheelNotch)*w.shown()/8)
	} else {
		w.zoomBy(math.Pow(math.Sqrt2, float64(by.DY/wheelNotch)), w.frameAt(e.Position.X))
	}
}

// gripAt tells what a drag from a position would move.
func (w *waveform) gripAt(at fyne.Position) grip {
	const slack = 3
	top, _, height := w.area()
	switch {
	case w.span > 0 && at.Y < top-slack:
		return scrollBar
	case w.span > 0 && at.Y > top+height+slack:
		return shownPart
	case w.loop == nil || w.moved == nil:
		return playHead
	}
	holds := func(frame int, inward float32, onTag bool) bool {
		inside := inward * (at.X - w.xOf(float64(frame)))
		return w.shows(float64(frame)) && inside >= -handleReach &&
			(inside <= handleReach || onTag && inside <= tagWidth)
	}
	start, end := holds(w.loop.Start, 1, at.Y < top+tagHeight), holds(w.loop.End, -1, at.Y > top+height-tagHeight)
	switch {
	case start && (!end || at.Y < top+height/2):
		return loopStart
	case end:
		return loopEnd
	}
	return playHead
}

func (w *waveform) Tapped(e *fyne.PointEvent) {
	if w.gripAt(e.Position) == scrollBar {
		w.scrollTo(e.Position.X)
	} else {
		w.hooks.seek(w.frameAt(e.Position.X)/w.frames(), true)
	}
}

func (w *waveform) scrollTo(x float32) {
	_, width, _ := w.area()
	w.showFrom(float64((x-waveMargin)/width)*w.frames() - w.shown()/2)
}

// takeHold notes how far from a loop's end its tag was taken, so that the end does not jump.
func (w *waveform) takeHold(at fyne.Position) {
	w.held, w.aside = w.gripAt(at), 0
	switch w.held {
	case loopStart:
		w.aside = w.xOf(float64(w.loop.Start)) - at.X
	case loopEnd:
		w.aside = w.xOf(float64(w.loop.End)) - at.X
	}
}

func (w *waveform) Dragged(e *fyne.DragEvent) {
	if w.held == nothing {
		w.takeHold(e.Position.Subtract(e.Dragged))
	}
	frame := w.frameAt(e.Position.X + w.aside)
	switch _, width, _ := w.area(); w.held {
	case scrollBar:
		w.scrollTo(e.Position.X)
	case shownPart:
		w.showFrom(w.first - float64(e.Dragged.DX/width)*w.shown())
	case loopStart:
		w.setLoop(&audio.Loop{Start: min(int(math.Round(frame)), w.loop.End-1), End: w.loop.End})
	case loopEnd:
		w.setLoop(&audio.Loop{Start: w.loop.Start, End: max(int(math.Round(frame)), w.loop.Start+1)})
	default:
		w.hooks.seek(frame/w.frames(), false)
	}
}

func (w *waveform) setLoop(loop *audio.Loop) {
	w.loop = loop
	w.raster.Refresh()
	w.hooks.changed()
}

func (w *waveform) DragEnd() {
	held := w.held
	w.held = nothing
	switch {
	case held == playHead:
		w.hooks.seek(w.fraction, true)
	case (held == loopStart || held == loopEnd) && *w.loop != *w.clip.Loop:
		w.moved(*w.loop)
		w.hooks.looped()
	}
}

func (w *waveform) MouseIn(e *desktop.MouseEvent)    { w.MouseMoved(e) }
func (w *waveform) MouseMoved(e *desktop.MouseEvent) { w.pointed = w.gripAt(e.Position) }
func (w *waveform) MouseOut()                        { w.pointed = nothing }

func (w *waveform) Cursor() desktop.Cursor {
	at := w.held
	if at == nothing {
		at = w.pointed
	}
	switch at {
	case loopStart, loopEnd:
		return desktop.HResizeCursor
	case shownPart, scrollBar:
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}
