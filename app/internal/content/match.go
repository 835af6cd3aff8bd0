package content

import (
	"path"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/naming"
	"rummage/app/internal/content/sniff"
	"rummage/formats/archive"
)

// Match is what some dropped files are for.
type Match struct {
	Files []asset.File
	// Frames numbers the files, when they are exported frames or tracks of the entry.
	Frames []int
	// Entry is what they replace. If it is nil they are added, into Place.
	Entry *archive.Entry
	Place string
	// Choices are the entries that fit equally. The user must pick one as Entry, or leave it out.
	Choices []*archive.Entry
}

// number is the frame or track that one of the files is for.
func (m Match) number(at int) int {
	if m.Frames == nil {
		return 0
	}
	return m.Frames[at]
}

func (m Match) numbered() asset.Parts {
	parts := make(asset.Parts, len(m.Frames))
	for at, number := range m.Frames {
		parts[number] = m.Files[at].Data
	}
	return parts
}

// MatchFiles finds the entry that each file dropped on a place is for: by the name that
// an export gave it, or else by the entry's own.
func MatchFiles(v *asset.View, files []asset.File, place string) []Match {
	m := matcher{
		view: v, names: naming.Of(v.Contents), place: place,
		byName: map[string][]*archive.Entry{}, byStem: map[string][]*archive.Entry{},
	}
	for _, e := range v.Entries() {
		name := strings.ToLower(e.Name)
		stem := asset.Stem(name)
		m.byName[name] = append(m.byName[name], e)
		m.byStem[stem] = append(m.byStem[stem], e)
	}
	files = WithoutOutsideFiles(v.Contents, files)
	if v.Format.Folders {
		files = m.placeFolders(files)
	}
	fits := fitsLayer(v, place)
	var matches []Match
	animations := map[*archive.Entry]int{}
	for _, file := range files {
		found, frame := m.find(file)
		match := Match{Files: []asset.File{file}, Place: place}
		if v.Format.Folders {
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
				matches[at].Files = append(matches[at].Files, file)
				matches[at].Frames = append(matches[at].Frames, frame)
				continue
			}
			animations[match.Entry] = len(matches)
			match.Frames = []int{frame}
		}
		matches = append(matches, match)
	}
	return matches
}

// fitsLayer tells whether a new file belongs in the layer that it was dropped on.
// A game would not load a sound that lay among its textures.
func fitsLayer(v *asset.View, place string) func(asset.File) bool {
	held := map[*asset.Kind]bool{}
	for _, e := range v.Entries() {
		if v.Format.PlaceTypes != nil && e.Place == place {
			held[v.Type(e).Kind] = true
		}
	}
	return func(file asset.File) bool {
		if len(held) == 0 {
			return true
		}
		e, _ := plan(v, []asset.File{file}, asset.ImportOptions{})
		kind := v.Type(&e).Kind
		return kind == asset.Others || held[kind]
	}
}

type matcher struct {
	view           *asset.View
	names          *naming.Names
	place          string
	byName, byStem map[string][]*archive.Entry
}

// placeFolders gives files their paths in the archive. A dropped folder becomes a
// subfolder, unless more of its files are found when it stands for the place itself,
// or for the whole archive: so an export goes back where it came from.
func (m matcher) placeFolders(files []asset.File) []asset.File {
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

func (m matcher) find(file asset.File) ([]*archive.Entry, int) {
	format, exact := m.view.Format, file.Base()
	if format.Folders {
		exact = file.Name
	}
	if e, frame := m.names.Exact(exact); e != nil {
		return []*archive.Entry{e}, frame
	}
	if e := m.view.Entry(naming.ToolKey(file.Base())); e != nil {
		return []*archive.Entry{e}, -1
	}
	name, stem := strings.ToLower(file.Base()), strings.ToLower(file.Stem())
	if format.Folders {
		// A converted file names its source in full, so it is found from any folder.
		if found, frame := m.names.Anywhere(name); len(found) > 0 && m.byName[name] == nil {
			return found, frame
		}
		elsewhere := func(e *archive.Entry) bool { return !strings.EqualFold(e.Place, file.Folder()) }
		return slices.DeleteFunc(slices.Clone(m.byName[name]), elsewhere), -1
	}
	found := m.byName[name]
	if found == nil {
		found = m.ofSameKind(file, slices.Concat(m.byName[stem], m.byStem[stem]))
	}
	here := slices.DeleteFunc(slices.Clone(found), func(e *archive.Entry) bool { return e.Place != m.place })
	if len(here) > 0 {
		return here, -1
	}
	return found, -1
}

// ofSameKind keeps, once each, the entries that the file could be converted to.
func (m matcher) ofSameKind(file asset.File, entries []*archive.Entry) []*archive.Entry {
	if len(entries) == 0 {
		return nil
	}
	kind := sniff.Kind(file)
	if newType := m.view.Family.NewType; newType != nil && !m.view.Format.NamesAreFiles {
		code := newType(asset.File{Name: file.Base(), Data: file.Data}, asset.ImportOptions{})
		kind = m.view.Type(&archive.Entry{Type: code}).Kind
	} else if m.view.Format.NamesAreFiles && nativeFileType(m.view, []asset.File{file}) == "" {
		return nil // the game reads it as it is, under its own name
	}
	var kept []*archive.Entry
	for _, e := range entries {
		own := m.view.Type(e).Kind
		fits := own == kind || kind == asset.Others && own == asset.Objects
		if sniff.IsGLTF(file) {
			fits = takesGLTF(m.view.Type(e), file)
		}
		if fits && !slices.Contains(kept, e) {
			kept = append(kept, e)
		}
	}
	return kept
}
