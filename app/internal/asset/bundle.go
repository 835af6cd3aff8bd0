package asset

import "rummage/formats/archive"

// Bundle is a new archive of an entry and all that it needs, but for what comes with the game.
type Bundle struct {
	*archive.Contents
	Stock   int // how many files were left out as the game's own
	Missing []Lack
	Notes   Notes
}

// Lack is something that is needed and was not found.
type Lack struct {
	Name string `json:"name"`
	User string `json:"usedBy"` // the file that names it
}
