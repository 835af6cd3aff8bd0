//go:build linux

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"rummage/app/internal/fixture"
	"rummage/app/internal/mod"
	"rummage/app/internal/play"
	"rummage/formats/archive"
)

// play times F5 in the window, with a ticked mod and an unsaved change that both go into one level.
// In Dolphin's place is a script that writes down what it was started on.
func (b *bench) play() {
	if !have("F5", "Xvfb", "xdotool") {
		return
	}
	c, level := discOf(ofSize(3_600_000))
	whole, settings := b.store(c), b.newPath("")
	fixture.Check(os.Truncate(whole, gameCubeSize))
	data := filepath.Join(settings, "rummage")
	b.tickMod(data, whole)
	dolphin := b.storeBytes("", []byte("#!/bin/sh\nprintf %s \"$3\" >\"$0.given\"\n"))
	fixture.Check(os.Chmod(dolphin, 0o755))
	fixture.Check(play.Emulators[0].Choose(b.ctx, data, dolphin))
	copying := b.race(3, warmed(b.over("", copyAndSync(whole))))[0]

	b.withDisplay(func(d *display) {
		d.environment = append(d.environment, "XDG_CONFIG_HOME="+settings)
		removed := level.Entries()[0].Key
		d.openAtRest(filepath.Join(b.bin, "rummage"), filepath.Join(whole, levelOnDisc), "--select", removed)
		d.lastChange(time.Second, watched, func() { d.xdotool("key Delete") })
		var times []time.Duration
		var given []byte
		for range 5 {
			fixture.Check(os.RemoveAll(dolphin + ".given"))
			d.xdotool("key --delay 0 F5")
			times = append(times, d.until("Dolphin to start", func() bool {
				given, _ = os.ReadFile(dolphin + ".given") // it is not there yet
				return len(given) > 0
			}))
			time.Sleep(time.Second / 2)
		}
		patched := string(b.output(b.cli(), "list", filepath.Join(filepath.Dir(string(given)), "files", "0")))
		if strings.Contains(patched, removed) || !strings.Contains(patched, moddedName) {
			panic("F5 left out the mod or the unsaved change")
		}
		compare(b, "F5 to starting Dolphin, a 1.4 GB disc / cp and sync", slices.Min(times), copying.Wall, 0.1,
			milliseconds)
	})
}

const moddedName = "from_the_mod"

func (b *bench) tickMod(dataFolder, image string) {
	part := fixture.Empty(hipVariant)
	fixture.Must(part.Add(archive.Entry{Name: moddedName, Type: "RAW", Data: archive.FromBytes(noise()[:100_000])}))
	file := archive.FromBytes(fixture.Must(archive.Build(part.Format.Write, part)))
	m := &mod.Mod{Path: b.newPath(".zip"), Files: []mod.File{{Path: levelOnDisc, Data: file, Merge: true}}}
	fixture.Check(m.Save(b.ctx, m.Path))
	game := fixture.Must(mod.OpenGame(image))
	defer game.Close()
	fixture.Check(fixture.Must(mod.OpenShelf(dataFolder, game)).Add(b.ctx, m))
}
