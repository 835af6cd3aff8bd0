//go:build linux

package main

import (
	"fmt"
	"image"
	"math"
	"path/filepath"
	"time"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/demo"
	"rummage/app/internal/fixture"
	"rummage/app/internal/search"
	"rummage/formats/archive"
	"rummage/formats/model"
	"rummage/preview/raster"
)

// scenery draws Red Faction levels, and exports a Total Annihilation map.
func (b *bench) scenery() {
	const cuts, cells = 14, 604 // as many triangles, and as many pixels, as the largest real ones
	level := fixture.Must(demo.Baths(b.ctx, cuts))
	b.circle("a generated RFL", b.largestLevel(content.NewView(level, asset.Surroundings{}), nil))
	if b.game != "" {
		var largest *model.Scene
		fixture.Check(search.Archives(b.ctx, fixture.Must(filepath.Abs(b.game)), func(a search.Archive) {
			if file, err := content.Open(a.Path); err == nil {
				defer file.Close()
				view, release := content.ViewOf(file)
				defer release()
				largest = b.largestLevel(view, largest)
			}
		}))
		if largest != nil {
			b.circle("the largest real RFL", largest)
		}
	}
	maps := fixture.Empty("hpi1")
	fixture.Must(maps.Add(archive.Entry{Name: "large.tnt", Place: "maps",
		Data: archive.FromBytes(demo.Islands(cells))}))
	u := b.race(1, b.over("", b.exporting(b.store(maps))))
	bound(b, fmt.Sprintf("export a TNT of %d × %[1]d pixels: memory", 16*cells), u[0].Memory, 256<<20, mebibytes)
}

func (b *bench) largestLevel(v *asset.View, largest *model.Scene) *model.Scene {
	for _, e := range v.Entries() {
		if e.Type != "rfl" {
			continue
		}
		value, err := v.Decode(b.ctx, e)
		scene, is := value.(asset.Scene)
		if is && err == nil && (largest == nil || scene.Triangles() > largest.Triangles()) {
			largest = scene.Scene
		}
	}
	return largest
}

// circle times the frames of a turn round a level with its lightmaps, and of one from inside it, where
// it fills the picture.
func (b *bench) circle(name string, scene *model.Scene) {
	const frames, width, height = 90, 800, 600
	stage, renderer := raster.NewStage(scene), raster.NewRenderer(2)
	target := image.NewRGBA(image.Rect(0, 0, width, height))
	turn := func(camera raster.Camera) time.Duration {
		start := time.Now()
		for range frames {
			camera.Yaw += 2 * math.Pi / frames
			renderer.Draw(target, stage, raster.View{Camera: camera, Lightmaps: true})
		}
		return time.Since(start) / frames
	}
	outside := stage.Home(float32(width) / height)
	inside := outside
	inside.Distance /= 20
	work := fmt.Sprintf("a frame of %s, %s", name, asset.Count(scene.Triangles(), "triangle"))
	bound(b, work, turn(outside), time.Second/30, milliseconds)
	bound(b, "  from inside it", turn(inside), time.Second/30, milliseconds)
}
