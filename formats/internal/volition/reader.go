// Package volition reads the fields that Red Faction's files share.
//
// The game's space is left-handed. Every vector and turn is mirrored in x as it is read, so it is in the space
// of package model; a caller has only to reverse its triangles.
package volition

import (
	"encoding/binary"
	"fmt"
	"math"

	"rummage/formats/internal/wire"
	"rummage/formats/model"
)

// farthest bounds every number, so that sums and products of them stay finite.
const farthest = 1e9

// Reader is a cursor whose first failure sticks, be it a short read or a wrong value.
type Reader struct {
	*wire.Cursor
	err error
}

// NewReader reads data, which lies at offset in its file.
func NewReader(data []byte, offset int64) *Reader {
	return &Reader{Cursor: wire.NewCursor(data, offset, binary.LittleEndian, nil)}
}

// Err is the first failure.
func (r *Reader) Err() error {
	if r.err != nil {
		return r.err
	}
	return r.Cursor.Err()
}

// Fail records a failure, unless there has been one.
func (r *Reader) Fail(format string, values ...any) {
	if r.Err() == nil {
		r.err = fmt.Errorf(format, values...)
	}
}

// Part takes the next bytes, to be read on their own.
func (r *Reader) Part(name string, size int) *Reader {
	offset := r.Offset()
	part := NewReader(r.Bytes(name, size), offset)
	part.err = r.Err()
	return part
}

// Skip passes over bytes.
func (r *Reader) Skip(name string, size int) { r.Bytes(name, size) }

// Int reads a signed 32-bit number.
func (r *Reader) Int(name string) int { return int(int32(r.U32(name))) }

// Count reads how many items follow, each of at least a size. It gives 0 if they cannot fit, or after a failure.
func (r *Reader) Count(items string, each int) int {
	offset := r.Offset()
	count := r.Int(items)
	if count < 0 || count > len(r.Rest())/each {
		r.Fail("truncated: the %d %s counted at offset %d do not fit", count, items, offset)
	}
	if r.Err() != nil {
		return 0
	}
	return count
}

// SkipList passes over a count and that many items of one size.
func (r *Reader) SkipList(items string, each int) { r.Skip(items, each*r.Count(items, each)) }

// Counted reads a text that follows its 16-bit length.
func (r *Reader) Counted(name string) string { return r.Text(name, int(r.U16(name))) }

// Float reads a number. One that is not finite, or is absurd, gives 0.
func (r *Reader) Float(name string) float32 {
	v := math.Float32frombits(r.U32(name))
	if v > -farthest && v < farthest {
		return v
	}
	return 0
}

// UV reads texture coordinates.
func (r *Reader) UV(name string) [2]float32 { return [2]float32{r.Float(name), r.Float(name)} }

// Vector reads a point or a direction.
func (r *Reader) Vector(name string) model.Vec3 {
	return model.Vec3{X: -r.Float(name), Y: r.Float(name), Z: r.Float(name)}
}

// Place reads a position, and then the directions forward, right and up.
func (r *Reader) Place(name string) model.Matrix {
	position, forward, right, up := r.Vector(name), r.Vector(name), r.Vector(name), r.Vector(name)
	return model.Matrix{Right: right.Times(-1), Up: up, At: forward, Position: position}
}

// Direction reads a vector, and gives it length 1, or none if it is junk.
func (r *Reader) Direction(name string) model.Vec3 { return r.Vector(name).Unit() }

// Turn is the rotation that a stored quaternion means: its inverse, seen in the mirror.
func Turn(x, y, z, w float32) model.Quat { return model.Quat{X: -x, Y: y, Z: z, W: w}.Unit() }
