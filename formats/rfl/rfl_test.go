package rfl

import (
	"encoding/binary"
	"image/color"
	"math"
	"slices"
	"testing"

	"rummage/formats/archive"
	"rummage/formats/internal/scenetest"
	"rummage/formats/model"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/internal/samplefile"
)

var one = model.Vec3{X: 1, Y: 1, Z: 1}

func sample(version int) []byte {
	square := []samplefile.Corner{
		{}, {Position: model.Vec3{X: 1}, LightUV: [2]float32{0.5, 0.25}},
		{Position: model.Vec3{X: 1, Y: 1}}, {Position: model.Vec3{Y: 1}},
	}
	light := pt.Flat(2, 1, color.NRGBA{R: 1, G: 2, B: 3, A: 255})
	turned := model.Place(model.Vec3{X: 5}, math.Pi/2, 0, 0, one)
	return samplefile.RFL(samplefile.Level{
		Version: version, Name: "Mine", Author: "A mapper", Meshes: []string{"Lamp.V3D", "lamp.v3d"},
		Faces: []samplefile.Face{
			{Texture: "rock.tga", Corners: square, Lightmap: light},
			{Texture: "rock.tga", Corners: square, Lightmap: light, Flags: fullBright | blended},
			{Texture: "rock.tga", Corners: square, Portal: 2},
			{Texture: "rock.tga", Corners: square, Flags: invisible},
			{Texture: "rock.tga", Corners: square, Flags: showsSky},
			{Texture: "sky.tga", Corners: square, Room: 1},
			{Texture: "mtl_Invisible02.tga", Corners: square},
		},
		Movers: []samplefile.Thing{{Place: turned,
			Faces: []samplefile.Face{{Texture: "door.tga", Corners: square, Room: -1}}}},
		Items:  []samplefile.Thing{{Name: "Medical Kit", Place: turned}},
		Sounds: []samplefile.Thing{{Name: "drip.wav"}},
	})
}

func decode(data []byte) (*Level, error) { return Decode(archive.FromBytes(data)) }

func TestLevel(t *testing.T) {
	for _, version := range []int{180, 200, 301} {
		level := pt.Must(decode(sample(version)))
		scene := level.Scene
		scenetest.Check(t, scene)
		if level.Name != "Mine" || level.Author != "A mapper" || level.Problems != nil || scene.Triangles() != 6 {
			t.Fatalf("version %d gives %+v, with %d triangles", version, level, scene.Triangles())
		}
		files := []string{"Lamp.V3D", "rock.tga", "sky.tga", "mtl_Invisible02.tga", "door.tga", "drip.wav"}
		if !slices.Equal(level.Files, files) || !slices.Equal(level.Classes["items.tbl"], []string{"Medical Kit"}) {
			t.Errorf("the files are %q, and the classes %q", level.Files, level.Classes)
		}
		if skimmed := pt.Must(Describe(archive.FromBytes(sample(version)))); !slices.Equal(skimmed.Files, files) {
			t.Errorf("without the faces, the files are %q", skimmed.Files)
		}
		wall, glass := scene.Instances[0].Mesh.Parts[0], scene.Instances[0].Mesh.Parts[1]
		if want := [3]model.Vec3{{}, {X: -1, Y: 1}, {X: -1}}; scenetest.Corners(wall, 0) != want {
			t.Errorf("the first triangle is %v, want %v", scenetest.Corners(wall, 0), want)
		}
		pt.Pixels(t, wall.Lightmap, "010203FF 010203FF")
		if wall.LightUVs[1] != [2]float32{0.5, 0.25} || glass.Lightmap != nil || glass.Material.Blend != model.Blended {
			t.Errorf("the wall is %+v, and the glass %+v", wall, glass)
		}
		// The door's right is the game's -Z, and so is the item's.
		door, corner := scene.Instances[1], model.Vec3{X: -5, Z: -1}
		scenetest.Near(t, "the door's corner", door.Matrix.Point(door.Mesh.Parts[0].Vertices[1].Position), corner)
		scenetest.Near(t, "the item's side", scene.Objects[0].Placement.Matrix().Point(model.Vec3{X: -1}), corner)
		if len(scene.Markers) != 3 || scene.Markers[1].Name != "Ambient sound: drip.wav" {
			t.Errorf("the markers are %+v", scene.Markers)
		}
	}
}

// withSection puts a section in place of the level's end.
func withSection(kind uint32, body string) []byte {
	data, raw := sample(200), pt.Hex(body)
	data = binary.LittleEndian.AppendUint32(data[:len(data)-8], kind)
	return append(binary.LittleEndian.AppendUint32(data, uint32(len(raw))), raw...)
}

// events has one with axes, and one that plays a.wav and links to the first.
var events = withSection(0x600, "02000000"+
	"09000000 0100 58"+pt.Zeros(12+2+23+4+4)+"0000803F"+pt.Zeros(12)+"0000803F"+pt.Zeros(12)+"0000803F FF00FFFF"+
	"0A000000 0100 59"+pt.Zeros(12+2+23)+"0500 612E776176 0300 312E35 01000000 09000000 FF00FFFF")

func TestEventsMayHaveAxes(t *testing.T) {
	level := pt.Must(decode(events))
	last := level.Scene.Objects[len(level.Scene.Objects)-1]
	if level.Problems != nil || !slices.Equal(last.Links, []string{"UID 9"}) ||
		level.Files[len(level.Files)-1] != "a.wav" {
		t.Errorf("the last event is %+v, in %+v", last, level)
	}
}

func TestDamage(t *testing.T) {
	level := pt.Must(decode(withSection(0x300, "FF000000")))
	if len(level.Problems) != 1 || level.Scene.Triangles() != 6 {
		t.Errorf("a bad list of lights gives %v, and %d triangles", level.Problems, level.Scene.Triangles())
	}
	_, err := decode(sample(200)[:400])
	pt.Refused(t, err, "truncated")
	_, err = decode(sample(250))
	pt.Refused(t, err, "version 250")
}

func TestPlacementUndoesPlace(t *testing.T) {
	for _, pitch := range []float32{0.4, -math.Pi / 2} {
		want := model.Place(one, 2, pitch, -1, one)
		scenetest.Near(t, "a point", placement(want).Matrix().Point(one), want.Point(one))
	}
}

func FuzzRFL(f *testing.F) {
	f.Add(sample(180))
	f.Add(events)
	for section := range kinds {
		f.Add(withSection(section, "01000000"+pt.Zeros(200)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if level, err := decode(data); err == nil {
			scenetest.Check(t, level.Scene)
		}
		if level, err := Describe(archive.FromBytes(data)); err == nil && len(level.Scene.Instances) > 0 {
			t.Error("a description has faces")
		}
	})
}
