package raster

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"rummage/formats/model"
)

var (
	red   = color.NRGBA{R: 255, A: 255}
	green = color.NRGBA{G: 255, A: 255}
	blue  = color.NRGBA{B: 255, A: 255}
	white = color.NRGBA{R: 255, G: 255, B: 255, A: 255}
)

const side = 100

// facing looks at the origin from +Z, so that x and y from -1 to 1 fill the picture there.
var facing = View{Camera: Camera{Distance: 1 / halfView}}

// quad takes its corners from the bottom left, counter-clockwise.
func quad(key string, m model.Material, corners ...model.Vec3) model.Instance {
	part := model.Part{Material: m, Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 3}}}
	for i, uv := range [][2]float32{{0, 1}, {1, 1}, {1, 0}, {0, 0}} {
		part.Vertices = append(part.Vertices, model.Vertex{Position: corners[i], UV: uv, Color: white})
	}
	return model.Instance{Key: key, Mesh: &model.Mesh{Parts: []model.Part{part}}, Matrix: model.Identity()}
}

func wall(key string, m model.Material, half, z float32) model.Instance {
	return quad(key, m, model.Vec3{X: -half, Y: -half, Z: z}, model.Vec3{X: half, Y: -half, Z: z}, model.Vec3{X: half, Y: half, Z: z}, model.Vec3{X: -half, Y: half, Z: z})
}

func floor(m model.Material, near, far float32) model.Instance {
	return quad("floor", m, model.Vec3{X: -50, Y: -1, Z: near}, model.Vec3{X: 50, Y: -1, Z: near}, model.Vec3{X: 50, Y: -1, Z: far}, model.Vec3{X: -50, Y: -1, Z: far})
}

func patterned(blend model.Blend, at func(x, y int) color.NRGBA) model.Material {
	pixels := image.NewNRGBA(image.Rect(0, 0, 256, 256))
	for i := range 256 * 256 {
		pixels.SetNRGBA(i%256, i/256, at(i%256, i/256))
	}
	return model.Material{Color: white, Texture: pixels, Blend: blend}
}

func either(first bool, a, b color.NRGBA) color.NRGBA {
	if first {
		return a
	}
	return b
}

func stageOf(instances ...model.Instance) *Stage { return NewStage(&model.Scene{Instances: instances}) }

func drawn(stage *Stage, view View) *image.RGBA {
	target := image.NewRGBA(image.Rect(0, 0, side, side))
	NewRenderer(2).Draw(target, stage, view)
	return target
}

func expect(t *testing.T, img *image.RGBA, x, y int, want color.NRGBA) {
	t.Helper()
	got := img.RGBAAt(x, y)
	for i, channel := range []uint8{want.R, want.G, want.B, want.A} {
		if math.Abs(float64(img.Pix[img.PixOffset(x, y)+i])-float64(channel)) > 3 {
			t.Fatalf("pixel %d, %d is %v, want %v", x, y, got, want)
		}
	}
}

func TestTheNearerSurfaceShowsInEitherOrder(t *testing.T) {
	near, far := wall("", model.Material{Color: red}, 0.5, 0), wall("", model.Material{Color: blue}, 1, -1)
	for _, stage := range []*Stage{stageOf(near, far), stageOf(far, near)} {
		img := drawn(stage, facing)
		expect(t, img, 25, 25, red)
		expect(t, img, 74, 74, red)
		expect(t, img, 24, 50, blue)
		expect(t, img, 50, 75, blue)
		expect(t, img, 2, 2, color.NRGBA{})
	}
}

func TestSharedEdgesAreCoveredExactlyOnce(t *testing.T) {
	img := drawn(stageOf(wall("", model.Material{Color: color.NRGBA{R: 255, A: 128}, Blend: model.Blended}, 1, 0)), facing)
	for i := range side * side {
		expect(t, img, i%side, i/side, color.NRGBA{R: 128, A: 128})
	}
}

func TestTexturesFollowPerspective(t *testing.T) {
	// The floor runs from 3 to 15 ahead of the eye and 1 below it. Its middle, 9 ahead, is
	// 50/(0.38·9) = 14.6 rows under the horizon; without perspective it would be 26 under.
	const eye = 1 / halfView
	halves := patterned(model.Opaque, func(_, y int) color.NRGBA { return either(y < 128, red, blue) })
	img := drawn(stageOf(floor(halves, eye-3, eye-15)), facing)
	expect(t, img, 50, 62, red)
	expect(t, img, 50, 67, blue)
}

func TestFineTexturesAverageOut(t *testing.T) {
	checks := patterned(model.Opaque, func(x, y int) color.NRGBA { return either((x+y)%2 == 0, red, blue) })
	img := drawn(stageOf(wall("", checks, 0.37, 0)), facing)
	for x := 35; x < 65; x++ {
		expect(t, img, x, 50, color.NRGBA{R: 127, B: 127, A: 255})
	}
}

func TestTheNearPlaneClips(t *testing.T) {
	img := drawn(stageOf(floor(model.Material{Color: green}, 100, -100)), facing)
	expect(t, img, 50, 99, green)
	expect(t, img, 50, 10, color.NRGBA{})

	// This wall leans through the near plane, which it meets along the picture's middle.
	const near = 0.98 / halfView
	leaning := quad("", model.Material{Color: red}, model.Vec3{X: -1, Y: -1, Z: near - 1}, model.Vec3{X: 1, Y: -1, Z: near - 1}, model.Vec3{X: 1, Y: 1, Z: near + 1}, model.Vec3{X: -1, Y: 1, Z: near + 1})
	img = drawn(stageOf(leaning), facing)
	expect(t, img, 50, 51, red)
	expect(t, img, 50, 48, color.NRGBA{})
}

func holedWall() model.Instance {
	return wall("fence", patterned(model.CutOut, func(x, _ int) color.NRGBA { return either(x < 128, green, color.NRGBA{R: 255}) }), 1, 0)
}

func TestTransparency(t *testing.T) {
	back := wall("", model.Material{Color: blue}, 9, -2)
	img := drawn(stageOf(holedWall(), back), facing)
	expect(t, img, 25, 50, green)
	expect(t, img, 75, 50, blue)

	nearGlass := wall("", model.Material{Color: color.NRGBA{R: 255, A: 128}, Blend: model.Blended}, 1, 0)
	farGlass := wall("", model.Material{Color: color.NRGBA{G: 255, A: 128}, Blend: model.Blended}, 1, -1)
	expect(t, drawn(stageOf(nearGlass, farGlass, back), facing), 50, 40, color.NRGBA{R: 128, G: 64, B: 63, A: 255})

	glow := wall("", model.Material{Color: color.NRGBA{R: 100, B: 100, A: 255}, Blend: model.Additive}, 1, 0)
	expect(t, drawn(stageOf(glow, back), facing), 50, 40, color.NRGBA{R: 100, B: 255, A: 255})
}

func TestOneSidedFacesVanishFromBehindEvenWhenMirrored(t *testing.T) {
	sheet, behind := wall("", model.Material{Color: red, OneSided: true}, 1, 0), facing
	behind.Camera.Yaw = math.Pi
	for range 2 {
		expect(t, drawn(stageOf(sheet), facing), 50, 40, red)
		expect(t, drawn(stageOf(sheet), behind), 50, 40, color.NRGBA{})
		sheet.Matrix.Right.X = -1
	}
}

func TestFacesTurnedFromTheLightAreDarker(t *testing.T) {
	stage, aside := stageOf(wall("", model.Material{Color: white, Lit: true}, 1, 0)), facing
	aside.Camera.Yaw = -1.2
	if front, turned := drawn(stage, facing).RGBAAt(50, 40).R, drawn(stage, aside).RGBAAt(50, 40).R; front < 220 || turned > 170 || turned < 100 {
		t.Errorf("brightness %d from the front, %d turned away", front, turned)
	}
}

func TestTheSkyStaysBehindAndIsNotPicked(t *testing.T) {
	sky := wall("sky", model.Material{Color: blue}, 1, -1)
	sky.Sky = true
	stage := stageOf(wall("far", model.Material{Color: red}, 100, -5000), sky)
	img := drawn(stage, facing)
	expect(t, img, 50, 50, red)
	expect(t, img, 5, 5, blue)
	if key := stage.Pick(facing, img.Rect.Max, image.Pt(5, 5)); key != "" {
		t.Errorf("picked %q", key)
	}
}

func TestWireframeInksOnlyEdges(t *testing.T) {
	view := facing
	view.Wireframe, view.Ink = true, color.RGBA(green)
	img := drawn(stageOf(wall("", model.Material{Color: red}, 1, 0)), view)
	if onEdge, inside := img.RGBAAt(30, 69).G, img.RGBAAt(30, 30).G; onEdge < 150 || inside != 0 {
		t.Errorf("ink %d on the diagonal, %d inside", onEdge, inside)
	}
}

func TestSelectionIsOutlinedThroughWalls(t *testing.T) {
	view := facing
	view.Selected, view.Highlight = "hidden", color.RGBA(green)
	img := drawn(stageOf(wall("hidden", model.Material{Color: red}, 0.36, 0), wall("wall", model.Material{Color: blue}, 1, 0.5)), view)
	for _, at := range []image.Point{{30, 50}, {50, 30}, {69, 50}, {50, 69}} {
		expect(t, img, at.X, at.Y, green)
	}
	expect(t, img, 50, 29, blue)
}

func TestPickFindsWhatShows(t *testing.T) {
	stage := NewStage(&model.Scene{
		Instances: []model.Instance{wall("back", model.Material{Color: blue}, 1, -1), holedWall()},
		Markers:   []model.Marker{{Key: "pin", Position: model.Vec3{X: -0.5, Y: -0.5, Z: 0.001}, Color: red}},
	})
	for at, want := range map[image.Point]string{{250, 500}: "fence", {750, 500}: "back", {980, 500}: "", {250, 735}: "pin"} {
		if got := stage.Pick(facing, image.Pt(1000, 1000), at); got != want {
			t.Errorf("at %v picked %q, want %q", at, got, want)
		}
	}
}

// litter is quads of every kind, all round the camera and through it.
func litter() *Stage {
	random := rand.New(rand.NewPCG(1, 2))
	point := func() model.Vec3 {
		return model.Vec3{X: float32(random.NormFloat64()), Y: float32(random.NormFloat64()), Z: float32(2 * random.NormFloat64())}
	}
	m := patterned(model.Opaque, func(x, y int) color.NRGBA { return color.NRGBA{R: uint8(x), G: uint8(y), A: uint8(x + y)} })
	var all []model.Instance
	for i := range 60 {
		m.Blend, m.Lit = model.Blend(i%4), i%3 == 0
		all = append(all, quad(string(rune('a'+i%26)), m, point(), point(), point(), point()))
	}
	all[0].Matrix, all[1].Matrix.Up.Y, all[2].Matrix.At.Z = model.Matrix{}, math.MaxFloat32, float32(math.NaN())
	return stageOf(all...)
}

func TestAFrameIsTheSameOnAnyCoresAndAllocatesNothing(t *testing.T) {
	stage, view := litter(), facing
	view.Smooth, view.Selected = true, "e"
	want := drawn(stage, view)
	got, renderer := image.NewRGBA(want.Rect), NewRenderer(1)
	if allocations := testing.AllocsPerRun(3, func() { renderer.Draw(got, stage, view) }); allocations > 0 {
		t.Errorf("%v allocations a frame", allocations)
	}
	NewRenderer(5).Draw(want, stage, view)
	if !bytes.Equal(got.Pix, want.Pix) {
		t.Error("one core and five draw different pictures")
	}
}

func TestThumbnailFillsItsSquareOnAClearGround(t *testing.T) {
	far := wall("", model.Material{Color: red}, 300, 0)
	far.Matrix.Position = model.Vec3{X: 5000, Y: -70}
	img := Thumbnail(&model.Scene{Instances: []model.Instance{far}}, 64)
	var covered image.Rectangle
	for i := range 64 * 64 {
		if x, y := i%64, i/64; img.NRGBAAt(x, y).A > 0 {
			covered = covered.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	if covered.Dy() < 58 || !covered.In(img.Rect.Inset(1)) || img.NRGBAAt(32, 32) != red {
		t.Errorf("covers %v, with %v in the middle", covered, img.NRGBAAt(32, 32))
	}
	for _, level := range []bool{false, true} {
		if empty := Thumbnail(&model.Scene{Level: level}, 8); !bytes.Equal(empty.Pix, make([]byte, 8*8*4)) {
			t.Error("an empty scene is not clear")
		}
	}
}
