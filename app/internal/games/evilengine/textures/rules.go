package textures

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/plain"
	"rummage/app/internal/games/evilengine/renderware"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/rw"
	"rummage/formats/rw/texture"
)

// gameCubeSide is the most that the console's 10 bits for a side can say.
const gameCubeSide = 1024

func check(v *asset.View, e *archive.Entry) (notes asset.Notes) {
	head, _ := e.Data.Head(texture.HeadSize)
	spec, err := texture.SpecOf(head)
	if v.Format != hip.Format || err != nil {
		return nil // its preview says what is wrong
	}
	facts := rw.Inspect(head)
	if facts.Textures > 1 {
		notes.Refuse("texture-count", e.Key, "it holds %d textures, and the game keeps one: make an asset of each",
			facts.Textures)
	}
	if v.Platform != "" && string(spec.Platform) != v.Platform {
		notes.Refuse("texture-platform", e.Key, "it is a texture for the %s, which the %s rejects: "+
			"export it, and drop the PNG on it", spec.Platform, v.Platform)
	}
	info, _ := texture.Describe(head)
	if spec.Platform == texture.GameCube && max(info.Width, info.Height) > gameCubeSide {
		notes.Refuse("texture-size", e.Key,
			"it measures %d×%d, and the GameCube draws no side over %d: make it smaller",
			info.Width, info.Height, gameCubeSide)
	}
	const remedy = "use Fix in the window, or remove it and add its exported PNG"
	return append(notes, renderware.CheckVersion(v, e, facts, "texture-version", remedy)...)
}

// MakeAnew encodes a texture's picture again, as a new texture of the archive's game would be.
func MakeAnew(_ context.Context, draft *asset.View, e *archive.Entry) (fixed asset.Added, err error) {
	p, err := decode(draft, e)
	if err != nil {
		return fixed, err
	}
	t, err := target(draft, e, nil)
	if err != nil {
		return fixed, err
	}
	data, notes, err := t.Convert(p, asset.ImportOptions{})
	if err != nil {
		return fixed, err
	}
	fixed.Notes.Tell(plain.Converted,
		"The texture was converted, as it was not of this game's platform, version or size.")
	fixed.Notes = append(fixed.Notes, notes...)
	fixed.Entry, err = draft.SetData(e.Key, data)
	return fixed, err
}

// named is a texture of a dictionary, under the name of the asset that a model would look for.
func named(dictionary *archive.Data) ([]asset.File, error) {
	data, err := dictionary.Bytes()
	if err != nil {
		return nil, err
	}
	singles, err := rw.Textures(data)
	var files []asset.File
	for _, single := range singles {
		spec, _ := texture.SpecOf(single) // one that is damaged has no name
		name := archive.DecodeName([]byte(spec.Name)) + Suffix
		files = append(files, asset.File{Name: name, Data: archive.FromBytes(single)})
	}
	if len(files) == 0 {
		err = cmp.Or(err, errors.New("the texture dictionary is empty"))
	}
	return files, err
}

// KeepOne leaves an asset the texture of its own name, or else the first.
func KeepOne(_ context.Context, draft *asset.View, e *archive.Entry) (fixed asset.Added, err error) {
	files, err := named(e.Data)
	if err != nil {
		return fixed, err
	}
	kept := files[max(0, slices.IndexFunc(files, func(f asset.File) bool { return strings.EqualFold(f.Name, e.Name) }))]
	fixed.Notes.Tell(asset.PartTaken, "Of its %d textures only %q was taken, as an asset holds one. "+
		"Add the file to make an asset of each.", len(files), strings.TrimSuffix(kept.Name, Suffix))
	fixed.Entry, err = draft.SetData(e.Key, kept.Data)
	return fixed, err
}

func holdsSeveral(file asset.File) bool {
	head, _ := file.Data.Head(texture.HeadSize) // a fault shows when the file is read
	return rw.TypeOf(head, file.Data.Size()) == "RWTX" && rw.Inspect(head).Textures > 1
}

// add makes an asset of each texture of a dictionary, under that texture's own name.
func add(
	ctx context.Context, draft *asset.View, e archive.Entry, files []asset.File, o asset.ImportOptions,
) (last asset.Added, err error) {
	addOne := Form.Row().Add
	if len(files) > 1 || !holdsSeveral(files[0]) {
		return addOne(ctx, draft, e, files, o)
	}
	if files, err = named(files[0].Data); err != nil {
		return last, err
	}
	var notes asset.Notes
	notes.Tell("split", "Each of its %d textures became an asset, under its own name.", len(files))
	err = draft.Try(func() error {
		for _, file := range files {
			e.Name = file.Name
			if last, err = addOne(ctx, draft, e, []asset.File{file}, o); err != nil {
				return err
			}
			notes = append(notes, last.Notes...)
		}
		return nil
	})
	last.Notes = notes
	return last, err
}
