package player

import (
	"cmp"
	"errors"
	"io"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/hajimehoshi/oto/v2"
)

// fakeOutput is a sound card on the clock of a synctest bubble.
type fakeOutput struct {
	sync.Mutex
	running bool
	err     error
	voices  []*fakeVoice
}

func (o *fakeOutput) NewPlayer(source io.Reader) oto.Player {
	o.Lock()
	defer o.Unlock()
	o.voices = append(o.voices, &fakeVoice{card: o, source: source})
	return o.voices[len(o.voices)-1]
}

func (o *fakeOutput) with(do func()) { o.Lock(); defer o.Unlock(); do() }

func (o *fakeOutput) Suspend() error   { o.with(func() { o.running = false }); return o.Err() }
func (o *fakeOutput) Resume() error    { o.with(func() { o.running = true }); return o.Err() }
func (o *fakeOutput) Err() (err error) { o.with(func() { err = o.err }); return err }

// play takes sound from each playing voice as time goes by.
func (o *fakeOutput) play(duration time.Duration) {
	const step = 10 * time.Millisecond
	for range duration / step {
		synctest.Wait()
		o.with(func() {
			for _, voice := range o.voices {
				if o.running && voice.playing {
					_, err := voice.source.Read(make([]byte, cardRate/100*frameBytes))
					voice.playing = err == nil
				}
			}
		})
		time.Sleep(step)
	}
	synctest.Wait()
}

type fakeVoice struct {
	oto.Player
	card            *fakeOutput
	source          io.Reader
	playing, closed bool
	volume          float64
}

func (v *fakeVoice) Play()                   { v.card.with(func() { v.playing = true }) }
func (v *fakeVoice) Pause()                  { v.card.with(func() { v.playing = false }) }
func (v *fakeVoice) IsPlaying() (is bool)    { v.card.with(func() { is = v.playing }); return is }
func (v *fakeVoice) Close() error            { v.card.with(func() { v.closed = true }); return nil }
func (v *fakeVoice) SetVolume(to float64)    { v.card.with(func() { v.volume = to }) }
func (v *fakeVoice) SetBufferSize(int)       {}
func (v *fakeVoice) UnplayedBufferSize() int { return 0 }
func (v *fakeVoice) Err() error              { return nil }

func fakePlayer(openErr error) (*Player, *fakeOutput, chan error) {
	out, p := &fakeOutput{}, New()
	p.card = &card{
		rate: func() (int, error) { return cardRate, nil },
		open: func(int) (output, error) { return out, cmp.Or(openErr, out.Err()) },
	}
	return p, out, make(chan error, 4)
}

func TestPlayReportsWhatIsHeardThenRests(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, out, ended := fakePlayer(nil)
		p.SetVolume(0.25)
		p.Play(tone(8000, 1, 8000, 440), 4000, func(err error) { ended <- err })
		if got := p.Position(); got != 4000 {
			t.Errorf("starts at %d", got)
		}
		out.play(cardBuffer + 250*time.Millisecond)
		if got := p.Position(); got < 5980 || got > 6000 || out.voices[0].volume != 0.25 {
			t.Errorf("at %d with volume %v", got, out.voices[0].volume)
		}
		if out.play(240 * time.Millisecond); len(ended) != 0 {
			t.Error("it ended before the end was heard")
		}
		if out.play(40 * time.Millisecond); len(ended) != 1 || <-ended != nil {
			t.Error("it did not end well")
		}
		if out.play(time.Second); out.running || !out.voices[0].closed {
			t.Error("the card runs on")
		}
	})
}

func TestStoppedAndReplacedClipsDoNotCallBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, out, ended := fakePlayer(nil)
		for range 2 {
			p.Play(tone(8000, 1, 80000, 440), 0, func(err error) { ended <- err })
			out.play(time.Second)
		}
		if out.voices[0].playing || !out.voices[1].playing || !out.running {
			t.Error("the second clip did not take over")
		}
		heard := p.Position()
		p.Stop()
		if out.play(time.Second); len(ended) != 0 || out.running || p.Position() != heard || heard < 7000 {
			t.Errorf("%d calls, running %v, at %d after %d", len(ended), out.running, p.Position(), heard)
		}
	})
}

func TestFailuresReachTheCaller(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		clip := tone(8000, 1, 8000, 440)
		p, _, ended := fakePlayer(errNoCard)
		p.Play(clip, 0, func(err error) { ended <- err })
		if err := <-ended; !errors.Is(err, errNoCard) || !errors.Is(p.Open(), errNoCard) {
			t.Errorf("with no card: %v", err)
		}

		p, out, _ := fakePlayer(nil)
		p.Play(tone(highestRate+1, 1, 10, 440), 0, func(err error) { ended <- err })
		if <-ended == nil {
			t.Error("an absurd rate played")
		}
		unplugged := errors.New("unplugged")
		p.Play(clip, 0, func(err error) { ended <- err })
		out.play(100 * time.Millisecond)
		out.with(func() { out.err = unplugged })
		if err := <-ended; !errors.Is(err, errLost) {
			t.Errorf("with the card gone: %v", err)
		}
		out.play(time.Second)
	})
}

func TestASoundGoesOnWithTheNextCard(t *testing.T) {
	for how, lose := range map[string]func(first *fakeOutput, rate *atomic.Int64){
		"it fails":              func(first *fakeOutput, _ *atomic.Int64) { first.with(func() { first.err = io.EOF }) },
		"the rate is different": func(_ *fakeOutput, rate *atomic.Int64) { rate.Store(44100) },
	} {
		t.Run(how, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				p, first, ended := fakePlayer(nil)
				var rate atomic.Int64
				rate.Store(cardRate)
				p.card.rate = func() (int, error) { return int(rate.Load()), nil }
				p.Play(tone(8000, 1, 16000, 440), 0, func(err error) { ended <- err })
				first.play(900 * time.Millisecond)

				second := &fakeOutput{}
				p.card.open = func(int) (output, error) { return second, nil }
				lose(first, &rate)
				heard := p.Position()
				time.Sleep(checkDevice)
				synctest.Wait()
				if len(second.voices) != 1 || p.Position() != heard || p.card.current.rate != int(rate.Load()) {
					t.Fatalf("%d voices, at %d after %d", len(second.voices), p.Position(), heard)
				}
				second.play(2 * time.Second)
				if len(ended) != 1 || <-ended != nil || first.running || second.running {
					t.Error("it did not end well")
				}
			})
		})
	}
}

func TestACardThatComesLateIsFound(t *testing.T) {
	p, out, _ := fakePlayer(nil)
	out.err = errNoCard
	without := p.Open()
	out.err = nil
	if with := p.Open(); without == nil || with != nil {
		t.Errorf("without it: %v; with it: %v", without, with)
	}
}
