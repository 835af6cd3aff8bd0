package deflate

import (
	"math"
	"math/bits"
)

// The symbols of a block's two codes. The first has the bytes, the end, then the lengths.
const (
	endOfBlock      = 256
	firstLength     = 257
	lengthSymbols   = 286
	distanceSymbols = 30
	noDistance      = distanceSymbols // a literal's, which takes no bits
)

// token is, from the lowest bit: a symbol of the first code in 9 bits and its extra bits
// in 5, then a distance's symbol in 5 and its extra bits in 13.
type token uint32

func (t token) symbol() token        { return t & 511 }
func (t token) lengthExtra() token   { return t >> 9 & 31 }
func (t token) distance() token      { return t >> 14 & 31 }
func (t token) distanceExtra() token { return t >> 19 }

func literal(b byte) token { return token(b) | noDistance<<14 }

func (m match) token() token {
	length, lengthExtra := symbolOf(uint(m.length-minMatch), 2)
	if m.length == maxMatch {
		length, lengthExtra = lengthSymbols-1-firstLength, 0
	}
	distance, distanceExtra := symbolOf(uint(m.distance-1), 1)
	return token(firstLength + length | lengthExtra<<9 | distance<<14 | distanceExtra<<19)
}

// symbolOf splits a number as a float would: its size and the next few bits make the symbol.
func symbolOf(n, precision uint) (symbol, extra uint) {
	shift := uint(bits.Len(n>>(precision+1))) & 31
	return shift<<precision + n>>shift, n & (1<<shift - 1)
}

func lengthExtraBits(symbol int) int {
	if symbol == lengthSymbols-1 {
		return 0
	}
	return max(0, (symbol-firstLength)/4-1)
}

func distanceExtraBits(symbol int) int { return max(0, symbol/2-1) }

// counts is how often each symbol occurs.
type counts struct {
	symbols   [lengthSymbols]uint32
	distances [32]uint32
	cost      int // about how many bits they take in codes of their own, without extra bits
}

func count(tokens []token) (c counts) {
	for _, t := range tokens {
		c.symbols[t.symbol()]++
		c.distances[t.distance()]++
	}
	c.estimate()
	return c
}

// headerCost is about how many bits it takes to open a block.
const headerCost = 500

// absorb takes a segment into a block, unless the two would be smaller apart.
func (c *counts) absorb(segment *counts) bool {
	joined := *c
	for symbol, n := range &segment.symbols {
		joined.symbols[symbol] += n
	}
	for symbol, n := range &segment.distances {
		joined.distances[symbol] += n
	}
	if joined.estimate(); joined.cost > c.cost+segment.cost+headerCost {
		return false
	}
	*c = joined
	return true
}

func (c *counts) estimate() { c.cost = entropy(c.symbols[:]) + entropy(c.distances[:distanceSymbols]) }

func entropy(counts []uint32) int {
	var total uint32
	var sum int64
	for _, n := range counts {
		total += n
		sum += int64(n) * log2(n)
	}
	return int((int64(total)*log2(total) - sum) >> logPrecision)
}

const logPrecision = 23

// log2 has logPrecision bits after the point. It is in whole numbers, so that every machine makes the same blocks.
func log2(n uint32) int64 {
	const one = 1 << logPrecision
	straight := int64(math.Float32bits(float32(n))) - 127*one // right at each power of two
	fraction := straight & (one - 1)
	return straight + fraction*(one-fraction)>>logPrecision*355>>10
}
