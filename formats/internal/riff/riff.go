// Package riff walks the chunks of WAV and AIFF files: each a tag, a size, and bytes padded to an even count.
package riff

import (
	"bytes"
	"encoding/binary"

	"rummage/formats/archive"
)

// Sizes, and a limit on how many chunks are worth looking at.
const (
	FileHeaderSize = 12
	HeaderSize     = 8
	MaxChunks      = 4096
)

// File is a run of chunks.
type File struct {
	*archive.Data
	Order binary.ByteOrder
}

// At returns no tag if what lies at an offset cannot be a chunk.
func (f File) At(at int64) (tag string, size int64) {
	head, err := f.Slice(at, HeaderSize).Bytes()
	if err != nil || bytes.ContainsFunc(head[:4], func(r rune) bool { return r < ' ' || r > '~' }) {
		return "", 0
	}
	return string(head[:4]), int64(f.Order.Uint32(head[4:]))
}

// Body reads the start of a chunk's bytes, as far as the file has them.
func (f File) Body(at, size int64, most int) ([]byte, error) {
	return f.Slice(at, min(size, f.Size()-at)).Head(most)
}

// After is where the chunk starts that follows a body. Some writers leave the padding out.
func (f File) After(at, size int64) int64 {
	end := at + size
	if size%2 == 0 {
		return end
	}
	if tag, next := f.At(end); tag != "" && next <= f.Size()-end {
		return end
	}
	return end + 1
}
