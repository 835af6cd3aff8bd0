package gltf

import (
	"cmp"
	"fmt"
	"image/color"
	"strings"

	"rummage/formats/model"
)

// Model returns an instance for each node that has a mesh, with the nodes' transforms applied to the vertices, and
// the skeleton. A material with no image has its own name as its TextureName. leftOut names what could not be carried.
func (f *File) Model() (scene *model.Scene, leftOut []string, err error) {
	f.begin(func(name string) bool {
		return name != "KHR_mesh_quantization" && name != "KHR_texture_transform" && name != "KHR_lights_punctual" &&
			!strings.HasPrefix(name, "KHR_materials_")
	})
	m := meshReader{File: f, rig: f.rig(), images: map[int]namedImage{}}
	scene = &model.Scene{Skeleton: m.rig.skeleton}
	from := f.roots()
	if len(f.Scenes) > 0 {
		from = item(f, f.Scenes, f.Scene, "scene").Nodes
	}
	for _, index := range f.descend(from) {
		if f.Nodes[index].Mesh == nil || f.err != nil {
			continue
		}
		if shape := m.mesh(index); len(shape.Parts) > 0 {
			name := cmp.Or(f.Nodes[index].Name, shape.Name)
			instance := model.Instance{Name: name, Mesh: shape, Matrix: model.Identity()}
			scene.Instances = append(scene.Instances, instance)
		}
	}
	if f.err != nil {
		return nil, nil, f.err
	}
	return scene, f.leftOut, nil
}

type meshReader struct {
	*File
	rig    rig
	images map[int]namedImage
}

func (m *meshReader) mesh(index int) *model.Mesh {
	n := m.Nodes[index]
	source := item(m.File, m.Meshes, *n.Mesh, "mesh")
	shape, name := &model.Mesh{Name: source.Name}, cmp.Or(n.Name, source.Name, fmt.Sprint("mesh ", *n.Mesh))
	for _, p := range source.Primitives {
		const leastCost = 100 // so that empty primitives count too
		if !m.spend(leastCost, 1) {
			break
		}
		if len(p.Targets) > 0 {
			m.leaveOut("the morph targets (shape keys) of %s", name)
		}
		part := m.part(p, name)
		if len(part.Triangles) == 0 || m.err != nil {
			continue
		}
		place := m.places[index]
		if n.Skin != nil {
			binding := item(m.File, m.rig.skins, *n.Skin, "skin")
			place = binding.place
			part.Weights = m.weights(p, binding, len(part.Vertices), name)
		} else if bone, hangs := m.rig.above[index]; hangs {
			for range part.Vertices {
				part.Weights = append(part.Weights, model.Weights{{Bone: uint16(bone), Share: 1}})
			}
		}
		if place != model.Identity() {
			part = part.Moved(place)
		}
		if box := part.Bounds(); !(box.Min.Length()+box.Max.Length() < maxNumber) {
			m.failf("%s is out of all proportion", name)
		}
		shape.Parts = append(shape.Parts, part)
	}
	return shape
}

// attribute is empty if the primitive lacks it.
func (m *meshReader) attribute(p primitive, name string, count int, kinds ...string) table {
	index, has := p.Attributes[name]
	if !has {
		return table{}
	}
	t := m.table(index, name+" values", kinds...)
	if count >= 0 && t.rows() != count {
		m.failf("a primitive has %d positions, and %d of %s", count, t.rows(), name)
		return table{}
	}
	return t
}

func (m *meshReader) part(p primitive, name string) (part model.Part) {
	mode := glTriangles
	if p.Mode != nil {
		mode = *p.Mode
	}
	if mode < glTriangles || mode > glFan {
		m.leaveOut("the lines and points of %s", name)
		return part
	}
	var use textureUse
	part.Material, use = m.material(p.Material)
	positions := m.attribute(p, "POSITION", -1, "VEC3")
	count := positions.rows()
	normals := m.attribute(p, "NORMAL", count, "VEC3")
	uvs := m.attribute(p, fmt.Sprint("TEXCOORD_", use.uvSet()), count, "VEC2")
	colors := m.attribute(p, "COLOR_0", count, "VEC4", "VEC3")
	part.Vertices = make([]model.Vertex, count)
	for i := range part.Vertices {
		v := model.Vertex{Position: vectorOf(positions.row(i)), Color: color.NRGBA{R: 255, G: 255, B: 255, A: 255}}
		if normals.values != nil {
			v.Normal = vectorOf(normals.row(i)).Unit()
		}
		if uvs.values != nil {
			v.UV = use.apply([2]float32(uvs.row(i)))
		}
		if colors.values != nil {
			v.Color = fromLinear(colors.row(i))
		}
		part.Vertices[i] = v
	}
	if count > 0 {
		part.Triangles = assemble(m.indices(p, count), mode)
	}
	return part
}

func (m *meshReader) indices(p primitive, count int) (indices []uint32) {
	if p.Indices == nil {
		for i := range uint32(count) {
			indices = append(indices, i)
		}
		return indices
	}
	for _, index := range m.table(*p.Indices, "indices", "SCALAR").values {
		if index < 0 || int(index) >= count {
			m.failf("a triangle asks for vertex %.0f, and there are %d", index, count)
			return nil
		}
		indices = append(indices, uint32(index))
	}
	return indices
}

// assemble drops the triangles that repeat a corner.
func assemble(indices []uint32, mode int) (triangles [][3]uint32) {
	step := 1
	if mode == glTriangles {
		step = 3
	}
	for at := 0; at+3 <= len(indices); at += step {
		t := [3]uint32(indices[at:])
		if mode == glFan {
			t[0] = indices[0]
		} else if mode == glStrip && at%2 == 1 {
			t[0], t[1] = t[1], t[0]
		}
		if t[0] != t[1] && t[1] != t[2] && t[0] != t[2] {
			triangles = append(triangles, t)
		}
	}
	return triangles
}

// weights gathers every set of joints, and keeps the heaviest four.
func (m *meshReader) weights(p primitive, b binding, count int, name string) []model.Weights {
	const mostSets = 8
	if len(b.bones) == 0 {
		m.failf("the skin of %s has no joints", name)
	}
	var joints, shares []table
	for set := range mostSets {
		which := m.attribute(p, fmt.Sprint("JOINTS_", set), count, "VEC4")
		much := m.attribute(p, fmt.Sprint("WEIGHTS_", set), count, "VEC4")
		if which.values != nil && much.values != nil {
			joints = append(joints, which)
			shares = append(shares, much)
		}
	}
	all := make([]model.Weights, count)
	var row []model.Weight
	for i := range all {
		row = row[:0]
		for set := range joints {
			for slot, share := range shares[set].row(i) {
				if share > 0 {
					bone := item(m.File, b.bones, int(joints[set].row(i)[slot]), "joint")
					row = append(row, model.Weight{Bone: uint16(bone), Share: share})
				}
			}
		}
		if len(row) > len(all[i]) {
			m.leaveOut("all but the four heaviest bones on a vertex of %s", name)
		}
		all[i] = model.Weigh(row...)
	}
	return all
}
