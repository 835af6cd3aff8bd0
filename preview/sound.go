package preview

import (
	"cmp"
	"fmt"
	"time"
	"weak"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"
	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/assets/theme"
	"rummage/audio"
	"rummage/internal/number"
	"rummage/internal/uithread"
	"rummage/preview/internal/ui"
)

// Sound shows a clip's waveform and plays it.
type Sound struct {
	pane
	speaker         *Speaker
	timer, settling ui.Timer

	clip     *audio.Clip
	position int   // in frames
	turn     int   // counts the plays, so that word of an earlier one's end is ignored
	failure  error // of the last play
	unmuted  float64

	wave                        *waveform
	play, loop, mute, selection *ui.Button
	volume                      *ui.Slider
	clock, notice               *ui.Label
	zoomLabel, loopLabel        *ui.Label
	fit                         *ui.Button
	meter                       *ui.Meter
	meterLabel                  *ui.Label
}

// NewSound makes an empty pane that plays through a speaker.
func NewSound(speaker *Speaker) *Sound {
	s := &Sound{speaker: speaker, clock: ui.NewLabel(ui.Normal), notice: ui.NewLabel(ui.Changed), unmuted: 1}
	s.wave = newWaveform(waveHooks{s.seek, s.awaitLoop, s.showZoomAndLoop})
	s.zoomLabel, s.loopLabel = ui.NewLabel(ui.Muted), ui.NewLabel(ui.Muted)
	s.zoomLabel.Width, s.zoomLabel.Align = 48, fyne.TextAlignCenter
	s.loopLabel.Width = 104
	s.meter, s.meterLabel = ui.NewMeter(), ui.NewLabel(ui.Muted)
	s.meterLabel.Width = 104
	ui.ShowIf(false, s.meter, s.meterLabel)
	zoomOut := ui.NewButton("", fynetheme.ContentRemoveIcon(), func() { s.Zoom(-1) })
	zoomIn := ui.NewButton("", fynetheme.ContentAddIcon(), func() { s.Zoom(1) })
	s.fit = ui.NewButton("Fit", nil, s.wave.fit)
	s.clock.Width, s.notice.Width = 104, 104
	s.play = ui.NewButton("", nil, s.Toggle)
	s.play.Primary = true
	s.loop = ui.NewButton("Loop", theme.LoopIcon, func() {
		speaker.change(func(to *SoundSettings) { to.Loop = !to.Loop })
	})
	s.selection = ui.NewButton("Play on selection", nil, speaker.togglePlayOnSelection)
	s.mute = ui.NewButton("", nil, func() { speaker.change(s.toggleMute) })
	s.volume = ui.NewSlider(func(volume float64) {
		speaker.change(func(to *SoundSettings) { to.Volume = volume })
	})
	s.build(s, ui.NewFrame(s.wave,
		ui.Bar{s.notice},
		ui.Bar{s.meterLabel, s.meter},
		ui.Bar{s.loopLabel, ui.Group(zoomOut, s.zoomLabel, zoomIn, s.fit)},
		ui.Bar{s.play, s.clock, layout.NewSpacer(), ui.Group(s.mute, s.volume), s.loop, s.selection},
	).Covered())
	speaker.panes = append(speaker.panes, weak.Make(s))
	s.update()
	return s
}

// Set stops and shows a clip, or nothing for nil. It does not play it.
func (s *Sound) Set(clip *audio.Clip) {
	s.wave.span = 0
	s.Update(clip)
}

// Update is [Sound.Set] for the same sound after a change: it keeps the zoom.
func (s *Sound) Update(clip *audio.Clip) {
	s.halt()
	s.clip, s.position, s.failure = clip, 0, nil
	s.wave.setClip(clip)
	if clip != nil {
		s.speaker.open()
	}
	s.update()
}

// SetOnLoop lets a loop's ends be dragged, and gives moved their new places. With nil they cannot be.
func (s *Sound) SetOnLoop(moved func(audio.Loop)) { s.wave.moved = moved }

// Zoom goes in or, for a negative number, out by so many steps.
func (s *Sound) Zoom(steps int) { s.wave.step(steps) }

// SetMeter shows how full something was and is, where 1 is full. With no caption it shows nothing.
func (s *Sound) SetMeter(caption string, before, after float64) {
	s.meterLabel.Text, s.meterLabel.Tone = caption, ui.Muted
	if after > 1 {
		s.meterLabel.Tone = ui.Bad
	}
	s.meter.Before, s.meter.After = before, after
	ui.ShowIf(caption != "", s.meter, s.meterLabel)
	s.Refresh()
}

// awaitLoop puts the loop back if no clip comes that has the new one, as when the change is refused.
func (s *Sound) awaitLoop() {
	clip := s.clip
	s.settling.After(time.Second/2, func() {
		if s.clip == clip && s.wave.held == nothing {
			s.wave.setLoop(clip.Loop)
		}
	})
}

func (s *Sound) showZoomAndLoop() {
	s.zoomLabel.SetText(fmt.Sprintf("%.0f×", s.wave.zoom()))
	if zoom := s.wave.zoom(); zoom > 1 && zoom < 4 {
		s.zoomLabel.SetText(fmt.Sprintf("%.1f×", zoom))
	}
	s.fit.On = s.wave.span == 0
	s.fit.Refresh()
	switch loop := s.wave.loop; {
	case s.clip == nil:
		s.loopLabel.SetText("")
	case loop == nil:
		s.loopLabel.SetText(counted(int64(s.clip.Frames()), "sample"))
	default:
		ends := number.Grouped(int64(loop.Start)) + " to " + number.Grouped(int64(loop.End))
		s.loopLabel.SetText("Loops from " + ends + " of " + counted(int64(s.clip.Frames()), "sample"))
	}
}

// playing tells whether this pane is the one being heard.
func (s *Sound) playing() bool { return s.speaker.playing == s }

// Play plays from the play head, and pauses any other pane.
func (s *Sound) Play() {
	if !s.playing() {
		s.start()
	}
}

// Toggle plays or pauses.
func (s *Sound) Toggle() {
	if s.playing() {
		s.pause()
	} else {
		s.start()
	}
}

// Stop falls silent and goes back to the start.
func (s *Sound) Stop() {
	s.halt()
	s.position = 0
	s.update()
}

func (s *Sound) playable() bool {
	return s.clip != nil && s.clip.Frames() > 0 && s.speaker.noCard == nil
}

func (s *Sound) start() {
	if !s.playable() {
		return
	}
	if other := s.speaker.playing; other != nil && other != s {
		other.pause()
	}
	if s.position >= s.clip.Frames() {
		s.position = 0
	}
	s.speaker.playing, s.failure = s, nil
	s.turn++
	turn := s.turn
	s.follow()
	s.update()
	s.speaker.player.Play(s.clip, s.position, func(err error) {
		uithread.Do(func() {
			if s.turn == turn && s.playing() {
				s.failure = err
				s.Stop()
			}
		})
	})
}

func (s *Sound) pause() {
	s.position = s.speaker.player.Position()
	s.halt()
	s.update()
}

func (s *Sound) halt() {
	if s.playing() {
		s.timer.Stop()
		s.speaker.player.Stop()
		s.speaker.playing = nil
	}
}

// follow keeps the play head with what is heard.
func (s *Sound) follow() {
	s.timer.After(2*screenFrame, func() {
		if s.wave.held != playHead {
			s.position = s.speaker.player.Position()
			s.wave.followHead(float64(s.position) / s.wave.frames())
			s.showPosition()
		}
		s.follow()
	})
}

// seek moves the play head. The sound follows once the pointer lets go.
func (s *Sound) seek(fraction float64, released bool) {
	if s.clip == nil {
		return
	}
	s.position = min(int(fraction*float64(s.clip.Frames())), max(s.clip.Frames()-1, 0))
	s.showPosition()
	if released && s.playing() {
		s.start()
	}
}

func (s *Sound) toggleMute(settings *SoundSettings) {
	if settings.Volume > 0 {
		s.unmuted, settings.Volume = settings.Volume, 0
	} else {
		settings.Volume = s.unmuted
	}
}

func (s *Sound) showPosition() {
	if s.clip == nil {
		s.clock.SetText("")
		return
	}
	fraction := float64(s.position) / float64(max(s.clip.Frames(), 1))
	length := s.clip.Duration()
	s.wave.setHead(fraction)
	s.clock.SetText(clockTime(time.Duration(fraction*float64(length)), length) + " / " + clockTime(length, length))
}

// update brings every control into line with the state.
func (s *Sound) update() {
	settings := s.speaker.settings
	s.play.Icon, s.play.Inactive = playIcon(s.playing()), !s.playable()
	s.loop.On, s.volume.Value = settings.Loop, settings.Volume
	s.speaker.showSelection(s.selection)
	s.mute.Icon = fynetheme.VolumeUpIcon()
	if settings.Volume == 0 {
		s.mute.Icon = fynetheme.VolumeMuteIcon()
	}
	problem := cmp.Or(s.speaker.noCard, s.failure)
	if problem != nil {
		s.notice.Text = "Cannot play: " + problem.Error()
	}
	ui.ShowIf(problem != nil, s.notice)
	s.showZoomAndLoop()
	s.showPosition()
	s.Refresh()
}

// clockTime writes a time with as many decimals as suit a clip of some length.
func clockTime(t, length time.Duration) string {
	if length >= time.Minute {
		t = t.Round(time.Second / 10)
		return fmt.Sprintf("%d:%04.1f", t/time.Minute, (t % time.Minute).Seconds())
	}
	return fmt.Sprintf("0:%05.2f", min(t.Seconds(), 59.99))
}
