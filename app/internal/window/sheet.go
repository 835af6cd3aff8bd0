package window

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"rummage/app/internal/content"
	"rummage/app/internal/content/pictures"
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
		s.add("On disk", content.Size(state.File.Data.Size()))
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
	counts[content.Other] += counts[content.SoundTable]
	s.add("Contents", content.Size(totals.Size))
	for kind, label := range kindLabels {
		if label != "" && counts[kind] > 0 {
			s.add(label, strconv.Itoa(counts[kind]))
		}
	}
}

var kindLabels = [...]string{
	content.Picture: "Pictures", content.Model: "Models", content.Sound: "Sounds", content.Text: "Texts",
	content.Nested: "Archives", content.Object: "Objects", content.Other: "Others",
}

// entrySheet reads headers, so it runs off the UI thread.
func entrySheet(source *viewer.Source, state document.State, e *archive.Entry, place string, change document.Change) sheet {
	s := sheet{name: e.Name, kind: content.TypeLabel(e)}
	if change.After != nil {
		s.add("Unsaved", change.Verb())
	}
	switch content.KindOf(e) {
	case content.Picture:
		s.addPicture(source, e)
	case content.Sound:
		s.addSound(source, e)
	}
	if e.Data.Size() > 0 || content.KindOf(e) != content.Sound { // an empty one may lie in its table
		s.add("Size", content.Size(e.Data.Size()))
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
	s.addProblems(source.Advice(state.Name), e.Key)
	return s
}

func (s *sheet) addPicture(source *viewer.Source, e *archive.Entry) {
	info, err := pictures.Describe(source.Contents, e)
	if err != nil {
		return
	}
	s.add("Pixels", fmt.Sprintf("%d × %d", info.Width, info.Height))
	s.add("Stored as", info.Encoding)
	if info.Frames > 1 {
		s.add("Frames", strconv.Itoa(info.Frames))
	}
	if info.Mips > 1 {
		s.add("Mips", strconv.Itoa(info.Mips))
	}
	s.add("Colours", pictures.PaletteNote(source.Contents, e, info, source.Pictures))
}

func (s *sheet) addSound(source *viewer.Source, e *archive.Entry) {
	tracks, err := source.Sounds(e)
	if err != nil || len(tracks) == 0 {
		return
	}
	first := tracks[0]
	if first.Rate > 0 {
		s.add("Length", content.Length(first)+map[bool]string{true: ", loops"}[first.Loops])
		s.add("Rate", fmt.Sprintf("%d Hz, %s", first.Rate, viewer.Channels(first.Channels)))
	}
	s.add("Stored as", first.Codec)
	if len(tracks) > 1 {
		s.add("Tracks", strconv.Itoa(len(tracks)))
	}
}

// groupSheet describes whatever is selected that is not one entry.
func (t *archiveTab) groupSheet() sheet {
	c, focus := t.state.Contents, t.tree.Lead()
	if row := t.sidebar.list.Cursor; row >= 0 && t.tree.Rows()[row].Block != nil {
		b := t.tree.Rows()[row].Block
		s := sheet{name: b.Title, kind: strings.TrimSpace("Block " + blockTag(b))}
		s.add("Offset", fmt.Sprintf("%d (0x%X)", b.Offset, b.Offset))
		s.add("Size", content.Size(b.Size))
		return s
	}
	s, totals := t.archiveSheet(), t.tree.Totals
	if t.tree.Several() {
		totals = t.tree.ChosenTotals
		s = sheet{name: content.Count(len(t.tree.Chosen()), content.EntryNoun(c.Format)), kind: "Selected"}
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
