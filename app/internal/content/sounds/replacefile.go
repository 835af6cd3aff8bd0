package sounds

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"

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

// AddWAV adds the sound in e.Data, in whatever form, as a WAV file of 16 bits.
func AddWAV(ctx context.Context, draft *archive.Contents, e archive.Entry, o Options) (*archive.Entry, []string, error) {
	var n notes
	src, err := openSource(ctx, e.Data, &n)
	if err != nil {
		return nil, nil, err
	}
	r := replacement{source: src, loops: o.loops(src.clip.Loop != nil)}
	file, err := r.buildFile(ctx, "wav", &n)
	if err != nil {
		return nil, nil, err
	}
	e.Data = archive.FromBytes(file)
	return addTo(draft, &n, func() (*archive.Entry, error) { return draft.Add(e) })
}

// inFile replaces a sound that is a file: by the new file's own bytes if it is of the same type.
func (r *replacement) inFile(ctx context.Context, draft *archive.Contents, n *notes) error {
	if same, _ := r.entry.Data.Equal(r.file); same && r.options.Loop == LoopKeep {
		return nil
	}
	kind, err := sniffData(r.file)
	if err != nil {
		return err
	}
	held, _ := sniffData(r.entry.Data) // a game may hold one type under the name of another
	asItIs := kind != "" && (kind == r.entry.Type || kind == held) && !IsStudioWAV(r.file)
	changes, err := true, error(nil)
	if !asItIs || kind != "fsb" { // a bank is more than its first sound
		changes, err = r.open(ctx, n)
	} else if _, err = readBank(r.file); err == nil {
		r.options.Loop = LoopKeep
	}
	switch {
	case asItIs && errors.Is(err, ErrNeedsFFmpeg):
	case err != nil || !changes:
		return err
	case asItIs && r.options.Loop != LoopKeep:
		asItIs = r.loops == (r.source.clip.Loop != nil)
	case asItIs && r.loops && r.source.clip.Loop == nil:
		n.addf("The old file had a loop, and this one has none.")
	}
	data := r.file
	if !asItIs {
		converted, err := r.buildFile(ctx, cmp.Or(held, r.entry.Type), n)
		if err != nil {
			return err
		}
		data = archive.FromBytes(converted)
	}
	_, err = draft.SetData(r.entry.Key, data)
	return err
}

func (r *replacement) buildFile(ctx context.Context, kind string, n *notes) ([]byte, error) {
	t := target{codec: sound.PCM16, channels: 2, maxRate: sound.MaxRate}
	build := buildWAV
	switch old := r.replaced().stream; {
	case kind == "dsp":
		t, build = target{codec: sound.DSP, channels: 1, whyMono: "a DSP file has one channel", maxRate: consoleRate}, dsp.Build
	case kind == "vag":
		t.codec, t.channels, t.whyMono, build = sound.VAG, 1, "a VAG file has one channel", vag.Build
	case kind == "fsb":
		t, build = target{codec: sound.DSP, channels: 2, maxRate: consoleRate}, r.buildBank
	case kind != "wav":
		n.addf("It was converted to the entry's own format, %s, by ffmpeg.", kind)
		return ffmpegEncode(ctx, audio.MixDown(r.source.clip, 2), kind)
	case old != nil && old.Codec == sound.Xbox:
		t.codec = sound.Xbox
	}
	s, err := t.convert(ctx, r.source, r.loops, n)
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

func (r *replacement) buildBank(s *sound.Stream) ([]byte, error) {
	bank, err := fsb.Read(r.entry.Data)
	if err != nil || len(r.old) == 0 {
		bank = fsb.NewBank()
		bank.Samples = make([]fsb.Sample, 1)
	}
	sample, err := bank.Samples[r.options.Track].With(s)
	if err != nil {
		return nil, err
	}
	bank.Samples[r.options.Track] = sample.Looping(s.Loop != nil)
	return bank.Bytes()
}
