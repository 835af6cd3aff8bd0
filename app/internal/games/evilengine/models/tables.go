package models

import (
	"iter"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/hip"
)

// tables yields the bytes of every readable asset of a type, with its archive.
func tables(library []*archive.Contents, typeCode string) iter.Seq2[*archive.Contents, []byte] {
	return func(yield func(*archive.Contents, []byte) bool) {
		for _, c := range library {
			for _, e := range c.Entries() {
				if e.Type != typeCode {
					continue
				}
				if data, err := e.Data.Bytes(); err == nil && !yield(c, data) {
					return
				}
			}
		}
	}
}

// rows yields the rows of a table whose header ends with their count. Rows grew
// from game to game, so their size is worked out. A table that does not add up has none.
func rows(data []byte, order hip.Order, headerSize, leastRowSize int) iter.Seq[[]byte] {
	if len(data) > headerSize {
		count, body := uint64(order.Uint32(data[headerSize-4:])), data[headerSize:]
		if size := uint64(len(body)) / max(count, 1) &^ 3; size >= uint64(leastRowSize) {
			return slices.Chunk(body[:count*size], int(size))
		}
	}
	return func(func([]byte) bool) {}
}
