package clump

import (
	"bytes"
	"image/color"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"rummage/formats/model"
)

func wantSquare() []model.Part {
	up := model.Vec3{Z: 1}
	return []model.Part{{
		Vertices: []model.Vertex{
			{Position: model.Vec3{}, Normal: up, UV: [2]float32{0, 1}, Color: color.NRGBA{R: 10, A: 255}},
			{Position: model.Vec3{X: 1}, Normal: up, UV: [2]float32{1, 1}, Color: color.NRGBA{R: 20, A: 255}},
			{Position: model.Vec3{Y: 1}, Normal: up, UV: [2]float32{0, 0}, Color: color.NRGBA{R: 30, A: 255}},
			{Position: model.Vec3{X: 1, Y: 1}, Normal: up, UV: [2]float32{1, 0}, Color: color.NRGBA{R: 40, A: 128}},
		},
		Triangles: [][3]uint32{{0, 1, 2}, {2, 1, 3}},
		Material:  model.Material{Color: color.NRGBA{R: 200, G: 100, B: 50, A: 255}, TextureName: "brick"},
	}}
}

func TestEveryLayoutGivesTheSameSquare(t *testing.T) {
	for name, data := range squares() {
		t.Run(name, func(t *testing.T) {
			want := []Atomic{{model.Identity(), wantSquare()}}
			if !strings.HasSuffix(name, "world") {
				want[0].Matrix.Position = model.Vec3{X: 5, Y: 2}
			}
			got, err := Read(data)
			if diff := cmp.Diff(want, got); err != nil || diff != "" {
				t.Errorf("error %v, difference:\n%s", err, diff)
			}
			if names, err := TextureNames(data); err != nil || !slices.Equal(names, []string{"brick"}) {
				t.Errorf("textures %q, error %v", names, err)
			}
		})
	}
}

func TestGameCubeTrianglesAreToldByIndexAndNotByPosition(t *testing.T) {
	corners := bigEndian(squareCorners)
	atomics, err := Read(bytes.Replace(gameCubeSquare(2), corners, make([]byte, len(corners)), 1))
	if err != nil || len(atomics[0].Parts) != 1 || len(atomics[0].Parts[0].Triangles) != 2 {
		t.Errorf("%+v, error %v", atomics, err)
	}
}

func TestPS2ColoursCountOnlyWhereTheGeometryHasThem(t *testing.T) {
	const with = uint32(squareFormat | isNative)
	atomics, err := Read(bytes.Replace(ps2Square(0x68), words(with), words(with&^uint32(hasColors)), 1))
	if err != nil || atomics[0].Parts[0].Vertices[0].Color != white {
		t.Errorf("%+v, error %v", atomics, err)
	}
}

func TestNothingToDrawIsNoError(t *testing.T) {
	for _, data := range [][]byte{nil, wrap(levelInfoChunk, words(1, 2, 3))} {
		if atomics, err := Read(data); len(atomics) > 0 || err != nil {
			t.Errorf("% X: %d atomics, error %v", data, len(atomics), err)
		}
	}
}

func TestEveryCutIsCalledTruncated(t *testing.T) {
	for name, data := range squares() {
		for size := 28; size < len(data); size++ {
			if _, err := Read(data[:size]); err == nil || !strings.Contains(err.Error(), "truncated") {
				t.Fatalf("%s cut to %d of %d bytes: %v", name, size, len(data), err)
			}
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	deep := wrap(planeChunk)
	for range maxTreeDepth + 1 {
		deep = wrap(planeChunk, deep)
	}
	for word, data := range map[string][]byte{
		"not a RenderWare model": []byte("some text, of no use to a reader of models"),
		"vertex 9":               clumpOf(plainHeader(writtenStamp, nil), stripOf(0, 1, 2, 9)),
		"material 7":             clumpOf(plainHeader(writtenStamp, nil), wrap(meshPlugin, words(0, 1, 3, 3, 7, 0, 1, 2))),
		"truncated":              clumpOf(wrap(1, words(2, 1, 0xFFFFFFFF, 1))),
		"Xbox native":            nativeSquare(5, nil),
		"its own way":            ps2Square(0x69),
		"proportion":             bytes.ReplaceAll(plainSquare(), appendFloats(nil, 1), appendFloats(nil, 1e8)),
		"deeper":                 record(worldChunk, make([]byte, 64), deep),
	} {
		if _, err := Read(data); err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("want an error with %q, got %v", word, err)
		}
	}
}

func TestWrittenClumpReadsBack(t *testing.T) {
	bare := wantSquare()[0]
	bare.Material.TextureName = ""
	want := []Atomic{
		{model.Identity(), append(wantSquare(), bare)},
		{model.Place(model.Vec3{X: 3}, 1, 0, 0, model.Vec3{X: 1, Y: 2, Z: 1}), wantSquare()},
	}
	data, err := Write(want)
	if err != nil {
		t.Fatal(err)
	}
	got, err := Read(data)
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("error %v, difference:\n%s", err, diff)
	}
	if _, err := Write([]Atomic{{Parts: []model.Part{{Vertices: make([]model.Vertex, 1<<16+1)}}}}); err == nil {
		t.Error("more vertices than 16-bit indices reach were written")
	}
}

func FuzzRead(f *testing.F) {
	for _, data := range squares() {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = TextureNames(data)
		atomics, _ := Read(data)
		for _, atomic := range atomics {
			for _, part := range atomic.Parts {
				for _, triangle := range part.Triangles {
					if int(slices.Max(triangle[:])) >= len(part.Vertices) {
						t.Fatalf("triangle %v among %d vertices", triangle, len(part.Vertices))
					}
				}
			}
		}
	})
}
