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

// survey is what a part's vertices carry.
type survey struct {
	normals bool
	painted bool // some are not white
	bright  bool // some are not black
	seen    bool // some are not wholly transparent
	faded   bool // some are not opaque
}

func surveyOf(vertices []model.Vertex) (s survey) {
	for _, v := range vertices {
		c := v.Color
		s.normals = s.normals || v.Normal != model.Vec3{}
		s.painted = s.painted || c.R&c.G&c.B != 255
		s.bright = s.bright || c.R|c.G|c.B != 0
		s.seen = s.seen || c.A > 0
		s.faded = s.faded || c.A < nearlyOpaque
	}
	return s
}

// finish gives a part its texture, and settles how it is lit and blended.
func finish(part model.Part, t texture, flags pipeFlags, terrain bool) model.Part {
	s, m := surveyOf(part.Vertices), &part.Material
	m.Texture, m.Blend = t.pixels, t.blend
	// A level's light is in its vertex colours. A model's often are black, and are then of no use.
	m.Lit = !s.painted
	if !terrain {
		m.Lit = !s.bright || !flags.prelit() && (s.normals || !s.painted)
	}
	// A level's invisible walls stay so, but a model that is asked for should show.
	unveil := !terrain && !s.seen
	part.Vertices = slices.Clone(part.Vertices)
	for i := range part.Vertices {
		c := &part.Vertices[i].Color
		if m.Lit {
			c.R, c.G, c.B = 255, 255, 255
		}
		if unveil {
			c.A = 255
		}
	}
	switch {
	case flags.additive():
		m.Blend = model.Additive
	case s.faded && !unveil || m.Color.A < nearlyOpaque:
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
