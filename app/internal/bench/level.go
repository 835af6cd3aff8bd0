//go:build linux

package main

import (
	"flag"
	"fmt"
	"image"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/demo"
	"rummage/app/internal/fixture"
	"rummage/formats/model"
	"rummage/preview/raster"
)

var levelsFolder = flag.String("levels", "../shared/corpus/hip",
	"the `folder` under which mnu3.HIP and tr01.HIP lie; the demo's level stands in for one that is not there")

// levelArea is where a new window shows a level, without its bars.
var levelArea = image.Rect(270, 120, 860, 600)

// level measures dragging an object, and how soon a changed field shows.
func (b *bench) level() {
	menu, race := b.openLevel("mnu3.HIP"), b.openLevel("tr01.HIP")
	work := "a frame of a drag, 800×600, two cores, " + filepath.Base(menu.path) + ": 95%"
	before := ownCPUTime()
	frames := menu.dragFrames()
	bound(b, work, percentile(frames, 95), time.Second/30, milliseconds)
	note("  CPU time, mean", milliseconds((ownCPUTime()-before)/time.Duration(len(frames))))
	if !have("the level in the window", "Xvfb", "xdotool") {
		return
	}
	b.withDisplay(func(d *display) {
		rate := d.dragRate(d.showLevel(menu))
		note("  frames a second in the window", fmt.Sprintf("%.0f", rate))
		d.endLast()

		d.dragRate(d.showLevel(race))
		var times []time.Duration
		for n := range 40 {
			stagger(n)
			times = append(times, d.firstChange("key --delay 0 "+[]string{"ctrl+z", "ctrl+y"}[n%2]))
		}
		work := "a field's change to the level, " + filepath.Base(race.path) + ": 95%"
		bound(b, work, percentile(times, 95), 50*time.Millisecond, milliseconds)
		note("  median", milliseconds(percentile(times, 50)))
	})
}

func percentile(times []time.Duration, percent int) time.Duration {
	return slices.Sorted(slices.Values(times))[(len(times)*percent+99)/100-1]
}

// editedLevel is a level, and the object in it that is to be dragged.
type editedLevel struct {
	path   string
	scene  *model.Scene
	object model.Object
}

func (b *bench) openLevel(name string) (l editedLevel) {
	_ = filepath.WalkDir(*levelsFolder, func(path string, _ fs.DirEntry, _ error) error { // it need not be there
		if l.path == "" && strings.EqualFold(filepath.Base(path), name) {
			l.path = fixture.Must(filepath.Abs(path))
		}
		return nil
	})
	if l.path == "" {
		l.path = fixture.Must(demo.Write(b.ctx, b.newPath("")))[0]
	}
	file := fixture.Must(content.Open(l.path))
	defer file.Close()
	companions := content.FindCompanions(file)
	for at, c := range companions {
		other := fixture.Must(c.Folder.Open(c.Name, content.Read))
		defer other.Close()
		companions[at].Contents = other.Contents
	}
	v := content.NewView(file.Contents, asset.Surroundings{Companions: func() []asset.Companion { return companions }})
	l.scene = fixture.Must(v.Family.Level(b.ctx, v)).Scene

	// The object with the most triangles costs the most to outline.
	triangles := map[string]int{}
	for _, instance := range l.scene.Instances {
		triangles[instance.Key] += instance.Mesh.Triangles()
	}
	movable := l.scene.Without(func(o model.Object) bool { return o.Handles&model.Stretches == 0 }).Objects
	l.object = slices.MaxFunc(movable, func(p, q model.Object) int { return triangles[p.Key] - triangles[q.Key] })
	return l
}

// dragFrames times what the pane does for each frame of a drag, seen from afar and then from close by.
func (l editedLevel) dragFrames() (times []time.Duration) {
	const cores, width, height, frames = 2, 800, 600, 150
	stage, selection := raster.NewStage(l.scene), []string{l.object.Key}
	renderer, target := raster.NewRenderer(cores), image.NewRGBA(image.Rect(0, 0, width, height))
	home := stage.Home(float32(width) / height)
	for _, camera := range []raster.Camera{home, stage.Frame(home, float32(width)/height, selection)} {
		for frame := range frames {
			to := l.object.Placement
			to.Position.X += float32(frame) / frames
			start := time.Now()
			stage = stage.Next(l.scene.Placed(map[string]model.Placement{l.object.Key: to}))
			renderer.Draw(target, stage.Marked(selection, nil), raster.View{Camera: camera})
			times = append(times, time.Since(start))
		}
	}
	return times
}

// showLevel opens a window on a level, and returns a point on the head of its object's upward arrow.
func (d *display) showLevel(l editedLevel) (arrow image.Point) {
	d.openAtRest(filepath.Join(d.bin, "rummage"), l.path, "--select", l.object.Key)
	d.lastChange(time.Second, watched, func() { d.xdotool("key ctrl+l") })
	green := []byte{55, 215, 95}
	d.until("the handles", func() bool {
		for at := 0; at < len(d.pixels); at += 4 {
			if slices.Equal(d.pixels[at:at+3], green) {
				arrow = image.Pt(at/4%screenWidth, at/4/screenWidth+8)
				return true
			}
		}
		return false
	})
	return arrow
}

// dragRate drags a handle to and fro, leaves it some way down, and returns how many pictures that showed in a second.
func (d *display) dragRate(handle image.Point) float64 {
	const span, reach, step = 3 * time.Second, 60, 4 * time.Millisecond
	moveTo := func(down int) { d.xdotool(fmt.Sprint("mousemove ", handle.X, " ", handle.Y+down)) }
	d.lastChange(time.Second/2, watched, func() { moveTo(0) })
	d.xdotool("mousedown 1")
	differs, frames := d.watch([]image.Rectangle{levelArea}), 0
	for n, start, painting := 0, time.Now(), false; time.Since(start) < span; n++ {
		moveTo(max(n%(2*reach)-reach, reach-n%(2*reach)))
		time.Sleep(step)
		// A picture may reach the screen over two looks, and then counts once.
		changed := differs()
		if changed && !painting {
			frames++
		}
		painting = changed
	}
	moveTo(reach)
	d.lastChange(time.Second/2, watched, func() { d.xdotool("mouseup 1") })
	return float64(frames) / span.Seconds()
}

// firstChange times a command to its first sign in the level, and then lets the window come to rest.
func (d *display) firstChange(command string) time.Duration {
	areas := []image.Rectangle{levelArea}
	differs := d.watch(areas)
	d.xdotool(command)
	took := d.until("the level to follow "+command, differs)
	d.lastChange(time.Second/5, areas, func() {})
	return took
}
