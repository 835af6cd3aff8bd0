// Package picker asks for files and folders. Windows and macOS have dialogs of their
// own. Elsewhere it has one that, unlike Fyne's, takes a typed path, picks several
// files, and never touches the file that is to be saved.
package picker

import "rummage/app/internal/window/parts"

// Want is what is to be picked.
type Want int

// The things to pick.
const (
	File Want = iota
	Files
	Folder  // which need not exist yet
	NewFile // asks before it returns one that exists
)

// Request is a question for a path.
type Request struct {
	Want   Want
	Title  string
	Verb   string // on the button
	Folder string // where to start
	Name   string // what to suggest
}

// Picker asks, and calls chosen on the UI thread unless the user cancels.
type Picker func(r Request, chosen func(paths []string))

// New returns the system's picker if it has one.
func New(dialogs *parts.Dialogs) Picker {
	own := func(r Request, chosen func([]string)) { show(dialogs, r, chosen) }
	return native(own)
}
