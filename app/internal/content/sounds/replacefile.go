package sounds

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/dsp"
	"rummage/formats/fsb"
	"rummage/formats/ogg"
	"rummage/formats/sound"
	"rummage/formats/vag"
	"rummage/formats/wav"
)

// IsStudioWAV reports whether a file is a WAV in a form that editors save and that the games cannot read.
func IsStudioWAV(file *archive.Data) bool { return StudioTrait(file) != "" }

// StudioTrait names what a WAV has that the games' own files never do, or is empty.
func StudioTrait(file *archive.Data) string {
	head, err := file.Head(archive.HeadSize)
	if err != nil || !wav.Matches(head) {
		return ""
	}
	s, err := wav.Read(file)
	plain := []sound.Codec{sound.PCM8, sound.PCM16, sound.Microsoft, sound.IMA, sound.Xbox}
	switch oddity := wav.Oddity(file); {
	case err != nil || oddity != "":
		return oddity
	case s.Channels > 2:
		return asset.Channels(s.Channels)
	case !slices.Contains(plain, s.Codec):
		return "samples in " + string(s.Codec)
	}
	return ""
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

// Rewritten gives the sound in an entry, in whatever form, as a plain file of the entry's type.
func Rewritten(ctx context.Context, _ *asset.View, e *archive.Entry) (file []byte, notes asset.Notes, err error) {
	source, err := OpenSource(ctx, e.Data, &notes)
	if err != nil {
		return nil, nil, err
	}
	r := Replacement{Source: source, Loops: source.Clip.Loop != nil}
	file, err = r.buildFile(ctx, e.Type, &notes)
	return file, notes, err
}

// putFile replaces a sound that is a file: by the new file's own bytes if it is of the same type.
func putFile(ctx context.Context, draft *asset.View, r *Replacement, n *asset.Notes) error {
	if r.OnlyLoop {
		return putLoop(ctx, draft, r, n)
	}
	if same, _ := r.Entry.Data.Equal(r.file); same && r.Options.Loop == asset.LoopKeep {
		return nil
	}
	kind, err := SniffData(r.file)
	if err != nil {
		return err
	}
	held, _ := SniffData(r.Entry.Data) // a game may hold one type under the name of another
	asItIs := kind != "" && (kind == r.Entry.Type || kind == held) && !IsStudioWAV(r.file) &&
		!isOtherOgg(r.file, r.Replaced())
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
	case r.amplified:
		asItIs = false
	case asItIs && r.Options.Loop != asset.LoopKeep:
		asItIs = r.Loops == (r.Source.Clip.Loop != nil) && !r.inherited
	case asItIs && r.Loops && r.Source.Stream != nil && (r.inherited || r.Source.Clip.Region != nil):
		asItIs = false // the loop can be written in without loss
	case asItIs && r.Loops && (r.inherited || r.Source.Clip.Loop == nil):
		*n = slices.DeleteFunc(*n, func(note asset.Note) bool {
			return note.Code == loopInherited || note.Code == loopLost
		})
		n.Tell(loopLost, "The old file had a loop, and this one has none.")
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

// putLoop keeps a WAV's codec and its other chunks.
func putLoop(ctx context.Context, draft *asset.View, r *Replacement, n *asset.Notes) error {
	kind, err := SniffData(r.Entry.Data)
	var file []byte
	switch {
	case err != nil:
	case kind == "wav" && wav.Oddity(r.Entry.Data) == "":
		file, err = wav.WithLoop(r.Entry.Data, r.Source.Clip.Loop)
	default:
		file, err = r.buildFile(ctx, cmp.Or(kind, r.Entry.Type), n)
	}
	if err == nil {
		_, err = draft.SetData(r.Entry.Key, archive.FromBytes(file))
	}
	return err
}

func (r *Replacement) buildFile(ctx context.Context, kind string, n *asset.Notes) ([]byte, error) {
	t := Target{Codec: sound.PCM16, Channels: 2, MaxRate: sound.MaxRate}
	build := buildWAV
	switch old := r.Replaced().Stream; {
	case kind == "dsp":
		t = Target{Codec: sound.DSP, Channels: 1, WhyMono: "a DSP file has one channel", MaxRate: ConsoleRate}
		build = dsp.Build
	case kind == "vag":
		t.Codec, t.Channels, t.WhyMono, build = sound.VAG, 1, "a VAG file has one channel", vag.Build
	case kind == "fsb":
		t, build = Target{Codec: sound.DSP, Channels: 2, MaxRate: ConsoleRate}, r.buildBank
	case kind != "wav":
		return r.buildCompressed(ctx, kind, n)
	case old != nil && old.Codec == sound.Xbox:
		t.Codec = sound.Xbox
	}
	s, err := t.Convert(ctx, r.Source, r.Loops, n)
	if err != nil {
		return nil, err
	}
	return build(s)
}

// isOtherOgg reports whether a file is an Ogg of another codec than the Vorbis that it is to replace.
func isOtherOgg(file *archive.Data, old asset.Sound) bool {
	head, _ := file.Head(archive.HeadSize) // a fault shows when the file is read
	if old.Codec != ogg.Vorbis || !ogg.Matches(head) {
		return false
	}
	f, err := ogg.Read(file)
	return err == nil && f.Codec != ogg.Vorbis
}

var mp3Rates = []int{8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000}

// buildCompressed is for the types that ffmpeg writes.
func (r *Replacement) buildCompressed(ctx context.Context, kind string, n *asset.Notes) ([]byte, error) {
	t := Target{Codec: sound.PCM16, Channels: 2, MaxRate: sound.MaxRate}
	if rate := r.Source.Clip.Rate; kind == "mp3" && !slices.Contains(mp3Rates, rate) {
		above, _ := slices.BinarySearch(mp3Rates[:len(mp3Rates)-1], rate)
		t.OnlyRate = mp3Rates[above]
		t.WhyRate = "as an MP3 has only a few rates"
	}
	if strings.HasPrefix(kind, "aif") {
		kind = "aiff"
		if r.Loops {
			n.Tell(loopLost, "The loop was lost, as Rummage writes none in an AIFF.")
		}
	}
	var steps asset.Notes
	s, err := t.Convert(ctx, r.Source, r.Loops && kind != "aiff", &steps)
	if err != nil {
		return nil, err
	}
	clip, err := s.Decode(ctx)
	if err != nil {
		return nil, err
	}
	*n = append(*n, slices.DeleteFunc(steps, func(note asset.Note) bool { return note.Code == encoded })...)
	n.Tell(encoded, "It was converted to the entry's own format, %s, by ffmpeg.", kind)
	return ffmpegEncode(ctx, clip, kind)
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
