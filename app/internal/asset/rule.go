package asset

import (
	"context"

	"rummage/formats/archive"
)

// Rule lists how an archive as a whole breaks a rule of its game. It runs with every edit, so it reads little.
type Rule func(v *View) Notes

// Check lists the rules that an entry breaks. It may read all of its bytes.
type Check func(v *View, e *archive.Entry) Notes

// Fix mends what the notes of one code tell of.
type Fix struct {
	Title string // what it does: "Convert the texture"
	When  When
	// Apply is given the note's entry, or nil, and returns it as it is afterwards.
	Apply func(ctx context.Context, draft *View, e *archive.Entry) (Added, error)
}

// When is how soon a fix is applied.
type When int

// Each includes those before it.
const (
	WhenAsked   When = iota
	WhenAdded        // to a new entry
	WhenBroken       // to an entry that did not break the rule before
	WhenChanged      // to any entry that is given new bytes
)

// Broken lists the rules that an entry breaks: its row's, and those for every entry of its family.
func (v *View) Broken(e *archive.Entry) (notes Notes) {
	if check := v.Type(e).Check; check != nil && e.Data.Err() == nil {
		e = readOnce(e)
		notes = check(v, e)
	}
	if v.Family.Check != nil {
		notes = append(notes, v.Family.Check(v, e)...)
	}
	return notes
}

// readOnce holds a small entry's bytes, so that its rules do not each go to the file.
func readOnce(e *archive.Entry) *archive.Entry {
	const small = 4 << 10
	if e.Data.Size() > small {
		return e
	}
	data, err := e.Data.Bytes()
	if err != nil {
		return e
	}
	held := *e
	held.Data = archive.FromBytes(data)
	return &held
}
