package rw

import (
	"cmp"

	"rummage/formats/rw/internal/chunk"
	"rummage/formats/rw/texture"
)

// Facts is what the library holds against a file before it takes it.
type Facts struct {
	Type           string           // as [TypeOf] gives it
	Oldest, Newest uint32           // of the versions on its chunks: 0x34003 for 3.4.0.3
	Native         texture.Platform // that its geometry is stored for; empty if it suits all
	Textures       int              // that a dictionary claims
}

const (
	nativePlugin = 0x510
	maxDepth     = 256
)

// holdsChunks are the types whose bodies are chunks: textures, materials, the parts of a world and of a clump.
var holdsChunks = map[uint32]bool{
	0x06: true, 0x07: true, 0x08: true, 0x09: true, 0x0A: true, worldChunk: true, 0x0E: true, 0x0F: true,
	clumpChunk: true, 0x14: true, textureChunk: true, dictionaryChunk: true, 0x1A: true,
}

var nativePlatforms = map[uint32]texture.Platform{4: texture.PS2, 5: texture.Xbox, 6: texture.GameCube}

// Inspect reads the first model, world or dictionary in data, as far as data goes.
func Inspect(data []byte) (f Facts) {
	for rest := data; len(rest) >= chunk.HeaderSize; {
		c, after := cutShort(rest)
		f.Type = parts[c.Type].code
		if c.Type == clumpChunk { // Scooby-Doo's understate their length
			c.Body = rest[chunk.HeaderSize:]
		}
		if c.Type == dictionaryChunk && len(c.Body) >= chunk.HeaderSize+2 {
			f.Textures = int(le.Uint16(c.Body[chunk.HeaderSize:]))
		}
		if f.Type != "" {
			f.visit(c, 0)
			break
		}
		rest = after
	}
	return f
}

func (f *Facts) visit(c chunk.Chunk, depth int) {
	switch {
	case c.Type == nativePlugin && len(c.Body) >= chunk.HeaderSize+4:
		f.Native = cmp.Or(f.Native, nativePlatforms[le.Uint32(c.Body[chunk.HeaderSize:])])
		return
	case depth > maxDepth, c.Type != chunk.Struct && c.Type != chunk.Extension && !holdsChunks[c.Type]:
		return
	}
	f.Oldest = min(cmp.Or(f.Oldest, c.Version()), c.Version())
	f.Newest = max(f.Newest, c.Version())
	for rest := c.Body; c.Type != chunk.Struct && len(rest) >= chunk.HeaderSize; {
		var child chunk.Chunk
		child, rest = cutShort(rest)
		// The library tests no plug-in's version.
		if c.Type != chunk.Extension || child.Type == nativePlugin {
			f.visit(child, depth+1)
		}
	}
}

// cutShort is [chunk.Cut] that gives what there is of a body.
func cutShort(data []byte) (chunk.Chunk, []byte) {
	rest := data[chunk.HeaderSize:]
	size := min(uint64(le.Uint32(data[4:])), uint64(len(rest)))
	return chunk.Chunk{Type: le.Uint32(data), Stamp: le.Uint32(data[8:]), Body: rest[:size]}, rest[size:]
}
