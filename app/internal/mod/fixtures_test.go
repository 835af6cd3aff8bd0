package mod

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/fixture"
	"rummage/formats"
	"rummage/formats/archive"
	"rummage/formats/disc"
)

func must[T any](value T, err error) T { return fixture.Must(value, err) }

var check = fixture.Check

func text(s string) *archive.Data { return archive.FromBytes([]byte(s)) }

// files is a game, or a zip: bytes by path. assets is an archive: bytes by "TYPE name".
type (
	files  map[string]string
	assets map[string]string
)

// with is a copy with some values changed, and those that are "-" removed.
func with[Map ~map[string]string](base, changes Map) Map {
	result := maps.Clone(base)
	maps.Copy(result, changes)
	maps.DeleteFunc(result, func(_, value string) bool { return value == "-" })
	return result
}

func (a assets) of(variant string) string {
	c := fixture.Empty(variant)
	for _, label := range slices.Sorted(maps.Keys(a)) {
		code, name, _ := strings.Cut(label, " ")
		must(c.Add(archive.Entry{Type: code, Name: name, Data: text(a[label])}))
	}
	return string(must(archive.Build(c.Format.Write, c)))
}

func (a assets) hip() string { return a.of("hip-bfbb-gc") }

func contentsOf(hip string) *archive.Contents { return must(formats.Open(text(hip), "a.HIP")).Contents }

func assetsOf(hip string) assets {
	a := assets{}
	for _, e := range contentsOf(hip).Entries() {
		a[e.Type+" "+e.Name] = string(must(e.Data.Bytes()))
	}
	return a
}

// table is a COLL table, of rows that are a key of 4 characters and a value of 8.
func table(rows ...string) string {
	return string(binary.BigEndian.AppendUint32(nil, uint32(len(rows)))) + strings.Join(rows, "")
}

const levelPath = "jf/jf01.HIP"

var (
	level = assets{"RAW one": "first", "RAW two": "second", "COLL rows": table("AAAAoriginal", "BBBBoriginal")}
	game  = files{
		"sb.ini": "# Settings\r\nBOOT=HB01 # the first scene\r\nExtra = 1 A\r\nExtra = 2 B\r\n", levelPath: level.hip(),
		"FMV/intro.bik": "a film", "notes.txt": "notes",
	}
)

// withLevel is the game with some assets changed.
func withLevel(changes assets) files { return with(game, files{levelPath: with(level, changes).hip()}) }

func (f files) folder(t *testing.T) string {
	folder := t.TempDir()
	for path, data := range f {
		fixture.Write(folder, path, []byte(data))
	}
	return folder
}

func (f files) image(t *testing.T, platform string) string {
	c := disc.New(platform, "GQPE78", "Test")
	for _, file := range slices.Sorted(maps.Keys(f)) {
		place := strings.TrimSuffix(path.Dir(file), ".")
		must(c.Add(archive.Entry{Place: place, Name: path.Base(file), Data: text(f[file])}))
	}
	return fixture.Write(t.TempDir(), "game.iso", must(archive.Build(c.Format.Write, c)))
}

func (f files) zip(t *testing.T, name string) string {
	return fixture.Write(t.TempDir(), name, f.zipped())
}

func (f files) zipped() []byte {
	var raw bytes.Buffer
	z := zip.NewWriter(&raw)
	for _, member := range slices.Sorted(maps.Keys(f)) {
		must(must(z.CreateHeader(&zip.FileHeader{Name: member})).Write([]byte(f[member])))
	}
	check(z.Close())
	return raw.Bytes()
}

func membersOf(zipPath string) files {
	z := must(zip.OpenReader(zipPath))
	defer z.Close()
	members := files{}
	for _, f := range z.File {
		members[f.Name] = string(must(fs.ReadFile(z, f.Name)))
	}
	return members
}

func openGame(t *testing.T, path string) *Game {
	g := must(OpenGame(path))
	t.Cleanup(g.Close)
	return g
}

func filesOf(g *Game) files {
	all := files{}
	for _, file := range g.sorted() {
		all[file.Path] = string(must(file.Data.Bytes()))
	}
	return all
}

func openMod(t *testing.T, path string) *Mod {
	m := must(Open(path))
	t.Cleanup(m.Close)
	return m
}

// modOf makes a mod and reads it back from its zip.
func modOf(t *testing.T, name string, original, changed files) *Mod {
	made, _, err := Make(t.Context(), openGame(t, original.folder(t)), openGame(t, changed.folder(t)), nil)
	check(err)
	made.Name = name
	path := filepath.Join(t.TempDir(), name+".zip")
	check(made.Save(t.Context(), path))
	return openMod(t, path)
}

// applied is the game with mods, and its clashes as "subject: a b".
func applied(t *testing.T, original files, mods ...*Mod) (result files, clashes []string) {
	combined := must(Combine(t.Context(), openGame(t, original.folder(t)), mods))
	out := filepath.Join(t.TempDir(), "out")
	check(combined.Write(t.Context(), out, nil))
	for _, clash := range combined.Clashes {
		line := clash.Subject() + ":"
		for _, side := range clash.Sides {
			line += " " + side.Mod.Name
		}
		clashes = append(clashes, line)
	}
	return filesOf(openGame(t, out)), clashes
}

func wantSame[Map ~map[string]string](t *testing.T, got, want Map) {
	t.Helper()
	if !maps.Equal(got, want) {
		t.Fatalf("got %.90q\nwant %.90q", got, want)
	}
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Fatalf("got the error %v, want one with %q", err, words)
	}
}

func wantEmpty(t *testing.T, folder string) {
	t.Helper()
	if left := must(os.ReadDir(folder)); len(left) > 0 {
		t.Fatalf("%v is left", left)
	}
}
