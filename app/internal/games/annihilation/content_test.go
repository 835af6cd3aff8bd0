package annihilation_test

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/formats/archive"
	"rummage/formats/font"
	"rummage/formats/gaf"
	"rummage/formats/model"
	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/internal/samplefile"
)

func archiveOf(files sample.Files) *archive.Contents {
	c := fixture.Empty("hpi1")
	for name, data := range files {
		fixture.Must(c.Add(archive.Entry{Name: path.Base(name), Place: path.Dir(name), Data: archive.FromBytes(data)}))
	}
	return c
}

func viewBeside(own, beside sample.Files) *asset.View {
	companions := func() []asset.Companion { return []asset.Companion{{Contents: archiveOf(beside)}} }
	return content.NewView(archiveOf(own), asset.Surroundings{Companions: companions})
}

// paletteWith has a colour as its number 1, and black for the rest.
func paletteWith(c color.NRGBA) []byte {
	return append([]byte{0, 0, 0, 0, c.R, c.G, c.B, 0}, make([]byte, 1016)...)
}

func unitOf(textures ...string) []byte {
	corners := []model.Vec3{{}, {X: 1}, {Y: 1}}
	piece := samplefile.Piece{Name: "base", Polygons: []samplefile.Polygon{{Corners: corners, Color: 1}}}
	for _, name := range textures {
		piece.Polygons = append(piece.Polygons, samplefile.Polygon{Corners: corners, Texture: name})
	}
	return samplefile.ThreeDO(piece)
}

// sheetOf has one sequence, all of colour number 1.
func sheetOf(name string) []byte {
	p := picture.Still("", pt.Flat(2, 2, sample.Green))
	p.Frames[0].Sequence = name
	return fixture.Must(gaf.Encode(p, color.Palette{color.Black, sample.Green}))
}

func TestAUnitTakesItsSidesPalette(t *testing.T) {
	v := viewBeside(sample.Files{
		"objects3d/knight.3do": unitOf("STEEL", "menu"), "objects3d/tarbones.3do": unitOf(),
		"objects3d/tree.3do":   unitOf(),
		"units/knight.fbi":     []byte("[UNITINFO]{objectname=Knight; side=ARA;}"),
		"palettes/palette.pal": paletteWith(sample.Green),
	}, sample.Files{
		"Textures/any.gaf": sheetOf("Steel"), "anims/menu.gaf": sheetOf("menu"),
		"gamedata/sidedata.tdf": []byte("[SIDE0]{nameprefix=ARA; palette=ara.pal;} [SIDE1]{nameprefix=TAR; palette=tar.pal;}"),
		"palettes/ara.pal":      paletteWith(sample.Magenta), "palettes/tar.pal": paletteWith(sample.Yellow),
	})
	for name, want := range map[string]color.NRGBA{"knight": sample.Magenta, "tarbones": sample.Yellow,
		"tree": sample.Green} {
		scene := fixture.Must(v.Decode(t.Context(), v.Entry("objects3d/"+name+".3do"))).(asset.Scene)
		parts := scene.Instances[0].Mesh.Parts
		if parts[0].Material.Color != want {
			t.Errorf("%s is %v, want %v", name, parts[0].Material.Color, want)
		}
		if name == "knight" && (parts[1].Material.Texture.NRGBAAt(0, 0) != want ||
			!slices.Equal(scene.MissingTextures(), []string{"menu"})) {
			t.Errorf("its texture is %v, and it lacks %q", parts[1].Material.Texture.NRGBAAt(0, 0),
				scene.MissingTextures())
		}
	}
}

func TestAUnitsLinks(t *testing.T) {
	v := viewBeside(sample.Files{
		"unitsE/tank.fbi": []byte(`[UNITINFO] { UnitName=TANK; // Corpse=no;
			Objectname = Hull
			/* weapon2=no; */ SoundCategory=Tanks; Weapon1=Gun; Corpse=tank_dead; }`),
		"units/archer.fbi":              []byte("[UNITINFO]{unitname=archer; soundclass=bow;} [WEAPON1]{model=arrow; soundhit=thud.wav;}"),
		"gamedata/soundclasses/bow.tdf": []byte("[BOW]{prioritized=1; [select]{YES=1.0;}}"),
		"objects3d/HULL.3DO":            unitOf(), "unitpicE/tank.pcx": nil, "sounds/yes.wav": nil,
	}, sample.Files{
		"scripts/tank.cob": nil, "weapons/all.tdf": []byte("[GUN]{}"),
		"gamedata/sound.tdf": []byte("[TANKS]{select1=yes; select1text=Ready; ok1=go;}"),
	})
	links := fixture.Must(v.Links(t.Context()))
	for key, want := range map[string]string{
		"unitsE/tank.fbi":  "HULL.3DO, tank.cob, tank.pcx, sound.tdf, yes.wav, go.wav?, all.tdf, tank_dead (wreck)?",
		"units/archer.fbi": "archer.cob?, archer.jpg?, bow.tdf, yes.wav, arrow.3do?, thud.wav?",
	} {
		var got []string
		for _, r := range links.Uses[key] {
			if r.Archive == asset.Nowhere {
				r.Name += "?"
			}
			got = append(got, r.Name)
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s uses %s\nwant %s", key, strings.Join(got, ", "), want)
		}
	}
}

// update takes a folder back into v's archive, and returns a view of the result.
func update(t *testing.T, v *asset.View, folder string) (*asset.View, asset.Notes) {
	t.Helper()
	draft := v.Of(v.Clone())
	matches := content.MatchFiles(draft, content.Gather(t.Context(), []string{folder}).Files, "")
	var notes asset.Notes
	for _, result := range fixture.Must(content.Drop(t.Context(), draft, v, matches, asset.ImportOptions{}, nil)) {
		if result.Err != nil || result.Added {
			t.Fatalf("%+v", result)
		}
		notes = append(notes, result.Notes...)
	}
	return sample.View(draft.Contents), notes
}

func exported(t *testing.T, files sample.Files) (v *asset.View, folder string) {
	v, folder = sample.View(archiveOf(files)), t.TempDir()
	fixture.Must(content.Export(t.Context(), v, v.Entries(), folder, content.ExportOptions{}))
	return v, folder
}

func bytesOf(v *asset.View, key string) []byte { return fixture.Must(v.Entry(key).Data.Bytes()) }

func savePNG(path string, img image.Image) {
	var file bytes.Buffer
	fixture.Check(png.Encode(&file, img))
	fixture.Check(os.WriteFile(path, file.Bytes(), 0o666))
}

func fontOf(ink color.NRGBA) *font.Font {
	return &font.Font{Height: 2, Glyphs: []font.Glyph{{Code: 'A', Image: pt.Flat(3, 2, ink)}}}
}

func TestUpdateTakesWhicheverFileWasEdited(t *testing.T) {
	blank, inked := fontOf(color.NRGBA{}), fontOf(sample.Green)
	v, folder := exported(t, sample.Files{
		"f/drawn.fnt": samplefile.FNT(blank), "f/swapped.fnt": samplefile.FNT(blank),
		"o/swapped.3do": unitOf(), "o/modelled.3do": unitOf(),
	})
	savePNG(filepath.Join(folder, "f/drawn.fnt.png"), inked.Sheet())
	fixture.Write(folder, "f/swapped.fnt", samplefile.FNT(inked))
	fixture.Write(folder, "o/swapped.3do", unitOf("new"))
	fixture.Write(folder, "o/modelled.3do.glb", []byte("glTF from an editor"))
	want := sample.Files{
		"f/drawn.fnt": samplefile.FNT(inked), "f/swapped.fnt": samplefile.FNT(inked),
		"o/swapped.3do": unitOf("new"), "o/modelled.3do": unitOf(),
	}
	for round := range 3 { // the files that were not edited are stale after the first
		var notes asset.Notes
		v, notes = update(t, v, folder)
		for key, data := range want {
			if !bytes.Equal(bytesOf(v, key), data) {
				t.Errorf("after %d updates, %s is wrong", round+1, key)
			}
		}
		if !notes.Has(asset.PassedOver) {
			t.Errorf("nothing is said of the edited glTF: %v", notes)
		}
	}
}

func TestAMapGoesOutAndComesBackInParts(t *testing.T) {
	ground := image.NewPaletted(image.Rect(0, 0, 320, 320), nil)
	ground.SetColorIndex(40, 50, 1)
	heights := image.NewGray(image.Rect(0, 0, 20, 20))
	v, folder := exported(t, sample.Files{"maps/a.tnt": samplefile.TNT(ground, heights, 0),
		"palettes/palette.pal": paletteWith(sample.Green)})
	same, _ := update(t, v, folder)
	if same.Entry("maps/a.tnt") != v.Entry("maps/a.tnt") {
		t.Error("an unedited export changed the map")
	}
	terrain := fixture.Must(png.Decode(bytes.NewReader(fixture.Must(os.ReadFile(filepath.Join(folder,
		"maps/a.tnt.map.png"))))))
	terrain.(*image.Paletted).SetColorIndex(300, 7, 1)
	savePNG(filepath.Join(folder, "maps/a.tnt.map.png"), terrain)
	heights.SetGray(3, 4, color.Gray{Y: 99})
	var file bytes.Buffer
	fixture.Check(bmp.Encode(&file, heights))
	fixture.Write(folder, "maps/a.tnt.heights.bmp", file.Bytes())

	v, _ = update(t, v, folder)
	frames := fixture.Must(v.Decode(t.Context(), v.Entry("maps/a.tnt"))).(asset.Picture).Frames
	if len(frames) != 3 || frames[0].Whole.At(40, 50) != sample.Green || frames[0].Whole.At(300, 7) != sample.Green {
		t.Fatalf("the terrain is wrong, among %d frames", len(frames))
	}
	if got := frames[2].Mips[0].NRGBAAt(3, 4).R; got != 99 || frames[2].Sequence != "Heights" {
		t.Errorf("the height is %d", got)
	}
	draft := v.Of(v.Clone())
	_, err := content.Replace(t.Context(), draft, "maps/a.tnt",
		sample.Dropped(archive.FromBytes(fixture.Plain(sample.Green))), asset.ImportOptions{})
	pt.Refused(t, err, "320×320")
}

func FuzzDefinitions(f *testing.F) {
	f.Add("[UNITINFO] { UnitName=A; weapon1=B; /* c */ [D] { model=e; } } // f")
	f.Fuzz(func(t *testing.T, text string) {
		v := sample.View(archiveOf(sample.Files{"units/a.fbi": []byte(text), "gamedata/sound.tdf": []byte(text)}))
		for _, r := range fixture.Must(v.Links(t.Context())).Uses["units/a.fbi"] {
			if r.Name == "" {
				t.Errorf("a reference has no name: %+v", r)
			}
		}
	})
}
