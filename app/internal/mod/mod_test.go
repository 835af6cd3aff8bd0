package mod

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/fixture"
	"rummage/formats/archive"
)

func TestAModHoldsOnlyWhatChanged(t *testing.T) {
	changed := withLevel(assets{
		"RAW one": "new", "RAW two": "-", "RAW three": "added", "COLL rows": table("AAAAoriginal", "BBBBreplaced"),
	})
	changed = with(changed, files{
		"sb.ini": strings.Replace(game["sb.ini"], "HB01", "JF01", 1), "notes.txt": "-", "new/file.dat": "new",
		levelPath + ".bak": game[levelPath], ".git/config": "", "Thumbs.db": "",
	})
	members := membersOf(modOf(t, "My Mod!", game, changed).Path)
	want := []string{"files/jf/jf01.HIP", "files/new/file.dat", "mod.json", "rummage-mod.json"}
	if got := slices.Sorted(maps.Keys(members)); !slices.Equal(got, want) {
		t.Fatalf("the zip holds %v", got)
	}
	wantSame(t, assetsOf(members["files/"+levelPath]),
		assets{"RAW one": "new", "RAW three": "added", "COLL rows": table("BBBBreplaced")})
	var about map[string]json.RawMessage
	check(json.Unmarshal([]byte(members["mod.json"]), &about))
	got := fmt.Sprintf("%s %s %s %s %s",
		about["Game"], about["ModId"], about["MergeFiles"], about["RemoveFiles"], about["INIReplacements"])
	if got != `2 "bfbb-unnamed-mymod" "jf/jf01.HIP" "notes.txt" "BOOT = JF01"` {
		t.Errorf("mod.json has %s", got)
	}
}

func TestTheIDIsNeverEmptyNorSharedByNamesInOtherScripts(t *testing.T) {
	seen := map[string]bool{}
	for _, name := range []string{"", "Мод", "モッド", "a b"} {
		id := (&Mod{About: About{Name: name}}).id()
		if seen[id] || strings.HasSuffix(id, "-") || strings.Trim(id, "abcdefghijklmnopqrstuvwxyz0123456789-_") != "" {
			t.Errorf("%q gives the ID %q", name, id)
		}
		seen[id] = true
	}
}

func TestMakeThenApplyGivesTheChangedGame(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		changes := assets{}
		for _, label := range []string{"RAW one", "RAW two", "RAW three", "TEXT words", "ANIM walk"} {
			if choice := random.IntN(3); choice > 0 {
				changes[label] = []string{"-", fmt.Sprint(random.Int())}[choice-1]
			}
		}
		rows := []string{"AAAAoriginal", "BBBBoriginal", "BBBBreplaced", "CCCCappended"}
		random.Shuffle(len(rows), func(a, b int) { rows[a], rows[b] = rows[b], rows[a] })
		changes["COLL rows"] = table(rows[:random.IntN(5)]...)
		changed := with(withLevel(changes), files{"notes.txt": "other"})
		got, _ := applied(t, game, modOf(t, "a", game, changed))
		wantSame(t, assetsOf(got[levelPath]), with(level, changes))
		wantSame(t, with(got, files{levelPath: "-"}), with(changed, files{levelPath: "-"}))
	}
}

func TestAnAssetGoesToALayerOfItsType(t *testing.T) {
	c := contentsOf(game[levelPath]).Clone()
	layer := c.InsertPlace(0, archive.Place{Type: "VRAM"})
	must(c.Move(c.Entries()[1].Key, layer))
	want := map[string]string{}
	for _, e := range c.Entries() {
		want[e.Name] = layerType(c, e)
	}
	changed := with(game, files{levelPath: string(must(archive.Build(c.Format.Write, c)))})
	result, _ := applied(t, game, modOf(t, "a", game, changed))
	got, merged := map[string]string{}, contentsOf(result[levelPath])
	for _, e := range merged.Entries() {
		got[e.Name] = layerType(merged, e)
	}
	wantSame(t, got, want)
}

func TestTwoMods(t *testing.T) {
	rows := func(rows ...string) assets { return assets{"COLL rows": table(rows...)} }
	const a0, a1, a2, b0, b1 = "AAAAoriginal", "AAAAfirstmod", "AAAAlatermod", "BBBBoriginal", "BBBBfirstmod"
	one := func(data string) assets { return assets{"RAW one": data} }
	const c = "CCCCappended"
	const overOne, overA = "one (0014D7F6) in jf/jf01.HIP: a b", "row 41414141 of rows (0B11B845) in jf/jf01.HIP: a b"
	for name, test := range map[string]struct {
		a, b, want assets
		clash      string
	}{
		"other assets":     {one("a"), assets{"RAW two": "-"}, assets{"RAW one": "a", "RAW two": "-"}, ""},
		"the same change":  {one("a"), one("a"), one("a"), ""},
		"one asset":        {one("a"), one("b"), one("b"), overOne},
		"then removed":     {one("a"), one("-"), one("-"), overOne},
		"first removed":    {one("-"), one("b"), one("b"), overOne},
		"other rows":       {rows(a0, b1), rows(a2, b0, c), rows(a2, b1, c), ""},
		"one row":          {rows(a1, b0), rows(a2, b0), rows(a2, b0), overA},
		"whole, other row": {rows(a0, b1), rows(b0), rows(b1), ""},
		"two whole tables": {rows(a0), rows(b0), rows(), ""},
		"whole, same row":  {rows(a1, b0), rows(b0), rows(b0), overA},
	} {
		t.Run(name, func(t *testing.T) {
			a, b := modOf(t, "a", game, withLevel(test.a)), modOf(t, "b", game, withLevel(test.b))
			got, clashes := applied(t, game, a, b)
			wantSame(t, assetsOf(got[levelPath]), with(level, test.want))
			if strings.Join(clashes, "; ") != test.clash {
				t.Errorf("the clashes are %q, want %q", clashes, test.clash)
			}
		})
	}
}

func TestClashesOverFiles(t *testing.T) {
	byHand := func(name, about string, members files) *Mod {
		return openMod(t, with(members, files{"mod.json": about}).zip(t, name+".zip"))
	}
	merge := modOf(t, "merge", game, withLevel(assets{"RAW one": "merged"}))
	copyOf := func(name string, changes assets) *Mod {
		return byHand(name, "{}", files{`files\JF\JF01.hip`: with(level, changes).hip()})
	}
	ini := func(name, lines string) *Mod { return byHand(name, `{"INIReplacements": "`+lines+`"}`, files{}) }
	fresh := func(name string, a assets) *Mod {
		return byHand(name, `{"MergeFiles": "zz.HIP"}`, files{"files/zz.HIP": a.hip()})
	}
	for want, mods := range map[string][]*Mod{
		"jf/jf01.HIP: merge copy":                   {merge, copyOf("copy", nil)},
		"jf/jf01.HIP: merge gone":                   {merge, byHand("gone", `{"RemoveFiles": "JF\r\n"}`, files{})},
		"jf/jf01.HIP: a b":                          {copyOf("a", nil), copyOf("b", assets{"RAW two": "b"})},
		"one (0014D7F6) in jf/jf01.HIP: copy merge": {copyOf("copy", assets{"RAW one": "copied"}), merge},
		"BOOT in sb.ini: a b":                       {ini("a", `BOOT=A\nX=1`), ini("b", `boot = B\nx = 1`)},
		"": {
			copyOf("a", assets{"RAW two": "b"}), copyOf("b", assets{"RAW two": "b"}), merge,
			fresh("c", assets{"RAW c": "c"}), fresh("d", assets{"RAW d": "d"}),
		},
	} {
		if _, clashes := applied(t, game, mods...); strings.Join(clashes, "; ") != want {
			t.Errorf("the clashes are %q, want %q", clashes, want)
		}
	}
}

func TestSettingsChangeWhereTheyStand(t *testing.T) {
	const old = "# top\r\nboot=HB01 # why\r\nScenePlayerMapping = HB01 A\r\nScenePlayerMapping = JF01 A\r\n" +
		"Extra = 1\r\nExtra = 2\r\nBoot = ignored"
	const lines = "BOOT = ZZ01 # here\nScenePlayerMapping = JF01 B\nExtra = 8\nExtra = 9\nNew=1\n# no=1"
	const want = "# top\r\nboot=ZZ01\r\nScenePlayerMapping = HB01 A\r\nScenePlayerMapping = JF01 B\r\n" +
		"Extra = 8\r\nExtra = 9\r\nBoot = ignored\r\nNew = 1\r\n"
	if got := patchSettings(old, readSettings(lines)); got != want {
		t.Errorf("got %q", got)
	}
	if lines, ok := diffSettings("A=1\nB=2\n", "A=1\n"); ok {
		t.Errorf("%q is said to remove a line", lines)
	}
}

func TestPatchesOfTheProgram(t *testing.T) {
	ignore := func(int, bool) {}
	known := must(readIPS([]byte("PATCH\x00\x00\x01\x00\x02ok\x00\x00\x05\x00\x00\x00\x03UEOF")))
	if got := string(known.apply([]byte("abcd"), ignore)); got != "aokd\x00UUU" {
		t.Errorf("got %q", got)
	}
	old := make([]byte, ipsEndAsU24+100_000)
	atEOF, long := slices.Clone(old), slices.Concat(old[:10], bytes.Repeat([]byte{1}, 70_000))
	atEOF[ipsEndAsU24] = 1
	for _, changed := range [][]byte{atEOF, long, slices.Concat(old, make([]byte, 5))} {
		got := must(readIPS(must(diffIPS(old, changed)))).apply(slices.Clone(old), ignore)
		if !bytes.Equal(got, changed) {
			t.Errorf("a program of %d bytes does not come back", len(changed))
		}
	}

	split := files{"sys/main.dol": "0123456789", "files/a": "a"}
	words := func(name, lines string) *Mod {
		return openMod(t, files{"mod.json": `{"DOLPatches": "` + lines + `"}`}.zip(t, name+".zip"))
	}
	got, clashes := applied(t, split,
		words("a", "0 41414141"), words("b", "6 42424242 # apart"), words("c", "2 43434343"))
	if got[ProgramPath] != "AACCCCBBBB" || !slices.Equal(clashes, []string{"sys/main.dol: a c"}) {
		t.Errorf("got %q with the clashes %q", got[ProgramPath], clashes)
	}
	_, err := Combine(t.Context(), openGame(t, split.folder(t)), []*Mod{words("d", "7 0")})
	wantError(t, err, "not an offset in the program")
}

func TestDiscs(t *testing.T) {
	changed := with(withLevel(assets{"RAW one": "new"}), files{"fmv/NEW.BIK": "new", "FMV/intro.bik": "-"})
	m := modOf(t, "a", game, changed)
	path := game.image(t, GameCube)
	before := must(os.ReadFile(path))
	combined := must(Combine(t.Context(), openGame(t, path), []*Mod{m}))
	wantError(t, combined.Write(t.Context(), path, nil), "the game itself")
	out := filepath.Join(t.TempDir(), "out.iso")
	check(combined.Write(t.Context(), out, nil))
	result := openGame(t, out)
	wantSame(t, assetsOf(filesOf(result)[levelPath]), with(level, assets{"RAW one": "new"}))
	if result.file("fmv/new.bik").Data == nil || result.file("fmv/intro.bik").Data != nil || result.ID != "GQPE78" {
		t.Errorf("the disc %s holds %v", result.ID, result.sorted())
	}
	if !bytes.Equal(must(os.ReadFile(path)), before) {
		t.Error("the game has changed")
	}
}

func TestWhatIsRefusedOrWarnedOf(t *testing.T) {
	for _, path := range []string{"../x", `a\..\..\x`, "/etc/x", `C:\x`, `\\host\x`, "a/.. /x", "a:stream", "a\x00"} {
		quoted := string(must(json.Marshal(path)))
		for _, members := range []files{
			{"mod.json": "{}", path: ""}, {"mod.json": `{"RemoveFiles": ` + quoted + `}`},
			{"mod.json": "{}", extraName: `{"remove": {` + quoted + `: []}}`},
		} {
			_, err := Open(members.zip(t, "bad.zip"))
			wantError(t, err, "leads outside the game")
		}
	}
	_, err := Open(files{"one/mod.json": "{}", "two/mod.json": "{}"}.zip(t, "bad.zip"))
	wantError(t, err, "no mod.json")
	_, err = Open(files{"mod.json": "{}", extraName: `{"version": 2}`}.zip(t, "bad.zip"))
	wantError(t, err, "later Rummage")

	g := openGame(t, game.folder(t))
	for _, member := range []string{"files/JF", "files/sb.ini/inside"} {
		_, err = Combine(t.Context(), g, []*Mod{openMod(t, files{"mod.json": "{}", member: ""}.zip(t, "bad.zip"))})
		wantError(t, err, "both a file and a folder")
	}
	for _, about := range []string{"{}", `{"MergeFiles": "jf/jf01.HIP"}`} {
		xbox := openMod(t, files{"mod.json": about, "files/" + levelPath: level.of("hip-bfbb-xbox")}.zip(t, "xbox.zip"))
		_, err = Combine(t.Context(), g, []*Mod{xbox})
		wantError(t, err, "the mod is for Xbox, but this game is for GameCube")
	}
	ho := func(variant string) string {
		c := fixture.Empty(variant)
		return string(must(archive.Build(c.Format.Write, c)))
	}
	other := openMod(t, files{"mod.json": "{}", "files/a.ho": ho("ho-x360")}.zip(t, "360.zip"))
	_, err = Combine(t.Context(), openGame(t, files{"a.ho": ho("ho-wii")}.folder(t)), []*Mod{other})
	wantError(t, err, "the mod is for Xbox 360, but this game is for Wii")
	movie := openMod(t, files{"mod.json": "\uFEFF" + `{"Game": 3, "GeckoCodes": "x", "Author": null}`}.zip(t, "m.zip"))
	notes := must(Combine(t.Context(), g, []*Mod{movie})).Notes
	if !notes.Has(CodeLeftOut) || !notes.Has(CodeOtherGame) || !strings.Contains(notes[0].Words, "SpongeBob Movie") {
		t.Errorf("the notes are %v", notes)
	}
}

func TestAModJSONAsNotepadSavesIt(t *testing.T) {
	utf16 := "\xFF\xFE"
	for _, c := range []byte("{\"ModName\": \"Caf\xE9\"}") {
		utf16 += string([]byte{c, 0})
	}
	for _, about := range []string{utf16, "{\"ModName\": \"Caf\xE9\"}", "\uFEFF{\"ModName\": \"Café\"}"} {
		if name := openMod(t, files{"MOD.JSON": about}.zip(t, "a.zip")).Name; name != "Café" {
			t.Errorf("%q gives the name %q", about, name)
		}
	}
}

func TestAModThatWasZippedWithItsFolder(t *testing.T) {
	m := openMod(t, files{
		"My mod/mod.json": `{"ModName": "Mine"}`, "My mod/files/notes.txt": "new", "__MACOSX/My mod/._mod.json": "",
	}.zip(t, "a.zip"))
	got, _ := applied(t, game, m)
	wantSame(t, got, with(game, files{"notes.txt": "new"}))
}

func TestAFailureLeavesNothing(t *testing.T) {
	path := files{"mod.json": "{}", "files/z.txt": "sound bytes"}.zip(t, "a.zip")
	sound := openMod(t, files{"mod.json": "{}"}.zip(t, "b.zip"))
	check(os.WriteFile(path, bytes.Replace(must(os.ReadFile(path)), []byte("sound"), []byte("wrong"), 1), 0o644))
	g, parent := openGame(t, game.folder(t)), t.TempDir()
	out := filepath.Join(parent, "out")
	wantError(t, must(Combine(t.Context(), g, []*Mod{openMod(t, path)})).Write(t.Context(), out, nil), "is damaged")

	combined := must(Combine(t.Context(), g, []*Mod{sound}))
	ctx, cancel := context.WithCancel(t.Context())
	if err := combined.Write(ctx, out, func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancel gave %v", err)
	}
	wantEmpty(t, parent)
	wantError(t, combined.Write(t.Context(), filepath.Join(g.Path, "jf", "out"), nil), "in the game itself")
	wantError(t, combined.Write(t.Context(), filepath.Dir(path), nil), "there already")
	wantError(t, sound.Save(t.Context(), filepath.Join(g.Path, levelPath)), "no zip")
	wantSame(t, filesOf(openGame(t, g.Path)), game)
}

func TestAShelfKeepsItsOrderAndTicks(t *testing.T) {
	data, g := t.TempDir(), openGame(t, game.image(t, GameCube))
	shelf := must(OpenShelf(data, g))
	for _, about := range []string{`{"ModName": "A"}`, `{"ModName": "B"}`, `{"ModName": "A", "Author": "newer"}`} {
		check(shelf.Add(t.Context(), openMod(t, files{"mod.json": about}.zip(t, "mod.zip"))))
	}
	shelf.Items[1].Ticked = false
	slices.Reverse(shelf.Items)
	check(shelf.Save(t.Context()))
	const stored = `{"version":1,"mods":[{"file":"mod (2).zip","ticked":false},{"file":"mod.zip","ticked":true}]}`
	var compact bytes.Buffer
	check(json.Compact(&compact, must(os.ReadFile(filepath.Join(data, "mods", "gamecube_gqpe78", "list.json")))))
	if compact.String() != stored {
		t.Errorf("it is stored as %s", &compact)
	}
	combined := must(Choice{DataFolder: data}.Over(t.Context(), openGame(t, game.image(t, GameCube))))
	defer combined.Close()
	if ticked := combined.opened; len(ticked) != 1 || ticked[0].Author != "newer" {
		t.Errorf("another copy of the disc has %v ticked", ticked)
	}
}
