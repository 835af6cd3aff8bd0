// Package dsp is Nintendo's DSP-ADPCM, the sound codec of the GameCube.
//
// A frame is 8 bytes for 14 samples of one channel. Its first byte picks one of
// the channel's eight predictors and a scale. Each nibble after it, high one first,
// is the scaled difference from what the two samples before predict.
package dsp

import (
	"encoding/binary"

	"rummage/audio/internal/pcm"
)

// The size of a frame.
const (
	FrameSize    = 8
	FrameSamples = 14
)

// Channel is what the console needs to start or to loop one channel. It mirrors
// the 46 big-endian bytes that .dsp files and FSB banks both hold.
type Channel struct {
	Coefs       [8][2]int16 // in 2048ths
	Gain        uint16
	Start, Loop State
}

// State is the decoder's state at some sample.
type State struct {
	Header  uint16   // the first byte of that sample's frame
	History [2]int16 // the sample before it, and the one before that
}

// Decoder decodes one channel, a run of frames at a time.
type Decoder struct {
	coefs   [8][2]int16
	history [2]int16
}

// NewDecoder starts at a channel's first sample.
func NewDecoder(c Channel) *Decoder {
	return &Decoder{c.Coefs, c.Start.History}
}

// Decode decodes the whole frames of src into dst, which must have room for them.
func (d *Decoder) Decode(dst []int16, src []byte) {
	h1, h2 := int64(d.history[0]), int64(d.history[1])
	for ; len(src) >= FrameSize; src, dst = src[FrameSize:], dst[FrameSamples:] {
		coefs := d.coefs[min(src[0]>>4, 7)]
		h1, h2 = decodeFrame((*[FrameSamples]int16)(dst), (*[FrameSize]byte)(src), int64(coefs[0]), int64(coefs[1]), h1, h2)
	}
	d.history = [2]int16{int16(h1), int16(h2)}
}

// half rounds a sum in 2048ths. Each sample waits for the one before, and an "or" stays out of that wait
// where the compiler would move an addition into it.
const half = 1024

func decodeFrame(out *[FrameSamples]int16, in *[FrameSize]byte, c1, c2, h1, h2 int64) (int64, int64) {
	scale := int64(2048) << (in[0] & 15)
	nibbles := int64(binary.BigEndian.Uint64(in[:]) << 8)
	for i := 0; i < FrameSamples-1; i, nibbles = i+2, nibbles<<8 {
		h2 = pcm.Clamp(((nibbles>>60*scale | half) + c2*h2 + c1*h1) >> 11)
		h1 = pcm.Clamp(((nibbles<<4>>60*scale | half) + c2*h1 + c1*h2) >> 11)
		out[i], out[i+1] = int16(h2), int16(h1)
	}
	return h1, h2
}

// StateAt decodes a channel's frames as far as a sample, and returns the state there.
func (c Channel) StateAt(frames []byte, sample int) State {
	var decoded [2 + FrameSamples]int16
	d := NewDecoder(c)
	for at := 0; at < len(frames); at, sample = at+FrameSize, sample-FrameSamples {
		var frame [FrameSize]byte
		copy(frame[:], frames[at:])
		decoded[0], decoded[1] = d.history[1], d.history[0]
		d.Decode(decoded[2:], frame[:])
		if sample < FrameSamples {
			return State{uint16(frame[0]), [2]int16{decoded[sample+1], decoded[sample]}}
		}
	}
	return State{}
}
