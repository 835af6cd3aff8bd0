package preview

import (
	"slices"
	"weak"

	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/audio"
	"rummage/internal/uithread"
	"rummage/preview/internal/ui"
)

// Player plays one clip at a time. Package audio/player has the real one.
type Player interface {
	// Open readies the sound card, or says why it cannot. It may be slow.
	Open() error
	// Play replaces what is playing with a clip, from a frame on. It calls done, on any
	// goroutine, when the clip ends or fails, but not when it is stopped or replaced.
	Play(clip *audio.Clip, from int, done func(error))
	Stop()
	// Position is the frame being heard.
	Position() int
	SetLoop(bool)
	// SetVolume scales the samples by 0 to 1.
	SetVolume(float64)
}

// SoundSettings are the switches that all Sound panes share.
type SoundSettings struct {
	Volume          float64 // the slider's place, from 0 to 1
	Loop            bool
	PlayOnSelection bool
}

// Speaker joins Sound panes to one Player, so that only one of them plays at a
// time and all show the same settings.
type Speaker struct {
	// OnChanged is called when the user changes a setting in a pane.
	OnChanged func(SoundSettings)

	player     Player
	settings   SoundSettings
	panes      []weak.Pointer[Sound] // weak, so that a closed tab's panes and clips can go
	transports []weak.Pointer[Transport]
	playing    *Sound
	opened     bool
	noCard     error
}

// NewSpeaker makes a speaker. The sound card is left alone until a pane has a clip.
func NewSpeaker(player Player, settings SoundSettings) *Speaker {
	s := &Speaker{player: player}
	s.SetSettings(settings)
	return s
}

// Settings are the present settings.
func (s *Speaker) Settings() SoundSettings { return s.settings }

// SetSettings changes the settings in the player and in every pane, without calling OnChanged.
func (s *Speaker) SetSettings(settings SoundSettings) {
	settings.Volume = min(max(settings.Volume, 0), 1)
	s.settings = settings
	s.player.SetLoop(settings.Loop)
	s.player.SetVolume(settings.Volume * settings.Volume) // nearer to how loudness is heard
	s.updatePanes()
}

func (s *Speaker) change(edit func(*SoundSettings)) {
	settings := s.settings
	edit(&settings)
	s.SetSettings(settings)
	if s.OnChanged != nil {
		s.OnChanged(s.settings)
	}
}

func (s *Speaker) updatePanes() {
	s.panes = slices.DeleteFunc(s.panes, func(pointer weak.Pointer[Sound]) bool {
		sound := pointer.Value()
		if sound != nil {
			sound.update()
		}
		return sound == nil
	})
	s.transports = slices.DeleteFunc(s.transports, func(pointer weak.Pointer[Transport]) bool {
		transport := pointer.Value()
		if transport != nil {
			s.showSelection(transport.selection)
			transport.selection.Refresh()
		}
		return transport == nil
	})
}

func (s *Speaker) togglePlayOnSelection() {
	s.change(func(to *SoundSettings) { to.PlayOnSelection = !to.PlayOnSelection })
}

// showSelection makes a button look as "Play on selection" stands.
func (s *Speaker) showSelection(button *ui.Button) {
	button.On, button.Icon = s.settings.PlayOnSelection, fynetheme.CheckButtonIcon()
	if button.On {
		button.Icon = fynetheme.CheckButtonCheckedIcon()
	}
}

// open finds out in the background whether there is a sound card, so that the
// panes can say so before anyone presses play. While there is none, it looks again for each clip.
func (s *Speaker) open() {
	if s.opened {
		return
	}
	s.opened = true
	go func() {
		err := s.player.Open()
		uithread.Do(func() {
			s.opened, s.noCard = err == nil, err
			s.updatePanes()
		})
	}()
}
