package sounds

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

// LoopChoice says whether a new sound loops.
type LoopChoice int

// The choices.
const (
	LoopKeep LoopChoice = iota // it loops if the old sound did, or if the file has a loop
	LoopOn
	LoopOff
)

// Options are the user's choices for a new sound.
type Options struct {
	Loop LoopChoice
	// Track picks the sound to replace where an entry has several, by its place in [Catalog.Of].
	Track int
}

func (o Options) loops(otherwise bool) bool {
	return o.Loop == LoopOn || o.Loop == LoopKeep && otherwise
}

// notes are short sentences for the user.
type notes []string

func (n *notes) addf(format string, args ...any) { *n = append(*n, fmt.Sprintf(format, args...)) }

// source is a sound on its way in.
type source struct {
	clip   *audio.Clip
	stream *sound.Stream // its encoded form, if that is one of ours
}

func openSource(ctx context.Context, file *archive.Data, n *notes) (source, error) {
	found, err := readFile(file, "")
	if errors.Is(err, errNotSound) {
		clip, err := ffmpegDecode(ctx, file)
		if errors.Is(err, ErrNeedsFFmpeg) {
			return source{}, fmt.Errorf("it is not a WAV, FLAC, MP3, DSP, VAG or FSB file; if it is a sound, %w", err)
		}
		if ctx.Err() != nil {
			return source{}, ctx.Err()
		}
		if err != nil {
			return source{}, errNotSound
		}
		return newSource(clip, nil)
	}
	if err != nil {
		return source{}, err
	}
	if len(found) > 1 {
		n.addf("The file holds %d sounds, and the first was taken.", len(found))
	}
	return decodeSource(ctx, found[0], n)
}

func decodeSource(ctx context.Context, s Sound, n *notes) (source, error) {
	clip, err := s.Decode(ctx)
	if err != nil {
		return source{}, err
	}
	if s.Warning != "" {
		n.addf("The sound was taken as far as it could be read: %s.", s.Warning)
	}
	return newSource(clip, s.stream)
}

func newSource(clip *audio.Clip, stream *sound.Stream) (source, error) {
	if clip.Frames() == 0 {
		return source{}, errors.New("the sound has no samples")
	}
	return source{clip, stream}, nil
}

// is reports whether the source has the very samples of an old sound, and no loop of another shape.
// A padded one may have gained silence since its export, when another track grew.
func (src source) is(ctx context.Context, old Sound, padded bool) bool {
	c := src.clip
	if old.Rate != c.Rate || old.Channels != c.Channels || old.stream != nil && old.Frames != c.Frames() && !padded {
		return false
	}
	clip, err := old.Decode(ctx)
	if err != nil {
		return false
	}
	samples := clip.Samples
	for padded && len(samples) > len(c.Samples) && samples[len(samples)-1] == 0 {
		samples = samples[:len(samples)-1]
	}
	return slices.Equal(samples, c.Samples) && (c.Loop == nil || sameLoop(c.Loop, clip.Loop))
}

func sameLoop(a, b *audio.Loop) bool { return a == b || a != nil && b != nil && *a == *b }

// loopRule is how much of a loop a game honours.
type loopRule int

const (
	anyLoop   loopRule = iota
	loopToEnd          // it may start anywhere, and ends with the sound
	wholeLoop
)

// target is what a place in an archive can play.
type target struct {
	codec    sound.Codec // what is encoded
	also     sound.Codec // another that it plays as it comes
	channels int
	whyMono  string
	maxRate  int
	onlyRate int // if not 0, the rate that it shares with other tracks
	loops    loopRule
}

// consoleRate is the highest rate at which the consoles mix.
const consoleRate = 48000

// convert makes a source into what the target plays, keeping its bits if it can.
func (t target) convert(ctx context.Context, src source, loops bool, n *notes) (*sound.Stream, error) {
	clip := *src.clip
	clip.Loop = t.loopFor(src.clip, loops, n)
	if t.takesAsItIs(src.stream) {
		if src.stream.Codec != sound.PCM16 {
			n.addf("Its %s went in without being encoded again.", src.stream.Codec)
		}
		return t.reloop(src.stream, clip.Loop)
	}
	if t.loops == loopToEnd && clip.Loop != nil {
		clip.Samples = clip.Samples[:clip.Loop.End*clip.Channels]
	}
	fitted := audio.MixDown(&clip, t.channels)
	if clip.Channels > t.channels && t.channels == 1 {
		n.addf("It was mixed down to mono, as %s.", t.whyMono)
	} else if clip.Channels > t.channels {
		n.addf("Its %d channels were mixed down to stereo.", clip.Channels)
	}
	switch {
	case t.playsRate(clip.Rate):
	case t.onlyRate != 0:
		fitted = audio.Resample(fitted, t.onlyRate)
		n.addf("It was resampled from %d Hz to %d Hz, the rate of the other tracks.", clip.Rate, t.onlyRate)
	default:
		fitted = audio.Resample(fitted, consoleRate)
		n.addf("It was resampled from %d Hz to %d Hz, the rate at which the console plays.", clip.Rate, consoleRate)
	}
	fitted = alignLoop(fitted, t.codec.LoopStep(), n)
	n.addf("It was encoded as %s, %s, at %d Hz.", t.codec, channelWord(fitted.Channels), fitted.Rate)
	return sound.Encode(ctx, fitted, t.codec)
}

func channelWord(channels int) string {
	if channels > 2 {
		return fmt.Sprintf("%d channels", channels)
	}
	return [...]string{1: "mono", 2: "stereo"}[channels]
}

func (t target) playsRate(rate int) bool {
	return rate == t.onlyRate || t.onlyRate == 0 && rate <= t.maxRate
}

func (t target) takesAsItIs(s *sound.Stream) bool {
	return s != nil && (s.Codec == t.codec || s.Codec == t.also) && s.Channels <= t.channels && t.playsRate(s.Rate) &&
		(s.Codec != sound.DSP || s.Channels == 1 || s.Interleave == sound.DSPInterleave)
}

// loopFor returns the loop that the target will play for a clip.
func (t target) loopFor(c *audio.Clip, loops bool, n *notes) *audio.Loop {
	whole := &audio.Loop{End: c.Frames()}
	switch {
	case !loops:
		return nil
	case c.Loop == nil || *c.Loop == *whole:
		n.addf("It loops from its end to its start.")
		return whole
	case t.loops == wholeLoop:
		n.addf("It loops from its end to its start, as this console has no loop points.")
		return whole
	case t.loops == loopToEnd && c.Loop.End < c.Frames():
		n.addf("It was cut at the end of its loop, as this game loops only from a sound's end.")
	default:
		n.addf("It loops at the file's loop points.")
	}
	return c.Loop
}

// reloop gives a stream a loop without touching its samples.
func (t target) reloop(s *sound.Stream, loop *audio.Loop) (*sound.Stream, error) {
	kept := *s
	if t.loops == loopToEnd && loop != nil {
		kept.Frames = loop.End
	}
	if s.Codec != sound.VAG {
		return kept.WithLoop(loop)
	}
	return reloopVAG(&kept, loop)
}
