package parts

import (
	"image/color"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/preview/control"
)

// StatusBar says what a page holds and, at its right, what was just done or is being done.
type StatusBar struct {
	*fyne.Container
	facts, news    *control.Label
	work           *fyne.Container
	bar            *widget.ProgressBar
	fading, ticker control.Timer
}

// NewStatusBar makes an empty bar. stop is for its button, which shows during work.
func NewStatusBar(stop func()) *StatusBar {
	s := &StatusBar{facts: Line("", control.Muted), news: Line("", control.Normal), bar: widget.NewProgressBar()}
	s.news.Align, s.news.KeepEnd = fyne.TextAlignTrailing, true
	s.bar.TextFormatter = func() string { return "" }
	bar := container.NewCenter(container.NewGridWrap(fyne.NewSize(140, 8), s.bar))
	s.work = container.NewHBox(bar, control.NewButton("Stop", nil, stop))
	s.work.Hide()
	background := func(p theme.Palette) color.NRGBA { return p.Background }
	s.Container = Ground(background, Arranged(s.arrange, Least(0, 24), s.facts, s.news, s.work))
	return s
}

func (s *StatusBar) arrange(size fyne.Size) {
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

// SetFacts shows those that are not empty.
func (s *StatusBar) SetFacts(facts ...string) {
	s.facts.SetText(strings.Join(slices.DeleteFunc(facts, func(fact string) bool { return fact == "" }), " · "))
}

// Flash shows news for a while.
func (s *StatusBar) Flash(news string) {
	s.news.SetText(news)
	s.arrange(s.Size())
	s.fading.Stop()
	if news != "" {
		s.fading.After(12*time.Second, func() { s.Flash("") })
	}
}

// ShowWork says, if the work lasts longer than patience, how far it has come. progress may be nil.
func (s *StatusBar) ShowWork(title string, progress func() float64, patience time.Duration) {
	s.ticker.After(patience, func() {
		control.ShowIf(true, s.work)
		s.Flash(title + "…")
		if progress != nil {
			s.bar.SetValue(progress())
			s.ShowWork(title, progress, 100*time.Millisecond)
		}
	})
}

// EndWork takes that away.
func (s *StatusBar) EndWork() {
	s.ticker.Stop()
	if s.work.Visible() {
		s.work.Hide()
		s.Flash("")
	}
}
