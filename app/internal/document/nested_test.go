package document

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"rummage/app/internal/fixture"
	"rummage/formats"
	"rummage/formats/archive"
)

const innerKey = "Levels/One/Inner.hip"

// nest is a scene whose archive has folders, and holds archives: two side by side, and one in a VPP.
func newNest(t *testing.T) scene {
	s := newScene(t, "hpi2")
	hip := string(original.file("hip-bfbb-gc"))
	c := fixture.Empty("hpi2")
	must(c.Add(archive.Entry{Name: "Inner.hip", Place: "Levels/One", Data: text(hip)}))
	must(c.Add(archive.Entry{Name: "Inner.hop", Place: "Levels/One", Data: text(hip)}))
	must(c.Add(archive.Entry{Name: "pack.vpp", Data: text(string(holdings{"deep.hip": hip}.file("vpp")))}))
	s.before = must(archive.Build(c.Format.Write, c))
	check(os.WriteFile(s.path, s.before, 0o644))
	return s
}

func (s scene) family(key string) (parent, child *Document) {
	parent = Edit(must(Open(s.path, formats.Open)), s.store)
	child = must(parent.OpenEntry(key, formats.Open))
	s.Cleanup(parent.Close)
	s.Cleanup(child.Close)
	return parent, child
}

func (s scene) saveInPlace(d *Document) { check(d.Save(s.Context(), d.State().Path(), nil)) }

func removing(key string) func(*archive.Contents) error {
	return func(c *archive.Contents) error {
		c.Remove(key)
		return nil
	}
}

func TestPathsRunOnThroughFiles(t *testing.T) {
	s := newNest(t)
	for _, rest := range []string{"/" + innerKey, `\levels\ONE\inner.HIP`, "/PACK.vpp/deep.hip", `/pack.vpp\Deep.HIP`} {
		original.wantAt(t, s.path+rest)
		file := must(Open(s.path+rest, formats.Open))
		if !file.Is(s.path+strings.ToUpper(rest)) || file.Is(s.path) || DiskPath(file.Path) != s.path {
			t.Errorf("%s does not know where it is", rest)
		}
		check(file.Close())
	}
	_, err := Open(s.path+"/Levels/Two/Inner.hip", formats.Open)
	s.wantError(err, "game.dat holds no file Levels/Two/Inner.hip")
	_, err = Open(s.path+"/"+innerKey+"/a.bin", formats.Open)
	s.wantError(err, "a.bin: this is not a")
	s.wantFiles("game.dat")
}

func TestSavingAnInnerFileSavesTheOutermost(t *testing.T) {
	const rest = "/pack.vpp/deep.hip"
	s := newNest(t)
	file := must(Open(s.path+rest, formats.Open))
	draft := file.Contents.Clone()
	check(changed.become(draft))

	other := filepath.Join(t.TempDir(), "other.dat")
	check(must(file.Save(t.Context(), draft, other, nil)).Close())
	changed.wantAt(t, other+rest)
	s.wantFiles("game.dat")
	original.wantAt(t, s.path+rest)

	saved := must(file.Save(t.Context(), draft, file.Path, nil))
	defer saved.Close()
	changed.wantIn(t, saved.Contents)
	changed.wantAt(t, s.path+rest)
	original.wantAt(t, s.path+"/"+innerKey)
	original.wantAt(t, BackupPath(saved.Path))
	s.wantFiles("game.dat game.dat.bak")
}

func TestFolders(t *testing.T) {
	s := newNest(t)
	file := must(Open(s.path+"/levels/one/inner.hip", formats.Open))
	defer file.Close()
	parent, child := s.family(innerKey)
	for _, folder := range []Folder{file.Folder(), child.State().File.Folder()} {
		top := folder.Up().Up()
		got := slices.Concat(folder.Names(), top.Names(), top.Up().Names(), top.Sub("LEVELS").Names(), top.Sub("no").Names())
		if want := "Inner.hip Inner.hop Levels pack.vpp game.dat One"; strings.Join(got, " ") != want {
			t.Errorf("the folders hold %v, want %s", got, want)
		}
		partner := must(folder.Open("INNER.HOP", formats.Open))
		original.wantIn(t, partner.Contents)
		original.wantAt(t, folder.Path("Inner.hop"))
		check(partner.Close())
	}
	apply(parent, removing("Levels/One/Inner.hop"))
	if got := child.State().File.Folder().Names(); len(got) != 1 {
		t.Errorf("a file that the parent has removed is still among %v", got)
	}
	check(must(FolderAt(filepath.Dir(s.path)).Open("GAME.DAT", formats.Open)).Close())
}

func TestAChildSavesIntoItsParent(t *testing.T) {
	s := newNest(t)
	parent, pack := s.family("pack.vpp")
	deep := must(pack.OpenEntry("deep.hip", formats.Open))
	defer deep.Close()
	apply(deep, changed.become)
	s.saveInPlace(deep)
	s.saveInPlace(pack)
	if state := parent.State(); state.Undo != "Replace pack.vpp" || deep.State().Dirty || !s.isOriginal(s.path) {
		t.Fatalf("the parent's last edit is %q, or the child is unsaved, or the disk has changed", state.Undo)
	}
	s.saveInPlace(parent)
	changed.wantAt(t, s.path+"/pack.vpp/deep.hip")

	parent.Undo()
	s.saveInPlace(parent)
	original.wantAt(t, s.path+"/pack.vpp/deep.hip")
	changed.wantIn(t, deep.State().Contents)
	deep.Undo()
	original.wantIn(t, deep.State().Contents)
}

func TestAChildOutlivesItsEntryAndItsParent(t *testing.T) {
	s := newNest(t)
	parent, child := s.family(innerKey)
	apply(child, changed.become)
	s.wantError(child.Save(t.Context(), s.path, nil), "lies inside it")
	apply(parent, removing(innerKey))
	s.saveInPlace(parent)
	parent.Close()
	if child.HasHome() {
		t.Error("the child still has a home")
	}
	s.wantError(child.Save(t.Context(), child.State().Path(), nil), "no longer holds it")
	alone := filepath.Join(t.TempDir(), "alone.hip")
	check(child.Save(t.Context(), alone, nil))
	changed.wantAt(t, alone)
	child.Close()
	if left := must(os.ReadDir(string(s.store))); len(left) != 0 {
		t.Errorf("%d folders are left in the store", len(left))
	}
}

func TestAChildIsReadWhileItsParentSaves(t *testing.T) {
	s := newScene(t, "vpp")
	check(os.WriteFile(s.path, holdings{"in.hip": string(original.file("hip-bfbb-gc"))}.file("vpp"), 0o644))
	parent, child := s.family("in.hip")
	var saving sync.WaitGroup
	saving.Add(1)
	go func() {
		defer saving.Done()
		for _, name := range []string{"a", "b", "c", "d"} {
			apply(parent, func(c *archive.Contents) error { return put(c, name, text(name)) })
			s.saveInPlace(parent)
		}
	}()
	for len(parent.State().Saved.Entries()) < 5 {
		original.wantIn(t, child.State().Contents)
	}
	saving.Wait()
}

func TestAChildFollowsAReloadOfItsParent(t *testing.T) {
	s := newNest(t)
	parent, child := s.family(innerKey)
	apply(child, changed.become)
	check(os.WriteFile(s.path, append(s.before, 0), 0o644))
	check(parent.Reload(formats.Open))
	if !child.State().File.ChangedOnDisk() {
		t.Fatal("the child has not noticed")
	}
	check(child.Reload(formats.Open))
	changed.wantIn(t, child.State().Contents)
}

func TestAChildsChangesSurviveACrash(t *testing.T) {
	halfway := holdings{"a.bin": "halfway", "large.bin": noise}
	for name, test := range map[string]struct {
		after   func(s scene, parent, child *Document)
		hasHome bool
	}{
		"as on disk": {func(scene, *Document, *Document) {}, true},
		"the parent saved": {func(s scene, parent, _ *Document) {
			apply(parent, removing("pack.vpp"))
			s.saveInPlace(parent)
		}, true},
		"the parent saved without it": {func(s scene, parent, _ *Document) {
			apply(parent, removing(innerKey))
			s.saveInPlace(parent)
		}, false},
		"on top of the parent's unsaved change": {func(s scene, parent, child *Document) {
			apply(child, halfway.become)
			s.saveInPlace(child)
			apply(child, changed.become)
			parent.Close()
		}, false},
	} {
		t.Run(name, func(t *testing.T) {
			s := newNest(t)
			parent, child := s.family(innerKey)
			apply(child, changed.become)
			test.after(s, parent, child)
			crash(child)
			restored := s.restore()
			changed.wantIn(t, restored.State().Contents)
			if restored.HasHome() != test.hasHome {
				t.Fatalf("HasHome is %v", restored.HasHome())
			}
			path := filepath.Join(t.TempDir(), "alone.hip")
			if test.hasHome {
				path = s.path + "/" + innerKey
			}
			check(restored.Save(t.Context(), path, nil))
			changed.wantAt(t, path)
		})
	}
}
