package sounds

import (
	"slices"

	"rummage/app/internal/asset"
	"rummage/audio"
	"rummage/audio/vag"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

// loopTolerance is the part of its length by which a loop may grow unheard: under 9 cents of pitch.
const loopTolerance = 200

// alignLoop makes a loop start and end on multiples of step, without a click. Silence
// in front moves its start. A short loop is repeated, which keeps its pitch. What is
// still lacking fades from the loop's start, which follows on from its end, to its end.
func alignLoop(c *audio.Clip, step int, n *asset.Notes) *audio.Clip {
	if c.Loop == nil || c.Loop.Start%step == 0 && c.Loop.End%step == 0 {
		return c
	}
	lacking := func(frames int) int { return (step - frames%step) % step }
	lead, length, repeats := lacking(c.Loop.Start), c.Loop.End-c.Loop.Start, 1
	for lacking(repeats*length)*loopTolerance > repeats*length {
		repeats++
	}
	body := slices.Repeat(c.Samples[c.Loop.Start*c.Channels:c.Loop.End*c.Channels], repeats)
	bridge := make([]int16, lacking(repeats*length)*c.Channels)
	for i := range bridge {
		late, parts := i/c.Channels+1, len(bridge)/c.Channels+1
		bridge[i] = int16((int(body[i])*(parts-late) + int(body[len(body)-len(bridge)+i])*late) / parts)
	}
	start := lead + c.Loop.Start
	n.Tell(loopAligned, "Its loop went from %d samples to %d, as this codec loops in steps of %d.",
		length, (len(body)+len(bridge))/c.Channels, step)
	return &audio.Clip{
		Rate: c.Rate, Channels: c.Channels,
		Samples: slices.Concat(make([]int16, lead*c.Channels), c.Samples[:c.Loop.Start*c.Channels], body, bridge, c.Samples[c.Loop.End*c.Channels:]),
		Loop:    &audio.Loop{Start: start, End: start + (len(body)+len(bridge))/c.Channels},
	}
}

// reloopVAG leaves frames as they are if their flags already say what is wanted.
// Otherwise it marks those that are heard, which end at the first end flag.
func reloopVAG(s *sound.Stream, loop *audio.Loop) (*sound.Stream, error) {
	frames, err := s.Data.Bytes()
	if err != nil {
		return nil, err
	}
	heard, ends := 0, false
	for ; heard < len(frames) && !ends; heard += vag.FrameSize {
		ends = frames[heard+1]&vag.FlagEnd != 0
	}
	s.Data = archive.FromBytes(frames)
	if ends && sameLoop(s.Loop, loop) {
		return s, nil
	}
	s.Frames = heard / vag.FrameSize * vag.FrameSamples
	if loop != nil {
		loop = &audio.Loop{Start: min(loop.Start, s.Frames-1), End: min(loop.End, s.Frames)}
		if loop.Start == 0 && loop.End > vag.FrameSamples && slices.Max(frames[:vag.FrameSize]) == 0 {
			loop.Start = vag.FrameSamples // the frame that resets the console would be a gap in the loop
		}
	}
	return s.WithLoop(loop)
}
