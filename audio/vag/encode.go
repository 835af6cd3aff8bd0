package vag

import (
	"context"

	"rummage/audio"
	"rummage/audio/internal/pcm"
	"rummage/audio/internal/predict"
)

// Encode encodes one channel in whole frames, with no flags: see [Mark]. It aims at
// the console's decoder, which rounds to nearest. The frame in which a loop starts
// uses no history, so that it sounds the same each time round.
func Encode(ctx context.Context, samples []int16, loop *audio.Loop) ([]byte, error) {
	var scaled [5][2]int16
	for i := range scaled {
		scaled[i] = [2]int16{int16(32 * predictors[i][0]), int16(32 * predictors[i][1])}
	}
	out := make([]byte, 0, (len(samples)/FrameSamples+1)*FrameSize)
	encoder := predict.Encoder{AvoidClamping: true}
	err := pcm.EachFrame(ctx, samples, FrameSamples, func(number int, frame []int16) {
		var whole [FrameSamples]int16
		copy(whole[:], frame)
		allowed := scaled[:]
		if loop != nil && number == loop.Start/FrameSamples {
			allowed = scaled[:1]
		}
		if whole == [FrameSamples]int16{} { // exact silence, as the zeros that a sound opens with
			out = append(out, make([]byte, FrameSize)...)
			encoder = predict.Encoder{AvoidClamping: true}
			return
		}
		f := encoder.Encode(whole[:], allowed)
		out = append(out, byte(f.Predictor<<4|(12-f.Scale)), 0)
		for i := 0; i < FrameSamples; i += 2 {
			out = append(out, f.Nibbles[i]|f.Nibbles[i+1]<<4)
		}
	})
	return out, err
}

// Mark sets the flags of frames, in place, so that they loop or else play once,
// and returns them. A sound that plays once gains the silent frame that ends it.
func Mark(frames []byte, loop *audio.Loop) []byte {
	for at := 0; at < len(frames); at += FrameSize {
		if frames[at+1] >= flagsSilent {
			clear(frames[at : at+FrameSize])
		}
		frames[at+1] = 0
	}
	if loop == nil {
		if len(frames) > 0 {
			frames[len(frames)-FrameSize+1] = FlagEnd
		}
		return append(frames, []byte{1: flagsSilent, FrameSize - 1: 0}...)
	}
	first, last := loop.Start/FrameSamples*FrameSize, (loop.End-1)/FrameSamples*FrameSize
	if first == last { // all three flags on one frame would mute it
		frames, last = append(frames[:first+FrameSize], frames[first:first+FrameSize]...), first+FrameSize
	}
	for at := first; at <= last; at += FrameSize {
		frames[at+1] = FlagRepeat
	}
	frames[first+1] |= FlagLoopStart
	frames[last+1] |= FlagEnd
	return frames
}
