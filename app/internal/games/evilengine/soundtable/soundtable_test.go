package soundtable

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/sounds"
	st "rummage/app/internal/content/sounds/testdata/soundtest"
	"rummage/app/internal/fixture"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
	"rummage/formats/sound"
)

func empty(game, platform string) *archive.Contents {
	at := slices.IndexFunc(hip.Format.Variants, func(v archive.Variant) bool { return v.Game == game && v.Platform == platform })
	return hip.Format.Variants[at].Empty()
}

// eachLayout runs a test on an empty archive for each layout of table.
func eachLayout(t *testing.T, test func(t *testing.T, c *archive.Contents)) {
	for _, v := range [][2]string{
		{hip.Scooby, hip.GameCube}, {hip.BFBB, hip.GameCube}, {hip.Movie, hip.GameCube}, {hip.BFBB, hip.Xbox},
		{hip.Scooby, hip.PS2}, {hip.BFBB, hip.PS2}, {hip.Incredibles, hip.PS2},
	} {
		t.Run(v[0]+" "+v[1], func(t *testing.T) { test(t, empty(v[0], v[1])) })
	}
}

func addTone(tb testing.TB, c *archive.Contents, name, kind string, clip *audio.Clip) string {
	tb.Helper()
	e, err := addSound(c, name, kind, clip)
	if err != nil {
		tb.Fatal(err)
	}
	return e.Key
}

func saved(c *archive.Contents) []byte { return fixture.Must(archive.Build(hip.Format.Write, c)) }

func reopened(c *archive.Contents) *archive.Contents {
	return fixture.Must(hip.Format.Read(archive.FromBytes(saved(c)), "a.hip")).Contents
}

func TestEveryVariantTakesASound(t *testing.T) {
	clip := st.Tone(22050, 1, 500, 300)
	for _, v := range hip.Format.Variants {
		c := v.Empty()
		key := addTone(t, c, "first", "", clip)
		if c = reopened(c); !st.Resembles(t, soundOf(c, key), clip) || len(Check(draftOf(c))) > 0 {
			t.Errorf("%s: %+v, %v", v.Name, soundOf(c, key), Check(draftOf(c)))
		}
	}
}

func TestAnyEditsAgreeWithAModel(t *testing.T) {
	eachLayout(t, func(t *testing.T, c *archive.Contents) {
		random, model := rand.New(rand.NewPCG(1, 2)), map[string]*audio.Clip{}
		for step := range 40 {
			clip, name := st.Tone(16000+8000*random.IntN(2), 1, 200+random.IntN(200), float64(200+step)), fmt.Sprint("sound", step)
			keys, action, key := slices.Sorted(maps.Keys(model)), random.IntN(6), ""
			if len(keys) > 0 {
				key = keys[random.IntN(len(keys))]
			}
			switch {
			case key == "" || action < 2:
				model[addTone(t, c, name, []string{"SND", "SNDS"}[action%2], clip)] = clip
			case action == 2:
				fixture.Must(replaceSound(t, c, key, st.WAV(clip), asset.ImportOptions{}))
				model[key] = clip
			case action == 3:
				fixture.Must(0, Remove(draftOf(c), []*archive.Entry{c.Entry(key)}))
				delete(model, key)
			case action == 4:
				model[fixture.Must(Rename(draftOf(c), c.Entry(key), name)).Key] = model[key]
				delete(model, key)
			default:
				c = reopened(c)
			}
			listed := fixture.Must(ofTable(c, readTables(c).all[0].stored))
			if problems := Check(draftOf(c)); len(listed) != len(model) || len(problems) > 0 {
				t.Fatalf("step %d: %d sounds, want %d; %v", step, len(listed), len(model), problems)
			}
			for _, s := range listed {
				if !st.Resembles(t, s, model[s.Key]) {
					t.Fatalf("step %d: %s is not what went in", step, s.Name)
				}
			}
		}
	})
}

func TestOwnExportChangesNothingAndLoopsStay(t *testing.T) {
	eachLayout(t, func(t *testing.T, c *archive.Contents) {
		key := addTone(t, c, "hum", "", st.Looped(st.Tone(22050, 1, 1000, 300), 100, 1000))
		before := slices.Clone(c.Entries())
		if notes := fixture.Must(replaceSound(t, c, key, st.Exported(soundOf(c, key)), asset.ImportOptions{})); !slices.Equal(c.Entries(), before) || notes != nil {
			t.Errorf("its own export changed it: %q", notes)
		}
		if fixture.Must(replaceSound(t, c, key, st.WAV(st.Tone(22050, 1, 700, 400)), asset.ImportOptions{})); !soundOf(c, key).Loops {
			t.Error("it no longer loops")
		}
		was := fixture.Must(soundOf(c, key).Decode(t.Context())).Samples
		fixture.Must(replaceSound(t, c, key, st.Exported(soundOf(c, key)), asset.ImportOptions{Loop: asset.LoopOff}))
		if now := fixture.Must(soundOf(c, key).Decode(t.Context())); now.Loop != nil || !slices.Equal(now.Samples[:len(was)], was) {
			t.Error("turning the loop off did not, or changed the samples")
		}
	})
}

func TestRateAndChannelsAreFitted(t *testing.T) {
	eachLayout(t, func(t *testing.T, c *archive.Contents) {
		key := addTone(t, c, "a", "", st.Tone(22050, 1, 100, 300))
		notes := fixture.Must(replaceSound(t, c, key, st.WAV(st.Tone(96000, 2, 4000, 300)), asset.ImportOptions{}))
		if !st.Resembles(t, soundOf(c, key), st.Tone(48000, 1, 2000, 300)) ||
			!st.Says(notes, "resampled") || !st.Says(notes, "mixed down") {
			t.Errorf("%+v, %q", soundOf(c, key), notes)
		}
	})
}

func TestRestore(t *testing.T) {
	eachLayout(t, func(t *testing.T, c *archive.Contents) {
		first := addTone(t, c, "first", "", st.Tone(22050, 1, 300, 300))
		second := addTone(t, c, "second", "", st.Tone(22050, 1, 400, 300))
		addTone(t, c, "third", "", st.Tone(22050, 1, 500, 300))
		old, other := reopened(c), st.Tone(32000, 1, 600, 500)
		draft := old.Clone()
		fixture.Must(0, Remove(draftOf(draft), []*archive.Entry{draft.Entry(first)}))
		fixture.Must(replaceSound(t, draft, second, st.WAV(other), asset.ImportOptions{}))
		extra := addTone(t, draft, "extra", "SNDS", other)
		fixture.Must(0, restore(draft, old, first))
		if !st.Resembles(t, soundOf(draft, first), st.Tone(22050, 1, 300, 300)) || !st.Resembles(t, soundOf(draft, second), other) || len(Check(draftOf(draft))) > 0 {
			t.Errorf("one sound was not restored alone: %v", Check(draftOf(draft)))
		}
		fixture.Must(0, restore(draft, old, second))
		fixture.Must(0, restore(draft, old, extra))
		if !maps.EqualFunc(draft.ByPlace(), old.ByPlace(), slices.Equal) {
			t.Error("with all restored, the entries are not the saved ones")
		}
	})
}

func TestRestoringTheFirstSoundDropsItsTable(t *testing.T) {
	old := empty(hip.BFBB, hip.GameCube)
	draft := old.Clone()
	if fixture.Must(0, restore(draft, old, addTone(t, draft, "a", "", st.Tone(8000, 1, 50, 300)))); len(draft.Entries()) > 0 {
		t.Errorf("%s remains", draft.Entries()[0].Name)
	}
}

func TestCopyKeepsBitsOnOnePlatformAndConvertsAcross(t *testing.T) {
	clip := st.Tone(22050, 1, 448, 300)
	eachLayout(t, func(t *testing.T, from *archive.Contents) {
		key := addTone(t, from, "a", "", st.Looped(clip, 0, 448))
		e, want := *from.Entry(key), fixture.Must(soundOf(from, key).Decode(t.Context()))
		e.Place = ""
		eachLayout(t, func(t *testing.T, to *archive.Contents) {
			if _, err := copySound(t.Context(), draftOf(to), draftOf(from), e); err != nil {
				t.Fatal(err)
			}
			got := fixture.Must(soundOf(reopened(to), key).Decode(t.Context()))
			if got.Loop == nil || len(Check(draftOf(to))) > 0 || to.Platform == from.Platform && !slices.Equal(got.Samples, want.Samples) {
				t.Errorf("loop %v, problems %v, or the samples changed", got.Loop, Check(draftOf(to)))
			}
		})
	})
}

func TestFilesThatFitAreNotEncodedAgain(t *testing.T) {
	for kind, c := range map[string]*archive.Contents{
		"dsp": empty(hip.Movie, hip.GameCube), "fsb": empty(hip.Scooby, hip.GameCube),
		"vag": empty(hip.BFBB, hip.PS2), "wav": empty(hip.Movie, hip.Xbox),
	} {
		file := archive.FromBytes(st.ConsoleFiles(t)[kind])
		key := addTone(t, c, "a", "", st.Tone(8000, 1, 50, 300))
		fixture.Must(replaceSound(t, c, key, file, asset.ImportOptions{}))
		if !fixture.Must(st.Exported(soundOf(c, key)).Equal(st.Exported(fixture.Must(sounds.File.Read(nil, &archive.Entry{Data: file}))[0]))) {
			t.Errorf("%s: the samples changed", kind)
		}
	}
}

func TestPS2ResidentsLieBackToBackFromASector(t *testing.T) {
	c := empty(hip.BFBB, hip.PS2)
	addTone(t, c, "stream", "SNDS", st.Tone(22050, 1, 100, 300))
	var run []byte
	for i, name := range []string{"z", "a", "m"} {
		run = append(run, fixture.Must(c.Entry(addTone(t, c, name, "", st.Tone(22050, 1, 200+50*i, 500))).Data.Bytes())...)
	}
	if at := bytes.Index(saved(c), run); at%2048 != 0 {
		t.Errorf("they lie at %d", at)
	}
}

func TestCheckRaw(t *testing.T) {
	eachLayout(t, func(t *testing.T, c *archive.Contents) {
		key, other := addTone(t, c, "a", "", st.Tone(22050, 1, 500, 300)), empty(c.Game, c.Platform)
		addTone(t, other, "b", "", st.Tone(22050, 1, 500, 300))
		table, own := readTables(c).all[0].stored, fixture.Must(c.Entry(key).Data.Bytes())
		for _, err := range []error{checkRaw(draftOf(c), c.Entry(key), archive.FromBytes(own)), checkRaw(draftOf(c), c.Entry(table.Key), archive.FromBytes(fixture.Must(table.Data.Bytes())))} {
			if err != nil {
				t.Errorf("its own bytes: %v", err)
			}
		}
		for what, err := range map[string]error{
			"longer sound":  checkRaw(draftOf(c), c.Entry(key), archive.FromBytes(append(own, make([]byte, 64)...))),
			"file":          checkRaw(draftOf(c), c.Entry(key), st.WAV(st.Tone(22050, 1, 50, 300))),
			"another table": checkRaw(draftOf(c), c.Entry(table.Key), readTables(other).all[0].stored.Data),
			"cut table":     checkRaw(draftOf(c), c.Entry(table.Key), table.Data.Slice(0, table.Data.Size()-1)),
		} {
			if err == nil {
				t.Errorf("a %s passed", what)
			}
		}
	})
}

func TestWarnings(t *testing.T) {
	c := empty(hip.BFBB, hip.PS2)
	key := addTone(t, c, "line", "", st.Tone(22050, 1, 100, 300))
	jaw := binary.LittleEndian.AppendUint32([]byte{1, 0, 0, 0}, hip.NameID("line"))
	fixture.Must(c.Add(archive.Entry{Name: "jaw", Type: "JAW", Data: archive.FromBytes(append(jaw, make([]byte, 8)...))}))
	long := &audio.Clip{Rate: 48000, Channels: 1, Samples: make([]int16, ps2Memory/16*28)}
	notes := fixture.Must(replaceSound(t, c, key, st.WAV(long), asset.ImportOptions{}))
	if !st.Says(notes, "JAW") || !st.Says(Check(draftOf(c)), "has 1814512") {
		t.Errorf("notes %q", notes)
	}
	c.Remove(key)
	listed := fixture.Must(ofTable(c, readTables(c).all[0].stored))
	if problems := Check(draftOf(c)); !strings.Contains(problems[0].Words, "not in this archive") || listed[0].Silent == "" || listed[0].Rate != 48000 {
		t.Errorf("with its asset gone: %v, %+v", problems, listed)
	}
}

func TestXboxPCMStaysPCM(t *testing.T) {
	c, clip := empty(hip.BFBB, hip.Xbox), st.Tone(22050, 1, 101, 400)
	key := addTone(t, c, "a", "", st.Tone(22050, 1, 100, 300))
	table := readTables(c).all[0]
	entry, data, err := table.NewEntry(hip.NameID("a"), sndi.Resident).With([]*sound.Stream{sound.FromClip(st.Tone(8000, 1, 9, 1))}, nil)
	fixture.Must(0, table.put(c, fixture.Must(entry, err), c.Entry(key), data))
	fixture.Must(replaceSound(t, c, key, st.WAV(clip), asset.ImportOptions{}))
	if !slices.Equal(fixture.Must(soundOf(c, key).Decode(t.Context())).Samples, clip.Samples) {
		t.Error("the samples changed")
	}
}

func TestAFailedAddLeavesTheDraft(t *testing.T) {
	c := empty(hip.BFBB, hip.GameCube)
	addTone(t, c, "a", "", st.Tone(8000, 1, 50, 300))
	before := slices.Clone(c.Entries())
	_, err := addSound(c, "A", "", st.Tone(8000, 1, 60, 300))
	if err == nil || !slices.Equal(c.Entries(), before) {
		t.Errorf("an ID that is taken: %v", err)
	}
}

func draftOf(c *archive.Contents) *asset.View {
	alone := asset.Surroundings{Companions: func() []asset.Companion { return nil }}
	return (&asset.View{Surroundings: alone}).Of(c)
}

func soundOf(c *archive.Contents, key string) asset.Sound {
	return fixture.Must(ofAsset(draftOf(c), c.Entry(key)))[0]
}

func addSound(c *archive.Contents, name, kind string, clip *audio.Clip) (asset.Added, error) {
	e := archive.Entry{Name: name, Type: cmp.Or(kind, typeResident)}
	return add(context.Background(), draftOf(c), e, []asset.File{{Data: st.WAV(clip)}}, asset.ImportOptions{})
}

func replaceSound(t *testing.T, c *archive.Contents, key string, file *archive.Data, o asset.ImportOptions) (asset.Notes, error) {
	return SoundRow().Replace(t.Context(), draftOf(c), c.Entry(key), []asset.File{{Data: file}}, o)
}
