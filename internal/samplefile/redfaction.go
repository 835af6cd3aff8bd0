package samplefile

import (
	"encoding/binary"
	"image"

	"rummage/formats/model"
)

// Bone is a joint that is not turned at rest.
type Bone struct {
	Name     string
	Parent   int
	Position model.Vec3 // in the mesh
}

// V3D is a Red Faction mesh of one submesh: a V3C if it has bones, and else a V3M.
func V3D(mesh *model.Mesh, offset model.Vec3, bones ...Bone) []byte {
	var out file
	signature := "D3FR"
	if len(bones) > 0 {
		signature = "MCFR"
	}
	out.put([]byte(signature), 0x40000, [8]int32{}, []byte("MBUS"), 0)
	out.name(mesh.Name, 48)
	var details []*model.Mesh
	for ; mesh != nil; mesh = mesh.Coarser {
		details = append(details, mesh)
	}
	out.put(7, len(details), make([]float32, len(details)), offset, [7]float32{})
	for _, detail := range details {
		out.detail(detail.Parts)
	}
	out.put(0, 0)
	if len(bones) > 0 {
		out.put([]byte("ENOB"), 4+56*len(bones), len(bones))
	}
	for _, bone := range bones {
		out.name(bone.Name, 24)
		out.put(model.Quat{W: 1}, bone.Position.Times(-1), bone.Parent)
	}
	out.put(0, 0)
	return out
}

func (f *file) detail(parts []model.Part) {
	var block, batches file
	for i := range parts {
		block.put([8]int32{}, i, [5]int32{})
	}
	block.align(16)
	for _, part := range parts {
		var positions, normals, uvs, triangles, links file
		for _, v := range part.Vertices {
			positions.put(v.Position)
			normals.put(v.Normal)
			uvs.put(v.UV)
		}
		sides, mode := uint16(0x20), 0x400C41
		if part.Material.OneSided {
			sides = 0
		}
		if part.Material.Blend != model.Opaque {
			mode = 0x518C41
		}
		for _, t := range part.Triangles {
			triangles.put(uint16(t[0]), uint16(t[1]), uint16(t[2]), sides)
		}
		for _, weights := range part.Weights {
			var link [8]byte
			for i, w := range weights {
				link[i], link[4+i] = byte(w.Share*255), byte(w.Bone)
			}
			links.put(link)
		}
		for _, row := range []file{positions, normals, uvs, triangles, links} {
			block = append(block, row...)
			block.align(16)
		}
		counts := []int{
			len(part.Vertices), len(part.Triangles), len(positions), len(triangles), 0, len(links), len(uvs),
		}
		for _, n := range counts {
			batches.put(uint16(n))
		}
		batches.put(mode)
	}
	f.put(0, 0, uint16(len(parts)), len(block), block, 0, batches, 0, len(parts))
	for i, part := range parts {
		f.put(byte(i), []byte(part.Material.TextureName), byte(0))
	}
}

// RFA is a Red Faction animation. The handles of each move lie on the move itself, so it eases in and out.
func RFA(clip *model.Clip) []byte {
	const start = 160
	tick := func(seconds float32) int { return start + int(seconds*4800) }
	var out file
	out.put([]byte("VMVF"), 8, 0, 0, start, tick(clip.Duration), len(clip.Tracks))
	out.zeros(52 + 4*len(clip.Tracks))
	for i, track := range clip.Tracks {
		out.point(80 + 4*i)
		out.put(float32(1), uint16(len(track.Turns)), uint16(len(track.Moves)))
		for _, key := range track.Turns {
			q := key.To
			out.put(tick(key.Time),
				[4]int16{int16(q.X * 16383), int16(q.Y * 16383), int16(q.Z * 16383), int16(q.W * 16383)}, 0)
		}
		for _, key := range track.Moves {
			out.put(tick(key.Time), key.To, key.To, key.To)
		}
	}
	return out
}

// Level is what an RFL holds.
type Level struct {
	Version      int // 180 or later
	Name, Author string
	Faces        []Face
	Movers       []Thing
	Items        []Thing
	Sounds       []Thing // whose Name is the file
	Start        model.Vec3
	Meshes       []string // to load ahead
}

// Face is a polygon of a level. Room 1 is the sky.
type Face struct {
	Texture  string
	Corners  []Corner
	Flags    uint16
	Room     int
	Portal   int
	Lightmap *image.NRGBA
}

// Corner is a vertex of a face.
type Corner struct {
	Position    model.Vec3
	UV, LightUV [2]float32
}

// Thing is placed in a level.
type Thing struct {
	Name  string
	Place model.Matrix
	Faces []Face
}

// RFL is a Red Faction level.
func RFL(l Level) []byte {
	var out file
	out.put(uint32(0xD4BADA55), l.Version, [5]int32{})
	out.counted(l.Name)
	out.counted("")
	section := func(kind int, fill func()) {
		out.put(kind, 0)
		start := len(out)
		fill()
		binary.LittleEndian.PutUint32(out[start-4:], uint32(len(out)-start))
	}
	id := 0
	list := func(kind int, things []Thing, fill func(Thing)) {
		section(kind, func() {
			out.put(len(things))
			for _, thing := range things {
				id++
				out.put(id)
				fill(thing)
			}
		})
	}
	section(0x7003, func() { out.names(l.Meshes) })
	var lightmaps []*image.NRGBA
	section(0x100, func() { out.geometry(l.Version, l.Faces, &lightmaps) })
	list(0x2000, l.Movers, func(mover Thing) {
		out.place(mover.Place)
		out.geometry(l.Version, mover.Faces, &lightmaps)
		out.zeros(12)
	})
	section(0x1200, func() { out.lightmaps(lightmaps) })
	list(0x40000, l.Items, func(item Thing) {
		out.counted(item.Name)
		out.place(item.Place)
		out.zeros(15)
	})
	list(0x500, l.Sounds, func(sound Thing) {
		out.put(sound.Place.Position, byte(0))
		out.counted(sound.Name)
		out.zeros(16)
	})
	section(0x70000, func() { out.place(model.Rigid(l.Start, model.Quat{W: 1})) })
	section(0x1000000, func() {
		out.put(1)
		out.counted(l.Name)
		out.counted(l.Author)
		out.counted("")
	})
	out.put(0, 0)
	return out
}

func (f *file) place(m model.Matrix) { f.put(m.Position, m.At, m.Right, m.Up) }

func (f *file) names(names []string) {
	f.put(len(names))
	for _, name := range names {
		f.counted(name)
	}
}

func (f *file) lightmaps(lightmaps []*image.NRGBA) {
	f.put(len(lightmaps))
	for _, img := range lightmaps {
		f.put(img.Rect.Dx(), img.Rect.Dy())
		for at := 0; at < len(img.Pix); at += 4 {
			*f = append(*f, img.Pix[at:at+3]...)
		}
	}
}

func (f *file) geometry(version int, faces []Face, lightmaps *[]*image.NRGBA) {
	var textures []string
	var vertices []model.Vec3
	var records, surfaces file
	for _, face := range faces {
		surface := -1
		if face.Lightmap != nil {
			surface = len(surfaces) / 96
			surfaces.put(place(lightmaps, face.Lightmap), [23]int32{})
		}
		records.put([4]float32{}, place(&textures, face.Texture), surface, [3]int32{}, face.Portal)
		records.put(face.Flags, [3]int16{}, face.Room, len(face.Corners))
		for _, corner := range face.Corners {
			records.put(len(vertices), corner.UV)
			vertices = append(vertices, corner.Position)
			if surface >= 0 {
				records.put(corner.LightUV)
			}
		}
	}
	f.zeros(6)
	if version >= 200 {
		f.zeros(4)
	}
	f.names(textures)
	f.put(0, 2, [42]byte{}, [42]byte{28: 1}, 0, 0)
	f.put(len(vertices), vertices, len(faces), records, len(surfaces)/96, surfaces)
	if version <= 180 {
		f.put(0)
	}
}
