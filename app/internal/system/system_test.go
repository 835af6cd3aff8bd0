package system

import (
	"encoding/hex"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func write(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestOnlyWhatCannotRunIsOpened(t *testing.T) {
	for name, content := range map[string]string{
		"wall.PNG": "\x89PNG\r\n\x1a\n...", "beep.wav": "RIFF....WAVE", "crate.glb": "glTF", "empty.txt": "",
		"weapons.tbl.txt": "#Primary Weapons\r\n$Name: \"Pistol\"\t// a < b", "привет.txt": "\ufeffПривет",
	} {
		if !IsHarmless(write(t, name, content)) {
			t.Errorf("%s is not opened", name)
		}
	}
	for name, content := range map[string]string{
		"setup.exe": "MZ", "run.bat": "echo", "link.lnk": "L", "wall.png.cmd": "\x89PNG\r\n\x1a\n", "rom.bin": "data",
		"program.png": "MZ\x90\x00", "program.wav": "\x7fELF", "program.txt": "\x7fELF", "script.txt": "#!/bin/sh\n",
		"launcher.txt": "# Read me\n[Desktop Entry]\nExec=true", "page.txt": "\ufeff <!DOCTYPE html>", "jar.txt": "PK\x03\x04",
	} {
		if path := write(t, name, content); IsHarmless(path) || Open(path) == nil {
			t.Errorf("%s is opened", name)
		}
	}
}

func TestAWindowFitsItsScreen(t *testing.T) {
	laptop, beside := image.Rect(0, 0, 1920, 1020), image.Rect(1920, 0, 4480, 1400)
	for name, c := range map[string]struct{ window, want image.Rectangle }{
		"at 150%":          {image.Rect(40, 40, 1842, 1196), image.Rect(40, 0, 1842, 1020)},
		"over the edge":    {image.Rect(-50, 500, 750, 1100), image.Rect(0, 420, 800, 1020)},
		"as it should be":  {image.Rect(10, 10, 810, 610), image.Rect(10, 10, 810, 610)},
		"on the other one": {image.Rect(1900, 40, 3702, 1196), image.Rect(1920, 40, 3722, 1196)},
	} {
		if got := Fit(c.window, []image.Rectangle{laptop, beside}); got != c.want {
			t.Errorf("%s: it is %v, want %v", name, got, c.want)
		}
	}
	if got := Fit(laptop, []image.Rectangle{{}}); got != laptop {
		t.Errorf("with no screen known it is %v", got)
	}
}

func TestTheFormsOfWindowssClipboard(t *testing.T) {
	const list = "14000000" + "000000000000000000000000" + "01000000" + "610000002f0400000000"
	if got := hex.EncodeToString(fileList([]string{"a", "Я"})); got != list {
		t.Errorf("the list of files is %s", got)
	}
	picture := &image.NRGBA{Pix: []byte{1, 2, 3, 255, 5, 6, 7, 128}, Stride: 4, Rect: image.Rect(0, 0, 1, 2)}
	want := "28000000" + "01000000" + "02000000" + "01002000" + "00000000" + "08000000" + strings.Repeat("00", 16) +
		"07060580" + "030201ff"
	if got := hex.EncodeToString(bitmap(picture)); got != want {
		t.Errorf("the bitmap is %s", got)
	}
}
