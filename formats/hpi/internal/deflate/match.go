package deflate

import (
	"encoding/binary"
	"math/bits"
)

const (
	minMatch = 3
	maxMatch = 258

	// searchDepth is how many earlier places are tried for a match. A longer one moves the
	// work on further, so each byte that it gains pays for more, up to maxDepth.
	searchDepth  = 8
	depthPerByte = 12
	maxDepth     = 128
	// niceMatch is long enough to stop looking for a longer one.
	niceMatch = 128
	// maxShortDistance is how far back three bytes are still cheaper as a match.
	maxShortDistance = 4096

	longHashBits  = 16
	shortHashBits = 13
)

// matcher finds earlier occurrences by chains of the places whose next four bytes hash alike.
type matcher struct {
	data    []byte
	entered int // places before this one are in the tables

	// These hold a place plus nowhere, so that zero is out of every match's reach.
	newest      [1 << longHashBits]int32
	newestShort [1 << shortHashBits]int32 // by three bytes, with no chain
	// previous is how far back a place's chain goes on.
	previous [WindowSize]uint16
}

const nowhere = WindowSize + 1

type match struct{ length, distance int }

func (m *matcher) reset(data []byte, start int) {
	m.data, m.entered = data, max(0, start-WindowSize)
	clear(m.newest[:])
	clear(m.newestShort[:])
}

func word(data []byte, at int) uint32 { return binary.LittleEndian.Uint32(data[at : at+4]) }

func hash(word uint32, size int) uint32 { return word * 0x9E3779B1 >> (32 - size) }

// parse appends the tokens from a place on until there are enough, and returns where they end.
func (m *matcher) parse(tokens []token, at, enough int) ([]token, int) {
	for at < len(m.data) && len(tokens) < enough {
		found := m.find(at, minMatch-1)
		// A match is put off for as long as the next byte starts a better one.
		for found.distance > 0 && found.length < niceMatch {
			next := m.find(at+1, max(found.length-1, minMatch))
			if next.distance == 0 || next.worth() <= found.worth()+2 {
				break
			}
			tokens, found = append(tokens, literal(m.data[at])), next
			at++
		}
		if found.distance == 0 {
			tokens = append(tokens, literal(m.data[at]))
			at++
		} else {
			tokens = append(tokens, found.token())
			at += found.length
		}
	}
	return tokens, at
}

// worth is roughly the bits that a match saves.
func (m match) worth() int { return 4*m.length - bits.Len(uint(m.distance)) }

// find returns the longest match of more than a length. It has no distance if there is none.
// Each call must be for a later place than the one before.
func (m *matcher) find(at, length int) match {
	data := m.data
	longest := min(maxMatch, len(data)-at)
	if longest < 4 || longest <= length {
		return match{}
	}
	var first uint32
	var place, short int32
	for p := m.entered; p <= at; p++ {
		first = word(data, p)
		long, three := &m.newest[hash(first, longHashBits)], &m.newestShort[hash(first<<8, shortHashBits)]
		place, short = *long, *three
		*long, *three = int32(p+nowhere), int32(p+nowhere)
		m.previous[uint(p)%WindowSize] = uint16(min(int32(p+nowhere)-place, nowhere))
	}
	m.entered = at + 1

	best := match{length: max(length, minMatch)}
	if p := int(short) - nowhere; length < minMatch && at-p <= maxShortDistance && (word(data, p)^first)<<8 == 0 {
		best.distance = at - p
	}
	// Only a place that agrees in the four bytes up to one past the best can do better.
	tail := best.length - 3
	want := word(data, at+tail)
	for p, tried, depth := int(place)-nowhere, 0, depthAfter(best.length); at-p < WindowSize && tried < depth; p -= int(m.previous[uint(p)%WindowSize]) {
		tried++
		if word(data, p+tail) != want {
			continue
		}
		if n := commonLength(data[p:], data[at:at+longest]); n > best.length {
			if best = (match{n, at - p}); n >= min(niceMatch, longest) {
				break
			}
			tail, depth = n-3, depthAfter(n)
			want = word(data, at+tail)
		}
	}
	return best
}

func depthAfter(length int) int { return min(searchDepth+depthPerByte*(length-minMatch), maxDepth) }

// commonLength counts the bytes that b begins with and a, which is no shorter, does too.
func commonLength(a, b []byte) (n int) {
	for ; n+8 <= len(b); n += 8 {
		if differ := binary.LittleEndian.Uint64(a[n:n+8]) ^ binary.LittleEndian.Uint64(b[n:n+8]); differ != 0 {
			return n + bits.TrailingZeros64(differ)/8
		}
	}
	for n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}
