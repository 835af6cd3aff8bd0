package window

import (
	"context"

	"fyne.io/fyne/v2"

	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/assets/theme"
	"rummage/preview"
)

// levelView is the archive and its partner as one scene.
type levelView struct {
	t      *archiveTab
	slot   parts.Slot
	pane   *preview.Model
	task   viewer.Task
	source *viewer.Source // of the scene that shows or is loading
	key    string
	loaded bool
}

func (l *levelView) content() fyne.CanvasObject {
	if l.pane == nil {
		l.slot, l.pane = parts.NewSlot(), preview.NewModel()
		l.pane.OnPick = l.picked
	}
	return l.slot.Container
}

func (l *levelView) show(key string) {
	source := l.t.source
	if l.key = key; source == l.source {
		l.pane.Select(key)
		return
	}
	l.source = source
	tell := func(title, explanation string) {
		message := preview.NewMessage()
		message.Set(theme.LevelIcon, title, explanation)
		l.slot.Hold(message)
	}
	l.task.Start(func(ctx context.Context) (func(), error) {
		scene, err := source.Family.Level(ctx, source.View)
		return func() {
			l.pane.Set(scene, l.loaded)
			l.pane.Select(l.key)
			l.slot.Hold(l.pane)
			l.loaded = true
		}, err
	}, func(err error) { tell("The level cannot be shown", parts.Sentence(err.Error())) }, func() {
		if !l.loaded {
			tell("Building the level…", "")
		}
	})
}

func (l *levelView) stop() {
	if l.pane.Stop(); l.task.Running() {
		l.task.Stop()
		l.source = nil
	}
}

// picked selects an object that was clicked. One of the partner's is shown in its tab, and the ground selects none.
func (l *levelView) picked(key string) {
	t := l.t
	for at, c := range t.source.Library() {
		e := c.Entry(key)
		switch {
		case e == nil || !t.source.Type(e).InLevel:
			continue
		case at == 0:
			t.stage.mode = levelMode
			t.jumpTo(key)
		default:
			t.w.leave()
			t.w.openInLevel(t.source.Companions()[at-1].Path(), key)
		}
		return
	}
	l.pane.Select("")
	t.goTo(outline.Node{Kind: outline.Level})
}

// openInLevel brings forward the archive that holds an object, with its level in view.
func (w *Window) openInLevel(path, key string) {
	order := w.settings.order()
	w.inBackground("Opening the level's objects", func(context.Context) (func(), error) {
		o := openPath(path, order)
		return func() {
			if t, ok := w.pageFor(o).(*archiveTab); ok {
				t.tree.SetLevel(true)
				t.stage.mode = levelMode
				t.goTo(outline.Node{Kind: outline.Entry, ID: key})
				w.bringForward(t)
			}
		}, o.err
	})
}

func (t *archiveTab) showLevel() {
	if offers(levelMode)(t) {
		t.stage.setMode(levelMode)
		return
	}
	t.w.leave()
	t.goTo(outline.Node{Kind: outline.Level})
}
