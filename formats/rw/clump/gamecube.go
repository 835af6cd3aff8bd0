package clump

import (
	"encoding/binary"
	"errors"
	"fmt"

	"rummage/formats/model"
)

// The GameCube's numbers for the arrays that are read, and for its drawing commands.
const (
	gxPosition = 9
	gxNormal   = 10
	gxColor    = 11
	gxUV       = 13

	gxPadding = 0x00
	gxList    = 0x90
	gxStrip   = 0x98
)

var gxElementSizes = map[uint32]uint32{gxPosition: 12, gxNormal: 12, gxColor: 4, gxUV: 8}

// gxArray is one attribute of every vertex. A display list holds an index into each array.
type gxArray struct {
	offset, kind, elementSize, indexSize uint32
}

type displayLists struct {
	data       []byte
	arrays     []gxArray
	matrixByte bool            // each vertex starts with the number of its one bone's matrix
	skinRows   []model.Weights // by that number, or else by position
	seen       vertexSet
}

func (s *shape) readGameCube(f *fields, skin []byte) error {
	const weightsPerVertexAt = 18
	headerSize, dataSize := f.u32(), f.u32()
	header := &fields{what: "GameCube header", rest: f.take(uint64(headerSize)), order: binary.BigEndian}
	d := displayLists{
		data:       f.take(uint64(dataSize)),
		matrixByte: len(skin) > weightsPerVertexAt && skin[weightsPerVertexAt] == 1,
		skinRows:   s.skinRows,
		seen:       vertexSet{},
	}
	if f.err != nil {
		return f.err
	}
	header.skip(8)
	d.arrays = make([]gxArray, header.count(8))
	for i := range d.arrays {
		a := gxArray{offset: header.u32(), kind: header.u8(), elementSize: header.u8(), indexSize: header.u8() - 1}
		header.skip(1)
		if size, read := gxElementSizes[a.kind]; read && size != a.elementSize || a.indexSize != 1 && a.indexSize != 2 {
			header.failf("GameCube vertex attribute %d has an unsupported layout", a.kind)
		}
		d.arrays[i] = a
	}
	if len(d.arrays) == 0 {
		header.failf("the GameCube geometry has no positions")
	}
	var total uint64
	for i := range s.batches {
		offset, size := uint64(header.u32()), uint64(header.u32())
		if header.err != nil {
			return header.err
		}
		if total += size; total > uint64(len(d.data)) {
			return errors.New("truncated: the display lists are longer than their data")
		}
		if err := d.run(s, &s.batches[i], d.slice("display list", offset, size)); err != nil {
			return err
		}
	}
	return nil
}

func (d *displayLists) slice(what string, offset, size uint64) fields {
	f := fields{what: what, rest: d.data, order: binary.BigEndian}
	if f.skip(offset); f.holds(size) {
		f.rest = f.rest[:size]
	}
	return f
}

func (d *displayLists) run(s *shape, b *batch, list fields) error {
	var indices, places []uint32
	for len(list.rest) > 0 {
		command := list.u8() &^ 7 // the low bits choose a vertex format
		if command == gxPadding {
			continue
		}
		if command != gxStrip && command != gxList {
			return fmt.Errorf("GameCube drawing command 0x%02X is unsupported", command)
		}
		indices, places = indices[:0], places[:0]
		for range list.u16() {
			v, place, err := d.vertex(&list)
			if err != nil {
				return err
			}
			indices, places = append(indices, d.seen.index(s, v)), append(places, place)
		}
		if b.add(indices, places, command == gxStrip); len(b.triangles) > maxTriangles {
			return errTooLarge
		}
	}
	return list.err
}

// vertex reads the next one, and the index of its position.
func (d *displayLists) vertex(list *fields) (v corner, place uint32, err error) {
	const rowsPerMatrix = 3
	v.Color = white
	var row uint32
	if d.matrixByte {
		row = list.u8() / rowsPerMatrix
	}
	for _, a := range d.arrays {
		index := list.number(uint64(a.indexSize))
		element := d.slice("vertex array", uint64(a.offset)+uint64(index*a.elementSize), uint64(a.elementSize))
		switch a.kind {
		case gxPosition:
			v.Position, place = element.vec3(), index
		case gxNormal:
			v.Normal = element.vec3().Unit()
		case gxColor:
			v.Color = element.rgba()
		case gxUV:
			v.UV = element.uv()
		}
		if element.err != nil {
			return v, 0, element.err
		}
	}
	if !d.matrixByte {
		row = place
	}
	if d.skinRows != nil {
		if int(row) >= len(d.skinRows) {
			return v, 0, fmt.Errorf("a vertex asks for row %d of its skin, and there are %d", row, len(d.skinRows))
		}
		v.weights = d.skinRows[row]
	}
	return v, place, list.err
}
