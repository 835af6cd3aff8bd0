package sounds

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"

	"rummage/app/internal/asset"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/dsp"
	"rummage/formats/fsb"
	"rummage/formats/sound"
	"rummage/formats/vag"
	"rummage/formats/wav"
)

// IsStudioWAV reports whether a file is a WAV in a form that editors save and that the games'
// own files never have: over 16 bits, over two channels, an unusual codec, or RF64.
func IsStudioWAV(file *archive.Data) bool {
	head, err := file.Head(archive.HeadSize)
	if err != nil || !wav.Matches(head) {
		return false
	}
	s, err := wav.Read(file)
	plain := []sound.Codec{sound.PCM8, sound.PCM16, sound.Microsoft, sound.IMA, sound.Xbox}
	return err == nil && (s.Channels > 2 || !slices.Contains(plain, s.Codec) || !bytes.HasPrefix(head, []byte("RIFF")))
}

// AddWAV adds the sound in a file, in whatever form, as a WAV file of 16 bits.
func AddWAV(
	ctx context.Context, draft *asset.View, e archive.Entry, files []asset.File, o asset.ImportOptions,
) (added asset.Added, err error) {
	source, err := OpenSource(ctx, files[0].Data, &added.Notes)
	if err != nil {
		return added, err
	}
	r := Replacement{Source: source, Loops: o.Loop.Loops(source.Clip.Loop != nil)}
	file, err := r.buildFile(ctx, "wav", &added.Notes)
	if err == nil {
		e.Data = archive.FromBytes(file)
		added.Entry, err = draft.Add(e)
	}
	return added, err
}

// putFile replaces a sound that is a file: by the new file's own bytes if it is of the same type.
func putFile(ctx context.Context, draft *asset.View, r *Replacement, n *asset.Notes) error {
	if same, _ := r.Entry.Data.Equal(r.file); same && r.Options.Loop == asset.LoopKeep {
		return nil
	}
	kind, err := sniffData(r.file)
	if err != nil {
		return err
	}
	held, _ := sniffData(r.Entry.Data) // a game may hold one type under the name of another
	asItIs := kind != "" && (kind == r.Entry.Type || kind == held) && !IsStudioWAV(r.file)
	changes, err := true, error(nil)
	if !asItIs || kind != "fsb" { // a bank is more than its first sound
		changes, err = r.Open(ctx, n)
	} else if _, err = readBank(r.file); err == nil {
		r.Options.Loop = asset.LoopKeep
	}
	switch {
	case asItIs && errors.Is(err, asset.ErrNeedsFFmpeg):
	case err != nil || !changes:
		return err
	case asItIs && r.Options.Loop != asset.LoopKeep:
		asItIs = r.Loops == (r.Source.Clip.Loop != nil)
	case asItIs && r.Loops && r.Source.Clip.Loop == nil:
		n.Tell("loop-lost", "The old file had a loop, and this one has none.")
	}
	data := r.file
	if !asItIs {
		converted, err := r.buildFile(ctx, cmp.Or(held, r.Entry.Type), n)
		if err != nil {
			return err
		}
		data = archive.FromBytes(converted)
	}
	_, err = draft.SetData(r.Entry.Key, data)
	return err
}

func (r *Replacement) buildFile(ctx context.Context, kind string, n *asset.Notes) ([]byte, error) {
	t := Target{Codec: sound.PCM16, Channels: 2, MaxRate: sound.MaxRate}
	build := buildWAV
	switch old := r.Replaced().Stream; {
	case kind == "dsp":
		t, build = Target{Codec: sound.DSP, Channels: 1, WhyMono: "a DSP file has one channel", MaxRate: ConsoleRate}, dsp.Build
	case kind == "vag":
		t.Codec, t.Channels, t.WhyMono, build = sound.VAG, 1, "a VAG file has one channel", vag.Build
	case kind == "fsb":
		t, build = Target{Codec: sound.DSP, Channels: 2, MaxRate: ConsoleRate}, r.buildBank
	case kind != "wav":
		n.Tell("encoded", "It was converted to the entry's own format, %s, by ffmpeg.", kind)
		return ffmpegEncode(ctx, audio.MixDown(r.Source.Clip, 2), kind)
	case old != nil && old.Codec == sound.Xbox:
		t.Codec = sound.Xbox
	}
	s, err := t.Convert(ctx, r.Source, r.Loops, n)
	if err != nil {
		return nil, err
	}
	return build(s)
}

func buildWAV(s *sound.Stream) ([]byte, error) {
	write := wav.Write
	if s.Codec == sound.Xbox {
		write = wav.WriteXbox
	}
	var file bytes.Buffer
	err := write(&file, s)
	return file.Bytes(), err
}

func (r *Replacement) buildBank(s *sound.Stream) ([]byte, error) {
	bank, err := fsb.Read(r.Entry.Data)
	if err != nil || len(r.Old) == 0 {
		bank = fsb.NewBank()
		bank.Samples = make([]fsb.Sample, 1)
	}
	sample, err := bank.Samples[r.Options.Track].With(s)
	if err != nil {
		return nil, err
	}
	bank.Samples[r.Options.Track] = sample.Looping(s.Loop != nil)
	return bank.Bytes()
}
