package content

import (
	"context"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

// Copy brings an entry of another archive into a place of draft, or with "" its usual one.
// What the two platforms store differently is converted where Rummage knows how.
func Copy(ctx context.Context, draft, from *asset.View, e *archive.Entry, place string) (asset.Notes, error) {
	if draft.Format != from.Format {
		return copyAcrossFormats(ctx, draft, from, e, place)
	}
	clone := *e
	clone.Place = place
	added, err := addCopy(ctx, draft, from, clone)
	if err != nil || added.Entry == nil {
		return added.Notes, err
	}
	admitted, err := Admit(ctx, draft, added.Entry, nil)
	return append(added.Notes, admitted.Notes...), err
}

func addCopy(ctx context.Context, draft, from *asset.View, clone archive.Entry) (added asset.Added, err error) {
	switch row := draft.Type(&clone); {
	case draft.Format.NamesAreFiles:
		clone.Key = "" // so that it is held to the rules of a new name
	case row.Copy != nil:
		added.Notes, err = row.Copy(ctx, draft, from, clone)
		added.Entry = draft.Entry(clone.Key)
		return added, err
	case draft.Platform != from.Platform && draft.Type(&clone).Add == nil:
		added.Notes.Tell(asset.Unconverted,
			"Its bytes were copied as they are, though they were made for another platform.")
	}
	added.Entry, err = draft.Add(clone)
	return added, err
}

// copyAcrossFormats goes the way of an export and a drop.
func copyAcrossFormats(
	ctx context.Context, draft, from *asset.View, e *archive.Entry, place string,
) (asset.Notes, error) {
	file := asset.File{Name: e.Name, Data: e.Data}
	if !from.Format.NamesAreFiles {
		converted, err := convert(ctx, from, e, asset.ExportOptions{GIF: true})
		if err != nil {
			return nil, err
		}
		if len(converted.Files) > 0 {
			file.Name = strings.TrimSuffix(e.Name, from.Type(e).NameSuffix) + converted.Files[0].Extension
			if file.Data, err = inMemory(converted.Files[0]); err != nil {
				return nil, err
			}
		}
	}
	added, err := Add(ctx, draft, []asset.File{file}, asset.ImportOptions{Place: place})
	return added.Notes, err
}
