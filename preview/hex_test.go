package preview

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"github.com/google/go-cmp/cmp"

	"rummage/preview/internal/ui"
)

// ramp is endless bytes that each hold the low bits of their offset.
type ramp struct {
	read    int
	failsAt int64 // 0 for never
}

func (r *ramp) ReadAt(p []byte, offset int64) (int, error) {
	for i := range p {
		if r.failsAt != 0 && offset+int64(i) >= r.failsAt {
			return i, errors.New("bad disk")
		}
		p[i] = byte(offset + int64(i))
		r.read++
	}
	return len(p), nil
}

func highlighted(grid *ui.Grid) (text string) {
	for _, row := range grid.Page() {
		for _, cell := range row.Cells {
			if cell.Fill.A != 0 {
				text += string(max(cell.Rune, ' '))
			}
		}
	}
	return text
}

func TestHexFitsItsRowsToTheWidth(t *testing.T) {
	h := NewHex()
	window := onScreen(t, h)
	h.Set(strings.NewReader("HIPA\x00\x00\x00\x90PA"), 10, 0x100)
	want := []string{"000100  48 49 50 41  00 00 00 90  HIPA····", "000108  50 41                     PA"}
	if diff := cmp.Diff(want, rowsOf(h.grid)); diff != "" {
		t.Error(diff)
	}
	window.Resize(fyne.NewSize(600, 440))
	if got := rowsOf(h.grid); len(got) != 1 || !strings.HasSuffix(got[0], "HIPA····PA") {
		t.Errorf("wide: %q", got)
	}
}

func TestHexIsExactAtTheEndOfGigabytes(t *testing.T) {
	h, data := NewHex(), &ramp{}
	window := onScreen(t, h)
	h.Set(data, 3<<30, 0)
	click(window, h.goTo)
	test.Type(h.entry, "C0000000")
	h.entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	wantWords(t, h, "Give an offset from 0 to BFFFFFFF")
	h.entry.SetText(" 0xbfff0041")
	h.entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	if got := highlighted(h.grid); got != "41A" {
		t.Errorf("highlighted %q", got)
	}
	wantWords(t, h, "1 byte at 0xBFFF0041")

	top := h.grid.Top()
	test.Scroll(window.Canvas(), fyne.NewPos(100, 100), 0, -wheelNotch)
	if moved := h.grid.Top() - top; moved != 3 {
		t.Errorf("one notch moved %d rows", moved)
	}
	test.Drag(window.Canvas(), fyne.NewPos(smallPane.Width-4, 403), 0, 15)
	if rows := rowsOf(h.grid); !strings.HasPrefix(rows[len(rows)-1], "BFFFFFF8  F8 F9") {
		t.Errorf("the bar's end shows %q", rows[len(rows)-1])
	}
	if data.read > 1024 {
		t.Errorf("read %d bytes for two pages", data.read)
	}
}

func TestHexKeepsAHighlightMadeOffScreen(t *testing.T) {
	h := NewHex()
	h.Set(&ramp{}, 1<<20, 0)
	h.highlight(0x8041, 2)
	onScreen(t, h)
	if got := highlighted(h.grid); got != "41 42AB" {
		t.Errorf("highlighted %q", got)
	}
}

func TestHexShowsReadErrorsInPlace(t *testing.T) {
	h := NewHex()
	onScreen(t, h)
	h.Set(&ramp{failsAt: 3}, 24, 0)
	want := []string{"000000  00 01 02                  ···", "000008  Cannot read from 0x3 on: bad disk", "000010"}
	if diff := cmp.Diff(want, rowsOf(h.grid)); diff != "" {
		t.Error(diff)
	}
	h.Set(strings.NewReader(""), 8, 0)
	if got := rowsOf(h.grid)[0]; !strings.Contains(got, "truncated") {
		t.Errorf("short data shows %q", got)
	}
}

func TestClickingAFieldHighlightsItsBytes(t *testing.T) {
	f := NewFields()
	window := onScreen(t, f)
	f.Set([]Field{{"Tag", "HIPA", 64, 4}, {"Version", "two", 68, 2}}, strings.NewReader("HIPAv2.."), 8, 64)
	if got := rowsOf(f.list.Grid); !slices.Equal(got, []string{"Tag      HIPA", "Version  two"}) {
		t.Errorf("lists %q", got)
	}
	test.TapCanvas(window.Canvas(), fyne.NewPos(50, ui.RowHeight*1.6))
	if got := highlighted(f.hex.grid); got != "76 32v2" {
		t.Errorf("highlighted %q", got)
	}
	if at := f.hex.Position(); at.X != 0 || at.Y == 0 {
		t.Errorf("narrow, the bytes are at %v", at)
	}
	window.Resize(fyne.NewSize(900, 440))
	if at := f.hex.Position(); at.X == 0 || at.Y != 0 {
		t.Errorf("wide, the bytes are at %v", at)
	}
}
