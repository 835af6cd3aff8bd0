package sound

import (
	"encoding/binary"
	"math"
	"slices"
)

var little = binary.LittleEndian

// pcmCodecs gives the width of a sample, and how to make 16 bits of it.
var pcmCodecs = map[Codec]struct {
	width  int
	sample func(b []byte) int16
}{
	PCM8:       {1, func(b []byte) int16 { return int16(b[0]^0x80) << 8 }},
	PCM8Signed: {1, func(b []byte) int16 { return int16(b[0]) << 8 }},
	PCM16:      {2, func(b []byte) int16 { return int16(little.Uint16(b)) }},
	PCM16Big:   {2, func(b []byte) int16 { return int16(binary.BigEndian.Uint16(b)) }},
	PCM24:      {3, func(b []byte) int16 { return roundUp(little.Uint16(b[1:]), b[0]) }},
	PCM32:      {4, func(b []byte) int16 { return roundUp(little.Uint16(b[2:]), b[1]) }},
	Float32:    {4, func(b []byte) int16 { return fromFloat(float64(math.Float32frombits(little.Uint32(b)))) }},
	Float64:    {8, func(b []byte) int16 { return fromFloat(math.Float64frombits(little.Uint64(b))) }},
}

// roundUp rounds a sample's top 16 bits by the byte below them.
func roundUp(top uint16, below byte) int16 {
	if top == math.MaxInt16 {
		return math.MaxInt16
	}
	return int16(top + uint16(below>>7))
}

func fromFloat(v float64) int16 {
	if math.IsNaN(v) {
		return 0
	}
	return int16(min(max(math.RoundToEven(v*32768), math.MinInt16), math.MaxInt16))
}

// AppendPCM16 appends samples as [PCM16].
func AppendPCM16(dst []byte, samples []int16) []byte {
	at := len(dst)
	dst = slices.Grow(dst, 2*len(samples))[:at+2*len(samples)]
	out := dst[at:]
	for ; len(samples) >= 4 && len(out) >= 8; samples, out = samples[4:], out[8:] {
		little.PutUint64(out, uint64(uint16(samples[0]))|uint64(uint16(samples[1]))<<16|
			uint64(uint16(samples[2]))<<32|uint64(uint16(samples[3]))<<48)
	}
	for i, sample := range samples {
		little.PutUint16(out[2*i:], uint16(sample))
	}
	return dst
}
