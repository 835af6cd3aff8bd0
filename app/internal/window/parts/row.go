package parts

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/preview/control"
)

// Fold is the state of a row's arrow.
type Fold int

// The states.
const (
	NoFold Fold = iota
	Shut
	Open
)

// Row is what one line of a [List] shows.
type Row struct {
	Depth    int // 0 leaves no room for an arrow
	Fold     Fold
	Icon     fyne.Resource
	Text     string
	Detail   string            // at the right; it gives way to Text
	Action   string            // a word at the right to click on, in place of Detail's end
	Cells    [MostCells]string // in a [Table]
	Quiet    bool              // secondary
	Prose    bool              // shortened at its end, where a name is in its middle
	Bad      bool
	Bold     bool
	Changed  bool
	Selected bool
	Marked   bool // it holds what is selected
}

const (
	iconSize    = 16
	indent      = 13
	actionWidth = 62
)

func (r Row) iconX() float32 { return 8 + float32(r.Depth)*indent }

type rowState struct {
	Row
	hovered, target bool
	spans           [MostCells + 1]span // of a table's columns
}

type rowView struct {
	widget.BaseWidget
	state rowState

	ground, dot          *canvas.Rectangle
	arrow, icon          *canvas.Image
	text, detail, action *control.Label
	cells                []*control.Label
}

func newRowView(inTable bool) *rowView {
	v := &rowView{
		ground: &canvas.Rectangle{CornerRadius: 4}, dot: &canvas.Rectangle{CornerRadius: 3.5},
		arrow: &canvas.Image{}, icon: &canvas.Image{},
		text: control.NewLabel(control.Normal), detail: control.NewLabel(control.Muted), action: control.NewLabel(control.Changed),
	}
	v.text.TextSize = 12.5
	v.detail.Align, v.detail.TextSize = fyne.TextAlignTrailing, 11
	v.action.Align = fyne.TextAlignTrailing
	for inTable && len(v.cells) < MostCells {
		cell := control.NewLabel(control.Muted)
		cell.TextSize = cellTextSize
		v.cells = append(v.cells, cell)
	}
	v.ExtendBaseWidget(v)
	return v
}

func (v *rowView) set(state rowState) {
	if state == v.state {
		return
	}
	// Selecting and hovering change the ground alone, and drawing text and icons anew is slow.
	same := v.state
	same.Selected, same.hovered, same.target = state.Selected, state.hovered, state.target
	v.state = state
	if same == state {
		v.paintGround()
		v.ground.Refresh()
		return
	}
	v.Refresh()
}

func (v *rowView) paintGround() {
	colors := theme.Colors()
	v.ground.FillColor, v.ground.StrokeColor, v.ground.StrokeWidth = color.Transparent, colors.Accent, 0
	if v.state.Selected {
		v.ground.FillColor = colors.Selection
	} else if v.state.hovered || v.state.Marked {
		v.ground.FillColor = colors.Hover
	}
	if v.state.target {
		v.ground.StrokeWidth = 1.5
	}
}

func (v *rowView) CreateRenderer() fyne.WidgetRenderer {
	all := []fyne.CanvasObject{v.ground, v.arrow, v.icon, v.text, v.dot, v.detail, v.action}
	for _, cell := range v.cells {
		all = append(all, cell)
	}
	return &control.Renderer{Widget: v, Parts: all, Arrange: v.arrange}
}

func (v *rowView) arrange(size fyne.Size) {
	const iconY, margin, gap = (RowHeight - iconSize) / 2, 12, 6
	row := v.state.Row
	v.paintGround()
	control.Place(v.ground, 3, 0.5, size.Width-6, size.Height-1)

	left, right := row.iconX(), size.Width-margin
	if v.cells != nil {
		right = v.arrangeCells()
	}
	v.arrow.Resource = map[Fold]fyne.Resource{Shut: fynetheme.MenuExpandIcon(), Open: fynetheme.MenuDropDownIcon()}[row.Fold]
	v.icon.Resource = row.Icon
	control.Place(v.arrow, left-iconSize-1, iconY, iconSize, iconSize)
	control.Place(v.icon, left, iconY, iconSize, iconSize)
	control.ShowIf(row.Fold != NoFold, v.arrow)
	if control.ShowIf(row.Icon != nil, v.icon); row.Icon != nil {
		left += iconSize + gap
	}

	v.action.Text = row.Action
	if control.ShowIf(row.Action != "", v.action); row.Action != "" {
		control.Place(v.action, size.Width-actionWidth, 0, actionWidth-margin, RowHeight)
		right = size.Width - actionWidth
	}
	v.dot.FillColor = theme.Colors().Changed
	if control.ShowIf(row.Changed, v.dot); row.Changed {
		control.Place(v.dot, right-7, RowHeight/2-3.5, 7, 7)
		right -= 7 + gap
	}

	v.text.Text, v.text.Bold, v.text.Tone, v.detail.Text = row.Text, row.Bold, row.tone(), row.Detail
	v.text.KeepEnd = !row.Prose
	detailWidth := v.detailWidth(right - left - gap)
	control.ShowIf(detailWidth > 0, v.detail)
	control.Place(v.detail, right-detailWidth, 0, detailWidth, RowHeight)
	if detailWidth > 0 {
		right -= detailWidth + gap
	}
	control.Place(v.text, left, 0, right-left, RowHeight)
}

// detailWidth is all that the detail needs if it is short, or else what the text leaves.
func (v *rowView) detailWidth(room float32) float32 {
	const short, leastUseful = 56, 64
	if v.detail.Text == "" {
		return 0
	}
	wanted := v.detail.TextWidth() + 1
	spare := room - v.text.TextWidth() - 1
	switch {
	case wanted <= spare, wanted <= short && room > 3*short:
		return wanted
	case spare >= leastUseful:
		return spare
	}
	return 0
}

func (r Row) tone() control.Tone {
	switch {
	case r.Bad:
		return control.Bad
	case r.Changed:
		return control.Changed
	case r.Quiet:
		return control.Muted
	}
	return control.Normal
}
