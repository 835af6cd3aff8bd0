//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"time"

	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// gameOf makes a folder of levels. Half of each is assets that all have, among them some textures.
func (b *bench) gameOf(archives, entriesEach int) string {
	const textures, levelsInFolder = 16, 5
	tiny := func(n int) *archive.Data { return stretch(n, 64+n*613%400) }
	shared := fixture.Empty(hipVariant)
	for n := range textures {
		e := archive.Entry{Name: fmt.Sprintf("picture %d.RW3", n), Type: "RWTX"}
		fixture.Must(sample.Convert(shared, e, texture(n)))
	}
	fill(shared, entriesEach/2, tiny)
	game, n := b.newPath(""), entriesEach
	for level := range archives {
		c := shared.Clone()
		for ; len(c.Entries()) < entriesEach; n++ {
			if c.Entry(hip.Key(hip.NameID(entryName(n)))) == nil {
				fixture.Must(c.Add(archive.Entry{Name: entryName(n), Type: "RAW", Data: tiny(n)}))
			}
		}
		folder := filepath.Join(game, fmt.Sprint("area", level/levelsInFolder))
		fixture.Check(os.MkdirAll(folder, 0o777))
		b.storeAt(filepath.Join(folder, fmt.Sprintf("level%d.HIP", level)), c)
	}
	return game
}

// wholeGame opens a folder in a running window, and then searches it.
func (b *bench) wholeGame() {
	if !have("the whole game", "Xvfb", "xdotool") {
		return
	}
	const first = 500 * time.Millisecond
	game := b.gameOf(200, 2500)
	b.settle()
	b.withDisplay(func(d *display) {
		do := func(command string) time.Duration {
			took, _ := d.lastChange(time.Second/2, watched, func() { d.xdotool(command) })
			return took
		}
		untilIdle := func() {
			d.until("the window to rest", func() bool { return d.busy(time.Second/4) < time.Second/10 })
		}
		d.openAtRest(filepath.Join(b.bin, "rummage"))
		do("key ctrl+shift+o")
		fixture.Check(d.command("xdotool", "type", "--delay", "0", game).Run())
		untilIdle()
		start := time.Now()
		d.xdotool("key --delay 0 Return")
		shown := d.until("the first picture", func() bool { return d.shows(isTexture) })
		bound(b, "a folder of 200 archives and 500,000 entries, to its first picture", shown, first, milliseconds)
		untilIdle()
		note("  until all is read and compared", milliseconds(time.Since(start)))

		do("key ctrl+f")
		d.xdotool("key --delay 0 k") // which no picture has in its name
		found := d.until("the results", func() bool { return !d.shows(isTexture) })
		bound(b, "  a search, to its first results", found, first, milliseconds)
		for _, key := range []string{"a", "BackSpace", "BackSpace", "0", "Return", "Down", "Escape", "ctrl+a"} {
			do("key " + key)
			untilIdle()
		}
		bound(b, "  memory, at its highest", d.highestResident(), 500<<20, mebibytes)
	})
}

// highestResident is the most memory that the newest program has held.
func (d *display) highestResident() int64 {
	status := fixture.Must(os.ReadFile(fmt.Sprintf("/proc/%d/status", d.running[len(d.running)-1].Process.Pid)))
	kibibytes := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]
	return fixture.Must(strconv.ParseInt(string(kibibytes), 10, 64)) << 10
}
