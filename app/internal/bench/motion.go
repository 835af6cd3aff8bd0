//go:build linux

package main

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"path/filepath"
	"strings"
	"time"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/search"
	"rummage/formats/model"
	"rummage/preview/raster"
)

// motion poses and draws characters, as the pane does while it plays.
func (b *bench) motion() {
	const budget = time.Second / 60
	made := wobbler()
	triangles := asset.Count(made.Triangles(), "triangle")
	work := fmt.Sprintf("a posed frame of %s on %d bones", triangles, len(made.Skeleton))
	bound(b, work, playFrame(made), budget, milliseconds)
	if b.game == "" {
		return
	}
	var slowest time.Duration
	var count int
	fixture.Check(search.Archives(b.ctx, fixture.Must(filepath.Abs(b.game)), func(a search.Archive) {
		if !strings.EqualFold(filepath.Base(a.Path), "boot.HIP") {
			return
		}
		for _, scene := range b.characters(a.Path) {
			slowest = max(slowest, playFrame(scene))
			count++
		}
	}))
	if count > 0 {
		bound(b, "  of the slowest of "+asset.Count(count, "character")+" in boot.HIP", slowest, budget, milliseconds)
	}
}

func (b *bench) characters(path string) (scenes []*model.Scene) {
	file := fixture.Must(content.Open(path))
	defer file.Close()
	view, release := content.ViewOf(file)
	defer release()
	for _, e := range view.Entries() {
		if view.Type(e).Kind != asset.Models {
			continue
		}
		value, err := view.Decode(b.ctx, e)
		if scene, is := value.(asset.Scene); is && err == nil && len(scene.Clips) > 0 {
			scenes = append(scenes, scene.Scene)
		}
	}
	return scenes
}

// playFrame is the mean time for a frame of the first clip, with the bones shown, at 800×600 on two cores.
func playFrame(scene *model.Scene) time.Duration {
	const frames, width, height = 120, 800, 600
	stage, renderer := raster.NewStage(scene), raster.NewRenderer(2)
	pose := raster.Pose{Clip: scene.Clips[0], Bones: true}
	view := raster.View{Camera: stage.HomeFor(pose, float32(width)/height)}
	target := image.NewRGBA(image.Rect(0, 0, width, height))
	start := time.Now()
	for frame := range frames {
		pose.Seconds = pose.Clip.Duration * float32(frame) / frames
		renderer.Draw(target, stage.Posed(pose), view)
	}
	return time.Since(start) / frames
}

// wobbler is a textured ball on a swaying spine, with as many triangles and bones as the largest real characters.
func wobbler() *model.Scene {
	const bones, rings, sides, side = 57, 40, 45, 256
	white := color.NRGBA{R: 255, G: 255, B: 255, A: 255}
	texture := image.NewNRGBA(image.Rect(0, 0, side, side))
	for at := range side * side {
		texture.SetNRGBA(at%side, at/side, color.NRGBA{R: uint8(at), G: uint8(at / side), B: uint8(7 * at), A: 255})
	}
	part := model.Part{Material: model.Material{Color: white, Texture: texture, Lit: true}}
	for n := range uint32((rings + 1) * (sides + 1)) {
		u, v := float32(n%(sides+1))/sides, float32(n/(sides+1))/rings
		out := model.Place(model.Vec3{}, 2*math.Pi*u, math.Pi*(0.5-v), 0, model.Vec3{Z: 1}).At
		vertex := model.Vertex{Position: out, Normal: out, UV: [2]float32{u, v}, Color: white}
		part.Vertices = append(part.Vertices, vertex)
		var weights model.Weights
		for slot := range weights {
			weights[slot] = model.Weight{Bone: uint16(v*(bones-4)) + uint16(slot), Share: 0.25}
		}
		part.Weights = append(part.Weights, weights)
		if above := n + sides + 1; u < 1 && v < 1 {
			part.Triangles = append(part.Triangles, [3]uint32{n, n + 1, above}, [3]uint32{above, n + 1, above + 1})
		}
	}
	scene := &model.Scene{
		Instances: []model.Instance{{Mesh: &model.Mesh{Parts: []model.Part{part}}, Matrix: model.Identity()}},
		Clips:     []*model.Clip{{Duration: 1}},
	}
	sway := []model.Turn{{To: model.Quat{Z: -0.003, W: 1}.Unit()}, {Time: 1, To: model.Quat{Z: 0.003, W: 1}.Unit()}}
	for bone := range bones {
		bind := model.Rigid(model.Vec3{Y: 1 - 2*float32(bone)/bones}, model.Quat{W: 1})
		scene.Skeleton = append(scene.Skeleton, model.Bone{Parent: bone - 1, InverseBind: bind})
		scene.Clips[0].Tracks = append(scene.Clips[0].Tracks, model.Track{Turns: sway})
	}
	return scene
}
