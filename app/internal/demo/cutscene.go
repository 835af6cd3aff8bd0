package demo

import (
	"rummage/app/internal/demo/reel"
	"rummage/audio"
	"rummage/formats/sound"
)

// cutscene adds one to an Xbox archive, with a clip as its only track.
func (b *builder) cutscene(name string, clip *audio.Clip) {
	b.step(name, func() error {
		stream, err := sound.Encode(b.ctx, audio.MixDown(clip, 1), sound.Xbox)
		if err != nil {
			return err
		}
		track := []reel.Channel{{Name: name + "_mix", Stream: stream}}
		return reel.Add(b.draft, reel.Cutscene{Name: name, Tracks: [][]reel.Channel{track}})
	})
}
