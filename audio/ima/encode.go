package ima

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"rummage/audio/internal/pcm"
)

// The nearest nibble is often not the best, as it also sets the steps to come. So the
// encoder follows one path for each step index, and drops only those that fall behind.
const (
	// slack is how far behind the best a path may fall, in 16ths of the best one's step squared.
	slack = 4
	// startSpread is how many indexes to each side of a guess a block may start with.
	startSpread = 8
	maxPaths    = 12
)

// ladder lists the nibbles from the largest fall to the largest rise.
var ladder = [16]uint32{15, 14, 13, 12, 11, 10, 9, 8, 0, 1, 2, 3, 4, 5, 6, 7}

// path is the cheapest way found to reach some step index.
type path struct {
	cost   int64 // the sum of squared errors
	sample int32
	index  uint8
	link
}

// link is a path's last nibble, and the index that it had before.
type link struct{ from, nibble uint8 }

type trellis struct {
	alive []path
	best  [maxIndex + 1]path // by index, for the sample at hand; a cost of MaxInt64 marks none
	links [XboxBlockSamples][maxIndex + 1]link
}

// EncodeXbox encodes one channel as mono Xbox blocks, the last filled with silence.
// Blocks of several channels are these, interleaved by 4 bytes.
func EncodeXbox(ctx context.Context, samples []int16) ([]byte, error) {
	out := make([]byte, 0, (len(samples)/XboxBlockSamples+1)*XboxBlockSize)
	t := new(trellis)
	for i := range t.best {
		t.best[i].cost = math.MaxInt64
	}
	err := pcm.EachFrame(ctx, samples, XboxBlockSamples, func(_ int, frame []int16) {
		var whole [XboxBlockSamples]int16
		copy(whole[:], frame)
		out = t.appendBlock(out, &whole)
	})
	return out, err
}

func (t *trellis) appendBlock(out []byte, samples *[XboxBlockSamples]int16) []byte {
	t.alive = t.alive[:0]
	guess := guessIndex(samples)
	for index := max(guess-startSpread, 0); index <= min(guess+startSpread, maxIndex); index++ {
		t.alive = append(t.alive, path{sample: int32(samples[0]), index: uint8(index)})
	}
	var leader path
	for i := 1; i < len(samples); i++ {
		leader = t.advance(int64(samples[i]), &t.links[i])
	}
	var block [XboxBlockSize]byte
	index := leader.index
	for i := len(samples) - 1; i > 0; i-- {
		last := t.links[i][index]
		block[wordSize+(i-1)/2] |= last.nibble << ((i - 1) % 2 * 4)
		index = last.from
	}
	binary.LittleEndian.PutUint16(block[:], uint16(samples[0]))
	block[2] = index
	return append(out, block[:]...)
}

// guessIndex finds a step that suits how fast the block's first samples move.
func guessIndex(samples *[XboxBlockSamples]int16) int {
	var fastest int32
	for i := range 4 {
		change := int32(samples[i+1]) - int32(samples[i])
		fastest = max(fastest, change, -change)
	}
	index, _ := slices.BinarySearch(steps[:], fastest*2/3)
	return min(index, maxIndex)
}

// advance extends each path by the nibbles around the nearest, and returns the cheapest.
func (t *trellis) advance(want int64, links *[maxIndex + 1]link) (leader path) {
	leader.cost = math.MaxInt64
	low, high := maxIndex, 0
	for _, p := range t.alive {
		rung := min(max(int((int32(want)-p.sample+2*steps[p.index])*4/steps[p.index]), 0), len(ladder)-1)
		for _, nibble := range ladder[max(rung-1, 0):min(rung+2, len(ladder))] {
			m := moves[(16*uint32(p.index)|nibble)&moveMask]
			sample, index := pcm.Clamp(int64(p.sample+m.change)), int(m.row/16)
			if cost := p.cost + (want-sample)*(want-sample); cost < t.best[index].cost {
				t.best[index] = path{cost, int32(sample), uint8(index), link{p.index, uint8(nibble)}}
				low, high = min(low, index), max(high, index)
				if cost < leader.cost {
					leader = t.best[index]
				}
			}
		}
	}
	step := int64(steps[leader.index])
	bar := leader.cost + step*step*slack/16
	t.alive = t.alive[:0]
	for index := high; index >= low; index-- {
		if p := &t.best[index]; p.cost <= bar && (len(t.alive) < maxPaths || p.index == leader.index) {
			t.alive, links[index] = append(t.alive, *p), p.link
		}
		t.best[index].cost = math.MaxInt64
	}
	return leader
}
