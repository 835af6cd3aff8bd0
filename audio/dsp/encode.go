package dsp

import (
	"context"
	"slices"

	"rummage/audio/internal/pcm"
	"rummage/audio/internal/predict"
)

// Encode encodes one channel in whole frames, with predictors fitted to it.
// The channel's Loop is left for [Channel.StateAt] to give.
func Encode(ctx context.Context, samples []int16) (Channel, []byte, error) {
	c := Channel{Coefs: fit(samples)}
	out, err := c.appendFrames(ctx, nil, predict.Encoder{}, samples)
	c.Start = c.StateAt(out, 0)
	return c, out, err
}

// Encode encodes samples for a channel that cannot change. Its start fixes the
// predictor and scale of the first frame, so that frame is left empty.
func (c Channel) Encode(ctx context.Context, samples []int16) ([]byte, error) {
	first, decoder := []byte{byte(c.Start.Header), FrameSize - 1: 0}, NewDecoder(c)
	decoder.Decode(make([]int16, FrameSamples), first)
	return c.appendFrames(ctx, first, predict.After(decoder.history), samples[min(FrameSamples, len(samples)):])
}

func (c Channel) appendFrames(
	ctx context.Context, out []byte, encoder predict.Encoder, samples []int16,
) ([]byte, error) {
	out = slices.Grow(out, (len(samples)/FrameSamples+1)*FrameSize)
	err := pcm.EachFrame(ctx, samples, FrameSamples, func(_ int, frame []int16) {
		f := encoder.Encode(frame, c.Coefs[:])
		out = append(out, byte(f.Predictor<<4|f.Scale))
		for i := 0; i < FrameSamples; i += 2 {
			out = append(out, f.Nibbles[i]<<4|f.Nibbles[i+1])
		}
	})
	return out, err
}
