package viewer

import (
	"context"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/rigs"
	"rummage/app/internal/window/parts"
	"rummage/preview"
	"rummage/preview/raster"
)

// casting is which model performs the animations that a viewer shows.
type casting struct {
	shown  string // the key of the model on the stage, if an animation is playing on it
	chosen string // the last that the user picked, which is kept for any animation that it could perform
}

func (v *Viewer) newModelPane() *preview.Model {
	pane := preview.NewModel()
	pane.Transport.Share(v.speaker)
	return pane
}

// Transport is that of the model or animation that shows, or nil.
func (v *Viewer) Transport() *preview.Transport {
	if pane, shows := v.Held().(*preview.Model); shows {
		return pane.Transport
	}
	return nil
}

// Perform plays an animation that was clicked, now or as soon as it is ready.
// One that the arrow keys come to waits for Space, unless it is auditioned.
func (v *Viewer) Perform() {
	v.wanted.walked = false
	if t := v.Transport(); t != nil && !v.task.Running() && v.casting.shown != "" && !t.Playing() {
		t.Toggle()
	}
}

func (l loading) showScene(value asset.Scene) {
	pane := l.model()
	l.casting.shown = ""
	pane.Set(value.Scene, l.again)
	if value.Notice != "" {
		pane.Transport.SetNotice(parts.Sentence(value.Notice))
	}
	l.hold(pane, pane.Stop, pane.Transport.Toggle)
	if l.wanted.play {
		pane.Transport.Toggle()
	}
}

func (l loading) animation(ctx context.Context, a asset.Animation) (func(), error) {
	choice := max(slices.IndexFunc(a.Models, func(m asset.Performer) bool { return m.Key == l.preferred }), 0)
	scene, err := rigs.Stage(ctx, a, choice)
	return func() {
		pane, performer := l.model(), l.entry.Key
		if a.Models != nil {
			performer = a.Models[choice].Key
		}
		// From one animation of a model to the next, the camera stays.
		pane.Set(scene, performer == l.casting.shown && l.Held() == pane)
		l.casting.shown = performer
		l.offerModels(pane.Transport, a, choice)
		l.hold(pane, pane.Stop, pane.Transport.Toggle)
		plays := !l.wanted.walked || l.wanted.audition
		pane.Transport.Show(a.Clip, plays != l.wanted.play) // Space stops what would have played
	}, err
}

func (l loading) offerModels(t *preview.Transport, a asset.Animation, choice int) {
	var names []string
	for _, m := range a.Models {
		names = append(names, m.Name)
	}
	switch {
	case names == nil:
		t.SetNotice("Its model is not at hand, so how the bones join is a guess.")
		return
	case a.Guessed:
		t.SetNotice("Nothing names its model. This one has as many bones.")
	}
	t.OfferModels(names, choice, func(at int) {
		l.casting.chosen = a.Models[at].Key
		l.Set(l.source, l.entry, false)
	})
}

// posedThumbnail is of a moment part of the way in, since most animations start from the same pose.
func posedThumbnail(ctx context.Context, a asset.Animation) (preview.Thumbnail, error) {
	const share = 0.4
	scene, err := rigs.Stage(ctx, a, 0)
	if err != nil {
		return preview.Thumbnail{}, err
	}
	pose := raster.Pose{Clip: a.Clip, Seconds: share * a.Clip.Duration}
	thumbnail := preview.ImageThumbnail(raster.PosedThumbnail(scene, pose, preview.ThumbnailSide))
	thumbnail.Subtitle = a.Length()
	return thumbnail, nil
}
