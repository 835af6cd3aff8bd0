// Package dsp is Nintendo's DSP-ADPCM, the sound codec of the GameCube.
//
// A frame is 8 bytes for 14 samples of one channel. Its first byte picks one of
// the channel's eight predictors and a scale. Each nibble after it, high one first,
// is the scaled difference from what the two samples before predict.
package dsp

import "rummage/audio/internal/pcm"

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

func decodeFrame(out *[FrameSamples]int16, in *[FrameSize]byte, c1, c2, h1, h2 int64) (int64, int64) {
	scale := int64(2048) << (in[0] & 15)
	// Each sample waits for the one before, so clamping would slow them all. Few frames need it.
	a, b, overflow := h1, h2, int64(0)
	for i := range FrameSize - 1 {
		b = (pcm.High(in[i+1])*scale + 1024 + c2*b + c1*a) >> 11
		a = (pcm.Low(in[i+1])*scale + 1024 + c2*a + c1*b) >> 11
		out[2*i], out[2*i+1] = int16(b), int16(a)
		overflow |= (a + 1<<15) | (b + 1<<15)
	}
	if overflow>>16 == 0 {
		return a, b
	}
	for i := range FrameSize - 1 {
		h2 = pcm.Clamp((pcm.High(in[i+1])*scale + 1024 + c2*h2 + c1*h1) >> 11)
		h1 = pcm.Clamp((pcm.Low(in[i+1])*scale + 1024 + c2*h1 + c1*h2) >> 11)
		out[2*i], out[2*i+1] = int16(h2), int16(h1)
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
