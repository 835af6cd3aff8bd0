package sounds

import (
	"context"

	"rummage/app/internal/asset"
	"rummage/audio"
)

// cutTo fits a loop, if there is one, into a sound that has some frames.
func cutTo(loop *audio.Loop, frames int) *audio.Loop {
	if loop == nil {
		return nil
	}
	return &audio.Loop{Start: min(loop.Start, frames-1), End: min(loop.End, frames)}
}

// takeRegion makes the stretch that a file marks its loop, if it is to loop and has none.
func takeRegion(c *audio.Clip, loops bool, n *asset.Notes) {
	switch {
	case c.Loop != nil || c.Region == nil:
	case loops:
		c.Loop = c.Region
		n.Tell("loop-from-region", "The file has no loop, so the region that its markers give is used as one.")
	default:
		n.Tell("region-unused", "The file's markers were not taken as a loop. Make the sound loop to use them.")
	}
}

// lengthTolerance is the frames by which a sound may differ and still be the old one, edited: a codec's padding.
const lengthTolerance = 64

// inheritLoop gives the old loop's ends to a sound of the old length. Many editors drop them on saving.
func (r *Replacement) inheritLoop(ctx context.Context, n *asset.Notes) {
	clip, old := r.Source.Clip, r.Replaced()
	if !r.Loops || !old.Loops || clip.Loop != nil || clip.Region != nil {
		return
	}
	was, err := old.Decode(ctx)
	if err != nil || was.Loop == nil {
		return
	}
	scale := func(frames int) int {
		return int((int64(frames)*int64(clip.Rate) + int64(was.Rate)/2) / int64(was.Rate))
	}
	start, end, length := scale(was.Loop.Start), scale(was.Loop.End), scale(was.Frames())
	near := func(a, b int) bool { return max(a-b, b-a) <= max(scale(lengthTolerance), 1) }
	switch whole := near(start, 0) && near(end, length); {
	case length == clip.Frames() || near(length, clip.Frames()) && !whole:
		clip.Loop = cutTo(&audio.Loop{Start: start, End: max(end, start+1)}, clip.Frames())
		r.inherited = true
		n.Tell(loopInherited, "The file has no loop points, but is as long as the old sound, so it keeps that one's.")
	case !whole:
		n.Tell(loopLost, "The old sound's loop points (samples %d to %d) were lost, as the new one has another length "+
			"and none of its own.", was.Loop.Start, was.Loop.End)
	}
}
