package stage

import (
	"context"

	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/assets/theme"
	"rummage/preview"
)

// level is the archive and its partner as one scene.
type level struct {
	parts.Slot
	archive *workspace.Archive
	visit   func(companion int, key string, mode workspace.Mode)
	pane    *preview.Model
	task    viewer.Task
	source  *viewer.Source // of the scene that shows or is loading
	key     string
	loaded  bool
}

func newLevel(a *workspace.Archive, visit func(int, string, workspace.Mode)) *level {
	l := &level{Slot: parts.NewSlot(), archive: a, visit: visit, pane: preview.NewModel()}
	l.pane.OnPick = l.picked
	return l
}

func (l *level) show(source *viewer.Source, key string) {
	l.key = key
	if source == l.source {
		l.pane.Select(key)
		return
	}
	l.source = source
	l.task.Start(func(ctx context.Context) (func(), error) {
		scene, err := source.Family.Level(ctx, source.View)
		return func() {
			l.pane.Set(scene, l.loaded)
			l.pane.Select(l.key)
			l.Hold(l.pane)
			l.loaded = true
		}, err
	}, func(err error) { l.Tell(theme.LevelIcon, "The level cannot be shown", parts.Sentence(err.Error())) }, func() {
		if !l.loaded {
			l.Tell(theme.LevelIcon, "Building the level…", "")
		}
	})
}

func (l *level) stop() {
	l.pane.Stop()
	if l.task.Running() {
		l.task.Stop()
		l.source = nil
	}
}

// picked selects an object that was clicked. One of the partner's is shown in its tab, and the ground selects none.
func (l *level) picked(key string) {
	for at, c := range l.source.Library() {
		switch e := c.Entry(key); {
		case e == nil || !l.source.Type(e).InLevel:
			continue
		case at == 0:
			l.archive.Mode = workspace.InLevel
			l.archive.JumpTo(key)
		default:
			l.visit(at-1, key, workspace.InLevel)
		}
		return
	}
	l.pane.Select("")
	l.archive.GoTo(outline.Node{Kind: outline.Level})
}

// ShowLevel shows the selected object in its level, or else the whole level.
func (s *Stage) ShowLevel() {
	if s.Offers(workspace.InLevel) {
		s.SetMode(workspace.InLevel)
		return
	}
	s.archive.On.Leaving()
	s.archive.GoTo(outline.Node{Kind: outline.Level})
}
