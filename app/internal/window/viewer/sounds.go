package viewer

import (
	"context"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/window/parts"
	"rummage/assets/theme"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/preview"
	"rummage/preview/control"
)

// soundView is the sound pane, under a list where an entry has several sounds.
type soundView struct {
	*fyne.Container
	speaker        *preview.Speaker
	pane           *preview.Sound
	silent         *preview.Message
	lower          parts.Slot
	list           *parts.List
	hooks          *Hooks
	task, metering Task

	source     *Source
	entry      *archive.Entry
	tracks     []asset.Sound
	others     []asset.Part // listed after the tracks
	picked     int          // the last track that was
	playWanted bool
	shown      string // the key and track of the sound in the pane
	ofOthers   bool
	metered    int // the source whose sound memory shows
}

func newSoundView(speaker *preview.Speaker, hooks *Hooks) *soundView {
	v := &soundView{speaker: speaker, pane: preview.NewSound(speaker), silent: preview.NewMessage(), lower: parts.NewSlot()}
	v.hooks = hooks
	v.list = parts.NewList(v.row)
	v.list.OnPicked = func(index int, _ fyne.KeyModifier) { v.pick(index) }
	v.list.OnKey = func(key *fyne.KeyEvent) {
		if key.Name == fyne.KeySpace {
			v.toggle()
		}
	}
	v.Container = container.New(v, parts.Ground(parts.Surface, v.list), widget.NewSeparator(), v.lower.Container)
	return v
}

func (v *soundView) MinSize([]fyne.CanvasObject) fyne.Size { return v.pane.MinSize() }

func (v *soundView) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	const paneHeight = 220
	var listHeight float32
	if objects[0].Visible() {
		rows := float32(len(v.tracks) + len(v.others))
		listHeight = min(rows*parts.RowHeight+2, max(size.Height-paneHeight, size.Height/3))
	}
	control.Place(objects[0], 0, 0, size.Width, listHeight-1)
	control.Place(objects[1], 0, listHeight-1, size.Width, 1)
	control.Place(objects[2], 0, listHeight, size.Width, size.Height-listHeight)
}

func (v *soundView) set(source *Source, e *archive.Entry, value asset.Tracks) {
	tracks, follow := value.Sounds, v.hooks.Follow
	if v.entry == nil || v.entry.Key != e.Key || v.picked >= len(tracks) {
		v.picked = 0
	}
	v.ofOthers = value.OfOthers
	v.source = source
	v.entry = e
	v.tracks = tracks
	v.others = value.Parts
	v.list.Cursor = v.picked
	v.list.OnOpened = nil
	if value.OfOthers && follow != nil {
		v.list.OnOpened = func(index int) { follow(asset.Reference{Key: tracks[index].Key, Name: tracks[index].Name}) }
	}
	v.list.SetCount(len(tracks) + len(v.others))
	v.list.JumpTo(v.picked)
	control.ShowIf(value.OfOthers || len(tracks) > 1 || len(v.others) > 0, v.Objects[0], v.Objects[1])
	v.Layout(v.Objects, v.Size())
	v.showMemory()
}

// showMemory waits for the companions apart from the sound.
func (v *soundView) showMemory() {
	view, measure := v.source.View, v.source.Family.SoundMemory
	if measure == nil || v.hooks.Saved == nil {
		v.metered = 0
		v.pane.SetMeter("", 0, 0)
		return
	}
	saved := v.hooks.Saved()
	if v.metered == v.source.id { // the same again would cost each key a second frame
		return
	}
	v.metered = v.source.id
	v.metering.Start(func(context.Context) (func(), error) {
		before, after, caption := measure(saved), measure(view), ""
		if after.Limit > 0 {
			caption = after.Since(before)
		}
		return func() { v.pane.SetMeter(caption, before.Share(), after.Share()) }, nil
	}, func(error) { v.pane.SetMeter("", 0, 0) }, nil)
}

// begin shows the first sound, which has been decoded, unless another of the entry's was picked before it changed.
func (v *soundView) begin(first *audio.Clip, err error) {
	if v.picked == 0 {
		v.ready(first, err)
		return
	}
	v.pick(v.picked)
	v.playWanted = false
}

func (v *soundView) row(index int) parts.Row {
	if index >= len(v.tracks) {
		part := v.others[index-len(v.tracks)]
		return parts.Row{Icon: theme.OtherIcon, Text: part.Name, Detail: part.Detail, Selected: index == v.list.Cursor}
	}
	s := v.tracks[index]
	return parts.Row{Icon: theme.SoundIcon, Text: s.Name, Detail: describeSound(s), Quiet: s.Silent != "", Selected: index == v.list.Cursor}
}

func describeSound(s asset.Sound) string {
	if s.Rate == 0 {
		return ""
	}
	facts := []string{s.Length(), fmt.Sprintf("%d Hz", s.Rate), asset.Channels(s.Channels)}
	if s.Loops {
		facts = append(facts, "loops")
	}
	return strings.Join(facts, " · ")
}

func (v *soundView) pick(index int) {
	v.stop()
	if index >= len(v.tracks) {
		v.pane.Set(nil)
		part := v.others[index-len(v.tracks)]
		v.silent.Set(theme.OtherIcon, part.Name, "Only the sound tracks can be played and replaced.")
		v.lower.Hold(v.silent)
		return
	}
	v.picked = index
	v.playWanted = v.speaker.Settings().PlayOnSelection
	source, e, sound := v.source, v.entry, v.tracks[index]
	v.task.Start(func(ctx context.Context) (func(), error) {
		clip, err := source.clip(ctx, e, index, sound)
		return func() { v.ready(clip, nil) }, err
	}, func(err error) { v.ready(nil, err) }, nil)
}

func (v *soundView) ready(clip *audio.Clip, err error) {
	e, track := v.entry, v.picked
	v.pane.SetOnLoop(nil)
	if v.hooks.SetLoop != nil && !v.ofOthers && v.tracks[track].Looping == asset.LoopPoints {
		v.pane.SetOnLoop(func(loop audio.Loop) { v.hooks.SetLoop(e, track, &loop) })
	}
	if shown := fmt.Sprint(e.Key, "/", track); shown == v.shown {
		v.pane.Update(clip)
	} else {
		v.shown = shown
		v.pane.Set(clip)
	}
	if err != nil {
		v.silent.Set(theme.SoundIcon, "This one cannot be played", parts.Sentence(err.Error()))
		v.lower.Hold(v.silent)
		return
	}
	if v.lower.Hold(v.pane); v.playWanted {
		v.pane.Play()
	}
}

func (v *soundView) toggle() {
	if v.task.Running() {
		v.playWanted = !v.playWanted
	} else {
		v.pane.Toggle()
	}
}

func (v *soundView) stop() {
	v.task.Stop()
	v.playWanted = false
	v.pane.Stop()
}
