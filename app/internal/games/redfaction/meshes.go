package redfaction

import (
	"context"
	"image"
	"iter"
	"path"
	"strconv"
	"strings"
	"sync"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/scenes"
	"rummage/formats/archive"
	"rummage/formats/model"
	"rummage/formats/rfa"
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
			for _, e := range all.in(at, stemOf(name)+".tga") {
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

// animation is an RFA of the library, which is decoded once for all the characters that it fits.
type animation struct {
	archive int
	clip    func() (*model.Clip, error)
}

// animationsOf is by the count of bones, which is all that ties an animation to a character.
var animationsOf = asset.Memo[map[int][]animation]{Make: func(v *asset.View) map[int][]animation {
	byBones := map[int][]animation{}
	for e, at := range winners(v, "rfa") {
		if info, err := describeClip(e); err == nil {
			clip := sync.OnceValues(func() (*model.Clip, error) { return readClip(e) })
			byBones[info.Bones] = append(byBones[info.Bones], animation{at, clip})
		}
	}
	return byBones
}}

// winners yields the library's entries of a type, with their archives, but for those that another of the name hides.
func winners(v *asset.View, kind string) iter.Seq2[*archive.Entry, int] {
	return func(yield func(*archive.Entry, int) bool) {
		all := filesOf.Of(v)
		for at, c := range v.Library() {
			for _, e := range c.Entries() {
				if e.Type != kind {
					continue
				}
				if found, _ := all.find(e.Name); found != nil && found[0] == e && !yield(e, at) {
					return
				}
			}
		}
	}
}

func describeClip(e *archive.Entry) (rfa.Info, error) {
	head, err := e.Data.Head(rfa.HeaderSize)
	if err != nil {
		return rfa.Info{}, err
	}
	return rfa.Describe(head)
}

func readClip(e *archive.Entry) (*model.Clip, error) {
	data, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	clip, err := rfa.Decode(data)
	if err == nil {
		clip.Key = e.Key
		clip.Name = strings.TrimSuffix(e.Name, path.Ext(e.Name))
	}
	return clip, err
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
