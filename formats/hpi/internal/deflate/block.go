package deflate

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
)

// The kinds of block.
const (
	storedBlock = iota
	fixedBlock
	dynamicBlock
)

// alphabet is a block's two codes, with room for whatever a token's fields can hold.
type alphabet struct {
	symbols   [512]code
	distances [32]code
}

func (a *alphabet) assign(symbols, distances []uint8) *alphabet {
	assignCodes(a.symbols[:], symbols, lengthExtraBits)
	assignCodes(a.distances[:], distances, distanceExtraBits)
	return a
}

func (a *alphabet) bitsFor(c *counts) int {
	return bitsFor(c.symbols[:], a.symbols[:]) + bitsFor(c.distances[:], a.distances[:])
}

var fixed = new(alphabet).assign(
	slices.Concat(bytes.Repeat([]byte{8}, 144), bytes.Repeat([]byte{9}, 112), bytes.Repeat([]byte{7}, 24), bytes.Repeat([]byte{8}, 8)),
	bytes.Repeat([]byte{5}, distanceSymbols))

// bitWriter writes from the lowest bit up, into a buffer that has room.
type bitWriter struct {
	out     []byte
	at      int
	pending uint64
	count   uint8 // of the pending bits, which is under 8 between calls
}

// put writes up to 56 bits.
func (w *bitWriter) put(bits uint64, count uint8) {
	pending, count := w.pending|bits<<(w.count&63), count+w.count
	binary.LittleEndian.PutUint64(w.out[w.at:w.at+8], pending)
	w.at, w.pending, w.count = w.at+int(count/8), pending>>(count&56), count%8
}

func (w *bitWriter) align() { w.put(0, -w.count%8) }

func (w *bitWriter) open(kind uint64, last bool) {
	if kind <<= 1; last {
		kind++
	}
	w.put(kind, 3)
}

// block writes tokens, or the plain bytes that they stand for, in the shortest of the three kinds.
func (w *bitWriter) block(tokens []token, c *counts, plain []byte, last bool) {
	c.symbols[endOfBlock] = 1
	var symbols [lengthSymbols]uint8
	var distances [distanceSymbols]uint8
	codeLengths(symbols[:], c.symbols[:], maxCodeLength)
	codeLengths(distances[:], c.distances[:distanceSymbols], maxCodeLength)
	own := new(alphabet).assign(symbols[:], distances[:])
	h := newHeader(symbols[:], distances[:])
	dynamicSize, fixedSize := h.size()+own.bitsFor(c), fixed.bitsFor(c)
	switch {
	case 8*(len(plain)+5) < min(dynamicSize, fixedSize):
		w.stored(plain, last)
	case fixedSize <= dynamicSize:
		w.open(fixedBlock, last)
		w.tokens(tokens, fixed)
	default:
		w.open(dynamicBlock, last)
		h.write(w)
		w.tokens(tokens, own)
	}
}

func (w *bitWriter) stored(plain []byte, last bool) {
	for more := true; more; {
		size := min(len(plain), math.MaxUint16)
		more = size < len(plain)
		w.open(storedBlock, last && !more)
		w.align()
		w.put(uint64(size)|uint64(^uint16(size))<<16, 32)
		w.at += copy(w.out[w.at:], plain[:size])
		plain = plain[size:]
	}
}

func (w *bitWriter) tokens(tokens []token, a *alphabet) {
	for _, t := range tokens {
		symbol, distance := a.symbols[t.symbol()], a.distances[t.distance()]
		first := uint64(symbol.bits) | uint64(t.lengthExtra())<<(symbol.length&63)
		second := uint64(distance.bits) | uint64(t.distanceExtra())<<(distance.length&63)
		w.put(first|second<<(symbol.full&63), symbol.full+distance.full)
	}
	w.put(uint64(a.symbols[endOfBlock].bits), a.symbols[endOfBlock].length)
}
