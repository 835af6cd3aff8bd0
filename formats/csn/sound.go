package csn

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"rummage/audio"
	"rummage/audio/dsp"
	"rummage/audio/ima"
	"rummage/audio/vag"
	"rummage/formats/sound"
)

var usualRates = []int{22050, 24000, 32000, 44100, 48000}

// Stream describes a channel by its row in the sound table, and tests that on its bytes.
// A row with no rate is a guess at the codec: the rate is then taken from the cutscene's length.
func (c *Cutscene) Stream(ch *Channel, row sound.Stream) (*sound.Stream, error) {
	s := &row
	promised, guessed := s.Frames, s.Rate == 0
	s.Data, s.Loop, s.Warning = c.bytesOf(ch), nil, ""
	if (s.Codec == sound.DSP) != (c.order == binary.BigEndian) {
		return nil, fmt.Errorf("%s is not the sound of the console that the cutscene is for", s.Codec)
	}
	s.Frames = s.Capacity()
	if promised > 0 {
		s.Frames = min(s.Frames, promised)
	}
	if guessed {
		s.Rate = c.likelyRate(s.Frames)
	}
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if s.Frames == 0 {
		return nil, errors.New("it has no samples")
	}
	if err := verify(s); err != nil {
		return nil, fmt.Errorf("its bytes are not the %s that was expected: %w", s.Codec, err)
	}
	const slackSeconds, slackShare = 2, 0.2
	seconds := float64(s.Frames) / float64(s.Rate)
	switch {
	case guessed:
		s.Warning = fmt.Sprintf("no sound table describes it, so %s at %d Hz is assumed", s.Codec, s.Rate)
	case math.Abs(seconds-c.Seconds) > max(slackSeconds, slackShare*c.Seconds):
		s.Warning = fmt.Sprintf("it lasts %.1f seconds and the cutscene %.1f, so it may be read wrongly",
			seconds, c.Seconds)
	}
	return s, nil
}

func (c *Cutscene) likelyRate(frames int) int {
	miss := func(rate int) float64 { return math.Abs(float64(frames)/float64(rate) - c.Seconds) }
	return slices.MinFunc(usualRates, func(a, b int) int { return cmp.Compare(miss(a), miss(b)) })
}

// blockRule is what holds of every block of a codec.
type blockRule struct {
	size, frames int
	holds        func(block []byte) bool
}

func ruleOf(s *sound.Stream) (blockRule, error) {
	const lastDSPPredictor, lastVAGPredictor, allVAGFlags, lastIMAStep = 7, 4, 7, 88
	switch s.Codec {
	case sound.DSP:
		valid := func(b []byte) bool { return b[0]>>4 <= lastDSPPredictor }
		return blockRule{dsp.FrameSize, dsp.FrameSamples, valid}, nil
	case sound.VAG:
		return blockRule{vag.FrameSize, vag.FrameSamples, func(b []byte) bool {
			return b[0]>>4 <= lastVAGPredictor && b[1] <= allVAGFlags
		}}, nil
	case sound.Xbox:
		return blockRule{ima.XboxBlockSize * s.Channels, ima.XboxBlockSamples, func(b []byte) bool {
			last := b[4*(s.Channels-1):]
			return b[2] <= lastIMAStep && b[3] == 0 && last[2] <= lastIMAStep && last[3] == 0
		}}, nil
	case sound.PCM16:
		return blockRule{2 * s.Channels, 1, nil}, nil
	}
	return blockRule{}, errors.New("no cutscene is known to use that codec")
}

func verify(s *sound.Stream) error {
	rule, err := ruleOf(s)
	if err != nil || rule.holds == nil {
		return err
	}
	raw, err := s.Data.Head((s.Frames + rule.frames - 1) / rule.frames * rule.size)
	if err != nil {
		return err
	}
	if s.Codec == sound.DSP && uint16(raw[0]) != s.DSP[0].Start.Header {
		return errors.New("the first frame is not the one that the sound table describes")
	}
	for at := 0; at+rule.size <= len(raw); at += rule.size {
		if !rule.holds(raw[at:]) {
			return fmt.Errorf("the block at offset %d of the sound is not valid", at)
		}
	}
	return nil
}

// Replacement is new sound for a channel.
type Replacement struct {
	Channel *Channel
	Old     *sound.Stream // as [Cutscene.Stream] gave it
	Samples []int16       // at the old rate and with the old channels; they are cut or padded to the old length
	// KeepPredictors is for a GameCube sound whose row in the sound table cannot change.
	KeepPredictors bool
}

// Replace changes the bytes of a channel's sound, and no others, in raw, which is a copy of the
// cutscene's. For a GameCube sound it returns what the row in the sound table must then say.
func (c *Cutscene) Replace(ctx context.Context, raw []byte, r Replacement) (dsp.Channel, error) {
	old := r.Old
	rule, err := ruleOf(old)
	if err != nil {
		return dsp.Channel{}, err
	}
	blocks := (int(old.Data.Size()) + rule.size - 1) / rule.size
	samples := make([]int16, blocks*rule.frames*old.Channels)
	copy(samples[:old.Frames*old.Channels], r.Samples)

	var channel dsp.Channel
	var encoded []byte
	switch {
	case old.Codec == sound.DSP && r.KeepPredictors:
		channel = old.DSP[0]
		encoded, err = channel.Encode(ctx, samples)
	case old.Codec == sound.DSP:
		channel, encoded, err = dsp.Encode(ctx, samples)
	case old.Codec == sound.VAG:
		encoded, err = encodeVAG(ctx, samples, old)
	default:
		encoded, err = encodeXbox(ctx, samples, old)
	}
	if err != nil {
		return channel, err
	}
	return channel, c.deal(raw, r.Channel, encoded)
}

func encodeXbox(ctx context.Context, samples []int16, old *sound.Stream) ([]byte, error) {
	s, err := sound.Encode(ctx, &audio.Clip{Rate: old.Rate, Channels: old.Channels, Samples: samples}, old.Codec)
	if err != nil {
		return nil, err
	}
	return s.Data.Bytes()
}

// encodeVAG keeps each frame's flags, which may steer the console's buffer.
func encodeVAG(ctx context.Context, samples []int16, old *sound.Stream) ([]byte, error) {
	const flagsAt, muted = 1, vag.FlagEnd | vag.FlagRepeat | vag.FlagLoopStart
	was, err := old.Data.Bytes()
	if err != nil {
		return nil, err
	}
	for at := flagsAt; at < len(was); at += vag.FrameSize {
		if was[at] >= muted { // the next frame must not count on what this one would have held
			clear(samples[at/vag.FrameSize*vag.FrameSamples:][:vag.FrameSamples])
		}
	}
	encoded, err := vag.Encode(ctx, samples, nil)
	if err != nil {
		return nil, err
	}
	for at := flagsAt; at < len(was); at += vag.FrameSize {
		encoded[at] = was[at]
	}
	return encoded, nil
}
