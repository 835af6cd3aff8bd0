package models

import (
	"context"
	"image/color"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/hip/object"
	"rummage/formats/model"
)

// halves lists the archives that have the level's objects. boot.HIP only lends models and textures.
func halves(v *asset.View) []*archive.Contents {
	return present(v.Contents, v.Companion(asset.Partner).Contents)
}

// Limits far above any real level.
const (
	maxLevelTriangles = 4_000_000 // past it, objects become markers
	maxModelNesting   = 8
	maxCoordinate     = 1e6
)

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
func Level(ctx context.Context, v *asset.View) (*model.Scene, error) {
	library := append(halves(v), v.Companion(asset.Shared).Contents)
	b := levelBuilder{loader: newLoader(ctx, library), scene: &model.Scene{Level: true}, meshes: map[uint32]*model.Mesh{}}
	b.pickups = readPickups(b.library)
	for n, c := range halves(v) {
		for _, e := range c.Entries() {
			switch {
			case n > 0 && v.Entry(e.Key) != nil:
			case isTerrain(e):
				b.addTerrain(e)
			case object.Is(e.Type):
				b.addObject(c, e)
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
	}
	if len(b.scene.Instances) == 0 && len(b.scene.Markers) == 0 {
		return nil, asset.ErrNothingToDraw
	}
	return b.scene, nil
}

type levelBuilder struct {
	*loader
	scene     *model.Scene
	meshes    map[uint32]*model.Mesh // by the ID of a MODL or MINF; nil if it is not at hand
	pickups   map[uint32]uint32      // the model of each kind of pickup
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
	instances, _ := b.instances(e) // the asset's own preview gives the reason
	for _, instance := range instances {
		b.add(instance)
	}
}

func (b *levelBuilder) addObject(c *archive.Contents, e *archive.Entry) {
	data, err := e.Data.Bytes()
	if err != nil {
		return
	}
	o, err := object.Read(e.Type, data, c.Game, c.Platform)
	if err != nil || o.Placement == nil {
		return
	}
	p := o.Placement
	position, scale, modelID := vector(p.Position), vector(p.Scale), p.Model
	if position.Length() > maxCoordinate || scale.Length() > maxCoordinate {
		return
	}
	if e.Type == "PKUP" {
		modelID = b.pickups[pickupKind(data, o, c.Platform)]
	}
	if p.Visible {
		instance := model.Instance{Key: e.Key, Name: e.Name, Mesh: b.mesh(modelID, 0)}
		instance.Matrix = model.Place(position, p.Rotation[0], p.Rotation[1], p.Rotation[2], scale)
		instance.Sky = instance.Mesh != nil && isSky(o, instance.Mesh, c.Game)
		if instance.Mesh != nil && b.add(instance) {
			return
		}
	}
	marker := model.Marker{Key: e.Key, Name: e.Name, Position: position, Color: markerColor(e.Type)}
	b.scene.Markers = append(b.scene.Markers, marker)
}

func vector(v [3]float32) model.Vec3 { return model.Vec3{X: v[0], Y: v[1], Z: v[2]} }

// mesh finds a MODL, or the main model of a MINF. A MINF's other models hang on bones, which are not read.
func (b *levelBuilder) mesh(id uint32, depth int) *model.Mesh {
	if _, known := b.meshes[id]; known || depth > maxModelNesting {
		return b.meshes[id]
	}
	var mesh *model.Mesh
	for _, c := range b.library {
		switch e := c.Entry(hip.Key(id)); {
		case e == nil || mesh != nil:
		case e.Type == "MODL":
			if instances, err := b.instances(e); err == nil {
				mesh = instances[0].Mesh
			}
		case e.Type == "MINF":
			data, _ := e.Data.Bytes() // unreadable, it lists nothing
			if parts := object.ModelInfo(data, c.Platform); len(parts) > 0 {
				mesh = b.mesh(parts[0], depth+1)
			}
		}
	}
	b.meshes[id] = mesh
	return mesh
}

// isSky reports whether a link makes the object the sky dome, or its model is named as one.
func isSky(o *object.Object, mesh *model.Mesh, game string) bool {
	saysSky := func(name string) bool { return strings.Contains(strings.ToLower(name), "skydome") }
	return saysSky(mesh.Name) || slices.ContainsFunc(o.Links, func(link object.Link) bool {
		return link.Target == o.ID && saysSky(object.EventName(game, link.Send))
	})
}

// readPickups reads the PICK tables, which give each kind of pickup its model.
func readPickups(library []*archive.Contents) map[uint32]uint32 {
	models := map[uint32]uint32{}
	for c, data := range tables(library, "PICK") {
		order := hip.ByteOrder(c.Platform)
		for row := range rows(data, order, 8, 20) {
			models[order.Uint32(row)] = order.Uint32(row[12:])
		}
	}
	return models
}

// pickupKind reads the last field but one before a pickup's links.
func pickupKind(data []byte, o *object.Object, platform string) uint32 {
	const linkSize = 32
	return hip.ByteOrder(platform).Uint32(data[len(data)-linkSize*len(o.Links)-8:])
}

func markerColor(typeCode string) color.NRGBA {
	switch typeCode {
	case "PLYR":
		return color.NRGBA{R: 80, G: 230, B: 120, A: 255}
	case "VIL", "NPC":
		return color.NRGBA{R: 255, G: 95, B: 95, A: 255}
	case "PKUP":
		return color.NRGBA{R: 255, G: 220, B: 70, A: 255}
	case "TRIG":
		return color.NRGBA{R: 245, G: 120, B: 220, A: 255}
	case "SFX", "SDFX":
		return color.NRGBA{R: 170, G: 130, B: 255, A: 255}
	case "MRKR", "MVPT", "CAM":
		return color.NRGBA{R: 235, G: 240, B: 245, A: 255}
	}
	return color.NRGBA{R: 90, G: 185, B: 255, A: 255}
}
