// Package unpacked keeps an archive as a folder of raw files with a manifest, and
// builds archives from folders.
package unpacked

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"strings"

	"golang.org/x/text/unicode/norm"

	"rummage/app/internal/content/texts"
	"rummage/formats/archive"
)

// manifestVersion is raised when a release writes what an earlier one would misread.
// Every release reads all earlier versions.
// A manifest has the lowest that can say it: only one with an encoding is of version 2.
const manifestVersion = 2

type manifest struct {
	heading
	Places  []place `json:"places"`
	Entries []entry `json:"entries"`

	path string // that it was read from
}

type heading struct {
	Version  int              `json:"rummage"`
	Format   string           `json:"format"`
	Game     string           `json:"game,omitempty"`
	Platform string           `json:"platform,omitempty"`
	Encoding archive.CodePage `json:"encoding,omitempty"`
	Attrs    archive.Attrs    `json:"attributes,omitempty"`
}

type place struct {
	ID     string        `json:"id"`
	Parent string        `json:"parent,omitempty"`
	Name   string        `json:"name"`
	Type   string        `json:"type,omitempty"`
	Attrs  archive.Attrs `json:"attributes,omitempty"`
}

type entry struct {
	File  string        `json:"file"`
	Key   string        `json:"key"`
	Name  string        `json:"name"`
	Type  string        `json:"type,omitempty"`
	Place string        `json:"place,omitempty"`
	Attrs archive.Attrs `json:"attributes,omitempty"`
	// Size and CRC are the file's as unpacked, and tell whether it has been edited.
	Size int64  `json:"size"`
	CRC  string `json:"crc32,omitempty"`
}

// manifestOf has no entries yet.
func manifestOf(c *archive.Contents) *manifest {
	m := &manifest{heading: heading{1, c.Format.Name, c.Game, c.Platform, c.CodePage, c.Attrs}}
	if c.CodePage != "" {
		m.Version = manifestVersion
	}
	for _, p := range c.Places {
		m.Places = append(m.Places, place(p))
	}
	return m
}

// respell reads the same names in another code page.
func (m *manifest) respell(page archive.CodePage) {
	respell := func(texts ...*string) {
		for _, text := range texts {
			*text = m.Encoding.Respell(*text, page)
		}
	}
	for at := range m.Places {
		respell(&m.Places[at].ID, &m.Places[at].Parent, &m.Places[at].Name)
	}
	for at := range m.Entries {
		respell(&m.Entries[at].Key, &m.Entries[at].Name, &m.Entries[at].Place)
	}
	m.Encoding = page
}

func crcOf(d *archive.Data) (string, error) {
	sum := crc32.NewIEEE()
	_, err := d.WriteTo(sum)
	return fmt.Sprintf("%08X", sum.Sum32()), err
}

// text gives each place and entry one line, so that a diff shows which changed.
func (m *manifest) text() ([]byte, error) {
	head, err := json.MarshalIndent(m.heading, "", "  ")
	if err != nil {
		return nil, err
	}
	out := bytes.NewBuffer(bytes.TrimSuffix(head, []byte("\n}")))
	err = errors.Join(writeRows(out, "places", m.Places), writeRows(out, "entries", m.Entries))
	out.WriteString("\n}\n")
	return out.Bytes(), err
}

func writeRows[Row place | entry](out *bytes.Buffer, name string, rows []Row) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	fmt.Fprintf(out, ",\n  %q: [", name)
	for at, row := range rows {
		if at > 0 {
			out.WriteByte(',')
		}
		out.WriteString("\n    ")
		if err := encoder.Encode(row); err != nil {
			return err
		}
		out.Truncate(out.Len() - 1) // the encoder's line end
	}
	out.WriteString("\n  ]")
	return nil
}

// loadText spells accents as the names of gathered files do.
func loadText(file *archive.Data) (string, error) {
	text, err := texts.Load(file)
	return norm.NFC.String(text), err
}

// parseManifest takes any encoding that Notepad saves, and the comma left by deleting a last line.
func parseManifest(file *archive.Data) (*manifest, error) {
	text, err := loadText(file)
	if err != nil {
		return nil, err
	}
	raw := withoutTrailingCommas(text)
	var m manifest
	err = json.Unmarshal(raw, &m)
	if m.Version > manifestVersion {
		return nil, fmt.Errorf("it is of version %d, from a later Rummage; this one reads up to %d", m.Version, manifestVersion)
	}
	lineOf := func(offset int64) int { return 1 + bytes.Count(raw[:min(offset, int64(len(raw)))], []byte("\n")) }
	if syntax := new(json.SyntaxError); errors.As(err, &syntax) {
		return nil, fmt.Errorf("line %d: %w", lineOf(syntax.Offset), err)
	}
	if wrong := new(json.UnmarshalTypeError); errors.As(err, &wrong) {
		return nil, fmt.Errorf("line %d: %q cannot be a %s", lineOf(wrong.Offset), strings.TrimPrefix(wrong.Field, "heading."), wrong.Value)
	}
	if err == nil && m.Version < 1 {
		err = errors.New(`it does not start with its version: "rummage": 1`)
	}
	if err == nil && m.Encoding != "" {
		m.Encoding, err = archive.CodePageNamed(string(m.Encoding))
	}
	return &m, err
}

func withoutTrailingCommas(text string) []byte {
	raw, quoted := []byte(text), false
	for at := 0; at < len(raw); at++ {
		switch {
		case raw[at] == '"':
			quoted = !quoted
		case quoted && raw[at] == '\\':
			at++
		case !quoted && raw[at] == ',':
			if rest := strings.TrimLeft(text[at+1:], " \t\r\n"); rest != "" && (rest[0] == ']' || rest[0] == '}') {
				raw[at] = ' '
			}
		}
	}
	return raw
}
