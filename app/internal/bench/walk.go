//go:build linux

package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/search"
)

// flat is how much more memory the last third of a walk may take than the middle one.
// The first is left out: Fyne keeps what it has drawn for a minute, and takes about two to level off.
const flat = 1.15

// walk selects every entry of some archives in turn, in one window, and watches its memory.
func (b *bench) walk() {
	if !have("the walk", "Xvfb", "xdotool") {
		return
	}
	var paths []string
	if b.game != "" {
		fixture.Check(search.Archives(b.ctx, fixture.Must(filepath.Abs(b.game)), func(a search.Archive) { paths = append(paths, a.Path) }))
	} else {
		paths = slices.Repeat([]string{b.store(fill(b.media(), 250, small))}, 32)
	}
	b.withDisplay(func(d *display) {
		d.openAtRest(filepath.Join(b.bin, "rummage"))
		var memory []int64
		for _, path := range paths {
			memory = append(memory, d.walkThrough(path)...)
		}
		third, work := len(memory)/3, fmt.Sprintf("memory, walking %s: last third / middle", asset.Count(len(memory), "row"))
		compare(b, work, slices.Max(memory[2*third:]), slices.Max(memory[third:2*third]), flat, mebibytes)
		for tenth := range slices.Chunk(memory, len(memory)/10+1) {
			fmt.Printf("  %.0f", float64(slices.Max(tenth))/(1<<20))
		}
		fmt.Println(" MiB at most in each tenth")
	})
}

// walkThrough opens an archive, goes down its tree to the end, and closes it. It returns the memory at each row.
func (d *display) walkThrough(path string) (memory []int64) {
	do := func(command string) { d.lastChange(time.Second/5, watched, func() { d.xdotool(command) }) }
	do("key ctrl+o")
	fixture.Check(d.command("xdotool", "type", "--delay", "0", path).Run())
	do("key Return")
	do("key ctrl+u")
	file := fixture.Must(content.Open(path))
	defer file.Close()
	for {
		answered := d.changes(watched, func() { d.xdotool("key --delay 0 Down") })
		if !answered && len(memory) >= len(file.Contents.Entries()) {
			break
		}
		if memory = append(memory, d.resident()); !answered {
			d.report(fmt.Sprintf("  %s: no answer at row %d", filepath.Base(path), len(memory)), "", "", "", "", false)
		}
	}
	do("key ctrl+w")
	return memory
}
