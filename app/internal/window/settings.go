package window

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"time"

	"fyne.io/fyne/v2"

	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/remembered"
	"rummage/preview"
)

// settings is what the window remembers. A key, once released, keeps its meaning.
type settings struct{ *remembered.Values }

// The keys that are read as they are.
const (
	treeSplitKey    = "width.tree"
	detailsSplitKey = "width.details"
	keepSizeKey     = "import.keepSize"
	keepAlphaKey    = "import.keepTransparency"
)

// The folders that are remembered, each for its own kind of question.
const (
	archiveFolderKey = "folder.archives"
	exportFolderKey  = "folder.export"
	importFolderKey  = "folder.import"
)

func (s settings) windowSize() fyne.Size {
	size := fyne.NewSize(float32(s.Number("window.width", 1200)), float32(s.Number("window.height", 740)))
	return size.Max(fyne.NewSize(640, 400))
}

func (s settings) setWindowSize(size fyne.Size) {
	s.SetNumber("window.width", float64(size.Width))
	s.SetNumber("window.height", float64(size.Height))
}

func (s settings) order() outline.Order {
	return outline.Order(cmp.Or(s.Text("order"), string(outline.ByName)))
}

func (w *Window) setOrder(order outline.Order) {
	w.settings.SetText("order", string(order))
	for _, t := range w.archives() {
		t.run(job{title: "Sorting"})
	}
}

func (s settings) sound() preview.SoundSettings {
	return preview.SoundSettings{Volume: s.Number("sound.volume", 0.8), Loop: s.Flag("sound.loop"), PlayOnSelection: s.Flag("sound.playOnSelection")}
}

// soundSavingDelay lets a drag of the volume end before the file is written.
const soundSavingDelay = time.Second / 2

func (w *Window) saveSound() {
	w.soundSaving.Stop()
	s, sound := w.settings, w.speaker.Settings()
	s.SetNumber("sound.volume", sound.Volume)
	s.SetFlag("sound.loop", sound.Loop)
	s.SetFlag("sound.playOnSelection", sound.PlayOnSelection)
}

const (
	recentKey = "recent"
	maxRecent = 8
)

func (s settings) recent() []string { return s.List(recentKey) }

func (s settings) addRecent(path string) {
	if absolute, err := filepath.Abs(path); err == nil {
		recent := slices.Insert(s.recentBut(absolute), 0, absolute)
		s.SetList(recentKey, recent[:min(len(recent), maxRecent)])
	}
}

func (s settings) dropRecent(path string) { s.SetList(recentKey, s.recentBut(path)) }

func (s settings) recentBut(path string) []string {
	return slices.DeleteFunc(slices.Clone(s.recent()), func(other string) bool { return other == path })
}

// folder is the first that exists of a remembered folder, the last archive's, and the present one.
func (s settings) folder(key string) string {
	for _, folder := range []string{s.Text(key), s.Text(archiveFolderKey)} {
		if isFolder(folder) {
			return folder
		}
	}
	folder, _ := os.Getwd() // without one, the picker says so
	return folder
}

func (s settings) setFolder(key, folder string) {
	if absolute, err := filepath.Abs(folder); err == nil {
		s.SetText(key, absolute)
	}
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
