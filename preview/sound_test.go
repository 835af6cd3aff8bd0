package preview

import (
	"errors"
	"image/color"
	"math"
	"testing"
	"testing/synctest"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/test"

	"rummage/assets/theme"
	"rummage/audio"
)

type fakePlayer struct {
	noCard   error
	clip     *audio.Clip // nil when silent
	position int
	done     func(error)
	loop     bool
	volume   float64
}

func (f *fakePlayer) Open() error         { return f.noCard }
func (f *fakePlayer) Stop()               { f.clip = nil }
func (f *fakePlayer) Position() int       { return f.position }
func (f *fakePlayer) SetLoop(on bool)     { f.loop = on }
func (f *fakePlayer) SetVolume(v float64) { f.volume = v }

func (f *fakePlayer) Play(clip *audio.Clip, from int, done func(error)) {
	f.clip, f.position, f.done = clip, from, done
}

// silence lasts a millisecond for each frame.
func silence(frames int) *audio.Clip {
	return &audio.Clip{Rate: 1000, Channels: 1, Samples: make([]int16, frames)}
}

func TestSoundPlaysPausesSeeksAndEnds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		player, clip := &fakePlayer{}, silence(2000)
		s := NewSound(NewSpeaker(player, SoundSettings{}))
		window := onScreen(t, s)
		if s.Set(clip); player.clip != nil {
			t.Fatal("it played unasked")
		}
		click(window, s.play)
		player.position = 500
		pass(50 * time.Millisecond)
		wantWords(t, s, "0:00.50 / 0:02.00")

		player.position = 600
		if s.Toggle(); player.clip != nil {
			t.Error("it did not pause")
		}
		player.position = 0
		if s.Toggle(); player.clip != clip || player.position != 600 {
			t.Errorf("it went on from %d", player.position)
		}
		endOfEarlierPlay := player.done
		if click(window, s.wave); player.position != 1000 {
			t.Errorf("a click in the middle went to %d", player.position)
		}
		endOfEarlierPlay(nil)
		if settle(); !s.playing() {
			t.Error("the end of an earlier play stopped this one")
		}
		player.done(errors.New("unplugged"))
		if settle(); s.playing() {
			t.Error("it plays on after the end")
		}
		wantWords(t, s, "0:00.00 / 0:02.00", "Cannot play: unplugged")
	})
}

func TestSoundsShareOneSpeaker(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		player := &fakePlayer{}
		speaker := NewSpeaker(player, SoundSettings{Volume: 1})
		var stored SoundSettings
		speaker.OnChanged = func(settings SoundSettings) { stored = settings }
		before, after := NewSound(speaker), NewSound(speaker)
		window := onScreen(t, container.NewGridWithRows(2, before, after))
		before.Set(silence(1000))
		after.Set(silence(3000))

		click(window, before.loop)
		click(window, after.selection)
		click(window, before.volume)
		if want := (SoundSettings{Volume: 0.5, Loop: true, PlayOnSelection: true}); stored != want {
			t.Errorf("stored %+v, want %+v", stored, want)
		}
		if !player.loop || player.volume != 0.25 || !after.loop.On || !before.selection.On || after.volume.Value != 0.5 {
			t.Error("the player and the panes disagree")
		}
		if test.Tap(after.mute); player.volume != 0 {
			t.Error("mute left the volume up")
		}
		if test.Tap(after.mute); stored.Volume != 0.5 {
			t.Errorf("unmuted to %v", stored.Volume)
		}

		before.Play()
		after.Play()
		before.Stop()
		if before.playing() || !after.playing() || player.clip != after.clip {
			t.Error("the second pane did not take over")
		}
		if after.Set(nil); player.clip != nil {
			t.Error("a clip plays on after it has gone")
		}
	})
}

func TestSoundSaysThatThereIsNoCard(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		player := &fakePlayer{noCard: errors.New("no sound card was found")}
		s := NewSound(NewSpeaker(player, SoundSettings{}))
		onScreen(t, s)
		s.Set(silence(1000))
		settle()
		wantWords(t, s, "Cannot play: no sound card was found")
		if s.Toggle(); player.clip != nil {
			t.Error("it tried to play")
		}
		player.noCard = nil
		s.Set(silence(1000))
		settle()
		s.Toggle()
		if player.clip == nil {
			t.Error("a card that was connected later is not used")
		}
		s.Stop()
	})
}

func TestWaveformShowsTheLatestClipAndItsLoop(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const frames = 2 * quickSamples
		clip := silence(frames)
		clip.Loop = &audio.Loop{Start: frames / 4, End: frames / 2}
		for i := frames * 3 / 4; i < frames; i++ {
			clip.Samples[i] = int16(30000 - i%2*60000)
		}
		s := NewSound(NewSpeaker(&fakePlayer{}, SoundSettings{}))
		onScreen(t, s).Resize(fyne.NewSize(400+2*waveMargin, 440))
		s.Set(silence(frames))
		s.Set(clip)
		settle()
		img := drawn(s.wave.raster)
		for name, c := range map[string]struct {
			ink      color.NRGBA
			from, to int
		}{"sound": {theme.Colors().Accent, 299, 400}, "loop": {theme.Colors().Changed, 100, 200}} {
			got := boundsOf(img, c.ink)
			if from, to := got.Min.X-waveMargin, got.Max.X-waveMargin; from < c.from || from > c.from+1 || to != c.to {
				t.Errorf("the %s spans %d to %d, want %d to %d", name, from, to, c.from, c.to)
			}
		}
	})
}

func TestOddClipsDraw(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := NewSound(NewSpeaker(&fakePlayer{}, SoundSettings{}))
		window := onScreen(t, s)
		for _, clip := range []*audio.Clip{{}, silence(0), silence(1), {Channels: 40, Samples: make([]int16, 41), Loop: &audio.Loop{Start: -5, End: 99}}} {
			s.Set(clip)
			click(window, s.wave)
			if drawn(s.wave.raster).RGBAAt(101, 165) == color.RGBA(theme.Colors().Surface) {
				t.Errorf("no lane is drawn for %+v", clip)
			}
			wantWords(t, s, "0:00.00 / 0:00.00")
		}
	})
}

// dragWave goes from one column of the lanes to another, so far down them.
func dragWave(w *waveform, from, to, down float32) {
	top, _, height := w.area()
	at := fyne.PointEvent{Position: fyne.NewPos(waveMargin+to, top+down*height)}
	w.Dragged(&fyne.DragEvent{PointEvent: at, Dragged: fyne.Delta{DX: to - from}})
	w.DragEnd()
}

func TestAZoomedLoopIsDraggedToTheSample(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		player, clip := &fakePlayer{}, silence(6400)
		clip.Loop = &audio.Loop{Start: 1600, End: 4800}
		s := NewSound(NewSpeaker(player, SoundSettings{}))
		window := onScreen(t, s)
		window.SetPadded(false)
		window.Resize(fyne.NewSize(400+2*waveMargin, 440))
		s.Set(clip)
		dragWave(s.wave, 100, 50, 0.5)
		wantWords(t, s, "0:00.80 / 0:06.40", "Loops from 1,600 to 4,800 of 6,400 samples")

		var asked audio.Loop
		s.SetOnLoop(func(loop audio.Loop) { asked = loop })
		s.Set(clip)
		if dragWave(s.wave, 280, 330, 0.99); asked != (audio.Loop{Start: 1600, End: 5600}) {
			t.Errorf("by its tag, the end went to %v", asked)
		}
		pass(time.Second)
		wantWords(t, s, "Loops from 1,600 to 4,800 of 6,400 samples") // no clip came that has it

		atStart := fyne.PointEvent{Position: fyne.NewPos(waveMargin+100, 100)}
		s.wave.Scrolled(&fyne.ScrollEvent{PointEvent: atStart, Scrolled: fyne.Delta{DY: 8 * wheelNotch}})
		s.Update(clip)
		wantWords(t, s, "16×")
		if got := boundsOf(drawn(s.wave.raster), theme.Colors().Changed).Min.X - waveMargin; got < 99 || got > 100 {
			t.Errorf("the loop starts at %d, and no longer under the pointer", got)
		}
		if dragWave(s.wave, 100, 107, 0.5); asked != (audio.Loop{Start: 1607, End: 4800}) {
			t.Errorf("the start went to %v", asked)
		}
		if dragWave(s.wave, 300, 100, 1.05); math.Round(s.wave.first) != 1700 {
			t.Errorf("the ruler was dragged to %v", s.wave.first)
		}
		click(window, s.wave)
		s.Play()
		player.position = 3000
		if pass(50 * time.Millisecond); math.Round(s.wave.first) != 3000 {
			t.Errorf("the view followed the play head to %v", s.wave.first)
		}
		for _, steps := range []int{99, -3, -99} {
			s.Zoom(steps)
			drawn(s.wave.raster)
		}
		wantWords(t, s, "1×")
		s.Stop()
	})
}
