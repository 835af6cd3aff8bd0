package evilengine_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"image/color"
	"io"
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
	"rummage/formats/gltf"
	"rummage/formats/hip"
	"rummage/formats/model"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/formats/rw/clump"
	"rummage/formats/rw/texture"
	"rummage/formats/skb"
)

// crane has a mast and a jib, each a triangle on a bone of its own. The jib's tip is at (1, 2, 0).
func crane() []byte {
	m, white := &clump.Model{}, color.NRGBA{R: 255, G: 255, B: 255, A: 255}
	for bone := range 3 {
		bind := model.Rigid(model.Vec3{Y: -float32(bone)}, model.Quat{W: 1})
		m.Skeleton = append(m.Skeleton, model.Bone{Parent: bone - 1, InverseBind: bind})
	}
	for _, bone := range []uint16{1, 2} {
		part := model.Part{Triangles: [][3]uint32{{0, 1, 2}}}
		part.Material = model.Material{Color: white, TextureName: "steel"}
		for _, p := range []model.Vec3{{}, {X: 1}, {Y: 0.5}} {
			p.Y += float32(bone)
			part.Vertices = append(part.Vertices, model.Vertex{Position: p, Normal: model.Vec3{Z: 1}, Color: white})
			part.Weights = append(part.Weights, model.Weights{{Bone: bone, Share: 1}})
		}
		m.Atomics = append(m.Atomics, clump.Atomic{Parts: []model.Part{part}})
	}
	return fixture.Must(clump.WriteModel(m, nil))
}

// swing turns the last of some bones by a quarter, about Z.
func swing(bones int, seconds float32) []byte {
	clip := &model.Clip{Duration: seconds}
	for bone := range bones {
		moves := []model.Move{{To: model.Vec3{Y: float32(min(bone, 1))}}}
		clip.Tracks = append(clip.Tracks, model.Track{Turns: []model.Turn{{To: model.Quat{W: 1}}}, Moves: moves})
	}
	last := &clip.Tracks[bones-1]
	last.Turns = append(last.Turns, model.Turn{Time: seconds, To: model.Quat{Z: 1, W: 1}.Unit()})
	return fixture.Must(skb.Encode(clip, nil))
}

func put(c *archive.Contents, name, typeCode string, data []byte) {
	fixture.Must(c.Add(archive.Entry{Name: name, Type: typeCode, Data: archive.FromBytes(data)}))
}

// dock is the HOP of a level as the games have them: with the tables in its HIP.
func dock(t *testing.T) *asset.View {
	inHIP, inHOP := fixture.Empty("hip-bfbb-gc"), fixture.Empty("hip-bfbb-gc")
	put(inHOP, "steel.RW3", "RWTX", textureFile("steel", texture.GameCube, 0x1003FFFF, red))
	put(inHOP, "crane", "MODL", crane())
	put(inHOP, "swing.anm", "ANIM", swing(3, 1))
	put(inHOP, "lift.anm", "ANIM", swing(4, 2))
	put(inHOP, "short.anm", "ANIM", swing(2, 1))
	put(inHOP, "untied.anm", "ANIM", swing(3, 3))
	put(inHOP, "stray.anm", "ANIM", swing(7, 1))
	words := func(magic string, values ...uint32) []byte {
		return fixture.Must(binary.Append([]byte(magic), binary.BigEndian, values))
	}
	id := hip.NameID
	table := words("LBTA", 4, 0, 0, 0, id("swing.anm"), id("short.anm"), id("gone"), id("lift.anm"))
	put(inHIP, "crane.ATBL", "ATBL", table)
	put(inHIP, "crane.MINF", "MINF", append(words("FNIM", 1, id("crane.ATBL"), 0, 0, id("crane")), make([]byte, 52)...))
	folder := t.TempDir()
	for name, c := range map[string]*archive.Contents{"dk01.HIP": inHIP, "dk01.HOP": inHOP} {
		fixture.Check(os.WriteFile(filepath.Join(folder, name), fixture.Must(archive.Build(c.Format.Write, c)), 0o644))
	}
	file := fixture.Must(content.Open(filepath.Join(folder, "dk01.HOP")))
	view, release := content.ViewOf(file)
	t.Cleanup(func() {
		release()
		file.Close()
	})
	return view
}

func valueOf[T asset.Value](t *testing.T, v *asset.View, name string) T {
	return fixture.Must(v.Decode(t.Context(), sample.Entry(v.Contents, name))).(T)
}

func glbOf(t *testing.T, v *asset.View, name string) []byte {
	e := sample.Entry(v.Contents, name)
	return written(fixture.Must(v.Type(e).Export(t.Context(), v, e, asset.ExportOptions{})).Files[0].Write)
}

func written(write func(io.Writer) error) []byte {
	var file bytes.Buffer
	fixture.Check(write(&file))
	return file.Bytes()
}

func glb(scene *model.Scene) asset.File {
	data := written(func(w io.Writer) error { return gltf.Write(w, scene) })
	return asset.File{Name: "edited.glb", Data: archive.FromBytes(data)}
}

// replaced also names the entries that changed.
func replaced(t *testing.T, v *asset.View, name string, file asset.File, o asset.ImportOptions) (
	draft *asset.View, changed string, notes asset.Notes, err error,
) {
	draft = v.Of(v.Clone())
	notes, err = content.Replace(t.Context(), draft, sample.Entry(v.Contents, name).Key, []asset.File{file}, o)
	var names []string
	for _, e := range draft.Entries() {
		if was := v.Entry(e.Key); was == nil || was.Data != e.Data {
			names = append(names, e.Name)
		}
	}
	slices.Sort(names)
	return draft, strings.Join(names, " "), notes, err
}

func hasNote(notes asset.Notes, code asset.Code) bool {
	return slices.ContainsFunc(notes, func(n asset.Note) bool { return n.Code == code })
}

// reaches reports whether the jib has a corner at a point, at the end of a clip.
func reaches(scene *model.Scene, clip *model.Clip, point model.Vec3) bool {
	skin := scene.Skeleton.Skin(scene.Skeleton.Pose(clip, clip.Duration))
	return slices.ContainsFunc(scene.Instances[1].Mesh.Parts[0].AppendPosed(nil, skin), func(v model.Vertex) bool {
		return v.Position.Sub(point).Length() < 1e-3
	})
}

func TestTablesInTheHIPTieTheAnimationsOfTheHOP(t *testing.T) {
	art := dock(t)
	exported := fixture.Must(gltf.Open(glbOf(t, art, "crane"), nil))
	if got, want := exported.ClipNames(), []string{"lift.anm", "swing.anm"}; !slices.Equal(got, want) {
		t.Errorf("the model's export has %q, want %q", got, want)
	}
	scene := valueOf[asset.Scene](t, art, "crane")
	if len(scene.Instances) != 2 || !reaches(scene.Scene, scene.Clips[1], model.Vec3{Y: 3}) {
		t.Errorf("it has %d meshes, or the jib does not swing upright", len(scene.Instances))
	}
	for name, want := range map[string]struct {
		models  int
		guessed bool
	}{"swing": {1, false}, "lift": {1, false}, "untied": {1, true}, "short": {0, true}, "stray": {0, true}} {
		if a := valueOf[asset.Animation](t, art, name); len(a.Models) != want.models || a.Guessed != want.guessed {
			t.Errorf("%s has %d models, guessed: %t; want %+v", name, len(a.Models), a.Guessed, want)
		}
	}
}

func TestAnExportDroppedBackChangesNothing(t *testing.T) {
	art := dock(t)
	for _, name := range []string{"crane", "swing", "lift", "short", "untied", "stray"} {
		file := asset.File{Name: "same.glb", Data: archive.FromBytes(glbOf(t, art, name))}
		_, changed, notes, err := replaced(t, art, name, file, asset.ImportOptions{})
		if changed != "" || len(notes) > 0 || err != nil {
			t.Errorf("%s changed %q, with %v and the error %v", name, changed, notes, err)
		}
	}
}

func TestAStaleExportInAFolderDoesNotUndoAnEditedTexture(t *testing.T) {
	art := dock(t)
	stale := asset.File{Name: "crane.glb", Data: archive.FromBytes(glbOf(t, art, "crane"))}
	picture := asset.File{Name: "steel.png", Data: archive.FromBytes(fixture.PNG(1))}
	painted, _, _, _ := replaced(t, art, "steel", picture, asset.ImportOptions{})
	draft, sign := painted.Of(painted.Clone()), asset.File{Name: "sign.txt", Data: archive.FromBytes([]byte("Hi"))}
	matches := content.MatchFiles(painted, []asset.File{stale, sign}, "")
	results, err := content.Drop(t.Context(), draft, painted, matches, asset.ImportOptions{}, nil)
	if err != nil || results[0].Err != nil || sample.Colour(draft.Contents, "steel") == red {
		t.Errorf("got %+v and the error %v, or the old picture is back", results, err)
	}
	if _, changed, _, _ := replaced(t, painted, "crane", stale, asset.ImportOptions{}); changed != "steel.RW3" {
		t.Errorf("dropped alone, it changed %q", changed)
	}
}

func TestAnEditedModelKeepsItsRigAndBringsItsTextures(t *testing.T) {
	art := dock(t)
	scene := valueOf[asset.Scene](t, art, "crane").Scene
	mast, jib := &scene.Instances[0].Mesh.Parts[0], &scene.Instances[1].Mesh.Parts[0]
	*jib = jib.Moved(model.Compose(model.Vec3{}, model.Quat{W: 1}, model.Vec3{X: 2, Y: 1, Z: 1}))
	mast.Material.Texture = pt.Flat(16, 16, blue)
	jib.Material.Texture, jib.Material.TextureName = pt.Flat(16, 16, sample.Green), "Rust spots.png"
	slices.Reverse(scene.Instances)

	draft, changed, _, err := replaced(t, art, "crane", glb(scene), asset.ImportOptions{})
	if changed != "Rust_spots.RW3 crane steel.RW3" || err != nil {
		t.Fatalf("changed %q, with the error %v", changed, err)
	}
	back := valueOf[asset.Scene](t, draft, "crane")
	if !reaches(back.Scene, back.Clips[1], model.Vec3{Y: 4}) || back.MissingTextures() != nil {
		t.Errorf("the longer jib does not swing upright, or lacks %q", back.MissingTextures())
	}
	if got := sample.Colour(draft.Contents, "steel"); got != blue {
		t.Errorf("the steel is %v", got)
	}
	edited := draft.Of(draft.Clone())
	same := asset.File{Name: "same.glb", Data: archive.FromBytes(glbOf(t, edited, "crane"))}
	if _, changed, _, err := replaced(t, edited, "crane", same, asset.ImportOptions{}); changed != "" || err != nil {
		t.Errorf("the export of a model with two textures changed %q, with the error %v", changed, err)
	}
	_, changed, _, _ = replaced(t, art, "crane", glb(scene), asset.ImportOptions{LeaveTextures: true})
	if changed != "crane" {
		t.Errorf("without its textures it changed %q", changed)
	}
}

func TestAModelWithOtherBonesIsRefusedAndOneWithNoneIsBoundToTheRoot(t *testing.T) {
	art := dock(t)
	scene := valueOf[asset.Scene](t, art, "crane").Scene
	scene.Skeleton[2].Parent = 0
	_, changed, _, err := replaced(t, art, "crane", glb(scene), asset.ImportOptions{})
	if changed != "" || err == nil || !strings.Contains(err.Error(), "bone_02 hangs from bone_00") {
		t.Errorf("changed %q, with the error %v", changed, err)
	}
	scene.Skeleton, scene.Clips = nil, nil
	draft, _, notes, err := replaced(t, art, "crane", glb(scene), asset.ImportOptions{})
	back := valueOf[asset.Scene](t, draft, "crane")
	if err != nil || !hasNote(notes, "unskinned") || !reaches(back.Scene, back.Clips[1], model.Vec3{X: 1, Y: 2}) {
		t.Errorf("got %v and the error %v, or the jib still swings", notes, err)
	}
}

func TestAnAddedGLTFBecomesARigidModel(t *testing.T) {
	art := dock(t)
	scene := valueOf[asset.Scene](t, art, "crane").Scene
	material := &scene.Instances[1].Mesh.Parts[0].Material
	material.Texture, material.TextureName = pt.Flat(16, 16, blue), "paint"
	draft := art.Of(art.Clone())
	added, err := content.Add(t.Context(), draft, []asset.File{glb(scene)}, asset.ImportOptions{})
	if err != nil || added.Name != "edited" || added.Type != "MODL" || !hasNote(added.Notes, "skin-left-out") {
		t.Fatalf("got %+v and the error %v", added, err)
	}
	back := valueOf[asset.Scene](t, draft.Of(draft.Clone()), "edited")
	if back.Triangles() != 2 || back.Skeleton != nil || sample.Colour(draft.Contents, "paint") != blue {
		t.Errorf("it has %d triangles and %d bones, or lacks its paint", back.Triangles(), len(back.Skeleton))
	}
	_, err = content.Add(t.Context(), draft, []asset.File{glb(scene)}, asset.ImportOptions{Type: "ANIM"})
	if err == nil {
		t.Error("a glTF was added as an animation")
	}
	own := asset.File{Name: "ANIM/new.anm", Data: archive.FromBytes(swing(3, 1))}
	twin := asset.File{Name: "ANIM/new.glb", Data: archive.FromBytes(glbOf(t, art, "swing"))}
	if got := content.MatchFiles(art, []asset.File{twin, own}, ""); len(got) != 1 || got[0].Files[0].Name != own.Name {
		t.Errorf("an animation's two exported files gave %+v", got)
	}
}

func TestAnAnimationIsTakenByItsName(t *testing.T) {
	art := dock(t)
	scene := valueOf[asset.Scene](t, art, "crane").Scene
	swing := scene.Clips[1]
	swing.Name, swing.Duration = "SWING", 1.5
	swing.Tracks[2].Turns[1] = model.Turn{Time: 1.5, To: model.Quat{Z: -1, W: 1}.Unit()}
	draft, changed, notes, err := replaced(t, art, "swing", glb(scene), asset.ImportOptions{})
	if changed != "swing.anm" || err != nil || !hasNote(notes, "length-changed") {
		t.Fatalf("changed %q, with %v and the error %v", changed, notes, err)
	}
	clip := valueOf[asset.Animation](t, draft, "swing").Clip
	if clip.Duration != 1.5 || !reaches(scene, clip, model.Vec3{Y: 1}) {
		t.Errorf("it lasts %g s, or the jib does not swing down", clip.Duration)
	}
	_, _, _, err = replaced(t, art, "untied", glb(scene), asset.ImportOptions{})
	if err == nil || !strings.Contains(err.Error(), "it has lift.anm, SWING") {
		t.Errorf("with none of its name, got %v", err)
	}
	scene.Clips = scene.Clips[1:]
	draft, _, _, err = replaced(t, art, "lift", glb(scene), asset.ImportOptions{})
	clip = valueOf[asset.Animation](t, draft, "lift").Clip
	if err != nil || len(clip.Tracks) != 4 || clip.Duration != 1.5 {
		t.Errorf("the only one gave %d tracks for %g s, and the error %v", len(clip.Tracks), clip.Duration, err)
	}
}

func TestAGLTFReadsOnlyItsOwnFolder(t *testing.T) {
	art := dock(t)
	const jsonAt, chunkHeader = 20, 8
	data, outer := glbOf(t, art, "crane"), t.TempDir()
	end := jsonAt + binary.LittleEndian.Uint32(data[12:])
	folder, buffer := filepath.Join(outer, "work"), data[end+chunkHeader:]
	fixture.Check(os.Mkdir(folder, 0o755))
	fixture.Check(os.WriteFile(filepath.Join(folder, "my crane.bin"), buffer, 0o644))
	fixture.Check(os.WriteFile(filepath.Join(outer, "other.bin"), buffer, 0o644))
	reads := map[string]bool{"my%20crane.bin": true, "../other.bin": false, filepath.Join(outer, "other.bin"): false}
	if os.Symlink(filepath.Join(outer, "other.bin"), filepath.Join(folder, "link.bin")) == nil {
		reads["link.bin"] = false
	}
	for uri, want := range reads {
		named := `"buffers":[{"uri":` + string(fixture.Must(json.Marshal(uri))) + ","
		text := bytes.Replace(data[jsonAt:end], []byte(`"buffers":[{`), []byte(named), 1)
		file := asset.File{Name: "crane.gltf", Path: filepath.Join(folder, "crane.gltf"), Data: archive.FromBytes(text)}
		if _, _, _, err := replaced(t, art, "crane", file, asset.ImportOptions{}); (err == nil) != want {
			t.Errorf("%s: %v", uri, err)
		}
	}
}
