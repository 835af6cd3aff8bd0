package sounds

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	st "rummage/app/internal/content/sounds/testdata/soundtest"
	"rummage/app/internal/fixture"
	"rummage/audio"
	"rummage/formats/archive"
	outside "rummage/formats/sound/testdata/soundtest"
)

// replaced is what an entry holds after a file has replaced it.
func replaced(t *testing.T, name string, old, file *archive.Data, o asset.ImportOptions) (*audio.Clip, asset.Notes) {
	t.Helper()
	c := holding(name, old)
	notes := fixture.Must(replace(t, c, name, file, o))
	return fixture.Must(soundOf(c, name).Decode(t.Context())), notes
}

func TestALoopOutlastsAnEditorThatDropsIt(t *testing.T) {
	old := st.WAV(st.Looped(st.Tone(8000, 1, 4000, 300), 1000, 3000))
	for rate, scale := range map[int]int{8000: 1, 16000: 2} {
		got, notes := replaced(t, "a.wav", old, st.WAV(st.Tone(rate, 1, 4000*scale, 500)), asset.ImportOptions{})
		outside.Loops(t, got.Loop, 1000*scale, 3000*scale)
		if !notes.Has(loopInherited) {
			t.Errorf("the notes are %v", notes)
		}
	}
	got, notes := replaced(t, "a.wav", old, st.WAV(st.Tone(8000, 1, 5000, 500)), asset.ImportOptions{Loop: asset.LoopOn})
	outside.Loops(t, got.Loop, 0, 5000)
	if !notes.Has(loopLost) {
		t.Errorf("the notes are %v", notes)
	}
}

func TestAMarkerIsWhereToLoopButNoReasonTo(t *testing.T) {
	cue := "cue \x1C\x00\x00\x00\x01\x00\x00\x00" + strings.Repeat("\x00", 20) + "\x70\x00\x00\x00"
	file := archive.FromBytes(append(fixture.Must(st.WAV(st.Tone(8000, 1, 1400, 500)).Bytes()), cue...))
	once := archive.FromBytes(st.ConsoleFiles(t)["dsp"])
	if got, notes := replaced(t, "a.dsp", once, file, asset.ImportOptions{}); got.Loop != nil || !notes.Has("region-unused") {
		t.Errorf("the loop is %v, and the notes %v", got.Loop, notes)
	}
	got, _ := replaced(t, "a.dsp", once, file, asset.ImportOptions{Loop: asset.LoopOn})
	outside.Loops(t, got.Loop, 0x70, 1400)
	got, _ = replaced(t, "a.wav", st.WAV(st.Looped(st.Tone(8000, 1, 99, 300), 0, 99)), file, asset.ImportOptions{})
	outside.Loops(t, got.Loop, 0x70, 1400)
}

func TestTagsOfALoopComeThroughFFmpeg(t *testing.T) {
	clip := st.Tone(48000, 1, 2000, 440)
	for _, format := range []string{"wv", "ogg -c:a libopus", "mp4 -c:a alac -movflags use_metadata_tags"} {
		file := outside.Encoded(t, clip, "-metadata LOOPSTART=100 -metadata LOOPEND=1500 -f "+format)
		source := fixture.Must(OpenSource(t.Context(), archive.FromBytes(file), new(asset.Notes)))
		outside.Near(t, source.Clip.Samples, clip.Samples, 15)
		outside.Loops(t, source.Clip.Loop, 100, 1500)
	}
}

func TestFFmpegWritesLengthsAndLoopsAndLeavesNothing(t *testing.T) {
	clip := st.Looped(st.Tone(44100, 1, 9000, 440), 100, 8000)
	files := madeByFFmpeg(t, st.Tone(44100, 1, 500, 300))
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	t.Chdir(temporary)
	for kind, old := range files {
		got, _ := replaced(t, "a."+kind, archive.FromBytes(old), st.WAV(clip), asset.ImportOptions{})
		outside.Near(t, got.Samples, clip.Samples, 20)
		outside.Loops(t, got.Loop, 100, 8000)
	}
	if left := fixture.Must(os.ReadDir(temporary)); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
	if flac := files["flac"]; flac != nil && !slices.Equal(flac[22:26], []byte{0, 0, 0x01, 0xF4}) {
		t.Errorf("the FLAC's header gives the length % X", flac[22:26])
	}
}

func TestOpusNeedsFFmpeg(t *testing.T) {
	file := archive.FromBytes(outside.Encoded(t, st.Tone(48000, 2, 10000, 440), "-f ogg -c:a libopus"))
	t.Setenv("PATH", t.TempDir())
	s := soundOf(holding("a.ogg", file), "a.ogg")
	if _, err := s.Decode(t.Context()); !errors.Is(err, asset.ErrNeedsFFmpeg) || s.Channels != 2 || s.Frames != 10000 {
		t.Errorf("%+v, %v", s, err)
	}
}

func TestWhatDecodingChangesIsToldOnExport(t *testing.T) {
	const loud = "RIFF\x28\x00\x00\x00WAVEfmt \x10\x00\x00\x00\x03\x00\x01\x00\x40\x1F\x00\x00\x00\x7D\x00\x00\x04\x00\x20\x00" +
		"data\x04\x00\x00\x00\x00\x00\x00\x40"
	c := holding("a.wav", archive.FromBytes([]byte(loud)))
	if got := fixture.Must(File.export(t.Context(), nil, c.Entry("a.wav"), asset.ExportOptions{})); !got.Notes.Has(changed) {
		t.Errorf("the notes are %v", got.Notes)
	}
}
