package model

import "sort"

// Clip is an animation of a skeleton.
type Clip struct {
	Key      string // the asset that it comes from
	Name     string
	Duration float32 // in seconds
	Tracks   []Track // by bone. A bone beyond them keeps its rest place, and spare ones move nothing.
	InPlace  bool    // the game holds the root at rest and moves the whole model. Its track is still exported.
}

// Track is a bone's whole place in its parent over time: a turn, then a move.
// Each list rises strictly in time from 0 or later. Where one is empty, the bone keeps that half of its rest place.
type Track struct {
	Turns []Turn
	Moves []Move
}

// Turn is a key of rotation. Between keys a bone turns evenly, by the shorter arc.
type Turn struct {
	Time float32
	To   Quat
}

// Move is a key of position. Between keys a bone moves in a straight line.
type Move struct {
	Time float32
	To   Vec3
}

// At is the bone's place at a time. Before the first key and after the last, it holds still.
func (t Track) At(seconds float32, rest Matrix) Matrix {
	place := rest
	if len(t.Turns) > 0 {
		_, scale := rest.Decompose()
		place = Compose(rest.Position, t.TurnAt(seconds), scale)
	}
	if len(t.Moves) > 0 {
		place.Position = t.MoveAt(seconds)
	}
	return place
}

// TurnAt is the rotation at a time. The track must have a turn.
func (t Track) TurnAt(seconds float32) Quat {
	at, share := between(len(t.Turns), func(i int) float32 { return t.Turns[i].Time }, seconds)
	if share == 0 {
		return t.Turns[at].To
	}
	return t.Turns[at].To.Toward(t.Turns[at+1].To, share)
}

// MoveAt is the position at a time. The track must have a move.
func (t Track) MoveAt(seconds float32) Vec3 {
	at, share := between(len(t.Moves), func(i int) float32 { return t.Moves[i].Time }, seconds)
	from := t.Moves[at].To
	if share == 0 {
		return from
	}
	return from.Add(t.Moves[at+1].To.Sub(from).Times(share))
}

// between finds the last key at or before a time, and the share of the way from it to the next.
func between(keys int, timeOf func(int) float32, seconds float32) (at int, share float32) {
	next := sort.Search(keys, func(i int) bool { return timeOf(i) > seconds })
	if next == 0 || next == keys {
		return max(next-1, 0), 0
	}
	from := timeOf(next - 1)
	return next - 1, (seconds - from) / (timeOf(next) - from)
}
