package viewer

import (
	"context"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"rummage/app/internal/asset"
	"rummage/app/internal/fixture"
	"rummage/formats/archive"
	"rummage/formats/model"
	"rummage/preview"
)

// mute takes a speaker's settings.
type mute struct{ preview.Player }

func (mute) SetLoop(bool)      {}
func (mute) SetVolume(float64) {}

// dancing is an archive whose one entry is an animation with no model.
func dancing() (*Source, *archive.Entry) {
	c := fixture.Empty("vpp")
	e := fixture.Must(c.Add(archive.Entry{Name: "dance", Data: archive.FromBytes([]byte{1})}))
	row := &asset.Type{Kind: asset.Animations}
	row.Decode = func(context.Context, *asset.View, *archive.Entry) (asset.Value, error) {
		return asset.Animation{Clip: &model.Clip{Duration: 1, Tracks: make([]model.Track, 2)}}, nil
	}
	return NewSource(&asset.View{Contents: c, Family: &asset.Family{Other: row}}, NewCache()), e
}

func TestAnAnimationPlaysWhenClickedAndWhenAuditioned(t *testing.T) {
	for name, c := range map[string]struct {
		onSelection bool
		steps       []func(*Viewer)
		plays       bool
	}{
		"opened":               {false, nil, true},
		"clicked":              {false, []func(*Viewer){(*Viewer).Audition, (*Viewer).Perform}, true},
		"walked to":            {false, []func(*Viewer){(*Viewer).Audition}, false},
		"walked to, and Space": {false, []func(*Viewer){(*Viewer).Audition, (*Viewer).Toggle}, true},
		"auditioned":           {true, []func(*Viewer){(*Viewer).Audition}, true},
	} {
		fyne.SetCurrentApp(busyApp{test.NewTempApp(t)})
		v := New(preview.NewSpeaker(mute{}, preview.SoundSettings{PlayOnSelection: c.onSelection}), Hooks{})
		source, e := dancing()
		v.Set(source, e, false)
		for _, step := range c.steps {
			step(v)
		}
		v.task.Await(nil)
		transport := v.Transport()
		if transport.Playing() != c.plays {
			t.Errorf("%s: playing is %t", name, transport.Playing())
		}
		v.Stop()
		if transport.Playing() {
			t.Errorf("%s: it plays on when hidden", name)
		}
	}
}
