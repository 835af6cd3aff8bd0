package models

import (
	"context"
	"slices"

	"rummage/app/internal/games/evilengine/layout"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/model"
)

// art is the meshes and textures of a level, which are slow to read and seldom change.
type art struct {
	*loader
	sources []*archive.Entry
	meshes  map[uint32]*model.Mesh // by the ID of a MODL or MINF; nil if it is not at hand
	grounds map[*archive.Entry][]model.Instance
	pickups map[uint32]uint32 // the model of each kind of pickup
}

var artTypes = map[string]bool{
	"MODL": true, "JSP": true, "BSP": true, "RWTX": true, "TEXS": true, "MINF": true, "PIPT": true, "PICK": true,
}

// of returns the art of a library: a, which may be nil, if nothing that it was read from has changed.
func (a *art) of(ctx context.Context, library []*archive.Contents) *art {
	var sources []*archive.Entry
	for _, c := range library {
		for _, e := range c.Entries() {
			if artTypes[e.Type] {
				sources = append(sources, e)
			}
		}
	}
	if a != nil && slices.Equal(a.sources, sources) {
		a.ctx, a.library = ctx, library
		return a
	}
	return &art{
		loader: newLoader(ctx, library), sources: sources, pickups: readPickups(library),
		meshes: map[uint32]*model.Mesh{}, grounds: map[*archive.Entry][]model.Instance{},
	}
}

func (a *art) terrain(e *archive.Entry) []model.Instance {
	instances, known := a.grounds[e]
	if !known && a.ctx.Err() == nil {
		instances, _ = a.instances(e) // the asset's own preview gives the reason
		if a.ctx.Err() == nil {
			a.grounds[e] = instances
		}
	}
	return instances
}

// meshOf is nil for a thing that is to be a marker.
func (a *art) meshOf(t *thing) *model.Mesh {
	switch {
	case !t.visible:
		return nil
	case t.pickupKind != 0:
		return a.mesh(a.pickups[t.pickupKind], 0)
	}
	return a.mesh(t.model, 0)
}

// mesh finds a MODL, or the main model of a MINF. A MINF's other models hang on bones, and are left out.
func (a *art) mesh(id uint32, depth int) *model.Mesh {
	const deepest = 8
	if mesh, known := a.meshes[id]; known || depth > deepest || a.ctx.Err() != nil {
		return mesh
	}
	var mesh *model.Mesh
	for _, c := range a.library {
		switch e := c.Entry(hip.Key(id)); {
		case e == nil || mesh != nil:
		case e.Type == "MODL":
			if instances, err := a.instances(e); err == nil {
				mesh = instances[0].Mesh
			}
		case e.Type == "MINF":
			if s, err := layout.Read(c, e); err == nil && s.Count("part") > 0 {
				mesh = a.mesh(s.Uint("part[0].model"), depth+1)
			}
		}
	}
	if a.ctx.Err() == nil { // or the next scene would take it for missing
		a.meshes[id] = mesh
	}
	return mesh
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
