package sidebar

import (
	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace/outline"
	"rummage/assets/theme"
	"rummage/formats/archive"
)

func (s *Sidebar) row(index int) parts.Row {
	if index >= len(s.tree.Rows()) {
		return parts.Row{} // the list is about to be told
	}
	r := s.tree.Rows()[index]
	row := parts.Row{Depth: r.Depth + 1, Text: s.tree.Label(r), Selected: s.tree.Selected(r.Node)}
	row.Marked = s.tree.PickedAmong(r.Node)
	if r.Open {
		row.Fold = parts.Open
	} else if r.Expandable {
		row.Fold = parts.Shut
	}
	switch r.Kind {
	case outline.Entry:
		row.Icon, row.Detail = viewer.Icon(r.Entry), s.summary(r.Entry)
		row.Changed, row.Bad = s.archive.Changed(r.ID), r.Entry.Data.Err() != nil
	case outline.Root:
		row.Icon, row.Detail, row.Bold = theme.ArchiveIcon, asset.Number(r.Count), true
	case outline.Level:
		row.Icon, row.Bold = theme.LevelIcon, true
	case outline.Blocks:
		row.Icon, row.Bold = theme.BlockIcon, true
	case outline.Block:
		row.Icon, row.Detail = theme.BlockIcon, r.BlockTag()
	case outline.OfType:
		row.Icon, row.Detail = viewer.KindIcon(s.tree.TypeOf(r.Node).Kind), asset.Number(r.Count)
	case outline.Place, outline.EmptyPlaces:
		row.Icon, row.Detail = theme.LayerIcon, asset.Number(r.Count)
		row.Quiet = r.Count == 0 || r.Kind == outline.EmptyPlaces
		if s.archive.State.Contents.Format.Folders {
			row.Icon = theme.FolderIcon
		}
	}
	return row
}

// summary is an entry's few words.
func (s *Sidebar) summary(e *archive.Entry) string {
	switch row := s.archive.View.Type(e); {
	case e.Data.Err() != nil:
		return "missing"
	case s.tree.Filter().InTexts[e.Key] != "":
		return "in its text"
	case s.tree.Order() == outline.BySize || s.archive.View.Format.NamesAreFiles && !row.Kind.Media:
		return asset.Size(e.Data.Size())
	case row.Summarize == nil:
		return e.TypeName
	}
	return s.summaries.Of(e)
}

// dragged follows a row: entries go to a layer, a folder or another tab, and a layer to another's position.
func (s *Sidebar) dragged(from int, at fyne.Position, done bool) {
	rows := s.tree.Rows()
	if from >= len(rows) || rows[from].Kind != outline.Entry && rows[from].Kind != outline.Place {
		return
	}
	over, _ := s.list.IndexAt(at)
	hint, act := s.dragOutcome(rows[from], over, at)
	if act == nil {
		over = -1
	}
	if !done {
		s.list.SetTarget(over)
		s.hooks.Hint(hint)
		return
	}
	s.hooks.Hint("")
	if act != nil {
		act()
	}
}

// dragOutcome says what letting go over a row or a tab would do, and returns how to do it.
func (s *Sidebar) dragOutcome(from outline.Row, row int, at fyne.Position) (hint string, act func()) {
	a, format := s.archive, s.archive.State.Contents.Format
	carried := func() []*archive.Entry {
		if s.tree.Selected(from.Node) {
			return s.tree.Chosen()
		}
		return s.tree.Members(from.Node)
	}
	if other := s.hooks.TabAt(at); other != nil && other != a {
		return "Copy to " + other.State.Name, func() { s.hooks.CopyTo(other, carried()) }
	}
	if row < 0 {
		return "", nil
	}
	onto := s.tree.Rows()[row].Node
	switch place := s.tree.PlaceOf(onto); {
	case place == s.tree.PlaceOf(from.Node):
	case from.Kind == outline.Place && place != "" && format.PlaceTypes != nil:
		return "Put it where " + s.tree.PlaceLabel(place) + " is", func() { a.MoveLayer(from.ID, place) }
	case from.Kind == outline.Entry && place != "":
		return "Move to " + s.tree.PlaceLabel(place), func() { a.Move(carried(), place) }
	case from.Kind == outline.Entry && format.Folders && (onto.Kind == outline.Root || onto.Kind == outline.Entry):
		return "Move to the top", func() { a.Move(carried(), "") }
	}
	return "", nil
}
