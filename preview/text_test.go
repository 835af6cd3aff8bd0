package preview

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
	"github.com/google/go-cmp/cmp"

	"rummage/assets/theme"
)

func manyLines(count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "this is line %d\r\n", i+1)
	}
	return text.String()
}

func TestTextWrapsAtWords(t *testing.T) {
	text := NewText()
	onScreen(t, text).Resize(fyne.NewSize(160, 440))
	text.Set("Très bien, mon petit ami\r\n\ta\x00b\n\n"+strings.Repeat("x", 20)+"\n", false)
	want := []string{"1  Très bien, mon", "   petit ami", "2      a·b", "3", "4  " + strings.Repeat("x", 17), "   xxx"}
	if diff := cmp.Diff(want, rowsOf(text.reader.Grid)); diff != "" {
		t.Error(diff)
	}
	if text.Edit(); text.Editing() || text.open.Visible() {
		t.Error("a read-only text can be edited")
	}
}

func TestEditingBorrowsTheFocusAndSurvivesAnError(t *testing.T) {
	text, tree := NewText(), widget.NewButton("tree", nil)
	on := onScreen(t, container.NewBorder(tree, nil, nil, nil, text)).Canvas()
	on.Focus(tree) // test.Tap would clear it, as the desktop driver does not
	text.OnApply = func(edited string) {
		if strings.Contains(edited, "!") {
			text.ShowError(errors.New("no shouting"))
		} else {
			text.Set(edited, true)
		}
	}
	text.Set("a\r\nb", true)
	text.open.Tapped(nil)
	on.Focused().TypedRune('!')
	on.Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
	text.apply.Tapped(nil)
	if wantWords(t, text, "no shouting"); !text.Modified() {
		t.Fatal("the typing was lost")
	}
	on.Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeyBackspace})
	on.Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	text.apply.Tapped(nil)
	if text.text != "\r\na\r\nb" || text.Editing() || on.Focused() != tree {
		t.Errorf("text %q, editing %v, focus on %T", text.text, text.Editing(), on.Focused())
	}
	text.open.Tapped(nil)
	on.Focused().TypedRune('z')
	if text.cancel.Tapped(nil); text.text != "\r\na\r\nb" || text.Editing() {
		t.Errorf("after Cancel: %q", text.text)
	}
}

func TestLongTextIsEditedWhereItIsScrolledTo(t *testing.T) {
	whole, text := manyLines(5000), NewText()
	onScreen(t, text)
	text.OnApply = func(edited string) { text.Set(edited, true) }
	text.Set(whole, true)
	text.reader.SetTop(2999)
	text.Edit()
	if len(text.editor.Text) > longestEdit {
		t.Errorf("the editor holds %d bytes", len(text.editor.Text))
	}
	text.editor.TypedRune('>')
	text.Apply()
	if text.text != strings.Replace(whole, "this is line 3000", ">this is line 3000", 1) {
		t.Error("more than one character changed")
	}
	if got := rowsOf(text.reader.Grid)[0]; got != "3000  >this is line 3000" {
		t.Errorf("the top row is %q", got)
	}
}

func TestExcerptKeepsLineEnds(t *testing.T) {
	long := strings.Repeat("é", longestEdit)
	for _, c := range []struct{ whole, from, to, want string }{
		{"a\nb\n", "b", "b\nc", "a\nb\nc\n"},
		{"a\r\nb\r\n", "b", "b\nc", "a\r\nb\r\nc\r\n"},
		{"a\nb\r\nc\r\nd\r\ne\n", "c", "C", "a\nb\r\nC\r\nd\r\ne\n"},
		{"a\r\na\r\n", "a\n", "", "a\r\n"},
		{"", "", "new", "new"},
		{"x" + long, "x", "y", "y" + long},
	} {
		part := newExcerpt(c.whole, strings.SplitAfter(c.whole, "\n"), 0)
		// The editor would spoil half a character, as this does.
		edited := strings.Replace(string([]rune(part.text)), c.from, c.to, 1)
		if got := part.splice(edited); got != c.want {
			t.Errorf("%.20q with %q for %q is %.20q", c.whole, c.to, c.from, got)
		}
	}
}

func TestTextDiffStepsThroughChanges(t *testing.T) {
	lines := make([]DiffLine, 300)
	for i := range lines {
		lines[i] = DiffLine{DiffSame, "same", i + 1, i + 1}
	}
	lines[100], lines[200] = DiffLine{DiffRemoved, "gone", 101, 0}, DiffLine{DiffAdded, "new", 0, 201}
	d := NewTextDiff()
	d.Set(lines)
	window := onScreen(t, d)
	wantWords(t, d, "1 line added, 1 removed")
	if got := rowsOf(d.list.Grid)[diffContext]; got != "101     - gone" {
		t.Errorf("the first change is %q", got)
	}
	click(window, d.next)
	if got := rowsOf(d.list.Grid)[diffContext]; got != "    201 + new" {
		t.Errorf("the second change is %q", got)
	}
	if got := theme.Fade(d.list.Grid.Page()[diffContext].Fill, 0xff); got != theme.Colors().Good {
		t.Errorf("an added line lies on %v", got)
	}
}

func BenchmarkTextSet5MB(b *testing.B) {
	whole, text := manyLines(240_000), NewText()
	onScreen(b, text)
	for b.Loop() {
		text.Set(whole, true)
	}
}
