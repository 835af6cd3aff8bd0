package content

import (
	"errors"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

// Remove takes entries out, with all that the rest of the archive records of them.
func Remove(draft *asset.View, entries []*archive.Entry) error {
	if IsLoose(draft.Contents) {
		return errors.New("a single file has nothing that can be removed")
	}
	if draft.Family.Remove != nil {
		return draft.Family.Remove(draft, entries)
	}
	draft.Remove(asset.Keys(entries)...)
	return nil
}

// Rename renames an entry, and keeps the rest of the archive in step.
func Rename(draft *asset.View, e *archive.Entry, name string) (*archive.Entry, error) {
	if draft.Family.Rename != nil {
		return draft.Family.Rename(draft, e, name)
	}
	return draft.Rename(e.Key, name)
}
