package mod

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"rummage/app/internal/document"
	"rummage/app/internal/fixture"
	"rummage/formats"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// edited opens an archive, saves a change to "one" and leaves one to "two" unsaved.
func edited(t *testing.T, path string) document.State {
	d := document.Edit(must(document.Open(path, formats.Open)), document.Store(t.TempDir()))
	t.Cleanup(d.Close)
	replace := func(name, data string) {
		must(d.Apply(t.Context(), "Replace", func(draft *archive.Contents) error {
			_, err := draft.SetData(hip.Key(hip.NameID(name)), text(data))
			return err
		}))
	}
	replace("one", "saved")
	check(d.Save(t.Context(), path, nil))
	replace("two", "unsaved")
	return d.State()
}

func TestAModOfWhatIsOpen(t *testing.T) {
	split := files{"sys/main.dol": "", "files/" + levelPath: game[levelPath], "files/sb.ini": ""}
	for name, path := range map[string]string{
		"on a disc":          filepath.Join(game.image(t, GameCube), levelPath),
		"in a folder":        filepath.Join(game.folder(t), levelPath),
		"as Dolphin's files": filepath.Join(split.folder(t), "files", levelPath),
		"alone":              fixture.Write(t.TempDir(), "jf01.HIP", []byte(game[levelPath])),
	} {
		t.Run(name, func(t *testing.T) {
			state := edited(t, path)
			source := Source{Path: path, Own: state, Open: []document.State{state}}
			survey := must(source.Survey())
			if !survey.HasBackup || (survey.Place != "") != (name == "alone") {
				t.Fatalf("the survey is %+v", survey)
			}
			source.Place = survey.Place
			holds := func(s Source) assets {
				zip := filepath.Join(t.TempDir(), "a.zip")
				_, err := s.Save(t.Context(), About{Name: "a"}, zip, nil)
				check(err)
				if title := openMod(t, zip).Game; title != 2 {
					t.Errorf("the mod is for %s", title)
				}
				return assetsOf(membersOf(zip)["files/"+levelPath])
			}
			both := assets{"RAW one": "saved", "RAW two": "unsaved"}
			wantSame(t, holds(source), assets{"RAW two": "unsaved"})
			source.SinceBackup = true
			wantSame(t, holds(source), both)
			source.SinceBackup = false
			source.Original = filepath.Join(game.image(t, GameCube), levelPath)
			wantSame(t, holds(source), both)
		})
	}
}

func TestAModOfAnArchiveInAnotherCodePage(t *testing.T) {
	page := must(archive.CodePageNamed("windows-1251"))
	c := fixture.Empty("vpp").In(page)
	for _, name := range []string{"меч.txt", "щит.txt"} {
		must(c.Add(archive.Entry{Name: name, Data: text("old")}))
	}
	original := filepath.Join(t.TempDir(), "tables.vpp")
	file := must(document.Create(t.Context(), c, original, nil))
	defer file.Close()
	draft := file.Contents.Clone()
	must(draft.SetData("щит.txt", text("new")))
	source := Source{Path: original, Original: original, Own: document.State{File: file, Contents: draft}}
	out := filepath.Join(t.TempDir(), "mod.vpp")
	made := must(source.Save(t.Context(), About{}, out, nil))
	named := bytes.Contains(must(os.ReadFile(out)), []byte("\xF9\xE8\xF2.txt"))
	if made.Changes != 1 || made.Notes.Has(CodeLeftOut) || !named {
		t.Errorf("it made %+v", made)
	}
}
