package document

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"rummage/app/internal/fixture"
	"rummage/formats"
	"rummage/formats/archive"
)

// FuzzJournal restores any journal, over an archive of each container and over none,
// and saves what comes of it.
func FuzzJournal(f *testing.F) {
	folder := f.TempDir()
	var bases []string
	for at, variant := range containers {
		bases = append(bases, fixture.Write(folder, variant, holdings{"a.bin": "first", "b.bin": "second"}.file(variant)))
		for _, d := range []*Document{
			Edit(must(Open(bases[at], formats.Open)), Store(f.TempDir())), New(fixture.Empty(variant), "new", Store(f.TempDir())),
		} {
			apply(d, holdings{"a.bin": "replaced", "c.bin": "added"}.become)
			f.Add(must(os.ReadFile(filepath.Join(d.spool.folder, journalName))), uint8(at))
			d.Close()
		}
	}
	f.Fuzz(func(t *testing.T, text []byte, base uint8) {
		var j journal
		if json.Unmarshal(text, &j) != nil {
			return
		}
		if j.Path != "" { // so that no input names a file of the machine's
			j.Path = bases[int(base)%len(bases)]
		}
		j.SavedAs = stamp{}
		store := t.TempDir()
		fixture.Write(store, "left/"+journalName, must(json.Marshal(j)))
		fixture.Write(store, "left/"+spoolName, bytes.Repeat([]byte("spooled "), 8))
		for _, recovery := range Store(store).Recoveries() {
			d, err := recovery.Restore(formats.Open)
			if err != nil {
				recovery.Discard()
				continue
			}
			state := d.State()
			write := state.Contents.Format.Write
			if state.File != nil {
				write = state.File.Write
			}
			if file, err := archive.Build(write, state.Contents); err == nil {
				if _, err := formats.Open(archive.FromBytes(file), ""); err != nil {
					t.Errorf("what was restored saves to a file that does not open: %v", err)
				}
			}
			d.Close()
		}
	})
}
