package asset

import (
	"context"
	"errors"
	"time"

	"rummage/audio"
	"rummage/formats/model"
	"rummage/formats/picture"
	"rummage/formats/sound"
	"rummage/internal/syntax"
)

// Value is what an entry decodes to. Its type chooses the pane that shows it.
type Value interface{ isValue() }

// The values.
type (
	// Picture is frames and mips.
	Picture struct{ *picture.Picture }
	// Scene is a model or a level.
	Scene struct {
		*model.Scene
		Notice string // what is amiss, if it shows nonetheless
	}
	// Animation is a clip, and the models that could perform it, the likeliest first.
	Animation struct {
		Clip    *model.Clip
		Models  []Performer
		Guessed bool // only the count of bones ties them to it
	}
	// Tracks is what can be played: one sound for most entries.
	Tracks struct {
		Sounds   []Sound
		OfOthers bool   // they are other entries', which this one lists
		Parts    []Part // what else the entry holds
	}
	// Text is words, with markup and line ends as stored.
	Text struct {
		Words string
		// Spoken takes the markup out of words. It is nil if there is none.
		Spoken func(words string) string
		Syntax syntax.Lexer // nil for plain words
	}
	// Fields is an object or a table, which its type's [Layout] reads.
	Fields struct{}
	// Archive is an entry that opens as a document of its own.
	Archive struct{}
	// Bytes is an entry that has no other form.
	Bytes struct{}
)

func (Picture) isValue()   {}
func (Scene) isValue()     {}
func (Animation) isValue() {}
func (Tracks) isValue()    {}
func (Text) isValue()      {}
func (Fields) isValue()    {}
func (Archive) isValue()   {}
func (Bytes) isValue()     {}

// Performer is a model for an animation. Its scene has no clips.
type Performer struct {
	Key, Name string
	Load      func(context.Context) (*model.Scene, error)
}

// Part is something in an entry that is listed, and cannot be shown.
type Part struct{ Name, Detail string }

// Sound is one thing that can be played. A number that the headers do not give is 0.
type Sound struct {
	Key      string // of its asset or file
	Name     string
	Codec    string // in plain words
	Rate     int
	Channels int
	Frames   int
	Loops    bool
	Looping  Looping
	Silent   string // why it cannot play, if it cannot
	Warning  string // what is amiss, if it plays nonetheless

	Stream  *sound.Stream                              // if the codec is one of ours
	Decoder func(context.Context) (*audio.Clip, error) // otherwise
}

// Looping is how far a sound's loop can be changed on its own.
type Looping int

// Each allows more than the one before.
const (
	FixedLoop Looping = iota
	WholeLoop         // it loops as a whole, or not at all
	LoopPoints
)

// Memory is how much of a console's room for sounds is taken, in bytes. It has no Limit where none is known.
type Memory struct {
	Level, Other int64 // by an archive with its partner, and by those that the whole game keeps loaded
	Limit        int64
}

// Share is 1 when the room is full.
func (m Memory) Share() float64 { return float64(m.Level+m.Other) / float64(max(m.Limit, 1)) }

// Duration is the time that the sound takes, once through.
func (s Sound) Duration() time.Duration {
	if s.Rate <= 0 {
		return 0
	}
	return time.Duration(s.Frames) * time.Second / time.Duration(s.Rate)
}

// Decode decodes the whole sound. Its error wraps [ErrNeedsFFmpeg] if that is all it lacks.
func (s Sound) Decode(ctx context.Context) (*audio.Clip, error) {
	switch {
	case s.Stream != nil:
		return s.Stream.Decode(ctx)
	case s.Decoder != nil:
		return s.Decoder(ctx)
	}
	return nil, errors.New(s.Silent)
}
