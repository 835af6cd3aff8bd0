package sounds

import (
	"context"
	"errors"
	"fmt"

	"rummage/app/internal/asset"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/fsb"
	"rummage/formats/mp3"
	"rummage/formats/sound"
)

// FromSample describes a sample of an FMOD bank.
func FromSample(sample fsb.Sample) asset.Sound {
	stream, err := sample.Stream()
	described := FromStream(stream, err)
	if !sample.HasFiles() || stream.Data.Err() != nil {
		return described
	}
	described.Silent = ""
	described.Decoder = func(ctx context.Context) (*audio.Clip, error) {
		clip, err := decodeFiles(ctx, sample)
		if err != nil {
			return nil, fmt.Errorf("its %s cannot be decoded: %w", stream.Codec, err)
		}
		// The last frame or packet is filled up.
		stream := *stream
		stream.Frames = min(stream.Frames, clip.Frames())
		clip.Samples = clip.Samples[:stream.Frames*clip.Channels]
		if stream.Loop != nil {
			stream.SetLoop(stream.Loop.Start, stream.Loop.End)
		}
		clip.Loop = stream.Loop
		return clip, nil
	}
	return described
}

func decodeFiles(ctx context.Context, sample fsb.Sample) (*audio.Clip, error) {
	files, err := sample.Files()
	if err != nil {
		return nil, err
	}
	var whole *audio.Clip
	for _, file := range files {
		clip, err := decodeFile(ctx, file)
		switch {
		case err != nil:
			return nil, err
		case clip.Frames() == 0:
			return nil, errors.New("it gives no sound")
		case whole == nil:
			whole = clip
		case len(whole.Samples)+len(clip.Samples) > sound.MaxSamples:
			return nil, sound.ErrTooLong
		default:
			whole = sideBySide(whole, clip)
		}
	}
	return whole, nil
}

func decodeFile(ctx context.Context, file []byte) (*audio.Clip, error) {
	data := archive.FromBytes(file)
	if !mp3.Matches(file) {
		return ffmpegDecode(ctx, data, "pcm_s16le")
	}
	described, err := mp3.Read(data)
	if err != nil {
		return nil, err
	}
	return orFFmpeg(data, described)(ctx)
}

// sideBySide has the channels of two clips, for as long as both last.
func sideBySide(a, b *audio.Clip) *audio.Clip {
	both := &audio.Clip{Rate: a.Rate, Channels: a.Channels + b.Channels}
	for frame := range min(a.Frames(), b.Frames()) {
		both.Samples = append(both.Samples, a.Samples[frame*a.Channels:][:a.Channels]...)
		both.Samples = append(both.Samples, b.Samples[frame*b.Channels:][:b.Channels]...)
	}
	return both
}
