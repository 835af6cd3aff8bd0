// Package gltf writes a scene as binary glTF 2.0, and reads models and animations from a .glb or a .gltf.
//
// A .glb file is a 12-byte header and two chunks, each padded to four bytes: a JSON
// document, and the buffer that holds its vertex arrays and PNG textures. glTF
// multiplies colours in linear light, so tints and vertex colours are converted from sRGB.
//
// A .gltf is the JSON alone. Its buffers and images are in data URIs, or in files beside it.
package gltf

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"

	"rummage/formats/internal/wire"
	"rummage/formats/model"
)

var le = binary.LittleEndian

// Write writes scene with its textures, skin and clips. Markers become empty nodes.
func Write(w io.Writer, scene *model.Scene) error {
	b := builder{meshes: map[*model.Mesh]int{}, materials: map[model.Material]int{}, images: map[*image.NRGBA]int{}}
	b.Asset = asset{Version: "2.0", Generator: "Rummage", Extras: []byte(sealKey + blankSeal + `"}`)}
	b.skinned = len(scene.Skeleton) > 0
	b.Scenes = make([]sceneRoot, 1)
	for _, instance := range scene.Instances {
		if instance.Mesh.Triangles() > 0 {
			b.addInstance(instance)
		}
	}
	for _, marker := range scene.Markers {
		b.addNode(node{Name: marker.Name, Translation: floats(marker.Position)})
	}
	b.hangPieces(scene)
	if len(scene.Skeleton) > 0 {
		b.addSkeleton(scene.Skeleton, scene.Clips)
	}
	if b.err != nil {
		return b.err
	}
	return b.writeTo(w)
}

type builder struct {
	document
	binary    []byte
	meshes    map[*model.Mesh]int
	materials map[model.Material]int
	images    map[*image.NRGBA]int
	skinned   bool
	err       error
}

func (b *builder) writeTo(w io.Writer) error {
	if len(b.binary) > 0 {
		b.Buffers = []buffer{{Length: len(b.binary)}}
	}
	text, err := json.Marshal(b.document)
	if err != nil {
		return err
	}
	body := appendChunk(nil, "JSON", wire.Pad(text, 4, ' '))
	if len(b.binary) > 0 {
		body = appendChunk(body, "BIN\x00", b.binary)
	}
	const headerSize = 12
	if uint64(len(body)) > math.MaxUint32-headerSize {
		return errors.New("the scene is over the 4 GiB that a .glb file can hold")
	}
	stored, sum := sealOf(body)
	copy(stored, sum)
	header := wire.AppendWords(le, []byte("glTF"), 2, uint32(headerSize+len(body)))
	_, err = w.Write(append(header, body...))
	return err
}

func appendChunk(out []byte, kind string, body []byte) []byte {
	return append(append(le.AppendUint32(out, uint32(len(body))), kind...), body...)
}

// push appends to one of the document's lists, and returns the index by which others refer to the item.
func push[T any](list *[]T, item T) int {
	*list = append(*list, item)
	return len(*list) - 1
}

func (b *builder) addNode(n node) { push(&b.Scenes[0].Nodes, push(&b.Nodes, n)) }

func (b *builder) addInstance(instance model.Instance) {
	n, shape, m := node{Name: instance.Name}, instance.Mesh, instance.Matrix
	switch {
	case b.skinned && slices.ContainsFunc(shape.Parts, func(p model.Part) bool { return p.Weights != nil }):
		n.Skin = new(0)
	case m == model.Identity():
	case isSquare(m):
		n.Matrix = columns(m)
	default:
		shape = &model.Mesh{Name: shape.Name}
		for _, part := range instance.Mesh.Parts {
			shape.Parts = append(shape.Parts, part.Moved(m))
		}
	}
	n.Mesh = new(b.mesh(shape))
	b.addNode(n)
}

// isSquare reports whether m neither shears nor flattens, which a node's matrix may not.
func isSquare(m model.Matrix) bool {
	x, y, z := m.Right.Unit(), m.Up.Unit(), m.At.Unit()
	shear := model.Vec3{X: x.Dot(y), Y: y.Dot(z), Z: z.Dot(x)}.Length()
	short, long := min(m.Right.Length(), m.Up.Length(), m.At.Length()), max(m.Right.Length(), m.Up.Length(), m.At.Length())
	return short > 1e-4 && shear*long < 1e-5
}

func (b *builder) mesh(shape *model.Mesh) int {
	if _, done := b.meshes[shape]; !done {
		m := mesh{Name: shape.Name}
		for _, part := range shape.Parts {
			if len(part.Triangles) > 0 {
				m.Primitives = append(m.Primitives, b.primitive(part))
			}
		}
		b.meshes[shape] = push(&b.Meshes, m)
	}
	return b.meshes[shape]
}

func (b *builder) primitive(part model.Part) primitive {
	var positions, normals, uvs, colors []float32
	hasNormals, hasColors := true, false
	for _, v := range part.Vertices {
		tint := linear(v.Color)
		positions, normals = append(positions, floats(v.Position)...), append(normals, floats(v.Normal)...)
		uvs, colors = append(uvs, v.UV[:]...), append(colors, tint[:]...)
		hasNormals = hasNormals && v.Normal != model.Vec3{}
		hasColors = hasColors || tint != [4]float32{1, 1, 1, 1}
	}
	count, box := len(part.Vertices), part.Bounds()
	attributes := map[string]int{
		"POSITION":   b.attribute(positions, accessor{Count: count, Type: "VEC3", Min: floats(box.Min), Max: floats(box.Max)}),
		"TEXCOORD_0": b.attribute(uvs, accessor{Count: count, Type: "VEC2"}),
	}
	if hasNormals {
		attributes["NORMAL"] = b.attribute(normals, accessor{Count: count, Type: "VEC3"})
	}
	if hasColors {
		attributes["COLOR_0"] = b.attribute(colors, accessor{Count: count, Type: "VEC4"})
	}
	if b.skinned && part.Weights != nil {
		attributes["JOINTS_0"], attributes["WEIGHTS_0"] = b.weights(part.Weights)
	}
	var indices []byte
	for _, t := range part.Triangles {
		indices = wire.AppendWords(le, indices, t[:]...)
	}
	corners := push(&b.Accessors, accessor{
		BufferView: b.view(indices, glIndices), ComponentType: glUint32, Count: len(indices) / 4, Type: "SCALAR",
	})
	return primitive{Attributes: attributes, Indices: &corners, Material: new(b.material(part.Material))}
}

func (b *builder) attribute(values []float32, a accessor) int {
	return b.numbers(values, a, glVertices)
}

func (b *builder) numbers(values []float32, a accessor, target int) int {
	data := make([]byte, 0, 4*len(values))
	for _, v := range values {
		data = le.AppendUint32(data, math.Float32bits(v))
	}
	a.BufferView, a.ComponentType = b.view(data, target), glFloat
	return push(&b.Accessors, a)
}

func (b *builder) view(data []byte, target int) *int {
	view := bufferView{Offset: len(b.binary), Length: len(data), Target: target}
	b.binary = wire.Pad(append(b.binary, data...), 4, 0)
	return new(push(&b.BufferViews, view))
}

// glTF cannot add light, and mixing is the nearest thing.
var alphaModes = map[model.Blend]string{model.Opaque: "OPAQUE", model.CutOut: "MASK", model.Blended: "BLEND", model.Additive: "BLEND"}

func (b *builder) material(m model.Material) int {
	if _, done := b.materials[m]; !done {
		out := material{Name: m.TextureName, AlphaMode: alphaModes[m.Blend], DoubleSided: !m.OneSided}
		out.Surface.Color = new(linear(m.Color))[:]
		if m.Texture != nil {
			out.Surface.Texture = &textureUse{Index: b.texture(m)}
		}
		if !m.Lit {
			out.Extensions, b.ExtensionsUsed = map[string]struct{}{unlitExtension: {}}, []string{unlitExtension}
		}
		b.materials[m] = push(&b.Materials, out)
	}
	return b.materials[m]
}

func (b *builder) texture(m model.Material) int {
	t := texture{Source: new(b.image(m.TextureName, m.Texture))}
	if m.Sampler != (model.Sampler{}) {
		s := textureSampler{WrapS: wrapModes[m.Sampler.U], WrapT: wrapModes[m.Sampler.V]}
		if m.Sampler.Nearest {
			s.Magnify, s.Minify = glNearest, glNearest
		}
		t.Sampler = new(push(&b.Samplers, s))
	}
	return push(&b.Textures, t)
}

func (b *builder) image(name string, pixels *image.NRGBA) int {
	if _, done := b.images[pixels]; !done {
		var file bytes.Buffer
		b.err = errors.Join(b.err, (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, pixels))
		stored := picture{Name: name, MimeType: "image/png", BufferView: b.view(file.Bytes(), 0)}
		b.images[pixels] = push(&b.Images, stored)
	}
	return b.images[pixels]
}

func floats(v model.Vec3) []float32 { return []float32{v.X, v.Y, v.Z} }

func columns(m model.Matrix) []float32 {
	end := []float32{0}
	return slices.Concat(floats(m.Right), end, floats(m.Up), end, floats(m.At), end, floats(m.Position), []float32{1})
}

func linear(c color.NRGBA) [4]float32 {
	channel := func(stored uint8) float32 {
		v := float64(stored) / 255
		if v <= 0.04045 {
			return float32(v / 12.92)
		}
		return float32(math.Pow((v+0.055)/1.055, 2.4))
	}
	return [4]float32{channel(c.R), channel(c.G), channel(c.B), float32(c.A) / 255}
}
