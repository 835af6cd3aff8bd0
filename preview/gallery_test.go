package preview

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"rummage/assets/theme"
)

func numbered(count int) Items {
	return Items{Count: count, Item: func(i int) Item { return Item{Title: fmt.Sprint("item ", i), Icon: theme.PictureIcon} }}
}

func TestGalleryLoadsOnlyWhatIsInView(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var mu sync.Mutex
		var started, cancelled []int
		items := numbered(100_000)
		items.Cached = func(i int) (Thumbnail, bool) { return Thumbnail{Subtitle: "cached"}, i == 0 }
		items.Load = func(ctx context.Context, i int) Thumbnail {
			mu.Lock()
			started = append(started, i)
			mu.Unlock()
			select {
			case <-ctx.Done():
				mu.Lock()
				defer mu.Unlock()
				cancelled = append(cancelled, i)
				return Thumbnail{Err: ctx.Err()}
			case <-time.After(10 * time.Millisecond):
				return Thumbnail{Subtitle: fmt.Sprint("loaded ", i)}
			}
		}
		g := NewGallery()
		onScreen(t, g)
		g.Set(items)
		wantWords(t, g, "item 0", "cached", "item 8")
		settle()
		if slices.Sort(started); !slices.Equal(started, []int{1, 2}) {
			t.Errorf("started %v at once", started)
		}

		g.sheet.scroll.MoveTo(g.sheet.rowTop(99_999))
		pass(100 * time.Millisecond)
		wantWords(t, g, "item 99999", "loaded 99999", "loaded 99993")
		if slices.Sort(cancelled); !slices.Equal(cancelled, []int{1, 2}) || slices.Min(started[2:]) < 99_990 {
			t.Errorf("started %v and cancelled %v", started, cancelled)
		}
		if words := strings.Join(wordsOn(g), " "); strings.Contains(words, "cancel") {
			t.Errorf("a cancelled load shows: %s", words)
		}

		g.Set(items)
		g.Stop()
		pass(100 * time.Millisecond)
		if words := strings.Join(wordsOn(g), " "); strings.Contains(words, "loaded") {
			t.Errorf("loading went on after Stop: %s", words)
		}
		g.Refresh()
		pass(100 * time.Millisecond)
		wantWords(t, g, "loaded 8")
	})
}

func TestGalleryClicks(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var events []string
		g := NewGallery()
		g.OnTapped = func(i int, held fyne.KeyModifier) { events = append(events, fmt.Sprint("tap ", i, held != 0)) }
		g.OnMenu = func(i int, _ fyne.Position) { events = append(events, fmt.Sprint("menu ", i)) }
		onScreen(t, g)
		g.Set(numbered(5))
		first, fifth, nothing := fyne.NewPos(50, 50), fyne.NewPos(200, 200), fyne.NewPos(350, 200)

		test.TapAt(g.sheet, first)
		test.TapAt(g.sheet, fifth)
		test.TapAt(g.sheet, nothing)
		g.sheet.MouseDown(&desktop.MouseEvent{Modifier: fyne.KeyModifierControl})
		test.TapAt(g.sheet, first)
		test.TapSecondaryAt(g.sheet, fifth)
		want := []string{"tap 0 false", "tap 4 false", "tap 0 true", "menu 4"}
		if !slices.Equal(events, want) {
			t.Errorf("got %q, want %q", events, want)
		}
	})
}

func TestGalleryFindsTheTileUnderADrop(t *testing.T) {
	g := NewGallery()
	window := onScreen(t, container.NewGridWithColumns(2, NewMessage(), g))
	window.Resize(fyne.NewSize(840, 440))
	g.Set(numbered(100))
	g.sheet.scroll.MoveTo(10 * g.sheet.tileHeight)
	if index, ok := g.IndexAt(fyne.NewPos(420+200, 50)); !ok || index != 31 {
		t.Errorf("found %d, %v", index, ok)
	}
	if index, ok := g.IndexAt(fyne.NewPos(200, 50)); ok {
		t.Errorf("found %d beside the gallery", index)
	}
	g.Selected = func(i int) bool { return i == 31 }
	g.Update(numbered(100))
	if !g.sheet.tiles[31].selected || g.sheet.tiles[30].selected {
		t.Error("the selection does not show")
	}
	g.Update(numbered(2))
	wantWords(t, g, "item 0", "item 1")
}

func TestTilesShortenNamesAndShowErrors(t *testing.T) {
	g := NewGallery()
	onScreen(t, g)
	g.Set(Items{
		Count:  1,
		Item:   func(int) Item { return Item{Title: "a\nb" + strings.Repeat("c", 5000) + "_01.RW3"} },
		Cached: func(int) (Thumbnail, bool) { return Thumbnail{Err: errors.New("truncated")}, true },
	})
	words := wordsOn(g)
	if !strings.HasPrefix(words[0], "a bc") || !strings.HasSuffix(words[0], "…_01.RW3") || words[1] != "truncated" {
		t.Errorf("shows %q", words)
	}
}

func TestThumbnailsAreSmallAndDraw(t *testing.T) {
	loud := silence(1 << 20)
	for i := range loud.Samples {
		loud.Samples[i] = int16(30000 - i%2*60000)
	}
	for name, c := range map[string]struct {
		thumbnail Thumbnail
		most      int
	}{
		"picture": {ImageThumbnail(filled(1024, 256, pureRed)), ThumbnailSide*ThumbnailSide + 200},
		"sound":   {SoundThumbnail(loud), 2000},
		"text":    {TextThumbnail(manyLines(10_000)), 600},
	} {
		if got := c.thumbnail.Bytes(); got > c.most || got < c.most/2 {
			t.Errorf("a %s takes %d bytes, want a little under %d", name, got, c.most)
		}
		got, blank := image.NewRGBA(image.Rect(0, 0, 100, 96)), image.NewRGBA(image.Rect(0, 0, 100, 96))
		c.thumbnail.draw(got, 1)
		if (Thumbnail{}).draw(blank, 1); slices.Equal(got.Pix, blank.Pix) {
			t.Errorf("a %s draws nothing", name)
		}
	}
	if got := TextThumbnail("\r\n  a \t b\r\n\r\n\tc").text; got != "a b\nc" {
		t.Errorf("text is %q", got)
	}
}

func BenchmarkGalleryPage(b *testing.B) {
	g, items, page := NewGallery(), numbered(100_000), 0
	onScreen(b, g).Resize(fyne.NewSize(800, 600))
	g.Set(items)
	for b.Loop() {
		page++
		g.sheet.scroll.MoveTo(g.sheet.rowTop(page * 30 % items.Count / g.sheet.columns))
	}
}
