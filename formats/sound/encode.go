package sound

import (
	"context"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"rummage/audio"
	"rummage/audio/dsp"
	"rummage/audio/ima"
	"rummage/audio/vag"
	"rummage/formats/archive"
)

// The bytes in one channel's turn, in the streams that are made here.
const (
	DSPInterleave  = 2 // as FSB banks have it
	xboxInterleave = 4
)

// FromClip wraps a clip as a [PCM16] stream.
func FromClip(c *audio.Clip) *Stream {
	data := archive.FromBytes(AppendPCM16(nil, c.Samples))
	return &Stream{Codec: PCM16, Rate: c.Rate, Channels: c.Channels, Frames: c.Frames(), Loop: c.Loop, Data: data}
}

// LoopStep is the multiple of samples on which the codec's loops must start and end.
func (c Codec) LoopStep() int {
	switch c {
	case VAG:
		return vag.FrameSamples
	case Xbox:
		return ima.XboxBlockSamples
	}
	return 1
}

// Encode encodes a clip as [PCM16], [DSP], [Xbox] or, if it is mono, [VAG]. The last two
// are filled to whole blocks, and a VAG gains the silent frame that resets the console.
func Encode(ctx context.Context, c *audio.Clip, codec Codec) (*Stream, error) {
	s := &Stream{Codec: codec, Rate: c.Rate, Channels: c.Channels, Frames: c.Frames()}
	loop := c.Loop
	var err error
	switch {
	case codec == PCM16:
		return FromClip(c), nil
	case codec == DSP:
		s.DSP, s.Interleave = make([]dsp.Channel, c.Channels), DSPInterleave
		s.Data, err = encodeChannels(c, DSPInterleave, func(channel int, samples []int16) (frames []byte, err error) {
			s.DSP[channel], frames, err = dsp.Encode(ctx, samples)
			return frames, err
		})
	case codec == Xbox:
		s.Data, err = encodeChannels(c, xboxInterleave, func(_ int, samples []int16) ([]byte, error) {
			return ima.EncodeXbox(ctx, samples)
		})
	case codec == VAG && c.Channels == 1:
		if loop != nil {
			loop = &audio.Loop{Start: loop.Start + vag.FrameSamples, End: loop.End + vag.FrameSamples}
		}
		var frames []byte
		frames, err = vag.Encode(ctx, slices.Concat(make([]int16, vag.FrameSamples), c.Samples), loop)
		s.Data = archive.FromBytes(frames)
	default:
		err = fmt.Errorf("%d channels cannot be encoded as %s", c.Channels, codec)
	}
	if err != nil {
		return nil, err
	}
	if codec != DSP {
		s.Frames = s.Capacity()
	}
	return s.WithLoop(loop)
}

// encodeChannels encodes the channels side by side, and interleaves them.
func encodeChannels(c *audio.Clip, turn int, encode func(channel int, samples []int16) ([]byte, error)) (*archive.Data, error) {
	encoded := make([][]byte, c.Channels)
	var group errgroup.Group
	for channel := range encoded {
		group.Go(func() (err error) {
			samples := make([]int16, c.Frames())
			for i := range samples {
				samples[i] = c.Samples[i*c.Channels+channel]
			}
			encoded[channel], err = encode(channel, samples)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	woven := make([]byte, 0, len(encoded)*len(encoded[0]))
	for at := 0; at < len(encoded[0]); at += turn {
		for _, channel := range encoded {
			woven = append(woven, channel[at:at+turn]...)
		}
	}
	return archive.FromBytes(woven), nil
}

// WithLoop returns the same samples with another loop, or none, and with what the
// codec stores about it brought into line: a DSP's loop state, a mono VAG's flags.
// The data of the result is in memory, in whole blocks.
func (s *Stream) WithLoop(loop *audio.Loop) (*Stream, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	size, frames := s.block()
	need := (s.Frames + frames - 1) / frames * size
	data, err := s.Data.Head(need)
	if err != nil {
		return nil, err
	}
	data = append(data, make([]byte, need-len(data))...)
	out := *s
	out.Loop, out.Warning, out.DSP = loop, "", slices.Clone(s.DSP)
	for i, channel := range out.DSP {
		out.DSP[i].Loop = dsp.State{}
		if loop != nil {
			out.DSP[i].Loop = channel.StateAt(s.appendChannel(nil, data, i, dsp.FrameSize), loop.Start)
		}
	}
	if s.Codec == VAG && s.Channels == 1 {
		data = vag.Mark(data, loop)
		out.Frames = len(data) / size * frames
	}
	out.Data = archive.FromBytes(data)
	return &out, nil
}
