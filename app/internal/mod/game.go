package mod

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats"
	"rummage/formats/archive"
)

// The consoles, as [archive.Contents.Platform] names them.
const (
	GameCube = "GameCube"
	Wii      = "Wii"
	Xbox     = "Xbox"
	PS2      = "PlayStation 2"
)

const (
	discFormat   = "disc"
	systemFolder = "sys/"
	headerPath   = "sys/boot.bin"
)

// Game is the files of a disc image or of a game's folder.
type Game struct {
	Path     string
	ID       string // empty if nothing tells
	Name     string // the disc's own, or else its file's or folder's
	Platform string // empty if nothing tells

	files map[string]File // by folded path
	// spellings has every file and folder that it has had, by folded path.
	spellings map[string]string
	disc      *document.File // nil for a folder
	// split says that the folder has sys/ and files/, as Dolphin extracts a disc. beside is what else it has.
	split  bool
	beside []File
}

// IsDisc reports whether contents are those of a disc image.
func IsDisc(c *archive.Contents) bool { return c.Format.Name == discFormat }

// readArchive reads names in the program's code page.
func readArchive(file *archive.Data, name string) (*archive.Archive, error) {
	return document.Reader(formats.Open).In(content.CodePage)(file, name)
}

func emptyGame() *Game { return &Game{files: map[string]File{}, spellings: map[string]string{}} }

// OpenGame lists a game's files, and keeps a disc open for them.
func OpenGame(path string) (*Game, error) {
	absolute, _ := filepath.Abs(path) // without it, the game has no name
	g := emptyGame()
	g.Path = path
	g.Name = filepath.Base(absolute)
	if document.IsFolder(path) {
		if err := g.readFolder(); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		return g, nil
	}
	disc, err := document.Open(path, readArchive)
	if errors.Is(err, formats.ErrUnknown) {
		return nil, fmt.Errorf("%s: %w", path, errNoGame)
	} else if err != nil {
		return nil, err
	}
	if !IsDisc(disc.Contents) {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, errNoGame), disc.Close())
	}
	g.disc = disc
	g.Name = cmp.Or(disc.Contents.Game, g.Name)
	g.ID = disc.Contents.Attrs.Get("id")
	g.Platform = disc.Contents.Platform
	for _, e := range disc.Contents.Entries() {
		g.add(File{Path: e.Key, Data: e.Data})
	}
	return g, nil
}

var errNoGame = errors.New("this is neither a disc image nor a game's folder")

// Close lets go of the disc.
func (g *Game) Close() {
	if g.disc != nil {
		_ = g.disc.Close() // it was only read
	}
}

// IsImage reports whether it is a disc image, and not a folder.
func (g *Game) IsImage() bool { return g.disc != nil }

// IsPlain reports whether it is an image as it would be saved: not packed, nor a dump of a whole disc.
func (g *Game) IsPlain() bool { return g.disc != nil && g.disc.SavesAs == "" }

// Program is the main.dol of a folder that Dolphin extracted, or empty.
func (g *Game) Program() string {
	if program := g.file(ProgramPath); g.split && program.Data != nil {
		return filepath.Join(g.Path, filepath.FromSlash(program.Path))
	}
	return ""
}

// With is the game with some files changed, or with no Data removed. It shares g's disc.
func (g *Game) With(files ...File) *Game {
	changed := *g
	changed.files = maps.Clone(g.files)
	changed.spellings = maps.Clone(g.spellings)
	for _, file := range files {
		changed.put(file.Path, file.Data)
	}
	return &changed
}

func (g *Game) file(path string) File { return g.files[fold(path)] }

func (g *Game) put(path string, data *archive.Data) {
	if data == nil {
		delete(g.files, fold(path))
		return
	}
	g.add(File{Path: g.spelling(path), Data: data})
}

func (g *Game) add(file File) {
	g.files[fold(file.Path)] = file
	for known := range upFrom(file.Path) {
		g.spellings[fold(known)] = known
	}
}

// upFrom yields a path, and then each folder that it lies in.
func upFrom(path string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for end := len(path); end > 0 && yield(path[:end]); {
			end = strings.LastIndex(path[:end], "/")
		}
	}
}

// spelling is a path with as much of it as the game has in the game's letter case.
func (g *Game) spelling(path string) string {
	for start := range upFrom(path) {
		if known, found := g.spellings[fold(start)]; found {
			return known + path[len(start):]
		}
	}
	return path
}

// fileAround is the file that a path runs on through, or empty.
func (g *Game) fileAround(path string) string {
	for outer := range upFrom(path) {
		if file := g.file(outer); outer != path && file.Data != nil {
			return file.Path
		}
	}
	return ""
}

// sorted lists the files by path.
func (g *Game) sorted() []File {
	return slices.SortedFunc(maps.Values(g.files), func(a, b File) int { return strings.Compare(a.Path, b.Path) })
}

// isSystem reports whether a file lies outside the disc's file system. A PS2 disc may have a true SYS folder.
func isSystem(path string) bool { return strings.HasPrefix(path, systemFolder) }

func isSplit(folder string) bool {
	return document.IsFolder(filepath.Join(folder, "sys")) && document.IsFolder(filepath.Join(folder, "files"))
}

func (g *Game) readFolder() error {
	g.split = isSplit(g.Path)
	err := walk(g.Path, "", func(file File) error {
		inside, onDisc := strings.CutPrefix(file.Path, filesFolder)
		if g.split && !onDisc && !isSystem(file.Path) {
			g.beside = append(g.beside, file)
			return nil
		}
		if g.split {
			file.Path = inside
		}
		if twin := g.file(file.Path); twin.Data != nil {
			return fmt.Errorf("%s and %s differ only in letter case, which no disc allows", twin.Path, file.Path)
		}
		g.add(file)
		return nil
	})
	g.identify()
	return err
}

// walk follows links, as people link a game's large files in.
func walk(root, folder string, visit func(File) error) error {
	const maxDepth = 32
	if strings.Count(folder, "/") > maxDepth {
		return fmt.Errorf("the folder %s lies inside itself", path.Base(folder))
	}
	entries, err := os.ReadDir(filepath.Join(root, folder))
	for _, entry := range entries {
		name := path.Join(folder, entry.Name())
		info, statErr := os.Stat(filepath.Join(root, name))
		switch {
		case err != nil:
		case statErr != nil:
			err = fmt.Errorf("%s: %w", name, document.Cause(statErr))
		case info.IsDir():
			err = walk(root, name, visit)
		case document.IsFile(info.Mode()):
			var data *archive.Data
			if data, err = document.Input(filepath.Join(root, name)); err == nil {
				err = visit(File{Path: name, Data: data})
			}
		}
	}
	return err
}

// identify tells a folder's console by the file that the console starts from.
func (g *Game) identify() {
	const wiiMarkAt, headSize = 0x18, 0x20
	if header := g.file(headerPath).Data; header != nil {
		if head, _ := header.Head(headSize); len(head) == headSize {
			g.ID = string(head[:6])
			g.Platform = GameCube
			if strings.HasPrefix(string(head[wiiMarkAt:]), "\x5D\x1C\x9E\xA3") {
				g.Platform = Wii
			}
		}
	}
	if g.file("default.xbe").Data != nil {
		g.Platform = Xbox
	}
	if g.file("system.cnf").Data != nil {
		g.Platform = PS2
	}
}
