// Package stage is the middle of an archive's tab. It shows the selection: an entry's preview,
// a group's gallery, the level, or a block's fields.
package stage

import (
	"cmp"
	"slices"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/assets/theme"
	"rummage/formats/archive"
	"rummage/preview"
	"rummage/preview/control"
)

// Hooks are what a stage asks of its owner.
type Hooks struct {
	Viewer   viewer.Hooks
	Menu     func(at fyne.Position)
	AddFiles func()
	Settings *remembered.Values
	// Key and Rune are given what the table has no use for. Unfocused is called when it gives up the keyboard.
	Key       func(*fyne.KeyEvent)
	Rune      func(rune)
	Unfocused func()
	Updated   func() // what shows may have changed, and so [Stage.Beside]
	// Visit goes to an entry of a companion, which is counted from 0.
	Visit func(companion int, key string, mode workspace.Mode)
	// Dragged is given the contents as a drag in the level would leave them, and nil when it is over. It may be nil.
	Dragged func(draft *archive.Contents)
}

// Stage shows what is selected in an archive.
type Stage struct {
	*fyne.Container
	Viewer *viewer.Viewer
	Beside Beside

	archive       *workspace.Archive
	tree          *outline.Tree
	hooks         Hooks
	speaker       *preview.Speaker
	source, saved *viewer.Source

	slot       parts.Slot
	bar        *fyne.Container
	title      *control.Label
	modes      *parts.Modes[workspace.Mode]
	gallery    *gallery
	level      *level             // nil until it is needed
	comparison *viewer.Comparison // likewise
	fields     func() *preview.Fields
	message    *preview.Message

	showing showing
	leave   func() // stops what shows
	// compared is the object that the user has asked to see before and after. The fields of any other mark its changes.
	compared string
}

// showing is what a pane was last given, so that it is not given the same again.
type showing struct {
	source *viewer.Source
	entry  *archive.Entry
	mode   workspace.Mode
}

// New makes a stage, which needs [Stage.SetSources] before it shows anything.
func New(a *workspace.Archive, speaker *preview.Speaker, hooks Hooks) *Stage {
	s := &Stage{
		Viewer: viewer.New(speaker, hooks.Viewer), archive: a, tree: a.Tree, hooks: hooks, speaker: speaker,
		slot: parts.NewSlot(), title: control.NewLabel(control.Normal), modes: parts.NewModes[workspace.Mode](),
		message: preview.NewMessage(), fields: sync.OnceValue(preview.NewFields), leave: func() {},
	}
	s.Beside = newBeside(viewer.New(speaker, hooks.Viewer))
	s.hooks.Dragged = s.Beside.follow
	s.gallery = newGallery(a, hooks, func() {
		s.Audible(false).Audition()
		s.Audible(false).Perform()
	})
	s.title.Bold, s.title.KeepEnd = true, true
	s.modes.OnPicked = s.SetMode
	buttons := container.NewStack(s.modes.Container, s.gallery.views.Container)
	s.bar = container.NewBorder(nil, nil, nil, buttons, parts.AtLeast(s.title, 0, 26))
	pane := parts.AtLeast(s.slot.Container, 300, 0)
	s.Container = parts.Column(2, parts.Pad(s.bar, 4, 8), widget.NewSeparator(), pane)
	return s
}

// SetSources gives the contents as they are and as they were saved, for the next [Stage.Update].
func (s *Stage) SetSources(source, saved *viewer.Source) { s.source, s.saved = source, saved }

// Offers reports whether a mode applies to the selection.
func (s *Stage) Offers(mode workspace.Mode) bool { return slices.Contains(s.offered(), mode) }

// offered lists those modes, in the order of their buttons.
func (s *Stage) offered() []workspace.Mode {
	e := s.tree.One()
	if e == nil || s.gallery.holding {
		return nil
	}
	row, modes := s.source.Type(e), []workspace.Mode{workspace.Preview, workspace.Hex}
	if row.OnlyFields() {
		modes[0] = workspace.Fields
	} else if row.Fields != nil {
		modes = slices.Insert(modes, 1, workspace.Fields)
	}
	if before := s.archive.Change(e.Key).Before; before != nil && before.Data != e.Data {
		modes = slices.Insert(modes, 0, workspace.Compare)
	}
	if s.tree.HasLevel() && row.InLevel {
		modes = append(modes, workspace.InLevel)
	}
	return modes
}

func (s *Stage) effectiveMode() workspace.Mode {
	modes := s.offered()
	if e := s.tree.One(); e != nil && s.source.Type(e).OnlyFields() && e.Key != s.compared {
		modes = slices.DeleteFunc(modes, func(mode workspace.Mode) bool { return mode == workspace.Compare })
	}
	if len(modes) > 0 && !slices.Contains(modes, s.archive.Mode) {
		return modes[0]
	}
	return s.archive.Mode
}

// SetMode looks at the selection in another way.
func (s *Stage) SetMode(mode workspace.Mode) {
	s.archive.Mode, s.compared = mode, ""
	if e := s.tree.One(); e != nil && mode == workspace.Compare {
		s.compared = e.Key
	}
	s.Update()
}

// UpdateModes offers the modes that apply now, and leaves the pane as it is.
func (s *Stage) UpdateModes() {
	s.modes.Set(s.offered(), s.effectiveMode())
	parts.Rearrange(s.bar)
}

// Update shows the selection.
func (s *Stage) Update() {
	a, e, lead := s.archive, s.tree.One(), s.tree.Lead().Kind
	s.gallery.holding = s.gallery.picking
	// A choice of Preview is for the entry at hand: the next changed one shows its change again.
	forOne := a.Mode == workspace.Preview || a.Mode == workspace.Fields
	if forOne && s.showing.entry != nil && (e == nil || e.Key != s.showing.entry.Key) {
		a.Mode = workspace.Compare
	}
	s.UpdateModes()
	switch {
	case s.gallery.holding:
		s.gallery.refresh()
	case lead == outline.Level:
		a.Mode = workspace.InLevel
		s.title.SetText("Level: click an object to select it")
		s.showLevel()
	case a.Mode == workspace.InLevel && s.severalInLevel() != nil:
		keys := s.severalInLevel()
		s.title.SetText(asset.Count(len(keys), "object") + " selected")
		s.showLevel(keys...)
	case e != nil:
		s.title.SetText(e.Name)
		s.showEntry(e)
	case lead == outline.Blocks || lead == outline.Block:
		s.showBlock(s.tree.FocusRow().Block)
	default:
		s.showGroup()
	}
	control.ShowIf(s.View() != "", s.gallery.views.Container)
	parts.Rearrange(s.bar)
	s.Beside.update(s.level != nil && s.slot.Held() == s.level.Container, a, s.source)
	s.hooks.Updated()
}

// switchTo stops what shows, unless it is wanted still, and reports whether it did.
func (s *Stage) switchTo(wanted showing, pane fyne.CanvasObject, leave func()) bool {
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

func (s *Stage) showEntry(e *archive.Entry) {
	wanted := showing{s.source, e, s.effectiveMode()}
	if s.showing.entry != nil && s.showing.entry.Key == e.Key {
		defer s.keepSequence(s.Sequence().Name)
	}
	switch wanted.mode {
	case workspace.InLevel:
		s.showLevel(e.Key)
	case workspace.Compare:
		if s.comparison == nil {
			s.comparison = viewer.NewComparison(s.speaker)
			s.comparison.EditSounds(s.hooks.Viewer)
		}
		if s.switchTo(wanted, s.comparison.Container, s.comparison.Stop) {
			before := viewer.Side{Caption: "Before", Source: s.saved, Entry: s.archive.Change(e.Key).Before}
			s.comparison.Set(before, viewer.Side{Caption: "After", Source: s.source, Entry: e})
		}
	case workspace.Fields:
		if s.switchTo(wanted, s.Viewer.Container, s.Viewer.Stop) {
			s.Viewer.SetFields(s.source, []*archive.Entry{e})
		}
	default:
		// An edit under way outlasts a change elsewhere in the archive.
		editor := s.Editor()
		if editor != nil && editor.Editing() && s.showing.entry == e && s.showing.mode == wanted.mode {
			return
		}
		if s.switchTo(wanted, s.Viewer.Container, s.Viewer.Stop) {
			s.Viewer.Set(s.source, e, wanted.mode == workspace.Hex)
			if wanted.mode != workspace.Hex {
				s.Viewer.ReadAhead(s.source, func() []*archive.Entry { return s.tree.Around(1) })
			}
		}
	}
}

func (s *Stage) showGroup() {
	entries, filtered := s.tree.Gallery(), s.tree.Filter().Active()
	switch {
	case s.tree.Several():
		s.title.SetText(s.archive.Count(len(entries)) + " selected")
	case filtered:
		s.title.SetText(s.archive.Count(len(entries)) + " found")
	default:
		s.title.SetText(s.tree.Label(outline.Row{Node: s.tree.Lead()}))
	}
	switch objects := editable(s.archive); {
	case objects != nil:
		s.switchTo(showing{}, s.Viewer.Container, s.Viewer.Stop)
		s.Viewer.SetFields(s.source, objects)
	case len(entries) > 0:
		s.switchTo(showing{}, s.gallery.Container, s.gallery.stop)
		s.gallery.set(s.source, entries)
	case filtered:
		const hint = "The search looks at names, IDs and the words in texts."
		s.tell(fynetheme.SearchIcon(), "Nothing matches", hint, preview.Action{Label: "Show everything", Run: func() {
			s.tree.SetFilter(outline.Filter{})
			s.archive.On.Selected()
		}})
	default:
		add := preview.Action{Label: "Add files…", Run: s.hooks.AddFiles}
		s.tell(theme.DropIcon, "Nothing here yet", "Drop files or a folder here to add them.", add)
	}
}

func (s *Stage) tell(icon fyne.Resource, title, explanation string, actions ...preview.Action) {
	s.message.Set(icon, title, explanation, actions...)
	s.switchTo(showing{}, s.message, func() {})
}

// showBlock shows a part of the saved file, or with nil the whole.
func (s *Stage) showBlock(b *archive.Block) {
	file := s.archive.State.File
	if b == nil {
		s.title.SetText("The whole file, as saved")
		if file == nil {
			s.tell(theme.BlockIcon, "Not saved yet", "The structure is that of the file on disk.")
			return
		}
		b = &archive.Block{Title: s.title.Text, Size: file.Data.Size()}
	}
	var fields []preview.Field
	for _, field := range b.Fields {
		fields = append(fields, preview.Field(field))
	}
	s.title.SetText(b.Title)
	s.fields().Set(fields, cmp.Or(b.Source, file.Data).Slice(b.Offset, b.Size), b.Size, b.Offset)
	s.switchTo(showing{}, s.fields(), func() {})
}

// At finds what lies at a position on the stage. tile says that the entry is one of a gallery.
func (s *Stage) At(at fyne.Position) (e *archive.Entry, place string, tile bool) {
	if s.View() == "" {
		return s.tree.One(), s.tree.PlaceOf(s.tree.Focus()), false
	}
	e = s.gallery.entryAt(at)
	return e, s.tree.PlaceOf(s.gallery.group), e != nil
}

// SelectAll selects the gallery's entries if it shows a group, and otherwise all that pass the filter.
func (s *Stage) SelectAll() {
	if s.View() != "" && (s.gallery.holding || !s.tree.Several()) {
		s.gallery.hold(s.gallery.entries)
		return
	}
	s.tree.SelectEntries(s.tree.Members(outline.Node{Kind: outline.Root}))
	s.archive.On.Selected()
}

// Stop is for a stage that leaves the screen.
func (s *Stage) Stop() {
	s.ApplyTyping()
	s.leave()
	s.Beside.Stop()
	s.showing = showing{}
}

// Release is [viewer.Viewer.Release] for all the panes.
func (s *Stage) Release() {
	s.Viewer.Release()
	s.gallery.release()
	if s.comparison != nil {
		s.comparison.Release()
	}
	if s.level != nil {
		s.level.release()
	}
}

// Editor is the text pane, if it shows.
func (s *Stage) Editor() *preview.Text {
	if s.slot.Held() != s.Viewer.Container {
		return nil
	}
	return s.Viewer.Editor()
}

// Sequence is the part of an animation that shows. Of a changed one, it is that of the newer side.
func (s *Stage) Sequence() (shown asset.Sequence) {
	if pane, shows := s.Audible(false).Held().(*preview.Picture); shows {
		shown.Name, shown.Frame = pane.Shown()
	}
	return shown
}

// keepSequence stays with a sequence through a change, so that the change is what shows.
func (s *Stage) keepSequence(name string) {
	s.Audible(true).PreferSequence(name)
	s.Audible(false).PreferSequence(name)
}

// ApplyTyping makes typing that was not applied a change, which can be undone, rather than lose it.
func (s *Stage) ApplyTyping() {
	s.applyText()
	if fields := s.Grid(); fields != nil {
		fields.ApplyTyping()
	}
}

func (s *Stage) applyText() {
	if editor := s.Editor(); editor != nil && editor.Modified() {
		editor.Apply()
	}
}

// Play plays or pauses the selected entry, and first opens one that is only selected in the gallery.
func (s *Stage) Play(older bool) {
	if s.gallery.holding {
		s.gallery.leaveFor(s.tree.One())
	}
	s.Audible(older).Toggle()
}

// Audible is the viewer that Space speaks to. older asks for the entry as it was saved.
func (s *Stage) Audible(older bool) *viewer.Viewer {
	if s.showing.mode == workspace.Compare {
		return s.comparison.Side(older)
	}
	return s.Viewer
}
