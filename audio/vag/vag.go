// Package vag is PS-ADPCM, the sound codec of the PlayStation consoles.
//
// A frame is 16 bytes for 28 samples of one channel: a byte that picks one of five
// fixed predictors and a shift, a byte of flags, then nibbles, low one first. The
// flags mark the end and the loop, so both fall between frames.
//
// Decoders differ in their rounding, which feeds back through the predictor. This
// one rounds down and keeps unclamped history, as vgmstream does.
package vag

import "rummage/audio/internal/pcm"

// The size of a frame.
const (
	FrameSize    = 16
	FrameSamples = 28
)

// The bits of a frame's second byte.
const (
	FlagEnd       = 1 // this is the last frame to be played
	FlagRepeat    = 2 // at the end, jump back instead of stopping
	FlagLoopStart = 4
	flagsSilent   = FlagEnd | FlagRepeat | FlagLoopStart // this value and all above it mute the frame
)

// predictors are in 64ths. Those that the console lacks act as the first.
var predictors = [16][2]int64{{0, 0}, {60, 0}, {115, -52}, {98, -55}, {122, -60}}

// Decoder decodes one channel, a run of frames at a time. Its zero value starts a sound.
type Decoder struct {
	h1, h2 int64
}

// Decode decodes the whole frames of src into dst, which must have room for them.
func (d *Decoder) Decode(dst []int16, src []byte) {
	for ; len(src) >= FrameSize; src, dst = src[FrameSize:], dst[FrameSamples:] {
		d.h1, d.h2 = decodeFrame((*[FrameSamples]int16)(dst), (*[FrameSize]byte)(src), d.h1, d.h2)
	}
}

func decodeFrame(out *[FrameSamples]int16, in *[FrameSize]byte, h1, h2 int64) (int64, int64) {
	if in[1] >= flagsSilent {
		clear(out[:])
		return 0, 0
	}
	k1, k2 := predictors[in[0]>>4][0], predictors[in[0]>>4][1]
	shift := in[0] & 15
	if shift > 12 {
		shift = 9
	}
	scale := int64(64*4096) >> shift
	for i := range FrameSize - 2 {
		h2 = (pcm.Low(in[i+2])*scale + k2*h2 + k1*h1) >> 6
		h1 = (pcm.High(in[i+2])*scale + k2*h1 + k1*h2) >> 6
		out[2*i], out[2*i+1] = int16(pcm.Clamp(h2)), int16(pcm.Clamp(h1))
	}
	return h1, h2
}
