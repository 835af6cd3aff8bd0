// Package samplefile writes files of the formats that Rummage only reads, for the demo, the bench and tests.
//
// It stores the numbers that it is given as they are, so they are in the game's own left-handed space. It leaves
// blank what no reader here needs, so its files are not fit for a game.
package samplefile

import (
	"encoding/binary"
	"slices"
)

// file is appended to in little-endian order.
type file []byte

// put appends numbers, and structs and slices of them.
func (f *file) put(values ...any) {
	for _, v := range values {
		if n, isInt := v.(int); isInt {
			v = int32(n)
		}
		grown, err := binary.Append(*f, binary.LittleEndian, v)
		if err != nil {
			panic(err)
		}
		*f = grown
	}
}

func (f *file) zeros(count int) { *f = append(*f, make([]byte, count)...) }

func (f *file) align(step int) { f.zeros(-len(*f) & (step - 1)) }

// name appends a text in a field of a fixed size.
func (f *file) name(text string, size int) {
	*f = append(*f, text...)
	f.zeros(size - len(text))
}

// counted appends a text after its length.
func (f *file) counted(text string) { f.put(uint16(len(text)), []byte(text)) }

// point makes the word at an offset point to what is appended next.
func (f *file) point(at int) { binary.LittleEndian.PutUint32((*f)[at:], uint32(len(*f))) }

// place returns where an item is in a list, and adds it if need be.
func place[T comparable](list *[]T, item T) int {
	if !slices.Contains(*list, item) {
		*list = append(*list, item)
	}
	return slices.Index(*list, item)
}
