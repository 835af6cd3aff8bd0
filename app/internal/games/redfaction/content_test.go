package redfaction_test

import (
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/formats/archive"
	"rummage/formats/model"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/formats/tga"
	"rummage/formats/vbm"
	"rummage/internal/samplefile"
)

func flatTGA(c color.NRGBA) []byte { return fixture.Must(tga.Encode(pt.Flat(4, 4, c))) }

func meshOf(bones int, textures ...string) []byte {
	mesh := &model.Mesh{Name: "mesh"}
	for _, name := range textures {
		mesh.Parts = append(mesh.Parts, model.Part{
			Material:  model.Material{TextureName: name, Blend: model.Blended},
			Vertices:  []model.Vertex{{}, {Position: model.Vec3{X: 1}}, {Position: model.Vec3{Y: 1}}},
			Triangles: [][3]uint32{{0, 1, 2}},
		})
	}
	return samplefile.V3D(mesh, model.Vec3{}, slices.Repeat([]samplefile.Bone{{Parent: -1}}, bones)...)
}

func clipOf(bones int) []byte {
	track := model.Track{Moves: []model.Move{{}}}
	return samplefile.RFA(&model.Clip{Duration: 1, Tracks: slices.Repeat([]model.Track{track}, bones)})
}

// install writes archives under a folder by their paths, and opens the one called own.
func install(t *testing.T, own string, archives map[string]sample.Files) *asset.View {
	root := t.TempDir()
	for path, files := range archives {
		c := fixture.Empty("vpp")
		for name, data := range files {
			fixture.Must(c.Add(archive.Entry{Name: name, Data: archive.FromBytes(data)}))
		}
		path = filepath.Join(root, path)
		fixture.Check(os.MkdirAll(filepath.Dir(path), 0o777))
		fixture.Check(os.WriteFile(path, fixture.Must(archive.Build(c.Format.Write, c)), 0o666))
	}
	file := fixture.Must(content.Open(filepath.Join(root, own)))
	view, release := content.ViewOf(file)
	t.Cleanup(func() {
		release()
		fixture.Check(file.Close())
	})
	return view
}

func names(references []asset.Reference) string {
	var all []string
	for _, r := range references {
		if r.Archive == asset.Nowhere {
			r.Name += "?"
		}
		all = append(all, r.Name)
	}
	return strings.Join(all, " ")
}

func TestTexturesAreFoundAsTheGameFindsThem(t *testing.T) {
	green := fixture.Must(vbm.Encode(picture.Still("", pt.Flat(4, 4, sample.Green))))
	v := install(t, "mods/mine/a.vpp", map[string]sample.Files{
		"mods/mine/a.vpp": {
			"crate.v3m": meshOf(0, "Own.tga", "beside.tga", "stock.tga", "gone.tga"),
			"own.tga":   flatTGA(sample.Magenta), "OWN.VBM": green,
		},
		"mods/mine/b.vpp": {"own.tga": flatTGA(sample.Magenta), "beside.tga": flatTGA(sample.Yellow),
			"user.v3m": meshOf(0, "own.tga")},
		"MAPS1.VPP":     {"beside.tga": flatTGA(sample.Green), "stock.tga": flatTGA(sample.Magenta)},
		"other_mod.vpp": {"gone.tga": flatTGA(sample.Green)},
	})
	scene := fixture.Must(v.Decode(t.Context(), v.Entry("crate.v3m"))).(asset.Scene)
	for at, want := range []color.NRGBA{sample.Green, sample.Yellow, sample.Magenta} {
		if m := scene.Instances[0].Mesh.Parts[at].Material; m.Texture.NRGBAAt(0, 0) != want || m.Blend != model.Opaque {
			t.Errorf("%s is %v and blends as %d, want %v and opaque", m.TextureName, m.Texture.NRGBAAt(0, 0), m.Blend,
				want)
		}
	}
	links := fixture.Must(v.Links(t.Context()))
	if got := names(links.Uses["crate.v3m"]); got != "beside.tga OWN.VBM stock.tga gone.tga?" {
		t.Errorf("the mesh uses %s", got)
	}
	if got := names(links.UsedBy["OWN.VBM"]); got != "crate.v3m user.v3m" {
		t.Errorf("the texture is used by %s", got)
	}
}

func TestACharacterHasTheAnimationsThatFit(t *testing.T) {
	v := install(t, "a.vpp", map[string]sample.Files{
		"a.vpp": {"man.v3c": meshOf(2, "skin.tga"), "Walk.rfa": clipOf(2), "fly.rfa": clipOf(3),
			"cut.rfa": clipOf(2)[:90]},
		"b.vpp": {"run.rfa": clipOf(2), "walk.rfa": clipOf(2)},
	})
	scene := fixture.Must(v.Decode(t.Context(), v.Entry("man.v3c"))).(asset.Scene)
	if len(scene.Clips) != 2 || scene.Clips[0].Name != "Walk" || scene.Clips[1].Name != "run" {
		t.Errorf("the clips are %+v", scene.Clips)
	}
	folder := t.TempDir()
	result := fixture.Must(content.Export(t.Context(), v, []*archive.Entry{v.Entry("man.v3c")}, folder,
		content.ExportOptions{}))[0]
	glb := string(fixture.Must(os.ReadFile(filepath.Join(folder, "man.v3c.glb"))))
	if !strings.Contains(glb, `"Walk"`) || strings.Contains(glb, `"run"`) || len(result.Paths) != 2 ||
		!result.Notes.Has("texture-missing") {
		t.Errorf("the export is %+v, and its glTF has the wrong clips or not", result)
	}
}

func TestATableNamesFilesOutsideItsComments(t *testing.T) {
	const table = "$Mesh: \"Gun.V3D\" // \"old.v3d\"\n/* \"older.v3d\" */ $Icon: \"a.tga\" \"A.TGA\" \"see www.x.com\" \"\" 1/2 \"walk.mvf\""
	v := install(t, "a.vpp", map[string]sample.Files{"a.vpp": {"weapons.tbl": []byte(table), "gun.v3c": meshOf(1)}})
	if got := names(fixture.Must(v.Links(t.Context())).Uses["weapons.tbl"]); got != "gun.v3c a.tga? walk.rfa?" {
		t.Errorf("the table uses %s", got)
	}
}

func TestGather(t *testing.T) {
	level := samplefile.Level{
		Version: 200, Meshes: []string{"Lamp.V3D"}, Sounds: []samplefile.Thing{{Name: "drip.wav"}},
		Items: []samplefile.Thing{{Name: "Medical Kit"}, {Name: "Crown"}, {Name: "Sceptre"}},
	}
	for name := range strings.FieldsSeq("wall.tga copy.tga changed.tga theirs.tga gone.tga") {
		level.Faces = append(level.Faces, samplefile.Face{Texture: name})
	}
	a, b := flatTGA(sample.Green), flatTGA(sample.Yellow)
	items := "$Class Name: \"Medical Kit\"\n$V3D Filename: \"kit.v3d\"\n"
	v := install(t, "user_maps/multi/mine.vpp", map[string]sample.Files{
		"user_maps/multi/mine.vpp": {
			"dm.rfl": samplefile.RFL(level), "dm_text.tbl": nil, "unused.tga": a, "copy.tga": a, "changed.tga": b,
			"wall.tga": a, "wall-mip1.tga": a, "wall-mip3.tga": a,
		},
		"user_maps/multi/pack.vpp": {
			"lamp.v3m": meshOf(0, "brass.tga", "wall.tga"), "brass.tga": a, "theirs.tga": b, "crown.v3m": meshOf(0),
			"kit.v3m":   meshOf(0),
			"items.tbl": []byte(items + "$Class Name: \"crown\"\n$V3D Filename: \"crown.v3d\"\n"),
		},
		"maps1.vpp":  {"copy.tga": a, "changed.tga": a, "theirs.tga": a},
		"tables.vpp": {"items.tbl": []byte(items)},
	})
	loose := t.TempDir()
	fixture.Write(loose, "DRIP.WAV", fixture.WAV(1))
	out := filepath.Join(t.TempDir(), "out.vpp")
	bundle := fixture.Must(content.SaveBundle(t.Context(), v, v.Entry("dm.rfl"), []string{loose}, out, nil))
	got := slices.Sorted(slices.Values(asset.Keys(sample.Read(out).Entries())))
	want := "DRIP.WAV brass.tga changed.tga crown.v3m dm.rfl dm_text.tbl items.tbl lamp.v3m wall-mip1.tga wall.tga"
	if strings.Join(got, " ") != want {
		t.Errorf("gathered %s\nwant      %s", strings.Join(got, " "), want)
	}
	missing := []asset.Lack{{Name: "gone.tga", User: "dm.rfl"},
		{Name: `the class "Sceptre" in items.tbl`, User: "dm.rfl"}}
	if !slices.Equal(bundle.Missing, missing) || bundle.Stock != 2 || bundle.Notes.Has("stock-unknown") {
		t.Errorf("missing are %v, with %d of the game's and the notes %v", bundle.Missing, bundle.Stock, bundle.Notes)
	}
}

func TestAnAnimationPlaysOnTheCharactersThatItFits(t *testing.T) {
	v := install(t, "own.vpp", map[string]sample.Files{
		"own.vpp":   {"walk.rfa": clipOf(2), "near.v3c": meshOf(2, "skin.tga"), "other.v3c": meshOf(3, "skin.tga")},
		"other.vpp": {"far.v3c": meshOf(2, "skin.tga"), "near.v3c": meshOf(2), "skin.tga": flatTGA(sample.Green)},
	})
	a := fixture.Must(v.Decode(t.Context(), v.Entry("walk.rfa"))).(asset.Animation)
	if len(a.Models) != 2 || a.Models[0].Name != "near.v3c" || a.Models[1].Name != "far.v3c" {
		t.Fatalf("it plays on %+v", a.Models)
	}
	if scene := fixture.Must(a.Models[0].Load(t.Context())); scene.Triangles() != 1 || scene.MissingTextures() != nil {
		t.Errorf("the character has %d triangles, and lacks %q", scene.Triangles(), scene.MissingTextures())
	}
}

func TestNamesAreFollowedInAnyCodePage(t *testing.T) {
	c := fixture.Empty("vpp")
	for name, data := range (sample.Files{"a.tbl": []byte("\"\xe4\xe0.tga\" \"\xff.tga\""), "ÿ.tga": nil}) {
		fixture.Must(c.Add(archive.Entry{Name: name, Data: archive.FromBytes(data)}))
	}
	links := fixture.Must(sample.View(c.In("windows-1251")).Links(t.Context()))
	if got := names(links.Uses["a.tbl"]); got != "я.tga да.tga?" {
		t.Errorf("it uses %s", got)
	}
}
