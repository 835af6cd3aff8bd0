package viewer

import (
	"cmp"
	"context"
	"sync"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/asset/form"
	"rummage/app/internal/window/grid"
	"rummage/app/internal/window/parts"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/preview"
)

// Hooks are what a viewer can ask of its owner. With none set, it only shows.
type Hooks struct {
	EditText    func(e *archive.Entry, text string, failed func(error))
	EditFields  func(entries []*archive.Entry, what string, edits []form.Edit)
	Follow      func(asset.Reference)
	Leave       func() // a pane gives the keyboard back
	Entered     func() // see [grid.Hooks]
	OpenNested  func(e *archive.Entry)
	OpenOutside func(e *archive.Entry)
	PickPalette func()
	// Sought gives the words that a search has found in an entry's text, if any.
	Sought  func(e *archive.Entry) string
	SetLoop func(e *archive.Entry, track int, loop *audio.Loop)
	// Saved is the archive before its unsaved changes.
	Saved func() *asset.View
}

// Viewer shows one entry in the pane for its value. Panes are made when first needed.
type Viewer struct {
	parts.Slot
	hooks   Hooks
	speaker *preview.Speaker
	task    Task
	ahead   ahead
	entry   *archive.Entry
	casting casting
	// textKey is that of the text last shown, whose place is kept through an edit, an undo or a save.
	textKey string

	picture   func() *preview.Picture
	sound     func() *soundView
	text      func() *preview.Text
	model     func() *preview.Model
	hex       func() *preview.Hex
	grid      func() *grid.Grid
	inspector func() *preview.Fields
	message   func() *preview.Message
	// emptiers has one for each pane that was made and can hold much.
	emptiers []func()

	// Of the pane that shows; each may be nil.
	stop, toggle func()
	track        func() int
	// wanted is what was asked of the pane before it was ready.
	wanted wishes
}

type wishes struct {
	sequence                     string
	play, audition, walked, edit bool
	withGrid                     func(*grid.Grid)
}

// New makes an empty viewer.
func New(speaker *preview.Speaker, hooks Hooks) *Viewer {
	v := &Viewer{Slot: parts.NewSlot(), hooks: hooks, speaker: speaker, message: sync.OnceValue(preview.NewMessage)}
	v.picture = whenNeeded(v, preview.NewPicture, func(p *preview.Picture) { p.Set(nil) })
	v.sound = whenNeeded(v, func() *soundView { return newSoundView(speaker, &v.hooks) },
		func(s *soundView) { s.pane.Set(nil) })
	v.text = whenNeeded(v, preview.NewText, func(t *preview.Text) { t.Set("", false) })
	v.model = whenNeeded(v, v.newModelPane, func(m *preview.Model) { m.Set(nil, false) })
	v.hex = whenNeeded(v, preview.NewHex, func(h *preview.Hex) { h.Set(nil, 0, 0) })
	v.grid = sync.OnceValue(func() *grid.Grid { return newGrid(hooks) })
	v.inspector = whenNeeded(v, preview.NewFields, func(f *preview.Fields) { f.Set(nil, nil, 0, 0) })
	return v
}

func whenNeeded[Pane any](v *Viewer, build func() Pane, empty func(Pane)) func() Pane {
	return sync.OnceValue(func() Pane {
		pane := build()
		v.emptiers = append(v.emptiers, func() { empty(pane) })
		return pane
	})
}

// Set shows an entry, or with raw its bytes. The last pane stays until the new one is ready, so nothing flickers.
func (v *Viewer) Set(source *Source, e *archive.Entry, raw bool) {
	l := loading{v, source, e, v.entry != nil && v.entry.Key == e.Key, v.casting.chosen}
	v.halt()
	v.entry = e
	work := v.ahead.work(l)
	if raw {
		work = func(context.Context) (func(), error) { return l.bytes() }
	}
	v.task.Start(work, l.failed, func() { v.tell(Icon(e), "Reading "+e.Name+"…", "") })
}

// Linger is [Task.Linger] for the loading.
func (v *Viewer) Linger() { v.task.Linger() }

func (v *Viewer) halt() {
	v.task.Stop()
	v.wanted = wishes{}
	v.track = nil
	if v.stop != nil {
		v.stop()
	}
}

// Stop is for a viewer that leaves the screen: it falls silent, and cancels any loading.
func (v *Viewer) Stop() {
	v.halt()
	v.leaveGrid()
	v.ahead.stop()
	v.entry, v.stop, v.toggle, v.Objects = nil, nil, nil, nil
}

// Release is for a viewer that will not show again. Fyne holds on to a widget for a
// while after it has left the screen, so the panes must let go of what they were given.
func (v *Viewer) Release() {
	v.Stop()
	for _, empty := range v.emptiers {
		empty()
	}
}

// Toggle plays or pauses a sound or an animation, now or as soon as it is ready.
func (v *Viewer) Toggle() {
	if v.task.Running() {
		v.wanted.play = !v.wanted.play
	} else if v.toggle != nil {
		v.toggle()
	}
}

// Audition plays a sound or an animation once it is ready, if the user has asked for that.
func (v *Viewer) Audition() {
	v.wanted.walked = true
	v.wanted.audition = v.speaker.Settings().PlayOnSelection
}

// Edit opens the text editor, now or as soon as the text is ready.
func (v *Viewer) Edit() {
	if v.wanted.edit = true; !v.task.Running() && v.Editor() != nil {
		v.Editor().Edit()
	}
}

// PreferSequence names the sequence that the picture which is loading starts with, if it has it.
func (v *Viewer) PreferSequence(name string) { v.wanted.sequence = cmp.Or(name, v.wanted.sequence) }

// Track is the sound that is picked, of an entry that has several.
func (v *Viewer) Track() int {
	if v.track == nil {
		return 0
	}
	return v.track()
}

// ZoomSound zooms the waveform, if one shows.
func (v *Viewer) ZoomSound(steps int) { v.sound().pane.Zoom(steps) }

// Editor is the text pane, if it shows.
func (v *Viewer) Editor() *preview.Text {
	text, _ := v.Held().(*preview.Text)
	return text
}

func (v *Viewer) hold(pane fyne.CanvasObject, stop, toggle func()) {
	if pane != v.Held() {
		v.leaveGrid()
	}
	v.stop, v.toggle = stop, toggle
	v.Hold(pane)
}

func (v *Viewer) tell(icon fyne.Resource, title, explanation string, actions ...preview.Action) {
	v.message().Set(icon, title, explanation, actions...)
	v.hold(v.message(), nil, nil)
}
