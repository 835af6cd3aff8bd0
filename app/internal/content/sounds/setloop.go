package sounds

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rummage/app/internal/asset"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

// ParseLoop reads "START END" in samples, or "START" for a loop to the sound's end. Empty is no loop.
func ParseLoop(text string) (*audio.Loop, error) {
	words := strings.Fields(strings.ReplaceAll(text, ",", ""))
	if len(words) == 0 {
		return nil, nil
	}
	var ends [2]int
	for i, word := range words {
		number, err := strconv.Atoi(word)
		if err != nil || number < 0 || i >= len(ends) {
			return nil, fmt.Errorf("%q is no loop: give its start and its end in samples, such as 1400 7000", text)
		}
		ends[i] = number
	}
	if len(words) == 2 && ends[1] <= ends[0] {
		return nil, errors.New("a loop must end after it starts")
	}
	return &audio.Loop{Start: ends[0], End: ends[1]}, nil
}

// setLoop gives a sound another loop, or none, and encodes nothing again.
func (f Form) setLoop(
	ctx context.Context, draft *asset.View, e *archive.Entry, track int, loop *audio.Loop,
) (asset.Notes, error) {
	tracks, err := f.Read(draft, e)
	if err != nil {
		return nil, err
	}
	if track < 0 || track >= len(tracks) {
		return nil, fmt.Errorf("it has no track %d: it has %d", track+1, len(tracks))
	}
	old := tracks[track]
	if old.Stream == nil || old.Looping == asset.FixedLoop {
		return nil, errors.New("its loop cannot be changed on its own: replace it with a file that has the new one")
	}
	clip, err := old.Decode(ctx)
	if err != nil {
		return nil, err
	}
	var notes asset.Notes
	if loop, err = fitLoop(old, clip, loop, &notes); err != nil || sameLoop(loop, clip.Loop) {
		return nil, err
	}
	clip.Loop, clip.Region, clip.Notes = loop, nil, nil
	stream, err := old.Stream.WithLoop(loop)
	if err != nil {
		return nil, err
	}
	r := &Replacement{Entry: e, Source: Source{clip, stream}, Loops: loop != nil, OnlyLoop: true}
	r.Options.Track = track
	told, err := f.put(ctx, draft, r)
	isObvious := func(n asset.Note) bool { return n.Code == notEncoded || n.Code == loopsAsAsked }
	return append(notes, slices.DeleteFunc(told, isObvious)...), err
}

// fitLoop gives the nearest loop that a sound can have. An end of 0 is the sound's.
func fitLoop(s asset.Sound, clip *audio.Clip, asked *audio.Loop, n *asset.Notes) (*audio.Loop, error) {
	if asked == nil {
		return nil, nil
	}
	loop, frames := *asked, clip.Frames()
	if loop.End == 0 {
		loop.End = frames
	}
	switch {
	case loop.Start < 0 || loop.Start >= loop.End || loop.End > frames:
		return nil, fmt.Errorf("a loop from %d to %d does not lie within its %d samples", loop.Start, loop.End, frames)
	case s.Looping == asset.WholeLoop && loop != audio.Loop{End: frames}:
		return nil, errors.New("this console has no loop points, and loops a sound only as a whole")
	case s.Stream.Codec != sound.VAG:
		return &loop, nil
	}
	step, earliest := sound.VAG.LoopStep(), 0
	if !slices.ContainsFunc(clip.Samples[:min(step, frames)], func(sample int16) bool { return sample != 0 }) {
		earliest = step // the frame that resets the console would be a gap in the loop
	}
	shortest := 2 * step // one frame cannot carry the flags of both ends
	if frames < earliest+shortest {
		return nil, errors.New("it is too short to loop")
	}
	nearest := func(frame int) int { return (frame + step/2) / step * step }
	fitted := audio.Loop{Start: min(max(nearest(loop.Start), earliest), frames-shortest)}
	fitted.End = min(max(nearest(loop.End), fitted.Start+shortest), frames)
	if fitted != loop {
		n.Tell(loopAligned,
			"It loops from %d to %d, as this codec loops in steps of %d.", fitted.Start, fitted.End, step)
	}
	return &fitted, nil
}
