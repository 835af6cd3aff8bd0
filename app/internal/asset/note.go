package asset

import (
	"fmt"
	"slices"

	"rummage/formats/archive"
)

// Note is something to tell the user. Logic, JSON and tests read its code; only people read its words.
type Note struct {
	Key      string   `json:"key,omitempty"` // the entry, or empty for the whole archive
	Words    string   `json:"message"`
	Code     Code     `json:"code"`
	Severity Severity `json:"severity"`
}

// Code names the matter of a note. Scripts read it, so one that is released keeps its meaning.
type Code string

// The codes that several packages give or read. The others stand where their notes are made.
const (
	Damaged   Code = "damaged"
	Resized   Code = "resized"    // which [ImportOptions.KeepNewSize] prevents
	AlphaLost Code = "alpha-lost" // which [ImportOptions.KeepTransparency] prevents
	// LoudnessDiffers is prevented by [ImportOptions.MatchLoudness].
	LoudnessDiffers Code = "loudness-differs"
	Unconverted     Code = "unconverted"
	PartTaken       Code = "part-taken"
	PassedOver      Code = "passed-over"
	TextureTaken    Code = "texture-taken" // which [ImportOptions.LeaveTextures] prevents
	Untried         Code = "untried"
)

// Severity is how much a note matters.
type Severity string

// The severities.
const (
	Info    Severity = "info"
	Warning Severity = "warning"
	// Unloadable is a warning of what the game cannot load, and so the end of an edit that would cause it.
	Unloadable Severity = "unloadable"
	Error      Severity = "error" // something is lost
)

// Notes collects notes.
type Notes []Note

// Tell adds a sentence on what was done.
func (n *Notes) Tell(code Code, format string, args ...any) {
	*n = append(*n, Note{Code: code, Severity: Info, Words: fmt.Sprintf(format, args...)})
}

// Warn adds a warning about the entry with a key. Its words follow that entry's name.
func (n *Notes) Warn(code Code, key, format string, args ...any) {
	*n = append(*n, Note{Code: code, Severity: Warning, Key: key, Words: fmt.Sprintf(format, args...)})
}

// Refuse is [Notes.Warn] for what the game cannot load. Its words give the cause, and what to do.
func (n *Notes) Refuse(code Code, key, format string, args ...any) {
	*n = append(*n, Note{Code: code, Severity: Unloadable, Key: key, Words: fmt.Sprintf(format, args...)})
}

// AddProblems adds what a container says: its warnings under a code, and its errors as [Damaged].
func (n *Notes) AddProblems(code Code, problems ...archive.Problem) {
	for _, p := range problems {
		if p.Fatal {
			*n = append(*n, Note{Code: Damaged, Severity: Error, Key: p.Key, Words: p.Message})
		} else {
			n.Warn(code, p.Key, "%s", p.Message)
		}
	}
}

// Has reports whether any note has a code.
func (n Notes) Has(code Code) bool {
	return slices.ContainsFunc(n, func(note Note) bool { return note.Code == code })
}

// Lines gives the words of each.
func (n Notes) Lines() []string {
	var lines []string
	for _, note := range n {
		lines = append(lines, note.Words)
	}
	return lines
}

// About puts the entry's name before the note's words.
func (n Note) About(c *archive.Contents) string {
	if e := c.Entry(n.Key); e != nil {
		return Label(c, e) + ": " + n.Words
	}
	return n.Words
}
