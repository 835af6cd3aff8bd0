// Package mod holds the differences between two games as a value: it makes a [Mod], reads and
// writes one as Heavy Mod Manager's zip, and lays several over a [Game].
//
// The zip has mod.json, and under files/ what is copied or merged, laid out as the disc is.
// What Heavy Mod Manager has no word for goes in rummage-mod.json.
package mod

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

// The codes of this package's notes.
const (
	CodeClash     asset.Code = "mod-clash"
	CodeOtherGame asset.Code = "mod-other-game"
	CodeGuessed   asset.Code = "mod-path-guessed"
	CodeLeftOut   asset.Code = "mod-left-out"
	CodeOnlyHere  asset.Code = "mod-needs-rummage"
	CodeWholeFile asset.Code = "mod-whole-file"
)

// Mod is a set of changes to a game. Its paths have slashes, and match in any letter case.
type Mod struct {
	Path string // of its zip, if it has one
	About
	Game Title

	Files    []File
	Removed  []string // files and whole folders
	Settings string   // lines for the game's ini file
	IPS      []byte   // a patch for the program
	Words    string   // lines of an offset in the program and a value
	// RemovedAssets and WholeTables are keys, by the path of their archive.
	RemovedAssets, WholeTables map[string][]string
	// Unused names what it has that Rummage does not apply.
	Unused []string

	zip io.Closer
}

// About is what a mod says of itself.
type About struct {
	Name, Author, Description string
}

// File is a file of a game or of a mod.
type File struct {
	Path string
	Data *archive.Data
	// Merge says that it is an archive of some assets, to lay over the game's.
	Merge bool
}

// bytes reads a file that has no reason to be large.
func (f File) bytes(most int64) ([]byte, error) {
	if f.Data.Size() > most {
		return nil, fmt.Errorf("%s is over %s", f.Path, asset.Size(most))
	}
	return f.Data.Bytes()
}

// Close lets go of the zip.
func (m *Mod) Close() {
	if m.zip != nil {
		_ = m.zip.Close() // it was only read
	}
}

// Label names it in a message.
func (m *Mod) Label() string { return cmp.Or(m.Path, m.Name) }

// Warnings are what can be said of it on a game before it is applied.
func (m *Mod) Warnings(game *Game) (notes asset.Notes) {
	if title := game.Title(); m.Game != 0 && m.Game != title {
		own := cmp.Or(title.row().name, game.Name)
		notes.Warn(CodeOtherGame, "", "%s is for %s, but this is %s", m.Label(), m.Game, own)
	}
	if len(m.Unused) > 0 {
		notes.Warn(CodeLeftOut, "", "%s: Rummage leaves out its %s", m.Label(), strings.Join(m.Unused, " and its "))
	}
	return notes
}

// Change is one thing that a mod does to a file.
type Change struct {
	Verb string `json:"action"`
	File string `json:"file"`
	Key  string `json:"key,omitempty"`  // of an asset or a setting
	What string `json:"what,omitempty"` // that asset's name and type, or that setting's value
	// Asset is the one that is merged, without its bytes, or nil.
	Asset *archive.Entry `json:"-"`
}

func (c Change) String() string {
	line := fmt.Sprintf("%-6s  %s", c.Verb, c.File)
	if c.Key != "" {
		line += ": " + c.Key + " " + c.What
	}
	return strings.TrimSpace(line)
}

// Details is [Mod.Changes] with each asset that is merged. It reads the mod's archives.
func (m *Mod) Details() []Change {
	merged := map[string]File{}
	for _, file := range m.Files {
		merged[file.Path] = file
	}
	details := []Change{}
	for _, change := range m.Changes() {
		details = append(details, change)
		if change.Verb != "merge" {
			continue
		}
		if part, err := openArchive(merged[change.File]); err == nil { // applying it names the fault
			details = details[:len(details)-min(1, len(part.Contents.Entries()))]
			for _, e := range part.Contents.Entries() {
				change.Key, change.What = e.Key, e.Name+", "+asset.TypeLabel(e)
				change.Asset = &archive.Entry{Name: e.Name, Type: e.Type, TypeName: e.TypeName}
				details = append(details, change)
			}
		}
	}
	return details
}

// Changes lists all that it does, in the order in which it is done.
func (m *Mod) Changes() []Change {
	changes := []Change{}
	for _, path := range m.Removed {
		changes = append(changes, Change{Verb: "remove", File: path})
	}
	for _, path := range slices.Sorted(maps.Keys(m.RemovedAssets)) {
		for _, key := range m.RemovedAssets[path] {
			changes = append(changes, Change{Verb: "remove", File: path, Key: key})
		}
	}
	for _, file := range m.Files {
		verb := "copy"
		if file.Merge {
			verb = "merge"
		}
		changes = append(changes, Change{Verb: verb, File: file.Path})
	}
	for _, s := range readSettings(m.Settings) {
		ini := cmp.Or(m.Game.row().ini, "the ini file")
		changes = append(changes, Change{Verb: "set", File: ini, Key: s.key, What: "= " + s.value})
	}
	if m.patchesProgram() {
		changes = append(changes, Change{Verb: "patch", File: ProgramPath})
	}
	return changes
}

func (m *Mod) patchesProgram() bool { return len(m.IPS) > 0 || len(uncommented(m.Words)) > 0 }

// NameFrom is the name that a mod takes from the path of its file.
func NameFrom(path string) string {
	return cmp.Or(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), "Mod")
}

var notInID = regexp.MustCompile(`[^a-z0-9_]+`)

// id names the folder in which Heavy Mod Manager keeps the mod. It deletes that folder first,
// so an empty one would take all of the user's mods, and one that two mods share, the other.
func (m *Mod) id() string {
	parts := []string{cmp.Or(m.Game.row().short, "game")}
	for _, words := range []string{m.Author, m.Name} {
		part := notInID.ReplaceAllString(strings.ToLower(words), "")
		if strings.ContainsFunc(words, func(r rune) bool { return r > '~' }) {
			part += shortSum(words)
		}
		parts = append(parts, cmp.Or(part, "unnamed"))
	}
	return strings.Join(parts, "-")
}

func fold(path string) string { return strings.ToLower(path) }

// uncommented lists the lines that hold more than a comment.
func uncommented(text string) []string {
	var lines []string
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}
