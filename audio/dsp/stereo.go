package dsp

import (
	"encoding/binary"

	"rummage/audio/internal/pcm"
)

// DecodeStereo decodes two channels that take turns every two bytes, as in FSB banks, into interleaved samples.
func DecodeStereo(dst []int16, src []byte, left, right *Decoder) {
	for ; len(src) >= 2*FrameSize; src, dst = src[2*FrameSize:], dst[2*FrameSamples:] {
		first, second := binary.BigEndian.Uint64(src), binary.BigEndian.Uint64(src[FrameSize:])
		out := (*[2 * FrameSamples]int16)(dst)
		left.decodeSide((*[2*FrameSamples - 1]int16)(out[:]), everyOtherPair(first)<<32|everyOtherPair(second))
		right.decodeSide((*[2*FrameSamples - 1]int16)(out[1:]), everyOtherPair(first<<16)<<32|everyOtherPair(second<<16))
	}
}

// everyOtherPair joins the first and the third pair of bytes.
func everyOtherPair(word uint64) uint64 { return word>>48<<16 | word>>16&0xFFFF }

// decodeSide writes a frame to every other sample.
func (d *Decoder) decodeSide(out *[2*FrameSamples - 1]int16, frame uint64) {
	coefs := d.coefs[min(frame>>60, 7)]
	c1, c2, scale := int64(coefs[0]), int64(coefs[1]), int64(2048)<<(frame>>56&15)
	a, b := int64(d.history[0]), int64(d.history[1])
	for i, nibbles := 0, int64(frame<<8); i < len(out)-2; i, nibbles = i+4, nibbles<<8 {
		b = pcm.Clamp(((nibbles>>60*scale | half) + c2*b + c1*a) >> 11)
		a = pcm.Clamp(((nibbles<<4>>60*scale | half) + c2*a + c1*b) >> 11)
		out[i], out[i+2] = int16(b), int16(a)
	}
	d.history = [2]int16{int16(a), int16(b)}
}
