package window

import (
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/window/stage"
	"rummage/app/internal/window/tab"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/formats/archive"
)

// condition is something true of the archive in front, without which a command is grey.
type condition func(*tab.Tab) bool

func onDisk(t *tab.Tab) bool      { return t.Archive.State.File != nil }
func isContainer(t *tab.Tab) bool { return !content.IsLoose(t.Source.Contents) }
func notEmpty(t *tab.Tab) bool    { return len(t.Source.Entries()) > 0 }
func hasPlaces(t *tab.Tab) bool   { return t.Source.Format.PlaceNoun != "" }
func hasLayers(t *tab.Tab) bool   { return t.Source.Format.PlaceTypes != nil }
func hasLevel(t *tab.Tab) bool    { return t.Archive.Tree.HasLevel() }
func canPaste(t *tab.Tab) bool    { return t.Archive.CanPaste() }
func oneEntry(t *tab.Tab) bool    { return t.Archive.Tree.One() != nil }
func onePlace(t *tab.Tab) bool    { return t.Archive.Tree.OnePlace() }
func onType(t *tab.Tab) bool      { return t.Archive.Tree.Lead().Kind == outline.OfType }
func onEntries(t *tab.Tab) bool   { return t.Archive.Tree.Lead().Kind == outline.Entry || onType(t) }
func showsGroup(t *tab.Tab) bool  { return t.Stage.View() != "" }
func showsTiles(t *tab.Tab) bool  { return t.Stage.View() == stage.Tiles }
func onEntriesOrPlace(t *tab.Tab) bool {
	return onEntries(t) || t.Archive.Tree.Lead().Kind == outline.Place
}
func onGroup(t *tab.Tab) bool {
	return onePlace(t) || onType(t) || t.Archive.Tree.Lead().Kind == outline.Root
}
func isChanged(t *tab.Tab) bool { return oneEntry(t) && t.Archive.Changed(t.Archive.Tree.One().Key) }

// While a job runs, what can be undone is not known yet.
func canUndo(t *tab.Tab) bool { return t.Archive.State.Undo != "" || t.Archive.Busy() }
func canRedo(t *tab.Tab) bool { return t.Archive.State.Redo != "" || t.Archive.Busy() }

func mayAnimate(t *tab.Tab) bool {
	return t.Source.Format.NamesAreFiles && (!oneEntry(t) || isKind(asset.Pictures)(t))
}

func gathers(t *tab.Tab) bool {
	return oneEntry(t) && t.Source.Type(t.Archive.Tree.One()).Gather != nil
}

func takesPalette(t *tab.Tab) bool {
	return oneEntry(t) && t.Source.Type(t.Archive.Tree.One()).Palettes != nil
}

func isKind(kinds ...*asset.Kind) condition {
	return func(t *tab.Tab) bool {
		return oneEntry(t) && slices.Contains(kinds, t.Source.Type(t.Archive.Tree.One()).Kind)
	}
}

func offers(mode workspace.Mode) condition {
	return func(t *tab.Tab) bool { return t.Stage.Offers(mode) }
}

func haveFields(t *tab.Tab) bool {
	return onEntries(t) && content.HaveFields(t.Archive.View, t.Archive.Tree.Chosen())
}

func areObjects(t *tab.Tab) bool {
	isOther := func(e *archive.Entry) bool { return t.Source.Type(e).Kind != asset.Objects }
	return haveFields(t) && !slices.ContainsFunc(t.Archive.Tree.Chosen(), isOther)
}
