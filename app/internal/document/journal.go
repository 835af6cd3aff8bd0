package document

import (
	"cmp"
	"context"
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

// A journal has the lowest version that can say it, so that an older release restores what it can.
const (
	journalVersion         = 1
	nestedJournalVersion   = 2
	codePageJournalVersion = 3
)

// journal describes the unsaved changes whose bytes are in the spool beside it.
type journal struct {
	Version int       `json:"version"`
	Name    string    `json:"name"`
	Written time.Time `json:"written"`

	stamp // of the archive; zero for one that was never saved
	// SavedAs is the file that a save was about to put in place. If it is there, the changes are in it.
	SavedAs stamp `json:"savedAs,omitzero"`

	// Nested is the path of an archive inside another. The stamp is then the outermost file's;
	// or, if that file does not hold the bytes which were edited, Base finds them in the spool.
	Nested string      `json:"nested,omitempty"`
	Base   *patchEntry `json:"base,omitempty"`

	// CodePage is that of the names in the changes.
	CodePage archive.CodePage `json:"encoding,omitempty"`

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
	} else if err := s.locate(state.File, &j); err != nil {
		return err
	}
	if j.CodePage = state.Contents.CodePage; j.CodePage != "" {
		j.Version = codePageJournalVersion
	}
	text, err := json.Marshal(j)
	if err = errors.Join(err, s.file.Sync()); err != nil {
		return err
	}
	return cmp.Or(Cause(writeWhole(filepath.Join(s.folder, journalName), text)), s.outsideStore)
}

// locate notes where the bytes that the changes apply to can be found again.
func (s *spool) locate(file *File, j *journal) error {
	if file.Nested() {
		j.Version, j.Nested = nestedJournalVersion, file.Path
	}
	inside := ""
	for f := file; f != nil && f.isAsSaved(); f = f.holder() {
		if f.source != nil {
			j.stamp = stampOf(f.source.path, f.source.seen)
			if file.Nested() {
				j.Nested = f.source.path + inside
			}
			return nil
		}
		inside = "/" + f.key + inside
	}
	copied, err := s.capture(context.Background(), file.Data)
	if err == nil {
		j.Base = &patchEntry{Offset: s.offsets[copied], Size: copied.Size()}
	}
	return err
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
// It also takes back any [Batch] that a crash cut short.
func (store Store) Recoveries() []*Recovery {
	store.SettleBatches()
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
		if err != nil || json.Unmarshal(text, &j) != nil || j.Version < journalVersion ||
			j.Version > codePageJournalVersion {
			_ = s.file.Close() // left for the release that can read it
			continue
		}
		stale := j.Path != "" && !j.isOnDisk()
		// Where clocks are coarse, the old file may look just like the new.
		if j.SavedAs.isOnDisk() && (stale || j.SavedAs.Path != j.Path) {
			s.discard()
			continue
		}
		path := cmp.Or(j.Nested, j.Path)
		found = append(found, &Recovery{
			Name: j.Name, Path: path, Written: j.Written, Stale: stale, journal: j, spool: s,
		})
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
	if r.Path != "" {
		file, err := r.open(read.In(j.CodePage))
		if err != nil {
			return State{}, err
		}
		return State{Name: j.Name, File: file, Saved: file.Contents}, nil
	}
	format := formats.Named(j.Patch.Format)
	if format == nil {
		return State{}, fmt.Errorf("%s: the format %q is unknown", j.Name, j.Patch.Format)
	}
	empty := &archive.Contents{Format: format, Game: j.Game, Platform: j.Platform, CodePage: j.CodePage, Attrs: j.Attrs}
	empty.Places = placesOf(j.Places)
	return State{Name: j.Name, Saved: empty}, nil
}

func (r *Recovery) open(read Reader) (*File, error) {
	base := r.journal.Base
	if base == nil {
		return Open(r.Path, read)
	}
	return readEntry(&archive.Entry{Name: r.Name}, r.spool.slice(base.Offset, base.Size), r.Path, read)
}

// Discard throws the changes away.
func (r *Recovery) Discard() { r.spool.discard() }
