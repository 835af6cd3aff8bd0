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
	speaker *preview.Speaker
	pane    *preview.Sound
	silent  *preview.Message
	lower   parts.Slot
	list    *parts.List
	task    Task

	source     *Source
	entry      *archive.Entry
	tracks     []asset.Sound
	others     []asset.Part // listed after the tracks
	picked     int          // the last track that was
	playWanted bool
}

func newSoundView(speaker *preview.Speaker) *soundView {
	v := &soundView{speaker: speaker, pane: preview.NewSound(speaker), silent: preview.NewMessage(), lower: parts.NewSlot()}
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

func (v *soundView) set(source *Source, e *archive.Entry, value asset.Tracks, follow func(asset.Reference)) {
	tracks := value.Sounds
	v.source = source
	v.entry = e
	v.tracks = tracks
	v.others = value.Parts
	v.picked = 0
	v.list.Cursor = 0
	v.list.OnOpened = nil
	if value.OfOthers && follow != nil {
		v.list.OnOpened = func(index int) { follow(asset.Reference{Key: tracks[index].Key, Name: tracks[index].Name}) }
	}
	v.list.SetCount(len(tracks) + len(v.others))
	v.list.JumpTo(0)
	control.ShowIf(value.OfOthers || len(tracks) > 1 || len(v.others) > 0, v.Objects[0], v.Objects[1])
	v.Layout(v.Objects, v.Size())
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
	if v.pane.Set(clip); err != nil {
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
