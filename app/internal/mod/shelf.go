package mod

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

const (
	shelfName    = "list.json"
	shelfVersion = 1
)

// Shelf is the mods that a user keeps for one game: copies of their zips, in order, each ticked or not.
type Shelf struct {
	Items  []Item
	folder string
}

// Item is a zip on a shelf.
type Item struct {
	File   string `json:"file"`
	Ticked bool   `json:"ticked"`
}

type shelfJSON struct {
	Version int    `json:"version"`
	Mods    []Item `json:"mods"`
}

// Key tells a game from others, and is fit to name a folder. Copies of one disc share it.
func (g *Game) Key() string {
	if g.ID != "" {
		return notInID.ReplaceAllString(fold(g.Platform+"_"+g.ID), "")
	}
	path, _ := filepath.Abs(g.Path) // without a working folder, nothing could have been opened
	return shortSum(path)
}

// OpenShelf reads a game's shelf, which need not exist, from the user's data folder.
func OpenShelf(dataFolder string, game *Game) (*Shelf, error) {
	s := &Shelf{folder: filepath.Join(dataFolder, "mods", game.Key())}
	path := filepath.Join(s.folder, shelfName)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	}
	var stored shelfJSON
	if err == nil {
		err = json.Unmarshal(text, &stored)
	}
	if err == nil && stored.Version > shelfVersion {
		err = errors.New("a later Rummage wrote it")
	}
	if err != nil {
		return nil, fmt.Errorf("the list of mods, %s, cannot be read: %w", path, document.Cause(err))
	}
	s.Items = stored.Mods
	return s, nil
}

// Path is where an item's zip is kept.
func (s *Shelf) Path(item Item) string { return filepath.Join(s.folder, filepath.Base(item.File)) }

// Add copies a mod's zip to the shelf, last and ticked. It takes the place of an earlier version:
// a zip of the same name that holds a mod of the same name.
func (s *Shelf) Add(ctx context.Context, m *Mod) error {
	item := Item{File: NameFrom(m.Path) + ".zip", Ticked: true}
	isTaken := func(other Item) bool { return strings.EqualFold(other.File, item.File) }
	for number := 2; slices.ContainsFunc(s.Items, isTaken); number++ {
		item = s.Items[slices.IndexFunc(s.Items, isTaken)]
		if !s.holdsOther(item, m) {
			break
		}
		item = Item{File: fmt.Sprintf("%s (%d).zip", NameFrom(m.Path), number), Ticked: true}
	}
	data, err := document.Input(m.Path)
	if err == nil {
		err = s.write(ctx, item.File, data)
	}
	if err != nil {
		return fmt.Errorf("%s could not be kept: %w", m.Path, document.Cause(err))
	}
	if !slices.ContainsFunc(s.Items, isTaken) {
		s.Items = append(s.Items, item)
	}
	return s.Save(ctx)
}

func (s *Shelf) holdsOther(item Item, m *Mod) bool {
	there, err := Open(s.Path(item))
	if err != nil {
		return false
	}
	defer there.Close()
	return there.Name != m.Name
}

// Remove takes an item off the shelf, and deletes the shelf's copy of its zip.
func (s *Shelf) Remove(ctx context.Context, item Item) error {
	s.Items = slices.DeleteFunc(s.Items, func(other Item) bool { return other.File == item.File })
	if err := s.Save(ctx); err != nil {
		return err
	}
	_ = os.Remove(s.Path(item)) // unlisted, it does no harm
	return nil
}

// Save stores the order and the ticks.
func (s *Shelf) Save(ctx context.Context) error {
	if err := s.write(ctx, shelfName, asJSON(shelfJSON{shelfVersion, s.Items})); err != nil {
		return fmt.Errorf("the list of mods in %s was not saved: %w", s.folder, document.Cause(err))
	}
	return nil
}

func (s *Shelf) write(ctx context.Context, name string, data *archive.Data) error {
	folder, err := content.OpenFolder(s.folder, true)
	if err != nil {
		return err
	}
	defer folder.Close()
	return folder.Write(ctx, name, archive.Copying(data))
}

// Open opens an item. Messages then call it by its name, as the user does not know the shelf's copy.
func (s *Shelf) Open(item Item) (*Mod, error) {
	m, err := Open(s.Path(item))
	if err == nil {
		m.Path = ""
	}
	return m, err
}
