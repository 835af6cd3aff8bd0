package document

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"rummage/formats"
	"rummage/formats/archive"
)

// Store is the folder in which unsaved changes wait out a crash.
type Store string

const journalVersion = 1

// journal describes the unsaved changes whose bytes are in the spool beside it.
type journal struct {
	Version int       `json:"version"`
	Name    string    `json:"name"`
	Written time.Time `json:"written"`

	stamp // of the archive; zero for one that was never saved
	// SavedAs is the file that a save was about to put in place. If it is there, the changes are in it.
	SavedAs stamp `json:"savedAs,omitzero"`

	// These describe the empty archive, where there is no file to do so.
	Game     string        `json:"game,omitempty"`
	Platform string        `json:"platform,omitempty"`
	Attrs    archive.Attrs `json:"attributes,omitempty"`
	Places   []patchPlace  `json:"places,omitempty"`

	Patch patch `json:"changes"`
}

// stamp tells one state of a file from another.
type stamp struct {
	Path     string    `json:"path,omitempty"`
	Size     int64     `json:"size,omitempty"`
	Modified time.Time `json:"modified,omitzero"`
}

func stampOf(path string, info fs.FileInfo) stamp { return stamp{path, info.Size(), info.ModTime()} }

func (s stamp) isOnDisk() bool {
	now, err := os.Stat(s.Path)
	return err == nil && now.Size() == s.Size && now.ModTime().Equal(s.Modified)
}

// record brings the journal into line with state.
func (s *spool) record(state State, savedAs stamp) error {
	if !state.Dirty {
		if s.file == nil {
			return nil
		}
		if err := os.Remove(filepath.Join(s.folder, journalName)); !errors.Is(err, fs.ErrNotExist) {
			return Cause(err)
		}
		return nil
	}
	if err := s.prepare(); err != nil {
		return Cause(err)
	}
	j := journal{Version: journalVersion, Name: state.Name, Written: time.Now(), SavedAs: savedAs, Patch: s.patchOf(state)}
	if c := state.Saved; state.File == nil {
		j.Game, j.Platform, j.Attrs, j.Places = c.Game, c.Platform, c.Attrs, storedPlaces(c.Places)
	} else {
		j.stamp = stampOf(state.File.source.path, state.File.source.seen)
	}
	text, err := json.Marshal(j)
	if err = errors.Join(err, s.file.Sync()); err != nil {
		return err
	}
	return cmp.Or(Cause(writeWhole(filepath.Join(s.folder, journalName), text)), s.outsideStore)
}

// Recovery is unsaved changes that a window left behind. It is held until it is
// restored or discarded, or the program ends.
type Recovery struct {
	Name    string
	Path    string // empty for an archive that was never saved
	Written time.Time
	// Stale says that the archive has changed since, so the changes may not fit it.
	Stale bool

	journal journal
	spool   *spool
}

// Recoveries lists the changes that no running window holds.
func (store Store) Recoveries() []*Recovery {
	folders, _ := os.ReadDir(string(store)) // no store, no changes
	var found []*Recovery
	for _, folder := range folders {
		s := &spool{store: store, folder: filepath.Join(string(store), folder.Name())}
		if s.open(0) != nil {
			continue
		}
		text, err := os.ReadFile(filepath.Join(s.folder, journalName))
		if errors.Is(err, fs.ErrNotExist) {
			s.discard()
			continue
		}
		var j journal
		if err != nil || json.Unmarshal(text, &j) != nil || j.Version != journalVersion {
			_ = s.file.Close() // left for the release that can read it
			continue
		}
		stale := j.Path != "" && !j.isOnDisk()
		// Where clocks are coarse, the old file may look just like the new.
		if j.SavedAs.isOnDisk() && (stale || j.SavedAs.Path != j.Path) {
			s.discard()
			continue
		}
		found = append(found, &Recovery{Name: j.Name, Path: j.Path, Written: j.Written, Stale: stale, journal: j, spool: s})
	}
	return found
}

// Restore opens the archive with the changes pending again, as one edit.
func (r *Recovery) Restore(read Reader) (*Document, error) {
	state, err := r.base(read)
	if err != nil {
		return nil, err
	}
	contents, err := r.journal.Patch.applyTo(state.Saved, r.spool)
	if err != nil {
		if state.File != nil {
			err = errors.Join(err, state.File.Close())
		}
		return nil, fmt.Errorf("%s: the changes no longer fit: %w", r.Name, err)
	}
	d := start(state, r.spool)
	d.history, d.at = append(d.history, step{"Recovered changes", contents}), 1
	d.publish(state)
	return d, nil
}

func (r *Recovery) base(read Reader) (State, error) {
	j := r.journal
	if j.Path != "" {
		file, err := Open(j.Path, read)
		if err != nil {
			return State{}, err
		}
		return State{Name: j.Name, File: file, Saved: file.Contents}, nil
	}
	format := formats.Named(j.Patch.Format)
	if format == nil {
		return State{}, fmt.Errorf("%s: the format %q is unknown", j.Name, j.Patch.Format)
	}
	return State{Name: j.Name, Saved: &archive.Contents{Format: format, Game: j.Game, Platform: j.Platform, Attrs: j.Attrs, Places: placesOf(j.Places)}}, nil
}

// Discard throws the changes away.
func (r *Recovery) Discard() { r.spool.discard() }
