package windowtest

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"os"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/app/internal/games"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/hip/object"
	"rummage/formats/model"
	"rummage/formats/rw/clump"
)

// The sounds, as fixture.WAV numbers them.
const beep, whistle, hum = 1, 2, 5

var (
	magenta, green, yellow = sample.Magenta, sample.Green, sample.Yellow

	levelFiles = sample.Files{
		"floor.png": fixture.Plain(green), "wall.png": fixture.Plain(magenta),
		"beep.wav": fixture.WAV(beep), "whistle.wav": fixture.WAV(whistle), "greeting.txt": []byte("Hello, sailor"),
	}
	level = sample.Archive("hip-bfbb-gc", levelFiles)

	units = sample.Archive("hpi1", sample.Files{
		"notes.txt": []byte("Top"), "land/tank.fbi": []byte("Tank"), "sea/boat.fbi": []byte("Boat"), "sea/wave.bin": {0xCA, 0xFE, 0, 1},
	})
)

// town is a level in two files. In the HIP a button hides a door, whose model and texture are in the HOP.
func town() (objects, models []byte) {
	with := func(file []byte, entries ...archive.Entry) []byte {
		c := fixture.Must(content.Read(archive.FromBytes(file), "town")).Contents.Clone()
		for _, e := range entries {
			fixture.Must(c.Add(e))
		}
		return fixture.Must(archive.Build(c.Format.Write, c))
	}
	thing := func(name, code string, o object.Object) archive.Entry {
		o.ID, o.Flags = hip.NameID(name), object.Enabled
		return archive.Entry{Name: name, Type: code, Data: archive.FromBytes(fixture.Must(object.Write(code, &o, "GameCube")))}
	}
	const press, invisible = 55, 4
	objects = with(sample.Archive("hip-bfbb-gc", nil),
		thing("door", "SIMP", object.Object{Placement: &object.Placement{Scale: [3]float32{1, 1, 1}, Model: hip.NameID("panel"), Visible: true}}),
		thing("switch", "BUTN", object.Object{Placement: &object.Placement{Position: [3]float32{0, 1.2, 0}}, Links: []object.Link{{On: press, Send: invisible, Target: hip.NameID("door")}}}))

	white := color.NRGBA{R: 255, G: 255, B: 255, A: 255}
	square := model.Part{Material: model.Material{Color: white, TextureName: "wall"}, Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 3}}}
	for _, corner := range []model.Vec3{{X: -1, Y: -1}, {X: 1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}} {
		square.Vertices = append(square.Vertices, model.Vertex{Position: corner, Normal: model.Vec3{Z: 1}, Color: white})
	}
	panel := fixture.Must(clump.Write([]clump.Atomic{{Matrix: model.Identity(), Parts: []model.Part{square}}}))
	return objects, with(level, archive.Entry{Name: "panel", Type: "MODL", Data: archive.FromBytes(panel)})
}

// inArchive runs a test on a window that has opened a file.
func inArchive(t *testing.T, name string, data []byte, play func(u *user)) {
	act(t, func(u *user) {
		u.open(u.file(name, data))
		play(u)
	})
}

func inLevel(t *testing.T, play func(u *user)) { inArchive(t, "level.HIP", level, play) }

// inTown opens one of the town's two files.
func inTown(t *testing.T, name string, play func(u *user)) {
	act(t, func(u *user) {
		objects, models := town()
		u.file("town.HIP", objects)
		u.file("town.HOP", models)
		u.open(u.path(name))
		play(u)
	})
}

// paint is a yellow picture whose name is no asset's.
func (u *user) paint() string { return u.file("paint.png", fixture.Plain(yellow)) }

func (u *user) paintTheWall() {
	u.Helper()
	u.drop(u.at("wall.RW3"), u.paint())
	u.seesTitle("level.HIP •")
}

func (u *user) onDisk(name string) *archive.Contents { return sample.Read(u.path(name)) }

// saved presses Ctrl+S, and reads the file.
func (u *user) saved(name string) *archive.Contents {
	u.Helper()
	u.press("Ctrl+S")
	u.seesTitle(name)
	return u.onDisk(name)
}

func (u *user) wantFile(name string, want []byte) {
	u.Helper()
	if got, err := os.ReadFile(u.path(name)); err != nil || !bytes.Equal(got, want) {
		u.Fatalf("%s holds %.40q (%v), want %.40q", name, got, err, want)
	}
}

// wantFiles lists a folder, but for the store of unsaved changes.
func (u *user) wantFiles(folder, want string) {
	u.Helper()
	var names []string
	entries, _ := os.ReadDir(u.path(folder)) // no folder, no files
	for _, entry := range entries {
		if entry.Name() != ".unsaved" {
			names = append(names, entry.Name())
		}
	}
	if got := strings.Join(names, ", "); got != want {
		u.Fatalf("%q holds %s\nwant %s", folder, got, want)
	}
}

func (u *user) wantColours(c *archive.Contents, wall, floor color.NRGBA) {
	u.Helper()
	if gotWall, gotFloor := sample.Colour(c, "wall"), sample.Colour(c, "floor"); gotWall != wall || gotFloor != floor {
		u.Fatalf("the wall is %v and the floor %v, want %v and %v", gotWall, gotFloor, wall, floor)
	}
}

func (u *user) wantText(c *archive.Contents, name, want string) {
	u.Helper()
	if got := sample.Value(c, sample.Entry(c, name)).(asset.Text).Words; got != want {
		u.Fatalf("%s says %q, want %q", name, got, want)
	}
}

// wantEntries lists entries in order, with their folders and without sound tables.
func (u *user) wantEntries(c *archive.Contents, want string) {
	u.Helper()
	var names []string
	for _, e := range c.Entries() {
		if c.Format.Folders {
			names = append(names, e.Key)
		} else if games.KindOf(e) != asset.SoundTables {
			names = append(names, e.Name)
		}
	}
	slices.Sort(names)
	if got := strings.Join(names, ", "); got != want {
		u.Fatalf("the archive holds %s\nwant %s", got, want)
	}
}

func (u *user) wantLayer(c *archive.Contents, name, want string) {
	u.Helper()
	if place, _ := c.Place(sample.Entry(c, name).Place); place.Name != want {
		u.Fatalf("%s is in the layer %q, want %q", name, place.Name, want)
	}
}

// blank is a black PNG of any size.
func blank(side int) []byte {
	var file bytes.Buffer
	fixture.Check(png.Encode(&file, image.NewGray(image.Rect(0, 0, side, side))))
	return file.Bytes()
}
