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
	slack = 2
	// startSpread is how many indexes to each side of a guess a block may start with.
	startSpread = 8
)

// ladder lists the nibbles from the largest fall to the largest rise.
var ladder = [16]uint32{15, 14, 13, 12, 11, 10, 9, 8, 0, 1, 2, 3, 4, 5, 6, 7}

// path is a way to reach some step index, packed so that the cheaper of two is the lesser
// number. From the top: its squared error beyond the best path's, its last sample, and its link.
type path uint64

// link is the index that a path had before its last nibble, times 16, plus that nibble.
type link = uint16

const (
	linkBits  = 11
	costShift = linkBits + 16
	noPath    = path(math.MaxUint64)
)

func (p path) cost() int64   { return int64(p >> costShift) }
func (p path) sample() int64 { return int64(int16(p >> linkBits)) }
func (p path) link() link    { return link(p) & (1<<linkBits - 1) }

// indexRoom is a power of two above maxIndex, so that a mask can stand for the bounds check.
const indexRoom = 128

type trellis struct {
	alive  []uint8 // the indexes that have a path, ascending
	paths  [indexRoom]path
	next   [indexRoom]path
	leader int // the index of the cheapest
	links  [XboxBlockSamples][indexRoom]link
}

// EncodeXbox encodes one channel as mono Xbox blocks, the last filled with silence.
// Blocks of several channels are these, interleaved by 4 bytes.
func EncodeXbox(ctx context.Context, samples []int16) ([]byte, error) {
	out := make([]byte, 0, (len(samples)/XboxBlockSamples+1)*XboxBlockSize)
	t := &trellis{alive: make([]uint8, 0, indexRoom)}
	for i := range t.next {
		t.next[i] = noPath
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
		t.alive, t.paths[index] = append(t.alive, uint8(index)), path(uint16(samples[0]))<<linkBits
	}
	for i := 1; i < len(samples); i++ {
		t.advance(int64(samples[i]), &t.links[i])
	}
	var block [XboxBlockSize]byte
	index := t.leader
	for i := len(samples) - 1; i > 0; i-- {
		last := t.links[i][index]
		block[wordSize+(i-1)/2] |= byte(last&15) << ((i - 1) % 2 * 4)
		index = int(last / 16)
	}
	binary.LittleEndian.PutUint16(block[:], uint16(samples[0]))
	block[2] = byte(index)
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

// advance extends each path by the nibbles around the nearest.
func (t *trellis) advance(want int64, links *[indexRoom]link) {
	for _, index := range t.alive {
		p, step := t.paths[index%indexRoom], steps[index]
		rung := min(max((int32(want-p.sample())+2*step)*4/step, 1), int32(len(ladder))-2)
		for _, nibble := range (*[3]uint32)(ladder[rung-1:]) {
			from := (16*uint32(index) | nibble) & moveMask
			sample := pcm.Clamp(p.sample() + int64(moves[from].change))
			cost := p.cost() + (want-sample)*(want-sample)
			to := &t.next[moves[from].row/16%indexRoom]
			*to = min(*to, path(cost)<<costShift|path(uint16(sample))<<linkBits|path(from))
		}
	}
	const furthestRise = 8
	low, high := max(int(t.alive[0])-1, 0), min(int(t.alive[len(t.alive)-1])+furthestRise, maxIndex)
	t.prune(low, high, links)
}

// prune keeps the next paths that are close behind the best.
func (t *trellis) prune(low, high int, links *[indexRoom]link) {
	best := noPath
	for index := low; index <= high; index++ {
		best = min(best, t.next[index%indexRoom]>>linkBits<<linkBits|path(index))
	}
	t.leader = int(best.link())
	step := int64(steps[t.leader])
	bar := best.cost() + step*step*slack/16
	alive, count := t.alive[:cap(t.alive)], 0
	for index := uint(low); index <= uint(high); index++ {
		p := t.next[index%indexRoom]
		t.next[index%indexRoom], t.paths[index%indexRoom] = noPath, p-path(best.cost())<<costShift
		alive[count], links[index%indexRoom] = uint8(index), p.link()
		if p.cost() <= bar {
			count++
		}
	}
	t.alive = alive[:count]
}
