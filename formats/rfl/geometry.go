package rfl

import (
	"image"
	"image/color"
	"strings"

	"rummage/formats/internal/volition"
	"rummage/formats/model"
)

// The flags of a face.
const (
	showsSky   = 0x1
	liquid     = 0x4
	fullBright = 0x20
	blended    = 0x40
	cutOut     = 0x80
	invisible  = 0x2000
)

var white = color.NRGBA{R: 255, G: 255, B: 255, A: 255}

type face struct {
	texture, surface, portal, room int
	flags                          uint16
	corners                        []corner
}

type corner struct {
	position    model.Vec3
	uv, lightUV [2]float32
}

// geometry is the static geometry, or a mover's.
type geometry struct {
	textures  []string
	skyRooms  map[int]bool
	faces     []face
	lightmaps []int // by surface
}

func (d *decoder) addGeometry(r *volition.Reader, instance model.Instance) {
	g := d.readGeometry(r)
	if r.Err() != nil || d.skim {
		return
	}
	instance.Mesh = &model.Mesh{Name: instance.Name, Parts: g.parts(d.lightmaps)}
	if len(instance.Mesh.Parts) > 0 {
		d.Scene.Instances = append(d.Scene.Instances, instance)
	}
}

// readTextures reads the start of a geometry.
func (d *decoder) readTextures(r *volition.Reader) (names []string) {
	if d.Version >= patched {
		r.Skip("geometry's header", 8)
		r.Counted("geometry's name")
	} else {
		r.Counted("geometry's name")
		r.Skip("geometry's header", 4)
	}
	for range r.Count("textures", 2) {
		name := r.Counted("texture's name")
		names = append(names, name)
		d.addFile(name)
	}
	return names
}

func (d *decoder) readGeometry(r *volition.Reader) (g geometry) {
	g.textures = d.readTextures(r)
	if d.Version > retail {
		r.SkipList("scrolling faces", 12)
	} else {
		r.SkipList("scrolling faces", 41)
	}
	g.skyRooms = d.readRooms(r)
	r.SkipList("portals", 32)
	vertices := make([]model.Vec3, r.Count("vertices", 12))
	for i := range vertices {
		vertices[i] = r.Vector("vertex")
	}
	g.faces = make([]face, r.Count("faces", 56))
	for i := range g.faces {
		g.faces[i] = readFace(r, vertices)
	}
	for range r.Count("surfaces", 96) {
		g.lightmaps = append(g.lightmaps, r.Int("surface"))
		r.Skip("surface", 92)
	}
	if d.Version <= retail {
		r.SkipList("scrolling faces", 12)
	}
	return g
}

// readRooms returns those that make the sky.
func (d *decoder) readRooms(r *volition.Reader) map[int]bool {
	const size, isSky, isLiquid, hasAmbientLight = 40, 28, 32, 33
	sky := map[int]bool{}
	for number := range r.Count("rooms", size) {
		room := r.Bytes("room", size)
		if room == nil {
			break
		}
		if room[isSky] != 0 {
			sky[number] = true
		}
		if d.Version >= retail {
			r.Counted("room's echo")
		}
		if room[isLiquid] != 0 {
			r.Skip("liquid", 8)
			r.Counted("liquid's texture")
			r.Skip("liquid", 37)
		}
		if room[hasAmbientLight] != 0 {
			r.Skip("room's light", 4)
		}
	}
	for range r.Count("lists of rooms", 8) {
		outer := r.Int("room")
		for range r.Count("inner rooms", 4) {
			if inner := r.Int("room"); sky[outer] {
				sky[inner] = true
			}
		}
	}
	return sky
}

func readFace(r *volition.Reader, vertices []model.Vec3) (f face) {
	r.Skip("face", 16)
	f.texture = r.Int("face")
	f.surface = r.Int("face")
	r.Skip("face", 12)
	f.portal = r.Int("face")
	f.flags = r.U16("face")
	r.Skip("face", 6)
	f.room = r.Int("face")
	f.corners = make([]corner, r.Count("corners", 12))
	for i := range f.corners {
		vertex := r.Int("corner")
		if vertex < 0 || vertex >= len(vertices) {
			r.Fail("the corner before offset %d names vertex %d, and there are %d", r.Offset(), vertex, len(vertices))
			break
		}
		f.corners[i] = corner{position: vertices[vertex], uv: r.UV("corner")}
		if f.surface != -1 {
			f.corners[i].lightUV = r.UV("corner")
		}
	}
	return f
}

func (g *geometry) draws(f face) bool {
	if len(f.corners) < 3 || f.portal != 0 || f.texture < 0 || f.texture >= len(g.textures) {
		return false
	}
	return f.flags&(invisible|showsSky) == 0 && !g.skyRooms[f.room]
}

// parts gathers the drawn faces by their material and their lightmap.
func (g *geometry) parts(lightmaps []*image.NRGBA) (parts []model.Part) {
	type look struct {
		material model.Material
		lightmap *image.NRGBA
	}
	unseen := make([]bool, len(g.textures))
	for i, name := range g.textures {
		unseen[i] = strings.Contains(strings.ToLower(name), "invisible")
	}
	places := map[look]int{}
	for _, f := range g.faces {
		if !g.draws(f) || unseen[f.texture] {
			continue
		}
		l := look{g.material(f), g.lightmap(f, lightmaps)}
		if _, known := places[l]; !known {
			places[l] = len(parts)
			parts = append(parts, model.Part{Material: l.material, Lightmap: l.lightmap})
		}
		addFan(&parts[places[l]], f.corners)
	}
	return parts
}

// material is one-sided, so that from outside the near walls give way to a view of the rooms.
func (g *geometry) material(f face) model.Material {
	m := model.Material{Color: white, TextureName: g.textures[f.texture], Lit: true, OneSided: true}
	switch {
	case f.flags&cutOut != 0:
		m.Blend = model.CutOut
	case f.flags&(blended|liquid) != 0:
		m.Blend = model.Blended
	}
	return m
}

func (g *geometry) lightmap(f face, lightmaps []*image.NRGBA) *image.NRGBA {
	if f.flags&fullBright != 0 || f.surface < 0 || f.surface >= len(g.lightmaps) {
		return nil
	}
	if number := g.lightmaps[f.surface]; number >= 0 && number < len(lightmaps) {
		return lightmaps[number]
	}
	return nil
}

func addFan(part *model.Part, corners []corner) {
	first := uint32(len(part.Vertices))
	for i, c := range corners {
		part.Vertices = append(part.Vertices, model.Vertex{Position: c.position, UV: c.uv, Color: white})
		if part.Lightmap != nil {
			part.LightUVs = append(part.LightUVs, c.lightUV)
		}
		if n := uint32(i); n >= 2 {
			part.Triangles = append(part.Triangles, [3]uint32{first, first + n, first + n - 1})
		}
	}
}
