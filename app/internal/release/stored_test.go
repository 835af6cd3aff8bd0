package release_test

// What users stored with a release must open whole for good. Each folder of testdata was written by
// that release's own programs, from its demo. Never write one again with a later build.

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"rummage/app/internal/document"
	"rummage/app/internal/fixture"
	"rummage/app/internal/unpacked"
	"rummage/app/internal/window/remembered"
	"rummage/formats"
	"rummage/formats/archive"
)

const (
	archiveName = "reef_ps2.HIP"
	storedPath  = "/tmp/rummage-demo/" + archiveName // where the release had it open
)

// stored is a copy of what release 0.1.0 wrote.
func stored(t *testing.T) string {
	folder := t.TempDir()
	fixture.Check(os.CopyFS(folder, os.DirFS("testdata/0.1.0")))
	return folder
}

func listing(path string) string {
	file := fixture.Must(document.Open(path, formats.Open))
	defer file.Close()
	var lines strings.Builder
	for _, e := range file.Contents.Entries() {
		sum := sha256.Sum256(fixture.Must(e.Data.Bytes()))
		fmt.Fprintf(&lines, "%s %s %s %s %x\n", e.Place, e.Key, e.Type, e.Name, sum[:8])
	}
	return lines.String()
}

// The journal holds a renamed and a removed texture, a replaced and an added text, and a replaced sound
// with its table. recovered.txt lists what the release itself saved from those changes.
func TestAJournalRestoresEveryChange(t *testing.T) {
	folder := stored(t)
	path := filepath.Join(folder, archiveName)
	journal := filepath.Join(folder, "unsaved", "1", "changes.json")
	text := strings.Replace(string(fixture.Must(os.ReadFile(journal))), storedPath, filepath.ToSlash(path), 1)
	fixture.Check(os.WriteFile(journal, []byte(text), 0o600))
	_, modified, _ := strings.Cut(text, `"modified":"`)
	modified, _, _ = strings.Cut(modified, `"`)
	fixture.Check(os.Chtimes(path, time.Time{}, fixture.Must(time.Parse(time.RFC3339Nano, modified))))

	found := document.Store(filepath.Join(folder, "unsaved")).Recoveries()
	if len(found) != 1 || found[0].Name != archiveName {
		t.Fatalf("offered: %+v", found)
	}
	kept := fixture.Must(os.Stat(path)).ModTime().UTC().Format(time.RFC3339Nano) == modified // not on every disk
	if kept && found[0].Stale {
		t.Error("the changes are offered as stale")
	}
	restored := fixture.Must(found[0].Restore(formats.Open))
	defer restored.Close()
	fixture.Check(restored.Save(t.Context(), path, nil))
	want := string(fixture.Must(os.ReadFile(filepath.Join(folder, "recovered.txt"))))
	if got := listing(path); got != want {
		t.Errorf("saved:\n%swant:\n%s", got, want)
	}
}

func TestAnUnpackedFolderPacksToItsArchive(t *testing.T) {
	folder := stored(t)
	packed := fixture.Must(unpacked.Pack(t.Context(), filepath.Join(folder, "unpacked"), "", "packed.HIP"))
	got := fixture.Must(archive.Build(packed.Contents.Format.Write, packed.Contents))
	if !bytes.Equal(got, fixture.Must(os.ReadFile(filepath.Join(folder, archiveName)))) {
		t.Error("the archive has other bytes than the one that was unpacked")
	}
}

func TestSettingsKeepTheirValuesThroughAChange(t *testing.T) {
	path := filepath.Join(stored(t), "settings.json")
	remembered.Load(path).SetText("something.later", "yes")
	v := remembered.Load(path)
	got := fmt.Sprintf("%v %v %.2f %v %v %v %v %s %s %s",
		v.Flag("sound.loop"), v.Flag("sound.playOnSelection"), v.Number("sound.volume", 0),
		v.Number("width.tree", 0), v.Number("width.details", 0), v.Number("window.width", 0), v.Number("window.height", 0),
		v.Text("order"), v.Text("theme"), v.Text("folder.archives"))
	if want := "true true 0.38 320 228 1100 700 type light /tmp/rummage-demo"; got != want {
		t.Errorf("the settings are %s, want %s", got, want)
	}
	if !slices.Equal(v.List("recent"), []string{storedPath}) {
		t.Errorf("the recent files are %v", v.List("recent"))
	}
}
