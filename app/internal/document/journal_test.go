package document

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/fixture"
	"rummage/formats"
	"rummage/formats/archive"
)

func TestChangesOutliveCrashes(t *testing.T) {
	eachContainer(t, func(s scene) {
		d := s.edit()
		if len(s.store.Recoveries()) > 0 {
			s.Fatal("the changes of a running window are offered")
		}
		crash(d)
		crash(s.restore())
		d = s.restore()
		d.Undo()
		original.wantIn(s.T, d.State().Contents)
		d.Redo()
		s.wantSaves(d)
		if crash(d); len(s.store.Recoveries()) > 0 || len(must(os.ReadDir(string(s.store)))) > 0 {
			s.Error("saved changes are offered, or left in the store")
		}
	})
}

func TestArchiveThatWasNeverSavedOutlivesACrash(t *testing.T) {
	eachContainer(t, func(s scene) {
		if len(fixture.Empty(s.variant).Entries()) > 0 {
			s.Skip("a GameCube disc is never empty, so none is started anew")
		}
		d := New(fixture.Empty(s.variant), "Untitled", s.store)
		apply(d, original.become)
		want := d.State().Contents
		built := must(archive.Build(want.Format.Write, want))
		crash(d)

		d = s.restore()
		if d.Undo(); !Same(d.State().Contents, fixture.Empty(s.variant)) || d.State().Name != "Untitled" {
			s.Error("undoing does not give the empty archive")
		}
		d.Redo()
		check(d.Save(s.Context(), s.path+"2", nil))
		if s.before = built; !s.isOriginal(s.path + "2") {
			s.Error("it saves as another file than before the crash")
		}
	})
}

func TestUndoPastASaveOutlivesACrash(t *testing.T) {
	eachContainer(t, func(s scene) {
		d := s.edit()
		s.wantSaves(d)
		check(os.Remove(s.path + ".bak"))
		d.Undo()
		crash(d)
		check(s.save(s.restore()))
		original.wantAt(s.T, s.path)
	})
}

func TestClosingOrDiscardingGivesTheChangesUp(t *testing.T) {
	s := newScene(t, "vpp")
	s.edit().Close()
	crash(s.edit())
	s.overwrite(s.before)
	found := s.store.Recoveries()
	if len(found) != 1 || !found[0].Stale {
		t.Fatalf("want one stale recovery, got %+v", found)
	}
	if found[0].Discard(); len(must(os.ReadDir(string(s.store)))) > 0 {
		t.Error("the store is not empty")
	}
}

func TestUnusableStoreIsToldButStopsNothing(t *testing.T) {
	s := newScene(t, "vpp")
	s.store = Store(filepath.Join(s.path, "under a file"))
	d := s.edit()
	if d.State().Unprotected == nil {
		t.Error("the changes are said to be protected")
	}
	s.wantSaves(d)
}

func layerOf(c *archive.Contents, name string) string {
	layer, _ := c.Place(named(c, name).Place)
	return layer.Type
}

func TestReloadAfterLayersWereSaved(t *testing.T) {
	s := newScene(t, "hip-bfbb-gc")
	d := s.edit()
	apply(d, func(c *archive.Contents) error { c.Places = slices.Delete(c.Places, 0, 1); return nil })
	check(s.save(d))
	apply(d, func(c *archive.Contents) error { return put(c, "ours.bin", text("")) })

	other := must(Open(s.path, formats.Open))
	theirs := other.Contents.Clone()
	theirs.Remove(named(theirs, "c.bin").Key)
	must(theirs.Add(archive.Entry{Name: "theirs", Type: "ANIM", Data: text("")}))
	s.overwrite(must(archive.Build(other.Write, theirs)))
	check(errors.Join(other.Close(), d.Reload(formats.Open)))

	if c := d.State().Contents; layerOf(c, "theirs") != "ANIMATION" || layerOf(c, "ours.bin") != "DEFAULT" || len(d.State().Changes) != 1 {
		t.Errorf("got %s, %s and the changes %v", layerOf(c, "theirs"), layerOf(c, "ours.bin"), d.State().Changes)
	}
}

func TestReloadKeepsTheFoldersOfBoth(t *testing.T) {
	inFolder := func(c *archive.Contents, folder string) error {
		_, err := c.Add(archive.Entry{Name: "x", Place: folder, Data: text(folder)})
		return err
	}
	s := newScene(t, "hpi2")
	d, theirs := s.edit(), fixture.Empty("hpi2")
	apply(d, func(c *archive.Contents) error { return inFolder(c, "ours") })
	check(inFolder(theirs, "their/own"))
	s.overwrite(must(archive.Build(theirs.Format.Write, theirs)))
	check(d.Reload(formats.Open))
	check(s.save(d))
	if c := d.State().File.Contents; c.Entry("ours/x") == nil || c.Entry("their/own/x") == nil {
		t.Errorf("the folders are %v", c.Places)
	}
}

// Every later release must restore this, so it is never to be edited.
const journalOfVersion1 = `{"version":1,"name":"game.dat","written":"2026-12-21T12:00:00Z",
"path":%q,"size":1,"modified":"2026-12-20T08:00:00Z",
"changes":{"format":"hip",
"places":[{"id":"15","name":"Textures","type":"TEXTURE"},{"id":"11","name":"Objects","type":"DEFAULT","attributes":{"checksum":"0x1"}}],
"removed":["%s"],
"entries":[
{"key":"1E2C5A10","name":"ice_frozen.RW3","type":"RWTX","typeName":"Texture","place":"15","attributes":{"flags":"0x6","alignment":"0"},"offset":6,"size":7},
{"key":"487162D5","name":"PLYR_SB","type":"RAW","typeName":"Raw data","place":"11","attributes":{"flags":"0x1","alignment":"0"},"bytesOf":"%[2]s","size":6}],
"order":{"11":["487162D5","%s"]}}}`

func TestJournalOfVersion1(t *testing.T) {
	s := newScene(t, "hip-bfbb-gc")
	c := must(formats.Open(archive.FromBytes(s.before), "")).Contents
	stored := fmt.Sprintf(journalOfVersion1, s.path, named(c, "b.bin").Key, named(c, "a.bin").Key)
	for name, journal := range map[string]string{"ours": stored, "later": strings.Replace(stored, `"version":1`, `"version":99`, 1), "torn": stored[:50]} {
		folder := filepath.Join(string(s.store), name)
		check(os.Mkdir(folder, 0o700))
		check(os.WriteFile(filepath.Join(folder, "changes.json"), []byte(journal), 0o600))
		check(os.WriteFile(filepath.Join(folder, "bytes"), []byte("undonetexture"), 0o600))
	}
	d := s.restore()
	check(s.save(d))
	saved := d.State().File.Contents
	holdings{"a.bin": "first", "plyr_sb": "second", "large.bin": noise, "ice_frozen.rw3": "texture"}.wantIn(t, saved)
	if len(saved.Places) != 2 || layerOf(saved, "ice_frozen.RW3") != "TEXTURE" || saved.Entries()[1].Name != "PLYR_SB" {
		t.Errorf("the layers are %v, and the objects start with %s", saved.Places, saved.Entries()[1].Name)
	}
	if len(must(os.ReadDir(string(s.store)))) != 3 {
		t.Error("a journal that this release cannot read was thrown away")
	}
}

func TestChangesAreNamed(t *testing.T) {
	s := newScene(t, "hip-bfbb-gc")
	d := s.edit()
	verbs := func() (all []string) {
		for _, change := range d.State().Changes {
			all = append(all, change.Verb()+" "+change.Entry().Name)
		}
		return all
	}
	apply(d, func(c *archive.Contents) error { _, err := c.Rename(named(c, "large.bin").Key, "big.bin"); return err })
	if got := verbs(); !slices.Equal(got, []string{"Replaced a.bin", "Renamed big.bin", "Added c.bin", "Removed b.bin"}) {
		t.Error(got)
	}
	check(s.save(d))
	apply(d, func(c *archive.Contents) error { _, err := c.Move(named(c, "a.bin").Key, "0"); return err })
	if got := verbs(); !slices.Equal(got, []string{"Moved a.bin"}) {
		t.Error(got)
	}
	if must(d.Apply(t.Context(), "Nothing", func(*archive.Contents) error { return nil })) || d.State().Undo != "Edit" {
		t.Error("an edit that changes nothing became a step")
	}
}
