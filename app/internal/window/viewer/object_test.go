package viewer

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"rummage/app/internal/asset"
	"rummage/assets/theme"
)

// sending has links that each name an asset.
func sending(verb string, count int) asset.Fields {
	d := new(asset.Fields)
	for n := range count {
		key := fmt.Sprint(verb, n)
		d.Links = append(d.Links, asset.Sentence{{Text: verb + " "}, {Text: fmt.Sprint(n), Target: &asset.Reference{Key: key}}})
	}
	return *d
}

func sentencesOf(v *objectView) (all []*sentenceView) {
	for _, row := range v.column.Objects {
		if text, ok := row.(*sentenceView); ok {
			all = append(all, text)
		}
	}
	return all
}

func TestALongListIsLaidOutAPageAtATime(t *testing.T) {
	test.NewTempApp(t)
	v := newObjectView(nil)
	v.set(sending("Hide", linesAtOnce+3))
	if shown := len(sentencesOf(v)); shown != linesAtOnce || v.links.moreButton.Text != "Show more: 3 are left" {
		t.Fatalf("%d lines show at first, over %q", shown, v.links.moreButton.Text)
	}
	test.Tap(v.links.moreButton)
	if shown := len(sentencesOf(v)); shown != linesAtOnce+3 || slices.Contains(v.column.Objects, v.links.more) {
		t.Errorf("after asking for more, %d show among %d rows", shown, len(v.column.Objects))
	}
}

func TestTheNextObjectTakesOverTheLines(t *testing.T) {
	test.NewTempApp(t)
	var followed string
	v := newObjectView(func(r asset.Reference) { followed = r.Key })
	v.Resize(fyne.NewSize(400, 100))
	v.set(sending("Hide", 30))
	before, tall := sentencesOf(v), v.scroll.Content.Size().Height
	v.scroll.ScrollToBottom()

	v.set(sending("Show", 10))
	after := sentencesOf(v)
	if !slices.Equal(after, before[:10]) || after[1].String() != "Show 1" {
		t.Fatalf("%d lines show, of which the second says %q", len(after), after[1].String())
	}
	if after[1].linked[0].OnTapped(); followed != "Show1" {
		t.Errorf("its link leads to %q", followed)
	}
	if content := v.scroll.Content; content.Position().Y != 0 || content.Size().Height > tall/2 {
		t.Errorf("the page lies at %v and is %v high; the last was %v", content.Position(), content.Size().Height, tall)
	}
}

func TestLinesThatWereOutOfSightTakeANewTheme(t *testing.T) {
	settings := test.NewTempApp(t).Settings()
	timer := asset.Fields{Settings: []asset.Field{{Name: "Time", Value: asset.Sentence{{Text: "3 s"}}}}}
	showing := func(d asset.Fields) (*objectView, fyne.Canvas) {
		v := newObjectView(nil)
		v.set(d)
		window := test.NewTempWindow(t, v.Container)
		window.Resize(fyne.NewSize(300, 200))
		return v, window.Canvas()
	}
	settings.SetTheme(theme.New(theme.Dark))
	v, reused := showing(timer)
	v.set(sending("Hide", 1))
	settings.SetTheme(theme.New(theme.Light))
	v.Refresh()
	v.set(timer)
	if _, fresh := showing(timer); !reflect.DeepEqual(reused.Capture(), fresh.Capture()) {
		t.Error("the view looks unlike a new one")
	}
}
