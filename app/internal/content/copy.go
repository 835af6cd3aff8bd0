package content

import (
	"context"
	"strings"

	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/content/texts"
	"rummage/formats/archive"
)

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
		text, err := texts.Decode(e)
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
