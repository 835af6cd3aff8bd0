package remembered

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"rummage/app/internal/fixture"
)

func TestAChangeIsOnDiskAtOnceAndKeepsTheRest(t *testing.T) {
	const stored = `{"flags": {"later.release": true}, "numbers": {"sound.volume": 0}, "texts": {"theme": "dark"}, "lists": {"recent": ["a"]}}`
	path := fixture.Write(t.TempDir(), "settings.json", []byte(stored))
	Load(path).SetList("recent", []string{"b", "a"})
	v := Load(path)
	if !v.Flag("later.release") || v.Number("sound.volume", 1) != 0 || v.Text("theme") != "dark" || !slices.Equal(v.List("recent"), []string{"b", "a"}) {
		t.Errorf("it holds %+v", v.file)
	}
	if left := fixture.Must(os.ReadDir(filepath.Dir(path))); len(left) != 1 {
		t.Errorf("the folder holds %v", left)
	}
}

func TestAMissingOrBrokenFileGivesDefaultsAndIsMended(t *testing.T) {
	folder := t.TempDir()
	for _, path := range []string{filepath.Join(folder, "new", "settings.json"), fixture.Write(folder, "cut.json", []byte(`{"numbers": {"wid`))} {
		v := Load(path)
		if got := v.Number("width", 7); got != 7 {
			t.Errorf("%s gave %v", path, got)
		}
		if v.SetNumber("width", 9); Load(path).Number("width", 7) != 9 {
			t.Errorf("%s was not saved", path)
		}
	}
}
