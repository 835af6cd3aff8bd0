// Package content is the work that is the same for every game: opening, exporting, replacing,
// adding, dropping and checking. What differs from type to type it asks of their rows, and what
// several types share has a package below this one.
package content

import (
	"errors"
	"path/filepath"
	"sync"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/games"
	"rummage/formats"
	"rummage/formats/archive"
)

// Open opens an archive, or a loose picture, sound or model as an archive of what it holds.
func Open(path string) (*document.File, error) { return document.Open(path, Read) }

// CodePage is that of every archive for which none is chosen. A program sets it once, before it reads any.
var CodePage archive.CodePage

// Read is [formats.Open] that also takes loose files.
func Read(file *archive.Data, name string) (*archive.Archive, error) {
	return ReadIn(CodePage)(file, name)
}

// ReadIn is [Read] in a code page.
func ReadIn(page archive.CodePage) document.Reader { return document.Reader(readAny).In(page) }

func readAny(file *archive.Data, name string) (*archive.Archive, error) {
	opened, err := formats.Open(file, name)
	if !errors.Is(err, formats.ErrUnknown) {
		return opened, err
	}
	head, _ := file.Head(archive.HeadSize) // it has just been read
	for _, family := range games.Families {
		if family.Loose != nil && family.Loose.Matches(head) {
			return family.Loose.Read(file, name)
		}
	}
	if looseType(file, name) != "" {
		return readLoose(file, name)
	}
	return nil, err
}

// NewView is cheap. around.Companions is called once at most.
func NewView(c *archive.Contents, around asset.Surroundings) *asset.View {
	if around.Companions == nil {
		around.Companions = func() []asset.Companion { return nil }
	}
	around.Companions = sync.OnceValue(around.Companions)
	return &asset.View{Contents: c, Surroundings: around, Family: games.Of(c.Format)}
}

// FindCompanions names the archives that the game loads with a file, without opening them.
func FindCompanions(file *document.File) []asset.Companion {
	return findCompanions(file.Contents.Format, file.Folder(), filepath.Base(file.Path))
}

func findCompanions(format *archive.Format, folder document.Folder, name string) []asset.Companion {
	if find := games.Of(format).Companions; find != nil {
		return find(folder, name, format)
	}
	return nil
}

// ViewOf is a view of a file as it is saved. Its companions open when they are needed, and stay so until release.
func ViewOf(file *document.File) (v *asset.View, release func()) {
	return ViewAt(file.Contents, file.Folder(), filepath.Base(file.Path))
}

// ViewAt is [ViewOf] for contents that are to lie in a folder, under a name.
func ViewAt(c *archive.Contents, folder document.Folder, name string) (v *asset.View, release func()) {
	var opened []*document.File
	var mu sync.Mutex // work that was cancelled may still ask for them
	released := false
	open := func() (companions []asset.Companion) {
		mu.Lock()
		defer mu.Unlock()
		if released {
			return nil
		}
		for _, companion := range findCompanions(c.Format, folder, name) {
			if other, err := companion.Folder.Open(companion.Name, Read); err == nil {
				companion.Contents = other.Contents
				companions = append(companions, companion)
				opened = append(opened, other)
			}
		}
		return companions
	}
	return NewView(c, asset.Surroundings{Name: name, Companions: open}), func() {
		mu.Lock()
		defer mu.Unlock()
		released = true
		for _, other := range opened {
			_ = other.Close() // it was only read
		}
	}
}
