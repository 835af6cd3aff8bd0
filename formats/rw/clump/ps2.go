package clump

import (
	"errors"
	"fmt"
	"slices"

	"rummage/formats/model"
)

// The kinds of DMA tag.
const (
	dmaFollows   = 1
	dmaElsewhere = 3
	dmaLast      = 6
)

// The commands of the vector unit's interface that matter here.
const (
	vifSetCount    = 0x04
	vifRun         = 0x14
	vifRunFlushed  = 0x15
	vifContinue    = 0x17
	vifSetMask     = 0x20
	vifSetRow      = 0x30
	vifSetColumn   = 0x31
	vifFirstUnpack = 0x60
	vifLastUnpack  = 0x7F
)

// The slots of RenderWare's stock layout.
const (
	positionSlot = iota
	uvSlot
	colorSlot
	normalSlot
	weightSlot
	slotCount
)

// stockLayouts lists, for each slot, the low halves of the unpack commands that may fill it.
var stockLayouts = [slotCount][]uint32{
	positionSlot: {0x8},      // 3 x 32 bits
	uvSlot:       {0x4, 0xC}, // one or two pairs
	colorSlot:    {0xE},      // 4 x 8 bits
	normalSlot:   {0xA, 0xE}, // 3 x 8 bits, perhaps padded
	weightSlot:   {0xC},
}

var errPS2Layout = errors.New("this PlayStation 2 geometry is unsupported: the game packs its vertices its own way")

// vectorUnit plays a mesh's DMA chain, and gathers the vertices that it uploads.
type vectorUnit struct {
	shape   *shape
	seen    vertexSet
	upload  []model.Vertex // the batch that is arriving
	placed  int            // how many of those have a position
	count   int            // how many of those are real, and not padding
	indices []uint32
}

func (s *shape) readPS2(f *fields) error {
	seen := vertexSet{}
	for i := range s.batches {
		size := f.u32()
		f.skip(4)
		chain := f.take(uint64(size))
		if f.err != nil {
			return f.err
		}
		unit := vectorUnit{shape: s, seen: seen}
		if err := unit.play(chain); err != nil {
			return err
		}
		s.batches[i].add(unit.indices, unit.indices, s.strips)
	}
	return nil
}

func (u *vectorUnit) play(chain []byte) error {
	const quad = 16
	budget := 4 * len(chain) // tags could otherwise send the same bytes without end
	tags := fields{what: "DMA chain", rest: chain, order: le}
	for len(tags.rest) > 0 {
		tag, address := tags.u32(), tags.u32()
		kind, size, commands := tag>>28&7, uint64(tag&0xFFFF)*quad, tags.take(8)
		source := &tags
		if kind == dmaElsewhere {
			source = &fields{what: tags.what, rest: chain, order: le}
			source.skip(uint64(address) * quad)
		} else if kind != dmaFollows && kind != dmaLast {
			tags.failf("PlayStation 2 DMA tag %d is unsupported", kind)
		}
		packet := slices.Concat(commands, source.take(size))
		if budget -= len(packet); budget < 0 {
			tags.failf("the DMA chain repeats its own data")
		}
		if tags.err != nil {
			return tags.err
		}
		if source.err != nil {
			return source.err
		}
		if err := u.receive(packet, kind == dmaElsewhere); err != nil || kind == dmaLast {
			return err
		}
	}
	return nil
}

// receive runs the commands of a packet. One that borrows its data from elsewhere holds one array, then slack.
func (u *vectorUnit) receive(packet []byte, borrowed bool) error {
	f := &fields{what: "vertex upload", rest: packet, order: le}
	for len(f.rest) > 0 {
		value, count, command := f.u16(), f.u8(), f.u8()&0x7F
		switch {
		case command >= vifFirstUnpack && command <= vifLastUnpack:
			if err := u.unpack(f, value&0x3FF, command&0xF, int((count+255)%256+1)); err != nil || borrowed {
				return err
			}
		case command == vifSetCount:
			u.count = int(value & 0x3FF)
		case command == vifRun || command == vifRunFlushed || command == vifContinue:
			u.endBatch()
		case command == vifSetMask:
			f.skip(4)
		case command == vifSetRow || command == vifSetColumn:
			f.skip(16)
		}
	}
	return f.err
}

func (u *vectorUnit) unpack(f *fields, slot, layout uint32, count int) error {
	if slot >= slotCount || !slices.Contains(stockLayouts[slot], layout) {
		return fmt.Errorf("%w (slot %d)", errPS2Layout, slot)
	}
	size := int((layout>>2 + 1) * (4 >> (layout & 3)))
	array := f.take(uint64(size*count+3) &^ 3)
	if f.err != nil {
		return f.err
	}
	for len(u.upload) < count {
		u.upload = append(u.upload, model.Vertex{Color: white})
	}
	for i := range count {
		element, v := fields{rest: array[i*size:], order: le}, &u.upload[i]
		// Colours and normals are sent even where the geometry has none.
		switch format := u.shape.format; {
		case slot == positionSlot:
			v.Position, u.placed = element.vec3(), count
		case slot == uvSlot:
			v.UV = element.uv()
		case slot == colorSlot && format.has(hasColors):
			v.Color = element.rgba()
		case slot == normalSlot && format.has(hasNormals):
			v.Normal = element.byteNormal()
		}
	}
	return nil
}

func (u *vectorUnit) endBatch() {
	vertices := u.upload[:u.placed]
	if u.count > 0 {
		vertices = vertices[:min(u.count, u.placed)]
	}
	if u.shape.strips && len(u.indices) > 0 {
		vertices = vertices[min(2, len(vertices)):] // a strip's batches overlap
	}
	for _, v := range vertices {
		u.indices = append(u.indices, u.seen.index(u.shape, corner{Vertex: v}))
	}
	u.upload, u.placed = u.upload[:0], 0
}
