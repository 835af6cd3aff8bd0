package preview

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/assets/theme"
	"rummage/formats/picture"
	"rummage/preview/internal/ui"
)

const (
	defaultFrameDelay = 100 * time.Millisecond // for frames that name none
	leastFrameDelay   = time.Millisecond
)

// Picture shows a still or an animation, to zoom and pan.
type Picture struct {
	pane
	view  *pictureView
	timer ui.Timer

	sequences            [][]picture.Frame
	sequence, frame, mip int
	playing, marksOrigin bool
	due                  time.Time // when the next frame is to show

	zoomLabel, frameLabel, note    *ui.Label
	fit, actual, checker, alpha    *ui.Button
	origin                         *ui.Button
	play, previousFrame, nextFrame *ui.Button
	sequenceChoice, mipChoice      *ui.Choice
	transport                      *fyne.Container
	extra                          *fyne.Container
}

// NewPicture makes an empty pane.
func NewPicture() *Picture {
	p := &Picture{zoomLabel: ui.NewLabel(ui.Muted), frameLabel: ui.NewLabel(ui.Muted), extra: container.NewStack()}
	p.extra.Hide()
	p.note = ui.NewLabel(ui.Muted)
	p.note.Width = 104
	view := newPictureView(p.showZoom)
	p.view = view
	p.zoomLabel.Width, p.zoomLabel.Align = 40, fyne.TextAlignCenter
	p.frameLabel.Width = 104

	zoomOut := ui.NewButton("", fynetheme.ContentRemoveIcon(), func() { view.zoomOut(view.centre()) })
	zoomIn := ui.NewButton("", fynetheme.ContentAddIcon(), func() { view.zoomIn(view.centre()) })
	p.fit = ui.NewButton("Fit", nil, func() { view.setZoom(0, view.centre()) })
	p.actual = ui.NewButton("1:1", nil, func() { view.setZoom(1, view.centre()) })
	p.checker = ui.NewButton("", theme.CheckerboardIcon, func() { view.checkered = !view.checkered; p.update() })
	p.alpha = ui.NewButton("Alpha", theme.AlphaIcon, func() { view.alpha = !view.alpha; p.update() })
	p.marksOrigin = true
	p.origin = ui.NewButton("Origin", nil, p.toggleOrigin)
	p.mipChoice = ui.NewChoice(func(mip int) { p.mip = mip; p.update() })

	p.play = ui.NewButton("", nil, p.Toggle)
	p.play.Primary = true
	p.previousFrame = ui.NewButton("", fynetheme.MediaSkipPreviousIcon(), func() { p.step(-1) })
	p.nextFrame = ui.NewButton("", fynetheme.MediaSkipNextIcon(), func() { p.step(1) })
	p.transport = ui.Group(p.play, p.previousFrame, p.nextFrame)
	p.sequenceChoice = ui.NewChoice(p.chooseSequence)

	p.build(p, ui.NewFrame(view,
		ui.Bar{p.note},
		ui.Bar{p.transport, p.frameLabel, p.sequenceChoice, p.extra},
		ui.Bar{
			ui.Group(zoomOut, p.zoomLabel, zoomIn, p.fit, p.actual), layout.NewSpacer(),
			p.origin, ui.Group(p.checker, p.alpha), p.mipChoice,
		},
	).Covered())
	p.Set(nil)
	return p
}

// Set shows a picture fitted to the pane, or nothing for nil. An animation starts to play.
func (p *Picture) Set(pic *picture.Picture) {
	p.view.fixedZoom, p.mip = 0, 0
	p.setSequences(pic, 0)
}

// Update shows the same picture decoded anew, say with another palette, and keeps
// the zoom, mip and sequence.
func (p *Picture) Update(pic *picture.Picture) { p.setSequences(pic, p.sequence) }

// SetExtra puts a control of the caller's among the pane's own, or none for nil.
func (p *Picture) SetExtra(control fyne.CanvasObject) {
	if p.extra.Objects = nil; control != nil {
		p.extra.Objects = []fyne.CanvasObject{control}
	}
	ui.ShowIf(control != nil, p.extra)
	p.Refresh()
}

// Toggle plays or pauses an animation.
func (p *Picture) Toggle() { p.setPlaying(!p.playing) }

// Shown names the sequence on show, and its frame from 1, or 0 while it plays.
func (p *Picture) Shown() (sequence string, frame int) {
	if len(p.frames()) == 0 {
		return "", 0
	}
	if p.playing || len(p.frames()) == 1 {
		return p.frames()[0].Sequence, 0
	}
	return p.frames()[0].Sequence, p.frame + 1
}

// ShowSequence goes to the sequence of a name, if there is one.
func (p *Picture) ShowSequence(name string) {
	at := slices.IndexFunc(p.sequences, func(frames []picture.Frame) bool { return frames[0].Sequence == name })
	if at >= 0 && at != p.sequence && name != "" {
		p.sequenceChoice.Select(at)
	}
}

func (p *Picture) toggleOrigin() {
	p.marksOrigin = !p.marksOrigin
	p.update()
}

// Stop pauses an animation.
func (p *Picture) Stop() {
	if p.playing {
		p.setPlaying(false)
	}
}

func (p *Picture) setSequences(pic *picture.Picture, selected int) {
	p.note.Text = ""
	if pic != nil {
		p.note.Text = pic.Note
	}
	ui.ShowIf(p.note.Text != "", p.note)
	p.sequences = nil
	var names []string
	for start := 0; pic != nil && start < len(pic.Frames); {
		end := start + 1
		for end < len(pic.Frames) && pic.Frames[end].Sequence == pic.Frames[start].Sequence {
			end++
		}
		p.sequences = append(p.sequences, pic.Frames[start:end])
		names = append(names, cmp.Or(pic.Frames[start].Sequence, fmt.Sprint("Sequence ", len(p.sequences))))
		start = end
	}
	if selected >= len(names) {
		selected = 0
	}
	p.sequenceChoice.SetOptions(names, selected)
	p.startSequence(selected)
}

// chooseSequence fits the picture again on the way to or from a mosaic, whose scale is quite another.
func (p *Picture) chooseSequence(index int) {
	if p.view.whole != p.sequences[index][0].Whole {
		p.view.fixedZoom = 0
	}
	p.startSequence(index)
}

func (p *Picture) startSequence(index int) {
	p.sequence, p.frame = index, 0
	p.setPlaying(true)
}

func (p *Picture) frames() []picture.Frame {
	if len(p.sequences) == 0 {
		return nil
	}
	return p.sequences[p.sequence]
}

func (p *Picture) setPlaying(playing bool) {
	p.timer.Stop()
	if p.playing = playing && len(p.frames()) > 1; p.playing {
		p.due = time.Now().Add(p.delay())
		p.timer.After(p.delay(), p.advance)
	}
	p.update()
}

func (p *Picture) delay() time.Duration {
	return max(cmp.Or(p.frames()[p.frame].Delay, defaultFrameDelay), leastFrameDelay)
}

// advance goes by the clock, and skips frames rather than run slow.
func (p *Picture) advance() {
	now := time.Now()
	if now.Sub(p.due) > time.Second { // the machine slept
		p.due = now
	}
	for !p.due.After(now) {
		p.frame = (p.frame + 1) % len(p.frames())
		p.due = p.due.Add(p.delay())
	}
	p.showFrame()
	p.timer.After(max(p.due.Sub(now), screenFrame), p.advance)
}

func (p *Picture) step(by int) {
	p.frame = (p.frame + by + len(p.frames())) % len(p.frames())
	p.setPlaying(false)
}

func (p *Picture) mipOf(frame picture.Frame) *image.NRGBA {
	return frame.Mips[min(p.mip, len(frame.Mips)-1)]
}

func (p *Picture) showFrame() {
	p.view.image, p.view.whole, p.view.origin = nil, nil, nil
	if frames := p.frames(); len(frames) > 0 {
		p.view.image, p.view.whole = p.mipOf(frames[p.frame]), frames[p.frame].Whole
		p.frameLabel.SetText(fmt.Sprintf("Frame %d of %d", p.frame+1, len(frames)))
		if sprite := frames[p.frame].Sprite; sprite != nil && p.marksOrigin {
			p.view.origin = &sprite.Origin
		}
	}
	p.view.raster.Refresh()
}

func (p *Picture) showZoom() {
	p.zoomLabel.SetText(fmt.Sprintf("%.0f%%", p.view.zoom()*100))
	p.fit.On, p.actual.On = p.view.fixedZoom == 0, p.view.fixedZoom == 1
	p.fit.Refresh()
	p.actual.Refresh()
}

// update brings the view and every control into line with the state.
func (p *Picture) update() {
	frames := p.frames()
	var mips []string
	if len(frames) > 0 {
		for level, mip := range frames[p.frame].Mips {
			mips = append(mips, fmt.Sprintf("Mip %d: %d×%d", level, mip.Rect.Dx(), mip.Rect.Dy()))
		}
	}
	p.mipChoice.SetOptions(mips, min(p.mip, len(mips)-1))
	p.view.stage = image.Point{}
	for _, frame := range frames {
		size := fullSize(p.mipOf(frame), frame.Whole)
		p.view.stage = image.Pt(max(p.view.stage.X, size.X), max(p.view.stage.Y, size.Y))
	}
	p.play.Icon = playIcon(p.playing)
	p.checker.On, p.alpha.On = p.view.checkered, p.view.alpha
	ui.ShowIf(len(mips) > 1, p.mipChoice)
	ui.ShowIf(len(frames) > 1, p.transport, p.frameLabel)
	isSprite := len(frames) > 0 && frames[0].Sprite != nil
	p.origin.On = p.marksOrigin
	ui.ShowIf(isSprite, p.origin)
	ui.ShowIf(len(p.sequences) > 1 || isSprite, p.sequenceChoice)
	p.showFrame()
	p.Refresh()
}

// screenFrame is how often Fyne draws, at most.
const screenFrame = time.Second / 60

func playIcon(playing bool) fyne.Resource {
	if playing {
		return fynetheme.MediaPauseIcon()
	}
	return fynetheme.MediaPlayIcon()
}
