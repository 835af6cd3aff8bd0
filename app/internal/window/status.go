package window

import (
	"image/color"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/window/parts"
	"rummage/assets/theme"
	"rummage/preview/control"
)

// statusBar says what a tab holds and, at its right, what was just done or is being done.
type statusBar struct {
	*fyne.Container
	facts, news *control.Label
	work        *fyne.Container
	bar         *widget.ProgressBar
	fading      control.Timer
}

func newStatusBar(stop func()) *statusBar {
	s := &statusBar{facts: control.NewLabel(control.Muted), news: control.NewLabel(control.Normal), bar: widget.NewProgressBar()}
	s.news.Align, s.news.KeepEnd = fyne.TextAlignTrailing, true
	s.bar.TextFormatter = func() string { return "" }
	s.work = container.NewHBox(container.NewCenter(container.NewGridWrap(fyne.NewSize(140, 8), s.bar)), control.NewButton("Stop", nil, stop))
	s.work.Hide()
	s.Container = parts.Ground(func(p theme.Palette) color.NRGBA { return p.Background }, container.New(s, s.facts, s.news, s.work))
	return s
}

func (s *statusBar) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, 24) }

func (s *statusBar) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	const margin = 10
	right := size.Width - margin
	if s.work.Visible() {
		right -= s.work.MinSize().Width
		control.Place(s.work, right, 0, s.work.MinSize().Width, size.Height)
		right -= margin
	}
	newsWidth := min(s.news.TextWidth()+1, right*0.6)
	control.Place(s.news, right-newsWidth, 0, newsWidth, size.Height)
	control.Place(s.facts, margin, 0, right-newsWidth-2*margin, size.Height)
}

func (s *statusBar) setFacts(facts ...string) {
	var said []string
	for _, fact := range facts {
		if fact != "" {
			said = append(said, fact)
		}
	}
	s.facts.SetText(strings.Join(said, " · "))
}

func (s *statusBar) flash(news string) {
	s.news.SetText(news)
	s.Layout(nil, s.Size())
	if s.fading.Stop(); news != "" {
		s.fading.After(12*time.Second, func() { s.flash("") })
	}
}

func (s *statusBar) showWork(title string, fraction float64) {
	s.bar.SetValue(fraction)
	control.ShowIf(true, s.work)
	s.flash(title + "…")
}

func (s *statusBar) endWork() {
	if s.work.Visible() {
		s.work.Hide()
		s.flash("")
	}
}

func (t *archiveTab) updateStatus() {
	c := t.state.Contents
	count := asset.Count(len(c.Entries()), asset.EntryNoun(c.Format))
	var matching, selected, unsaved string
	if t.tree.Filter().Active() {
		matching = asset.Count(t.tree.Matches(), "result")
	}
	if t.tree.Several() {
		selected = strconv.Itoa(len(t.tree.Chosen())) + " selected"
	}
	if t.state.Dirty {
		unsaved = asset.Count(max(1, len(t.state.Changes)), "unsaved change")
	}
	game := c.Game
	if game == "" {
		game = c.Format.Title
	}
	t.status.setFacts(game, c.Platform, count, matching, selected, unsaved)
}
