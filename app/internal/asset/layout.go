package asset

import (
	"rummage/app/internal/asset/form"
	"rummage/formats/archive"
)

// Layout is what can be done with the entries of a type whose fields are known.
type Layout struct {
	Read func(v *View, e *archive.Entry) (*form.Form, error)
	// Edit makes all of some edits, or none. It is given no [form.Revert].
	Edit func(draft *View, key string, edits []form.Edit) error
	// Duplicate adds a copy under a new name, which its own fields then go by.
	Duplicate func(draft *archive.Contents, e *archive.Entry, name string) (*archive.Entry, error)
	// Naming lists the fields in which e names the entry with a key.
	Naming func(c *archive.Contents, e *archive.Entry, key string) []string
}

// OnlyFields reports whether the type's fields are all that there is to show of it.
func (t *Type) OnlyFields() bool { return t.Fields != nil && t.Decode == nil }
