// Package skb reads and writes the skeletal animations of Heavy Iron's games: the ANIM assets that start "SKB1".
//
// A file is in its console's byte order. After a header come the keys, grouped by bone: each is a
// bone's whole turn and move in its parent, in 16-bit numbers. Then comes the list of all the times
// that keys have, and for each span between two times a row that gives every bone's latest key.
// The first row tells where each bone's keys start, so a reader needs no other.
//
// Later games pack the same things tighter under the same signature: times are frames, a turn
// lacks its W, and moves lie in a list of their own. Only the file's length tells the two forms apart.
//
// A file names no bone and no model, and does not say which bone hangs from which.
package skb

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"rummage/formats/model"
)

// HeaderSize is how much of a file [Bones] needs.
const HeaderSize = 28

const (
	keySize       = 16
	packedKeySize = 10
	fullScale     = 32767
	frameRate     = 30     // of the packed form
	negativeW     = 0x8000 // in a packed key's frame
	maxNumber     = 1e6    // beyond any real time or distance
)

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// Matches reports whether a file starts as a skeletal animation does.
func Matches(head []byte) bool { return orderOf(head) != nil }

func orderOf(head []byte) byteOrder {
	switch {
	case bytes.HasPrefix(head, []byte("SKB1")):
		return binary.LittleEndian
	case bytes.HasPrefix(head, []byte("1BKS")):
		return binary.BigEndian
	}
	return nil
}

// Bones is how many tracks the file that starts so has, or 0.
func Bones(head []byte) int {
	if !Matches(head) || len(head) < HeaderSize {
		return 0
	}
	return int(orderOf(head).Uint16(head[8:]))
}

// file is a header, and the bytes that it has been held against.
type file struct {
	data                      []byte
	order                     byteOrder
	packed                    bool
	bones, times, keys, moves int
	scale                     model.Vec3
}

func open(data []byte) (*file, error) {
	f := &file{data: data, order: orderOf(data)}
	if f.order == nil {
		return nil, errors.New("not a skeletal animation: it does not start with SKB1")
	}
	if len(data) < HeaderSize {
		return nil, fmt.Errorf("truncated: an animation's header needs %d bytes, and there are %d",
			HeaderSize, len(data))
	}
	f.bones = f.u16(8)
	f.times = f.u16(10)
	f.keys = int(min(f.order.Uint32(data[12:]), 1<<24))
	f.scale = model.Vec3{X: f.f32(16), Y: f.f32(20), Z: f.f32(24)}
	if f.bones == 0 || f.times == 0 {
		return nil, fmt.Errorf("the animation is empty: it has %d bones and %d times", f.bones, f.times)
	}
	if !(f.scale.Length() < maxNumber) {
		return nil, errors.New("the animation's scale is out of all proportion")
	}
	packed := *f
	packed.packed = true
	packed.keys = f.u16(12)
	packed.moves = f.u16(14)
	switch spare, packedSpare := f.spare(), packed.spare(); {
	case spare >= 0 && spare < 4:
		return f, nil
	case packedSpare >= 0 && packedSpare < 4 && packed.keys > 0 && packed.moves > 0:
		return &packed, nil
	case spare >= 0: // a tool has padded it
		return f, nil
	case packedSpare >= 0 && packed.keys > 0 && packed.moves > 0:
		return &packed, nil
	}
	return nil, fmt.Errorf("truncated: %d bytes cannot hold the keys of %d bones at %d times",
		len(data), f.bones, f.times)
}

func (f *file) u16(at int) int     { return int(f.order.Uint16(f.data[at:])) }
func (f *file) s16(at int) float32 { return float32(int16(f.order.Uint16(f.data[at:]))) }
func (f *file) f32(at int) float32 { return math.Float32frombits(f.order.Uint32(f.data[at:])) }

func (f *file) timesAt() int {
	if f.packed {
		return HeaderSize + packedKeySize*f.keys
	}
	return HeaderSize + keySize*f.keys
}

func (f *file) movesAt() int { return f.timesAt() + 2*(f.times+f.times%2) }

func (f *file) rowsAt() int {
	if f.packed {
		return f.movesAt() + 6*f.moves + 2*(f.moves%2)
	}
	return f.timesAt() + 4*f.times
}

// spare is how many bytes follow the last row.
func (f *file) spare() int64 {
	return int64(len(f.data)) - int64(f.rowsAt()) - 2*int64(f.bones)*int64(f.times-1)
}

func (f *file) time(index int) float32 {
	if f.packed {
		return float32(f.u16(f.timesAt()+2*index)) / frameRate
	}
	return f.f32(f.timesAt() + 4*index)
}

// firstKey is where a bone's track starts, and so where that of the bone before ends.
func (f *file) firstKey(bone int) int {
	switch {
	case bone == f.bones:
		return f.keys
	case f.times == 1: // a fixed pose has no rows
		return bone
	}
	return f.u16(f.rowsAt() + 2*bone)
}

func (f *file) move(at int) model.Vec3 {
	return model.Vec3{X: f.s16(at) * f.scale.X, Y: f.s16(at+2) * f.scale.Y, Z: f.s16(at+4) * f.scale.Z}
}

func (f *file) key(index int) (time float32, turn model.Quat, move model.Vec3, err error) {
	if f.packed {
		return f.packedKey(index)
	}
	at := HeaderSize + keySize*index
	if f.u16(at) >= f.times {
		return 0, turn, move, fmt.Errorf("key %d asks for time %d, and there are %d", index, f.u16(at), f.times)
	}
	turn = model.Quat{X: f.s16(at + 2), Y: f.s16(at + 4), Z: f.s16(at + 6), W: f.s16(at + 8)}
	return f.time(f.u16(at)), turn.Unit(), f.move(at + 10), nil
}

func (f *file) packedKey(index int) (time float32, turn model.Quat, move model.Vec3, err error) {
	at := HeaderSize + packedKeySize*index
	frame, moveIndex := f.u16(at), f.u16(at+2)
	if moveIndex >= f.moves {
		return 0, turn, move, fmt.Errorf("key %d asks for move %d, and there are %d", index, moveIndex, f.moves)
	}
	axis := model.Vec3{X: f.s16(at + 4), Y: f.s16(at + 6), Z: f.s16(at + 8)}.Times(1.0 / fullScale)
	turn = model.Quat{X: axis.X, Y: axis.Y, Z: axis.Z, W: float32(math.Sqrt(float64(max(0, 1-axis.Dot(axis)))))}
	if frame&negativeW != 0 {
		turn.W = -turn.W
	}
	return float32(frame&^negativeW) / frameRate, turn.Unit(), f.move(f.movesAt() + 6*moveIndex), nil
}

// Decode returns a clip with no name. Each track has a turn and a move at each of its times.
func Decode(data []byte) (*model.Clip, error) {
	f, err := open(data)
	if err != nil {
		return nil, err
	}
	for i := range f.times {
		if time := f.time(i); !(time >= 0 && time < maxNumber) {
			return nil, fmt.Errorf("time %d of the animation is %g s", i, time)
		}
	}
	clip := &model.Clip{Duration: f.time(f.times - 1), Tracks: make([]model.Track, f.bones)}
	for bone := range clip.Tracks {
		if clip.Tracks[bone], err = f.track(bone); err != nil {
			return nil, err
		}
	}
	return clip, nil
}

func (f *file) track(bone int) (track model.Track, err error) {
	first, end := f.firstKey(bone), f.firstKey(bone+1)
	if first >= end || end > f.keys {
		return track, fmt.Errorf("bone %d has keys %d up to %d, and there are %d", bone, first, end, f.keys)
	}
	for index := first; index < end; index++ {
		time, turn, move, err := f.key(index)
		if err != nil {
			return track, err
		}
		if index == first || time > track.Turns[len(track.Turns)-1].Time {
			track.Turns = append(track.Turns, model.Turn{Time: time, To: turn})
			track.Moves = append(track.Moves, model.Move{Time: time, To: move})
		}
	}
	return track, nil
}
