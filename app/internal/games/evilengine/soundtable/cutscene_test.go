package soundtable_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	st "rummage/app/internal/content/sounds/testdata/soundtest"
	"rummage/app/internal/demo/reel"
	"rummage/app/internal/document"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sound"
)

const rate, frames = 22050, 6000

func tone(pitch float64) *audio.Clip {
	clip := &audio.Clip{Rate: rate, Channels: 1}
	for i := range frames {
		clip.Samples = append(clip.Samples, int16(9000*math.Sin(2*math.Pi*pitch*float64(i)/rate)))
	}
	return clip
}

func pair(left, right *audio.Clip) *audio.Clip {
	both := &audio.Clip{Rate: rate, Channels: 2}
	for i := range left.Samples {
		both.Samples = append(both.Samples, left.Samples[i], right.Samples[i])
	}
	return both
}

// pitchOf counts the crossings of zero in one channel of a clip, away from its ends.
func pitchOf(clip *audio.Clip, side int) float64 {
	const from, to = 200, 5000
	crossings := 0
	for i := from; i < to; i++ {
		if clip.Samples[i*clip.Channels+side] < 0 != (clip.Samples[(i+1)*clip.Channels+side] < 0) {
			crossings++
		}
	}
	return math.Round(float64(crossings)/2*rate/(to-from)/50) * 50
}

type studio struct {
	*archive.Contents
	t *testing.T
}

func newStudio(t *testing.T, game, platform string) studio {
	at := slices.IndexFunc(hip.Format.Variants, func(v archive.Variant) bool {
		return v.Game == game && v.Platform == platform
	})
	return studio{hip.Format.Variants[at].Empty(), t}
}

func (s studio) channel(name string, pitch float64) reel.Channel {
	codec := map[string]sound.Codec{hip.GameCube: sound.DSP, hip.Xbox: sound.Xbox, hip.PS2: sound.VAG}[s.Platform]
	return reel.Channel{Name: name, Stream: fixture.Must(sound.Encode(s.t.Context(), tone(pitch), codec))}
}

// intro has a left at 300 Hz and a right at 500.
func (s studio) intro() reel.Cutscene {
	stereo := []reel.Channel{s.channel("left", 300), s.channel("right", 500)}
	return reel.Cutscene{Name: "intro", Models: []string{"hero"}, Tracks: [][]reel.Channel{stereo}}
}

func (s studio) entry(name string) *archive.Entry { return s.Entry(hip.Key(hip.NameID(name))) }

func (s studio) bytes(name string) []byte { return fixture.Must(s.entry(name).Data.Bytes()) }

func (s studio) tracks(name string) asset.Tracks {
	return sample.Value(s.Contents, s.entry(name)).(asset.Tracks)
}

func (s studio) wantPitches(name string, track int, want ...float64) {
	s.t.Helper()
	clip, err := s.tracks(name).Sounds[track].Decode(s.t.Context())
	if err != nil {
		s.t.Fatal(err)
	}
	var got []float64
	for side := range clip.Channels {
		got = append(got, pitchOf(clip, side))
	}
	if !slices.Equal(got, want) {
		s.t.Errorf("track %d of %s plays %v Hz, want %v", track, name, got, want)
	}
}

func (s studio) drop(name string, data *archive.Data, o asset.ImportOptions) (asset.Notes, error) {
	return content.Replace(s.t.Context(), sample.Draft(s.Contents), s.entry(name).Key, sample.Dropped(data), o)
}

func (s studio) reopened() studio {
	raw := fixture.Must(archive.Build(hip.Format.Write, s.Contents))
	return studio{fixture.Must(hip.Format.Read(archive.FromBytes(raw), "a.hop")).Contents, s.t}
}

func (s studio) codes(name string) (codes []asset.Code) {
	v := sample.View(s.Contents)
	for _, note := range v.Type(s.entry(name)).Check(v, s.entry(name)) {
		codes = append(codes, note.Code)
	}
	return codes
}

func (s studio) export(name string) (content.Exported, string) {
	folder := s.t.TempDir()
	entries := []*archive.Entry{s.entry(name)}
	results, err := content.Export(s.t.Context(), sample.View(s.Contents), entries, folder, content.ExportOptions{})
	return fixture.Must(results, err)[0], folder
}

func TestACutsceneIsPlayedReplacedAndRevertedOnEachConsole(t *testing.T) {
	for _, v := range [][2]string{
		{hip.Scooby, hip.GameCube}, {hip.BFBB, hip.GameCube}, {hip.Movie, hip.GameCube}, {hip.BFBB, hip.Xbox},
		{hip.Movie, hip.Xbox}, {hip.Scooby, hip.PS2}, {hip.BFBB, hip.PS2}, {hip.Incredibles, hip.PS2},
	} {
		t.Run(v[0]+" "+v[1], func(t *testing.T) {
			s := newStudio(t, v[0], v[1])
			fixture.Check(reel.Add(s.Contents, s.intro()))
			saved := studio{s.Clone(), t}
			s.wantPitches("intro", 0, 300, 500)
			if notes := content.Advice(sample.View(s.Contents)); notes.Has("sound-missing") || s.codes("intro") != nil {
				t.Errorf("a sound cutscene has the warnings %v and %v", notes, s.codes("intro"))
			}

			dropped := st.WAV(audio.Resample(pair(tone(700), tone(900)), 44100))
			notes, err := s.drop("intro", dropped, asset.ImportOptions{})
			if err != nil || !notes.Has(asset.Untried) || !notes.Has("resampled") {
				t.Fatalf("replacing gives %v, %v", notes, err)
			}
			s.wantPitches("intro", 0, 700, 900)
			if v[0] != hip.Scooby { // whose archives do not say their platform
				s.reopened().wantPitches("intro", 0, 700, 900)
			}
			wantOnlySoundChanged(t, saved, s)

			change := document.Change{Before: saved.entry("intro"), After: s.entry("intro")}
			fixture.Check(content.Revert(sample.Draft(s.Contents), saved.Contents, change))
			if !slices.Equal(s.Entries(), saved.Entries()) {
				t.Error("reverting the cutscene left something changed")
			}
		})
	}
}

func wantOnlySoundChanged(t *testing.T, was, now studio) {
	t.Helper()
	const firstSlice, coefsAndStart = 2048, 32 + 2
	before, after := was.bytes("intro"), now.bytes("intro")
	if len(before) != len(after) || !bytes.Equal(before[:firstSlice], after[:firstSlice]) {
		t.Error("the cutscene's size or header changed")
	}
	if was.entry("cutscene_table") != now.entry("cutscene_table") {
		t.Error("the table of contents changed")
	}
	changed, oldTable := 0, was.bytes("sound_info")
	for at, b := range now.bytes("sound_info") {
		if b != oldTable[at] {
			changed++
		}
	}
	if changed > 2*coefsAndStart || (changed > 0) != (now.Platform == hip.GameCube) {
		t.Errorf("%d bytes of the sound table changed", changed)
	}
}

func TestLanguagesAreListedExportedAndReplacedApart(t *testing.T) {
	s := newStudio(t, hip.Movie, hip.GameCube)
	intro := s.intro()
	intro.Tracks = append(intro.Tracks, []reel.Channel{s.channel("french", 600)})
	fixture.Check(reel.Add(s.Contents, intro))
	listed := s.tracks("intro")
	if len(listed.Parts) != 2 || listed.Parts[1].Name != "Camera" || listed.Sounds[1].Name != "french, language 2" {
		t.Errorf("it lists %+v", listed)
	}
	s.wantPitches("right", 0, 500)
	if table := s.tracks("sound_info").Sounds; len(table) != 3 || table[0].Silent != "" {
		t.Errorf("the sound table lists %+v", table)
	}

	exported, folder := s.export("intro")
	if len(exported.Paths) != 3 || !strings.HasSuffix(exported.Paths[2], ".bin") || exported.Notes != nil {
		t.Fatalf("the export is %+v", exported)
	}
	before := s.entry("intro")
	for _, path := range exported.Paths {
		file := archive.FromBytes(fixture.Must(os.ReadFile(filepath.Join(folder, path))))
		if fixture.Must(s.drop("intro", file, asset.ImportOptions{})); s.entry("intro") != before {
			t.Errorf("dropping %s back changed the cutscene", path)
		}
	}

	long := tone(800)
	long.Samples = append(long.Samples, long.Samples...)
	notes := fixture.Must(s.drop("intro", st.WAV(pair(long, long)), asset.ImportOptions{Track: 1}))
	if !notes.Has("cut") || !notes.Has("mixed-down") {
		t.Errorf("a long stereo sound gives %v", notes)
	}
	fixture.Must(s.drop("right", st.WAV(tone(1000)), asset.ImportOptions{}))
	s.wantPitches("intro", 0, 300, 1000)
	s.wantPitches("intro", 1, 800)
	fixture.Must(s.drop("intro", st.WAV(tone(400)), asset.ImportOptions{}))
	s.wantPitches("intro", 0, 400, 400)
}

func TestARowThatTwoCutscenesShareStays(t *testing.T) {
	s := newStudio(t, hip.BFBB, hip.GameCube)
	again := s.intro()
	again.Name = "outro"
	fixture.Check(reel.Add(s.Contents, s.intro(), again))
	table := s.entry("sound_info")
	fixture.Must(s.drop("outro", st.WAV(tone(400)), asset.ImportOptions{}))
	s.wantPitches("outro", 0, 400, 400)
	if s.wantPitches("intro", 0, 300, 500); s.entry("sound_info") != table {
		t.Error("the shared rows changed")
	}
}

func TestWhatFailsItsTestsStaysRawWithAWarning(t *testing.T) {
	for code, damage := range map[asset.Code]func(s studio){
		"cutscene-unreadable": func(s studio) {
			fixture.Must(s.SetData(s.entry("intro").Key, s.entry("intro").Data.Slice(0, 3000)))
		},
		"cutscene-sound-unreadable": func(s studio) { s.Remove(s.entry("sound_info").Key) },
	} {
		s := newStudio(t, hip.BFBB, hip.GameCube)
		fixture.Check(reel.Add(s.Contents, s.intro()))
		damage(s)
		before := s.entry("intro")
		exported, _ := s.export("intro")
		if len(exported.Paths) != 1 || len(exported.Notes) != 1 || exported.Err != nil {
			t.Errorf("%s: the export is %+v", code, exported)
		}
		_, err := s.drop("intro", st.WAV(tone(400)), asset.ImportOptions{})
		if err == nil || s.entry("intro") != before {
			t.Errorf("%s: it was replaced", code)
		}
		if got := s.codes("intro"); !slices.Equal(got, []asset.Code{code}) {
			t.Errorf("the warnings are %v, want %s", got, code)
		}
	}
}

func TestWithoutARowTheRateIsAssumed(t *testing.T) {
	for _, platform := range []string{hip.Xbox, hip.PS2} {
		s := newStudio(t, hip.BFBB, platform)
		fixture.Check(reel.Add(s.Contents, s.intro()))
		s.Remove(s.entry("sound_info").Key)
		s.wantPitches("intro", 0, 300, 500)
		if got := s.codes("intro"); !slices.Equal(got, []asset.Code{"cutscene-sound-doubtful"}) {
			t.Errorf("%s: the warnings are %v", platform, got)
		}
	}
}

func TestRawBytesRefreshTheTableOfContents(t *testing.T) {
	s, other := newStudio(t, hip.BFBB, hip.Xbox), newStudio(t, hip.BFBB, hip.Xbox)
	fixture.Check(reel.Add(s.Contents, s.intro()))
	fixture.Check(reel.Add(other.Contents, reel.Cutscene{Name: "intro", Models: []string{"a", "b"}}))
	saved := studio{s.Clone(), t}

	stale := studio{s.Clone(), t}
	fixture.Must(stale.SetData(s.entry("intro").Key, other.entry("intro").Data))
	if got := stale.codes("intro"); !slices.Equal(got, []asset.Code{"cutscene-table-stale"}) {
		t.Errorf("a header that differs from its copy gives %v", got)
	}

	fixture.Must(s.drop("intro", other.entry("intro").Data, asset.ImportOptions{}))
	if !bytes.Equal(s.bytes("cutscene_table"), other.bytes("cutscene_table")) {
		t.Error("the table does not have the new header")
	}
	change := document.Change{Before: saved.entry("intro"), After: s.entry("intro")}
	fixture.Check(content.Revert(sample.Draft(s.Contents), saved.Contents, change))
	if !slices.Equal(s.Entries(), saved.Entries()) {
		t.Error("reverting the cutscene left something changed")
	}
}
