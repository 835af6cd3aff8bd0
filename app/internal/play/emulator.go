// Package play starts the user's emulator on a game with mods, and leaves the game as it is.
package play

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"rummage/app/internal/content"
	"rummage/app/internal/mod"
	"rummage/formats/archive"
)

// Emulator is a program that runs a console's games.
type Emulator struct {
	Name string
	Site string // where to get it

	platforms []string
	programs  []string // on the PATH
	installed []string // where installers put it, with variables
	arguments []string // that go before the game's path
	patches   bool     // it lays changed files over a disc by itself
}

// Emulators lists those that Rummage starts.
var Emulators = []*Emulator{
	{
		Name: "Dolphin", Site: "dolphin-emu.org", platforms: []string{mod.GameCube, mod.Wii},
		// On Linux, a plain "dolphin" is a file manager.
		programs: []string{"dolphin-emu", "Dolphin.exe", "dolphin-emu-nogui"},
		installed: []string{
			"/usr/games/dolphin-emu", "/Applications/Dolphin.app/Contents/MacOS/Dolphin",
			"/var/lib/flatpak/exports/bin/org.DolphinEmu.dolphin-emu",
			"$ProgramFiles/Dolphin/Dolphin.exe", "$ProgramFiles/Dolphin-x64/Dolphin.exe",
			"$USERPROFILE/Desktop/Dolphin-x64/Dolphin.exe", "$USERPROFILE/Downloads/Dolphin-x64/Dolphin.exe",
		},
		arguments: []string{"-b", "-e"}, patches: true,
	},
	{
		Name: "PCSX2", Site: "pcsx2.net", platforms: []string{mod.PS2},
		programs:  []string{"pcsx2-qt", "pcsx2"},
		installed: []string{"/Applications/PCSX2.app/Contents/MacOS/PCSX2", "$ProgramFiles/PCSX2/pcsx2-qt.exe"},
		arguments: []string{"-batch", "--"},
	},
	{
		Name: "xemu", Site: "xemu.app", platforms: []string{mod.Xbox},
		programs:  []string{"xemu"},
		installed: []string{"/Applications/xemu.app/Contents/MacOS/xemu", "$ProgramFiles/xemu/xemu.exe"},
		arguments: []string{"-dvd_path"},
	},
}

// emulatorFor is the emulator of a game's console.
func emulatorFor(game *mod.Game) (*Emulator, error) {
	for _, e := range Emulators {
		if slices.Contains(e.platforms, game.Platform) {
			return e, nil
		}
	}
	return nil, fmt.Errorf("%s: nothing in it tells its console: "+
		"give a disc image, or a folder with sys and files as Dolphin extracts it", game.Path)
}

// Missing is the error for an emulator that cannot be found.
type Missing struct{ *Emulator }

func (m Missing) Error() string {
	return fmt.Sprintf("%s was not found: get it from %s, or say where it is", m.Name, m.Site)
}

const (
	choicesName    = "emulators.json"
	choicesVersion = 1
)

type choices struct {
	Version  int               `json:"version"`
	Programs map[string]string `json:"programs"`
}

func readChoices(dataFolder string) choices {
	var stored choices
	if text, err := os.ReadFile(filepath.Join(dataFolder, choicesName)); err == nil {
		_ = json.Unmarshal(text, &stored) // the user is asked again
	}
	if stored.Programs == nil {
		stored.Programs = map[string]string{}
	}
	return stored
}

// Find gives the program that the user chose, or else one that is installed. Its error is a [Missing].
func (e *Emulator) Find(dataFolder string) (string, error) {
	candidates := slices.Insert(slices.Clone(e.programs), 0, readChoices(dataFolder).Programs[e.Name])
	for _, path := range e.installed {
		candidates = append(candidates, os.ExpandEnv(path))
	}
	for _, candidate := range candidates {
		if program, err := runnable(candidate); err == nil {
			return program, nil
		}
	}
	return "", Missing{e}
}

// Choose remembers where the emulator is.
func (e *Emulator) Choose(ctx context.Context, dataFolder, path string) error {
	if strings.HasSuffix(path, ".app") {
		path = filepath.Join(path, "Contents", "MacOS", e.Name)
	}
	program, err := runnable(path)
	if err != nil {
		return fmt.Errorf("%s cannot be started as %s: %w", path, e.Name, err)
	}
	stored := readChoices(dataFolder)
	stored.Version = max(stored.Version, choicesVersion)
	stored.Programs[e.Name] = program
	text, err := json.MarshalIndent(stored, "", "\t")
	if err != nil {
		return err
	}
	folder, err := content.OpenFolder(dataFolder, true)
	if err != nil {
		return err
	}
	defer folder.Close()
	return folder.Write(ctx, choicesName, archive.Copying(archive.FromBytes(text)))
}

func runnable(name string) (string, error) {
	program, err := exec.LookPath(name)
	if err != nil {
		return "", errors.New("there is no such program")
	}
	// Windows runs these through its shell, which would take a game's name for commands.
	if extension := strings.ToLower(filepath.Ext(program)); extension == ".bat" || extension == ".cmd" {
		return "", errors.New("it is a batch file: choose the emulator's own .exe")
	}
	return filepath.Abs(program)
}

// command runs the program on what [Emulator.prepare] gave, with no shell. options go first.
func (e *Emulator) command(program, target string, options ...string) *exec.Cmd {
	arguments := e.arguments
	if e.patches && strings.Contains(strings.ToLower(filepath.Base(program)), "nogui") {
		arguments = arguments[1:] // it has no list of games to leave out
	}
	return exec.Command(program, slices.Concat(options, arguments, []string{target})...)
}
