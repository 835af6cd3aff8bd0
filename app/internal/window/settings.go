package window

import (
	"os"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"rummage/app/internal/window/outline"
	"rummage/assets/theme"
	"rummage/preview"
)

// settings is what the window remembers. A key, once released, keeps its meaning.
type settings struct{ fyne.Preferences }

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
	size := fyne.NewSize(float32(s.FloatWithFallback("window.width", 1200)), float32(s.FloatWithFallback("window.height", 740)))
	return size.Max(fyne.NewSize(640, 400))
}

func (s settings) setWindowSize(size fyne.Size) {
	s.SetFloat("window.width", float64(size.Width))
	s.SetFloat("window.height", float64(size.Height))
}

func (s settings) theme() theme.Choice {
	return theme.Choice(s.StringWithFallback("theme", string(theme.System)))
}

func (w *Window) setTheme(choice theme.Choice) {
	w.settings.SetString("theme", string(choice))
	w.applyTheme()
}

func (w *Window) applyTheme() { w.app.Settings().SetTheme(theme.New(w.settings.theme())) }

func (s settings) order() outline.Order {
	return outline.Order(s.StringWithFallback("order", string(outline.ByName)))
}

func (w *Window) setOrder(order outline.Order) {
	w.settings.SetString("order", string(order))
	for _, t := range w.archives() {
		t.run(job{title: "Sorting"})
	}
}

func (s settings) sound() preview.SoundSettings {
	return preview.SoundSettings{Volume: s.FloatWithFallback("sound.volume", 0.8), Loop: s.Bool("sound.loop"), PlayOnSelection: s.Bool("sound.playOnSelection")}
}

func (s settings) setSound(sound preview.SoundSettings) {
	s.SetFloat("sound.volume", sound.Volume)
	s.SetBool("sound.loop", sound.Loop)
	s.SetBool("sound.playOnSelection", sound.PlayOnSelection)
}

const (
	recentKey = "recent"
	maxRecent = 8
)

func (s settings) recent() []string { return s.StringList(recentKey) }

func (s settings) addRecent(path string) {
	if absolute, err := filepath.Abs(path); err == nil {
		recent := slices.Insert(s.recentBut(absolute), 0, absolute)
		s.SetStringList(recentKey, recent[:min(len(recent), maxRecent)])
	}
}

func (s settings) dropRecent(path string) { s.SetStringList(recentKey, s.recentBut(path)) }

func (s settings) recentBut(path string) []string {
	return slices.DeleteFunc(slices.Clone(s.recent()), func(other string) bool { return other == path })
}

// folder is the first that exists of a remembered folder, the last archive's, and the present one.
func (s settings) folder(key string) string {
	for _, folder := range []string{s.String(key), s.String(archiveFolderKey)} {
		if isFolder(folder) {
			return folder
		}
	}
	folder, _ := os.Getwd() // without one, the picker says so
	return folder
}

func (s settings) setFolder(key, folder string) {
	if absolute, err := filepath.Abs(folder); err == nil {
		s.SetString(key, absolute)
	}
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
