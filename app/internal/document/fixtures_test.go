package document

import (
	"bytes"
	"context"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/fixture"
	"rummage/formats"
	"rummage/formats/archive"
	"rummage/formats/disc"
)

var containers = []string{"hip-bfbb-gc", "vpp", "hpi1", "hpi2", "ho-wii", "disc-gc", "disc-xbox", "disc-ps2"}

func must[T any](value T, err error) T { return fixture.Must(value, err) }

var check = fixture.Check

// holdings is what an archive holds: bytes by name.
type holdings map[string]string

// noise does not compress, and is long enough for the system to be asked to copy it.
var noise = func() string {
	raw := make([]byte, 300<<10)
	_, _ = rand.NewChaCha8([32]byte{}).Read(raw)
	return string(raw)
}()

var (
	original = holdings{"a.bin": "first", "b.bin": "second", "large.bin": noise}
	changed  = holdings{"a.bin": "replaced by more", "c.bin": "added", "large.bin": noise}
)

func text(s string) *archive.Data { return archive.FromBytes([]byte(s)) }

// nameOf undoes the upper case that a PS2 disc gives to names.
func nameOf(e *archive.Entry) string { return strings.ToLower(e.Name) }

func named(c *archive.Contents, name string) *archive.Entry {
	if at := slices.IndexFunc(c.Entries(), func(e *archive.Entry) bool { return strings.EqualFold(e.Name, name) }); at >= 0 {
		return c.Entries()[at]
	}
	return nil
}

func put(c *archive.Contents, name string, data *archive.Data) (err error) {
	if e := named(c, name); e != nil {
		_, err = c.SetData(e.Key, data)
	} else if c.Format.NameIsIdentity {
		_, err = c.Add(archive.Entry{Name: name, Type: "RAW", Data: data})
	} else {
		_, err = c.Add(archive.Entry{Name: name, Data: data})
	}
	return err
}

// become is the edit that makes an archive hold h.
func (h holdings) become(c *archive.Contents) error {
	for _, e := range slices.Clone(c.Entries()) {
		if _, stays := h[nameOf(e)]; !stays && !disc.IsSystem(e) {
			c.Remove(e.Key)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(h)) {
		if e := named(c, name); e == nil || !must(e.Data.Equal(text(h[name]))) {
			check(put(c, name, text(h[name])))
		}
	}
	return nil
}

func (h holdings) file(variant string) []byte {
	c := fixture.Empty(variant)
	check(h.become(c))
	return must(archive.Build(c.Format.Write, c))
}

func holdingsOf(c *archive.Contents) holdings {
	h := holdings{}
	for _, e := range c.Entries() {
		if !disc.IsSystem(e) {
			h[nameOf(e)] = string(must(e.Data.Bytes()))
		}
	}
	return h
}

func (h holdings) wantIn(t *testing.T, c *archive.Contents) {
	t.Helper()
	if got := holdingsOf(c); !maps.Equal(got, h) {
		t.Fatalf("it holds %.20q, want %.20q", got, h)
	}
}

func (h holdings) wantAt(t *testing.T, path string) {
	t.Helper()
	file := must(Open(path, formats.Open))
	defer file.Close()
	if file.Damaged() {
		t.Fatalf("%s is damaged: %v", path, file.Problems)
	}
	h.wantIn(t, file.Contents)
}

// scene is an archive alone in a folder, and a store.
type scene struct {
	*testing.T
	variant, path string
	store         Store
	before        []byte
}

func newScene(t *testing.T, variant string) scene {
	s := scene{t, variant, filepath.Join(t.TempDir(), "game.dat"), Store(t.TempDir()), original.file(variant)}
	check(os.WriteFile(s.path, s.before, 0o644))
	return s
}

func eachContainer(t *testing.T, test func(scene)) {
	for _, variant := range containers {
		t.Run(variant, func(t *testing.T) { test(newScene(t, variant)) })
	}
}

// edit opens the archive with the change from original to changed pending.
func (s scene) edit() *Document {
	d := Edit(must(Open(s.path, formats.Open)), s.store)
	s.Cleanup(d.Close)
	apply(d, changed.become)
	return d
}

func apply(d *Document, edit func(*archive.Contents) error) {
	must(d.Apply(context.Background(), "Edit", edit))
}

func (s scene) save(d *Document) error { return d.Save(s.Context(), s.path, nil) }

// crash lets go of the document's files as the end of its process would.
func crash(d *Document) {
	if file := d.State().File; file != nil {
		check(file.Close())
	}
	check(d.spool.file.Close())
	d.spool.file = nil
}

func (s scene) restore() *Document {
	s.Helper()
	found := s.store.Recoveries()
	if len(found) != 1 {
		s.Fatalf("%d recoveries are offered", len(found))
	}
	d := must(found[0].Restore(formats.Open))
	s.Cleanup(d.Close)
	return d
}

func (s scene) isOriginal(path string) bool { return bytes.Equal(must(os.ReadFile(path)), s.before) }

func (s scene) wantFiles(names string) {
	s.Helper()
	var got []string
	for _, entry := range must(os.ReadDir(filepath.Dir(s.path))) {
		got = append(got, entry.Name())
	}
	if strings.Join(got, " ") != names {
		s.Fatalf("the folder holds %s, want %s", got, names)
	}
}

func (s scene) wantError(err error, words string) {
	s.Helper()
	if err == nil || !strings.Contains(strings.ToLower(err.Error()), strings.ToLower(words)) {
		s.Fatalf("got the error %v, want one with %q", err, words)
	}
}

// wantRefused holds a failed save to its promise: the disk and the document are as they were.
func (s scene) wantRefused(d *Document, err error, words string) {
	s.Helper()
	s.wantError(err, words)
	s.wantFiles("game.dat")
	if !s.isOriginal(s.path) || !d.State().Dirty {
		s.Fatal("the archive was changed, or the document takes itself for saved")
	}
	changed.wantIn(s.T, d.State().Contents)
}

func (s scene) wantSaves(d *Document) {
	s.Helper()
	check(s.save(d))
	changed.wantAt(s.T, s.path)
	s.wantFiles("game.dat game.dat.bak")
	if !s.isOriginal(s.path+".bak") || d.State().Dirty {
		s.Fatal("the backup is not the original, or the document is still unsaved")
	}
}

// intercept puts a stand-in in the place of rename or hardLink, until the test ends.
func intercept(t *testing.T, call *func(from, to string) error, standIn func(from, to string) error) {
	actual := *call
	*call = standIn
	t.Cleanup(func() { *call = actual })
}

func noHardLinks(string, string) error { return os.ErrInvalid }
