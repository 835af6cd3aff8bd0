package skb

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"rummage/formats/internal/wire"
	"rummage/formats/model"
)

const padding = 0xCD

// key is a bone's place, in the numbers that are stored.
type key struct {
	time float32
	turn [4]int16
	move [3]int16
}

// Encode writes a clip in the byte order and form of like, which is another animation.
// With nil for that, it is plain and big-endian. Every track needs a turn and a move.
func Encode(clip *model.Clip, like []byte) ([]byte, error) {
	f := &file{order: binary.BigEndian}
	if like != nil {
		old, err := open(like)
		if err != nil {
			return nil, err
		}
		f.order = old.order
		f.packed = old.packed
	}
	if err := f.admit(clip); err != nil {
		return nil, err
	}
	var tracks [][]key
	var times []float32
	for _, track := range clip.Tracks {
		keys := f.sample(track, clip.Duration)
		tracks = append(tracks, keys)
		for _, k := range keys {
			times = append(times, k.time)
		}
	}
	if len(times) > math.MaxUint16 {
		return nil, fmt.Errorf("the animation has %d keys, and the game takes at most %d", len(times), math.MaxUint16)
	}
	slices.Sort(times)
	times = slices.Compact(times)
	out := f.order.AppendUint32(nil, 'S'|'K'<<8|'B'<<16|'1'<<24)
	out = f.order.AppendUint32(out, 0)
	out = f.order.AppendUint16(out, uint16(len(tracks)))
	out = f.order.AppendUint16(out, uint16(len(times)))
	if f.packed {
		out = f.appendPacked(out, slices.Concat(tracks...), times)
	} else {
		out = f.appendPlain(out, slices.Concat(tracks...), times)
	}
	return f.appendRows(out, tracks, times), nil
}

// admit refuses what cannot be stored, and sets the scale.
func (f *file) admit(clip *model.Clip) error {
	const longest = negativeW/frameRate - 1
	switch {
	case len(clip.Tracks) == 0:
		return errors.New("the animation moves no bone")
	case !(f.stored(clip.Duration) > 0):
		return errors.New("the animation takes no time: it needs keys on two frames at least")
	case clip.Duration > longest:
		return fmt.Errorf("the animation lasts %.0f s, and the limit is %d s", clip.Duration, longest)
	}
	reach := model.Box{}
	for bone, track := range clip.Tracks {
		if len(track.Turns) == 0 || len(track.Moves) == 0 {
			return fmt.Errorf("bone %d has no keys", bone)
		}
		for _, move := range track.Moves {
			reach = reach.With(move.To).With(move.To.Times(-1))
		}
	}
	if !(reach.Radius() < maxNumber) {
		return errors.New("the animation moves a bone out of all proportion")
	}
	f.scale = reach.Max.Times(1.0 / fullScale)
	return nil
}

// stored is the nearest time that the form can hold.
func (f *file) stored(time float32) float32 {
	if f.packed {
		return float32(frameOf(time)) / frameRate
	}
	return time
}

func frameOf(time float32) uint16 { return uint16(math.Round(float64(time) * frameRate)) }

// sample gives a key wherever the track has a turn or a move, and at both ends.
func (f *file) sample(track model.Track, duration float32) []key {
	times := []float32{0, f.stored(duration)}
	for _, turn := range track.Turns {
		times = append(times, f.stored(min(turn.Time, duration)))
	}
	for _, move := range track.Moves {
		times = append(times, f.stored(min(move.Time, duration)))
	}
	slices.Sort(times)
	var keys []key
	for _, time := range slices.Compact(times) {
		q, v := track.TurnAt(time), track.MoveAt(time)
		if f.packed {
			q = q.Near(model.Quat{W: 1})
		}
		const unit = 1.0 / fullScale
		k := key{
			time: time,
			turn: [4]int16{steps(q.X, unit), steps(q.Y, unit), steps(q.Z, unit), steps(q.W, unit)},
			move: [3]int16{steps(v.X, f.scale.X), steps(v.Y, f.scale.Y), steps(v.Z, f.scale.Z)},
		}
		// Modelling programs key every bone on every frame. A bone at rest needs only the ends of that time.
		if n := len(keys); n >= 2 && keys[n-2].samePlace(keys[n-1]) && keys[n-2].samePlace(k) {
			keys = keys[:n-1]
		}
		keys = append(keys, k)
	}
	return keys
}

func steps(value, step float32) int16 {
	if step == 0 {
		return 0
	}
	return int16(min(max(math.Round(float64(value)/float64(step)), -fullScale), fullScale))
}

// samePlace allows for rounding.
func (k key) samePlace(other key) bool {
	near := func(a, b int16) bool { return max(int(a)-int(b), int(b)-int(a)) <= 1 }
	return slices.EqualFunc(k.turn[:], other.turn[:], near) && slices.EqualFunc(k.move[:], other.move[:], near)
}

func (f *file) appendFloats(out []byte, values ...float32) []byte {
	for _, v := range values {
		out = f.order.AppendUint32(out, math.Float32bits(v))
	}
	return out
}

func (f *file) appendSteps(out []byte, values []int16) []byte {
	for _, v := range values {
		out = f.order.AppendUint16(out, uint16(v))
	}
	return out
}

func (f *file) appendPlain(out []byte, keys []key, times []float32) []byte {
	out = f.order.AppendUint32(out, uint32(len(keys)))
	out = f.appendFloats(out, f.scale.X, f.scale.Y, f.scale.Z)
	for _, k := range keys {
		index, _ := slices.BinarySearch(times, k.time)
		out = f.order.AppendUint16(out, uint16(index))
		out = f.appendSteps(out, k.turn[:])
		out = f.appendSteps(out, k.move[:])
	}
	return f.appendFloats(out, times...)
}

func (f *file) appendPacked(out []byte, keys []key, times []float32) []byte {
	var body, frames, moves []byte
	indices := map[[3]int16]int{}
	for _, k := range keys {
		index, known := indices[k.move]
		if !known {
			index = len(indices)
			indices[k.move] = index
			moves = f.appendSteps(moves, k.move[:])
		}
		body = f.order.AppendUint16(body, frameOf(k.time))
		body = f.order.AppendUint16(body, uint16(index))
		body = f.appendSteps(body, k.turn[:3])
	}
	for _, time := range times {
		frames = f.order.AppendUint16(frames, frameOf(time))
	}
	out = f.order.AppendUint16(out, uint16(len(keys)))
	out = f.order.AppendUint16(out, uint16(len(indices)))
	out = f.appendFloats(out, f.scale.X, f.scale.Y, f.scale.Z)
	return slices.Concat(out, body, wire.Pad(frames, 4, padding), wire.Pad(moves, 4, padding))
}

// appendRows gives, for the span that starts at each time, every bone's latest key.
func (f *file) appendRows(out []byte, tracks [][]key, times []float32) []byte {
	var rows []byte
	latest := make([]int, len(tracks))
	for _, time := range times[:len(times)-1] {
		first := 0
		for bone, keys := range tracks {
			if keys[latest[bone]+1].time <= time {
				latest[bone]++
			}
			rows = f.order.AppendUint16(rows, uint16(first+latest[bone]))
			first += len(keys)
		}
	}
	return append(out, wire.Pad(rows, 4, padding)...)
}
