package window

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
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

func capital(text string) string { return strings.TrimSuffix(parts.Sentence(text), ".") }

func (t *archiveTab) archiveSheet() sheet {
	state, c := t.state, t.state.Contents
	s := sheet{name: state.Name, kind: c.Format.Title + " archive"}
	s.add("Game", c.Game)
	s.add("Platform", c.Platform)
	if state.File != nil {
		if t.holder != nil {
			s.add("Inside", t.holder.tab.state.Name)
		} else if folder, err := filepath.Abs(filepath.Dir(state.Path())); err == nil {
			s.add("Folder", folder)
		}
		s.add("On disk", asset.Size(state.File.Data.Size()))
		s.addProblems(state.File.Problems, "")
	}
	if state.Unprotected != nil {
		s.warnings = append(s.warnings, fmt.Sprintf("Unsaved changes would not survive a crash: %v.", state.Unprotected))
	}
	return s
}

func (s *sheet) addProblems(problems []archive.Problem, key string) {
	const most = 5
	for _, p := range problems {
		if p.Key == key && len(s.warnings) < most {
			s.warnings = append(s.warnings, parts.Sentence(p.Message))
		}
	}
}

func (s *sheet) addTotals(totals outline.Totals) {
	counts := totals.Counts
	counts[asset.Others.Order] += counts[asset.SoundTables.Order]
	s.add("Contents", asset.Size(totals.Size))
	for _, kind := range kinds {
		if counts[kind.Order] > 0 {
			s.add(kind.Plural, strconv.Itoa(counts[kind.Order]))
		}
	}
}

var kinds = []*asset.Kind{asset.Pictures, asset.Models, asset.Sounds, asset.Texts, asset.Archives, asset.Objects, asset.Others}

// entrySheet reads headers, so it runs off the UI thread.
func entrySheet(source *viewer.Source, state document.State, e *archive.Entry, place string, change document.Change) sheet {
	s := sheet{name: e.Name, kind: asset.TypeLabel(e)}
	if change.After != nil {
		s.add("Unsaved", change.Verb())
	}
	if describe := source.Type(e).Describe; describe != nil {
		s.facts = append(s.facts, describe(source.View, e)...)
	}
	if e.Data.Size() > 0 || source.Type(e).Holder == nil { // an empty one may lie in its table
		s.add("Size", asset.Size(e.Data.Size()))
	}
	if !source.Format.NamesAreFiles {
		s.add("ID", e.Key)
	}
	if source.Format.Folders {
		place = e.Place
	}
	s.add(capital(source.Format.PlaceNoun), place)
	for _, attr := range e.Attrs {
		if date, err := time.Parse(time.RFC3339, attr.Value); err == nil {
			attr.Value = date.Local().Format("2006-01-02 15:04")
		}
		s.add(capital(attr.Name), attr.Value)
	}
	if file := state.File; file != nil && change.After == nil {
		s.addProblems(file.Problems, e.Key)
		const quickToRead = 4 << 20
		if file.Verify != nil && e.Data.Err() == nil && e.Data.Size() < quickToRead {
			s.addProblems(file.Verify(e), e.Key)
		}
	}
	for _, note := range source.Advice() {
		s.addProblems([]archive.Problem{{Key: note.Key, Message: note.Words}}, e.Key)
	}
	return s
}

// groupSheet describes whatever is selected that is not one entry.
func (t *archiveTab) groupSheet() sheet {
	c, focus := t.state.Contents, t.tree.Lead()
	if row := t.sidebar.list.Cursor; row >= 0 && t.tree.Rows()[row].Block != nil {
		b := t.tree.Rows()[row].Block
		s := sheet{name: b.Title, kind: strings.TrimSpace("Block " + blockTag(b))}
		s.add("Offset", fmt.Sprintf("%d (0x%X)", b.Offset, b.Offset))
		s.add("Size", asset.Size(b.Size))
		return s
	}
	s, totals := t.archiveSheet(), t.tree.Totals
	if t.tree.Several() {
		totals = t.tree.ChosenTotals
		s = sheet{name: asset.Count(len(t.tree.Chosen()), asset.EntryNoun(c.Format)), kind: "Selected"}
	} else if place, ok := c.Place(focus.ID); ok && focus.Kind == outline.Place {
		totals = t.tree.ChosenTotals
		s = sheet{name: t.tree.PlaceLabel(place.ID), kind: capital(c.Format.PlaceNoun)}
		if place.Type != "" {
			s.kind += " " + place.ID + " (" + place.Type + ")"
		}
	}
	s.addTotals(totals())
	return s
}
