package content

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os/exec"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/fixture"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

// relabelled is a WAV whose header describes its bytes in another way.
func relabelled(channels, bits int) []byte {
	wav, little := fixture.WAV(2), binary.LittleEndian
	little.PutUint16(wav[22:], uint16(channels))
	little.PutUint16(wav[32:], uint16(channels*bits/8))
	little.PutUint16(wav[34:], uint16(bits))
	return wav
}

func TestAWAVThatNoGameHasIsConverted(t *testing.T) {
	for _, variant := range []string{"vpp", "hpi1"} {
		for _, form := range []struct {
			channels, bits int
			stays          bool
		}{{1, 8, true}, {2, 16, true}, {1, 24, false}, {2, 32, false}, {6, 16, false}} {
			c, wav := sample(variant).Clone(), relabelled(form.channels, form.bits)
			must(Replace(t.Context(), draftOf(c), find(c, "beep1").Key, []asset.File{file("new.wav", wav)}, asset.ImportOptions{}))
			for _, e := range []*archive.Entry{find(c, "beep1"), add(c, "new.wav", wav)} {
				got, stayed := tracksOf(c, e)[0], bytes.Equal(must(e.Data.Bytes()), wav)
				if stayed != form.stays || !stayed && (got.Codec != string(sound.PCM16) || got.Channels != min(form.channels, 2)) {
					t.Errorf("%s, %+v: %s became %+v", variant, form, e.Name, got)
				}
			}
			raw, err := Add(t.Context(), draftOf(c), []asset.File{file("raw.wav", wav)}, asset.ImportOptions{Raw: true})
			if !bytes.Equal(must(must(raw, err).Data.Bytes()), wav) {
				t.Errorf("%s, %+v: raw bytes were converted", variant, form)
			}
		}
	}
}

func TestASoundThatOnlyFFmpegReadsIsAddedAsASound(t *testing.T) {
	// A Sun audio file: 441 samples of 16 bits at 22,050 Hz.
	au := append(must(binary.Append([]byte(".snd"), binary.BigEndian, []uint32{24, 882, 3, 22050, 1})), make([]byte, 882)...)
	for _, variant := range []string{"hip-bfbb-gc", "vpp"} {
		t.Run(variant, func(t *testing.T) {
			if _, err := exec.LookPath("ffmpeg"); err == nil {
				c := fixture.Empty(variant)
				if e := add(c, "hum.au", au); viewOf(c).Summary(e) != "0.02 s" {
					t.Errorf("it became the %s %s", asset.TypeLabel(e), e.Name)
				}
			}
			t.Setenv("PATH", t.TempDir())
			if _, err := Add(t.Context(), draftOf(fixture.Empty(variant)), []asset.File{file("hum.au", au)}, asset.ImportOptions{}); !errors.Is(err, asset.ErrNeedsFFmpeg) {
				t.Errorf("without ffmpeg: %v", err)
			}
		})
	}
}

func TestAnAssetThatWasNotConvertedSaysSo(t *testing.T) {
	for _, c := range []struct {
		variant   string
		file      asset.File
		raw, told bool
	}{
		{"hip-bfbb-gc", file("wall.psd", []byte("8BPS")), false, true},
		{"hip-bfbb-gc", file("wall.psd", []byte("8BPS")), true, false},
		{"ho-wii", file("wall.png", fixture.PNG(0)), false, true},
		{"vpp", file("wall.psd", []byte("8BPS")), false, false},
	} {
		added, err := Add(t.Context(), draftOf(fixture.Empty(c.variant)), []asset.File{c.file}, asset.ImportOptions{Raw: c.raw})
		notes := added.Notes.Lines()
		if told := strings.Contains(strings.Join(notes, " "), "not converted"); err != nil || told != c.told {
			t.Errorf("%s into %s, raw %t: %q, %v", c.file.Name, c.variant, c.raw, notes, err)
		}
	}
}
