package hpi

import (
	"encoding/binary"
	"fmt"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

const (
	chunkMark       = "SQSH"
	chunkHeaderSize = 19
	chunkSize1      = 64 << 10 // unpacked, in version 1

	// maxRatio is more than deflate or LZ77 can make of one byte.
	maxRatio = 1040
)

const (
	methodStored = iota
	methodLZ77
	methodZlib
)

var methodNames = map[uint8]string{methodStored: "stored", methodLZ77: "LZ77", methodZlib: "zlib"}

var le = binary.LittleEndian

// span is a stretch of the file.
type span struct{ from, to int64 }

func (s span) size() int64 { return s.to - s.from }

func (s span) of(file *archive.Data) *archive.Data { return file.Slice(s.from, s.size()) }

type chunkHeader struct {
	method       uint8
	encrypted    bool
	packed, size int64
	sum          uint32
}

func (h chunkHeader) encode() []byte {
	raw := append([]byte(chunkMark), 2, h.method, 0)
	if h.encrypted {
		raw[6] = 1
	}
	return wire.AppendWords(le, raw, uint32(h.packed), uint32(h.size), h.sum)
}

func readMethod(c *wire.Cursor) uint8 {
	method := c.U8("method")
	if name, known := methodNames[method]; known {
		c.Show(name)
	}
	return method
}

// parseChunk reads the header of the chunk that starts a stretch, and must fit in it.
func parseChunk(file *archive.Data, room span, parent *archive.Block) (h chunkHeader, err error) {
	raw, err := room.of(file).Head(chunkHeaderSize)
	if err != nil {
		return h, err
	}
	block := parent.Child(chunkMark, "Compressed chunk", room.from, int64(len(raw)))
	c := wire.NewCursor(raw, room.from, le, block)
	mark := c.Text("chunk mark", 4)
	c.U8("chunk version")
	h.method = readMethod(c)
	h.encrypted = c.U8("encrypted") != 0
	h.packed, h.size, h.sum = int64(c.U32("packed size")), int64(c.U32("unpacked size")), c.Hex32("checksum")
	switch {
	case c.Err() != nil:
		return h, c.Err()
	case mark != chunkMark:
		return h, fmt.Errorf("the chunk at offset %d lacks its SQSH mark", room.from)
	case h.method > methodZlib:
		return h, fmt.Errorf("the chunk at offset %d has the unknown method %d", room.from, h.method)
	case h.packed > room.size()-chunkHeaderSize:
		return h, fmt.Errorf("truncated: the chunk at offset %d claims %d bytes and has room for %d", room.from, h.packed, room.size()-chunkHeaderSize)
	}
	if block != nil {
		block.Size += h.packed
	}
	return h, checkRatio(h.size, h.packed)
}

func checkRatio(size, packed int64) error {
	if size > packed*maxRatio {
		return fmt.Errorf("it claims a size of %d bytes, more than %d packed bytes can hold", size, packed)
	}
	return nil
}

func chunkCount1(size int64) int64 { return archive.RoundUp(size, chunkSize1) / chunkSize1 }

// parseChunkTable finds the chunks of a version 1 file.
func parseChunkTable(file *archive.Data, start, size int64, parent *archive.Block) ([]span, error) {
	raw, err := file.Slice(start, 4*chunkCount1(size)).Bytes()
	if err != nil {
		return nil, err
	}
	c := wire.NewCursor(raw, start, le, parent.Child("Table", "Chunk lengths", start, int64(len(raw))))
	chunks, at := make([]span, len(raw)/4), start+int64(len(raw))
	for i := range chunks {
		chunks[i] = span{at, at + int64(c.U32("chunk length"))}
		at = chunks[i].to
	}
	return chunks, span{start, at}.of(file).Err()
}
