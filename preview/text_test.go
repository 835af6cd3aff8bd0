package preview

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"
	"github.com/google/go-cmp/cmp"

	"rummage/assets/theme"
	"rummage/internal/syntax"
	"rummage/preview/internal/ui"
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
	want := []string{
		"1  Très bien, mon", "   petit ami", "2      a·b", "3", "4  " + strings.Repeat("x", 16), "   xxxx", "",
	}
	if diff := cmp.Diff(want, rowsOf(&text.editor.Grid)); diff != "" {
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

func TestALongTextIsEditedWhole(t *testing.T) {
	whole, text := manyLines(5000), NewText()
	onScreen(t, text)
	text.OnApply = func(edited string) { text.Set(edited, true) }
	text.Set(whole, true)
	text.editor.SetTop(2999)
	text.Edit()
	text.editor.TypedRune('>')
	if got := rowsOf(&text.editor.Grid); !slices.Contains(got, "3000  >this is line 3000") {
		t.Errorf("the rows are %q", got)
	}
	for _, key := range []fyne.KeyName{fyne.KeyEnd, fyne.KeyHome} {
		text.editor.TypedShortcut(&desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierControl})
		text.editor.TypedRune('#')
	}
	text.Apply()
	if text.text != "#"+strings.Replace(whole, "this is line 3000", ">this is line 3000", 1)+"#" {
		t.Error("other than three characters changed")
	}
	text.editor.SetTop(1999)
	text.Update(whole, true)
	if got := rowsOf(&text.editor.Grid)[0]; got != "2000  this is line 2000" {
		t.Errorf("another version shows from %q", got)
	}
}

func TestFindingGoesRoundAndReplacingUndoes(t *testing.T) {
	whole, text := manyLines(2500), NewText()
	on := onScreen(t, text).Canvas()
	text.Set(whole, true)
	text.FindAndReplace()
	test.Type(on.Focused(), "LINE 250")
	wantWords(t, text, "1 of 2")
	text.FindNext(true)
	if got := rowsOf(&text.editor.Grid); !slices.Contains(got, "2500  this is line 2500") || text.Editing() {
		t.Errorf("the rows are %q", got)
	}
	text.finder.wholeWords.Tapped(nil)
	wantWords(t, text, "1 of 1")
	text.finder.with.SetText("it")
	text.replace()
	wantWords(t, text, "Not found")
	text.finder.sought.SetText("is")
	text.replaceAll()
	wantWords(t, text, "2500 replaced")
	once := strings.Replace(whole, "line 250\r", "it\r", 1)
	if text.editor.Text() != strings.ReplaceAll(once, " is ", " it ") {
		t.Errorf("the text starts %.40q", text.editor.Text())
	}
	if on.Focused().(fyne.Shortcutable).TypedShortcut(&fyne.ShortcutUndo{}); text.editor.Text() != once {
		t.Errorf("after undo it starts %.40q", text.editor.Text())
	}
}

func TestReplacingTakesUpWhatWasTypedToFind(t *testing.T) {
	text := NewText()
	on := onScreen(t, text).Canvas()
	text.Set("a charge", true)
	text.Find()
	test.Type(on.Focused(), "harm")
	if got := text.editor.Selected(); got != "" {
		t.Errorf("with nothing found, %q is still selected", got)
	}
	text.finder.sought.SetText("charge")
	text.FindAndReplace()
	test.Type(on.Focused(), "mine")
	text.replace()
	if got := text.editor.Text(); got != "a mine" {
		t.Errorf("the text is %q", got)
	}
}

func TestThePointerSelectsInATextThatCannotBeEdited(t *testing.T) {
	text := NewText()
	onScreen(t, text)
	text.Syntax = syntax.Table
	text.Set("$Name: 日本 two\nthree", false)
	at := func(row, column int) fyne.PointEvent {
		return fyne.PointEvent{Position: fyne.NewPos(float32(ui.GridMargin+(3+column)*ui.CellWidth),
			float32(10+row*18))}
	}
	press := &desktop.MouseEvent{PointEvent: at(0, 12), Button: desktop.MouseButtonPrimary}
	text.editor.MouseDown(press)
	text.editor.Dragged(&fyne.DragEvent{PointEvent: at(1, 2)})
	text.editor.TypedShortcut(&fyne.ShortcutCut{})
	if got := fyne.CurrentApp().Clipboard().Content(); got != "two\nth" || text.Modified() {
		t.Errorf("%q was copied, and the text is %q", got, text.editor.Text())
	}
	if cells := text.editor.Page()[0].Cells; cells[3].Ink != theme.Colors().Key || cells[12].Rune != '本' {
		t.Errorf("the row is %v", cells[:16])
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

func BenchmarkTypingIn5MB(b *testing.B) {
	text := NewText()
	onScreen(b, text)
	text.Syntax = syntax.Table
	text.Set(manyLines(240_000), true)
	text.editor.SetTop(120_000)
	text.Edit()
	for b.Loop() {
		text.editor.TypedRune('a')
		text.editor.Page()
	}
}
