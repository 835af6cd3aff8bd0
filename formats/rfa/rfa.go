// Package rfa reads Red Faction's animations.
//
// A little-endian header of 80 bytes is followed by the position of a track for each bone. A track is keys of
// rotation, and then keys of position with Bézier handles. The file names no bone and no mesh: it fits any
// character with as many bones as it has tracks. The layout is from rafalh's rf-reversed.
package rfa

import (
	"errors"
	"fmt"

	"rummage/formats/internal/volition"
	"rummage/formats/model"
)

const (
	// HeaderSize is how much of a file [Describe] needs.
	HeaderSize = 28

	tracksStart    = 80
	ticksPerSecond = 4800
	sampleTicks    = 160 // between the points taken along a curve
	maxSamples     = 64  // between two keys
	maxTracks      = 256
	maxKeys        = 1 << 20
)

// Info is what an animation's header tells.
type Info struct {
	Bones    int
	Duration float32 // in seconds

	start int // the first tick, which is seldom 0
}

// Describe reads the header.
func Describe(head []byte) (Info, error) {
	r := volition.NewReader(head, 0)
	if r.Text("signature", 4) != "VMVF" {
		return Info{}, errors.New("not a Red Faction animation: it does not start with VMVF")
	}
	if version := r.Int("version"); version != 7 && version != 8 {
		r.Fail("animation version %d is not supported", version)
	}
	r.Skip("header", 8)
	info := Info{start: r.Int("start")}
	info.Duration = max(info.seconds(r.Int("end")), 0)
	info.Bones = r.Int("count of tracks")
	if info.Bones < 1 || info.Bones > maxTracks {
		r.Fail("the animation's %d tracks are outside the limit of 1 to %d", info.Bones, maxTracks)
	}
	return info, r.Err()
}

func (i Info) seconds(tick int) float32 { return float32(float64(tick-i.start) / ticksPerSecond) }

// Decode reads an animation, without the morphs that move a face. Its curves come as short straight steps.
func Decode(data []byte) (*model.Clip, error) {
	info, err := Describe(data)
	if err != nil {
		return nil, err
	}
	table := volition.NewReader(data, 0)
	table.Skip("header", tracksStart)
	clip, keys := &model.Clip{Duration: info.Duration}, 0
	for range info.Bones {
		at := table.Int("list of tracks")
		if table.Err() != nil {
			return nil, table.Err()
		}
		r := volition.NewReader(data, 0)
		r.Skip("track", at)
		track := info.readTrack(r)
		if r.Err() != nil {
			return nil, r.Err()
		}
		keys += len(track.Turns) + len(track.Moves)
		if keys > maxKeys {
			return nil, fmt.Errorf("the animation's keys are over the limit of %d", maxKeys)
		}
		clip.Tracks = append(clip.Tracks, trimmed(track, info.Duration))
	}
	return clip, nil
}

func (i Info) readTrack(r *volition.Reader) (track model.Track) {
	r.Skip("track's weight", 4)
	turnCount, moveCount := int(int16(r.U16("track"))), int(int16(r.U16("track")))
	turns, moves := r.Part("turn keys", 16*turnCount), r.Part("move keys", 40*moveCount)
	if r.Err() != nil {
		return track
	}
	for range turnCount {
		number := func() float32 { return float32(int16(turns.U16("turn"))) }
		key := model.Turn{Time: i.seconds(turns.Int("tick")), To: volition.Turn(number(), number(), number(), number())}
		turns.Skip("easing", 4)
		if last := len(track.Turns) - 1; last < 0 || key.Time > track.Turns[last].Time {
			track.Turns = append(track.Turns, key)
		}
	}
	track.Moves = i.readMoves(moves, moveCount)
	return track
}

// moveKey is a point on a curve. Its handles are points too, not slopes.
type moveKey struct {
	tick              int
	position, in, out model.Vec3
}

func (i Info) readMoves(r *volition.Reader, count int) (moves []model.Move) {
	add := func(tick int, to model.Vec3) {
		if time := i.seconds(tick); len(moves) == 0 || time > moves[len(moves)-1].Time {
			moves = append(moves, model.Move{Time: time, To: to})
		}
	}
	var last moveKey
	for n := range count {
		key := moveKey{r.Int("tick"), r.Vector("position"), r.Vector("handle"), r.Vector("handle")}
		still := last.position == last.out && last.out == key.in && key.in == key.position
		if n > 0 && !still {
			span := key.tick - last.tick
			steps := min((span+sampleTicks-1)/sampleTicks, maxSamples)
			for step := 1; step < steps; step++ {
				ticks := int(int64(span) * int64(step) / int64(steps))
				add(last.tick+ticks, along(last, key, float32(ticks)/float32(span)))
			}
		}
		add(key.tick, key.position)
		last = key
	}
	return moves
}

// along is a point on the cubic Bézier curve between two keys.
func along(from, to moveKey, t float32) model.Vec3 {
	s := 1 - t
	ends := from.position.Times(s * s * s).Add(to.position.Times(t * t * t))
	return ends.Add(from.out.Times(3 * s * s * t)).Add(to.in.Times(3 * s * t * t))
}

// trimmed gives a track a key at each end of the clip, and none beyond them.
func trimmed(track model.Track, duration float32) (cut model.Track) {
	within := func(time float32) bool { return time > 0 && time < duration }
	if len(track.Turns) > 0 {
		cut.Turns = []model.Turn{{To: track.TurnAt(0)}}
		for _, key := range track.Turns {
			if within(key.Time) {
				cut.Turns = append(cut.Turns, key)
			}
		}
		if duration > 0 {
			cut.Turns = append(cut.Turns, model.Turn{Time: duration, To: track.TurnAt(duration)})
		}
	}
	if len(track.Moves) > 0 {
		cut.Moves = []model.Move{{To: track.MoveAt(0)}}
		for _, key := range track.Moves {
			if within(key.Time) {
				cut.Moves = append(cut.Moves, key)
			}
		}
		if duration > 0 {
			cut.Moves = append(cut.Moves, model.Move{Time: duration, To: track.MoveAt(duration)})
		}
	}
	return cut
}
