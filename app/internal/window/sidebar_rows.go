package window

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/games"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/assets/theme"
	"rummage/formats/archive"
)

func (s *sidebar) row(index int) parts.Row {
	t := s.t
	if index >= len(t.tree.Rows()) {
		return parts.Row{} // the list is about to be told
	}
	r := t.tree.Rows()[index]
	row := parts.Row{Depth: r.Depth + 1, Selected: t.tree.Selected(r.Node), Detail: strconv.Itoa(r.Count)}
	if r.Expandable {
		row.Fold = map[bool]parts.Fold{false: parts.Shut, true: parts.Open}[r.Open]
	}
	row.Icon, row.Text = t.describe(r)
	switch r.Kind {
	case outline.Entry:
		row.Detail, row.Changed, row.Bad = s.summary(r.Entry), t.changed(r.ID), r.Entry.Data.Err() != nil
	case outline.Root:
		row.Bold = true
	case outline.Level, outline.Blocks:
		row.Bold, row.Detail = true, ""
	case outline.Block:
		row.Detail = blockTag(r.Block)
	case outline.EmptyPlaces:
		row.Quiet = true
	case outline.Place:
		row.Quiet = r.Count == 0
	}
	return row
}

// blockTag is a block's code, where it says more than its title does.
func blockTag(b *archive.Block) string {
	if strings.HasPrefix(b.Title, b.Name) {
		return ""
	}
	return b.Name
}

// describe names a row.
func (t *archiveTab) describe(r outline.Row) (fyne.Resource, string) {
	format := t.state.Contents.Format
	switch r.Kind {
	case outline.Entry:
		if r.Entry.Name == "" {
			return viewer.Icon(r.Entry), r.ID
		}
		return viewer.Icon(r.Entry), r.Entry.Name
	case outline.Level:
		return theme.LevelIcon, "Level in 3D"
	case outline.Blocks:
		return theme.BlockIcon, "File structure"
	case outline.Block:
		return theme.BlockIcon, r.Block.Title
	case outline.EmptyPlaces:
		return theme.LayerIcon, "Empty " + format.PlaceNoun + "s"
	case outline.Place:
		return map[bool]fyne.Resource{false: theme.LayerIcon, true: theme.FolderIcon}[format.Folders], t.tree.PlaceLabel(r.ID)
	}
	return theme.ArchiveIcon, "All " + asset.EntryNoun(format) + "s"
}

// summary is an entry's few words. Those that take reading are fetched for the rows in view.
func (s *sidebar) summary(e *archive.Entry) string {
	switch kind := games.KindOf(e); {
	case e.Data.Err() != nil:
		return "missing"
	case s.t.tree.Order() == outline.BySize || s.t.state.Contents.Format.NamesAreFiles && !kind.Media:
		return asset.Size(e.Data.Size())
	case kind != asset.Pictures && kind != asset.Sounds && kind != asset.SoundTables:
		return e.TypeName
	}
	summary, known := s.summaries[e]
	if !known && !slices.Contains(s.wanted, e) {
		const screenful = 100
		s.wanted = append(s.wanted[max(0, len(s.wanted)-screenful):], e)
		s.fetchSummaries()
	}
	return summary
}

func (s *sidebar) fetchSummaries() {
	source, wanted := s.t.source, s.wanted
	if s.summaryTask.Running() || source == nil {
		return
	}
	s.wanted = nil
	s.summaryTask.Start(func(context.Context) (func(), error) {
		found := make([]string, len(wanted))
		for at, e := range wanted {
			found[at] = source.Summary(e)
		}
		return func() {
			for at, e := range wanted {
				s.summaries[e] = found[at]
			}
			if s.wanted = slices.DeleteFunc(s.wanted, func(e *archive.Entry) bool { return slices.Contains(wanted, e) }); len(s.wanted) > 0 {
				s.fetchSummaries()
			}
			s.list.SetCount(s.list.Count())
		}, nil
	}, func(error) {}, nil)
}
