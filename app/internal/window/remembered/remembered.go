// Package remembered keeps settings in a file. Fyne's own preferences are emptied and then
// written in place, and its watcher of that file prints an error if it looks in between.
package remembered

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"rummage/preview"
)

// Values are settings by name. Names that it does not know are kept. It is for one goroutine.
type Values struct {
	path string
	file struct {
		Flags   map[string]bool     `json:"flags"`
		Numbers map[string]float64  `json:"numbers"`
		Texts   map[string]string   `json:"texts"`
		Lists   map[string][]string `json:"lists"`
	}
}

// Load reads what it can of a file, which need not exist.
func Load(path string) *Values {
	v := &Values{path: path}
	if stored, err := os.ReadFile(path); err == nil {
		_ = json.Unmarshal(stored, &v.file) // a setting that cannot be read is back at its default
	}
	return v
}

// Flag is false unless it was set.
func (v *Values) Flag(name string) bool { return v.file.Flags[name] }

// Number returns a number, or the usual one if it was never set.
func (v *Values) Number(name string, usual float64) float64 {
	if number, set := v.file.Numbers[name]; set {
		return number
	}
	return usual
}

// Text is empty unless it was set.
func (v *Values) Text(name string) string { return v.file.Texts[name] }

// List is empty unless it was set. The caller must not change it.
func (v *Values) List(name string) []string { return v.file.Lists[name] }

// SetFlag saves a flag.
func (v *Values) SetFlag(name string, flag bool) { set(v, &v.file.Flags, name, flag) }

// SetNumber saves a number.
func (v *Values) SetNumber(name string, number float64) { set(v, &v.file.Numbers, name, number) }

// SetText saves a text.
func (v *Values) SetText(name, text string) { set(v, &v.file.Texts, name, text) }

// SetList saves a list.
func (v *Values) SetList(name string, list []string) {
	if !slices.Equal(list, v.List(name)) {
		if v.file.Lists == nil {
			v.file.Lists = map[string][]string{}
		}
		v.file.Lists[name] = list
		v.save()
	}
}

func set[T bool | float64 | string](v *Values, values *map[string]T, name string, value T) {
	if was, known := (*values)[name]; known && was == value {
		return
	}
	if *values == nil {
		*values = map[string]T{}
	}
	(*values)[name] = value
	v.save()
}

// save replaces the file whole. Where that fails, the settings last for this run only.
func (v *Values) save() {
	stored, err := json.MarshalIndent(v.file, "", "\t")
	if err != nil || os.MkdirAll(filepath.Dir(v.path), 0o700) != nil {
		return
	}
	temporary, err := os.CreateTemp(filepath.Dir(v.path), ".settings-")
	if err != nil {
		return
	}
	_, err = temporary.Write(stored)
	if errors.Join(err, temporary.Close()) != nil || os.Rename(temporary.Name(), v.path) != nil {
		_ = os.Remove(temporary.Name())
	}
}

// The names of the settings. A name, once released, keeps its meaning.
const (
	WindowWidth      = "window.width"
	WindowHeight     = "window.height"
	TreeWidth        = "width.tree"
	DetailsWidth     = "width.details"
	FieldsWidth      = "width.fields"
	Order            = "order"
	Grouping         = "grouping"
	TileSize         = "tiles.size"
	PicturedView     = "view.pictured" // of a group with something to see or hear
	PlainView        = "view.plain"    // of any other
	Theme            = "theme"
	KeepSize         = "import.keepSize"
	MatchLoudness    = "import.matchLoudness"
	KeepTransparency = "import.keepTransparency"
	Recent           = "recent"

	// Each kind of question remembers its own folder.
	ArchiveFolder = "folder.archives"
	ExportFolder  = "folder.export"
	ImportFolder  = "folder.import"
)

// Sound is how sounds are played.
func (v *Values) Sound() preview.SoundSettings {
	return preview.SoundSettings{
		Volume: v.Number("sound.volume", 0.8), Loop: v.Flag("sound.loop"),
		PlayOnSelection: v.Flag("sound.playOnSelection"),
	}
}

// SetSound saves that.
func (v *Values) SetSound(sound preview.SoundSettings) {
	v.SetNumber("sound.volume", sound.Volume)
	v.SetFlag("sound.loop", sound.Loop)
	v.SetFlag("sound.playOnSelection", sound.PlayOnSelection)
}

// AddRecent puts a path first among the recent ones.
func (v *Values) AddRecent(path string) {
	const most = 8
	if absolute, err := filepath.Abs(path); err == nil {
		recent := slices.Insert(v.recentBut(absolute), 0, absolute)
		v.SetList(Recent, recent[:min(len(recent), most)])
	}
}

// DropRecent takes one out.
func (v *Values) DropRecent(path string) { v.SetList(Recent, v.recentBut(path)) }

func (v *Values) recentBut(path string) []string {
	return slices.DeleteFunc(slices.Clone(v.List(Recent)), func(other string) bool { return other == path })
}

// Folder is the first that exists of a remembered folder, the last archive's, and the present one.
func (v *Values) Folder(name string) string {
	for _, folder := range []string{v.Text(name), v.Text(ArchiveFolder)} {
		if info, err := os.Stat(folder); err == nil && info.IsDir() {
			return folder
		}
	}
	folder, _ := os.Getwd() // without one, the picker says so
	return folder
}

// SetFolder saves a folder.
func (v *Values) SetFolder(name, folder string) {
	if absolute, err := filepath.Abs(folder); err == nil {
		v.SetText(name, absolute)
	}
}
