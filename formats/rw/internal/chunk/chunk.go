// Package chunk reads and writes RenderWare's container: a type, a body length
// and a version stamp, little-endian on every platform, then the body.
package chunk

import (
	"encoding/binary"
	"fmt"
)

// HeaderSize is the length of what precedes a body.
const HeaderSize = 12

// The types that occur inside every other.
const (
	Struct    = 1
	String    = 2
	Extension = 3
)

// Chunk is one node of the tree. Body aliases the bytes it was cut from.
type Chunk struct {
	Type, Stamp uint32
	Body        []byte
}

// Cut returns the first chunk in data and what follows it.
func Cut(data []byte) (Chunk, []byte, error) {
	if len(data) < HeaderSize {
		return Chunk{}, nil, fmt.Errorf("truncated: a RenderWare chunk header needs %d bytes, and %d remain", HeaderSize, len(data))
	}
	c := Chunk{Type: binary.LittleEndian.Uint32(data), Stamp: binary.LittleEndian.Uint32(data[8:])}
	size, rest := binary.LittleEndian.Uint32(data[4:]), data[HeaderSize:]
	if uint64(size) > uint64(len(rest)) {
		return Chunk{}, nil, fmt.Errorf("truncated: RenderWare chunk 0x%X claims %d bytes, and %d remain", c.Type, size, len(rest))
	}
	c.Body = rest[:size:size]
	return c, rest[size:], nil
}

// Split returns the chunks that lie end to end in data. With an error come those before the fault.
func Split(data []byte) ([]Chunk, error) {
	var all []Chunk
	for len(data) >= HeaderSize {
		c, rest, err := Cut(data)
		if err != nil {
			return all, err
		}
		all, data = append(all, c), rest
	}
	return all, nil
}

// Find returns the first chunk of a type.
func Find(among []Chunk, kind uint32) (Chunk, bool) {
	for _, c := range among {
		if c.Type == kind {
			return c, true
		}
	}
	return Chunk{}, false
}

// Version is the library version in the stamp: 0x34003 for 3.4.0.3.
func (c Chunk) Version() uint32 {
	if c.Stamp>>16 == 0 {
		return c.Stamp << 8
	}
	return 0x30000 + c.Stamp>>14&0x3FF00 + c.Stamp>>16&0x3F
}

// Wrap returns a chunk whose body is the parts, end to end.
func Wrap(kind, stamp uint32, parts ...[]byte) []byte {
	out := make([]byte, HeaderSize)
	for _, part := range parts {
		out = append(out, part...)
	}
	binary.LittleEndian.PutUint32(out, kind)
	binary.LittleEndian.PutUint32(out[4:], uint32(len(out)-HeaderSize))
	binary.LittleEndian.PutUint32(out[8:], stamp)
	return out
}
