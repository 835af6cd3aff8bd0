// Package scenes is what the types of model that Rummage reads but does not write have in common.
package scenes

import (
	"bytes"
	"context"
	"errors"
	"image"
	"io"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/gltf"
	"rummage/formats/model"
	"rummage/formats/picture"
)

// Loader builds an entry's scene, with its textures.
type Loader func(ctx context.Context, v *asset.View, e *archive.Entry) (*model.Scene, error)

// Row makes a row that shows one scene, and exports another as glTF beside the entry's own bytes.
func Row(shown, exported Loader) *asset.Type {
	return &asset.Type{
		Kind: asset.Models, Decode: shown.value, Export: exported.export, IsOwnForm: IsOwnForm, Replace: Refuse,
	}
}

func (load Loader) value(ctx context.Context, v *asset.View, e *archive.Entry) (asset.Value, error) {
	scene, err := load(ctx, v, e)
	if err == nil && scene.Triangles() == 0 && len(scene.Markers) == 0 {
		err = asset.ErrNothingToDraw
	}
	return asset.Scene{Scene: scene}, err
}

func (load Loader) export(
	ctx context.Context, v *asset.View, e *archive.Entry, _ asset.ExportOptions,
) (asset.Conversion, error) {
	c := asset.Conversion{WithRaw: true}
	scene, err := load(ctx, v, e)
	if err != nil || scene.Triangles() == 0 {
		return c, err
	}
	c.Files = asset.Series(".glb", func(w io.Writer) error { return gltf.Write(w, scene) })
	if missing := scene.MissingTextures(); len(missing) > 0 {
		c.Notes.Warn("texture-missing", e.Key, "exported without %s that could not be found: %s",
			asset.Count(len(missing), "texture"), strings.Join(missing, ", "))
	}
	return c, nil
}

// IsOwnForm takes any file but glTF as it is.
func IsOwnForm(_ *asset.View, file asset.File) bool {
	head, _ := file.Data.Head(4) // a fault shows when the file is read
	return !bytes.Equal(head, []byte("glTF")) && file.Extension() != ".gltf"
}

// Refuse is the answer to a file that would need converting.
func Refuse(
	_ context.Context, _ *asset.View, e *archive.Entry, _ []asset.File, _ asset.ImportOptions,
) (asset.Notes, error) {
	kind := strings.ToUpper(e.Type)
	return nil, asset.Mismatch(errors.New("it cannot be converted to " + kind + ": use another " + kind + " file"))
}

// Parts lists those of every instance, at every level of detail.
func Parts(scene *model.Scene) (parts []*model.Part) {
	for _, instance := range scene.Instances {
		for mesh := instance.Mesh; mesh != nil; mesh = mesh.Coarser {
			for i := range mesh.Parts {
				parts = append(parts, &mesh.Parts[i])
			}
		}
	}
	return parts
}

// TextureNames lists the textures of a scene in order, once each in any letter case.
func TextureNames(scene *model.Scene) (names []string) {
	for _, part := range Parts(scene) {
		if part.Material.TextureName != "" {
			names = append(names, part.Material.TextureName)
		}
	}
	slices.SortStableFunc(names, func(a, b string) int {
		return strings.Compare(strings.ToLower(a), strings.ToLower(b))
	})
	return slices.CompactFunc(names, strings.EqualFold)
}

// AddTextures gives a scene that has just been decoded its textures. find is asked once for each name, in lower
// case, and gives nil for one that is missing. A material blends no more than its texture's alpha calls for.
func AddTextures(ctx context.Context, scene *model.Scene, find func(name string) *image.NRGBA) error {
	type texture struct {
		pixels *image.NRGBA
		most   model.Blend
	}
	blends := [...]model.Blend{
		picture.Opaque: model.Opaque, picture.CutOut: model.CutOut, picture.Blended: model.Blended,
	}
	textures := map[string]texture{"": {}}
	for _, part := range Parts(scene) {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		name := strings.ToLower(part.Material.TextureName)
		t, known := textures[name]
		if !known {
			t.pixels = find(name)
			if t.pixels != nil {
				t.most = blends[picture.AlphaOf(t.pixels)]
			}
			textures[name] = t
		}
		part.Material.Texture = t.pixels
		part.Material.Blend = min(part.Material.Blend, t.most)
	}
	return nil
}
