package games_test

import (
	"bytes"
	"encoding/binary"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	st "rummage/app/internal/content/sounds/testdata/soundtest"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/dds"
	"rummage/formats/ogg"
	pt "rummage/formats/picture/testdata/picturetest"
	encoded "rummage/formats/sound/testdata/soundtest"
)

func bytesOf(e *archive.Entry) []byte { return fixture.Must(e.Data.Bytes()) }

// packed takes a file in as pack does: as it is, but for what the rules demand.
func (g *game) packed(t *testing.T, name string, data []byte) (stored []byte, notes asset.Notes) {
	draft := g.view().Of(g.Contents)
	e := fixture.Must(draft.Add(archive.Entry{Name: name, Data: archive.FromBytes(data)}))
	admitted := fixture.Must(content.Admit(t.Context(), draft, e, nil))
	return bytesOf(admitted.Entry), append(admitted.Notes, draft.Broken(admitted.Entry)...)
}

func TestTextsGoInAsTheGameReadsThem(t *testing.T) {
	for _, c := range []struct {
		variant, name, file, want, codes string
		page                             archive.CodePage
	}{
		{"vpp", "a.tbl", "\xEF\xBB\xBF#End\r\n", "#End\r\n", "converted", ""},
		{"vpp", "a.tbl", "\xFF\xFE/\x00/\x00\xE9\x00\n\x00", "//\xE9\r\n", "converted converted", ""},
		{"vpp", "a.tbl", "// a\nFusée\n", "// a\r\nFus\xE9e\r\n", "converted converted", ""},
		{"vpp", "a.tbl", "Fus\xE9e\n#End\n", "Fus\xE9e\n#End\n", "", ""},
		{"vpp", "a.tbl", "Да\r\n", "Да\r\n", "text-encoding", ""},
		{"vpp", "a.tbl", "Да\r\n", "\xC4\xE0\r\n", "converted", "windows-1251"},
		{"vpp", "a.tbl", "Да\r\n", "Да\r\n", "", "utf-8"},
		{"vpp", "read me.txt", "\xEF\xBB\xBFé", "\xEF\xBB\xBFé", "", ""},
		{"hpi1", "a.fbi", "\xEF\xBB\xBF[A]{b=é;}// c\n", "[A]{b=\xE9;}// c\n", "converted", ""},
		{"hpi2", "a.tdf", "\xFE\xFF\x00[\x00]", "[]", "converted", ""},
		{"hpi1", "a.tbl", "\xEF\xBB\xBFa", "\xEF\xBB\xBFa", "", ""},
	} {
		g := newGame(c.variant, "a")
		g.Contents = g.In(c.page)
		if got, notes := g.packed(t, c.name, []byte(c.file)); string(got) != c.want || codes(notes) != c.codes {
			t.Errorf("%s, %q: stored as %q, with %q", c.variant, c.file, got, notes.Lines())
		}
	}
}

func TestAnEditKeepsATablesOldFaultAndAddsNone(t *testing.T) {
	g := newGame("vpp", "a.vpp").holding("old.tbl", "", "", []byte("\xEF\xBB\xBFa"))
	g.holding("new.tbl", "", "", []byte("a"))
	fixture.Must(g.replace("old", []byte("b"), asset.ImportOptions{}))
	fixture.Must(g.replace("new", []byte("// b\n"), asset.ImportOptions{}))
	old, fresh := string(bytesOf(g.entry("old"))), string(bytesOf(g.entry("new")))
	if old != "\xEF\xBB\xBFb" || fresh != "// b\r\n" {
		t.Errorf("they are %q and %q", old, fresh)
	}
	notes := fixture.Must(g.replace("new", []byte("\xEF\xBB\xBFc"), asset.ImportOptions{Raw: true}))
	if got := string(bytesOf(g.entry("new"))); got != "\xEF\xBB\xBFc" || codes(notes) != "text-encoding" {
		t.Errorf("raw, it is %q, with %q", got, notes.Lines())
	}
}

// withDX10 gives a DXT1 file the header of Direct3D 10.
func withDX10(file []byte) []byte {
	const codeAt, headerSize, bc1, texture2D = 84, 128, 71, 3
	extension := fixture.Must(binary.Append(nil, binary.LittleEndian, [5]uint32{bc1, texture2D, 0, 1, 0}))
	return slices.Concat(file[:codeAt], []byte("DX10"), file[codeAt+4:headerSize], extension, file[headerSize:])
}

func TestPicturesGoInAsTheGameReadsThem(t *testing.T) {
	plain, odd := fixture.Must(dds.Encode(pt.Flat(8, 8, red))), fixture.Must(dds.Encode(pt.Flat(6, 10, red)))
	if got, _ := newGame("vpp", "a").packed(t, "a.dds", withDX10(plain)); !bytes.Equal(got, plain) {
		t.Error("a DX10 header did not give way to the old one over the same blocks")
	}
	for _, c := range []struct {
		variant, name, starts string
		file                  []byte
	}{
		{"vpp", "a.dds", "DDS ", odd},
		{"vpp", "a.dds", "DDS ", fixture.Plain(red)},
		{"vpp", "a.vbm", ".vbm", plain},
		{"vpp", "a.tga", "\x00\x00", fixture.Plain(red)},
		{"hpi1", "a.pcx", "\x0A\x05", fixture.Plain(red)},
	} {
		g := newGame(c.variant, "a")
		got, notes := g.packed(t, c.name, c.file)
		if !bytes.HasPrefix(got, []byte(c.starts)) || dds.Oddity(got) != "" || sample.Colour(g.Contents, "a") != red ||
			!notes.Has("converted") {
			t.Errorf("%s starts %q, with %q", c.name, got[:4], notes.Lines())
		}
	}
	bc7 := withDX10(plain)
	bc7[128] = 98
	if _, notes := newGame("vpp", "a").packed(t, "a.dds", bc7); codes(notes) != "dds-form" {
		t.Errorf("BC7 gave %q", notes.Lines())
	}
	if _, notes := newGame("hpi1", "a").packed(t, "a.dds", plain); codes(notes) != "foreign-type" {
		t.Errorf("a DDS in an HPI gave %q", notes.Lines())
	}
}

func TestAnEditOfAHiddenPictureIsTold(t *testing.T) {
	for _, hider := range []string{"dds", "vbm"} {
		g := newGame("vpp", "a.vpp")
		fixture.Must(g.add("wall.png", fixture.PNG(1), asset.ImportOptions{}))
		fixture.Must(g.add("WALL.png", fixture.PNG(1), asset.ImportOptions{Type: hider}))
		notes := fixture.Must(g.replace("wall.tga", fixture.Plain(red), asset.ImportOptions{}))
		if codes(notes) != "hidden-picture" || !st.Says(notes, "WALL."+hider) {
			t.Errorf("%s: %q", hider, notes.Lines())
		}
		if notes := fixture.Must(g.replace("WALL."+hider, fixture.Plain(red), asset.ImportOptions{})); notes != nil {
			t.Errorf("the %s itself: %q", hider, notes.Lines())
		}
	}
}

// chunk is of a RIFF or an AIFF.
func chunk(order binary.ByteOrder, tag string, parts ...any) []byte {
	var body []byte
	for _, part := range parts {
		body = fixture.Must(binary.Append(body, order, part))
	}
	return append(fixture.Must(binary.Append([]byte(tag), order, uint32(len(body)))), body...)
}

// awkwardSounds hold a tone of 22,050 Hz as editors save it. Those named for a loop have one from 280 to its end.
func awkwardSounds(tone *audio.Clip) map[string][]byte {
	little, big, end := binary.LittleEndian, binary.BigEndian, uint32(tone.Frames())
	wave := func(order binary.ByteOrder, kind string, format [4]uint16, chunks ...[]byte) []byte {
		tag, channels, width, bits := format[0], format[1], format[2], format[3]
		head := chunk(order, "fmt ", tag, channels, uint32(22050), 22050*uint32(width), width, bits)
		return chunk(order, kind, []byte("WAVE"), head, slices.Concat(chunks...))
	}
	var low []int32
	var opposed []int16
	for _, s := range tone.Samples {
		low = append(low, int32(s)<<8)
		opposed = append(opposed, s, -s)
	}
	mono, data := [4]uint16{1, 1, 2, 16}, chunk(little, "data", tone.Samples)
	unsized := slices.Concat([]byte("data\xFF\xFF\xFF\xFF"), data[8:])
	return map[string][]byte{
		"RIFX":      wave(big, "RIFX", mono, chunk(big, "data", tone.Samples)),
		"RF64":      wave(little, "RF64", mono, chunk(little, "ds64", [3]uint64{0, 2 * uint64(end)}), unsized),
		"piped":     wave(little, "RIFF", mono, unsized),
		"24 in 32":  wave(little, "RIFF", [4]uint16{1, 1, 4, 24}, chunk(little, "data", low)),
		"antiphase": wave(little, "RIFF", [4]uint16{1, 2, 4, 16}, chunk(little, "data", opposed)),
		"smpl loop": wave(little, "RIFF", mono, data, chunk(little, "smpl", [15]uint32{7: 1, 11: 280, 12: end - 1})),
		"cue loop": wave(little, "RIFF", mono, data, chunk(little, "cue ", [7]uint32{1, 1, 6: 280}),
			chunk(little, "LIST", []byte("adtl"), chunk(little, "labl", uint32(1), []byte("Loop")))),
		"AIFF loop": chunk(big, "FORM", []byte("AIFF"),
			chunk(big, "COMM", uint16(1), end, [2]uint16{16, 16383 + 14}, uint64(22050)<<49),
			chunk(big, "MARK", [2]uint16{2, 1}, uint32(280), [2]uint16{0, 2}, end, uint16(0)),
			chunk(big, "INST", [10]uint16{4: 1, 1, 2}),
			chunk(big, "SSND", uint64(0), tone.Samples)),
	}
}

var soundTargets = strings.Fields(`hip-scooby-gc hip-bfbb-gc hip-movie-gc hip-bfbb-xbox hip-bfbb-ps2 hip-scooby-ps2
	vpp hpi1`)

func (g *game) clip(t *testing.T, name string) *audio.Clip {
	return fixture.Must(sample.Value(g.Contents, g.entry(name)).(asset.Tracks).Sounds[0].Decode(t.Context()))
}

func TestAwkwardSoundsReachEveryTarget(t *testing.T) {
	tone := st.Tone(22050, 1, 28*64, 300)
	for kind, file := range awkwardSounds(tone) {
		for _, variant := range soundTargets {
			t.Run(kind+" "+variant, func(t *testing.T) {
				g := newGame(variant, "a").withSound("hum", "")
				fixture.Must(g.replace("hum", file, asset.ImportOptions{}))
				got, lead := g.clip(t, "hum"), 0
				if strings.HasSuffix(variant, "ps2") {
					lead = 28 // the frame that resets the console
				}
				encoded.Near(t, audio.MixDown(got, 1).Samples[lead:lead+tone.Frames()], tone.Samples, 25)
				switch {
				case !strings.HasSuffix(kind, "loop"):
				case strings.HasSuffix(variant, "xbox"):
					encoded.Loops(t, got.Loop, 0, tone.Frames())
				default:
					encoded.Loops(t, got.Loop, lead+280, lead+tone.Frames())
				}
			})
		}
	}
}

func TestSoundsArePackedAsTheGameReadsThem(t *testing.T) {
	tone := st.Tone(22050, 1, 2000, 300)
	want := fixture.Must(st.WAV(tone).Bytes())
	for _, variant := range []string{"vpp", "hpi1", "hpi2"} {
		for _, kind := range []string{"RIFX", "RF64", "piped", "24 in 32"} {
			got, notes := newGame(variant, "a").packed(t, "a.wav", awkwardSounds(tone)[kind])
			if !bytes.Equal(got, want) {
				t.Errorf("%s in a %s is not the plain file: %q", kind, variant, notes.Lines())
			}
		}
	}
	for name, file := range map[string][]byte{"Opus": encoded.Encoded(t, tone, "-c:a libopus -f ogg"), "WAV": want} {
		if got, notes := newGame("vpp", "a").packed(t, "a.ogg", file); !ogg.IsVorbis(got) {
			t.Errorf("%s as an .ogg: %q", name, notes.Lines())
		}
	}
	opus := encoded.Encoded(t, tone, "-c:a libopus -f ogg")
	t.Setenv("PATH", "")
	if _, notes := newGame("vpp", "a").packed(t, "a.ogg", opus); codes(notes) != "ogg-codec" {
		t.Errorf("without ffmpeg: %q", notes.Lines())
	}
}

func TestAwkwardPicturesReachEveryTarget(t *testing.T) {
	glass := fixture.Must(dds.Encode(pt.Flat(8, 8, color.NRGBA{136, 0, 0, 136})))
	copy(glass[84:], "DXT4")
	disowned := slices.Concat([]byte{2: 2, 12: 8, 14: 8, 16: 32, 17: 0x20}, bytes.Repeat([]byte{0, 0, 255, 0}, 64))
	for _, variant := range strings.Fields("hip-bfbb-gc hip-bfbb-xbox hip-bfbb-ps2 vpp") {
		for name, c := range map[string]struct {
			file  []byte
			alpha uint8
		}{"premultiplied.dds": {glass, 136}, "no alpha.tga": {disowned, 255}} {
			g, o := newGame(variant, "a"), asset.ImportOptions{}
			if variant == "vpp" {
				o.Type = "vbm"
			}
			fixture.Must(g.add(name, c.file, o))
			got := sample.Colour(g.Contents, name[:2])
			if got.R < 240 || math.Abs(float64(got.A)-float64(c.alpha)) > 18 {
				t.Errorf("%s in %s is %v", name, variant, got)
			}
		}
	}
}

func (g *game) loop(t *testing.T, loop *audio.Loop) (notes asset.Notes, err error) {
	_, err = g.edit(func(draft *asset.View) (err error) {
		notes, err = content.SetLoop(t.Context(), draft, g.entry("hum").Key, 0, loop)
		return err
	})
	return notes, err
}

func TestALoopMovesAndTheSamplesStay(t *testing.T) {
	for _, variant := range soundTargets {
		t.Run(variant, func(t *testing.T) {
			g := newGame(variant, "a")
			file := fixture.Must(st.WAV(st.Tone(22050, 1, 2800, 300)).Bytes())
			fixture.Must(g.add("hum.wav", file, asset.ImportOptions{}))
			was := g.clip(t, "hum")
			wantLoop := func(asked *audio.Loop, start, end int) {
				t.Helper()
				fixture.Must(g.loop(t, asked))
				now := g.clip(t, "hum")
				encoded.Loops(t, now.Loop, start, end)
				if !slices.Equal(now.Samples[:end], was.Samples[:end]) {
					t.Error("the samples changed")
				}
			}
			switch variant {
			case "hip-bfbb-xbox":
				if _, err := g.loop(t, &audio.Loop{Start: 5}); err == nil {
					t.Error("it took loop points")
				}
				wantLoop(&audio.Loop{}, 0, was.Frames())
			case "hip-bfbb-ps2", "hip-scooby-ps2":
				wantLoop(&audio.Loop{Start: 100, End: 1000}, 112, 1008)
				wantLoop(&audio.Loop{End: 2800}, 28, 2800)
			case "hip-bfbb-gc", "hip-movie-gc":
				wantLoop(&audio.Loop{Start: 101}, 101, 2800)
				if notes := fixture.Must(g.loop(t, &audio.Loop{End: 999})); codes(notes) != "cut-at-loop" {
					t.Errorf("an early end gave %q", notes.Lines())
				}
			default:
				wantLoop(&audio.Loop{Start: 101, End: 999}, 101, 999)
				wantLoop(&audio.Loop{Start: 7}, 7, 2800)
			}
			if _, err := g.loop(t, &audio.Loop{End: 9999}); err == nil {
				t.Error("it took a loop past its end")
			}
			if fixture.Must(g.loop(t, nil)); g.clip(t, "hum").Loop != nil || g.problems().Has("sound-mismatch") {
				t.Errorf("it loops still, or has problems: %q", g.problems().Lines())
			}
		})
	}
}

func TestSoundMemoryCountsTheLevelBeforeAndAfter(t *testing.T) {
	// 28 samples take 16 bytes, and a sound gains a frame at each end.
	lasting := func(frames int) []byte { return fixture.Must(st.WAV(st.Tone(22050, 1, 28*(frames-2), 300)).Bytes()) }
	other, g := newGame("hip-movie-ps2", "a.HIP"), newGame("hip-movie-ps2", "a.HOP")
	fixture.Must(other.add("far.wav", lasting(64), asset.ImportOptions{}))
	fixture.Must(g.beside(other).add("hum.wav", lasting(64), asset.ImportOptions{}))
	if notes := fixture.Must(g.add("talk.wav", lasting(640), asset.ImportOptions{Type: "SNDS"})); notes != nil {
		t.Errorf("a stream gave %q", notes.Lines())
	}
	notes := fixture.Must(g.replace("hum", lasting(1216), asset.ImportOptions{}))
	if want := "Sound memory: 2.0 KB → 20.0 KB of 1.7 MB (1%)."; !slices.Contains(notes.Lines(), want) {
		t.Errorf("it says %q", notes.Lines())
	}
}
