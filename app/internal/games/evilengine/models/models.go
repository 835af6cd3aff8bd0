// Package models turns a HIP's model and level assets into scenes, with their textures.
package models

import (
	"context"
	"errors"
	"io"

	"rummage/app/internal/asset"
	"rummage/app/internal/games/evilengine/textures"
	"rummage/formats/archive"
	"rummage/formats/gltf"
	"rummage/formats/hip"
	"rummage/formats/rw"
)

// Row makes the row for a model, or for part of a level's geometry.
func Row() *asset.Type {
	return &asset.Type{Kind: asset.Models, Decode: decode, Export: export, IsOwnForm: isModel, Replace: refuse}
}

func isTerrain(e *archive.Entry) bool { return e.Type == "JSP" || e.Type == "BSP" }

// TextureKey is the key of the asset that a model's texture name refers to.
func TextureKey(name string) string { return hip.Key(hip.NameID(name + textures.Suffix)) }

func decode(ctx context.Context, v *asset.View, e *archive.Entry) (asset.Value, error) {
	scene, err := Load(ctx, e, v.Library())
	return asset.Scene{Scene: scene}, err
}

func export(ctx context.Context, v *asset.View, e *archive.Entry, _ asset.ExportOptions) (c asset.Conversion, _ error) {
	scene, err := Load(ctx, e, v.Library())
	if errors.Is(err, asset.ErrNothingToDraw) {
		return c, nil
	}
	if err != nil {
		return c, err
	}
	c.Files = asset.Series(".glb", func(w io.Writer) error { return gltf.Write(w, scene) })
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

func refuse(context.Context, *asset.View, *archive.Entry, []asset.File, asset.ImportOptions) (asset.Notes, error) {
	const why = "a model is replaced by a RenderWare file (.dff or .bsp); Rummage does not convert others"
	return nil, asset.Mismatch(errors.New(why))
}
