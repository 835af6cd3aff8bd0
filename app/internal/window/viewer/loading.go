package viewer

import (
	"context"
	"errors"

	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/app/internal/content"
	"rummage/app/internal/content/links"
	"rummage/app/internal/content/models"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/content/texts"
	"rummage/app/internal/document"
	"rummage/app/internal/window/parts"
	"rummage/assets/theme"
	"rummage/formats/archive"
	"rummage/preview"
	"rummage/preview/control"
)

// loading is the work for one entry. Its methods run off the UI thread, and return what to do on it.
type loading struct {
	*Viewer
	source *Source
	entry  *archive.Entry
	again  bool // the same entry was showing, so the camera stays
}

func (l loading) preview(ctx context.Context) (func(), error) {
	switch e, kind := l.entry, content.KindOf(l.entry); {
	case e.Data.Err() != nil:
		return nil, e.Data.Err()
	case kind == content.Sound || kind == content.SoundTable:
		return l.sounds(ctx)
	case e.Data.Size() == 0 && kind != content.Text:
		return func() { l.tell(Icon(e), "This is empty", e.Name+" has no bytes.") }, nil
	case kind == content.Picture:
		return l.pictures()
	case kind == content.Model:
		scene, err := l.source.Model(ctx, e)
		return func() {
			l.model().Set(scene, l.again)
			l.hold(l.model(), l.model().Stop, nil)
		}, err
	case kind == content.Object:
		description, err := links.Describe(e, l.source.Library())
		return func() {
			l.object().set(description)
			l.hold(l.object().Container, nil, nil)
		}, err
	case kind == content.Nested && l.hooks.OpenNested != nil:
		return func() {
			l.tell(theme.ArchiveIcon, e.Name, "This is an archive of its own.", preview.Action{Label: "Open in a tab", Run: func() { l.hooks.OpenNested(e) }})
		}, nil
	case kind == content.Text || l.source.LooksLikeText(e):
		return l.words()
	}
	return l.bytes()
}

func (l loading) pictures() (func(), error) {
	decoded, err := pictures.Decode(l.source.Contents, l.entry, l.source.Pictures)
	return func() {
		pane := l.picture()
		if pane.SetExtra(nil); pictures.NeedsPalette(l.entry) && l.hooks.PickPalette != nil {
			pane.SetExtra(control.NewButton("Palette…", fynetheme.ColorPaletteIcon(), l.hooks.PickPalette))
		}
		if l.again && pictures.NeedsPalette(l.entry) && l.Held() == pane {
			pane.Update(decoded)
		} else {
			pane.Set(decoded)
		}
		l.hold(pane, pane.Stop, pane.Toggle)
	}, err
}

func (l loading) sounds(ctx context.Context) (func(), error) {
	tracks, err := l.source.Sounds(l.entry)
	if err != nil {
		return nil, err
	}
	if len(tracks) == 0 {
		return func() { l.tell(Icon(l.entry), "No sounds", l.entry.Name+" lists none.") }, nil
	}
	first, err := l.source.clip(ctx, l.entry, 0, tracks[0])
	if listed := len(tracks) > 1 || content.KindOf(l.entry) == content.SoundTable; err != nil && !listed {
		return nil, err
	}
	return func() {
		view := l.sound()
		view.set(l.source, l.entry, tracks, l.hooks.Follow)
		view.ready(first, err)
		if l.hold(view.Container, view.stop, view.toggle); l.wanted.play {
			view.toggle()
		}
	}, nil
}

func (l loading) words() (func(), error) {
	text, err := texts.Decode(l.entry)
	return func() {
		pane := l.text()
		pane.OnApply = func(edited string) { l.hooks.EditText(l.entry, edited, pane.ShowError) }
		pane.Set(text, l.hooks.EditText != nil)
		l.hold(pane, func() {
			if pane.Editing() {
				pane.Set(text, false) // which gives the keyboard back
			}
		}, nil)
		if l.wanted.edit {
			pane.Edit()
		}
	}, err
}

func (l loading) bytes() (func(), error) {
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
	case errors.Is(err, models.ErrNothingToDraw):
		l.tell(Icon(e), "Nothing to draw", "It is empty, or holds only the level's collision data.", showBytes)
	case errors.Is(err, sounds.ErrNeedsFFmpeg) && l.hooks.OpenOutside != nil:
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
