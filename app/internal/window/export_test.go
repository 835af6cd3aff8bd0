package window

import (
	"fyne.io/fyne/v2"

	"rummage/formats/archive"
)

// Native is the Fyne window.
func (w *Window) Native() fyne.Window { return w.native }

// OpenUnsaved shows contents that no file could give, such as entries that are slow to read.
func (w *Window) OpenUnsaved(c *archive.Contents, name string) { w.newArchive(c, name) }

// Abandon lets go of everything, and asks nothing.
func (w *Window) Abandon() {
	for len(w.pages) > 0 {
		w.removePage(w.pages[0])
	}
	w.native.Close()
}
