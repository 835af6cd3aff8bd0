//go:build linux

package main

import (
	"fmt"
	"image"
	"path/filepath"
	"time"
)

// fields types positions into the grid beside a level, and times each from Enter to the level's first new picture.
func (b *bench) fields() {
	const values = 20
	if !have("a typed field", "Xvfb", "xdotool") {
		return
	}
	race := b.openLevel("tr01.HIP")
	whole := []image.Rectangle{image.Rect(0, 0, screenWidth, screenHeight)}
	b.withDisplay(func(d *display) {
		do := func(command string) { d.lastChange(time.Second/4, whole, func() { d.xdotool(command) }) }
		d.showLevel(race)
		do("key Return") // from the tree to the grid, whose first cell is the position's x
		var times []time.Duration
		for n := range values {
			do(fmt.Sprintf("type --delay 0 %.0f", race.object.Placement.Position.X+float32(2+2*(n%2))))
			stagger(n)
			times = append(times, d.firstChange("key --delay 0 Return"))
		}
		work := "a typed field to the level, " + filepath.Base(race.path) + ": 95%"
		bound(b, work, percentile(times, 95), 50*time.Millisecond, milliseconds)
		note("  median", milliseconds(percentile(times, 50)))
	})
}
