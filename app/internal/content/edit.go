package content

import (
	"errors"
	"slices"

	"rummage/app/internal/content/sounds"
	"rummage/formats/archive"
)

// inTable reports whether e is a sound whose header lies in a table of the archive.
func inTable(c *archive.Contents, e *archive.Entry) bool {
	return !c.Format.NamesAreFiles && KindOf(e) == Sound
}

// Remove takes entries out, and sounds out of their table.
func Remove(draft *archive.Contents, entries []*archive.Entry) error {
	if IsLoose(draft) {
		return errors.New("a single file has nothing that can be removed")
	}
	var listed, plain []string
	for _, e := range entries {
		if inTable(draft, e) {
			listed = append(listed, e.Key)
		} else {
			plain = append(plain, e.Key)
		}
	}
	if slices.ContainsFunc(entries, sounds.IsTable) && strandsSounds(draft, entries) {
		return errors.New("the sounds cannot play without their table: remove them with it, or leave it")
	}
	if len(listed) > 0 {
		if err := sounds.Remove(draft, listed...); err != nil {
			return err
		}
	}
	draft.Remove(plain...)
	return nil
}

// strandsSounds reports whether sounds would be left with no table once some entries have gone.
func strandsSounds(c *archive.Contents, going []*archive.Entry) bool {
	left := c.Clone()
	keys := make([]string, len(going))
	for at, e := range going {
		keys[at] = e.Key
	}
	left.Remove(keys...)
	return slices.ContainsFunc(left.Entries(), sounds.Is) && !slices.ContainsFunc(left.Entries(), sounds.IsTable)
}

// Rename renames an entry, and keeps the IDs in a sound table in step.
func Rename(draft *archive.Contents, e *archive.Entry, name string) (*archive.Entry, error) {
	if inTable(draft, e) || sounds.IsTable(e) {
		return sounds.Rename(draft, e.Key, name)
	}
	return draft.Rename(e.Key, name)
}
