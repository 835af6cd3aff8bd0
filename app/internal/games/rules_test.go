package games_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"image/color"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/model"
	"rummage/formats/pcx"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/formats/rw/clump"
	"rummage/formats/rw/texture"
	"rummage/formats/sound"
	"rummage/formats/tga"
	"rummage/formats/wav"
)

// game is an archive under a name, with the one that the game loads beside it.
type game struct {
	*archive.Contents
	name    string
	partner asset.Companion
}

func newGame(variant, name string) *game { return &game{Contents: fixture.Empty(variant), name: name} }

func (g *game) view() *asset.View {
	return content.NewView(g.Contents, asset.Surroundings{Name: g.name, Companions: func() []asset.Companion {
		if g.partner.Contents == nil {
			return nil
		}
		return []asset.Companion{g.partner}
	}})
}

// beside gives g the other half of its level.
func (g *game) beside(other *game) *game {
	g.partner = asset.Companion{Name: other.name, Role: asset.Partner, Contents: other.Contents}
	return g
}

// holding puts bytes in behind the rules' back, in a layer of a type or with "" the usual one.
func (g *game) holding(name, entryType, layer string, data []byte) *game {
	place := fixture.Must(content.FindPlace(g.Contents, layer))
	fixture.Must(g.Add(archive.Entry{Name: name, Type: entryType, Place: place, Data: archive.FromBytes(data)}))
	return g
}

// edit makes a change as the window and the commands do. One that is refused leaves g as it was.
func (g *game) edit(change func(draft *asset.View) error) (asset.Notes, error) {
	before := g.view()
	draft := before.Of(g.Clone())
	if err := change(draft); err != nil {
		return nil, err
	}
	notes, err := content.Review(context.Background(), before, draft)
	if err == nil {
		g.Contents = draft.Contents
	}
	return notes, err
}

func (g *game) add(name string, data []byte, o asset.ImportOptions) (asset.Notes, error) {
	return g.edit(func(draft *asset.View) error {
		files := []asset.File{{Name: name, Data: archive.FromBytes(data)}}
		_, err := content.Add(context.Background(), draft, files, o)
		return err
	})
}

func (g *game) replace(start string, data []byte, o asset.ImportOptions) (asset.Notes, error) {
	return g.edit(func(draft *asset.View) error {
		files := []asset.File{{Name: "new." + draft.Type(g.entry(start)).Extension, Data: archive.FromBytes(data)}}
		_, err := content.Replace(context.Background(), draft, g.entry(start).Key, files, o)
		return err
	})
}

func (g *game) withSound(name, entryType string) *game {
	fixture.Must(g.add(name+".wav", fixture.WAV(1), asset.ImportOptions{Type: entryType}))
	return g
}

func (g *game) entry(start string) *archive.Entry { return sample.Entry(g.Contents, start) }

func (g *game) problems() asset.Notes {
	return fixture.Must(content.Problems(context.Background(), g.view()))
}

func codes(notes asset.Notes) string {
	var all []string
	for _, note := range notes {
		all = append(all, string(note.Code))
	}
	return strings.Join(all, " ")
}

func rasterOf(platform texture.Platform, stamp uint32, width int) []byte {
	return fixture.Must(texture.New(texture.Spec{Platform: platform, Stamp: stamp, Name: "t"}, pt.Flat(width, 8, red)))
}

func twoRasters() []byte {
	const textureAt, extensionSize = 28, 12
	one := rasterOf(texture.GameCube, texture.Stamp34, 8)
	second := bytes.Replace(one[textureAt:], []byte("t\x00\x00\x00"), []byte("u\x00\x00\x00"), 1)
	file := slices.Concat(one[:len(one)-extensionSize], second)
	binary.LittleEndian.PutUint32(file[4:], uint32(len(file)-12))
	file[24] = 2
	return file
}

// wideRaster claims 2,048×4 pixels, which take as many bytes as its 1,024×8.
func wideRaster() []byte {
	file := rasterOf(texture.GameCube, texture.Stamp33, 1024)
	at := bytes.Index(file, []byte{4, 0, 0, 8})
	copy(file[at:], []byte{8, 0, 0, 4})
	return append(file, make([]byte, len(file))...)
}

// clumpOf is a triangle whose chunks all bear a version's stamp.
func clumpOf(stamp uint32) []byte {
	part := model.Part{
		Vertices:  []model.Vertex{{}, {Position: model.Vec3{X: 1}}, {Position: model.Vec3{Y: 1}}},
		Triangles: [][3]uint32{{0, 1, 2}},
	}
	file := fixture.Must(clump.Write([]clump.Atomic{{Matrix: model.Identity(), Parts: []model.Part{part}}}))
	return bytes.ReplaceAll(file, file[8:12], binary.LittleEndian.AppendUint32(nil, stamp))
}

func chunkOf(kind uint32, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return append(fixture.Must(binary.Append(nil, binary.LittleEndian,
		[]uint32{kind, uint32(len(body)), texture.Stamp34})), body...)
}

func nativeForPS2() []byte {
	const clump, list, geometry, extension, native, record, ps2 = 0x10, 0x1A, 0x0F, 3, 0x510, 1, 4
	data := chunkOf(native, chunkOf(record, []byte{ps2, 0, 0, 0}))
	return chunkOf(clump, chunkOf(list, chunkOf(geometry, chunkOf(extension, data))))
}

func adpcmWAV() []byte {
	clip := fixture.Must(fixture.Must(wav.Read(archive.FromBytes(fixture.WAV(1)))).Decode(context.Background()))
	var file bytes.Buffer
	fixture.Check(wav.WriteXbox(&file, fixture.Must(sound.Encode(context.Background(), clip, sound.Xbox))))
	return file.Bytes()
}

func taggedWAV() []byte {
	const samplesAt = 36
	plain := fixture.WAV(1)
	file := slices.Concat(plain[:samplesAt], []byte("note\x03\x00\x00\x00abc\x00"), plain[samplesAt:])
	binary.LittleEndian.PutUint32(file[4:], uint32(len(file)-8))
	return file
}

// pcxOf is three rows of three red pixels, in planes of four bytes.
func pcxOf(planes byte) []byte {
	file := fixture.Must(pcx.Encode(pt.Flat(3, 3, red), color.Palette{red, red}))
	header := slices.Clone(file[:128])
	header[65], header[66] = planes, 4
	if planes == 1 {
		return slices.Concat(header, bytes.Repeat([]byte{0xC4, 0}, 3), file[len(file)-769:])
	}
	return append(header, bytes.Repeat([]byte{0xC4, 255, 0xC4, 0, 0xC4, 0}, 3)...)
}

func bfbb(name string) *game { return newGame("hip-bfbb-gc", name) }

func collisionFirst() *game {
	g := bfbb("a.HOP").holding("land", "JSP", "BSP", nil).holding("hits", "JSP", "JSPINFO", nil)
	fixture.Check(content.MovePlace(g.Contents, g.entry("hits").Place, 0))
	return g
}

func streamBetween() *game {
	g := bfbb("a.HIP").withSound("a", "SND").withSound("b", "SNDS").withSound("c", "SND")
	g.SortPlace(g.entry("b").Place, func(a, b *archive.Entry) int { return strings.Compare(a.Name, b.Name) })
	g.name = "MNU5.HIP"
	return g
}

func twinTables() *game {
	g := newGame("hip-movie-xbox", "a.HOP").withSound("a", "SND")
	return g.beside(&game{Contents: g.Contents, name: "a.HIP"})
}

func TestEachBrokenRuleIsFoundAndItsFixMendsIt(t *testing.T) {
	with := func(entryType string, data []byte) *game { return bfbb("a.HOP").holding("t", entryType, "", data) }
	annihilation := func(name string, data []byte) *game { return newGame("hpi1", "a.ufo").holding(name, "", "", data) }
	hop := bfbb("a.HOP").withSound("a", "SND").holding("t", "RAW", "", []byte("old"))
	for _, c := range []struct {
		want    string
		broken  *game
		fixable bool
	}{
		{"wrong-layer", bfbb("a.HIP").holding("t", "RAW", "SRAM", nil), true},
		{"wrong-layer", bfbb("a.HIP").holding("t", "TEXT", "MODEL", nil), true},
		{"layer-memory", with("RAW", make([]byte, 3_686_401)), false},
		{"", with("RAW", make([]byte, 3_686_400)), false},
		{"level-order", collisionFirst(), true},
		{"hidden-by-hop", bfbb("A.hip").holding("t", "RAW", "", []byte("new")).beside(hop), false},
		{"", bfbb("a.HIP").holding("t", "RAW", "", []byte("old")).beside(hop), false},
		{"object-id", with("CNTR", make([]byte, 12)), true},
		{"texture-platform", with("RWTX", rasterOf(texture.Xbox, texture.Stamp35, 8)), true},
		{"texture-version", with("RWTX", rasterOf(texture.GameCube, texture.Stamp37, 8)), true},
		{"texture-count", with("RWTX", twoRasters()), true},
		{"texture-size", with("RWTX", wideRaster()), false},
		{"model-version", with("MODL", clumpOf(texture.Stamp37)), false},
		{"model-version", newGame("hip-scooby-gc", "a.HIP").holding("t", "MODL", "", clumpOf(texture.Stamp34)), false},
		{"model-version", newGame("hip-movie-gc", "a.HIP").holding("t", "MODL", "", clumpOf(texture.Stamp34)), false},
		{"", with("MODL", clumpOf(texture.Stamp35)), false},
		{"model-platform", with("MODL", nativeForPS2()), false},
		{"model-no-clump", with("MODL", chunkOf(0x0B)), false},
		{"second-sound-table", bfbb("a.HIP").withSound("b", "SND").beside(hop), false},
		{"no-sound-table", bfbb("a.HIP").beside(bfbb("a.HOP")), true},
		{"sound-table-id", twinTables(), true},
		{"sound-span", streamBetween(), true},
		{"wav-codec", annihilation("a.wav", adpcmWAV()), true},
		{"wav-odd-chunk", annihilation("a.wav", taggedWAV()), true},
		{"pcx-depth", annihilation("a.pcx", pcxOf(3)), true},
		{"pcx-rows", annihilation("a.pcx", pcxOf(1)), true},
		{"", newGame("vpp", "a.vpp").holding("a.wav", "", "", adpcmWAV()), false},
		{"not-loaded", newGame("vpp", "a.vpp").holding(strings.Repeat("a", 28)+".tga", "", "", nil), false},
	} {
		found := c.broken.problems()
		if codes(found) != c.want {
			t.Errorf("want %q, got %v", c.want, found)
			continue
		}
		if !c.fixable {
			continue
		}
		_, err := c.broken.edit(func(draft *asset.View) error {
			_, err := content.Fix(t.Context(), draft, found[0])
			return err
		})
		if left := c.broken.problems(); err != nil || len(left) > 0 {
			t.Errorf("%s: its fix gives %v, and leaves %v", c.want, err, left)
		}
	}
}

func TestWhatTheGameCannotLoadIsRefusedUnlessItIsRaw(t *testing.T) {
	for code, data := range map[string][]byte{
		"model-version": clumpOf(texture.Stamp37), "model-platform": nativeForPS2(), "model-no-clump": chunkOf(0x0B),
	} {
		g := bfbb("a.HOP").holding("m", "MODL", "", clumpOf(texture.Stamp34))
		if _, err := g.replace("m", data, asset.ImportOptions{}); err == nil || len(g.problems()) > 0 {
			t.Errorf("%s: it replaced a model: %v", code, err)
		}
		if _, err := g.add("n.dff", data, asset.ImportOptions{Type: "MODL"}); err == nil {
			t.Errorf("%s: it was added", code)
		}
		if notes, err := g.replace("m", data, asset.ImportOptions{Raw: true}); err != nil || codes(notes) != code {
			t.Errorf("%s: as raw bytes it gave %v, %v", code, notes, err)
		}
		notes, err := g.edit(func(draft *asset.View) error {
			_, err := content.Rename(draft, g.entry("m"), "other")
			return err
		})
		if err != nil {
			t.Errorf("%s: a fault that was there stopped a rename: %v, %v", code, notes, err)
		}
	}
}

func TestAMoveToALayerThatIsNeverLoadedIsRefused(t *testing.T) {
	g := bfbb("a.HIP").holding("t", "RAW", "", nil)
	_, err := g.edit(func(draft *asset.View) error {
		return content.Move(draft, draft.Entries(), fixture.Must(content.FindPlace(draft.Contents, "SRAM")))
	})
	if !errors.Is(err, content.ErrUnloadable) {
		t.Errorf("got %v", err)
	}
}

func TestAPastedTextureIsConvertedOnlyIfItMustBe(t *testing.T) {
	from := bfbb("a.HOP").holding("t", "RWTX", "", rasterOf(texture.GameCube, texture.Stamp34, 8))
	for variant, converted := range map[string]bool{"hip-bfbb-gc": false, "hip-bfbb-xbox": true, "hip-scooby-gc": true} {
		g := newGame(variant, "b.HOP")
		fixture.Must(g.edit(func(draft *asset.View) error {
			_, err := content.Copy(t.Context(), draft, from.view(), from.entry("t"), "")
			return err
		}))
		if (g.entry("t").Data != from.entry("t").Data) != converted || len(g.problems()) > 0 {
			t.Errorf("%s: converted should be %v; it has %v", variant, converted, g.problems())
		}
		pt.Near(t, decoded(g.Contents, g.entry("t").Key).Image(), pt.Flat(8, 8, red), 60)
	}
}

func TestADictionaryBecomesAnAssetForEachTexture(t *testing.T) {
	g := bfbb("a.HOP")
	fixture.Must(g.add("both.txd", twoRasters(), asset.ImportOptions{}))
	if g.Entry(hip.Key(hip.NameID("t.RW3"))) == nil || g.Entry(hip.Key(hip.NameID("u.RW3"))) == nil {
		t.Errorf("it holds %v", g.Entries())
	}
}

func TestALevelKeepsOneSoundTable(t *testing.T) {
	hop := bfbb("a.HOP").withSound("a", "SND")
	_, err := bfbb("a.HIP").beside(hop).add("b.wav", fixture.WAV(1), asset.ImportOptions{})
	if err == nil || !strings.Contains(err.Error(), "a.HOP") {
		t.Errorf("a second table: %v", err)
	}
	hop.beside(bfbb("a.HIP"))
	notes, err := hop.edit(func(draft *asset.View) error { return content.Remove(draft, draft.Entries()) })
	if err != nil || codes(notes) != "no-sound-table" {
		t.Errorf("the last table: %v, %v", notes, err)
	}
	first := newGame("hip-movie-gc", "a.HOP").withSound("a", "SND")
	second := newGame("hip-movie-gc", "a.HIP").withSound("b", "SND")
	if first.entry("sound_info").Key == second.entry("sound_info").Key {
		t.Error("two tables of a later game have one ID")
	}
}

func TestNewSoundsStayBeforeAStreamFromTheDisc(t *testing.T) {
	g := bfbb("mnu5.HIP").withSound("a", "SND").withSound("b", "SNDS").withSound("c", "SND")
	if found := g.problems(); len(found) > 0 {
		t.Errorf("got %v", found)
	}
}

func TestAnXboxEffectStaysMono(t *testing.T) {
	const channelsAt, frameSizeAt = 22, 32
	stereo := fixture.WAV(3)
	stereo[channelsAt], stereo[frameSizeAt] = 2, 4
	g := newGame("hip-bfbb-xbox", "a.HOP").withSound("a", "SND")
	fixture.Must(g.replace("a", stereo, asset.ImportOptions{}))
	if channels := sample.Value(g.Contents, g.entry("a")).(asset.Tracks).Sounds[0].Channels; channels != 1 {
		t.Errorf("it has %d channels", channels)
	}
}

func TestTotalAnnihilationGetsFilesThatItCanRead(t *testing.T) {
	for name, data := range map[string][]byte{"a.wav": adpcmWAV(), "b.wav": taggedWAV(), "c.pcx": pcxOf(3)} {
		g := newGame("hpi1", "a.ufo")
		if _, err := g.add(name, data, asset.ImportOptions{}); err != nil || len(g.problems()) > 0 {
			t.Errorf("%s: %v, %v", name, err, g.problems())
		}
	}
}

func TestMipsFollowTheirTexture(t *testing.T) {
	flat := func(side int, c color.NRGBA) []byte { return fixture.Must(tga.Encode(pt.Flat(side, side, c))) }
	g := newGame("vpp", "a.vpp").holding("wall.tga", "", "", flat(8, red)).holding("Wall-mip1.tga", "", "", flat(4, red))
	notes, err := g.replace("wall.tga", flat(8, sample.Green), asset.ImportOptions{Raw: true})
	if err != nil || codes(notes) != "stale-mips" || sample.Colour(g.Contents, "Wall-mip") != red {
		t.Errorf("raw bytes gave %v, %v", notes, err)
	}
	fixture.Must(g.replace("wall.tga", flat(8, blue), asset.ImportOptions{}))
	pt.Near(t, decoded(g.Contents, g.entry("Wall-mip").Key).Image(), pt.Flat(4, 4, blue), 60)
}

func TestAPictureKeepsTheFormOfATextureThatWasOfAnotherVersion(t *testing.T) {
	old := rasterOf(texture.GameCube, texture.Stamp37, 8)
	g := bfbb("a.HOP").holding("t", "RWTX", "", old)
	notes, err := g.replace("t", fixture.Plain(blue), asset.ImportOptions{})
	now := fixture.Must(g.entry("t").Data.Bytes())
	if err != nil || codes(notes) != "texture-version" || len(now) != len(old) || bytes.Equal(now, old) {
		t.Errorf("it has %d bytes for %d, with %v, %v", len(now), len(old), notes, err)
	}
}
