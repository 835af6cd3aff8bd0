package raster

import (
	"image"
	"image/color"
	"testing"

	"rummage/formats/model"
	pt "rummage/formats/picture/testdata/picturetest"
)

func TestALightmapDoublesWhereItIsWhite(t *testing.T) {
	light := pt.Flat(8, 8, color.NRGBA{R: 255, G: 128, B: 32, A: 255})
	for y := range 8 {
		for x := range 4 {
			light.SetNRGBA(x, y, color.NRGBA{A: 255})
		}
	}
	floor := model.Part{
		Material:  model.Material{Color: color.NRGBA{R: 200, G: 100, B: 100, A: 255}},
		Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 3}}, Lightmap: light,
		LightUVs: [][2]float32{{0.6, 0.1}, {0.9, 0.1}, {0.9, 0.9}, {0.6, 0.9}},
	}
	for _, corner := range []model.Vec3{{X: -1, Z: -1}, {X: -1, Z: 1}, {X: 1, Z: 1}, {X: 1, Z: -1}} {
		floor.Vertices = append(floor.Vertices, model.Vertex{Position: corner, Color: unpack(opaqueWhite)})
	}
	instance := model.Instance{Mesh: &model.Mesh{Parts: []model.Part{floor}}, Matrix: model.Identity()}
	stage := NewStage(&model.Scene{Level: true, Instances: []model.Instance{instance}})
	for lightmaps, want := range map[bool]color.RGBA{false: {200, 100, 100, 255}, true: {255, 100, 25, 255}} {
		target := image.NewRGBA(image.Rect(0, 0, 32, 32))
		NewRenderer(1).Draw(target, stage, View{Camera: stage.Home(1), Lightmaps: lightmaps})
		if got := target.RGBAAt(16, 16); got != want {
			t.Errorf("with lightmaps %t the floor is %v, want %v", lightmaps, got, want)
		}
	}
}
