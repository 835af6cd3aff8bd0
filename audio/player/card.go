package player

import (
	"errors"
	"io"
	"sync"
	"time"

	"github.com/hajimehoshi/oto/v2"
)

const (
	usualRate  = 48000
	cardBuffer = 80 * time.Millisecond
)

// The driver's own words list every device that it tried, which helps no listener.
var (
	errNoCard = errors.New("no sound card was found")
	errLost   = errors.New("the sound card was lost; connect one, and play again")
)

// output is the part of an oto context that is used.
type output interface {
	NewPlayer(io.Reader) oto.Player
	Suspend() error
	Resume() error
	Err() error
}

// card opens an output when one is needed, and another when that has failed or the device's rate has changed.
// oto 2.4 cannot close an output, so one that is given up stays suspended.
type card struct {
	rate func() (int, error)            // of the system's present device
	open func(rate int) (output, error) // gives a suspended output

	mu      sync.Mutex
	current *line
}

// line keeps an output running only while it has users, as it costs CPU time even when silent.
type line struct {
	output
	rate int

	mu    sync.Mutex
	users int
}

// systemCard is shared by all Players.
var systemCard = &card{rate: deviceRate, open: openOutput}

func openOutput(rate int) (output, error) {
	defer muteDriver()()
	context, ready, err := oto.NewContextWithOptions(&oto.NewContextOptions{
		SampleRate: rate, ChannelCount: 2, Format: oto.FormatFloat32LE, BufferSize: cardBuffer,
	})
	if err != nil {
		return nil, errNoCard
	}
	<-ready
	if context.Err() != nil {
		return nil, errNoCard
	}
	return context, context.Suspend()
}

// line returns one that works.
func (c *card) line() (*line, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.current != nil && c.suits(c.current) {
		return c.current, nil
	}
	rate, err := c.rate()
	if err != nil {
		return nil, err
	}
	out, err := c.open(rate)
	if err != nil {
		return nil, err
	}
	c.current = &line{output: out, rate: rate}
	return c.current, nil
}

// suits reports whether a line can be heard. On Windows, oto follows a change of device by itself,
// but while there is none of its rate it throws the sound away, and reports nothing.
func (c *card) suits(l *line) bool {
	rate, err := c.rate()
	return err == nil && rate == l.rate && l.Err() == nil
}

// hold runs the output until release is called. A failure stays with the output, whose user is told by Err.
func (l *line) hold() (release func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.users++
	_ = l.Resume()
	return func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.users--
		if l.users == 0 {
			_ = l.Suspend()
		}
	}
}
