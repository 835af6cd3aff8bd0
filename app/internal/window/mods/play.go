package mods

import (
	"context"
	"errors"
	"net/url"

	"fyne.io/fyne/v2"

	"rummage/app/internal/document"
	"rummage/app/internal/mod"
	"rummage/app/internal/play"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/remembered"
	"rummage/internal/uithread"
)

// withGame lays the ticked mods over a game, and then any unsaved changes, for as long as use runs.
func (m *Modder) withGame(
	ctx context.Context, path string, open []document.State, use func(*mod.Combined) error,
) error {
	game, err := mod.OpenGameAround(path)
	if err != nil {
		return err
	}
	defer game.Close()
	combined, err := mod.Choice{DataFolder: m.DataFolder, Unsaved: open}.Over(ctx, game)
	if err != nil {
		return err
	}
	defer combined.Close()
	return use(combined)
}

// Play starts the emulator on the subject's game, with its ticked mods and unsaved changes.
func (m *Modder) Play(s Subject) {
	launcher := play.Launcher{DataFolder: m.DataFolder, CacheFolder: m.CacheFolder}
	m.withOpen(s, func(open []document.State) {
		m.run("Getting the game ready", func(ctx context.Context, progress document.Progress) (func(), error) {
			var finish func()
			err := m.withGame(ctx, s.Path, open, func(combined *mod.Combined) error {
				running, err := launcher.Start(ctx, combined, progress)
				finish = func() { m.watch(running, combined.Game.Name) }
				return err
			})
			if missing := (play.Missing{}); errors.As(err, &missing) {
				return func() { m.offerEmulator(missing, s) }, nil
			}
			return finish, err
		})
	})
}

func (m *Modder) watch(running *play.Running, game string) {
	m.report("Started "+running.Name+" on "+game+".", running.Notes)
	another := parts.Action{Label: "Choose another…", Run: func() { m.askForProgram(running.Emulator, func() {}) }}
	go func() {
		if err := <-running.Ended; err != nil {
			uithread.Do(func() { m.Banner.Fail(err, another) })
		}
	}()
}

func (m *Modder) offerEmulator(missing play.Missing, s Subject) {
	choose := func() { m.askForProgram(missing.Emulator, func() { m.Play(s) }) }
	get := func() {
		_ = fyne.CurrentApp().OpenURL(&url.URL{Scheme: "https", Host: missing.Site}) // the banner had the address
	}
	m.Banner.Say(parts.Warning, missing.Error()+".",
		parts.Action{Label: "Choose it…", Run: choose}, parts.Action{Label: "Get " + missing.Name, Run: get})
}

// ChooseEmulator asks which emulator, and then where it is.
func (m *Modder) ChooseEmulator() {
	m.run("Looking for emulators", func(context.Context, document.Progress) (func(), error) {
		var rows []parts.Row
		for _, emulator := range play.Emulators {
			program, err := emulator.Find(m.DataFolder)
			if err != nil {
				program = "not found: get it from " + emulator.Site
			}
			rows = append(rows, parts.Row{Text: emulator.Name, Detail: program})
		}
		const explanation = "Dolphin plays GameCube and Wii games, PCSX2 PlayStation 2 games, and xemu Xbox games."
		chosen := func(at int) { m.askForProgram(play.Emulators[at], func() {}) }
		return func() { m.Dialogs.Choose("Emulators", explanation, "Choose its program…", rows, chosen) }, nil
	})
}

func (m *Modder) askForProgram(emulator *play.Emulator, then func()) {
	request := picker.Request{Want: picker.File, Title: "Where is " + emulator.Name + "?", Verb: "Choose"}
	request.Folder = m.Settings.Folder(remembered.ArchiveFolder)
	m.Pick(request, func(paths []string) {
		m.run("Choosing "+emulator.Name, func(ctx context.Context, _ document.Progress) (func(), error) {
			return then, emulator.Choose(ctx, m.DataFolder, paths[0])
		})
	})
}
