// Package catalog is a whole game, a folder or a disc, as one list of assets in which identical copies stand
// together. It keeps a few words of each entry, and opens an archive only to use it.
package catalog

import (
	"context"
	"errors"
	"image/color"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/games"
	"rummage/app/internal/search"
	"rummage/formats/archive"
)

// Game is where the archives lie. It is safe for concurrent use.
type Game struct {
	// NoCopies has Read stop short of comparing, which reads much of the game.
	NoCopies bool

	folder  string
	disc    *document.Document // with its unsaved changes; nil for a folder
	store   document.Store
	choices atomic.Pointer[Choices]
	types   sync.Map // of *Type, by Type

	reading sync.Mutex
	last    *Catalog // the last that was read to the end
	numbers int      // how many items have been given one

	kept keeper
}

// OfFolder is the game in a folder. store is where its saves outlive a crash.
func OfFolder(path string, store document.Store) *Game {
	return &Game{folder: path, store: store}
}

// OfDisc is the game on a disc, which its edits change.
func OfDisc(disc *document.Document, store document.Store) *Game {
	return &Game{disc: disc, store: store}
}

// Choices are what the user has said of the game.
type Choices struct {
	CodePage func(path string) archive.CodePage
	Palette  color.Palette // for the pictures that have none near them
}

// Use has the archives opened with some choices from now on. It reports whether the palette is another.
func (g *Game) Use(choices Choices) (recoloured bool) {
	old := g.choices.Swap(&choices)
	return old != nil && !slices.Equal(old.Palette, choices.Palette)
}

func (g *Game) pageOf(path string) archive.CodePage {
	if choices := g.choices.Load(); choices != nil {
		return choices.CodePage(path)
	}
	return content.CodePage
}

// Path is that of the folder or the disc.
func (g *Game) Path() string {
	if g.disc != nil {
		return g.disc.State().Path()
	}
	return g.folder
}

// PathOf leads to an archive.
func (g *Game) PathOf(a *Archive) string {
	if g.disc != nil {
		return g.Path() + string(filepath.Separator) + a.Name
	}
	return filepath.Join(g.folder, filepath.FromSlash(a.Name))
}

// Close gives up what Undo would need.
func (g *Game) Close() { g.kept.close() }

// Archive is one file of a game, as it was when it was read.
type Archive struct {
	Name string // its path within the game, with slashes
	Size int64
	// Loose says that it is a disc's file and no archive. It has one item, which is itself.
	Loose bool

	Format                string // in plain words
	Game, Platform, Title string
	Items                 []Item
	Err                   error // why some or all of it is missing from Items

	stamp    stamp
	folders  bool     // its keys are paths
	partners []string // those of its level, whose title it may take
	number   int      // of its first item
}

// stamp tells one state of a file from another.
type stamp struct {
	size, modified int64
	onDisc         *archive.Data
	page           archive.CodePage
}

func (g *Game) stampOf(a *Archive) stamp {
	page := g.pageOf(g.PathOf(a))
	if g.disc != nil {
		if e := g.disc.State().Contents.Entry(a.Name); e != nil {
			return stamp{size: e.Data.Size(), onDisc: e.Data, page: page}
		}
	} else if info, err := os.Stat(g.PathOf(a)); err == nil {
		return stamp{size: info.Size(), modified: info.ModTime().UnixNano(), page: page}
	}
	return stamp{}
}

// each visits the files, unread: a folder's archives, or all that is on a disc.
func (g *Game) each(ctx context.Context, visit func(*Archive)) error {
	found := func(a *Archive) {
		a.stamp = g.stampOf(a)
		a.Size = a.stamp.size
		visit(a)
	}
	if g.disc == nil {
		return search.Archives(ctx, g.folder, func(a search.Archive) {
			if name, err := filepath.Rel(g.folder, a.Path); err == nil {
				found(&Archive{Name: filepath.ToSlash(name)})
			}
		})
	}
	for _, e := range g.disc.State().Contents.Entries() {
		if ctx.Err() == nil {
			found(&Archive{Name: e.Key, Loose: !search.IsNamedAsArchive(e)})
		}
	}
	return ctx.Err()
}

// Opened is an archive that can be read, with its companions.
type Opened struct {
	File    *document.File
	View    *asset.View
	release func()
}

// Open opens an archive as it is now. The caller closes it.
func (g *Game) Open(a *Archive) (*Opened, error) {
	var file *document.File
	var err error
	switch read := content.ReadIn(g.pageOf(g.PathOf(a))); {
	case g.disc == nil:
		file, err = document.Open(g.PathOf(a), read)
	case a.Loose:
		file, err = g.disc.Top().Open(a.Name, g.looseReader(a))
	default:
		file, err = g.disc.Top().Open(a.Name, read)
	}
	if err != nil {
		return nil, err
	}
	view, release := content.ViewOf(file)
	if choices := g.choices.Load(); choices != nil {
		view.KeptPalette = choices.Palette
	}
	return &Opened{file, view, release}, nil
}

// Close lets go of the files.
func (o *Opened) Close() {
	o.release()
	_ = o.File.Close() // it was only read
}

var looseFormat = &archive.Format{Title: "file", NamesAreFiles: true}

var errGone = errors.New("it is no longer on the disc")

func (g *Game) looseReader(a *Archive) document.Reader {
	return func(data *archive.Data, name string) (*archive.Archive, error) {
		disc := g.disc.State().Contents
		e := disc.Entry(a.Name)
		if e == nil {
			return nil, errGone
		}
		c := &archive.Contents{Format: looseFormat, CodePage: disc.CodePage}
		c.SetEntries([]*archive.Entry{{Key: name, Name: name, Type: e.Type, TypeName: e.TypeName, Data: data}})
		return &archive.Archive{Contents: c}, nil
	}
}

// Item is an entry of an archive.
type Item struct {
	Archive   *Archive
	Key, Name string
	Type      *Type
	Size      int64

	number int32  // within its archive
	sum    uint64 // of its content; 0 until that is needed, or if it cannot be read
}

// Number tells an item from every other that its game has had.
func (it *Item) Number() int { return it.Archive.number + int(it.number) }

// Type is shared by the items that have it.
type Type struct {
	Code, Name, Label string
	Kind              *asset.Kind
}

func (g *Game) typeOf(e *archive.Entry) *Type {
	t := Type{e.Type, e.TypeName, asset.TypeLabel(e), games.KindOf(e)}
	shared, _ := g.types.LoadOrStore(t, &t)
	return shared.(*Type)
}

// Base is the archive's name without its folders.
func (a *Archive) Base() string { return path.Base(a.Name) }
