// Package pages is the window's tabs: which pages are open, which is in front, and Back and Forward among them.
package pages

import (
	"os"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/remembered"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/preview"
)

// Page is what a tab shows.
type Page interface {
	Tab() parts.Tab
	Content() fyne.CanvasObject
	// Shown and Hidden are called as it comes to the front and leaves it.
	Shown()
	Hidden()
	// TypedKey takes the keys that no widget has the focus for.
	TypedKey(*fyne.KeyEvent)
	// Release is called once it is closed.
	Release()
}

// ArchivePage is a page that shows an archive, to whose selection Back returns.
type ArchivePage interface {
	Subject() *workspace.Archive // may be nil
}

// Searcher is a page that has a search field.
type Searcher interface{ FocusSearch() }

// Services are what the window has one of, and hands to the parts that need several.
type Services struct {
	Workspace *workspace.Workspace
	Settings  *remembered.Values
	Dialogs   *parts.Dialogs
	Pick      picker.Picker
	Launch    Launcher
	Clipboard workspace.Clipboard
	Documents func() string            // the folder for the first export
	MakeMod   func()                   // of the page in front
	SaveOther func(*workspace.Archive) // which is brought forward
	Speaker   *preview.Speaker
	Loop      asset.LoopChoice // for dropped sounds; it lasts for one run
}

// ExportStart is the folder of the last export, or else one in Documents. It is never the game's unasked.
func (s *Services) ExportStart() string {
	if last := s.Settings.Text(remembered.ExportFolder); document.IsFolder(last) {
		return last
	}
	folder := filepath.Join(s.Documents(), "Rummage exports")
	if os.MkdirAll(folder, 0o777) != nil {
		folder, _ = os.UserHomeDir() // without one, the picker says so
	}
	return folder
}

// SetGrouping groups the trees of all archives, now and in later runs.
func (s *Services) SetGrouping(grouping outline.Grouping) {
	s.Settings.SetText(remembered.Grouping, string(grouping))
	s.Workspace.SetGrouping(grouping)
}

// Launcher hands a folder or a harmless file to another program, and does not wait for it.
type Launcher func(path string, failed func(error))

// Set is the open pages.
type Set struct {
	Strip   *parts.Strip
	Front   parts.Slot
	All     []Page
	Current Page // nil on the start page
	History workspace.History[location]

	Start     func() fyne.CanvasObject // makes what shows when no page does
	OnChanged func()
}

type location struct {
	page Page
	node outline.Node
	mode workspace.Mode
}

// NewSet makes an empty set. askToClose is for a tab's cross.
func NewSet(askToClose func(Page)) *Set {
	s := &Set{Strip: parts.NewStrip(), Front: parts.NewSlot()}
	s.Strip.OnPicked = func(index int) { s.Show(s.All[index]) }
	s.Strip.OnClosed = func(index int) { askToClose(s.All[index]) }
	return s
}

// Find returns the first page of a kind that is wanted.
func Find[Kind Page](s *Set, wanted func(Kind) bool) (found Kind, ok bool) {
	for _, p := range s.All {
		if page, ok := p.(Kind); ok && wanted(page) {
			return page, true
		}
	}
	return found, false
}

// Add gives a page a tab, behind the others.
func (s *Set) Add(p Page) {
	s.All = append(s.All, p)
	s.OnChanged()
}

// Show brings a page to the front, or with nil makes the start page anew.
func (s *Set) Show(p Page) {
	if s.Current == p && p != nil {
		return
	}
	if s.Current != nil {
		s.Current.Hidden()
	}
	s.Current = p
	if p == nil {
		s.Front.Hold(s.Start())
	} else {
		s.Front.Hold(p.Content())
		p.Shown()
	}
	s.OnChanged()
}

// Remove closes a page, and asks nothing.
func (s *Set) Remove(p Page) {
	at := slices.Index(s.All, p)
	if at < 0 {
		return
	}
	s.All = slices.Delete(s.All, at, at+1)
	s.History.Forget(func(l location) bool { return l.page == p })
	if s.Current == p && len(s.All) == 0 {
		s.Show(nil)
	} else if s.Current == p {
		s.Show(s.All[min(at, len(s.All)-1)])
	}
	p.Release()
	s.OnChanged()
}

// Step shows the next page, or with -1 the one before.
func (s *Set) Step(step int) {
	s.Show(s.All[(slices.Index(s.All, s.Current)+step+len(s.All))%len(s.All)])
}

// UpdateStrip shows the pages' titles as they are now, and reports whether that is any change.
func (s *Set) UpdateStrip() bool {
	tabs := make([]parts.Tab, len(s.All))
	for at, p := range s.All {
		tabs[at] = p.Tab()
	}
	return s.Strip.Set(tabs, slices.Index(s.All, s.Current))
}

// Leave notes the present location before a jump.
func (s *Set) Leave() { s.History.Leave(s.here()) }

// Back returns to where the last jump began.
func (s *Set) Back() { s.returnTo(s.History.Back(s.here())) }

// Forward undoes a Back.
func (s *Set) Forward() { s.returnTo(s.History.Forward(s.here())) }

func (s *Set) here() location {
	if a := ArchiveOf(s.Current); a != nil {
		return location{s.Current, a.Tree.Focus(), a.Mode}
	}
	return location{page: s.Current}
}

func (s *Set) returnTo(there location) {
	s.Show(there.page)
	if a := ArchiveOf(there.page); a != nil {
		a.Mode = there.mode
		a.GoTo(there.node)
	}
}

// ArchiveOf is the archive that a page shows, or nil.
func ArchiveOf(p Page) *workspace.Archive {
	if page, ok := p.(ArchivePage); ok {
		return page.Subject()
	}
	return nil
}
