package window

import (
	"path/filepath"
	"strings"

	"rummage/app/internal/window/command"
	"rummage/app/internal/window/tab"
	"rummage/formats/archive"
)

// codePages are those of the releases that people have. Any other can be typed.
var codePages = []struct {
	label string
	page  archive.CodePage
}{
	{"Western (Windows-1252)", ""},
	{"Central European (Windows-1250)", "windows-1250"},
	{"Cyrillic (Windows-1251)", "windows-1251"},
	{"Japanese (Shift JIS)", "shift_jis"},
	{"Korean (EUC-KR)", "euc-kr"},
	{"Simplified Chinese (GBK)", "gbk"},
	{"Traditional Chinese (Big5)", "big5"},
}

func encodingMenu(w *Window) *command.Command {
	var items menu
	for _, choice := range codePages {
		item := w.onTab(choice.label, "", func(t *tab.Tab) { useCodePage(t, choice.page) })
		item.Checked = func() bool { return w.front() != nil && w.front().Source.CodePage == choice.page }
		items = append(items, item)
	}
	other := w.onTab("Another encoding…", "", askForCodePage)
	everywhere := w.onTab("Use it for this folder and below", "", useCodePageInFolder, onDisk)
	return &command.Command{Label: "Encoding", Enabled: other.Enabled, Children: append(items, other, nil, everywhere)}
}

func useCodePage(t *tab.Tab, page archive.CodePage) {
	t.Stage.ApplyTyping() // in the code page that it was typed for
	t.Archive.UseCodePage(page)
}

func askForCodePage(t *tab.Tab) {
	const hint = "Any name that browsers know, such as windows-1254, koi8-r or ibm866."
	t.Dialogs.Prompt("Read names and texts as", hint, t.Source.CodePage.String(), "Use", func(label string) error {
		page, err := archive.CodePageNamed(strings.TrimSpace(label))
		if err == nil {
			useCodePage(t, page)
		}
		return err
	})
}

func useCodePageInFolder(t *tab.Tab) {
	folder, _ := filepath.Abs(filepath.Dir(t.Archive.State.Path())) // its file is open
	t.Settings.SetCodePage(folder, t.Source.CodePage)
	t.Status.Flash("Archives in " + filepath.Base(folder) + " will open as " + t.Source.CodePage.String() + ".")
}
