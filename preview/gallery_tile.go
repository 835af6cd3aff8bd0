package preview

import (
	"cmp"
	"context"
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/preview/internal/paint"
	"rummage/preview/internal/ui"
)

const (
	tileInset   = 5
	wellInset   = 4 // the well is where the thumbnail lies
	wellRadius  = 5
	tileCaption = 36
	tileIcon    = 36
)

// tileSizes are the least widths that a tile can be given. In the largest, a thumbnail is at its own size.
var tileSizes = []float32{72, 96, usualTileSize, 152, 184, 216}

const usualTileSize = 120

// heightOfTile leaves the well a little wider than high.
func heightOfTile(size float32) float64 { return float64(size) - 6 + tileCaption }

// tile shows one item of a Gallery.
type tile struct {
	widget.BaseWidget
	item              Item
	selected, hovered bool
	thumbnail         Thumbnail
	loaded            bool
	cancel            context.CancelFunc // set while the thumbnail is on its way
}

func newTile() *tile {
	t := &tile{}
	t.ExtendBaseWidget(t)
	return t
}

func (t *tile) stopLoading() {
	if t.cancel != nil {
		t.cancel()
		t.cancel = nil
	}
}

// drawWell draws the thumbnail and its well in one. Without a graphics card, a rounded rectangle beneath each costs much of a frame.
func (t *tile) drawWell(dst *image.RGBA, scale float64) {
	paint.Fill(dst, dst.Rect, theme.Colors().Background)
	inside := dst.SubImage(dst.Rect.Inset(int(math.Round(wellInset * scale)))).(*image.RGBA)
	inside.Rect = inside.Rect.Sub(inside.Rect.Min)
	t.thumbnail.draw(inside, scale)
	paint.RoundCorners(dst, wellRadius*scale)
}

func (t *tile) CreateRenderer() fyne.WidgetRenderer {
	ground, well := &canvas.Rectangle{CornerRadius: 8}, &canvas.Rectangle{CornerRadius: wellRadius}
	picture := ui.NewRaster(t.drawWell)
	icon, dot := &canvas.Image{}, &canvas.Rectangle{CornerRadius: 6, StrokeWidth: 2}
	title, subtitle := ui.NewLabel(ui.Normal), ui.NewLabel(ui.Muted)
	title.Align, title.KeepEnd = fyne.TextAlignCenter, true
	subtitle.Align, subtitle.TextSize = fyne.TextAlignCenter, ui.SmallSize

	arrange := func(size fyne.Size) {
		colors := theme.Colors()
		ground.FillColor, ground.StrokeWidth = colors.Hover, 0
		if t.selected {
			ground.FillColor, ground.StrokeColor, ground.StrokeWidth = colors.Selection, colors.Accent, 1
		}
		well.FillColor, dot.FillColor, dot.StrokeColor = colors.Background, colors.Changed, colors.Surface
		title.Text, title.Tone = t.item.Title, ui.Normal
		if t.item.Changed {
			title.Tone = ui.Changed
		}
		icon.Resource = t.item.Icon
		subtitle.Text, subtitle.Tone = cmp.Or(t.thumbnail.Subtitle, t.item.Subtitle), ui.Muted
		if err := t.thumbnail.Err; err != nil {
			icon.Resource = fynetheme.NewErrorThemedResource(fynetheme.WarningIcon())
			subtitle.Text, subtitle.Tone = err.Error(), ui.Bad
		}
		ui.ShowIf(t.selected || t.hovered, ground)
		ui.ShowIf(t.thumbnail.blank(), well)
		ui.ShowIf(!t.thumbnail.blank(), picture)
		ui.ShowIf(t.thumbnail.blank() && icon.Resource != nil, icon)
		ui.ShowIf(t.item.Changed, dot)

		width, wellHeight := size.Width-2*tileInset, size.Height-2*tileInset-tileCaption
		ui.Place(ground, 1, 1, size.Width-2, size.Height-2)
		ui.Place(well, tileInset, tileInset, width, wellHeight)
		ui.Place(picture, tileInset, tileInset, width, wellHeight)
		ui.Place(icon, float32(int(size.Width-tileIcon)/2), tileInset+(wellHeight-tileIcon)/2, tileIcon, tileIcon)
		ui.Place(dot, size.Width-tileInset-15, tileInset+3, 12, 12)
		ui.Place(title, tileInset, tileInset+wellHeight+3, width, 17)
		ui.Place(subtitle, tileInset, tileInset+wellHeight+19, width, 15)
	}
	return &ui.Renderer{Widget: t, Parts: []fyne.CanvasObject{ground, well, picture, icon, dot, title, subtitle}, Arrange: arrange}
}
