package deflate

import "slices"

// A header lists the lengths of a block's codes in a third code, whose last symbols stand for runs.
const (
	repeatLength        = 16 // the one before, 3 to 6 times
	fewZeros            = 17 // 3 to 10
	manyZeros           = 18 // 11 to 138
	headerSymbols       = 19
	maxHeaderCodeLength = 7
)

// headerOrder is the order in which the third code's own lengths are written.
var headerOrder = [headerSymbols]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}

func runExtraBits(symbol int) int {
	return int([headerSymbols]uint8{repeatLength: 2, fewZeros: 3, manyZeros: 7}[symbol])
}

type run struct{ symbol, extra uint8 }

type header struct {
	symbols, distances int // how many lengths of each code are listed
	runs               []run
	counts             [headerSymbols]uint32
	codes              [headerSymbols]code
	ordered            []uint8
}

func newHeader(symbols, distances []uint8) *header {
	symbols, distances = trimZeros(symbols, firstLength), trimZeros(distances, 1)
	h := &header{symbols: len(symbols), distances: len(distances), runs: runsOf(slices.Concat(symbols, distances))}
	for _, r := range h.runs {
		h.counts[r.symbol]++
	}
	var lengths [headerSymbols]uint8
	codeLengths(lengths[:], h.counts[:], maxHeaderCodeLength)
	assignCodes(h.codes[:], lengths[:], runExtraBits)
	for _, symbol := range headerOrder {
		h.ordered = append(h.ordered, lengths[symbol])
	}
	h.ordered = trimZeros(h.ordered, 4)
	return h
}

func trimZeros(lengths []uint8, least int) []uint8 {
	for len(lengths) > least && lengths[len(lengths)-1] == 0 {
		lengths = lengths[:len(lengths)-1]
	}
	return lengths
}

func runsOf(lengths []uint8) []run {
	runs := make([]run, 0, len(lengths))
	for at := 0; at < len(lengths); {
		length, n := lengths[at], 1
		for at+n < len(lengths) && lengths[at+n] == length && n < 138 {
			n++
		}
		switch {
		case length == 0 && n >= 11:
			runs = append(runs, run{manyZeros, uint8(n - 11)})
		case length == 0 && n >= 3:
			runs = append(runs, run{fewZeros, uint8(n - 3)})
		case n >= 3 && at > 0 && lengths[at-1] == length:
			n = min(n, 6)
			runs = append(runs, run{repeatLength, uint8(n - 3)})
		default:
			runs, n = append(runs, run{symbol: length}), 1
		}
		at += n
	}
	return runs
}

// size is in bits.
func (h *header) size() int { return 5 + 5 + 4 + 3*len(h.ordered) + bitsFor(h.counts[:], h.codes[:]) }

func (h *header) write(w *bitWriter) {
	w.put(uint64(h.symbols-firstLength), 5)
	w.put(uint64(h.distances-1), 5)
	w.put(uint64(len(h.ordered)-4), 4)
	for _, length := range h.ordered {
		w.put(uint64(length), 3)
	}
	for _, r := range h.runs {
		c := h.codes[r.symbol]
		w.put(uint64(c.bits)|uint64(r.extra)<<c.length, c.full)
	}
}
