package sounds

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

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

func add(tb testing.TB, c *archive.Contents, name, kind string, clip *audio.Clip) string {
	tb.Helper()
	e, _, err := Add(tb.Context(), c, archive.Entry{Name: name, Type: kind, Data: wavOf(clip)}, Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return e.Key
}

func saved(c *archive.Contents) []byte { return must(archive.Build(hip.Format.Write, c)) }

func reopened(c *archive.Contents) *archive.Contents {
	return must(hip.Format.Read(archive.FromBytes(saved(c)), "a.hip")).Contents
}

func TestEveryVariantTakesASound(t *testing.T) {
	clip := tone(22050, 1, 500, 300)
	for _, v := range hip.Format.Variants {
		c := v.Empty()
		key := add(t, c, "first", "", clip)
		if c = reopened(c); !resembles(t, soundOf(c, key), clip) || len(Check(c)) > 0 {
			t.Errorf("%s: %+v, %v", v.Name, soundOf(c, key), Check(c))
		}
	}
}

func TestAnyEditsAgreeWithAModel(t *testing.T) {
	eachLayout(t, func(t *testing.T, c *archive.Contents) {
		random, model := rand.New(rand.NewPCG(1, 2)), map[string]*audio.Clip{}
		for step := range 40 {
			clip, name := tone(16000+8000*random.IntN(2), 1, 200+random.IntN(200), float64(200+step)), fmt.Sprint("sound", step)
			keys, action, key := slices.Sorted(maps.Keys(model)), random.IntN(6), ""
			if len(keys) > 0 {
				key = keys[random.IntN(len(keys))]
			}
			switch {
			case key == "" || action < 2:
				model[add(t, c, name, []string{"SND", "SNDS"}[action%2], clip)] = clip
			case action == 2:
				must(Replace(t.Context(), c, key, wavOf(clip), Options{}))
				model[key] = clip
			case action == 3:
				must(0, Remove(c, key))
				delete(model, key)
			case action == 4:
				model[must(Rename(c, key, name)).Key] = model[key]
				delete(model, key)
			default:
				c = reopened(c)
			}
			listed := must(NewCatalog(c).Of(readTables(c).all[0].asset))
			if problems := Check(c); len(listed) != len(model) || len(problems) > 0 {
				t.Fatalf("step %d: %d sounds, want %d; %v", step, len(listed), len(model), problems)
			}
			for _, s := range listed {
				if !resembles(t, s, model[s.Key]) {
					t.Fatalf("step %d: %s is not what went in", step, s.Name)
				}
			}
		}
	})
}

func TestOwnExportChangesNothingAndLoopsStay(t *testing.T) {
	eachLayout(t, func(t *testing.T, c *archive.Contents) {
		key := add(t, c, "hum", "", looped(tone(22050, 1, 1000, 300), 100, 1000))
		before := slices.Clone(c.Entries())
		if notes := must(Replace(t.Context(), c, key, exported(soundOf(c, key)), Options{})); !slices.Equal(c.Entries(), before) || notes != nil {
			t.Errorf("its own export changed it: %q", notes)
		}
		if must(Replace(t.Context(), c, key, wavOf(tone(22050, 1, 700, 400)), Options{})); !soundOf(c, key).Loops {
			t.Error("it no longer loops")
		}
		was := must(soundOf(c, key).Decode(t.Context())).Samples
		must(Replace(t.Context(), c, key, exported(soundOf(c, key)), Options{Loop: LoopOff}))
		if now := must(soundOf(c, key).Decode(t.Context())); now.Loop != nil || !slices.Equal(now.Samples[:len(was)], was) {
			t.Error("turning the loop off did not, or changed the samples")
		}
	})
}

func TestRateAndChannelsAreFitted(t *testing.T) {
	eachLayout(t, func(t *testing.T, c *archive.Contents) {
		key := add(t, c, "a", "", tone(22050, 1, 100, 300))
		notes := must(Replace(t.Context(), c, key, wavOf(tone(96000, 2, 4000, 300)), Options{}))
		channels := map[bool]int{true: 2, false: 1}[c.Platform == hip.Xbox]
		if !resembles(t, soundOf(c, key), tone(48000, channels, 2000, 300)) || !says(notes, "resampled") || says(notes, "mixed down") != (channels == 1) {
			t.Errorf("%+v, %q", soundOf(c, key), notes)
		}
	})
}

func TestRestore(t *testing.T) {
	eachLayout(t, func(t *testing.T, c *archive.Contents) {
		first := add(t, c, "first", "", tone(22050, 1, 300, 300))
		second := add(t, c, "second", "", tone(22050, 1, 400, 300))
		add(t, c, "third", "", tone(22050, 1, 500, 300))
		old, other := reopened(c), tone(32000, 1, 600, 500)
		draft := old.Clone()
		must(0, Remove(draft, first))
		must(Replace(t.Context(), draft, second, wavOf(other), Options{}))
		extra := add(t, draft, "extra", "SNDS", other)
		must(0, Restore(draft, old, first))
		if !resembles(t, soundOf(draft, first), tone(22050, 1, 300, 300)) || !resembles(t, soundOf(draft, second), other) || len(Check(draft)) > 0 {
			t.Errorf("one sound was not restored alone: %v", Check(draft))
		}
		must(0, Restore(draft, old, second))
		must(0, Restore(draft, old, extra))
		if !maps.EqualFunc(draft.ByPlace(), old.ByPlace(), slices.Equal) {
			t.Error("with all restored, the entries are not the saved ones")
		}
	})
}

func TestRestoringTheFirstSoundDropsItsTable(t *testing.T) {
	old := empty(hip.BFBB, hip.GameCube)
	draft := old.Clone()
	if must(0, Restore(draft, old, add(t, draft, "a", "", tone(8000, 1, 50, 300)))); len(draft.Entries()) > 0 {
		t.Errorf("%s remains", draft.Entries()[0].Name)
	}
}

func TestCopyKeepsBitsOnOnePlatformAndConvertsAcross(t *testing.T) {
	clip := tone(22050, 1, 448, 300)
	eachLayout(t, func(t *testing.T, from *archive.Contents) {
		key := add(t, from, "a", "", looped(clip, 0, 448))
		e, want := *from.Entry(key), must(soundOf(from, key).Decode(t.Context()))
		e.Place = ""
		eachLayout(t, func(t *testing.T, to *archive.Contents) {
			if _, _, err := Copy(t.Context(), to, from, e); err != nil {
				t.Fatal(err)
			}
			got := must(soundOf(reopened(to), key).Decode(t.Context()))
			if got.Loop == nil || len(Check(to)) > 0 || to.Platform == from.Platform && !slices.Equal(got.Samples, want.Samples) {
				t.Errorf("loop %v, problems %v, or the samples changed", got.Loop, Check(to))
			}
		})
	})
}

func TestFilesThatFitAreNotEncodedAgain(t *testing.T) {
	for kind, c := range map[string]*archive.Contents{
		"dsp": empty(hip.Movie, hip.GameCube), "fsb": empty(hip.Scooby, hip.GameCube),
		"vag": empty(hip.BFBB, hip.PS2), "wav": empty(hip.Movie, hip.Xbox),
	} {
		file := archive.FromBytes(consoleFiles(t)[kind])
		key := add(t, c, "a", "", tone(8000, 1, 50, 300))
		must(Replace(t.Context(), c, key, file, Options{}))
		if !must(exported(soundOf(c, key)).Equal(exported(must(readFile(file, ""))[0]))) {
			t.Errorf("%s: the samples changed", kind)
		}
	}
}

func TestPS2ResidentsLieBackToBackFromASector(t *testing.T) {
	c := empty(hip.BFBB, hip.PS2)
	add(t, c, "stream", "SNDS", tone(22050, 1, 100, 300))
	var run []byte
	for i, name := range []string{"z", "a", "m"} {
		run = append(run, must(c.Entry(add(t, c, name, "", tone(22050, 1, 200+50*i, 500))).Data.Bytes())...)
	}
	if at := bytes.Index(saved(c), run); at%2048 != 0 {
		t.Errorf("they lie at %d", at)
	}
}

func TestCheckRaw(t *testing.T) {
	eachLayout(t, func(t *testing.T, c *archive.Contents) {
		key, other := add(t, c, "a", "", tone(22050, 1, 500, 300)), empty(c.Game, c.Platform)
		add(t, other, "b", "", tone(22050, 1, 500, 300))
		table, own := readTables(c).all[0].asset, must(c.Entry(key).Data.Bytes())
		for _, err := range []error{CheckRaw(c, key, archive.FromBytes(own)), CheckRaw(c, table.Key, archive.FromBytes(must(table.Data.Bytes())))} {
			if err != nil {
				t.Errorf("its own bytes: %v", err)
			}
		}
		for what, err := range map[string]error{
			"longer sound":  CheckRaw(c, key, archive.FromBytes(append(own, make([]byte, 64)...))),
			"file":          CheckRaw(c, key, wavOf(tone(22050, 1, 50, 300))),
			"another table": CheckRaw(c, table.Key, readTables(other).all[0].asset.Data),
			"cut table":     CheckRaw(c, table.Key, table.Data.Slice(0, table.Data.Size()-1)),
		} {
			if err == nil {
				t.Errorf("a %s passed", what)
			}
		}
	})
}

func TestWarnings(t *testing.T) {
	c := empty(hip.BFBB, hip.PS2)
	key := add(t, c, "line", "", tone(22050, 1, 100, 300))
	jaw := binary.LittleEndian.AppendUint32([]byte{1, 0, 0, 0}, hip.NameID("line"))
	must(c.Add(archive.Entry{Name: "jaw", Type: "JAW", Data: archive.FromBytes(append(jaw, make([]byte, 8)...))}))
	long := &audio.Clip{Rate: 48000, Channels: 1, Samples: make([]int16, ps2Memory/16*28)}
	if notes := must(Replace(t.Context(), c, key, wavOf(long), Options{})); !says(notes, "JAW") || !says(notes, "has 1814512") {
		t.Errorf("notes %q", notes)
	}
	c.Remove(key)
	listed := must(NewCatalog(c).Of(readTables(c).all[0].asset))
	if problems := Check(c); !strings.Contains(problems[0].Message, "not in this archive") || listed[0].Silent == "" || listed[0].Rate != 48000 {
		t.Errorf("with its asset gone: %v, %+v", problems, listed)
	}
}

func TestXboxPCMStaysPCM(t *testing.T) {
	c, clip := empty(hip.BFBB, hip.Xbox), tone(22050, 1, 101, 400)
	key := add(t, c, "a", "", tone(22050, 1, 100, 300))
	table := readTables(c).all[0]
	entry, data, err := table.NewEntry(hip.NameID("a"), sndi.Resident).With([]*sound.Stream{sound.FromClip(tone(8000, 1, 9, 1))}, nil)
	must(0, table.put(c, must(entry, err), c.Entry(key), data, new(notes)))
	must(Replace(t.Context(), c, key, wavOf(clip), Options{}))
	if !slices.Equal(must(soundOf(c, key).Decode(t.Context())).Samples, clip.Samples) {
		t.Error("the samples changed")
	}
}

func TestAFailedAddLeavesTheDraft(t *testing.T) {
	c := empty(hip.BFBB, hip.GameCube)
	add(t, c, "a", "", tone(8000, 1, 50, 300))
	before := slices.Clone(c.Entries())
	_, _, err := Add(t.Context(), c, archive.Entry{Name: "A", Data: wavOf(tone(8000, 1, 60, 300))}, Options{})
	if err == nil || !slices.Equal(c.Entries(), before) {
		t.Errorf("an ID that is taken: %v", err)
	}
}
