package folder

import (
	"cmp"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/catalog"
	"rummage/app/internal/content"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
)

// The headings of the table.
const (
	byName    = "Name"
	byFound   = "Found"
	byType    = "Type"
	bySize    = "Size"
	byCopies  = "Copies"
	byArchive = "In"
)

func (l *listing) columns() []parts.TableColumn {
	size, copies := parts.CellWidth("999.9 MB"), parts.CellWidth(byCopies+"     ")
	columns := []parts.TableColumn{
		{Title: byName, Width: 220, Least: 130},
		{Width: 420, Least: 120},
		{Title: byArchive, Width: 150, Least: 96},
		{Title: byCopies, Width: copies, Least: copies, Trailing: true},
		{Title: byType, Width: 150, Least: 70},
		{Title: bySize, Width: size, Least: size, Trailing: true},
	}
	if len(l.hits) > 0 {
		columns[1].Title = byFound
	}
	return columns
}

func (r *Results) row(index int) parts.Row {
	if index >= len(r.assets) {
		return parts.Row{} // the list is about to be told
	}
	a := r.assets[index]
	return parts.Row{
		Icon: viewer.KindIcon(a.Type.Kind), Text: cmp.Or(a.Name, a.Key), Selected: r.picks[a.Item],
		Cells: [parts.MostCells]string{
			r.hits.Excerpt(a.Item), a.Archive.Name, asset.Number(len(a.Copies)), a.Type.Label, asset.Size(a.Size),
		},
	}
}

// sorted leaves assets as they are, since the catalog may share them.
func sorted(assets []catalog.Asset, by parts.Sort, hits catalog.Hits) []catalog.Asset {
	compare := map[string]func(a, b catalog.Asset) int{
		byName:    func(a, b catalog.Asset) int { return content.CompareNames(a.Name, b.Name) },
		byFound:   func(a, b catalog.Asset) int { return strings.Compare(hits.Excerpt(a.Item), hits.Excerpt(b.Item)) },
		byType:    func(a, b catalog.Asset) int { return strings.Compare(a.Type.Label, b.Type.Label) },
		bySize:    func(a, b catalog.Asset) int { return cmp.Compare(a.Size, b.Size) },
		byCopies:  func(a, b catalog.Asset) int { return len(a.Copies) - len(b.Copies) },
		byArchive: func(a, b catalog.Asset) int { return content.CompareNames(a.Archive.Name, b.Archive.Name) },
	}[by.Title]
	if compare == nil {
		return assets
	}
	order := make([]int, len(assets))
	for at := range order {
		order[at] = at
	}
	slices.SortFunc(order, func(a, b int) int {
		if by.Descending {
			return cmp.Or(compare(assets[b], assets[a]), a-b)
		}
		return cmp.Or(compare(assets[a], assets[b]), a-b)
	})
	inOrder := make([]catalog.Asset, len(assets))
	for at, from := range order {
		inOrder[at] = assets[from]
	}
	return inOrder
}
