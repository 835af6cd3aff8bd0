package hpi

import (
	"bytes"
	"errors"
	"fmt"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

var (
	errTooDeep = fmt.Errorf("folders nest deeper than the limit of %d", archive.MaxFolderDepth)
	errLoop    = errors.New("the folders form a loop")
)

// position is what a version 1 list says of a file or a folder, beside its name.
type position struct {
	rank  int // rises through a list, in which files and folders are mixed
	flags uint8
}

// listing gathers the tree from a directory of either version, and guards the walk.
type listing struct {
	folders   []archive.Place
	positions map[string]position // of folders, by ID
	records   []*record
	problems  []archive.Problem

	visited map[int64]bool
	// room is how many more records the directory can hold. Lists that overlap use it up.
	room      int64
	pathBytes int
	stopped   bool
}

func newListing(room int64) listing {
	return listing{positions: map[string]position{}, visited: map[int64]bool{}, room: min(room, archive.MaxEntries)}
}

func (l *listing) fail(folder string, err error) {
	where := "the top folder"
	if folder != "" {
		where = "the folder " + folder
	}
	l.problems = append(l.problems, archive.Errorf("", "%s: %v", where, err))
}

// enter claims the folder whose record lies at an offset.
func (l *listing) enter(offset int64, depth int) error {
	if l.visited[offset] {
		return errLoop
	}
	if depth > archive.MaxFolderDepth {
		return errTooDeep
	}
	l.visited[offset] = true
	return nil
}

// each visits a folder's list of records. A bad one is reported and passed over,
// unless the list overruns the directory: then it marks where the real list ended.
func (l *listing) each(folder string, in table, first, count uint32, size int64, visit func(offset int64) error) {
	overruns := count > 0 && int64(first)+int64(count)*size > int64(len(in.bytes))
	if overruns {
		l.fail(folder, fmt.Errorf("truncated: its list of %d entries at offset %d runs past the directory's end", count, first))
	}
	for i := int64(0); i < int64(count) && !l.stopped; i++ {
		if l.room--; l.room < 0 || l.pathBytes > maxPathBytes {
			l.fail(folder, errors.New("it lists more entries than the directory's size or the limits allow"))
			l.stopped = true
			return
		}
		err := visit(int64(first) + i*size)
		if err != nil && overruns {
			return
		}
		if err != nil {
			l.fail(folder, err)
		}
	}
}

// addFolder returns the folder's ID. Two folders with one path become one.
func (l *listing) addFolder(parent, name string, at position) string {
	id := join(parent, name)
	l.pathBytes += len(id)
	if _, known := l.positions[id]; !known {
		l.positions[id] = at
		l.folders = append(l.folders, archive.Place{ID: id, Parent: parent, Name: name})
	}
	return id
}

func (l *listing) addFile(r *record) {
	l.pathBytes += len(r.folder) + len(r.name)
	l.records = append(l.records, r)
}

// table is a directory or a block of names, in memory.
type table struct {
	bytes []byte
	base  int64 // where it lies in what its blocks show
}

// record starts on the fields of one record, and on its block if parent is not nil.
func (t table) record(offset, size int64, parent *archive.Block, name string) (*wire.Cursor, *archive.Block) {
	var block *archive.Block
	if offset+size <= int64(len(t.bytes)) {
		block = parent.Child(name, name, t.base+offset, size)
	}
	return wire.NewCursor(t.bytes[min(offset, int64(len(t.bytes))):], t.base+offset, le, block), block
}

// name reads a pointer to a name in t, and titles the record's block with the name.
func (t table) name(c *wire.Cursor, block *archive.Block) (string, error) {
	offset := int64(c.U32("name pointer"))
	if c.Err() != nil {
		return "", c.Err()
	}
	rest := t.bytes[min(offset, int64(len(t.bytes))):]
	raw, _, ended := bytes.Cut(rest[:min(len(rest), maxName+1)], []byte{0})
	if !ended {
		return "", fmt.Errorf("the name at offset %d is truncated or over the limit of %d bytes", offset, maxName)
	}
	name := archive.DecodeName(raw)
	if block != nil && name != "" {
		block.Title += ": " + name
		c.Show(fmt.Sprintf("%d (%s)", offset, name))
	}
	return name, nil
}
