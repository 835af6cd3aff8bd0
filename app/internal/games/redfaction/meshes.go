package redfaction

import (
	"context"
	"image"
	"strconv"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/scenes"
	"rummage/formats/archive"
	"rummage/formats/model"
	"rummage/formats/v3d"
)

// meshRow exports a character with the animations of its own archive, and shows it with those beside it too.
func meshRow() *asset.Type {
	row := scenes.Row(animated(func(int) bool { return true }), animated(func(at int) bool { return at == 0 }))
	row.Describe = describeMesh
	row.Uses = uses
	return row
}

func readMesh(e *archive.Entry) (*model.Scene, error) {
	data, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	return v3d.Decode(data)
}

func loadMesh(ctx context.Context, v *asset.View, e *archive.Entry) (*model.Scene, error) {
	scene, err := readMesh(e)
	if err != nil {
		return nil, err
	}
	return scene, addTextures(ctx, v, scene)
}

// addTextures takes the first frame of an animated texture.
func addTextures(ctx context.Context, v *asset.View, scene *model.Scene) error {
	all := filesOf.Of(v)
	return scenes.AddTextures(ctx, scene, func(name string) *image.NRGBA {
		for at := range all {
			for _, e := range all.in(at, asset.LowerStem(name)+".tga") {
				value, err := v.Decode(ctx, e)
				if p, isPicture := value.(asset.Picture); isPicture && err == nil {
					return p.Image()
				}
			}
		}
		return nil
	})
}

// animated loads a mesh with the animations that fit it, from some archives of the library.
func animated(from func(at int) bool) scenes.Loader {
	return func(ctx context.Context, v *asset.View, e *archive.Entry) (*model.Scene, error) {
		scene, err := loadMesh(ctx, v, e)
		if err != nil || len(scene.Skeleton) == 0 {
			return scene, err
		}
		for _, a := range animationsOf.Of(v)[len(scene.Skeleton)] {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if !from(a.archive) {
				continue
			}
			if clip, err := a.clip(); err == nil { // a damaged one says so when it is shown itself
				scene.Clips = append(scene.Clips, clip)
			}
		}
		return scene, nil
	}
}

func describeMesh(_ *asset.View, e *archive.Entry) (facts archive.Attrs) {
	scene, err := readMesh(e)
	if err != nil {
		return nil
	}
	var triangles []string
	for level := range scene.Details() {
		triangles = append(triangles, strconv.Itoa(scene.AtDetail(level).Triangles()))
	}
	facts = facts.With("Triangles", strings.Join(triangles, ", then "))
	facts = facts.With("Submeshes", strconv.Itoa(len(scene.Instances)))
	if len(scene.Skeleton) > 0 {
		facts = facts.With("Bones", strconv.Itoa(len(scene.Skeleton)))
	}
	return facts
}
