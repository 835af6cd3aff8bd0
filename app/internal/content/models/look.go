package models

import (
	"image"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/model"
)

// pipe is a row of a PIPT asset: how the game draws some of a model's atomics.
type pipe struct {
	atomics uint32 // a bit for each, counted from the last
	flags   pipeFlags
}

type pipeFlags uint32

// prelit says that the model's light is in its vertex colours.
func (f pipeFlags) prelit() bool { return f>>6&3 == 1 }

// additive says that what lies behind the model is kept at full strength.
func (f pipeFlags) additive() bool {
	const factorOne = 2
	return f>>12&15 == factorOne
}

func readPipes(library []*archive.Contents) map[uint32][]pipe {
	pipes := map[uint32][]pipe{}
	for c, data := range tables(library, "PIPT") {
		order := hip.ByteOrder(c.Platform)
		for row := range rows(data, order, 4, 12) {
			id := order.Uint32(row)
			pipes[id] = append(pipes[id], pipe{order.Uint32(row[4:]), pipeFlags(order.Uint32(row[8:]))})
		}
	}
	return pipes
}

func (l *loader) pipeOf(e *archive.Entry, atomic, atomics int) pipeFlags {
	id, _ := hip.ID(e.Key) // another kind of key has no row
	for _, p := range l.pipes[id] {
		if p.atomics>>min(atomics-1-atomic, 31)&1 != 0 {
			return p.flags
		}
	}
	return 0
}

// dress gives a part its texture, and settles how it is lit and blended.
func dress(part model.Part, t texture, flags pipeFlags, terrain bool) model.Part {
	var normals, painted, coloured, seen, faded bool
	for _, v := range part.Vertices {
		c := v.Color
		normals = normals || v.Normal != model.Vec3{}
		painted = painted || c.R&c.G&c.B != 255
		coloured = coloured || c.R|c.G|c.B != 0
		seen, faded = seen || c.A > 0, faded || c.A < nearlyOpaque
	}
	m := &part.Material
	m.Texture, m.Blend = t.pixels, t.blend
	if terrain {
		m.Lit = !painted
	} else {
		m.Lit = !(flags.prelit() && coloured) && (normals || !painted || !coloured)
	}
	if m.Lit && painted || !seen {
		part.Vertices = slices.Clone(part.Vertices)
		for i := range part.Vertices {
			c := &part.Vertices[i].Color
			if m.Lit {
				c.R, c.G, c.B = 255, 255, 255
			}
			if !seen {
				c.A = 255
			}
		}
	}
	switch {
	case flags.additive():
		m.Blend = model.Additive
	case seen && faded || m.Color.A < nearlyOpaque:
		m.Blend = model.Blended
	}
	// From outside, the near walls of a room then give way to a view of it.
	m.OneSided = terrain && m.Blend == model.Opaque
	return part
}

// Alphas this near to an end count as that end: lossy formats seldom hit it.
const (
	nearlyClear  = 8
	nearlyOpaque = 248
)

func blendOf(pixels *image.NRGBA) model.Blend {
	blend := model.Opaque
	for at := 3; at < len(pixels.Pix); at += 4 {
		if alpha := pixels.Pix[at]; alpha < nearlyClear {
			blend = model.CutOut
		} else if alpha < nearlyOpaque {
			return model.Blended
		}
	}
	return blend
}
