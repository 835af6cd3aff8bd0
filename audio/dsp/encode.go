package dsp

import (
	"context"

	"rummage/audio/internal/pcm"
	"rummage/audio/internal/predict"
)

// Encode encodes one channel in whole frames, with predictors fitted to it.
// The channel's Loop is left for [Channel.StateAt] to give.
func Encode(ctx context.Context, samples []int16) (Channel, []byte, error) {
	c := Channel{Coefs: fit(samples)}
	out := make([]byte, 0, (len(samples)/FrameSamples+1)*FrameSize)
	var encoder predict.Encoder
	err := pcm.EachFrame(ctx, samples, FrameSamples, func(_ int, frame []int16) {
		f := encoder.Encode(frame, c.Coefs[:])
		out = append(out, byte(f.Predictor<<4|f.Scale))
		for i := 0; i < FrameSamples; i += 2 {
			out = append(out, f.Nibbles[i]<<4|f.Nibbles[i+1])
		}
	})
	c.Start = c.StateAt(out, 0)
	return c, out, err
}
