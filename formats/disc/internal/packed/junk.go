package packed

import (
	"crypto/subtle"
	"errors"
)

// Nintendo fills a disc's gaps from a lagged Fibonacci generator. RVZ stores its seeds in place of the junk.
const (
	seedSize  = 17 * 4
	stateSize = 521 * 4
	shortLag  = 32 * 4
)

// unpackRuns expands a row of runs, each a length and then either its bytes or a seed.
func unpackRuns(runs []byte, offset int64, into []byte) error {
	const isJunk = 1 << 31
	for len(into) > 0 {
		if len(runs) < 4 {
			return errors.New("its runs end too soon")
		}
		word := big.Uint32(runs)
		runs = runs[4:]
		length := int(min(int64(word&^isJunk), int64(len(into))))
		stored := length
		if word&isJunk != 0 {
			stored = seedSize
		}
		if stored > len(runs) {
			return errors.New("a run is cut short")
		}
		if word&isJunk != 0 {
			makeJunk(runs, int(offset%discSector), into[:length])
		} else {
			copy(into, runs[:length])
		}
		runs = runs[stored:]
		into = into[length:]
		offset += int64(length)
	}
	return nil
}

func makeJunk(seed []byte, skip int, into []byte) {
	var words [stateSize / 4]uint32
	var state [stateSize]byte
	for at := range words {
		if at < seedSize/4 {
			words[at] = big.Uint32(seed[4*at:])
		} else {
			words[at] = words[at-17]<<23 ^ words[at-16]>>9 ^ words[at-1]
		}
		// A word's second byte is taken from bit 18 up. Stirring is only xor, so that can be done once, here.
		big.PutUint32(state[4*at:], words[at]&0xFF00FFFF|words[at]>>2&0x00FF0000)
	}
	for range 3 + skip/stateSize {
		stir(&state)
	}
	for skip %= stateSize; len(into) > 0; skip = 0 {
		stir(&state)
		into = into[copy(into, state[skip:]):]
	}
}

func stir(state *[stateSize]byte) {
	subtle.XORBytes(state[:shortLag], state[:shortLag], state[stateSize-shortLag:])
	for at := shortLag; at < stateSize; at += shortLag {
		part := state[at:min(at+shortLag, stateSize)]
		subtle.XORBytes(part, part, state[at-shortLag:at])
	}
}
