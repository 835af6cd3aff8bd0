package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"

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

// describe puts the entry's name before a problem's message.
func describe(c *archive.Contents, p archive.Problem) string {
	if e := c.Entry(p.Key); e != nil {
		return content.Label(c, e) + ": " + p.Message
	}
	return p.Message
}

// open opens an archive, and warns of any damage that is not an entry's own.
func (c console) open(path string) (*document.File, error) {
	file, err := content.Open(path)
	if err != nil {
		return nil, err
	}
	const shown = 5
	count := 0
	for _, p := range file.Problems {
		if p.Fatal {
			if count++; count <= shown {
				c.warn("%s: %s", path, describe(file.Contents, p))
			}
		}
	}
	if count > shown {
		c.warn("%s: and %d more; check lists them all", path, count-shown)
	}
	return file, nil
}

// advise warns of what the games would not put up with in a file just saved, but for what was known.
func (c console) advise(saved *document.File, known []archive.Problem) {
	for _, p := range content.NewAdvice(saved.Contents, saved.Path, known) {
		c.warn("%s: %s", saved.Path, describe(saved.Contents, p))
	}
}

// viewOf opens the file's companions if they come to be needed. The process's end closes them.
func viewOf(file *document.File) *content.View {
	return content.NewView(file.Contents, func() []content.Companion {
		companions, _ := content.OpenCompanions(file)
		return companions
	})
}
