package mod

import (
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// withSounds adds or replaces sounds, each a tone by its number, or with 0 removes them.
func withSounds(t *testing.T, old string, tones map[string]int) string {
	draft := contentsOf(old).Clone()
	view := content.NewView(draft, asset.Surroundings{}).Of(draft)
	for _, name := range []string{"bell", "horn", "drum", "gong"} {
		tone, changes := tones[name]
		e := draft.Entry(hip.Key(hip.NameID(name)))
		wav := []asset.File{{Name: name + ".wav", Data: archive.FromBytes(fixture.WAV(tone))}}
		switch {
		case !changes:
		case tone == 0:
			check(view.Family.Remove(view, []*archive.Entry{e}))
		case e != nil:
			must(view.Type(e).Replace(t.Context(), view, e, wav, asset.ImportOptions{}))
		default:
			added := archive.Entry{Name: name, Type: "SND"}
			must(view.Type(&added).Add(t.Context(), view, added, wav, asset.ImportOptions{}))
		}
	}
	return string(must(archive.Build(draft.Format.Write, draft)))
}

// heard gives each sound's header and samples, as the game would pair them.
func heard(file string) map[string]string {
	view := content.NewView(contentsOf(file), asset.Surroundings{})
	sounds := map[string]string{}
	for _, e := range view.Entries() {
		if digest := view.Type(e).Digest; digest != nil {
			sounds[e.Name] = digest(view, e) + string(must(e.Data.Bytes()))
		}
	}
	return sounds
}

func TestSoundsOfSeveralModsKeepTheirRows(t *testing.T) {
	for _, variant := range []string{"hip-bfbb-gc", "hip-bfbb-xbox", "hip-bfbb-ps2", "hip-scooby-gc", "hip-movie-gc"} {
		t.Run(variant, func(t *testing.T) {
			old := withSounds(t, assets{"RAW one": "1"}.of(variant), map[string]int{"bell": 1, "horn": 2, "drum": 3})
			original := files{"boot.HIP": old}
			var mods []*Mod
			for _, tones := range []map[string]int{{"bell": 4}, {"gong": 5}, {"horn": 0}} {
				mods = append(mods, modOf(t, "a", original, files{"boot.HIP": withSounds(t, old, tones)}))
			}
			got, clashes := applied(t, original, mods...)
			want := withSounds(t, old, map[string]int{"bell": 4, "gong": 5, "horn": 0})
			wantSame(t, heard(got["boot.HIP"]), heard(want))
			advice := content.Advice(content.NewView(contentsOf(got["boot.HIP"]), asset.Surroundings{}))
			if len(clashes) > 0 || len(advice) > 0 {
				t.Errorf("the clashes are %q, and the advice is %v", clashes, advice)
			}
		})
	}
}

func TestAClashOverASoundIsToldOnce(t *testing.T) {
	old := withSounds(t, assets{"RAW one": "1"}.hip(), map[string]int{"bell": 1, "horn": 2})
	original := files{"boot.HIP": old}
	ringing := func(tone int) files { return files{"boot.HIP": withSounds(t, old, map[string]int{"bell": tone})} }
	mods := []*Mod{modOf(t, "a", original, ringing(3)), modOf(t, "b", original, ringing(4))}
	combined := must(Combine(t.Context(), openGame(t, original.folder(t)), mods))
	told := combined.Distinct()
	if len(combined.Clashes) != 2 || len(told) != 1 || told[0].Name != "bell" || len(combined.Notes) != 1 {
		t.Errorf("of %v, it tells %v", combined.Clashes, combined.Notes)
	}
	got, _ := applied(t, original, mods...)
	wantSame(t, heard(got["boot.HIP"]), heard(ringing(4)["boot.HIP"]))
}

func TestOnlyTheRulesThatModsBreakAreWarnedOf(t *testing.T) {
	silent := assets{"RAW one": "1"}.hip()
	loud := withSounds(t, silent, map[string]int{"bell": 1})
	problems := func(original, changes files) asset.Notes {
		m := modOf(t, "a", original, with(original, changes))
		combined := must(Combine(t.Context(), openGame(t, original.image(t, GameCube)), []*Mod{m}))
		must(combined.Changed(t.Context()))
		return combined.Notes
	}
	// A level needs one sound table, in either of its archives.
	notes := problems(files{"jf/jf01.HOP": loud, levelPath: silent}, files{levelPath: loud})
	if len(notes) == 0 || !strings.Contains(notes[0].Words, "jf01.HOP") {
		t.Errorf("a second table gives %v", notes)
	}
	other := files{levelPath: assets{"RAW one": "2"}.hip()}
	notes = problems(files{"jf/jf01.HOP": assets{"RAW two": "2"}.hip(), levelPath: silent}, other)
	if len(notes) > 0 {
		t.Errorf("the game's own lack of a table gives %v", notes)
	}
}
