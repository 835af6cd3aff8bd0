package document

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"rummage/formats/archive"
)

// Folder is where files lie side by side: on disk, or inside an archive or a disc.
// The zero Folder is empty.
type Folder struct {
	path string // on disk; or inside the holder, with slashes, and "." at its top
	in   holder // nil on disk
}

// holder is a [File], a [Document] or mere contents that has other files inside it.
type holder interface {
	current() State
	openInside(key string, read Reader) (*File, error)
}

// FolderAt is a folder on disk.
func FolderAt(path string) Folder {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return Folder{path: path}
}

// FolderIn is a folder, by its path with slashes, among contents that no file holds yet.
func FolderIn(c *archive.Contents, path string) Folder { return Folder{path, unwritten{c}} }

type unwritten struct{ contents *archive.Contents }

func (u unwritten) current() State { return State{Contents: u.contents} }

func (u unwritten) openInside(key string, read Reader) (*File, error) {
	e := entryAt(u.contents, key)
	if e == nil {
		return nil, os.ErrNotExist
	}
	return readEntry(e, seekable(e.Data), key, read)
}

// Folder tells what lies beside the file. Inside a document, that includes its unsaved changes.
func (f *File) Folder() Folder {
	if f.in == nil {
		return FolderAt(filepath.Dir(f.Path))
	}
	return Folder{path.Dir(slashed(f.key)), f.in}
}

// Top is the folder at the top of the document, with its unsaved changes.
func (d *Document) Top() Folder { return Folder{".", d} }

// Names lists the files and folders in it, sorted. One that cannot be read is empty.
func (f Folder) Names() []string {
	var names []string
	if f.in == nil {
		entries, _ := os.ReadDir(f.path)
		for _, entry := range entries {
			names = append(names, entry.Name())
		}
		return names
	}
	for _, e := range f.in.current().Contents.Entries() {
		if rest, inside := strings.CutPrefix(slashed(e.Key), f.path+"/"); inside || f.path == "." {
			name, _, _ := strings.Cut(rest, "/")
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Up is the folder above. Above the top of an archive is the folder that the archive lies in.
func (f Folder) Up() Folder {
	switch {
	case f.in == nil && f.path == "":
		return f
	case f.in == nil:
		return Folder{path: filepath.Dir(f.path)}
	case f.path != ".":
		return Folder{path.Dir(f.path), f.in}
	}
	if file := f.in.current().File; file != nil {
		return file.Folder()
	}
	return Folder{}
}

// Sub is the folder in it with a name, in any letter case. It is empty if there is none.
func (f Folder) Sub(name string) Folder {
	if f.in == nil {
		return Folder{path: f.Path(f.spelling(name))}
	}
	return Folder{path.Join(f.path, f.spelling(name)), f.in}
}

// Path is how [Open] and people name a file in it.
func (f Folder) Path(name string) string {
	if f.in == nil && f.path == "" {
		return ""
	}
	if f.in == nil {
		return filepath.Join(f.path, name)
	}
	return pathInside(f.in.current(), path.Join(f.path, name))
}

// Open opens a file in it, whose name may be in any letter case. The caller closes it.
func (f Folder) Open(name string, read Reader) (*File, error) {
	if f.in == nil {
		return Open(f.Path(f.spelling(name)), read)
	}
	return f.in.openInside(path.Join(f.path, name), read)
}

func (f Folder) spelling(name string) string {
	names := f.Names()
	at := slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
	if at < 0 || slices.Contains(names, name) {
		return name
	}
	return names[at]
}

// entryAt finds an entry by its key or else its name, in any letter case and with either slash.
func entryAt(c *archive.Contents, name string) *archive.Entry {
	found := c.Entry(name)
	for _, e := range c.Entries() {
		named := !c.Format.NamesAreFiles && strings.EqualFold(e.Name, name)
		if found == nil && (named || strings.EqualFold(slashed(e.Key), name)) {
			found = e
		}
	}
	return found
}

func slashed(path string) string { return strings.ReplaceAll(path, `\`, "/") }
