package sound

import (
	"context"
	"errors"

	"rummage/audio"
)

// File describes a compressed sound file, which only decodes whole and so is no [Stream].
// A number that its headers do not give is 0.
type File struct {
	Codec    string // in plain words
	Rate     int
	Channels int
	Frames   int
	Loop     *audio.Loop // nil when it plays once
	Decode   func(context.Context) (*audio.Clip, error)
}

// ErrUndecodable is wrapped by a [File]'s Decode where another program's decoder may do better.
var ErrUndecodable = errors.New("the built-in decoder cannot follow it")
