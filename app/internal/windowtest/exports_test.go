package windowtest

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/app/internal/window/remembered"
	"rummage/formats/archive"
)

var withoutID = regexp.MustCompile(`\.[0-9A-F]{8}`)

func TestExportWritesTheSelectionAGroupOrEverything(t *testing.T) {
	inLevel(t, func(u *user) {
		export := func(row, keys, folder, want string) {
			u.Helper()
			u.click(row)
			u.press(keys)
			u.answer(u.path(folder))
			var names []string
			for _, path := range fixture.Must(filepath.Glob(u.path(folder + "/*/*"))) {
				names = append(names, withoutID.ReplaceAllString(filepath.Base(path), ""))
			}
			if slices.Sort(names); strings.Join(names, ", ") != want {
				u.Fatalf("%s holds %q, want %s", folder, names, want)
			}
		}
		export("greeting", "Ctrl+E", "one", "greeting.txt")
		u.wantFile("one/TEXT/greeting.8F9D6501.txt", []byte("Hello, sailor"))
		export("Sounds", "Ctrl+E", "group", "beep.wav, whistle.wav")
		export("Sounds", "Ctrl+Shift+E", "raw", "beep.bin, whistle.bin")
		export("All assets", "Ctrl+E", "all", "beep.wav, floor.png, greeting.txt, sound_info.bin, wall.png, whistle.wav")
		if u.click("Show in folder"); len(system.opened) != 1 || system.opened[0] != u.path("all") {
			u.Errorf("%q was shown", system.opened)
		}
	})
}

func TestExportOverwritesNothingUnasked(t *testing.T) {
	inArchive(t, "units.hpi", units, func(u *user) {
		u.window.Settings.SetFolder(remembered.ExportFolder, u.folder)
		u.file("units_hpi/notes.txt", []byte("Mine"))
		u.press("Ctrl+E", "Escape")
		u.wantFiles("units_hpi", "notes.txt")
		u.press("Ctrl+E", "Return")
		u.sees("Replace 1 file?")
		u.press("Escape")
		u.wantFile("units_hpi/notes.txt", []byte("Mine"))
		u.wantFile("units_hpi/land/tank.fbi", []byte("Tank"))
		u.press("Ctrl+E", "Return")
		u.click("Replace")
		u.wantFile("units_hpi/notes.txt", []byte("Top"))
	})
}

// slowDisk gives a kilobyte of zeros each second, for as long as it is read.
type slowDisk struct{}

func (slowDisk) Read(p []byte) (int, error) {
	time.Sleep(time.Second)
	return len(p[:min(len(p), 1024)]), nil
}

func TestLongWorkShowsAndCanBeStopped(t *testing.T) {
	for keys, work := range map[string]string{"Ctrl+Shift+E": "Exporting", "Ctrl+S": "Saving"} {
		t.Run(work, func(t *testing.T) {
			act(t, func(u *user) {
				c := fixture.Empty("vpp")
				fixture.Must(c.Add(archive.Entry{Name: "huge.bin", Data: archive.Packed(4<<20, func() (io.Reader, error) { return slowDisk{}, nil })}))
				u.open()
				u.window.Opener.New(c, "slow")
				u.file("out/keep", nil)
				u.press(keys)
				u.answer(u.path(map[string]string{"Exporting": "out", "Saving": "out/slow.vpp"}[work]))
				u.pause(time.Second)
				u.sees(work + "…")
				u.hurry(func() { u.click("Stop") })
				u.pause(3 * time.Hour)
				u.sees(work + " was stopped.")
				u.wantFiles("out", "keep")
			})
		})
	}
}

// waitToSee is for a test that runs in real time.
func (u *user) waitToSee(text string) {
	u.Helper()
	deadline := time.Now().Add(time.Minute)
	for !strings.Contains(u.screen(), text) && time.Now().Before(deadline) {
		u.pause(20 * time.Millisecond)
	}
	u.sees(text)
}

// The watcher of files waits on the system, so this test runs in real time.
func TestEachSaveInAnotherProgramBecomesAChange(t *testing.T) {
	u := newUser(t)
	u.wait = func() { system.driver.turn() }
	u.open(u.file("units.hpi", units))
	u.waitToSee("tank.fbi")
	u.click("tank.fbi")
	u.menu("Edit in another program")
	u.waitToSee("Each time you save")
	if len(system.opened) != 1 || !strings.HasSuffix(system.opened[0], "tank.fbi.txt") {
		t.Fatalf("%q was opened, want a name that no system runs", system.opened)
	}
	file := system.opened[0]
	fixture.Check(os.WriteFile(file, []byte("Written in place"), 0o644))
	u.waitToSee("Written in place")
	fixture.Check(os.WriteFile(file+"~", []byte("Saved by renaming"), 0o644))
	fixture.Check(os.Rename(file+"~", file))
	u.waitToSee("Saved by renaming")
	u.press("Ctrl+S")
	u.waitToSee("Saved units.hpi")
	u.wantText(u.onDisk("units.hpi"), "land/tank", "Saved by renaming")
}

func TestWhatCouldRunIsShownInItsFolderAndNotOpened(t *testing.T) {
	for name, want := range map[string]string{"setup.exe": "setup.exe.bin", "readme.txt": "readme.txt"} {
		u := newUser(t)
		u.wait = func() { system.driver.turn() }
		u.open(u.file("mod.hpi", sample.Archive("hpi1", sample.Files{"tool.app/" + name: []byte("#!/bin/sh\n")})))
		u.waitToSee(name)
		u.click(name)
		u.menu("Edit in another program")
		u.waitToSee("Open it from the folder")
		if len(system.opened) != 1 || strings.Contains(system.opened[0], "tool.app") {
			t.Fatalf("%q was opened", system.opened)
		}
		if _, err := os.Stat(filepath.Join(system.opened[0], want)); err != nil {
			t.Error(err)
		}
	}
}
