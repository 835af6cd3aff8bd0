// Package threedo reads 3DO files, the models of Total Annihilation and Kingdoms.
//
// A file has no signature. It is a tree of pieces, each 13 little-endian words that point to its name, its
// vertices, its polygons, its next sibling and its first child. A piece is moved from its parent and never
// turned. Lengths are 16.16 fixed point, in pixels of the map. A polygon has a texture, which is stretched over
// it whole, or a colour from the game's palette. The layout is from MHeasell's rwe.
package threedo

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"image/color"

	"rummage/formats/internal/keys"
	"rummage/formats/internal/pixel"
	"rummage/formats/internal/wire"
	"rummage/formats/model"
)

const (
	maxPieces  = 1 << 12
	maxCorners = 1 << 20 // of all the polygons
	maxName    = 255
)

type vector [3]int32

// mirrored turns the game's left-handed space, in which a unit faces -Z, into that of package model.
func (v vector) mirrored() model.Vec3 {
	return model.Vec3{X: float32(v[0]), Y: float32(v[1]), Z: -float32(v[2])}.Times(1.0 / 65536)
}

type piece struct {
	Version                   uint32
	VertexCount, PolygonCount uint32
	SelectionPlate            int32
	Offset                    vector
	Name, _                   uint32
	Vertices, Polygons        uint32
	Sibling, Child            uint32
}

type polygon struct {
	Color, CornerCount, _ uint32
	Corners, Texture      uint32
	_                     [2]uint32
	Flags                 uint32
}

const hasColor = 1

var (
	white     = color.NRGBA{R: 255, G: 255, B: 255, A: 255}
	pinColor  = color.NRGBA{R: 0xF2, G: 0xB1, B: 0x34, A: 255}
	cornerUVs = [4][2]float32{{0, 0}, {1, 0}, {1, 1}, {0, 1}}
)

type decoder struct {
	data    []byte
	colors  *[256]color.NRGBA
	scene   model.Scene
	seen    map[uint32]bool
	keys    keys.Taken
	corners int
}

// Decode reads a model. Each piece is an instance under its own name or, if it draws nothing, a marker: scripts
// fire from those. Materials name their textures, which the caller finds.
func Decode(data []byte, palette color.Palette) (*model.Scene, error) {
	d := decoder{data: data, colors: pixel.Table(palette), seen: map[uint32]bool{}, keys: keys.Taken{}}
	if len(data) >= 4 && binary.LittleEndian.Uint32(data) != 1 {
		return nil, errors.New("not a 3DO model: its first word is not 1")
	}
	d.scene.Parents = map[string]string{}
	if err := d.readPieces(0, "", model.Vec3{}); err != nil {
		return nil, err
	}
	return &d.scene, nil
}

// records returns the bytes of a list, once it is known to lie within the file.
func (d *decoder) records(name string, at, count uint32, each int) ([]byte, error) {
	size := uint64(count) * uint64(each)
	if count == 0 {
		return nil, nil
	}
	if uint64(at)+size > uint64(len(d.data)) {
		return nil, fmt.Errorf("truncated: the model's %s at offset %d is not within the file", name, at)
	}
	return d.data[at:][:size], nil
}

func record[T piece | polygon](d *decoder, name string, at uint32) (T, error) {
	var v T
	data, err := d.records(name, at, 1, binary.Size(v))
	if err == nil {
		_, err = binary.Decode(data, binary.LittleEndian, &v)
	}
	return v, err
}

func (d *decoder) name(at uint32) string {
	if at == 0 || uint64(at) >= uint64(len(d.data)) {
		return ""
	}
	rest := d.data[at:]
	return wire.Name(rest[:min(len(rest), maxName)])
}

// readPieces reads a piece, its later siblings, and all that hangs from them.
func (d *decoder) readPieces(at uint32, parent string, origin model.Vec3) error {
	for {
		if d.seen[at] || len(d.seen) == maxPieces {
			return fmt.Errorf("the model's pieces loop, or are over the limit of %d, at offset %d", maxPieces, at)
		}
		d.seen[at] = true
		p, err := record[piece](d, "piece", at)
		if err != nil {
			return err
		}
		if at != 0 {
			p.SelectionPlate = -1 // only the root has one
		}
		place := origin.Add(p.Offset.mirrored())
		key, err := d.addPiece(p, place)
		if err != nil {
			return err
		}
		if parent != "" {
			d.scene.Parents[key] = parent
		}
		if p.Child != 0 {
			err = d.readPieces(p.Child, key, place)
		}
		if err != nil || p.Sibling == 0 {
			return err
		}
		at = p.Sibling
	}
}

func (d *decoder) addPiece(p piece, place model.Vec3) (key string, err error) {
	name := cmp.Or(d.name(p.Name), "piece")
	parts, err := d.readPolygons(p)
	if err != nil {
		return "", fmt.Errorf("the piece %s: %w", name, err)
	}
	key = d.keys.Next(name)
	if len(parts) == 0 {
		d.scene.Markers = append(d.scene.Markers, model.Marker{Key: key, Name: name, Position: place, Color: pinColor})
		return key, nil
	}
	instance := model.Instance{Key: key, Name: name, Mesh: &model.Mesh{Name: name, Parts: parts},
		Matrix: model.Identity()}
	instance.Matrix.Position = place
	d.scene.Instances = append(d.scene.Instances, instance)
	return key, nil
}

func (d *decoder) readPolygons(p piece) ([]model.Part, error) {
	vertices, err := d.records("list of vertices", p.Vertices, p.VertexCount, binary.Size(vector{}))
	if err != nil {
		return nil, err
	}
	var parts []model.Part
	byMaterial := map[model.Material]int{}
	for i := range p.PolygonCount {
		face, err := record[polygon](d, "polygon", p.Polygons+i*uint32(binary.Size(polygon{})))
		if err != nil {
			return nil, err
		}
		corners, err := d.readCorners(face, vertices)
		if err != nil {
			return nil, err
		}
		material, drawn := d.material(face)
		if !drawn || len(corners) < 3 || int32(i) == p.SelectionPlate {
			continue
		}
		if _, known := byMaterial[material]; !known {
			byMaterial[material] = len(parts)
			parts = append(parts, model.Part{Material: material})
		}
		addFan(&parts[byMaterial[material]], corners)
	}
	return parts, nil
}

// readCorners gives none for a polygon that names a vertex which the piece lacks, as real ones do.
func (d *decoder) readCorners(face polygon, vertices []byte) ([]model.Vec3, error) {
	indices, err := d.records("list of corners", face.Corners, face.CornerCount, 2)
	if err != nil {
		return nil, err
	}
	d.corners += max(len(indices)/2, 1)
	if d.corners > maxCorners {
		return nil, fmt.Errorf("the model's corners are over the limit of %d", maxCorners)
	}
	corners := make([]model.Vec3, face.CornerCount)
	for i := range corners {
		var v vector
		at := binary.Size(v) * int(binary.LittleEndian.Uint16(indices[2*i:]))
		if at >= len(vertices) {
			return nil, nil
		}
		for axis := range v {
			v[axis] = int32(binary.LittleEndian.Uint32(vertices[at+4*axis:]))
		}
		corners[i] = v.mirrored()
	}
	return corners, nil
}

func (d *decoder) material(face polygon) (m model.Material, drawn bool) {
	m = model.Material{Color: white, TextureName: d.name(face.Texture), Blend: model.CutOut, Lit: true, OneSided: true}
	if m.TextureName == "" {
		m.Color = pixel.Solid(d.colors[uint8(face.Color)])
		m.Blend = model.Opaque
	}
	return m, m.TextureName != "" || face.Flags&hasColor != 0
}

func addFan(part *model.Part, corners []model.Vec3) {
	first := uint32(len(part.Vertices))
	for i, corner := range corners {
		part.Vertices = append(part.Vertices, model.Vertex{Position: corner, UV: cornerUVs[i%4], Color: white})
		if n := uint32(i); n >= 2 {
			part.Triangles = append(part.Triangles, [3]uint32{first, first + n, first + n - 1})
		}
	}
}
