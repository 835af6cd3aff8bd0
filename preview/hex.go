package preview

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"rummage/assets/theme"
	"rummage/preview/internal/ui"
)

// Hex shows bytes of any number, and reads only those in view.
type Hex struct {
	pane
	grid *ui.Grid

	data           io.ReaderAt
	size, base     int64
	markAt, marked int64 // the highlight, from the start of data
	columns        hexColumns
	// owner is offered the offset of a byte that was clicked. It may be nil.
	owner *Fields

	status   *ui.Label
	goTo     *ui.Button
	entry    *ui.Entry
	entryBox *fyne.Container
}

// hexColumns says where things go in a row.
type hexColumns struct {
	digits int // of the offset
	bytes  int
}

func (c hexColumns) hex(index int) int  { return c.digits + 2 + 3*index + index/4 }
func (c hexColumns) text(index int) int { return c.hex(c.bytes) + index }

// NewHex makes an empty pane.
func NewHex() *Hex {
	h := &Hex{status: ui.NewLabel(ui.Muted), columns: hexColumns{bytes: 16}}
	h.grid = ui.NewGrid(ui.GridSource{Flow: h.flow, Fill: h.fill, Tapped: h.tapped})
	h.status.Width = 40
	h.goTo = ui.NewButton("Go to offset…", nil, h.askOffset)
	h.entry = ui.NewEntry(h.update)
	h.entry.PlaceHolder, h.entry.OnSubmitted = "hex offset", h.goToOffset
	h.entryBox = container.New(layout.NewGridWrapLayout(fyne.NewSize(120, ui.ControlHeight)), h.entry)
	h.build(h, ui.NewFrame(h.grid, ui.Bar{h.status, h.goTo, h.entryBox}))
	h.update()
	return h
}

// Set shows the first size bytes of data, and labels the first of them baseOffset.
func (h *Hex) Set(data io.ReaderAt, size, baseOffset int64) {
	h.data, h.size, h.base, h.marked = data, size, baseOffset, 0
	h.grid.Reload()
	h.update()
}

// highlight marks some bytes and scrolls to them. The offset is as labelled, so it
// counts baseOffset in. A size of 0 clears the mark.
func (h *Hex) highlight(offset, size int64) {
	h.markAt = max(offset-h.base, 0)
	h.marked = max(min(offset-h.base+size, h.size)-h.markAt, 0)
	h.update()
	if perRow := int64(h.columns.bytes); h.marked > 0 {
		h.grid.Reveal(h.markAt/perRow, (h.markAt+h.marked-1)/perRow)
	}
}

// update also puts away the field for an offset.
func (h *Hex) update() {
	h.entry.Close(h.canvas())
	h.entryBox.Hide()
	h.goTo.Show()
	h.goTo.Inactive = h.size == 0
	h.status.Tone, h.status.Text = ui.Muted, counted(h.size, "byte")
	if h.marked > 0 {
		h.status.Text = fmt.Sprintf("%s at 0x%X", counted(h.marked, "byte"), h.base+h.markAt)
	}
	h.Refresh()
}

func (h *Hex) askOffset() {
	h.goTo.Hide()
	h.entryBox.Show()
	h.entry.SetText("")
	h.entry.Open(h.canvas())
	h.Refresh()
}

func (h *Hex) goToOffset(typed string) {
	digits := strings.TrimPrefix(strings.ToLower(strings.TrimSpace(typed)), "0x")
	offset, err := strconv.ParseInt(digits, 16, 64)
	if err != nil || offset < h.base || offset-h.base >= h.size {
		h.status.Tone = ui.Bad
		h.status.SetText(fmt.Sprintf("Give an offset from %X to %X", h.base, h.base+h.size-1))
		return
	}
	h.highlight(offset, 1)
}

func (h *Hex) flow(columns int, top int64) (rows, newTop int64) {
	topByte := top * int64(h.columns.bytes)
	h.columns = hexColumns{digits: max(len(strconv.FormatInt(h.base+h.size, 16)), 6), bytes: 32}
	for h.columns.bytes > 4 && h.columns.text(h.columns.bytes) > columns {
		h.columns.bytes /= 2
	}
	perRow := int64(h.columns.bytes)
	return (h.size + perRow - 1) / perRow, topByte / perRow
}

func (h *Hex) tapped(row int64, column int) {
	for i := range h.columns.bytes {
		if hex := h.columns.hex(i); column == hex || column == hex+1 || column == h.columns.text(i) {
			offset := h.base + row*int64(h.columns.bytes) + int64(i)
			if h.owner == nil || !h.owner.selectAt(offset) {
				h.highlight(offset, 1)
			}
		}
	}
}

func (h *Hex) fill(first int64, rows []ui.Row) {
	colors, perRow := theme.Colors(), h.columns.bytes
	start := first * int64(perRow)
	page := make([]byte, min(int64(len(rows)*perRow), h.size-start))
	got, err := h.data.ReadAt(page, start)
	for i := range rows {
		rows[i].Write(0, fmt.Sprintf("%0*X", h.columns.digits, h.base+start+int64(i*perRow)), colors.Muted)
	}
	for i, value := range page[:got] {
		h.writeByte(&rows[i/perRow], start+int64(i), value, &colors)
	}
	if got < len(page) {
		if errors.Is(err, io.EOF) {
			err = nil
		}
		reason := cmp.Or(err, errors.New("the data is truncated"))
		message := []rune(fmt.Sprintf("Cannot read from 0x%X on: %v", h.base+start+int64(got), reason))
		// The message runs on through the rows that have no bytes to show.
		left := h.columns.hex(0)
		for i := min((got+perRow-1)/perRow, len(rows)-1); i < len(rows) && len(rows[i].Cells) > left; i++ {
			count := min(len(rows[i].Cells)-left, len(message))
			rows[i].Write(left, string(message[:count]), colors.Bad)
			message = message[count:]
		}
	}
}

func (h *Hex) writeByte(row *ui.Row, at int64, value byte, colors *theme.Palette) {
	const digits = "0123456789ABCDEF"
	index := int(at % int64(h.columns.bytes))
	hex, text := h.columns.hex(index), h.columns.text(index)
	end := h.markAt + h.marked
	marked, ink := at >= h.markAt && at < end, colors.Text
	if value == 0 && !marked {
		ink = colors.Faint
	}
	row.Write(hex, string([]byte{digits[value>>4], digits[value&0xf]}), ink)
	if value >= ' ' && value <= '~' {
		row.Write(text, string(rune(value)), colors.Accent)
	} else {
		row.Write(text, "·", colors.Faint)
	}
	if marked {
		width := 2
		if at+1 < end && index+1 < h.columns.bytes {
			width = h.columns.hex(index+1) - hex
		}
		fill := theme.Fade(colors.Accent, 0x55)
		row.Mark(hex, width, fill)
		row.Mark(text, 1, fill)
	}
}
