package v3d

import (
	"bytes"
	"image/color"

	"rummage/formats/internal/volition"
	"rummage/formats/model"
)

// The flags of a level of detail, and of a triangle.
const (
	hasMorphMap = 0x1
	hasPlanes   = 0x20
	twoSided    = 0x20
)

var white = color.NRGBA{R: 255, G: 255, B: 255, A: 255}

// detail is one level of detail, as far as it is needed to read its block.
type detail struct {
	flags    uint32
	vertices int // before they were split between batches
	batches  []batch
	textures []string
	offset   model.Vec3
	skinned  bool
}

// batch is the triangles of one texture. Its sizes are in bytes, and may be more than the counts need.
type batch struct {
	vertices, triangles                                        int
	positionsSize, trianglesSize, twinsSize, linksSize, uvSize int
	mode                                                       uint32
}

func readSubmesh(r *volition.Reader, skinned bool) *model.Mesh {
	name := r.Text("submesh's name", 24)
	r.Skip("submesh's group", 24)
	if got := r.Int("submesh's version"); got < 7 {
		r.Fail("the submesh %s has version %d, which is not supported", name, got)
	}
	count := r.Count("levels of detail", 4)
	if count > maxDetails {
		r.Fail("the submesh %s has %d levels of detail, over the limit of %d", name, count, maxDetails)
		return nil
	}
	r.Skip("distances", 4*count)
	offset := r.Vector("offset")
	r.Skip("bounds", 28)
	var finest *model.Mesh
	next := &finest
	for range count {
		*next = &model.Mesh{Name: name, Parts: readDetail(r, detail{offset: offset, skinned: skinned})}
		next = &(*next).Coarser
	}
	r.SkipList("materials", 84)
	r.SkipList("groups", 28)
	return finest
}

func readDetail(r *volition.Reader, d detail) []model.Part {
	d.flags = r.U32("flags")
	d.vertices = r.Int("count of vertices")
	batches := int(r.U16("count of batches"))
	block := r.Part("block of vertices", r.Int("block's size"))
	r.Skip("block's end", 4)
	size := func() int { return int(r.U16("batch")) }
	for i := 0; i < batches && r.Err() == nil; i++ {
		d.batches = append(d.batches, batch{size(), size(), size(), size(), size(), size(), size(), r.U32("batch")})
	}
	r.Skip("count of prop points", 4)
	for range r.Count("textures", 2) {
		r.Skip("texture's material", 1)
		name, _, _ := bytes.Cut(r.Rest(), []byte{0})
		d.textures = append(d.textures, r.Text("texture's name", len(name)+1))
	}
	if r.Err() != nil {
		return nil
	}
	parts, err := d.readBlock(block)
	if err != nil {
		r.Fail("%w", err)
	}
	return parts
}

func (d detail) readBlock(block *volition.Reader) ([]model.Part, error) {
	start := block.Offset()
	row := func(name string, size int) *volition.Reader {
		part := block.Part(name, size)
		block.Skip(name, min(int((start-block.Offset())&15), len(block.Rest())))
		return part
	}
	heads := row("batches' heads", 56*len(d.batches))
	var parts []model.Part
	for _, b := range d.batches {
		material := d.material(heads.Part("batch's head", 56), b)
		positions, normals := row("positions", b.positionsSize), row("normals", b.positionsSize)
		uvs, triangles := row("UVs", b.uvSize), row("triangles", b.trianglesSize)
		if d.flags&hasPlanes != 0 {
			row("planes", 16*b.triangles)
		}
		row("twins", b.twinsSize)
		links := row("links", b.linksSize)
		if d.flags&hasMorphMap != 0 {
			row("morph map", 2*d.vertices)
		}
		if 12*b.vertices > b.positionsSize || 8*b.vertices > b.uvSize || 8*b.triangles > b.trianglesSize {
			block.Fail("truncated: the batch before offset %d counts more than it holds", block.Offset())
		}
		if block.Err() != nil {
			return nil, block.Err()
		}
		whole := model.Part{Material: material}
		for range b.vertices {
			v := model.Vertex{Position: positions.Vector("position").Add(d.offset), UV: uvs.UV("UV"), Color: white}
			v.Normal = normals.Direction("normal")
			whole.Vertices = append(whole.Vertices, v)
			if d.skinned {
				whole.Weights = append(whole.Weights, readLinks(links))
			}
		}
		parts = append(parts, splitBySides(whole, triangles, b.triangles)...)
		if triangles.Err() != nil {
			return nil, triangles.Err()
		}
	}
	return parts, nil
}

func (d detail) material(head *volition.Reader, b batch) model.Material {
	m := model.Material{Color: white, Lit: true}
	head.Skip("batch's head", 32)
	if texture := head.Int("batch's texture"); texture >= 0 && texture < len(d.textures) {
		m.TextureName = d.textures[texture]
	}
	if b.mode>>15&31 != 0 {
		m.Blend = model.Blended
	}
	return m
}

// readLinks gives no shares where a batch has no links.
func readLinks(r *volition.Reader) (weights model.Weights) {
	for i := range weights {
		weights[i].Share = float32(r.U8("weight"))
	}
	for i := range weights {
		weights[i].Bone = uint16(r.U8("bone"))
	}
	return weights
}

// splitBySides reads a batch's triangles into a part that is seen from the front only, and one that is seen from
// both sides. Each has only the vertices that it uses.
func splitBySides(whole model.Part, r *volition.Reader, count int) (parts []model.Part) {
	var sides [2]model.Part
	moved := [2]map[int]uint32{{}, {}}
	for range count {
		at := r.Offset()
		a, b, c := int(r.U16("triangle")), int(r.U16("triangle")), int(r.U16("triangle"))
		side := int(r.U16("triangle") & twoSided / twoSided)
		if max(a, b, c) >= len(whole.Vertices) {
			r.Fail("the triangle at offset %d names vertex %d, and there are %d", at, max(a, b, c), len(whole.Vertices))
			return nil
		}
		part := &sides[side]
		var triangle [3]uint32
		for corner, index := range [3]int{a, c, b} {
			if _, known := moved[side][index]; !known {
				moved[side][index] = uint32(len(part.Vertices))
				part.Vertices = append(part.Vertices, whole.Vertices[index])
				if whole.Weights != nil {
					part.Weights = append(part.Weights, whole.Weights[index])
				}
			}
			triangle[corner] = moved[side][index]
		}
		part.Triangles = append(part.Triangles, triangle)
	}
	for side, part := range sides {
		if len(part.Triangles) > 0 {
			part.Material = whole.Material
			part.Material.OneSided = side == 0
			mendNormals(part)
			parts = append(parts, part)
		}
	}
	return parts
}

// mendNormals gives a vertex whose normal was junk that of a triangle, or else points it up.
func mendNormals(part model.Part) {
	for _, t := range part.Triangles {
		a, b, c := part.Vertices[t[0]].Position, part.Vertices[t[1]].Position, part.Vertices[t[2]].Position
		for _, index := range t {
			if v := &part.Vertices[index]; v.Normal == (model.Vec3{}) {
				v.Normal = b.Sub(a).Cross(c.Sub(a)).Unit()
			}
		}
	}
	for i := range part.Vertices {
		if v := &part.Vertices[i]; v.Normal == (model.Vec3{}) {
			v.Normal = model.Vec3{Y: 1}
		}
	}
}
