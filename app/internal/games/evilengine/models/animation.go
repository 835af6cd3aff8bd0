package models

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/rigs"
	"rummage/app/internal/content/sniff"
	"rummage/formats/archive"
	"rummage/formats/model"
	"rummage/formats/skb"
)

// AnimationRow makes the row for an animation.
func AnimationRow() *asset.Type {
	return &asset.Type{
		Kind: asset.Animations, Extension: ".anm", Describe: describeAnimation,
		Decode: decodeAnimation, Export: exportAnimation, Replace: replaceAnimation, Add: refuseNewAnimation,
		IsOwnForm: func(_ *asset.View, file asset.File) bool { return !sniff.IsGLTF(file) },
	}
}

// isSkeletal is false for the ANIM assets that are empty, or are sequences of morph targets.
func isSkeletal(e *archive.Entry) bool {
	head, _ := e.Data.Head(skb.HeaderSize) // a fault shows when it is read
	return skb.Matches(head)
}

func describeAnimation(v *asset.View, e *archive.Entry) (facts archive.Attrs) {
	c := castOf.Of(v)
	clip, err := c.clip(e)
	if err != nil {
		return nil
	}
	facts = facts.With("Length", asset.Animation{Clip: clip}.Length())
	facts = facts.With("Bones", strconv.Itoa(len(clip.Tracks)))
	var names []string
	for _, owner := range c.models[e] {
		names = append(names, owner.Name)
	}
	if names != nil {
		facts = facts.With("Model", rigs.Some(names))
	}
	return facts
}

// candidate is a model that could perform a clip.
type candidate struct {
	entry    *archive.Entry
	skeleton model.Skeleton
	skinned  bool // its skin can be read
	misfit   float32
}

// candidates lists the models that a table ties an animation to or else, as a guess, those with as many bones.
func (c *cast) candidates(e *archive.Entry, clip *model.Clip) (found []candidate, guessed bool) {
	if found = ranked(c.models[e], clip); found != nil {
		return found, false
	}
	return ranked(c.byBones()[len(clip.Tracks)], clip), true
}

// ranked keeps the models that a clip fits. First come those whose bones are as long as the clip's, then the fullest.
func ranked(entries []*archive.Entry, clip *model.Clip) (found []candidate) {
	const negligible = 0.01
	for _, e := range entries {
		m, err := readModel(e)
		if err != nil || m.Skeleton == nil {
			continue
		}
		var parts []model.Part
		for _, atomic := range m.Atomics {
			parts = append(parts, atomic.Parts...)
		}
		if len(parts) > 0 && tracksNeeded(parts) <= len(clip.Tracks) {
			found = append(found, candidate{e, m.Skeleton, m.SkinErr == nil, rigs.Misfit(m.Skeleton, clip)})
		}
	}
	slices.SortStableFunc(found, func(a, b candidate) int {
		closer := int(a.misfit/negligible) - int(b.misfit/negligible)
		return cmp.Or(closer, cmp.Compare(b.entry.Data.Size(), a.entry.Data.Size()))
	})
	return found
}

func animationOf(v *asset.View, e *archive.Entry) (asset.Animation, error) {
	c := castOf.Of(v)
	clip, err := c.clip(e)
	if err != nil {
		return asset.Animation{}, err
	}
	found, guessed := c.candidates(e, clip)
	a := asset.Animation{Clip: clip, Guessed: guessed}
	for _, m := range found {
		load := func(ctx context.Context) (*model.Scene, error) {
			if !m.skinned {
				return &model.Scene{Skeleton: m.skeleton}, nil
			}
			return c.load(ctx, m.entry)
		}
		a.Models = append(a.Models, asset.Performer{Key: m.entry.Key, Name: m.entry.Name, Load: load})
	}
	return a, nil
}

func decodeAnimation(_ context.Context, v *asset.View, e *archive.Entry) (asset.Value, error) {
	if !isSkeletal(e) {
		return asset.Bytes{}, nil
	}
	return animationOf(v, e)
}

func exportAnimation(
	ctx context.Context, v *asset.View, e *archive.Entry, _ asset.ExportOptions,
) (c asset.Conversion, _ error) {
	if !isSkeletal(e) {
		return c, nil
	}
	a, err := animationOf(v, e)
	if err != nil {
		return c, err
	}
	return rigs.Export(ctx, a)
}
