package models

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"rummage/app/internal/asset"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/model"
	"rummage/formats/rw/clump"
	"rummage/formats/skb"
)

// cast is which animations of a library belong to which models. Neither names the other: a model
// info ties its first model to an animation table, and a placed object its model to a list or to one animation.
type cast struct {
	library    []*archive.Contents
	animations map[*archive.Entry][]*archive.Entry // by model
	models     map[*archive.Entry][]*archive.Entry // by animation
	// direct has the animations that an object names itself. Only in those does the game move the root.
	direct map[*archive.Entry]bool

	byBones func() map[int][]*archive.Entry
	last    atomic.Pointer[performer]
}

// performer is kept so that a walk through a model's animations reads it and its textures once.
type performer struct {
	entry *archive.Entry
	scene *model.Scene
}

var castOf = asset.Memo[*cast]{Make: func(v *asset.View) *cast {
	c := &cast{
		library: v.Library(), direct: map[*archive.Entry]bool{},
		animations: map[*archive.Entry][]*archive.Entry{}, models: map[*archive.Entry][]*archive.Entry{},
	}
	c.byBones = sync.OnceValue(c.countBones)
	for _, in := range c.library {
		for _, e := range in.Entries() {
			if e.Type == "MINF" || layout.IsObject(e.Type) {
				c.readTies(in, e)
			}
		}
	}
	for _, animations := range c.animations {
		slices.SortFunc(animations, func(a, b *archive.Entry) int {
			byName := strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
			return cmp.Or(byName, strings.Compare(a.Key, b.Key))
		})
	}
	return c
}}

// find gives the library's first asset with an ID, and its archive. The asset is empty if there is none.
func (c *cast) find(id uint32) (*archive.Entry, *archive.Contents) {
	for _, in := range c.library {
		if e := in.Entry(hip.Key(id)); e != nil && id != 0 {
			return e, in
		}
	}
	return &archive.Entry{}, nil
}

// readTies passes over what cannot be read: such a table's own preview says why.
func (c *cast) readTies(in *archive.Contents, e *archive.Entry) {
	s, err := layout.Read(in, e)
	if err != nil {
		return
	}
	modelID, tableID := s.Uint("model"), s.Uint("animations")
	if e.Type == "MINF" {
		modelID, tableID = s.Uint("part[0].model"), s.Uint("animation_table")
	}
	table, tableIn := c.find(tableID)
	owner := c.modelOf(modelID)
	switch {
	case owner == nil:
	case table.Type == "ANIM":
		c.direct[table] = true
		c.tie(owner, table)
	case table.Type == "ATBL" || table.Type == "ALST":
		for _, id := range listedIn(tableIn, table) {
			if animation, _ := c.find(id); animation.Type == "ANIM" {
				c.tie(owner, animation)
			}
		}
	}
}

func listedIn(in *archive.Contents, table *archive.Entry) []uint32 {
	s, err := layout.Read(in, table)
	if err != nil {
		return nil
	}
	return s.IDs("animation")
}

// modelOf finds a MODL, or the first model of a MINF. Its others are attachments, with tables of their own.
func (c *cast) modelOf(id uint32) *archive.Entry {
	const deepest = 8
	for range deepest {
		e, in := c.find(id)
		if e.Type == "MODL" {
			return e
		}
		if e.Type != "MINF" {
			break
		}
		s, err := layout.Read(in, e)
		if err != nil {
			break
		}
		id = s.Uint("part[0].model")
	}
	return nil
}

func (c *cast) tie(owner, animation *archive.Entry) {
	if !slices.Contains(c.animations[owner], animation) {
		c.animations[owner] = append(c.animations[owner], animation)
		c.models[animation] = append(c.models[animation], owner)
	}
}

func (c *cast) countBones() map[int][]*archive.Entry {
	byBones, seen := map[int][]*archive.Entry{}, map[string]bool{}
	for _, in := range c.library {
		for _, e := range in.Entries() {
			if e.Type == "MODL" && !seen[e.Key] {
				seen[e.Key] = true
				data, _ := e.Data.Bytes() // unreadable, it has no bones
				bones := clump.Bones(data)
				byBones[bones] = append(byBones[bones], e)
			}
		}
	}
	return byBones
}

func (c *cast) load(ctx context.Context, e *archive.Entry) (*model.Scene, error) {
	if last := c.last.Load(); last != nil && last.entry == e {
		return last.scene, nil
	}
	scene, _, err := newLoader(ctx, c.library).character(e)
	if err == nil {
		c.last.Store(&performer{e, scene})
	}
	return scene, err
}

func (c *cast) clip(e *archive.Entry) (*model.Clip, error) {
	data, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	clip, err := skb.Decode(data)
	if err != nil {
		return nil, err
	}
	clip.Key, clip.Name = e.Key, e.Name
	clip.InPlace = !c.direct[e] && len(clip.Tracks) > 1
	return clip, nil
}

// clipsFor decodes the animations that fit a model. A damaged one says so when it is shown itself.
func (c *cast) clipsFor(ctx context.Context, e *archive.Entry, scene *model.Scene) (clips []*model.Clip, _ error) {
	var parts []model.Part
	for _, instance := range scene.Instances {
		parts = append(parts, instance.Mesh.Parts...)
	}
	needed := tracksNeeded(parts)
	for _, animation := range c.animations[e] {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if clip, err := c.clip(animation); err == nil && len(clip.Tracks) >= needed {
			clips = append(clips, clip)
		}
	}
	return clips, nil
}

// tracksNeeded is how many an animation must have for every bone that has weight to have one.
func tracksNeeded(parts []model.Part) (count int) {
	for _, part := range parts {
		for _, weights := range part.Weights {
			for _, w := range weights {
				count = max(count, int(w.Bone)+1)
			}
		}
	}
	return count
}
