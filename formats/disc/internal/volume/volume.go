// Package volume is what the file systems of discs share: a tree of files, the
// free space around them, and the plan by which a new image is written.
package volume

import (
	"errors"
	"fmt"
	"iter"
	"strings"

	"rummage/formats/archive"
)

// Sector is the unit of Xbox and ISO 9660 discs.
const Sector = 2048

// DVDSize is what a DVD of two layers holds.
const DVDSize = 8_543_666_176

// The names of attributes that several file systems record.
const (
	AttrID    = "id"
	AttrTitle = "title"
)

// Span is a stretch of an image.
type Span struct{ Offset, Size int64 }

// End is the offset after the last byte.
func (s Span) End() int64 { return s.Offset + s.Size }

// Node is a file or a folder, of a disc that was read or of one that is wanted.
type Node struct {
	Name     string
	IsFolder bool
	Parent   *Node
	Children []*Node // in their stored order

	Span               // of a file's bytes, or of a folder's table
	Data *archive.Data // a file's bytes

	Table    []byte // a folder's records
	RecordAt int    // where the node's own record is, in the table that lists it

	// The rest is set only in a wanted tree.
	Old       *Node // what the original has at this path
	Kept      bool  // the file's bytes already lie at its Span
	SameNames bool  // the folder lists what Old does, in the same order
}

// Add makes child the last of a folder, and returns it.
func (n *Node) Add(child *Node) *Node {
	child.Parent = n
	n.Children = append(n.Children, child)
	return child
}

// File is the bytes of the file in a folder that has a name, in any letter case, or nil.
func (n *Node) File(name string) *archive.Data {
	for _, child := range n.Children {
		if !child.IsFolder && strings.EqualFold(child.Name, name) {
			return child.Data
		}
	}
	return nil
}

// SetTable gives a wanted folder its records, which may be filled in until the plan is written.
func (n *Node) SetTable(table []byte) {
	n.Table = table
	n.Data = archive.FromBytes(table)
	n.Size = int64(len(table))
}

// All gives n and everything under it, each folder before what it holds.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) { n.visit(yield) }
}

func (n *Node) visit(yield func(*Node) bool) bool {
	if !yield(n) {
		return false
	}
	for _, child := range n.Children {
		if !child.visit(yield) {
			return false
		}
	}
	return true
}

// Path names the node in messages.
func (n *Node) Path() string {
	switch {
	case n.Parent == nil:
		return "/"
	case n.Parent.Parent == nil:
		return n.Name
	}
	return n.Parent.Path() + "/" + n.Name
}

// Tree is a disc's files.
type Tree struct {
	Root   *Node
	System map[string]*Node // what lies outside the file system, by name
	Attrs  archive.Attrs
}

// Volume is a disc whose directory has been read.
type Volume struct {
	Tree
	Platform string
	Title    string
	Problems []archive.Problem
	Blocks   []*archive.Block
	ReadOnly error
	// Lay plans an image that holds want, and is otherwise base.
	Lay func(base *archive.Data, want *Tree) (*Plan, error)
}

// End is the offset after the last file or table.
func (v *Volume) End() (end int64) {
	for n := range v.Root.All() {
		if n.Size > 0 {
			end = max(end, n.End())
		}
	}
	for _, n := range v.System {
		end = max(end, n.End())
	}
	return end
}

// File describes the file at a span of an image.
func File(image *archive.Data, name string, at Span) *Node {
	return &Node{Name: name, Span: at, Data: image.Slice(at.Offset, at.Size)}
}

// MaxTableBytes bounds all of a directory's tables together, far above any real disc's.
const MaxTableBytes = 128 << 20

// ErrTooDeep refuses folders that nest without end.
var ErrTooDeep = fmt.Errorf("folders nest deeper than the limit of %d", archive.MaxFolderDepth)

// Walk reads the tables of folders, and bounds what they may claim.
type Walk struct {
	Image    *archive.Data
	Problems []archive.Problem

	seen  map[int64]bool
	bytes int64
}

// Read fills a folder and all under it, by a function that lists one folder from its Table.
// A folder below the root that cannot be read is a problem, not an error.
func (w *Walk) Read(root *Node, list func(folder *Node) error) error {
	w.seen = map[int64]bool{}
	return w.read(root, list, 0)
}

func (w *Walk) read(folder *Node, list func(*Node) error, depth int) error {
	if folder.Size == 0 {
		return nil
	}
	w.bytes += folder.Size
	switch {
	case w.seen[folder.Offset]:
		return fmt.Errorf("the folder %s is reached twice, at offset %d", folder.Path(), folder.Offset)
	case depth > archive.MaxFolderDepth:
		return ErrTooDeep
	case w.bytes > MaxTableBytes:
		return errors.New("the directory is larger than the limit of 128 MiB")
	}
	w.seen[folder.Offset] = true
	var err error
	if folder.Table, err = w.Image.Slice(folder.Offset, folder.Size).Bytes(); err == nil {
		err = list(folder)
	}
	if err != nil && depth == 0 {
		return fmt.Errorf("the disc's directory cannot be read: %w", err)
	}
	if err != nil {
		w.Problems = append(w.Problems, archive.Errorf("", "the folder %s cannot be read: %v", folder.Path(), err))
	}
	for _, child := range folder.Children {
		if !child.IsFolder {
			continue
		}
		if err := w.read(child, list, depth+1); err != nil {
			return err
		}
	}
	return nil
}

// Upper makes a to z upper case and nothing else, as the consoles do to compare names.
func Upper(name string) string {
	upper := []byte(name)
	for at, b := range upper {
		if 'a' <= b && b <= 'z' {
			upper[at] = b - 'a' + 'A'
		}
	}
	return string(upper)
}

// RawNames gives the names of a folder's children as they are stored.
func RawNames(folder *Node) (map[*Node]string, error) {
	names := make(map[*Node]string, len(folder.Children))
	for _, child := range folder.Children {
		raw, err := archive.EncodeName(child.Name)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", child.Path(), err)
		}
		if len(raw) > MaxName {
			return nil, fmt.Errorf("%s: the name has %d bytes, and the limit is %d", child.Path(), len(raw), MaxName)
		}
		names[child] = string(raw)
	}
	return names, nil
}

// MaxName is the most bytes that a name may have.
const MaxName = 255
