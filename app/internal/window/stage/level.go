package stage

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"rummage/app/internal/asset"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/assets/theme"
	"rummage/formats/archive"
	"rummage/formats/model"
	"rummage/preview"
	"rummage/preview/control"
)

// level is the archive and its partner as one scene.
type level struct {
	parts.Slot
	archive *workspace.Archive
	hooks   Hooks
	pane    *preview.Model
	task    viewer.Task
	source  *viewer.Source // of the scene that shows or is loading
	keys    []string
	shown   asset.Level // with no scene until one is loaded

	dragged map[string]model.Placement // what [Hooks.Dragged] has yet to be told
	telling control.Timer
	placing int // the drags that have ended and are not edits yet
}

func newLevel(a *workspace.Archive, hooks Hooks) *level {
	l := &level{Slot: parts.NewSlot(), archive: a, hooks: hooks, pane: preview.NewModel()}
	l.pane.OnPick, l.pane.OnPickMore = l.picked, l.pickedMore
	if a.View.Family.Place != nil {
		l.pane.OnPlace, l.pane.OnDrag = l.place, l.dragging
	}
	return l
}

func (l *level) show(source *viewer.Source, keys []string) {
	l.keys = keys
	if source == l.source {
		l.pane.SelectAll(keys)
		return
	}
	l.source = source
	build := source.Family.Level
	if l.shown.Next != nil {
		build = l.shown.Next
	}
	l.task.Start(func(ctx context.Context) (func(), error) {
		built, err := build(ctx, source.View)
		return func() {
			// While a drag is on its way to becoming an edit, an older scene would put its objects back.
			if l.placing == 0 {
				l.pane.Set(built.Scene, l.shown.Scene != nil)
			}
			l.shown = built
			l.pane.SelectAll(l.keys)
			l.Hold(l.pane)
		}, err
	}, func(err error) { l.Tell(theme.LevelIcon, "The level cannot be shown", parts.Sentence(err.Error())) }, func() {
		if l.shown.Scene == nil {
			l.Tell(theme.LevelIcon, "Building the level…", "")
		}
	})
	if l.shown.Scene != nil {
		l.task.LingerFor(time.Second / 60)
	}
}

func (l *level) stop() {
	l.pane.Stop()
	if l.task.Running() {
		l.task.Stop()
		l.source = nil
	}
}

func (l *level) release() {
	l.pane.Set(nil, false)
	l.shown = asset.Level{}
}

// picked selects an object that was clicked. One of the partner's is shown in its tab, and the ground selects none.
// The keyboard stays in the level.
func (l *level) picked(key string) {
	for at, c := range l.source.Library() {
		switch e := c.Entry(key); {
		case e == nil || !l.source.Type(e).InLevel:
			continue
		case at > 0:
			l.hooks.Visit(at-1, key, workspace.InLevel)
		case !slices.Equal(l.keys, []string{key}):
			l.archive.Mode = workspace.InLevel
			l.archive.On.Leaving()
			l.archive.GoTo(outline.EntryNode(key))
		}
		return
	}
	l.pane.Select("")
	l.archive.GoTo(outline.Node{Kind: outline.Level})
}

// pickedMore adds one of the archive's own objects to the selection, or takes it out.
func (l *level) pickedMore(key string) {
	switch e := l.source.Entry(key); {
	case e == nil || !l.source.Type(e).InLevel:
	case len(l.keys) == 0:
		l.picked(key)
	default:
		if l.archive.Tree.Reveal(outline.EntryNode(key)) < 0 {
			l.archive.Tree.SetFilter(outline.Filter{})
		}
		l.archive.Tree.Toggle(outline.EntryNode(key))
		l.archive.On.Selected()
	}
}

func placeAll(draft *asset.View, placements map[string]model.Placement) (err error) {
	for _, key := range slices.Sorted(maps.Keys(placements)) {
		err = errors.Join(err, draft.Family.Place(draft, key, placements[key]))
	}
	return err
}

var verbs = map[model.Handles]string{model.Moves: "Move ", model.Turns: "Turn ", model.Grows: "Scale "}

// place makes a drag one edit.
func (l *level) place(tool model.Handles, placements map[string]model.Placement) {
	what := asset.Count(len(placements), "object")
	for key := range placements {
		if e := l.archive.View.Entry(key); e != nil && len(placements) == 1 {
			what = e.Name
		}
	}
	l.placing++
	l.archive.Apply(workspace.Edit{
		Title: verbs[tool] + what,
		Change: func(_ workspace.Job, draft *asset.View) (asset.Notes, error) {
			return nil, placeAll(draft, placements)
		},
	})
	// However the edit ends, the level then shows what the archive holds.
	l.archive.WhenIdle(func() {
		l.placing--
		l.dragging(nil)
		if l.placing == 0 && !l.task.Running() {
			l.pane.Set(l.shown.Scene, true)
		}
	})
}

// dragging passes on where a drag has got to, no more often than the eye can read it.
func (l *level) dragging(placements map[string]model.Placement) {
	const interval, mostObjects = time.Second / 30, 64
	switch waiting := l.dragged != nil; {
	case l.hooks.Dragged == nil || len(placements) > mostObjects:
	case placements == nil && l.placing == 0:
		l.telling.Stop()
		l.dragged = nil
		l.hooks.Dragged(nil)
	case placements != nil:
		l.dragged = placements
		if !waiting {
			l.telling.After(interval, l.tellDragged)
		}
	}
}

func (l *level) tellDragged() {
	draft := l.archive.View.Of(l.archive.View.Clone())
	if placeAll(draft, l.dragged) == nil { // a fault is told when the drag ends
		l.hooks.Dragged(draft.Contents)
	}
	l.dragged = nil
}

// ShowLevel shows the selected objects in their level, or else the whole level.
func (s *Stage) ShowLevel() {
	if s.Offers(workspace.InLevel) || s.severalInLevel() != nil {
		s.SetMode(workspace.InLevel)
		return
	}
	s.archive.On.Leaving()
	s.archive.GoTo(outline.Node{Kind: outline.Level})
}

// Level is the level's pane, if it shows.
func (s *Stage) Level() *preview.Model {
	if s.level == nil || s.slot.Held() != s.level.Container {
		return nil
	}
	return s.level.pane
}

func (s *Stage) showLevel(keys ...string) {
	if s.level == nil {
		s.level = newLevel(s.archive, s.hooks)
	}
	s.switchTo(showing{}, s.level.Container, s.level.stop)
	s.level.show(s.source, keys)
}

// severalInLevel gives the keys of the selection, if that is several objects of a level.
func (s *Stage) severalInLevel() []string {
	if !s.tree.Several() || !s.tree.HasLevel() || s.tree.Lead().Kind != outline.Entry {
		return nil
	}
	chosen := s.tree.Chosen()
	if slices.ContainsFunc(chosen, func(e *archive.Entry) bool { return !s.source.Type(e).InLevel }) {
		return nil
	}
	return asset.Keys(chosen)
}
