// Package ima is IMA ADPCM, as WAV files and the Xbox hold it.
//
// Blocks are independent. Each opens with 4 bytes a channel: a sample and a step
// index. Then the channels take turns, 4 bytes at a time. Each nibble, low one
// first, is a signed multiple of the step, and moves the index up or down.
//
// The Xbox fixes the block at 36 bytes a channel, and leaves the last nibble unused.
package ima

import (
	"encoding/binary"

	"rummage/audio/internal/pcm"
)

// The size of one channel's share of an Xbox block.
const (
	XboxBlockSize    = 36
	XboxBlockSamples = 64
)

const (
	wordSize    = 4 // of a header, and of each channel's turn
	wordSamples = 8
	maxIndex    = len(steps) - 1
)

var steps = [...]int32{
	7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97,
	107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796,
	876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871,
	5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623,
	27086, 29794, 32767,
}

// move is what a nibble does at some step index.
type move struct {
	change int32
	row    uint32 // the next index, times 16
}

// moves is indexed by a row plus a nibble. Its length lets a mask stand for the bounds check.
var moves = func() (table [moveMask + 1]move) {
	for index, step := range steps {
		for n := range int32(8) {
			change := step>>3 + n&1*(step>>2) + n>>1&1*(step>>1) + n>>2*step
			next := index + [...]int{-1, -1, -1, -1, 2, 4, 6, 8}[n]
			row := uint32(16 * min(max(next, 0), maxIndex))
			table[16*index+int(n)] = move{change, row}
			table[16*index+int(n)+8] = move{-change, row}
		}
	}
	return table
}()

const moveMask = 2047

// BlockSamples is how many samples of each channel a block of some size holds.
func BlockSamples(size, channels int) int {
	words := size / (wordSize * channels)
	if words == 0 {
		return 0
	}
	return 1 + (words-1)*wordSamples
}

// Decode decodes one channel of a block. dst must have room for [BlockSamples].
func Decode(dst []int16, block []byte, channel, channels int) {
	stride := wordSize * channels
	at := wordSize * channel
	sample := int64(int16(binary.LittleEndian.Uint16(block[at:])))
	row := uint32(16 * min(max(int(int8(block[at+2])), 0), maxIndex))
	dst[0] = int16(sample)
	dst = dst[1:BlockSamples(len(block), channels)]
	for ; len(dst) >= wordSamples; dst = dst[wordSamples:] {
		at += stride
		word := binary.LittleEndian.Uint32(block[at:])
		for i := 0; i < wordSamples-1; i, word = i+2, word>>8 {
			first := moves[(row|word&15)&moveMask]
			second := moves[(first.row|word>>4&15)&moveMask]
			between := pcm.Clamp(sample + int64(first.change))
			sample, row = pcm.Clamp(between+int64(second.change)), second.row
			dst[i], dst[i+1] = int16(between), int16(sample)
		}
	}
}
