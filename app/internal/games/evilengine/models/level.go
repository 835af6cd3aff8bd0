package models

import (
	"context"
	"slices"
	"strings"
	"sync"

	"rummage/app/internal/asset"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/model"
)

// halves lists the archives that have the level's objects. boot.HIP only lends models and textures.
func halves(v *asset.View) []*archive.Contents {
	return present(v.Contents, v.Companion(asset.Partner).Contents)
}

// maxLevelTriangles is far above any real level. Past it, objects become markers.
const maxLevelTriangles = 4_000_000

// HasLevel reports whether the archive and its partner hold level geometry or scenery.
func HasLevel(v *asset.View) bool {
	return slices.ContainsFunc(halves(v), func(c *archive.Contents) bool {
		return c.Format == hip.Format && slices.ContainsFunc(c.Entries(), func(e *archive.Entry) bool {
			return isTerrain(e) || slices.Contains(scenery, e.Type)
		})
	})
}

// scenery is the types of object that make an archive worth seeing as a level.
var scenery = []string{"SIMP", "PLAT", "BUTN", "DSTR", "VIL", "NPC"}

// Level returns the geometry of an archive and its partner with every placed object.
// An object is a marker if it starts invisible or its model is not at hand. What cannot be read is left out.
func Level(ctx context.Context, v *asset.View) (asset.Level, error) {
	return new(levelCache).level(ctx, v)
}

// levelCache is what one scene of a level leaves for the next. Entries never change, so they are its keys.
type levelCache struct {
	sync.Mutex
	art    *art
	things map[*archive.Entry]*thing
	// The last scene's counts, for which the next has room from the start.
	objects, instances, markers int
}

func (c *levelCache) level(ctx context.Context, v *asset.View) (asset.Level, error) {
	c.Lock()
	defer c.Unlock()
	c.art = c.art.of(ctx, present(append(halves(v), v.Companion(asset.Shared).Contents)...))
	b := levelBuilder{art: c.art, scene: &model.Scene{Level: true}, things: make(map[string]*thing, len(c.things))}
	entries := make([]*archive.Entry, 0, len(c.things))
	things := make(map[*archive.Entry]*thing, len(c.things))
	for n, half := range halves(v) {
		for _, e := range half.Entries() {
			switch {
			case n > 0 && v.Entry(e.Key) != nil:
			case isTerrain(e):
				entries = append(entries, e)
			case layout.IsObject(e.Type):
				if things[e] = c.things[e]; things[e] == nil {
					things[e] = readThing(half, e)
				}
				entries, b.things[e.Key] = append(entries, e), things[e]
			}
		}
	}
	c.things = things
	b.scene.Objects = make([]model.Object, 0, c.objects)
	b.scene.Instances = make([]model.Instance, 0, c.instances)
	b.scene.Markers = make([]model.Marker, 0, c.markers)
	for _, e := range entries {
		if isTerrain(e) {
			b.addTerrain(e)
		} else if things[e].placed {
			b.addObject(e, things[e], v.Entry(e.Key) == e)
		}
	}
	c.objects, c.instances, c.markers = len(b.scene.Objects), len(b.scene.Instances), len(b.scene.Markers)
	if err := ctx.Err(); err != nil {
		return asset.Level{}, err
	}
	if len(b.scene.Instances) == 0 && len(b.scene.Markers) == 0 {
		return asset.Level{}, asset.ErrNothingToDraw
	}
	return asset.Level{Scene: b.scene, Next: c.level}, nil
}

type levelBuilder struct {
	*art
	scene     *model.Scene
	things    map[string]*thing // by key, placed or not
	triangles int
}

func (b *levelBuilder) add(instance model.Instance) bool {
	count := instance.Mesh.Triangles()
	if b.triangles+count > maxLevelTriangles {
		return false
	}
	b.scene.Instances = append(b.scene.Instances, instance)
	b.triangles += count
	return true
}

func (b *levelBuilder) addTerrain(e *archive.Entry) {
	for _, instance := range b.terrain(e) {
		b.add(instance)
	}
}

// addObject gives handles only to the archive's own objects: the partner is another document.
func (b *levelBuilder) addObject(e *archive.Entry, t *thing, own bool) {
	o := t.Object
	o.Links = b.throughGroups(o.Links)
	if group := b.things[t.soundGroup]; group != nil {
		o.Volumes = group.Volumes
	}
	instance := model.Instance{Key: e.Key, Name: e.Name, Mesh: b.meshOf(t), Matrix: o.Placement.Matrix()}
	instance.Sky = instance.Mesh != nil && (t.sky || saysSky(instance.Mesh.Name))
	if instance.Mesh == nil || !b.add(instance) {
		marker := model.Marker{Key: e.Key, Name: e.Name, Position: o.Placement.Position}
		marker.Symbol, marker.Color = t.symbol, colorOf(t.symbol)
		b.scene.Markers = append(b.scene.Markers, marker)
	}
	if !own || instance.Sky {
		o.Handles = 0
	}
	b.scene.Objects = append(b.scene.Objects, o)
}

// throughGroups adds to some targets the members of those that are groups, which pass their events on.
func (b *levelBuilder) throughGroups(targets []string) []string {
	const most = 4096
	targets = slices.Clip(targets)
	var opened []string
	for at := 0; at < min(len(targets), most); at++ {
		if group := b.things[targets[at]]; group != nil && group.members != nil && !slices.Contains(opened, group.Key) {
			opened = append(opened, group.Key)
			targets = append(targets, group.members...)
		}
	}
	return targets
}

func saysSky(name string) bool { return strings.Contains(strings.ToLower(name), "skydome") }
