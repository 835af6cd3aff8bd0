package preview

import (
	"image/color"
	"io"
	"slices"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/preview/internal/ui"
)

// Field is a named value and the bytes that hold it.
type Field struct {
	Name, Value  string
	Offset, Size int64 // of its bytes, counted as the hex view labels them
}

// Fields shows the named fields of a block beside its bytes, or above them when
// it is narrow. A click on a field highlights its bytes, and one on a byte picks its field.
type Fields struct {
	pane
	list     *ui.Lines
	hex      *Hex
	fields   []Field
	selected int
}

// NewFields makes an empty pane.
func NewFields() *Fields {
	f := &Fields{list: ui.NewLines(), hex: NewHex()}
	f.build(f, container.New(fieldsLayout{f.list.Grid}, f.list.Grid, widget.NewSeparator(), f.hex))
	f.hex.owner = f
	f.Set(nil, nil, 0, 0)
	return f
}

// Set shows fields, and bytes as Hex.Set does.
func (f *Fields) Set(fields []Field, data io.ReaderAt, size, baseOffset int64) {
	f.fields, f.selected = fields, -1
	longest, nameWidth := 0, 0
	for _, field := range fields {
		longest = max(longest, utf8.RuneCountInString(field.Name))
	}
	f.list.Set(ui.LineSource{
		Count: len(fields),
		Text:  func(i int) string { return fields[i].Value },
		Gutter: func(columns int) int {
			nameWidth = max(min(longest, columns/2), 1)
			return nameWidth + 2
		},
		Decorate: func(row *ui.Row, i int, start bool) color.NRGBA {
			colors := theme.Colors()
			if i == f.selected {
				row.Fill = colors.Selection
			}
			if name := []rune(fields[i].Name); start {
				if len(name) > nameWidth {
					name = append(name[:nameWidth-1], '…')
				}
				row.Write(0, string(name), colors.Muted)
			}
			return colors.Text
		},
		Tapped: f.selectField,
	})
	f.hex.Set(data, size, baseOffset)
	ui.ShowIf(len(fields) > 0, f.list.Grid)
	f.Refresh()
}

func (f *Fields) selectField(index int) {
	f.selected = index
	f.list.Grid.Refresh()
	f.hex.highlight(f.fields[index].Offset, f.fields[index].Size)
}

func (f *Fields) selectAt(offset int64) bool {
	index := slices.IndexFunc(f.fields, func(field Field) bool {
		return offset >= field.Offset && offset < field.Offset+field.Size
	})
	if index >= 0 {
		f.list.Reveal(index)
		f.selectField(index)
	}
	return index >= 0
}

type fieldsLayout struct{ list *ui.Grid }

func (fieldsLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (l fieldsLayout) Layout(parts []fyne.CanvasObject, size fyne.Size) {
	const hexWidth, leastListWidth = 560, 300 // the first holds 16 bytes a row
	line, hex := parts[1], parts[2]
	ui.ShowIf(l.list.Visible(), line)
	switch {
	case !l.list.Visible():
		ui.Place(hex, 0, 0, size.Width, size.Height)
	case size.Width >= hexWidth+leastListWidth:
		split := size.Width - hexWidth
		ui.Place(l.list, 0, 0, split-1, size.Height)
		ui.Place(line, split-1, 0, 1, size.Height)
		ui.Place(hex, split, 0, hexWidth, size.Height)
	default:
		l.list.Resize(fyne.NewSize(size.Width, l.list.Size().Height)) // its height follows from how it wraps
		split := min(float32(l.list.Height()), float32(int(size.Height/2)))
		ui.Place(l.list, 0, 0, size.Width, split)
		ui.Place(line, 0, split, size.Width, 1)
		ui.Place(hex, 0, split+1, size.Width, size.Height-split-1)
	}
}
