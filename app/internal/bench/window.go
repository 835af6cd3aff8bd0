//go:build linux

package main

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"path/filepath"
	"slices"
	"time"

	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
	"rummage/formats/wav"
)

// presses is how many keys are timed in each row.
const presses = 100

// The parts of a new window that are watched. The search field is not, as it would answer first.
var (
	tree    = image.Rect(0, 100, 260, 700)
	watched = []image.Rectangle{tree, image.Rect(270, 60, 920, 700)}
)

// texture is a PNG in a magenta that nothing else in the window has.
func texture(n int) *archive.Data {
	const side = 256
	picture := image.NewNRGBA(image.Rect(0, 0, side, side))
	for at, shade := range pixels(seeded(n), side*side) {
		picture.SetNRGBA(at%side, at/side, color.NRGBA{R: 255, G: shade / 4, B: 255, A: 255})
	}
	var file bytes.Buffer
	fixture.Check(png.Encode(&file, picture))
	return archive.FromBytes(file.Bytes())
}

func isTexture(c color.RGBA) bool { return c.R > 230 && c.G < 80 && c.B > 230 }

// media is enough textures and sounds to walk through. Their names put them before any other asset.
func (b *bench) media() *archive.Contents {
	c := fixture.Empty(hipVariant)
	for n := range presses + 1 {
		e := archive.Entry{Name: fmt.Sprintf("a picture %d.RW3", n), Type: "RWTX"}
		if n < 2 {
			_, err := sample.Convert(c, e, texture(n))
			fixture.Check(err)
		} else {
			e.Data = c.Entries()[n%2].Data
			fixture.Must(c.Add(e))
		}
	}
	for n := range presses + 1 {
		var file bytes.Buffer
		const rate = sampleRate / 2
		fixture.Check(wav.Write(&file, sound.FromClip(&audio.Clip{Rate: rate, Channels: 1, Samples: tune(seeded(n), 2*rate+n*500)})))
		e := archive.Entry{Name: fmt.Sprint("a sound ", n), Type: "SND"}
		fixture.Must(sample.Convert(c, e, archive.FromBytes(file.Bytes())))
	}
	return c
}

func (b *bench) window() {
	if !have("the window", "Xvfb", "xdotool", "go") {
		return
	}
	rummage, empty, media := filepath.Join(b.bin, "rummage"), b.newPath(""), b.media()
	b.output("go", "build", "-o", empty, "rummage/app/internal/bench/empty")
	holding := func(count int) string { return b.store(fill(media.Clone(), count, small)) }
	few, tenfold, many := holding(4000), holding(40_000), holding(100_000)
	b.settle()
	b.withDisplay(func(d *display) {
		var starts [3][]time.Duration
		for range 9 {
			starts[0] = append(starts[0], d.open(isPainted, empty))
			d.endLast()
			for at, file := range []string{few, tenfold} {
				starts[1+at] = append(starts[1+at], d.open(isTexture, rummage, file))
				d.endLast()
			}
		}
		compare(b, "start to a painted gallery, 4,000 assets / empty window", slices.Min(starts[1]), slices.Min(starts[0]), 1.3, milliseconds)
		compare(b, "  ten times the entries", slices.Min(starts[2]), slices.Min(starts[1]), tenfoldTime, milliseconds)

		d.openAtRest(empty)
		baseline := d.busy(idleSpan)
		d.endLast()
		d.openAtRest(rummage, many, "--select", "a picture 0.RW3")
		compare(b, "CPU in an idle second / empty window", d.busy(idleSpan), baseline, idleMargin, milliseconds)
		const toPreview = 30 * time.Millisecond
		down := slices.Repeat([]string{"Down"}, presses)
		d.timeKeys("select to preview, texture", toPreview, down, watched...)
		d.endLast()
		d.openAtRest(rummage, many, "--select", "a sound 0")
		d.timeKeys("select to preview, sound", toPreview, down, watched...)
		d.timeKeys("search keystroke to the tree's rows", 50*time.Millisecond, searches(), tree)
		compare(b, "CPU in an idle second, in the search / empty window", d.busy(idleSpan), baseline, idleMargin, milliseconds)
	})
}

const (
	idleSpan = 3 * time.Second
	// idleMargin allows for noise. The baseline is not nothing, as Fyne looks for events 60 times a second.
	idleMargin = 1.5
)

// openAtRest opens a window, gives it the keyboard, and waits for it to finish what it does at the start.
func (d *display) openAtRest(program string, args ...string) {
	d.open(isPainted, program, args...)
	d.lastChange(time.Second/4, watched, func() { d.xdotool("search --onlyvisible --name . windowfocus") })
	// Links are indexed out of sight. A window that never rests is measured as it is.
	for start := time.Now(); d.busy(time.Second/4) > time.Second/10 && time.Since(start) < patience; {
		fixture.Check(d.ctx.Err())
	}
}

// searches types the start of a word and takes it back, again and again. The first letter matches about half of the entries.
func searches() (keys []string) {
	for n := 0; len(keys) < presses; n++ {
		for _, letter := range vocabulary()[n][1:2] + vocabulary()[n][:2] {
			keys = append(keys, string(letter))
		}
		keys = append(keys, "BackSpace", "BackSpace", "BackSpace")
	}
	return keys[:presses]
}

func (d *display) timeKeys(work string, most time.Duration, keys []string, areas ...image.Rectangle) {
	const quiet = 100 * time.Millisecond
	var times []time.Duration
	for n, key := range keys {
		stagger(n)
		if took, changed := d.lastChange(quiet, areas, func() { d.xdotool("key --delay 0 " + key) }); changed {
			times = append(times, took)
		}
	}
	if len(times) < len(keys)*9/10 {
		panic(fmt.Sprintf("%s: the window answered %d keys of %d", work, len(times), len(keys)))
	}
	bound(d.bench, work+", 100,000 entries: 95%", percentile(times, 95), most, milliseconds)
	note("  median", milliseconds(percentile(times, 50)))
}

// stagger spreads keys evenly over the time between two of Fyne's looks for events, as a person's are.
// The wait before a key starts at a frame, so all would otherwise come at the same point, lucky or not.
func stagger(n int) {
	const period, steps = time.Second / 60, 20
	time.Sleep(period * time.Duration(n%steps) / steps)
}
