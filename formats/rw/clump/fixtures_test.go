package clump

import (
	"encoding/binary"
	"math"
	"slices"

	"rummage/formats/model"
	"rummage/formats/rw/internal/chunk"
)

// Each fixture lays out, field by field, the same square: a strip of two triangles that face +Z.
var (
	squareCorners = []model.Vec3{{}, {X: 1}, {Y: 1}, {X: 1, Y: 1}}
	squareUVs     = []float32{0, 1, 1, 1, 0, 0, 1, 0}
	squareColors  = []byte{10, 0, 0, 255, 20, 0, 0, 255, 30, 0, 0, 255, 40, 0, 0, 128}
	squareNormals = slices.Repeat([]byte{0, 0, 127, 0}, 4)
)

var wrap, record = stamp(writtenStamp).wrap, stamp(writtenStamp).record

const squareFormat = hasStrips | hasPositions | hasUVs | hasColors | hasNormals | takesTint

func brickMaterials() []byte {
	texture := record(textureChunk, words(0), wrap(chunk.String, []byte("brick\x00\xCD\xCD")), wrap(chunk.String, words(0)))
	return record(materialListChunk, words(2, math.MaxUint32, 0), record(materialChunk, []byte{0, 0, 0, 0, 200, 100, 50, 255}, texture))
}

func stripOf(indices ...uint32) []byte {
	return wrap(meshPlugin, words(1, 1, 4, 4, 1), words(indices...))
}

// clumpOf hangs a geometry on a frame at (0, 2, 0), whose parent is at (5, 0, 0).
func clumpOf(header []byte, plugins ...[]byte) []byte {
	frame := func(x, y float32, parent uint32) []byte {
		return append(appendFloats(nil, 1, 0, 0, 0, 1, 0, 0, 0, 1, x, y, 0), words(parent, 0)...)
	}
	return record(clumpChunk, words(1),
		record(frameListChunk, slices.Concat(words(2), frame(5, 0, math.MaxUint32), frame(0, 2, 0))),
		record(geometryListChunk, words(1), wrap(geometryChunk, header, brickMaterials(), wrap(chunk.Extension, plugins...))),
		record(atomicChunk, words(1, 0, 0, 0)))
}

func plainHeader(stamp uint32, lighting []byte) []byte {
	return chunk.Wrap(chunk.Struct, stamp, words(uint32(squareFormat), 2, 4, 1), lighting, squareColors, appendFloats(nil, squareUVs...),
		[]byte{1, 0, 0, 0, 0, 0, 2, 0, 1, 0, 2, 0, 0, 0, 3, 0}, // b, a, material, c
		make([]byte, 16), words(1, 1), appendVectors(nil, squareCorners...), appendVectors(nil, slices.Repeat([]model.Vec3{{Z: 2}}, 4)...))
}

func plainSquare() []byte { return clumpOf(plainHeader(writtenStamp, nil), stripOf(0, 1, 2, 3)) }

// scoobySquare is of version 3.1, and understates its length.
func scoobySquare() []byte {
	data := clumpOf(plainHeader(0x310, make([]byte, 12)), stripOf(0, 1, 2, 3))
	le.PutUint32(data[4:], le.Uint32(data[4:])-12)
	return data
}

// uncountedSquare has a morph target, and says that it has none.
func uncountedSquare() []byte {
	header := plainHeader(writtenStamp, nil)
	le.PutUint32(header[chunk.HeaderSize+12:], 0)
	return clumpOf(header, stripOf(0, 1, 2, 3))
}

func nativeSquare(platform uint32, data []byte, plugins ...[]byte) []byte {
	header := wrap(chunk.Struct, words(uint32(squareFormat|isNative), 2, 4, 1), make([]byte, 24))
	return clumpOf(header, append(plugins, stripOf(), record(nativePlugin, append(words(platform), data...)))...)
}

func bigEndian(values ...any) (out []byte) {
	for _, v := range values {
		out, _ = binary.Append(out, binary.BigEndian, v)
	}
	return out
}

func gameCubeSquare(weightsPerVertex byte) []byte {
	return gameCubeSquareWith(weightsPerVertex == 1, wrap(skinPlugin, make([]byte, 18), []byte{weightsPerVertex, 0}))
}

func gameCubeSquareWith(matrixBytes bool, skin []byte) []byte {
	list := []byte{0x98, 0, 5}
	for _, i := range []byte{0, 1, 2, 3, 3} {
		if matrixBytes {
			list = append(list, 3*i)
		}
		list = append(list, 0, i, 0, i, i) // the position's index takes two bytes
	}
	data := bigEndian(append(list, make([]byte, 64-len(list))...), squareCorners, model.Vec3{Z: 1}, squareColors, squareUVs)
	header := bigEndian(make([]byte, 8), uint32(4),
		uint32(64), []byte{9, 12, 3, 0}, uint32(112), []byte{10, 12, 2, 0}, uint32(124), []byte{11, 4, 2, 0}, uint32(140), []byte{13, 8, 2, 0},
		[]uint32{0, 64})
	return nativeSquare(6, slices.Concat(words(uint32(len(header)), uint32(len(data))), header, data), skin)
}

// ps2Square sends two overlapping batches of three vertices. The colours of each come from the end of the chain.
func ps2Square(positionCommand uint32) []byte {
	const batchQuads = 9
	var chain []byte
	for first := range uint32(2) {
		body := slices.Concat(
			words(positionCommand<<24|3<<16), appendVectors(nil, squareCorners[first:first+3]...),
			words(0x64<<24|3<<16|1), appendFloats(nil, squareUVs[2*first:2*first+6]...),
			words(0x6A<<24|3<<16|3), []byte{0, 0, 127, 0, 0, 127, 0, 0, 127, 0, 0, 0},
			words(0x20<<24, 0x6F6F6F6F, 0x04<<24|3, 0x17<<24, 0, 0, 0))
		chain = slices.Concat(chain,
			words(3<<28|1, 2*batchQuads+first, 0, 0x6E<<24|4<<16|0x4002),
			words([]uint32{1, 6}[first]<<28|uint32(len(body)/16), 0, 0, 0), body)
	}
	chain = slices.Concat(chain, squareColors, squareColors[4:], words(0))
	return nativeSquare(4, append(words(uint32(len(chain)), 0), chain...))
}

func worldSquare(headerSize, formatAt int) []byte {
	header := make([]byte, headerSize)
	le.PutUint32(header[formatAt:], uint32(squareFormat))
	sector := record(sectorChunk,
		slices.Concat(words(0, 2, 4), make([]byte, 32), appendVectors(nil, squareCorners...), squareNormals, squareColors, appendFloats(nil, squareUVs...), make([]byte, 16)),
		wrap(chunk.Extension, stripOf(0, 1, 2, 3)))
	return record(worldChunk, header, brickMaterials(), record(planeChunk, make([]byte, 24), record(sectorChunk, make([]byte, 44)), sector))
}

func squares() map[string][]byte {
	return map[string][]byte{
		"plain":                     plainSquare(),
		"plain without a mesh list": clumpOf(plainHeader(writtenStamp, nil)),
		"after another chunk":       append(wrap(0x2B, words(0)), plainSquare()...),
		"uncounted morph target":    uncountedSquare(),
		"Scooby":                    scoobySquare(),
		"GameCube":                  gameCubeSquare(2),
		"GameCube, one bone":        gameCubeSquare(1),
		"PS2":                       ps2Square(0x68),
		"old world":                 worldSquare(52, 48),
		"new world":                 worldSquare(64, 36),
	}
}
