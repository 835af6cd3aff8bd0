package models

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/rigs"
	"rummage/app/internal/content/sniff"
	"rummage/formats/archive"
	"rummage/formats/gltf"
	"rummage/formats/model"
	"rummage/formats/skb"
)

// replaceAnimation keeps the old one's byte order, form and count of tracks.
func replaceAnimation(
	_ context.Context, draft *asset.View, e *archive.Entry, files []asset.File, _ asset.ImportOptions,
) (notes asset.Notes, _ error) {
	c := castOf.Of(draft)
	old, err := c.clip(e)
	if err != nil {
		return nil, fmt.Errorf("the old animation cannot be read, so its bones are not known: %w", err)
	}
	scene, leftOut, err := readClip(files[0], e.Name)
	if err != nil {
		return nil, err
	}
	fit, err := c.fitClip(e, old, scene.Skeleton, &notes)
	if err != nil {
		return nil, err
	}
	tellLeftOut(&notes, e, leftOut)
	clip := &model.Clip{Duration: scene.Clips[0].Duration, Tracks: fit.Tracks(scene.Clips[0])}
	fitTrackCount(clip, old, e, &notes)
	if sameMotion(clip, old) {
		return slices.DeleteFunc(notes, func(n asset.Note) bool { return n.Code != leftOutCode }), nil
	}
	like, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	data, err := skb.Encode(clip, like)
	if err != nil {
		return nil, err
	}
	if !sameLength(clip, old) {
		notes.Warn("length-changed", e.Key, "It lasts %.2f s where the old one lasted %.2f s. "+
			"Sounds and effects that its table times are not moved.", clip.Duration, old.Duration)
	}
	tellGrowth(&notes, e, data)
	_, err = draft.SetData(e.Key, archive.FromBytes(data))
	return notes, err
}

func refuseNewAnimation(
	context.Context, *asset.View, archive.Entry, []asset.File, asset.ImportOptions,
) (asset.Added, error) {
	return asset.Added{}, errors.New("a glTF can only replace an animation: add a copy of one, and replace that")
}

// readClip takes the animation that has the asset's name, or else the only one.
func readClip(file asset.File, name string) (*model.Scene, []string, error) {
	source, err := sniff.OpenGLTF(file)
	if err != nil {
		return nil, nil, err
	}
	number, err := chooseClip(source, name)
	if err != nil {
		return nil, nil, err
	}
	return source.Clip(number)
}

func chooseClip(source *gltf.File, name string) (int, error) {
	names := source.ClipNames()
	stem := func(name string) string { return strings.TrimSuffix(strings.ToLower(rigs.Plain(name)), ".anm") }
	// Blender calls an action after its animation and its armature.
	isAction := func(other string) bool { return strings.HasPrefix(strings.ToLower(other), strings.ToLower(name)+"_") }
	at := slices.IndexFunc(names, func(other string) bool { return stem(other) == stem(name) })
	actions := slices.DeleteFunc(slices.Clone(names), func(other string) bool { return !isAction(other) })
	switch {
	case at >= 0:
		return at, nil
	case len(actions) == 1:
		return slices.Index(names, actions[0]), nil
	case len(names) == 1:
		return 0, nil
	case len(names) == 0:
		return 0, errors.New("it holds no animation")
	}
	return 0, fmt.Errorf("none of its %d animations is named %s: it has %s", len(names), name, rigs.Some(names))
}

// fitClip matches a file's skeleton with that of the animation's model, or with any that it could have been shown on.
func (c *cast) fitClip(e *archive.Entry, old *model.Clip, file model.Skeleton, notes *asset.Notes) (*rigs.Fit, error) {
	found, guessed := c.candidates(e, old)
	var first error
	for _, m := range found {
		fit, err := rigs.Match(m.skeleton, file)
		if err == nil {
			return fit, nil
		}
		first = cmp.Or(first, err)
	}
	if !guessed {
		return nil, first
	}
	notes.Warn("bones-unchecked", e.Key, "Its model is not at hand, so the skeleton could not be checked against it.")
	if fit, err := rigs.Match(rigs.Bare(old), file); err == nil {
		return fit, nil
	}
	own := slices.Clone(file)
	if len(own) != len(old.Tracks) {
		return nil, fmt.Errorf("it has %d bones, where the old animation has %d", len(own), len(old.Tracks))
	}
	return rigs.Match(rigs.InOrderOfNames(own), file)
}

// fitTrackCount keeps the old tracks beyond the skeleton, which may serve another model, and drops any beyond the old.
func fitTrackCount(clip, old *model.Clip, e *archive.Entry, notes *asset.Notes) {
	for _, track := range old.Tracks[min(len(clip.Tracks), len(old.Tracks)):] {
		if !sameLength(clip, old) {
			track = model.Track{Turns: track.Turns[:1], Moves: track.Moves[:1]}
		}
		clip.Tracks = append(clip.Tracks, track)
	}
	var lost []string
	for bone, track := range clip.Tracks[len(old.Tracks):] {
		if !sameTrack(track, model.Track{Turns: track.Turns[:1], Moves: track.Moves[:1]}) {
			lost = append(lost, model.BoneName(len(old.Tracks)+bone))
		}
	}
	if lost != nil {
		tellLeftOut(notes, e, []string{"the movement of " + rigs.Some(lost) + ", for which the game has no track"})
	}
	clip.Tracks = clip.Tracks[:len(old.Tracks)]
}

func sameLength(a, b *model.Clip) bool {
	return max(a.Duration-b.Duration, b.Duration-a.Duration) < 1e-3
}

func sameMotion(a, b *model.Clip) bool {
	return sameLength(a, b) && slices.EqualFunc(a.Tracks, b.Tracks, sameTrack)
}

// sameTrack allows for less than storing the keys again would change.
func sameTrack(a, b model.Track) bool {
	const tolerance = 1e-4
	for _, turn := range slices.Concat(a.Turns, b.Turns) {
		p := a.TurnAt(turn.Time)
		q := b.TurnAt(turn.Time).Near(p)
		if max(p.X-q.X, q.X-p.X, p.Y-q.Y, q.Y-p.Y, p.Z-q.Z, q.Z-p.Z, p.W-q.W, q.W-p.W) > tolerance {
			return false
		}
	}
	for _, move := range slices.Concat(a.Moves, b.Moves) {
		if a.MoveAt(move.Time).Sub(b.MoveAt(move.Time)).Length() > tolerance*max(move.To.Length(), 1) {
			return false
		}
	}
	return true
}
