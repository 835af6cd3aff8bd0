package content

import (
	"path"
	"slices"
	"strings"

	"rummage/app/internal/content/naming"
	"rummage/formats/archive"
)

// Match is what some dropped files are for.
type Match struct {
	Files []File
	// Frames numbers the files, when they are exported frames or tracks of the entry.
	Frames []int
	// Entry is what they replace. If it is nil they are added, into Place.
	Entry *archive.Entry
	Place string
	// Choices are the entries that fit equally. The user must pick one as Entry, or leave it out.
	Choices []*archive.Entry
}

func (m Match) numbered() map[int]*archive.Data {
	files := make(map[int]*archive.Data, len(m.Frames))
	for at, number := range m.Frames {
		files[number] = m.Files[at].Data
	}
	return files
}

// MatchFiles finds the entry that each file dropped on a place is for: by the name that
// an export gave it, or else by the entry's own.
func MatchFiles(c *archive.Contents, files []File, place string) []Match {
	m := matcher{contents: c, names: naming.Of(c), place: place, byName: map[string][]*archive.Entry{}, byStem: map[string][]*archive.Entry{}}
	for _, e := range c.Entries() {
		name := strings.ToLower(e.Name)
		stem := strings.TrimSuffix(name, path.Ext(name))
		m.byName[name], m.byStem[stem] = append(m.byName[name], e), append(m.byStem[stem], e)
	}
	if c.Format.Folders {
		files = m.placeFolders(files)
	}
	fits := fitsLayer(c, place)
	var matches []Match
	animations := map[*archive.Entry]int{}
	for _, file := range files {
		found, frame := m.find(file)
		match := Match{Files: []File{file}, Place: place}
		if c.Format.Folders {
			match.Place = file.Folder()
		} else if len(found) == 0 && !fits(file) {
			match.Place = ""
		}
		if len(found) > 1 {
			match.Choices = found
		} else if len(found) == 1 {
			match.Entry = found[0]
		}
		if match.Entry != nil && frame >= 0 {
			if at, begun := animations[match.Entry]; begun {
				matches[at].Files, matches[at].Frames = append(matches[at].Files, file), append(matches[at].Frames, frame)
				continue
			}
			animations[match.Entry], match.Frames = len(matches), []int{frame}
		}
		matches = append(matches, match)
	}
	return matches
}

// fitsLayer tells whether a new file belongs in the layer that it was dropped on.
// A game would not load a sound that lay among its textures.
func fitsLayer(c *archive.Contents, place string) func(File) bool {
	held := map[Kind]bool{}
	for _, e := range c.Entries() {
		if c.Format.PlaceTypes != nil && e.Place == place {
			held[KindOf(e)] = true
		}
	}
	return func(file File) bool {
		if len(held) == 0 {
			return true
		}
		e, _ := plan(c, []File{file}, ImportOptions{})
		return KindOf(&e) == Other || held[KindOf(&e)]
	}
}

type matcher struct {
	contents       *archive.Contents
	names          *naming.Names
	place          string
	byName, byStem map[string][]*archive.Entry
}

// placeFolders gives files their paths in the archive. A dropped folder becomes a
// subfolder, unless more of its files are found when it stands for the place itself,
// or for the whole archive: so an export goes back where it came from.
func (m matcher) placeFolders(files []File) []File {
	readings := []func(top, rest string) string{
		func(top, rest string) string { return path.Join(m.place, top, rest) },
		func(_, rest string) string { return path.Join(m.place, rest) },
		func(_, rest string) string { return rest },
	}
	hits := map[string][]int{}
	for _, file := range files {
		top, rest, _ := strings.Cut(file.Name, "/")
		if hits[top] == nil {
			hits[top] = make([]int, len(readings))
		}
		for at, reading := range readings {
			if e, _ := m.names.Exact(reading(top, rest)); e != nil && rest != "" {
				hits[top][at]++
			}
		}
	}
	placed := slices.Clone(files)
	for at, file := range files {
		top, rest, _ := strings.Cut(file.Name, "/")
		placed[at].Name = readings[slices.Index(hits[top], slices.Max(hits[top]))](top, rest)
	}
	return placed
}

func (m matcher) find(file File) ([]*archive.Entry, int) {
	format, exact := m.contents.Format, file.base()
	if format.Folders {
		exact = file.Name
	}
	if e, frame := m.names.Exact(exact); e != nil {
		return []*archive.Entry{e}, frame
	}
	if e := m.contents.Entry(naming.ToolKey(file.base())); e != nil {
		return []*archive.Entry{e}, -1
	}
	name, stem := strings.ToLower(file.base()), strings.ToLower(file.stem())
	if format.Folders {
		// A converted file names its source in full, so it is found from any folder.
		if found, frame := m.names.Anywhere(name); len(found) > 0 && m.byName[name] == nil {
			return found, frame
		}
		return slices.DeleteFunc(slices.Clone(m.byName[name]), func(e *archive.Entry) bool { return !strings.EqualFold(e.Place, file.Folder()) }), -1
	}
	found := m.byName[name]
	if found == nil {
		found = m.ofSameKind(file, slices.Concat(m.byName[stem], m.byStem[stem]))
	}
	if here := slices.DeleteFunc(slices.Clone(found), func(e *archive.Entry) bool { return e.Place != m.place }); len(here) > 0 {
		return here, -1
	}
	return found, -1
}

// ofSameKind keeps, once each, the entries that the file could be converted to.
func (m matcher) ofSameKind(file File, entries []*archive.Entry) []*archive.Entry {
	if len(entries) == 0 {
		return nil
	}
	kind := kindOfFile(file)
	if !m.contents.Format.NamesAreFiles {
		switch found := renderWareType(file); {
		case found == "RWTX":
			kind = Picture
		case found != "":
			kind = Model
		case file.ext() == ".txt":
			kind = Text
		}
	} else if nativeFileType(m.contents, []File{file}) == "" {
		return nil // the game reads it as it is, under its own name
	}
	var kept []*archive.Entry
	for _, e := range entries {
		if (KindOf(e) == kind || kind == Other && KindOf(e) == Object) && !slices.Contains(kept, e) {
			kept = append(kept, e)
		}
	}
	return kept
}
