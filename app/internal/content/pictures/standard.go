package pictures

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"io"

	"golang.org/x/image/tiff"

	"rummage/formats/archive"
	"rummage/formats/picture"
)

// standard is a format that Go's image libraries read.
type standard struct {
	encoding    string
	config      func(io.Reader) (image.Config, error)
	read        func(io.Reader) (image.Image, error)
	orientation func(io.ReaderAt) orientation // may be nil
}

func (s standard) describe(d *archive.Data) (Info, error) {
	r, err := d.Open()
	if err != nil {
		return Info{}, err
	}
	config, err := s.config(r)
	if err != nil {
		return Info{}, s.explain(err, d.Size())
	}
	info := Info{Width: config.Width, Height: config.Height, Frames: 1, Mips: 1, Encoding: s.encoding}
	if s.orientation != nil && s.orientation(d).transposes() {
		info.Width, info.Height = info.Height, info.Width
	}
	return info, picture.CheckSize(info.Width, info.Height, 1)
}

func (s standard) decode(data []byte) (*picture.Picture, error) {
	file := archive.FromBytes(data)
	if _, err := s.describe(file); err != nil {
		return nil, err
	}
	decoded, err := s.read(bytes.NewReader(data))
	if err != nil {
		return nil, s.explain(err, file.Size())
	}
	img := straight(decoded)
	if s.orientation != nil {
		img = s.orientation(file).apply(img)
	}
	return picture.Still(s.encoding, img), nil
}

func (s standard) explain(err error, size int64) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("truncated: the %s ends early, at offset %d", s.encoding, size)
	}
	if errors.As(err, new(tiff.UnsupportedError)) || errors.As(err, new(jpeg.UnsupportedError)) {
		return fmt.Errorf("this kind of %s cannot be read (%w): save it as a PNG", s.encoding, err)
	}
	return fmt.Errorf("the %s cannot be read, as it is damaged, truncated or of an unusual kind (%w)", s.encoding, err)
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
