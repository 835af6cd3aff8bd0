package models

import (
	"context"
	"encoding/binary"
	"errors"
	"image/color"
	"io"
	"slices"
	"testing"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/gltf"
	"rummage/formats/hip"
	"rummage/formats/hip/object"
	"rummage/formats/model"
	"rummage/formats/rw/clump"
	"rummage/preview/raster"
)

var white = color.NRGBA{R: 255, G: 255, B: 255, A: 255}

// fixture is a BFBB GameCube archive under construction.
type fixture struct {
	*archive.Contents
	t testing.TB
}

func newFixture(t testing.TB) fixture { return fixture{hip.Format.Variants[0].Empty(), t} }

func (f fixture) add(name, typeCode string, data []byte, err error) *archive.Entry {
	f.t.Helper()
	e, addErr := f.Add(archive.Entry{Name: name, Type: typeCode, Data: archive.FromBytes(data)})
	if err := errors.Join(err, addErr); err != nil {
		f.t.Fatal(err)
	}
	return e
}

func words(order binary.AppendByteOrder, values ...uint32) (out []byte) {
	for _, v := range values {
		out = order.AppendUint32(out, v)
	}
	return out
}

func (f fixture) table(name, typeCode string, values ...uint32) {
	f.add(name, typeCode, words(binary.BigEndian, values...), nil)
}

// texture adds 4×4 RGBA8 texels of one red and alpha.
func (f fixture) texture(name string, red, alpha byte) {
	const stamp = 0x1003FFFF
	raster := slices.Concat(words(binary.BigEndian, 6), make([]byte, 84), words(binary.BigEndian, 0x504, 4<<16|4, 0x200106FF, 1, 64),
		slices.Repeat([]byte{alpha, red}, 16), make([]byte, 32))
	size := uint32(len(raster))
	head := words(binary.LittleEndian, 0x16, size+64, stamp, 1, 4, stamp, 1, 0x15, size+24, stamp, 1, size, stamp)
	f.add(name+".RW3", "RWTX", slices.Concat(head, raster, words(binary.LittleEndian, 3, 0, stamp, 3, 0, stamp)), nil)
}

// model adds a triangle for each texture, each an atomic whose frame is at x = 9, with dim vertices.
func (f fixture) model(name, typeCode string, textures ...string) *archive.Entry {
	var atomics []clump.Atomic
	for _, texture := range textures {
		part := model.Part{Triangles: [][3]uint32{{0, 1, 2}}, Material: model.Material{Color: white, TextureName: texture}}
		for _, p := range []model.Vec3{{}, {X: 1}, {Y: 1}} {
			part.Vertices = append(part.Vertices, model.Vertex{Position: p, Normal: model.Vec3{Z: 1}, Color: color.NRGBA{R: 40, A: 255}})
		}
		frame := model.Identity()
		frame.Position.X = 9
		atomics = append(atomics, clump.Atomic{Matrix: frame, Parts: []model.Part{part}})
	}
	data, err := clump.Write(atomics)
	return f.add(name, typeCode, data, err)
}

func (f fixture) object(name, typeCode, modelName string, visible bool, links ...object.Link) []byte {
	placement := &object.Placement{Position: [3]float32{1, 2, 3}, Scale: [3]float32{2, 2, 2}, Model: hip.NameID(modelName), Visible: visible}
	data, err := object.Write(typeCode, &object.Object{ID: hip.NameID(name), Placement: placement, Links: links}, f.Platform)
	f.add(name, typeCode, data, err)
	return data
}

func load(t *testing.T, e *archive.Entry, library ...*archive.Contents) *model.Scene {
	t.Helper()
	scene, err := Load(t.Context(), e, library)
	if err != nil {
		t.Fatal(err)
	}
	return scene
}

func TestTextureKey(t *testing.T) {
	if got := TextureKey("ice_frozen"); got != "1E2C5A10" {
		t.Errorf("got %s", got)
	}
}

func TestTexturesComeFromTheFirstArchiveThatCanGiveThem(t *testing.T) {
	own, boot := newFixture(t), newFixture(t)
	e := own.model("hut", "MODL", "wall", "glass", "fence", "lost")
	own.texture("wall", 1, 255)
	boot.texture("wall", 2, 255)
	own.add("glass.RW3", "RWTX", nil, nil)
	boot.texture("glass", 3, 100)
	boot.texture("fence", 4, 0)
	scene := load(t, e, own.Contents, nil, boot.Contents)
	for i, want := range []struct {
		red   uint8
		blend model.Blend
	}{{1, model.Opaque}, {3, model.Blended}, {4, model.CutOut}} {
		if m := scene.Instances[i].Mesh.Parts[0].Material; m.Texture.Pix[0] != want.red || m.Blend != want.blend {
			t.Errorf("%s has red %d and blend %d, want %+v", m.TextureName, m.Texture.Pix[0], m.Blend, want)
		}
	}
	if got := scene.MissingTextures(); !slices.Equal(got, []string{"lost"}) || scene.Triangles() != 4 {
		t.Errorf("missing %v, %d triangles", got, scene.Triangles())
	}
}

func TestModelsAreLitAndTerrainKeepsItsFramesAndColours(t *testing.T) {
	f := newFixture(t)
	for typeCode, terrain := range map[string]bool{"MODL": false, "JSP": true} {
		instance := load(t, f.model(typeCode, typeCode, ""), f.Contents).Instances[0]
		part := instance.Mesh.Parts[0]
		if part.Material.Lit == terrain || (part.Vertices[0].Color == white) == terrain || (instance.Matrix.Position.X == 9) != terrain {
			t.Errorf("%s: %+v at %v", typeCode, part, instance.Matrix.Position)
		}
	}
}

func TestRenderSettingsCountAtomicsFromTheLast(t *testing.T) {
	f := newFixture(t)
	e := f.model("lamp", "MODL", "glow", "body")
	f.table("pipes", "PIPT", 1, hip.NameID("lamp"), 0b10, 0x2540)
	atomics := load(t, e, f.Contents).Instances
	glow, body := atomics[0].Mesh.Parts[0].Material, atomics[1].Mesh.Parts[0].Material
	if glow.Blend != model.Additive || glow.Lit || body.Blend != model.Opaque || !body.Lit {
		t.Errorf("glow %+v, body %+v", glow, body)
	}
}

func TestNothingToDrawAndCancelling(t *testing.T) {
	f := newFixture(t)
	for _, e := range []*archive.Entry{f.add("empty", "MODL", nil, nil), f.add("info", "JSP", words(binary.LittleEndian, 0xBEEF01, 0, 0), nil)} {
		if _, err := Load(t.Context(), e, nil); !errors.Is(err, asset.ErrNothingToDraw) {
			t.Errorf("%s: %v", e.Name, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, loadErr := Load(ctx, f.model("hut", "MODL", ""), nil)
	_, levelErr := Level(ctx, viewOf(f.Contents, nil, nil))
	if !errors.Is(loadErr, context.Canceled) || !errors.Is(levelErr, context.Canceled) {
		t.Errorf("errors %v and %v", loadErr, levelErr)
	}
}

func TestLevelPlacesObjectsAndMarksTheRest(t *testing.T) {
	const minf, setSkyDome = 0x464E494D, 306
	own, partner, boot := newFixture(t), newFixture(t), newFixture(t)
	library := viewOf(own.Contents, partner.Contents, boot.Contents)
	entity := boot.object("stray", "SIMP", "hero", true)
	if HasLevel(library) {
		t.Error("boot.HIP's objects made a level")
	}
	partner.model("ground", "JSP", "")
	partner.add("broken", "JSP", []byte("junk"), nil)
	partner.model("tree", "MODL", "")
	boot.model("hero", "MODL", "")
	for name, main := range map[string]string{"hero.MINF": "hero", "loop.MINF": "loop.MINF"} {
		boot.table(name, "MINF", append([]uint32{minf, 1, 0, 0, 0, hip.NameID(main)}, make([]uint32, 13)...)...)
	}
	boot.table("pickups", "PICK", 0, 1, 77, 0, 1, hip.NameID("hero"), 0)
	own.object("oak", "SIMP", "tree", true)
	own.object("player", "PLYR", "hero.MINF", true)
	own.object("heavens", "SIMP", "tree", true, object.Link{Send: setSkyDome, Target: hip.NameID("heavens")})
	own.add("prize", "PKUP", append(entity[:84:84], words(binary.BigEndian, 77, 0)...), nil)
	own.object("barrier", "SIMP", "tree", false)
	own.object("stranger", "PLAT", "elsewhere", true)
	own.object("knot", "SIMP", "loop.MINF", true)
	own.object("clock", "TIMR", "", false)

	scene, err := Level(t.Context(), library)
	if err != nil || !HasLevel(library) {
		t.Fatalf("error %v, HasLevel %v", err, HasLevel(library))
	}
	var got []string
	for _, i := range scene.Instances {
		got = append(got, i.Name+":"+i.Mesh.Name)
		if i.Sky != (i.Name == "heavens") || i.Key != hip.Key(hip.NameID(i.Name)) {
			t.Errorf("%+v", i)
		}
	}
	for _, m := range scene.Markers {
		got = append(got, m.Name)
	}
	if want := []string{"oak:tree", "player:hero", "heavens:tree", "prize:hero", "ground:ground", "barrier", "stranger", "knot"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := scene.Instances[0].Matrix.Point(model.Vec3{X: 1}); got != (model.Vec3{X: 3, Y: 2, Z: 3}) {
		t.Errorf("the oak's corner is at %v", got)
	}
}

func FuzzLevel(f *testing.F) {
	seeds := newFixture(f)
	seeds.model("tree", "MODL", "bark")
	seeds.object("oak", "SIMP", "tree", true)
	seeds.table("pipes", "PIPT", 1, hip.NameID("tree"), 1, 0x2540)
	for _, e := range seeds.Entries() {
		data, _ := e.Data.Bytes()
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c := fixture{seeds.Clone(), t}
		for _, typeCode := range []string{"JSP", "PIPT", "PICK", "PKUP", "SIMP"} {
			c.add(typeCode, typeCode, data, nil)
		}
		scene, err := Level(t.Context(), viewOf(c.Contents, nil, nil))
		if err != nil {
			t.Fatalf("one bad asset hid the rest: %v", err)
		}
		raster.Thumbnail(scene.Scene, 16)
		if err := gltf.Write(io.Discard, scene.Scene); err != nil {
			t.Fatal(err)
		}
	})
}

func viewOf(own, partner, boot *archive.Contents) *asset.View {
	v := &asset.View{Contents: own}
	v.Companions = func() []asset.Companion {
		return []asset.Companion{{Role: asset.Partner, Contents: partner}, {Role: asset.Shared, Contents: boot}}
	}
	return v
}
