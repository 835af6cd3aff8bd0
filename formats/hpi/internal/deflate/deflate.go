// Package deflate compresses as RFC 1951 describes, to the size of zlib's level 6 in
// well under its time. The deflaters of Go's libraries reach one or the other.
//
// Bytes become tokens: a literal, or a length and a distance back. A run of tokens is a
// block, which opens with the two Huffman codes that it is written in. Size is won by
// choosing matches for what they cost, and by ending a block where the data changes.
package deflate

import "slices"

// WindowSize is how far back a match may reach.
const WindowSize = 32 << 10

// segmentTokens is how often the end of a block is considered.
const segmentTokens = 1024

// Compressor holds the tables that one call after another reuses. Its zero value is ready.
type Compressor struct {
	matcher
	tokens []token
}

// Append compresses data[start:], whose matches may reach into what precedes it, and
// appends the result to dst. Unless it is the last, another can follow it in one stream.
func (c *Compressor) Append(dst, data []byte, start int, last bool) []byte {
	// No block is longer than its bytes stored, and none but the last has less than a segment.
	size := len(data) - start
	w := bitWriter{out: slices.Grow(dst, size+size/64+32), at: len(dst)}
	w.out = w.out[:cap(w.out)]
	c.reset(data, start)
	c.tokens = c.tokens[:0]
	var block counts
	for at := start; at < len(data); {
		before, from := len(c.tokens), at
		c.tokens, at = c.parse(c.tokens, at, before+segmentTokens)
		if segment := count(c.tokens[before:]); !block.absorb(&segment) {
			w.block(c.tokens[:before], &block, data[start:from], false)
			c.tokens, block, start = slices.Delete(c.tokens, 0, before), segment, from
		}
	}
	w.block(c.tokens, &block, data[start:], last)
	if !last {
		w.stored(nil, false) // which ends on a whole byte
	}
	w.align()
	c.data = nil
	return w.out[:w.at]
}
