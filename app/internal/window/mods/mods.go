// Package mods is making a mod, the page of a game's mods, and playing the game with them.
package mods

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/mod"
	"rummage/app/internal/window/pages"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/preview/control"
)

// Subject is what the page in front is about.
type Subject struct {
	Path    string             // of a game, or of a file in one; empty if there is none
	Archive *workspace.Archive // that has that file open; may be nil
	Against string             // what it is being compared with, if anything
}

// Modder does the work on games, one piece at a time.
type Modder struct {
	*pages.Services
	Pages       *pages.Set
	Banner      *parts.Banner
	Cache       *viewer.Cache
	DataFolder  string
	CacheFolder string
	// Open shows a file or a folder in a tab.
	Open func(path string)
	// OnKey takes the keys that a page has no use for.
	OnKey func(*fyne.KeyEvent)

	task   viewer.Task
	ticker control.Timer
}

// run does work off the UI thread. If that takes long, it says how far it has come, and can be stopped.
func (m *Modder) run(title string, work func(context.Context, document.Progress) (func(), error)) {
	if m.task.Running() {
		return // the banner already says what is being done
	}
	var percent atomic.Int32
	var tell func()
	tell = func() {
		line := title + "…"
		if done := percent.Load(); done > 0 {
			line += fmt.Sprintf(" %d%%", done)
		}
		m.Banner.Say(parts.Info, line, parts.Action{Label: "Stop", Run: m.Stop})
		m.ticker.After(time.Second, tell)
	}
	m.Banner.Clear()
	m.ticker.After(2*viewer.Patience, tell)
	m.task.Start(func(ctx context.Context) (func(), error) {
		finish, err := work(ctx, func(fraction float64) { percent.Store(int32(100 * fraction)) })
		return func() {
			m.Stop()
			finish()
		}, err
	}, func(err error) {
		m.Stop()
		m.Banner.Fail(err)
	}, nil)
}

// Stop cancels the work that is under way. An emulator that has started runs on.
func (m *Modder) Stop() {
	m.task.Stop()
	m.ticker.Stop()
	m.Banner.Clear()
}

// withOpen hands over the open documents, once the edits that were asked of the subject are done.
func (m *Modder) withOpen(s Subject, use func([]document.State)) {
	collect := func() {
		var states []document.State
		for _, a := range m.Workspace.Archives() {
			states = append(states, a.State)
		}
		use(states)
	}
	if s.Archive == nil {
		collect()
	} else {
		s.Archive.WhenIdle(collect)
	}
}

// report says what was done, and what there is to know about it.
func (m *Modder) report(done string, notes asset.Notes, actions ...parts.Action) {
	notice := parts.Notice{Lines: []string{done}, Actions: actions}
	for _, note := range notes {
		notice.Severity = parts.Warning
		notice.Lines = append(notice.Lines, strings.TrimSuffix(note.Words, ".")+".")
	}
	m.Banner.Tell(notice)
}

// AreZips reports whether dropped files are all zips, which are meant as mods.
func AreZips(paths []string) bool {
	return !slices.ContainsFunc(paths, func(path string) bool { return !strings.EqualFold(filepath.Ext(path), ".zip") })
}

// ShowMods brings forward the page of the subject's game, and adds some zips to it.
func (m *Modder) ShowMods(s Subject, zips ...string) {
	if s.Path == "" {
		m.Banner.Say(parts.Info, "Open the game's disc image or folder first, and then drop its mods.")
		return
	}
	m.run("Opening the mods", func(ctx context.Context, _ document.Progress) (func(), error) {
		game, err := mod.OpenGameAround(s.Path)
		if err != nil {
			return nil, err
		}
		defer game.Close()
		failures, err := shelve(ctx, m.DataFolder, game, zips)
		return func() {
			m.showPage(game.Path, game.Name)
			m.Banner.Tell(parts.Notice{Severity: parts.Failure, Lines: failures})
		}, err
	})
}

// shelve keeps the zips that suit a game, and says why any other does not.
func shelve(ctx context.Context, dataFolder string, game *mod.Game, zips []string) (failures []string, err error) {
	shelf, err := mod.OpenShelf(dataFolder, game)
	if err != nil {
		return nil, err
	}
	add := func(path string) error {
		added, err := mod.Open(path)
		if err != nil {
			return err
		}
		defer added.Close()
		if _, err := mod.Combine(ctx, game, []*mod.Mod{added}); err != nil {
			return err
		}
		return shelf.Add(ctx, added)
	}
	for _, path := range zips {
		if err := add(path); err != nil {
			failures = append(failures, strings.Replace(err.Error(), path, filepath.Base(path), 1)+".")
		}
	}
	return failures, nil
}

func (m *Modder) showPage(gamePath, name string) {
	p, found := pages.Find(m.Pages, func(p *Page) bool { return p.Game == gamePath })
	if !found {
		p = newPage(m, gamePath, name)
		m.Pages.Add(p)
	}
	if m.Pages.Current == p {
		p.load()
		return
	}
	m.Pages.Leave()
	m.Pages.Show(p)
}
