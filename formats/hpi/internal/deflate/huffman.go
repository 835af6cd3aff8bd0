package deflate

import (
	"math/bits"
	"slices"
)

const maxCodeLength = 15

// codeLengths sets the length of each symbol's Huffman code, up to a limit. At least two
// symbols get one, since not every inflater takes a code that is incomplete.
func codeLengths(lengths []uint8, counts []uint32, limit uint8) {
	const symbolBits = 9
	leaves := make([]uint64, 0, lengthSymbols)
	for symbol, n := range counts {
		if n > 0 {
			leaves = append(leaves, uint64(n)<<symbolBits|uint64(symbol))
		}
	}
	for symbol := 0; len(leaves) < 2; symbol++ {
		if counts[symbol] == 0 {
			leaves = append(leaves, 1<<symbolBits|uint64(symbol))
		}
	}
	slices.Sort(leaves)
	// Raising the rarest symbols to a floor makes the tree shallower, and keeps their order.
	var weights [2 * lengthSymbols]uint64
	var depths [2 * lengthSymbols]uint8
	for floor := uint64(1); floor == 1 || slices.Max(depths[:len(leaves)]) > limit; floor *= 2 {
		for at, leaf := range leaves {
			weights[at] = max(leaf>>symbolBits, floor)
		}
		treeDepths(depths[:], weights[:2*len(leaves)-1])
	}
	for at, leaf := range leaves {
		lengths[leaf&(1<<symbolBits-1)] = depths[at]
	}
}

// treeDepths builds a tree in weights, which begins with the leaves in rising order and has
// room for the nodes above them. Those are made in rising order too, so nothing is searched for.
func treeDepths(depths []uint8, weights []uint64) {
	var parents [2 * lengthSymbols]uint16
	leaves := (len(weights) + 1) / 2
	leaf, node := 0, leaves
	for made := leaves; made < len(weights); made++ {
		weights[made] = 0
		for range 2 {
			lightest := &node
			if leaf < leaves && (node == made || weights[leaf] <= weights[node]) {
				lightest = &leaf
			}
			weights[made] += weights[*lightest]
			parents[*lightest] = uint16(made)
			*lightest++
		}
	}
	depths[len(weights)-1] = 0
	for at := len(weights) - 2; at >= 0; at-- {
		depths[at] = depths[parents[at]] + 1
	}
}

// code is a symbol's bits in the order that they are written.
type code struct {
	bits   uint16
	length uint8
	full   uint8 // with the symbol's extra bits
}

// assignCodes gives symbols their codes: shorter ones first, and equal ones in order.
func assignCodes(codes []code, lengths []uint8, extraBits func(symbol int) int) {
	var ofLength, next [maxCodeLength + 1]uint16
	for _, length := range lengths {
		ofLength[length]++
	}
	for length := 2; length <= maxCodeLength; length++ {
		next[length] = (next[length-1] + ofLength[length-1]) << 1
	}
	for symbol, length := range lengths {
		codes[symbol] = code{bits.Reverse16(next[length]) >> (16 - length), length, length + uint8(extraBits(symbol))}
		next[length]++
	}
}

// bitsFor is the room that symbols take, with their extra bits.
func bitsFor(counts []uint32, codes []code) (total int) {
	for symbol, n := range counts {
		total += int(n) * int(codes[symbol].full)
	}
	return total
}
