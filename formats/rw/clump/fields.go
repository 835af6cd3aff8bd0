package clump

import (
	"encoding/binary"
	"fmt"
	"image/color"
	"math"

	"rummage/formats/model"
	"rummage/formats/rw/internal/chunk"
)

var (
	le    = binary.LittleEndian
	white = color.NRGBA{R: 255, G: 255, B: 255, A: 255}
)

// node is the children of a chunk.
type node []chunk.Chunk

func split(c chunk.Chunk) (node, error) { return chunk.Split(c.Body) }

// child opens the first child of a type. One that is absent is empty.
func (n node) child(kind uint32) (node, error) {
	c, _ := chunk.Find(n, kind)
	return split(c)
}

// children opens every child of a type.
func (n node) children(kind uint32) ([]node, error) {
	var all []node
	for _, c := range n {
		if c.Type == kind {
			child, err := split(c)
			if err != nil {
				return nil, err
			}
			all = append(all, child)
		}
	}
	return all, nil
}

// fields starts on the node's struct.
func (n node) fields(what string) *fields {
	c, _ := chunk.Find(n, chunk.Struct)
	return &fields{what: what, rest: c.Body, order: le}
}

// fields reads numbers in turn. After the first fault all are zero, and err holds it.
type fields struct {
	what  string
	rest  []byte
	at    uint64
	order binary.ByteOrder
	err   error
}

func (f *fields) failf(format string, args ...any) {
	if f.err == nil {
		f.err, f.rest = fmt.Errorf(format, args...), nil
	}
}

// holds reports whether n more bytes are there, and fails if not.
func (f *fields) holds(n uint64) bool {
	if n > uint64(len(f.rest)) {
		f.failf("truncated: the %s needs %d bytes at its offset %d, and %d remain", f.what, n, f.at, len(f.rest))
	}
	return f.err == nil
}

// take returns n bytes, or nil.
func (f *fields) take(n uint64) []byte {
	if !f.holds(n) {
		return nil
	}
	taken := f.rest[:n]
	f.rest, f.at = f.rest[n:], f.at+n
	return taken
}

func (f *fields) skip(n uint64) { f.take(n) }

func (f *fields) number(size uint64) uint32 {
	switch b := f.take(size); len(b) {
	case 1:
		return uint32(b[0])
	case 2:
		return uint32(f.order.Uint16(b))
	case 4:
		return f.order.Uint32(b)
	}
	return 0
}

func (f *fields) u8() uint32  { return f.number(1) }
func (f *fields) u16() uint32 { return f.number(2) }
func (f *fields) u32() uint32 { return f.number(4) }

// count reads how many items follow, each of at least size bytes.
func (f *fields) count(size uint64) int {
	if n := f.u32(); f.holds(uint64(n) * size) {
		return int(n)
	}
	return 0
}

// index reads a position in a list of a length.
func (f *fields) index(of string, length int) int {
	n := f.u32()
	if uint64(n) >= uint64(length) {
		f.failf("the %s asks for %s %d, and there are %d", f.what, of, n, length)
		return 0
	}
	return int(n)
}

// maxNumber is beyond any real coordinate, and leaves room to multiply.
const maxNumber = 1e9

// f32 reads a float. Junk, which unused coordinates often hold, becomes zero.
func (f *fields) f32() float32 {
	if v := math.Float32frombits(f.u32()); v > -maxNumber && v < maxNumber {
		return v
	}
	return 0
}

func (f *fields) vec3() model.Vec3 { return model.Vec3{X: f.f32(), Y: f.f32(), Z: f.f32()} }
func (f *fields) uv() [2]float32   { return [2]float32{f.f32(), f.f32()} }

func (f *fields) rgba() color.NRGBA {
	return color.NRGBA{R: uint8(f.u8()), G: uint8(f.u8()), B: uint8(f.u8()), A: uint8(f.u8())}
}

// byteNormal reads a normal packed in three signed bytes.
func (f *fields) byteNormal() model.Vec3 {
	return model.Vec3{X: float32(int8(f.u8())), Y: float32(int8(f.u8())), Z: float32(int8(f.u8()))}.Unit()
}
