package details

import (
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/formats/archive"
)

// sheet is what the details say of something.
type sheet struct {
	name, kind string
	facts      archive.Attrs
	warnings   []string
}

func (s *sheet) add(name, value string) {
	if value != "" {
		s.facts = append(s.facts, archive.Attr{Name: name, Value: value})
	}
}

func (s *sheet) warn(notes asset.Notes, key string) {
	const most = 5
	for _, note := range notes {
		if note.Key == key && len(s.warnings) < most {
			s.warnings = append(s.warnings, parts.Sentence(note.Words))
		}
	}
}

func (s *sheet) warnOfProblems(problems []archive.Problem, key string) {
	var notes asset.Notes
	notes.AddProblems(asset.Damaged, problems...)
	s.warn(notes, key)
}

func capital(text string) string { return strings.TrimSuffix(parts.Sentence(text), ".") }

// entrySheet reads headers, so it runs off the UI thread.
func entrySheet(v *viewer.Source, file *document.File, e *archive.Entry, place string, change document.Change) sheet {
	s, row := sheet{name: e.Name, kind: asset.TypeLabel(e)}, v.Type(e)
	if change.After != nil {
		s.add("Unsaved", change.Verb())
	}
	if row.Describe != nil {
		for _, fact := range row.Describe(v.View, e) {
			s.add(fact.Name, fact.Value)
		}
	}
	if e.Data.Size() > 0 || v.Holder(e) == nil { // an empty sound may lie in its table
		s.add("Size", asset.Size(e.Data.Size()))
	}
	if !v.Format.NamesAreFiles {
		s.add("ID", e.Key)
	}
	if v.Format.Folders {
		place = e.Place
	}
	s.add(capital(v.Format.PlaceNoun), place)
	for _, attr := range e.Attrs {
		if date, err := time.Parse(time.RFC3339, attr.Value); err == nil {
			attr.Value = date.Local().Format("2006-01-02 15:04")
		}
		if explain := v.Format.Explain; explain != nil {
			attr.Value = explain(attr)
		}
		s.add(capital(attr.Name), attr.Value)
	}
	if file != nil && change.After == nil {
		s.warnOfProblems(file.Problems, e.Key)
		const quickToRead = 4 << 20
		if file.Verify != nil && e.Data.Err() == nil && e.Data.Size() < quickToRead {
			s.warnOfProblems(file.Verify(e), e.Key)
		}
	}
	s.warn(v.Advice(), e.Key)
	s.warn(v.Broken(e), e.Key)
	return s
}

// groupSheet describes whatever is selected that is not one entry.
func groupSheet(a *workspace.Archive) (s sheet) {
	c, tree := a.State.Contents, a.Tree
	if row := tree.FocusRow(); row.Block != nil {
		s = sheet{name: row.Block.Title, kind: strings.TrimSpace("Block " + row.BlockTag())}
		s.add("Offset", fmt.Sprintf("%d (0x%X)", row.Block.Offset, row.Block.Offset))
		s.add("Size", asset.Size(row.Block.Size))
		return s
	}
	switch place, _ := c.Place(tree.Lead().ID); {
	case tree.Several():
		s = sheet{name: a.Count(len(tree.Chosen())), kind: "Selected"}
		s.addTotals(tree.ChosenTotals())
	case tree.OnePlace():
		s = sheet{name: tree.PlaceLabel(place.ID), kind: capital(c.Format.PlaceNoun)}
		if place.Type != "" {
			s.kind += " " + place.ID + " (" + place.Type + ")"
		}
		s.addTotals(tree.ChosenTotals())
	case tree.Lead().Kind == outline.OfType:
		s = sheet{name: tree.TypeOf(tree.Lead()).Label, kind: "Type"}
		s.add(capital(c.Format.PlaceNoun), tree.PlaceLabel(tree.PlaceOf(tree.Lead())))
		s.addTotals(tree.ChosenTotals())
	default:
		s = archiveSheet(a)
		s.addTotals(tree.Totals())
	}
	return s
}

func archiveSheet(a *workspace.Archive) sheet {
	state, c := a.State, a.State.Contents
	s := sheet{name: state.Name, kind: c.Format.Title + " archive"}
	if a.View.Family.IsDisc() {
		s.kind = capital(c.Format.Title)
	}
	s.add("Game", c.Game)
	s.add("Game ID", a.View.Family.ID(c))
	s.add("Platform", c.Platform)
	if state.File != nil {
		if parent := a.Parent(); parent != nil {
			s.add("Inside", parent.State.Name)
		} else if folder, err := filepath.Abs(filepath.Dir(state.Path())); err == nil {
			s.add("Folder", folder)
		}
		s.add("On disk", asset.Size(state.File.Data.Size()))
		s.warnOfProblems(state.File.Problems, "")
	}
	if state.Unprotected != nil {
		s.warnings = append(s.warnings, "Unsaved changes would not survive a crash: "+state.Unprotected.Error()+".")
	}
	return s
}

func (s *sheet) addTotals(totals outline.Totals) {
	s.add("Contents", asset.Size(totals.Size))
	for _, group := range totals.Groups() {
		s.add(group.Kind.Plural, asset.Number(group.Count))
	}
}
