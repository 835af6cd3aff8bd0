package redfaction

import (
	"context"
	"iter"
	"strconv"
	"sync"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/scenes"
	"rummage/formats/archive"
	"rummage/formats/model"
	"rummage/formats/rfa"
)

func animationRow() *asset.Type {
	return &asset.Type{
		Kind: asset.Animations, Describe: describeAnimation, Decode: showAnimation,
		IsOwnForm: scenes.IsOwnForm, Replace: scenes.Refuse,
	}
}

func describeAnimation(_ *asset.View, e *archive.Entry) (facts archive.Attrs) {
	clip, err := readClip(e)
	if err != nil {
		return nil
	}
	return facts.With("Length", asset.Animation{Clip: clip}.Length()).With("Bones", strconv.Itoa(len(clip.Tracks)))
}

func showAnimation(_ context.Context, v *asset.View, e *archive.Entry) (asset.Value, error) {
	clip, err := readClip(e)
	if err != nil {
		return nil, err
	}
	a := asset.Animation{Clip: clip, Guessed: true}
	for _, character := range charactersOf.Of(v)[len(clip.Tracks)] {
		load := func(ctx context.Context) (*model.Scene, error) { return loadMesh(ctx, v, character) }
		a.Models = append(a.Models, asset.Performer{Key: character.Key, Name: character.Name, Load: load})
	}
	return a, nil
}

// charactersOf lists the library's V3Cs by their count of bones, the nearest archive's first.
var charactersOf = asset.Memo[map[int][]*archive.Entry]{Make: func(v *asset.View) map[int][]*archive.Entry {
	byBones := map[int][]*archive.Entry{}
	for e := range winners(v, "v3c") {
		if scene, err := readMesh(e); err == nil {
			byBones[len(scene.Skeleton)] = append(byBones[len(scene.Skeleton)], e)
		}
	}
	return byBones
}}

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
				found, _ := all.find(c.CodePage.Respell(e.Name, ""))
				if found != nil && found[0] == e && !yield(e, at) {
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
		clip.Name = asset.Stem(e.Name)
	}
	return clip, err
}
