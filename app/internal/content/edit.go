package content

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"rummage/app/internal/content/links"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/content/texts"
	"rummage/formats/archive"
)

// inTable reports whether e is a sound whose header lies in a table of the archive.
func inTable(c *archive.Contents, e *archive.Entry) bool {
	return !c.Format.NamesAreFiles && KindOf(e) == Sound
}

// Remove takes entries out, and sounds out of their table.
func Remove(draft *archive.Contents, entries []*archive.Entry) (notes []string, err error) {
	if IsLoose(draft) {
		return nil, errors.New("a single file has nothing that can be removed")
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
		return nil, errors.New("the sounds cannot play without their table: remove them with it, or leave it")
	}
	if len(listed) > 0 {
		if notes, err = sounds.Remove(draft, listed...); err != nil {
			return nil, err
		}
	}
	draft.Remove(plain...)
	return notes, nil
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

// InUse warns, in a sentence each, of those entries that others refer to.
func (v *View) InUse(ctx context.Context, entries []*archive.Entry) ([]string, error) {
	index, err := v.Links(ctx)
	if err != nil {
		return nil, err
	}
	going := map[string]bool{}
	for _, e := range entries {
		going[e.Key] = true
	}
	var warnings []string
	for _, e := range entries {
		var users []string
		seen := map[string]bool{}
		for _, user := range index.UsedBy(e.Key) {
			// A sound's table is brought into line by the same edit.
			if (user.Archive != 0 || !going[user.Key]) && user.Type != "SNDI" && !seen[user.Name] {
				users, seen[user.Name] = append(users, user.Name), true
			}
		}
		const named = 3
		if len(users) > named {
			users = append(users[:named], fmt.Sprintf("%d more", len(users)-named))
		}
		if len(users) > 0 {
			warnings = append(warnings, fmt.Sprintf("%s is used by %s.", e.Name, strings.Join(users, ", ")))
		}
	}
	return warnings, nil
}

// Links is what uses what. It is worked out once.
func (v *View) Links(ctx context.Context) (*links.Index, error) {
	v.linking.Lock()
	defer v.linking.Unlock()
	var err error
	if v.links == nil {
		v.links, err = links.NewIndex(ctx, v.Library())
	}
	return v.links, err
}

// Copy brings an entry of another archive into a place of draft, or with "" its usual one.
// What the two platforms store differently is converted where Rummage knows how.
func Copy(ctx context.Context, draft, from *archive.Contents, e *archive.Entry, place string) (notes []string, err error) {
	clone := *e
	clone.Place = place
	if draft.Format != from.Format {
		return copyAcrossFormats(ctx, draft, from, e, place)
	}
	if draft.Format.NamesAreFiles {
		clone.Key = "" // so that it is held to the rules of a new name
	}
	switch foreign := draft.Platform != from.Platform && !draft.Format.NamesAreFiles; {
	case inTable(from, e):
		_, notes, err = sounds.Copy(ctx, draft, from, clone)
		return notes, err
	case KindOf(e) == SoundTable:
		return []string{"A sound table is not copied: each sound brings its own row."}, nil
	case foreign && KindOf(e) == Picture:
		if clone.Data, notes, err = pictures.Convert(draft, from, e); err != nil {
			return nil, err
		}
	case foreign && KindOf(e) == Text:
		text, err := texts.Decode(from, e)
		if err == nil {
			_, err = texts.Add(draft, clone, text)
		}
		return nil, err
	case foreign:
		notes = []string{"Its bytes were copied as they are, though they were made for another platform."}
	}
	_, err = draft.Add(clone)
	return notes, err
}

// copyAcrossFormats goes the way of an export and a drop.
func copyAcrossFormats(ctx context.Context, draft, from *archive.Contents, e *archive.Entry, place string) ([]string, error) {
	file := File{Name: e.Name, Data: e.Data}
	if !from.Format.NamesAreFiles {
		converted, err := NewView(from, nil).convert(ctx, e, true)
		if err != nil {
			return nil, err
		}
		if len(converted.files) > 0 {
			file.Name = strings.TrimSuffix(e.Name, textureSuffix) + converted.ext
			if file.Data, err = inMemory(converted.files[0]); err != nil {
				return nil, err
			}
		}
	}
	_, notes, err := Add(ctx, draft, []File{file}, ImportOptions{Place: place})
	return notes, err
}
