package player

import (
	"errors"
	"io"
	"sync"
	"time"

	"github.com/hajimehoshi/oto/v2"
)

const (
	cardRate   = 48000
	cardBuffer = 80 * time.Millisecond
	cardFrames = int(cardRate * cardBuffer / time.Second)
)

// The driver's own words list every device that it tried, which helps no listener.
var errNoCard = errors.New("no sound card was found")

// output is the part of an oto context that is used.
type output interface {
	NewPlayer(io.Reader) oto.Player
	Suspend() error
	Resume() error
	Err() error
}

// card keeps the output running only while it has users, as it costs CPU time even when silent.
type card struct {
	open  func() (output, error) // gives the same, suspended output at every call
	mu    sync.Mutex
	users int
}

// systemCard is shared by all Players, because oto allows one context in a process.
var systemCard = &card{open: sync.OnceValues(func() (output, error) {
	defer muteDriver()()
	context, ready, err := oto.NewContextWithOptions(&oto.NewContextOptions{
		SampleRate: cardRate, ChannelCount: 2, Format: oto.FormatFloat32LE, BufferSize: cardBuffer,
	})
	if err != nil {
		return nil, errNoCard
	}
	if <-ready; context.Err() != nil {
		return nil, errNoCard
	}
	return context, context.Suspend()
})}

// use calls work with the output running.
func (c *card) use(work func(output)) error {
	out, err := c.open()
	if err != nil {
		return err
	}
	c.mu.Lock()
	c.users++
	err = out.Resume()
	c.mu.Unlock()
	if err == nil {
		work(out)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.users--; c.users == 0 {
		_ = out.Suspend() // a failure stays with the output, and its next user is told
	}
	return err
}
