package sounds

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"rummage/app/internal/asset"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

// Source is a sound on its way in.
type Source struct {
	Clip   *audio.Clip
	Stream *sound.Stream // its encoded form, if that is one of ours
}

// OpenSource decodes a dropped file.
func OpenSource(ctx context.Context, file *archive.Data, n *asset.Notes) (Source, error) {
	found, err := readFile(file, "")
	if errors.Is(err, errNotSound) {
		clip, err := ffmpegDecode(ctx, file, "pcm_f32le") // as floats, so that a peak past full scale is not cut off
		if errors.Is(err, asset.ErrNeedsFFmpeg) {
			return Source{}, fmt.Errorf(
				"it is not a WAV, AIFF, FLAC, MP3, Ogg, DSP, VAG or FSB file; if it is a sound, %w", err)
		}
		if ctx.Err() != nil {
			return Source{}, ctx.Err()
		}
		if err != nil {
			return Source{}, errNotSound
		}
		return newSource(clip, nil, n)
	}
	if err != nil {
		return Source{}, err
	}
	if len(found) > 1 {
		n.Tell(asset.PartTaken, "The file holds %d sounds, and the first was taken.", len(found))
	}
	return DecodeSource(ctx, found[0], n)
}

// DecodeSource decodes a sound that is to go elsewhere.
func DecodeSource(ctx context.Context, s asset.Sound, n *asset.Notes) (Source, error) {
	clip, err := s.Decode(ctx)
	if err != nil {
		return Source{}, err
	}
	if s.Warning != "" {
		n.Tell(asset.Damaged, "The sound was taken as far as it could be read: %s.", s.Warning)
	}
	return newSource(clip, s.Stream, n)
}

func newSource(clip *audio.Clip, stream *sound.Stream, n *asset.Notes) (Source, error) {
	if clip.Frames() == 0 {
		return Source{}, errors.New("the sound has no samples")
	}
	tellAll(n, clip.Notes)
	return Source{clip, stream}, nil
}

// The codes that are given in several places.
const (
	changed       asset.Code = "sound-changed" // an [audio.Clip]'s notes
	encoded       asset.Code = "encoded"
	notEncoded    asset.Code = "not-encoded"
	loopsAsAsked  asset.Code = "loops"
	loopAligned   asset.Code = "loop-aligned"
	loopLost      asset.Code = "loop-lost"
	loopInherited asset.Code = "loop-inherited"
)

func tellAll(n *asset.Notes, sentences []string) {
	for _, sentence := range sentences {
		n.Tell(changed, "%s", sentence)
	}
}

// is reports whether the source has the very samples of an old sound, and no loop of another shape.
// A padded one may have gained silence since its export, when another track grew.
func (src Source) is(ctx context.Context, old asset.Sound, padded bool) bool {
	c := src.Clip
	if old.Rate != c.Rate || old.Channels != c.Channels || old.Stream != nil && old.Frames != c.Frames() && !padded {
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

// LoopRule is how much of a loop a game honours.
type LoopRule int

// The rules.
const (
	AnyLoop   LoopRule = iota
	LoopToEnd          // it may start anywhere, and ends with the sound
	WholeLoop
)

// Target is what a place in an archive can play.
type Target struct {
	Codec    sound.Codec // what is encoded
	Also     sound.Codec // another that it plays as it comes
	Channels int
	WhyMono  string
	MaxRate  int
	OnlyRate int    // if not 0, the rate that it shares with other tracks
	WhyRate  string // another reason for OnlyRate
	Loops    LoopRule
}

// ConsoleRate is the highest rate at which the consoles mix.
const ConsoleRate = 48000

// Convert makes a source into what the target plays, keeping its bits if it can.
func (t Target) Convert(ctx context.Context, src Source, loops bool, n *asset.Notes) (*sound.Stream, error) {
	clip := *src.Clip
	clip.Notes = nil // they have been told
	takeRegion(&clip, loops, n)
	clip.Loop = t.loopFor(&clip, loops, n)
	if t.takesAsItIs(src.Stream) {
		if src.Stream.Codec != sound.PCM16 {
			n.Tell(notEncoded, "Its %s went in without being encoded again.", src.Stream.Codec)
		}
		return t.reloop(src.Stream, clip.Loop)
	}
	if t.Loops == LoopToEnd && clip.Loop != nil {
		clip.Samples = clip.Samples[:clip.Loop.End*clip.Channels]
	}
	fitted := audio.MixDown(&clip, t.Channels)
	if clip.Channels > t.Channels && t.Channels == 1 {
		n.Tell("mixed-down", "It was mixed down to mono, as %s.", t.WhyMono)
	} else if clip.Channels > t.Channels {
		n.Tell("mixed-down", "Its %d channels were mixed down to stereo.", clip.Channels)
	}
	tellAll(n, fitted.Notes)
	switch {
	case t.playsRate(clip.Rate):
	case t.OnlyRate != 0:
		fitted = audio.Resample(fitted, t.OnlyRate)
		n.Tell("resampled", "It was resampled from %d Hz to %d Hz, %s.",
			clip.Rate, t.OnlyRate, cmp.Or(t.WhyRate, "the rate of the other tracks"))
	default:
		fitted = audio.Resample(fitted, ConsoleRate)
		n.Tell("resampled", "It was resampled from %d Hz to %d Hz, the rate at which the console plays.",
			clip.Rate, ConsoleRate)
	}
	fitted = alignLoop(fitted, t.Codec.LoopStep(), n)
	n.Tell(encoded, "It was encoded as %s, %s, at %d Hz.", t.Codec, asset.Channels(fitted.Channels), fitted.Rate)
	return sound.Encode(ctx, fitted, t.Codec)
}

func (t Target) playsRate(rate int) bool {
	return rate == t.OnlyRate || t.OnlyRate == 0 && rate <= t.MaxRate
}

func (t Target) takesAsItIs(s *sound.Stream) bool {
	return s != nil && (s.Codec == t.Codec || s.Codec == t.Also) && s.Channels <= t.Channels && t.playsRate(s.Rate) &&
		(s.Codec != sound.DSP || s.Channels == 1 || s.Interleave == sound.DSPInterleave)
}

// loopFor returns the loop that the target will play for a clip.
func (t Target) loopFor(c *audio.Clip, loops bool, n *asset.Notes) *audio.Loop {
	whole := &audio.Loop{End: c.Frames()}
	switch {
	case !loops:
		return nil
	case c.Loop == nil || *c.Loop == *whole:
		n.Tell(loopsAsAsked, "It loops from its end to its start.")
		return whole
	case t.Loops == WholeLoop:
		n.Tell(loopLost, "It loops from its end to its start, as this console has no loop points.")
		return whole
	case t.Loops == LoopToEnd && c.Loop.End < c.Frames():
		n.Tell("cut-at-loop", "It was cut at the end of its loop, as this game loops only from a sound's end.")
	default:
		n.Tell(loopsAsAsked, "It loops at the file's loop points.")
	}
	return c.Loop
}

// reloop gives a stream a loop without touching its samples.
func (t Target) reloop(s *sound.Stream, loop *audio.Loop) (*sound.Stream, error) {
	kept := *s
	if t.Loops == LoopToEnd && loop != nil {
		kept.Frames = loop.End
	}
	if s.Codec != sound.VAG {
		return kept.WithLoop(loop)
	}
	return reloopVAG(&kept, loop)
}
