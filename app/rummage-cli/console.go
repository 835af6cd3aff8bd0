package main

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// console is where a command speaks: results to stdout, all else to stderr.
type console struct {
	stdout, stderr io.Writer
}

// printable keeps a name from an archive from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

func printableLines(text string) string {
	lines := strings.Split(text, "\n")
	for at, line := range lines {
		lines[at] = printable(line)
	}
	return strings.Join(lines, "\n")
}

func (c console) say(format string, args ...any) {
	fmt.Fprintln(c.stdout, printable(fmt.Sprintf(format, args...)))
}

func (c console) note(format string, args ...any) {
	fmt.Fprintln(c.stderr, printable(fmt.Sprintf(format, args...)))
}

func (c console) warn(format string, args ...any) { c.note("warning: "+format, args...) }
func (c console) fail(format string, args ...any) { c.note("error: "+format, args...) }

func (c console) encoder() *json.Encoder {
	encoder := json.NewEncoder(c.stdout)
	encoder.SetEscapeHTML(false)
	return encoder
}

// open opens an archive, and warns of any damage that is not an entry's own.
func (c console) open(path string) (*document.File, error) {
	file, err := content.Open(path)
	if err != nil {
		return nil, err
	}
	const shown = 5
	var damage asset.Notes
	fatal := slices.DeleteFunc(slices.Clone(file.Problems), func(p archive.Problem) bool { return !p.Fatal })
	damage.AddProblems("", fatal...)
	for _, note := range damage[:min(shown, len(damage))] {
		c.warn("%s: %s", path, note.About(file.Contents))
	}
	if len(damage) > shown {
		c.warn("%s: and %d more; check lists them all", path, len(damage)-shown)
	}
	return file, nil
}

// tell gives the notes on a file that has just been saved.
func (c console) tell(saved *document.File, notes asset.Notes) {
	for _, note := range notes {
		if note.Severity == asset.Info {
			c.note("%s: %s", saved.Path, note.About(saved.Contents))
		} else {
			c.warn("%s: %s", saved.Path, note.About(saved.Contents))
		}
	}
}

// viewOf leaves it to the process's end to close the file's companions.
func viewOf(file *document.File) *asset.View {
	view, _ := content.ViewOf(file)
	return view
}
