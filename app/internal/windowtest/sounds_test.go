package windowtest

import (
	"testing"

	"fyne.io/fyne/v2"

	st "rummage/app/internal/content/sounds/testdata/soundtest"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/preview"
)

func toneFile(frames int, divisor int16) []byte {
	tone := st.Tone(22050, 1, frames, 300)
	for i := range tone.Samples {
		tone.Samples[i] /= divisor
	}
	return fixture.Must(st.WAV(tone).Bytes())
}

func TestALoopIsTypedDraggedAndUndone(t *testing.T) {
	level := sample.Archive("hip-scooby-gc", sample.Files{"hum.wav": toneFile(8000, 1)})
	inArchive(t, "level.HIP", level, func(u *user) {
		u.click("hum")
		u.press("Ctrl+Shift+P")
		u.answer("4000 8000")
		u.sees("Loops from 4,000 to 8,000", "1 unsaved change")
		middle := u.middleOf(first[*preview.Sound](u)).SubtractXY(0, 60)
		u.drag(middle, fyne.NewPos(middle.X-first[*preview.Sound](u).Size().Width/2+8, middle.Y))
		u.sees("Loops from 0 to 8,000")
		u.press("Ctrl+=", "Ctrl+=", "Ctrl+Z")
		u.sees("Loops from 4,000 to 8,000", "4×")
	})
}

func TestAnImportOffersTheOldLoudnessAndShowsTheMemory(t *testing.T) {
	level := sample.Archive("hip-bfbb-ps2", sample.Files{"hum.wav": toneFile(28*62, 4)})
	inArchive(t, "level.HIP", level, func(u *user) {
		u.click("hum")
		u.sees("Sound memory: 1.0 KB of 1.7 MB")
		u.drop(u.at("hum"), u.file("loud.wav", toneFile(28*126, 1)))
		u.sees("12 dB louder", "Sound memory: 1.0 KB → 2.0 KB")
		u.click("Match the old loudness")
		u.sees("dB softer, to match")
		u.press("Ctrl+Z")
		u.seesNo("unsaved change")
	})
}
