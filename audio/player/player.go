// Package player plays clips of any rate on the sound card. It is the only
// package that touches oto.
//
// To pause, note the Position and Stop. To go on or to seek, Play from a frame.
package player

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hajimehoshi/oto/v2"

	"rummage/audio"
)

const (
	// highestRate bounds the filter, whose length grows with the rate.
	highestRate = 768000

	readAhead   = time.Second / 8       // oto holds up to twice this
	checkEvery  = 15 * time.Millisecond // oto does not call back at the end
	checkDevice = time.Second / 2
	linger      = 4 * cardBuffer // the card runs on until it holds only silence
)

// Player plays one clip at a time. Its methods are safe on any goroutine, and only Open waits.
type Player struct {
	card    *card
	looping atomic.Bool

	mu      sync.Mutex
	volume  float64
	current *playback // nil when stopped
	stopped int       // the position then
}

type playback struct {
	clip *audio.Clip
	from int
	// Both are nil until the card is ready.
	stream *stream
	voice  oto.Player
}

// New makes a player at full volume. It opens the sound card at its first need.
func New() *Player { return &Player{card: systemCard, volume: 1} }

// Open readies the sound card ahead of the first Play, or says why it cannot.
func (p *Player) Open() error {
	_, err := p.card.line()
	return err
}

// Play replaces what is playing with a clip, from a frame on. It calls done on
// another goroutine once the end has been heard, or with the reason if the clip
// cannot play; but not if it is stopped or replaced first. If the sound card is
// lost, it goes on with the one that the system has then.
func (p *Player) Play(clip *audio.Clip, from int, done func(error)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stop()
	if clip.Rate < 1 || clip.Rate > highestRate {
		go done(fmt.Errorf("the rate of %d Hz is not between 1 and %d", clip.Rate, highestRate))
		return
	}
	mine := &playback{clip: clip, from: min(max(from, 0), clip.Frames())}
	p.current = mine
	go func() { p.finish(mine, done, p.play(mine)) }()
}

func (p *Player) play(mine *playback) error {
	const mostLosses = 3 // a card may open well, and fail each time that it is used
	for losses := range mostLosses {
		l, err := p.card.line()
		if err != nil && losses > 0 {
			return errLost
		}
		if err == nil {
			err = p.playOn(l, mine)
		}
		if !errors.Is(err, errLost) {
			return err
		}
	}
	return errLost
}

func (p *Player) playOn(l *line, mine *playback) error {
	release := l.hold()
	stream := newStream(mine.clip, mine.from, l.rate, &p.looping)
	voice := l.NewPlayer(stream)
	defer func() {
		_ = voice.Close() // it only falls silent
		time.AfterFunc(linger, release)
	}()
	voice.(oto.BufferSizeSetter).SetBufferSize(framesIn(readAhead, l.rate) * frameBytes)
	p.mu.Lock()
	if p.current == mine {
		mine.stream, mine.voice = stream, voice
		voice.SetVolume(p.volume)
		voice.Play()
	}
	p.mu.Unlock()
	for checks := 1; voice.IsPlaying(); checks++ {
		if l.Err() != nil || checks%int(checkDevice/checkEvery) == 0 && !p.card.suits(l) {
			p.mu.Lock()
			defer p.mu.Unlock()
			mine.from = mine.position()
			mine.stream, mine.voice = nil, nil
			return errLost
		}
		time.Sleep(checkEvery)
	}
	return voice.Err()
}

func (p *Player) finish(mine *playback, done func(error), err error) {
	p.mu.Lock()
	current := p.current == mine
	if current {
		p.stop()
	}
	p.mu.Unlock()
	if current {
		done(err)
	}
}

// Stop falls silent. Position keeps the place.
func (p *Player) Stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stop()
}

func (p *Player) stop() {
	p.stopped = p.position()
	if p.current != nil && p.current.voice != nil {
		p.current.voice.Pause()
	}
	p.current = nil
}

// Position is the frame of the clip that is being heard.
func (p *Player) Position() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.position()
}

func (p *Player) position() int {
	if p.current == nil {
		return p.stopped
	}
	return p.current.position()
}

func (p *playback) position() int {
	if p.voice == nil {
		return p.from
	}
	return p.stream.heard(p.stream.tail + p.voice.UnplayedBufferSize()/frameBytes)
}

// SetLoop says whether to repeat a clip's loop, or all of a clip that has none.
func (p *Player) SetLoop(on bool) { p.looping.Store(on) }

// SetVolume scales the samples by 0 to 1.
func (p *Player) SetVolume(volume float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.volume = min(max(volume, 0), 1)
	if p.current != nil && p.current.voice != nil {
		p.current.voice.SetVolume(p.volume)
	}
}
