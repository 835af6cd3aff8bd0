// Package msadpcm decodes Microsoft ADPCM, as Windows does.
//
// Blocks are independent. Each opens with four fields, every one given for all
// channels in turn: a predictor's number, a step, the second sample and the first.
// Then the channels take turns a nibble at a time, high one first.
package msadpcm

import (
	"encoding/binary"
	"math"
)

const (
	headerSize = 7 // for each channel
	minStep    = 16
	maxStep    = 1 << 21 // keeps noise from overflowing
)

// standard are the predictors that every file begins with, in 256ths.
var standard = [][2]int16{{256, 0}, {512, -256}, {0, 0}, {192, 64}, {240, 0}, {460, -208}, {392, -232}}

var adaptation = [16]int64{230, 230, 230, 230, 307, 409, 512, 614, 768, 614, 512, 409, 307, 230, 230, 230}

// BlockSamples is how many samples of each channel a block of some size holds.
func BlockSamples(size, channels int) int {
	if size < headerSize*channels {
		return 0
	}
	return 2 + (size-headerSize*channels)*2/channels
}

// Decode decodes one channel of a block, with the file's predictors or else the
// standard ones. dst must have room for [BlockSamples].
func Decode(dst []int16, block []byte, channel, channels int, predictors [][2]int16) {
	if len(predictors) == 0 {
		predictors = standard
	}
	coefs := predictors[0]
	if number := int(block[channel]); number < len(predictors) {
		coefs = predictors[number]
	}
	field := func(n int) int64 {
		return int64(int16(binary.LittleEndian.Uint16(block[channels+2*(n*channels+channel):])))
	}
	step, h1, h2 := field(0), field(1), field(2)
	dst[0], dst[1] = int16(h2), int16(h1)
	nibbles := block[headerSize*channels:]
	for i := range BlockSamples(len(block), channels) - 2 {
		at := i*channels + channel
		n := int64(int8(nibbles[at/2]<<(at%2*4)) >> 4)
		sample := (h1*int64(coefs[0])+h2*int64(coefs[1]))>>8 + n*step
		h1, h2 = min(max(sample, math.MinInt16), math.MaxInt16), h1
		step = min(max(adaptation[n&15]*step>>8, minStep), maxStep)
		dst[i+2] = int16(h1)
	}
}
