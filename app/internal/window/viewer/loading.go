package viewer

import (
	"context"
	"errors"

	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/formats/archive"
	"rummage/preview"
	"rummage/preview/control"
)

// loading is the work for one entry. Its methods run off the UI thread, and return what to do on it.
type loading struct {
	*Viewer
	source    *Source
	entry     *archive.Entry
	again     bool   // the same entry was showing, so the camera stays
	preferred string // the key of a model for an animation
}

// preview is the one place that knows which pane shows which value.
func (l loading) preview(ctx context.Context) (func(), error) {
	e := l.entry
	value, err := l.source.Decode(ctx, e)
	_, undecoded := value.(asset.Bytes)
	if e.Data.Size() == 0 && e.Data.Err() == nil && (err != nil || undecoded) {
		return func() { l.tell(Icon(e), "This is empty", e.Name+" has no bytes.") }, nil
	}
	if err != nil {
		return nil, err
	}
	switch value := value.(type) {
	case asset.Picture:
		return func() { l.showPicture(value) }, nil
	case asset.Tracks:
		return l.sounds(ctx, value)
	case asset.Scene:
		return func() { l.showScene(value) }, nil
	case asset.Animation:
		return l.animation(ctx, value)
	case asset.Fields:
		return l.fields(ctx, []*archive.Entry{e})
	case asset.Text:
		return func() { l.showText(value) }, nil
	case asset.Archive:
		if l.hooks.OpenNested != nil {
			open := preview.Action{Label: "Open in a tab", Run: func() { l.hooks.OpenNested(e) }}
			return func() { l.tell(Icon(e), e.Name, "This is an archive of its own.", open) }, nil
		}
	}
	return l.bytes()
}

func (l loading) showPicture(value asset.Picture) {
	pane, indexed := l.picture(), l.source.Type(l.entry).Palettes != nil
	pane.SetExtra(nil)
	if indexed && l.hooks.PickPalette != nil {
		pane.SetExtra(control.NewButton("Palette…", fynetheme.ColorPaletteIcon(), l.hooks.PickPalette))
	}
	if l.again && indexed && l.Held() == pane {
		pane.Update(value.Picture)
	} else {
		pane.Set(value.Picture)
		pane.ShowSequence(l.wanted.sequence)
	}
	l.hold(pane, pane.Stop, pane.Toggle)
}

func (l loading) sounds(ctx context.Context, value asset.Tracks) (func(), error) {
	if len(value.Sounds) == 0 && len(value.Parts) > 0 {
		return func() {
			l.sound().set(l.source, l.entry, value)
			l.sound().pick(0)
			l.hold(l.sound().Container, nil, nil)
		}, nil
	}
	if len(value.Sounds) == 0 {
		return func() { l.tell(Icon(l.entry), "No sounds", l.entry.Name+" lists none.") }, nil
	}
	first, err := l.source.clip(ctx, l.entry, 0, value.Sounds[0])
	if listed := len(value.Sounds)+len(value.Parts) > 1 || value.OfOthers; err != nil && !listed {
		return nil, err
	}
	return func() {
		view := l.sound()
		view.set(l.source, l.entry, value)
		view.begin(first, err)
		l.hold(view.Container, view.stop, view.toggle)
		auditioned := false
		if !value.OfOthers {
			l.track = func() int { return view.picked }
			auditioned = l.wanted.audition
		}
		if l.wanted.play != auditioned { // Space stops what would have played
			view.toggle()
		}
	}, nil
}

func (l loading) showText(value asset.Text) {
	pane, text := l.text(), value.Words
	pane.Syntax = value.Syntax
	pane.OnApply = func(edited string) { l.hooks.EditText(l.entry, edited, pane.ShowError) }
	editable := l.hooks.EditText != nil && l.source.Type(l.entry).SetWords != nil
	if editable && l.textKey == l.entry.Key {
		pane.Update(text, editable)
	} else {
		pane.Set(text, editable)
	}
	l.textKey = l.entry.Key
	l.hold(pane, func() {
		if pane.Editing() {
			pane.Update(text, false)
		}
		pane.Stop()
	}, nil)
	if l.hooks.Sought != nil {
		pane.Mark(l.hooks.Sought(l.entry))
	}
	if l.wanted.edit {
		pane.Edit()
	}
}

func (l loading) bytes() (func(), error) {
	if show := l.ranges(); show != nil {
		return show, nil
	}
	data, err := l.entry.Data.Seekable()
	return func() {
		l.hex().Set(data, data.Size(), 0)
		l.hold(l.hex(), nil, nil)
	}, err
}

func (l loading) failed(err error) {
	e := l.entry
	showBytes := preview.Action{Label: "Show its bytes", Run: func() { l.Set(l.source, e, true) }}
	switch {
	case errors.Is(err, asset.ErrNothingToDraw):
		l.tell(Icon(e), "Nothing to draw", "It is empty, or holds only the level's collision data.", showBytes)
	case errors.Is(err, asset.ErrNeedsFFmpeg) && l.hooks.OpenOutside != nil:
		l.tell(Icon(e), "This sound needs ffmpeg", "Install ffmpeg to play it here.",
			preview.Action{Label: "Open in the system's player", Run: func() { l.hooks.OpenOutside(e) }})
	case errors.Is(err, document.ErrChangedOnDisk):
		l.tell(fynetheme.NewWarningThemedResource(fynetheme.WarningIcon()), e.Name+" cannot be shown", "Another program has changed the archive. Reload it to go on.")
	case e.Data.Err() != nil:
		l.tell(fynetheme.NewErrorThemedResource(fynetheme.ErrorIcon()), e.Name+" is missing",
			parts.Sentence(err.Error())+" Get a whole copy of the archive, or replace or remove this entry.")
	default:
		l.tell(fynetheme.NewWarningThemedResource(fynetheme.WarningIcon()), e.Name+" cannot be shown", parts.Sentence(err.Error()), showBytes)
	}
}
