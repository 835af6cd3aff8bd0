package picturetest

import (
	"image"
	"strings"
	"testing"

	"rummage/formats/picture"
)

// File is a small file as hex digits, and its pixels as [Pixels] takes them.
type File struct {
	Name, Data, Want string
}

// Codec is the functions that every format of still pictures offers.
type Codec struct {
	Describe func([]byte) (picture.Info, error)
	Decode   func([]byte) (*picture.Picture, error)
	Replace  func([]byte, *image.NRGBA) ([]byte, error)
}

// Test checks that each file decodes as it should, takes its own image back without
// loss, and is called truncated once its last byte is gone.
func (c Codec) Test(t *testing.T, files []File) {
	for _, file := range files {
		t.Run(file.Name, func(t *testing.T) {
			data := Hex(file.Data)
			p, err := c.Decode(data)
			Check(t, err)
			Pixels(t, p.Image(), file.Want)
			Pixels(t, Must(c.Decode(Must(c.Replace(data, p.Image())))).Image(), file.Want)
			_, err = c.Decode(data[:len(data)-1])
			Refused(t, err, "truncated")
		})
	}
}

// Fuzz is [Fuzz], seeded with files.
func (c Codec) Fuzz(f *testing.F, files []File) {
	var seeds [][]byte
	for _, file := range files {
		seeds = append(seeds, Hex(file.Data))
	}
	Fuzz(f, c.Describe, c.Decode, c.Replace, seeds...)
}

// Zeros is the hex digits of n zero bytes.
func Zeros(n int) string { return strings.Repeat("00", n) }
