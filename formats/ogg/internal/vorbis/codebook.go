package vorbis

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// bitReader reads from the bottom of each byte. Past the end it gives zeros.
type bitReader struct {
	data []byte
	at   int // in bits
}

func (r *bitReader) overran() bool { return r.at > 8*len(r.data) }

func (r *bitReader) peek() uint64 {
	if i := r.at >> 3; i+8 <= len(r.data) {
		return binary.LittleEndian.Uint64(r.data[i:]) >> (r.at & 7)
	}
	var last [8]byte
	copy(last[:], r.data[min(r.at>>3, len(r.data)):])
	return binary.LittleEndian.Uint64(last[:]) >> (r.at & 7)
}

func (r *bitReader) read(width int) int {
	v := r.peek() & (1<<width - 1)
	r.at += width
	return int(v)
}

func (r *bitReader) flag() bool { return r.read(1) == 1 }

func (r *bitReader) float() float32 {
	mantissa := float64(r.read(21))
	v := math.Ldexp(mantissa, r.read(10)-788)
	if r.flag() {
		v = -v
	}
	return float32(v)
}

// widthOf is the bits that it takes to hold a number.
func widthOf(v int) int { return bits.Len(uint(max(v, 0))) }

// quickBits is the length up to which a code is looked up in one step.
const quickBits = 10

// codebook is a Huffman code, whose entries may stand for vectors.
type codebook struct {
	dimensions int
	vectors    []float32
	quick      [1 << quickBits]int32 // an entry times 64 plus its length, or 0
	tree       [][2]int32            // a node's number, an entry's complement, or 0 for no code
}

func (s *setup) readCodebook() *codebook {
	const sync = 0x564342
	s.require(s.read(24) == sync)
	c := &codebook{dimensions: s.read(16), tree: make([][2]int32, 1)}
	entries := s.read(24)
	s.spend(entries * (1 + c.dimensions))
	if s.failed() {
		return c
	}
	s.require(c.assignCodes(s.readLengths(entries)))
	const lattice, listed = 1, 2
	kind := s.read(4)
	if kind == 0 || !s.require(kind <= listed && c.dimensions > 0 && entries > 0) {
		return c
	}
	least := s.float()
	step := s.float()
	width := s.read(4) + 1
	adds := s.flag()
	count := entries * c.dimensions
	if kind == lattice {
		count = int(math.Pow(float64(entries)+0.5, 1/float64(c.dimensions)))
	}
	values := make([]float32, count)
	for i := range values {
		values[i] = float32(s.read(width))*step + least
	}
	c.vectors = make([]float32, 0, entries*c.dimensions)
	for entry := range entries {
		var last float32
		digits := entry
		for range c.dimensions {
			at := len(c.vectors)
			if kind == lattice {
				at = digits % count
				digits /= count
			}
			c.vectors = append(c.vectors, values[at]+last)
			if adds {
				last += values[at]
			}
		}
	}
	return c
}

// readLengths gives the length of each entry's code, and 0 for an entry that is unused.
func (s *setup) readLengths(entries int) []uint8 {
	lengths := make([]uint8, 0, entries)
	if ordered := s.flag(); ordered {
		for length := s.read(5) + 1; len(lengths) < entries; length++ {
			count := s.read(widthOf(entries - len(lengths)))
			if !s.require(length <= 32 && count <= entries-len(lengths)) {
				return nil
			}
			for range count {
				lengths = append(lengths, uint8(length))
			}
		}
		return lengths
	}
	sparse := s.flag()
	for range entries {
		length := 0
		if !sparse || s.flag() {
			length = s.read(5) + 1
		}
		lengths = append(lengths, uint8(length))
	}
	return lengths
}

// assignCodes gives each entry in turn the lowest code of its length that is free.
func (c *codebook) assignCodes(lengths []uint8) bool {
	var free [33]uint64 // for each length, the one free branch: its code at the top of 32 bits, plus 1
	free[0] = 1
	used := 0
	for entry, length := range lengths {
		if length == 0 {
			continue
		}
		depth := int(length)
		for depth >= 0 && free[depth] == 0 {
			depth--
		}
		if depth < 0 {
			return false
		}
		code := free[depth] - 1
		free[depth] = 0
		for depth++; depth <= int(length); depth++ {
			free[depth] = code + 1<<(32-depth) + 1
		}
		c.add(bits.Reverse32(uint32(code)), int(length), int32(entry))
		used++
	}
	if used == 1 && c.quick[0] != 0 { // a lone entry is meant whatever the bit is
		for i := range c.quick {
			c.quick[i] = c.quick[0]
		}
	}
	return true
}

// add takes a code with its first bit lowest.
func (c *codebook) add(code uint32, length int, entry int32) {
	if length <= quickBits {
		for i := int(code); i < len(c.quick); i += 1 << length {
			c.quick[i] = entry<<6 | int32(length)
		}
		return
	}
	var node int32
	for range length - 1 {
		if c.tree[node][code&1] == 0 {
			c.tree = append(c.tree, [2]int32{})
			c.tree[node][code&1] = int32(len(c.tree) - 1)
		}
		node = c.tree[node][code&1]
		code >>= 1
	}
	c.tree[node][code&1] = ^entry
}

// entry reads a code. It gives -1 at the packet's end, which an encoder may put anywhere, and for no code.
func (c *codebook) entry(r *bitReader) int {
	word := r.peek()
	found := c.quick[word%(1<<quickBits)]
	r.at += int(found & 63)
	entry := found >> 6
	for node := int32(0); found == 0; word >>= 1 {
		r.at++
		node = c.tree[node][word&1]
		if node == 0 {
			r.at = 8*len(r.data) + 1
		}
		if node <= 0 {
			entry = ^node
			break
		}
	}
	if r.overran() {
		return -1
	}
	return int(entry)
}
