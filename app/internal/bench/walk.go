//go:build linux

package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/games"
	"rummage/app/internal/search"
	"rummage/app/internal/workspace/outline"
)

// flat is how much more memory the last third of a walk may take than the middle one.
// The first is left out: the caches fill during it.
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
		paths = slices.Repeat([]string{b.store(fill(b.media(), 250, small))}, 16)
	}
	b.withDisplay(func(d *display) {
		d.openAtRest(filepath.Join(b.bin, "rummage"))
		var memory []int64
		for _, path := range paths {
			memory = append(memory, d.walkThrough(path)...)
		}
		third := len(memory) / 3
		work := fmt.Sprintf("memory, walking %s: last third / middle", asset.Count(len(memory), "row"))
		compare(b, work, slices.Max(memory[2*third:]), slices.Max(memory[third:2*third]), flat, mebibytes)
		bound(b, "  at its most", slices.Max(memory), 350<<20, mebibytes)
		var most, usual []string
		for tenth := range slices.Chunk(memory, len(memory)/10+1) {
			slices.Sort(tenth)
			most = append(most, fmt.Sprint(tenth[len(tenth)-1]>>20))
			usual = append(usual, fmt.Sprint(tenth[len(tenth)/2]>>20))
		}
		note("  the most in each tenth, MiB", strings.Join(most, " "))
		note("  the median in each tenth, MiB", strings.Join(usual, " "))
	})
}

// walkThrough opens an archive, goes down its tree to the end, and closes it. It returns the memory at each row.
func (d *display) walkThrough(path string) (memory []int64) {
	do := func(command string) { d.lastChange(time.Second/5, watched, func() { d.xdotool(command) }) }
	do("key ctrl+o")
	fixture.Check(d.command("xdotool", "type", "--delay", "0", path).Run())
	d.xdotool("key Return")
	title := regexp.QuoteMeta(filepath.Base(path))
	d.until(path+" to open", func() bool { return d.command("xdotool", "search", "--name", title).Run() == nil })
	d.lastChange(time.Second/10, watched, func() {})
	do("key ctrl+u")
	for rows := rowsOf(path); len(rows) > 0; {
		keys := stride(rows)
		answered := d.changes(watched, func() { d.xdotool("key --delay 0" + strings.Repeat(" Down", keys)) })
		if !answered {
			d.report(fmt.Sprintf("  %s, row %d", filepath.Base(path), len(memory)), "no answer", "", "", "", false)
		}
		memory, rows = append(memory, slices.Repeat([]int64{d.resident()}, keys)...), rows[keys:]
	}
	do("key ctrl+w")
	return memory
}

// rowsOf gives the rows that the window shows for an archive, all unfolded, from below the selected one.
func rowsOf(path string) []outline.Row {
	file := fixture.Must(content.Open(path))
	defer file.Close()
	view, release := content.ViewOf(file)
	defer release()
	tree := outline.NewTree(outline.NewIndex(file.Contents, outline.ByName))
	tree.SetLevel(view.HasLevel())
	tree.SetAllOpen(true)
	return tree.Rows()[tree.Find(tree.Focus())+1:]
}

// stride is how many keys to press before waiting for a frame. Whatever is seen or heard gets a frame of its own.
func stride(rows []outline.Row) int {
	const longest = 8
	for at, row := range rows[:min(longest, len(rows))] {
		if row.Entry == nil || games.KindOf(row.Entry).Media {
			return at + 1
		}
	}
	return min(longest, len(rows))
}
