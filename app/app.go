// Package app starts Rummage's window.
package app

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"
	"github.com/spf13/cobra"

	"rummage/app/internal/content"
	"rummage/app/internal/document"
	_ "rummage/app/internal/prelude" // must be initialised before Fyne
	"rummage/app/internal/release"
	"rummage/app/internal/scheme"
	"rummage/app/internal/system"
	"rummage/app/internal/userdir"
	"rummage/app/internal/window"
	"rummage/assets"
	"rummage/audio/player"
	"rummage/internal/uithread"
)

// Main runs the window on a command line's arguments, and returns the exit status.
func Main(args []string) int {
	cobra.MousetrapHelpText = "" // being started from Explorer is just what is expected
	var o window.Options
	status := 2 // until the arguments are understood
	command := &cobra.Command{
		Use:     "rummage [FILE|FOLDER ...]",
		Short:   "Browse, hear, export and repack HIP/HOP, HO, VPP and HPI archives",
		Version: release.Version,
		Args:    cobra.ArbitraryArgs,
		RunE: func(command *cobra.Command, paths []string) error {
			if o.Select != "" && len(paths) == 0 {
				return errors.New("--select needs a FILE")
			}
			status, command.SilenceUsage, o.Paths = 1, true, paths
			return run(o)
		},
	}
	command.CompletionOptions.HiddenDefaultCmd = true
	command.Flags().StringVar(&o.Select, "select", "", "select this `ENTRY` of FILE: a key or a name")
	command.Flags().BoolVar(&o.Demo, "demo", false, "open the built-in demo archives")
	command.Flags().Var(content.CodePageFlag{}, "encoding", content.CodePageHelp)
	command.SetArgs(args)
	if command.Execute() != nil {
		return status
	}
	return 0
}

var errNoDisplay = errors.New("there is no display to open a window on; rummage-cli works without one")

func run(o window.Options) error {
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return errNoDisplay
	}
	if runtime.GOOS == "linux" && os.Getenv("FYNE_THEME") == "" {
		o.DesktopSchemes = scheme.Watch(context.Background())
	}
	folder := userdir.Data()
	o.Player = player.New()
	o.Launch, o.Clipboard, o.Documents = launch, system.Copy, system.Documents
	o.Store = document.Store(userdir.Unsaved())
	o.DemoFolder = filepath.Join(folder, "demo")
	o.SettingsPath = filepath.Join(folder, "settings.json")
	o.CacheFolder = userdir.Cache()
	fyneapp.SetMetadata(fyne.AppMetadata{
		Name: "Rummage", Version: release.Version,
		Icon:       fyne.NewStaticResource("icon.png", assets.Icon),
		Migrations: map[string]bool{"fyneDo": true},
	})
	app := fyneapp.NewWithID("") // with an ID, Fyne would keep and watch a file of preferences
	holdStill(app)
	collectSooner()
	dropStopHook(app)
	if err := showWindow(app, o); err != nil {
		system.Alert("Rummage cannot start: " + err.Error() + ".")
		return err
	}
	app.Run()
	return nil
}

func launch(path string, failed func(error)) {
	go func() {
		if err := system.Open(path); err != nil {
			uithread.Do(func() { failed(err) })
		}
	}()
}
