package window

import (
	"slices"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/games"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/assets/theme"
	"rummage/formats/archive"
	"rummage/preview"
	"rummage/preview/control"
)

// The ways to look at the selection, as their buttons say them.
const (
	compareMode = "Before and after"
	previewMode = "Preview"
	hexMode     = "Hex"
	levelMode   = "In the level"
)

// stage is the middle of a tab. It shows the selection: an entry's preview, a group's gallery, a block's fields.
type stage struct {
	*fyne.Container
	t     *archiveTab
	slot  parts.Slot
	bar   *fyne.Container
	title *control.Label
	modes *parts.Modes
	mode  string // as the user chose it; it holds for as long as it applies

	viewer     *viewer.Viewer
	gallery    *galleryView
	level      *levelView
	comparison *viewer.Comparison // nil until it is needed
	fields     func() *preview.Fields
	message    *preview.Message

	showing showing
	leave   func() // stops what shows
}

// showing is what a pane was last given, so that it is not given the same again.
type showing struct {
	source *viewer.Source
	entry  *archive.Entry
	mode   string
}

func newStage(t *archiveTab) *stage {
	s := &stage{t: t, slot: parts.NewSlot(), title: control.NewLabel(control.Normal), modes: parts.NewModes(), mode: compareMode,
		message: preview.NewMessage(), fields: sync.OnceValue(preview.NewFields), leave: func() {}}
	s.title.Bold, s.title.KeepEnd = true, true
	s.viewer = viewer.New(t.w.speaker, viewer.Hooks{EditText: t.editText, Follow: t.follow, OpenNested: t.openNested, OpenOutside: t.editOutside, PickPalette: t.pickPalette})
	s.gallery, s.level = newGalleryView(t), &levelView{t: t}
	s.modes.OnPicked = s.setMode
	s.bar = container.NewBorder(nil, nil, nil, s.modes.Container, parts.AtLeast(s.title, 0, 26))
	s.Container = parts.Column(2, parts.Pad(s.bar, 4, 8), widget.NewSeparator(), parts.AtLeast(s.slot.Container, 300, 0))
	return s
}

// offered lists the modes that apply to the selection, the usual one first.
func (s *stage) offered() []string {
	e := s.t.tree.One()
	if e == nil || s.gallery.holding {
		return nil
	}
	modes := []string{previewMode, hexMode}
	if change := s.t.changes[e.Key]; change.Before != nil && change.Before.Data != e.Data {
		modes = slices.Insert(modes, 0, compareMode)
	}
	if s.t.tree.HasLevel() && games.KindOf(e) == asset.Objects {
		modes = append(modes, levelMode)
	}
	return modes
}

func (s *stage) effectiveMode() string {
	if modes := s.offered(); len(modes) > 0 && !slices.Contains(modes, s.mode) {
		return modes[0]
	}
	return s.mode
}

func (s *stage) setMode(mode string) {
	s.mode = mode
	s.update()
	s.t.w.refresh()
}

func (s *stage) updateModes() {
	s.modes.Set(s.offered(), s.effectiveMode())
	parts.Rearrange(s.bar)
}

func (s *stage) update() {
	t := s.t
	e, focus := t.tree.One(), t.tree.Lead()
	// A choice of Preview is for the entry at hand: the next changed one shows its change again.
	if s.mode == previewMode && s.showing.entry != nil && (e == nil || e.Key != s.showing.entry.Key) {
		s.mode = compareMode
	}
	s.updateModes()
	switch row := t.sidebar.list.Cursor; {
	case s.gallery.holding:
		s.gallery.pane.Refresh()
	case focus.Kind == outline.Level:
		s.mode = levelMode
		s.title.SetText("Level: click an object to select it")
		s.showLevel("")
	case e != nil:
		s.title.SetText(e.Name)
		s.showEntry(e)
	case focus.Kind == outline.Block && row >= 0 && t.tree.Rows()[row].Block != nil:
		s.showBlock(t.tree.Rows()[row].Block)
	case focus.Kind == outline.Blocks || focus.Kind == outline.Block:
		s.showFile()
	default:
		s.showGroup()
	}
}

// switchTo stops what shows, unless it is wanted still, and reports whether it did.
func (s *stage) switchTo(wanted showing, pane fyne.CanvasObject, leave func()) bool {
	if wanted == s.showing && pane == s.slot.Held() && wanted.source != nil {
		return false
	}
	s.applyText()
	if pane != s.slot.Held() {
		s.leave()
	}
	s.showing, s.leave = wanted, leave
	s.slot.Hold(pane)
	return true
}

func (s *stage) showEntry(e *archive.Entry) {
	t, mode := s.t, s.effectiveMode()
	wanted := showing{t.source, e, mode}
	switch mode {
	case levelMode:
		s.showLevel(e.Key)
	case compareMode:
		if s.comparison == nil {
			s.comparison = viewer.NewComparison(t.w.speaker)
		}
		if c := s.comparison; s.switchTo(wanted, c.Container, c.Stop) {
			c.Set(viewer.Side{Caption: "Before", Source: t.saved, Entry: t.changes[e.Key].Before}, viewer.Side{Caption: "After", Source: t.source, Entry: e})
		}
	default:
		// An edit under way outlasts a change elsewhere in the archive.
		if editor := s.editor(); editor != nil && editor.Editing() && s.showing.entry == e && s.showing.mode == mode {
			return
		}
		if s.switchTo(wanted, s.viewer.Container, s.viewer.Stop) {
			s.viewer.Set(t.source, e, mode == hexMode)
		}
	}
}

func (s *stage) showGroup() {
	t := s.t
	entries := t.tree.Gallery()
	_, name := t.describe(outline.Row{Node: t.tree.Focus(), Entry: &archive.Entry{}})
	switch noun := asset.EntryNoun(t.state.Contents.Format); {
	case t.tree.Several():
		name = asset.Count(len(entries), noun) + " selected"
	case t.tree.Filter().Active():
		name = asset.Count(len(entries), noun) + " found"
	}
	s.title.SetText(name)
	switch {
	case len(entries) > 0:
		s.switchTo(showing{}, s.gallery.pane, s.gallery.pane.Stop)
		s.gallery.set(entries)
	case t.tree.Filter().Active():
		s.tell(fynetheme.SearchIcon(), "Nothing matches", "The search looks at names and IDs. To search the words in texts, open the archive's folder.",
			preview.Action{Label: "Show everything", Run: func() {
				t.sidebar.clearFilter()
				t.selectionChanged()
			}})
	default:
		s.tell(theme.DropIcon, "Nothing here yet", "Drop files or a folder here to add them.", preview.Action{Label: "Add files…", Run: t.askToAdd})
	}
}

func (s *stage) tell(icon fyne.Resource, title, explanation string, actions ...preview.Action) {
	s.message.Set(icon, title, explanation, actions...)
	s.switchTo(showing{}, s.message, func() {})
}

func (s *stage) showBlock(b *archive.Block) {
	source := b.Source
	if source == nil {
		source = s.t.state.File.Data
	}
	fields := make([]preview.Field, len(b.Fields))
	for at, field := range b.Fields {
		fields[at] = preview.Field(field)
	}
	s.title.SetText(b.Title)
	s.fields().Set(fields, source.Slice(b.Offset, b.Size), b.Size, b.Offset)
	s.switchTo(showing{}, s.fields(), func() {})
}

func (s *stage) showFile() {
	file := s.t.state.File
	if s.title.SetText("The whole file, as saved"); file == nil {
		s.tell(theme.BlockIcon, "Not saved yet", "The structure is that of the file on disk.")
		return
	}
	s.fields().Set(nil, file.Data, file.Data.Size(), 0)
	s.switchTo(showing{}, s.fields(), func() {})
}

func (s *stage) showLevel(key string) {
	s.switchTo(showing{}, s.level.content(), s.level.stop)
	s.level.show(key)
}

func (s *stage) stop() {
	s.applyText()
	s.leave()
	s.showing = showing{}
}

// release is [viewer.Viewer.Release] for all the panes.
func (s *stage) release() {
	s.viewer.Release()
	s.gallery.pane.Set(preview.Items{})
	if s.comparison != nil {
		s.comparison.Release()
	}
	if s.level.pane != nil {
		s.level.pane.Set(nil, false)
	}
}

// editor is the text pane, if it shows.
func (s *stage) editor() *preview.Text {
	if s.slot.Held() != s.viewer.Container {
		return nil
	}
	return s.viewer.Editor()
}

// applyText makes typing that was not applied a change, which can be undone, rather than lose it.
func (s *stage) applyText() {
	if editor := s.editor(); editor != nil && editor.Modified() {
		editor.Apply()
	}
}

// audible is the viewer that Space speaks to, or nil. older asks for the sound as it was saved.
func (s *stage) audible(older bool) *viewer.Viewer {
	switch {
	case s.showing.entry == nil:
		return nil
	case s.showing.mode != compareMode:
		return s.viewer
	}
	return s.comparison.Side(older)
}

func (s *stage) toggle(older bool) {
	if v := s.audible(older); v != nil {
		v.Toggle()
	}
}

func (s *stage) audition() {
	if v := s.audible(false); v != nil {
		v.Audition()
	}
}
