package preview

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"rummage/preview/internal/ui"
)

const (
	sheetMargin = 6
	noTile      = -1
)

// sheet is the part of a Gallery that keeps a tile for each item in view, and takes the clicks.
type sheet struct {
	widget.BaseWidget
	gallery  *Gallery
	scroll   *ui.Scroll
	renderer *ui.Renderer

	tiles     map[int]*tile // by item
	spare     []*tile
	columns   int
	tileSize  float32 // the least width
	tileWidth float32
	// tileHeight is that of the tiles as they lie, which a new size changes at the next arranging.
	tileHeight float64

	hovered   int
	modifiers fyne.KeyModifier // at the last press, as a tap does not say
}

func newSheet(gallery *Gallery) *sheet {
	s := &sheet{gallery: gallery, tiles: map[int]*tile{}, columns: 1, hovered: noTile}
	s.tileSize, s.tileHeight = usualTileSize, heightOfTile(usualTileSize)
	s.renderer = &ui.Renderer{Widget: s, Arrange: s.arrange}
	s.scroll = ui.NewScroll(s, func() {
		s.MouseOut()
		s.placeTiles()
	})
	s.scroll.OnZoom = gallery.StepTileSize
	s.ExtendBaseWidget(s)
	return s
}

func (s *sheet) CreateRenderer() fyne.WidgetRenderer { return s.renderer }

func (s *sheet) rowTop(row int) float64 { return sheetMargin + float64(row)*s.tileHeight }

func (s *sheet) rowAt(y float32) int {
	return int(math.Floor((s.scroll.Offset() + float64(y) - sheetMargin) / s.tileHeight))
}

func (s *sheet) arrange(size fyne.Size) {
	room := size.Width - sheetMargin - ui.ScrollBarWidth
	offset := s.scroll.Offset()
	columns, height := max(int(room/s.tileSize), 1), heightOfTile(s.tileSize)
	if columns != s.columns || height != s.tileHeight {
		// The item at the top left stays in the top row.
		offset = float64(max(s.rowAt(float32(s.tileHeight/2)), 0)*s.columns/columns) * height
		s.columns, s.tileHeight = columns, height
	}
	s.tileWidth = float32(int(room) / s.columns)
	s.scroll.Reset(s.rowTop((s.gallery.items.Count+s.columns-1)/s.columns)+sheetMargin, offset)
	for index, t := range s.tiles {
		s.describe(t, index)
	}
	s.placeTiles()
}

func (s *sheet) describe(t *tile, index int) {
	t.item, t.hovered = s.gallery.items.Item(index), index == s.hovered
	t.selected = s.gallery.Selected != nil && s.gallery.Selected(index)
}

// placeTiles draws only the tiles that have just come into view, and moves the rest.
func (s *sheet) placeTiles() {
	first, end := 0, 0
	if s.tileWidth > 0 && s.Size().Height > 0 {
		first, end = max(s.rowAt(0), 0)*s.columns, min((s.rowAt(s.Size().Height-1)+1)*s.columns, s.gallery.items.Count)
	}
	for index := range s.tiles {
		if index < first || index >= end {
			s.release(index)
		}
	}
	s.renderer.Parts = nil
	for index := first; index < end; index++ {
		t, known := s.tiles[index]
		if !known {
			t = s.takeTile()
			s.tiles[index] = t
			s.describe(t, index)
		}
		s.gallery.fetch(t, index)
		y := float32(s.rowTop(index/s.columns) - s.scroll.Offset())
		ui.Place(t, sheetMargin+float32(index%s.columns)*s.tileWidth, y, s.tileWidth, float32(s.tileHeight))
		if !known {
			t.Refresh()
		}
		s.renderer.Parts = append(s.renderer.Parts, t)
	}
}

func (s *sheet) takeTile() *tile {
	last := len(s.spare) - 1
	if last < 0 {
		return newTile()
	}
	t := s.spare[last]
	s.spare = s.spare[:last]
	return t
}

func (s *sheet) release(index int) {
	t := s.tiles[index]
	t.stopLoading()
	t.thumbnail, t.loaded = Thumbnail{}, false
	delete(s.tiles, index)
	s.spare = append(s.spare, t)
}

func (s *sheet) releaseAll() {
	for index := range s.tiles {
		s.release(index)
	}
}

func (s *sheet) indexAt(at fyne.Position) (index int, ok bool) {
	row, x := s.rowAt(at.Y), at.X-sheetMargin
	if at.Y < 0 || at.Y >= s.Size().Height || row < 0 || x < 0 || x >= s.tileWidth*float32(s.columns) {
		return noTile, false
	}
	if index = row*s.columns + int(x/s.tileWidth); index >= s.gallery.items.Count {
		return noTile, false
	}
	return index, true
}

func (s *sheet) Tapped(e *fyne.PointEvent) {
	if index, ok := s.indexAt(e.Position); ok && s.gallery.OnTapped != nil {
		s.gallery.OnTapped(index, s.modifiers)
	}
}

func (s *sheet) TappedSecondary(e *fyne.PointEvent) {
	if index, ok := s.indexAt(e.Position); ok && s.gallery.OnMenu != nil {
		s.gallery.OnMenu(index, e.AbsolutePosition)
	}
}

func (s *sheet) MouseDown(e *desktop.MouseEvent) { s.modifiers = e.Modifier }
func (s *sheet) MouseUp(*desktop.MouseEvent)     {}
func (s *sheet) MouseIn(e *desktop.MouseEvent)   { s.MouseMoved(e) }
func (s *sheet) MouseOut()                       { s.hover(noTile) }

func (s *sheet) MouseMoved(e *desktop.MouseEvent) {
	index, _ := s.indexAt(e.Position)
	s.hover(index)
}

func (s *sheet) hover(index int) {
	before := s.hovered
	s.hovered = index
	for _, changed := range []int{before, index} {
		if t := s.tiles[changed]; t != nil && before != index {
			t.hovered = changed == index
			t.Refresh()
		}
	}
}
