package player

import (
	"encoding/binary"
	"io"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"rummage/audio"
	"rummage/audio/internal/sinc"
)

const (
	frameBytes = 8    // two channels of float32
	runFrames  = 1024 // taken from the clip at a time

	// The stream remembers which frame of the clip it was at, so many times
	// a second, further back than any buffer holds.
	trailRate   = 750
	trailLength = 2048
)

// stream reads a clip as stereo at the card's rate, converting only as much as is
// asked for. Loops are unrolled before the filter, so their seams are smooth.
type stream struct {
	clip      *audio.Clip
	looping   *atomic.Bool
	filter    *sinc.Filter
	rate      int64 // the card's
	tail      int   // how many frames the card holds
	trailStep int64

	next     int          // the clip's next frame to enter the window
	window   [2][]float32 // the frames around position, left and right
	origins  []int        // where in the clip each of them is from
	position int64        // in the window, as the filter counts it
	silence  int          // frames given since the clip's end

	given atomic.Int64
	trail [trailLength]atomic.Int64
}

func framesIn(duration time.Duration, rate int) int {
	return int(duration * time.Duration(rate) / time.Second)
}

func newStream(clip *audio.Clip, from, rate int, looping *atomic.Bool) *stream {
	s := &stream{
		clip: clip, looping: looping, filter: sinc.New(clip.Rate, rate), next: from,
		rate: int64(rate), tail: framesIn(cardBuffer, rate), trailStep: int64(max(1, rate/trailRate)),
	}
	s.pad(s.filter.Reach)
	s.trail[0].Store(int64(from))
	return s
}

// Read ends with as much silence as the card holds, so that at io.EOF all has been heard.
func (s *stream) Read(p []byte) (n int, err error) {
	given := s.given.Load()
	for ; n+frameBytes <= len(p) && s.silence < s.tail; n += frameBytes {
		at := int(s.position / s.rate)
		if at+2*s.filter.Reach >= len(s.origins) {
			s.slide(at)
			at = 0
		}
		origin := s.origins[at+s.filter.Reach]
		if origin == s.clip.Frames() {
			s.silence++
		}
		if given%s.trailStep == 0 {
			s.trail[given/s.trailStep%trailLength].Store(int64(origin))
		}
		for side, samples := range s.window {
			binary.LittleEndian.PutUint32(p[n+4*side:], math.Float32bits(s.filter.At(samples, s.position)))
		}
		s.position += int64(s.clip.Rate)
		given++
	}
	s.given.Store(given)
	if s.silence >= s.tail {
		return n, io.EOF
	}
	return n, nil
}

// heard is the frame of the clip that was given so many frames ago.
func (s *stream) heard(ago int) int {
	return int(s.trail[max(s.given.Load()-int64(ago), 0)/s.trailStep%trailLength].Load())
}

// slide drops the start of the window, and fills it as far as the filter reaches.
func (s *stream) slide(by int) {
	s.position -= int64(by) * s.rate
	s.origins = slices.Delete(s.origins, 0, by)
	for side := range s.window {
		s.window[side] = slices.Delete(s.window[side], 0, by)
	}
	for len(s.origins) <= 2*s.filter.Reach {
		s.takeRun()
	}
}

func (s *stream) takeRun() {
	frames := s.clip.Frames()
	loop := audio.Loop{End: frames}
	if own := s.clip.Loop; own != nil && own.Start >= 0 && own.Start < min(own.End, frames) {
		loop = audio.Loop{Start: own.Start, End: min(own.End, frames)}
	}
	if s.looping.Load() && (s.next == loop.End || s.next == frames) {
		s.next = loop.Start
	}
	end := frames
	if s.next < loop.End {
		end = loop.End
	}
	if end = min(end, s.next+runFrames); end == s.next {
		s.pad(runFrames)
		return
	}
	channels := s.clip.Channels
	run := audio.MixDown(&audio.Clip{Channels: channels, Samples: s.clip.Samples[s.next*channels : end*channels]}, 2)
	for frame := range slices.Chunk(run.Samples, run.Channels) {
		s.window[0] = append(s.window[0], float32(frame[0])/-math.MinInt16)
		s.window[1] = append(s.window[1], float32(frame[run.Channels-1])/-math.MinInt16)
		s.origins = append(s.origins, s.next)
		s.next++
	}
}

func (s *stream) pad(frames int) {
	for range frames {
		s.window[0], s.window[1], s.origins = append(s.window[0], 0), append(s.window[1], 0), append(s.origins, s.next)
	}
}
