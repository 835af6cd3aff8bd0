// Package imagefile reads and writes the picture files that are not peculiar to games: PNG, JPEG, WebP and TIFF.
package imagefile

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io"
	"slices"

	"golang.org/x/image/tiff"
	"golang.org/x/image/webp"

	"rummage/formats/archive"
	"rummage/formats/picture"
)

// Format is one of the four formats.
type Format struct {
	encoding    string
	matches     func(head []byte) bool
	config      func(io.Reader) (image.Config, error)
	read        func(io.Reader) (image.Image, error)
	orientation func(io.ReaderAt) orientation // may be nil
}

const pngMagic = "\x89PNG\r\n\x1A\n"

// The formats.
var (
	PNG  = &Format{"PNG", startsWith(pngMagic), png.DecodeConfig, png.Decode, nil}
	JPEG = &Format{"JPEG", startsWith("\xFF\xD8\xFF"), jpeg.DecodeConfig, jpeg.Decode, jpegOrientation}
	WebP = &Format{"WebP", isWebP, webp.DecodeConfig, webp.Decode, nil}
	TIFF = &Format{"TIFF", startsWith("II*\x00", "MM\x00*"), tiff.DecodeConfig, tiff.Decode, tiffOrientation}
)

func startsWith(magics ...string) func([]byte) bool {
	return func(head []byte) bool {
		return slices.ContainsFunc(magics, func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) })
	}
}

func isWebP(head []byte) bool {
	return len(head) >= 12 && string(head[:4]) == "RIFF" && string(head[8:12]) == "WEBP"
}

// Matches reports whether a file begins as this format does.
func (f *Format) Matches(head []byte) bool { return f.matches(head) }

// Describe reads a file's headers.
func (f *Format) Describe(d *archive.Data) (picture.Info, error) {
	r, err := d.Open()
	if err != nil {
		return picture.Info{}, err
	}
	config, err := f.config(r)
	if err != nil {
		return picture.Info{}, f.explain(err, d.Size())
	}
	info := picture.Info{Width: config.Width, Height: config.Height, Frames: 1, Mips: 1, Encoding: f.encoding}
	if f.orientation != nil && f.orientation(d).transposes() {
		info.Width, info.Height = info.Height, info.Width
	}
	return info, picture.CheckSize(info.Width, info.Height, 1)
}

// Decode reads a whole file, and turns the picture upright.
func (f *Format) Decode(data []byte) (*picture.Picture, error) {
	file := archive.FromBytes(data)
	if _, err := f.Describe(file); err != nil {
		return nil, err
	}
	decoded, err := f.read(bytes.NewReader(data))
	if err != nil {
		return nil, f.explain(err, file.Size())
	}
	img := straight(decoded)
	if f.orientation != nil {
		img = f.orientation(file).apply(img)
	}
	return picture.Still(f.encoding, img), nil
}

func (f *Format) explain(err error, size int64) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("truncated: the %s ends early, at offset %d", f.encoding, size)
	}
	if errors.As(err, new(tiff.UnsupportedError)) || errors.As(err, new(jpeg.UnsupportedError)) {
		return fmt.Errorf("this kind of %s cannot be read (%w): save it as a PNG", f.encoding, err)
	}
	return fmt.Errorf("the %s cannot be read, as it is damaged, truncated or of an unusual kind (%w)", f.encoding, err)
}

// straight converts to 8 bits with straight alpha, keeping colour under transparent pixels.
func straight(from image.Image) *image.NRGBA {
	bounds := from.Bounds()
	if img, is := from.(*image.NRGBA); is && bounds.Min == (image.Point{}) && img.Stride == 4*bounds.Dx() {
		return img
	}
	img := image.NewNRGBA(image.Rect(0, 0, bounds.Dx(), bounds.Dy()))
	switch from.(type) {
	case *image.YCbCr, *image.Gray, *image.CMYK: // opaque, so the quick premultiplied paths serve
		draw.Draw((*image.RGBA)(img), img.Rect, from, bounds.Min, draw.Src)
	default:
		for y := range bounds.Dy() {
			for x := range bounds.Dx() {
				img.SetNRGBA(x, y, straightColor(from.At(bounds.Min.X+x, bounds.Min.Y+y)))
			}
		}
	}
	return img
}

func straightColor(c color.Color) color.NRGBA {
	switch c := c.(type) {
	case color.NRGBA64:
		return color.NRGBA{uint8(c.R >> 8), uint8(c.G >> 8), uint8(c.B >> 8), uint8(c.A >> 8)}
	case color.NYCbCrA:
		r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
		return color.NRGBA{r, g, b, c.A}
	}
	return color.NRGBAModel.Convert(c).(color.NRGBA)
}
