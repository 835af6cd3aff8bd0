// Package models turns a HIP's model and level assets into scenes, with their textures
// and animations, and glTF files into models and animations.
package models

import (
	"context"
	"errors"
	"io"

	"rummage/app/internal/asset"
	"rummage/app/internal/games/evilengine/renderware"
	"rummage/app/internal/games/evilengine/textures"
	"rummage/formats/archive"
	"rummage/formats/gltf"
	"rummage/formats/hip"
	"rummage/formats/rw"
)

// Row makes the row for a model, or for part of a level's geometry.
func Row() *asset.Type {
	return &asset.Type{
		Kind: asset.Models, Describe: describeModel, Measure: measure, Decode: decode, Export: export,
		IsOwnForm: isModel, Replace: replaceModel, Add: addModel, Check: renderware.CheckModel,
	}
}

func isTerrain(e *archive.Entry) bool { return e.Type == "JSP" || e.Type == "BSP" }

// TextureKey is the key of the asset that a model's texture name refers to.
func TextureKey(name string) string { return hip.Key(hip.NameID(name + textures.Suffix)) }

func decode(ctx context.Context, v *asset.View, e *archive.Entry) (asset.Value, error) {
	return animated(ctx, v, e)
}

// animated loads a model with the animations that fit it.
func animated(ctx context.Context, v *asset.View, e *archive.Entry) (s asset.Scene, err error) {
	s.Scene, s.Notice, err = newLoader(ctx, v.Library()).scene(e)
	if err == nil && s.Skeleton != nil {
		s.Clips, err = castOf.Of(v).clipsFor(ctx, e, s.Scene)
	}
	return s, err
}

func export(ctx context.Context, v *asset.View, e *archive.Entry, _ asset.ExportOptions) (c asset.Conversion, _ error) {
	scene, err := animated(ctx, v, e)
	if errors.Is(err, asset.ErrNothingToDraw) {
		return c, nil
	}
	if err != nil {
		return c, err
	}
	c.Files = asset.Series(".glb", func(w io.Writer) error { return gltf.Write(w, scene.Scene) })
	if scene.Notice != "" {
		c.Notes.Warn("skin-unread", e.Key, "%s", scene.Notice)
	}
	for _, name := range scene.MissingTextures() {
		c.Notes.Warn("texture-missing", e.Key, "its texture %s was not found", name)
	}
	return c, nil
}

func isModel(_ *asset.View, file asset.File) bool {
	head, _ := file.Data.Head(archive.HeadSize) // a fault shows when the file is read
	found := rw.TypeOf(head, file.Data.Size())
	return found != "" && found != "RWTX"
}
