package sound

import (
	"context"
	"errors"
	"strings"

	"rummage/audio"
	"rummage/formats/internal/loops"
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

// LoopFromTags gives a clip the loop that tags such as LOOPSTART name. Each line is a NAME=VALUE.
func LoopFromTags(c *audio.Clip, lines string) {
	var tags loops.Tags
	for line := range strings.Lines(lines) {
		name, value, _ := strings.Cut(line, "=")
		tags.Set(name, value)
	}
	tags.Apply(c)
}
