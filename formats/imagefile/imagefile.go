// Package imagefile reads and writes the picture files that are not peculiar to games: PNG, JPEG, WebP and TIFF.
package imagefile

import (
	"bytes"
	"cmp"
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
	encoding string
	matches  func(head []byte) bool
	config   func(io.Reader) (image.Config, error)
	read     func(io.Reader) (image.Image, error)

	// Each of these may be nil.
	orientation func(io.ReaderAt) orientation
	frames      func(*archive.Data) (int, error)
	split       func(data []byte) (still []byte, patches []patch, err error)
	note        func(data []byte) string
}

// The formats.
var (
	PNG = &Format{
		encoding: "PNG", matches: startsWith(pngMagic), config: pngConfig, read: png.Decode,
		frames: pngFrames, split: splitPNG,
	}
	JPEG = &Format{
		encoding: "JPEG", matches: startsWith("\xFF\xD8\xFF"), config: jpeg.DecodeConfig, read: jpeg.Decode,
		orientation: jpegOrientation,
	}
	WebP = &Format{
		encoding: "WebP", matches: isWebP, config: webp.DecodeConfig, read: readWebP,
		frames: webpFrames, split: splitWebP,
	}
	TIFF = &Format{
		encoding: "TIFF", matches: startsWith("II*\x00", "MM\x00*"), config: tiff.DecodeConfig, read: tiff.Decode,
		orientation: tiffOrientation, note: tiffPages,
	}
)

func startsWith(magics ...string) func([]byte) bool {
	return func(head []byte) bool {
		return slices.ContainsFunc(magics, func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) })
	}
}

// Matches reports whether a file begins as this format does.
func (f *Format) Matches(head []byte) bool { return f.matches(head) }

// Describe reads a file's headers.
func (f *Format) Describe(d *archive.Data) (picture.Info, error) {
	if head, err := d.Head(archive.HeadSize); err != nil || !f.matches(head) {
		return picture.Info{}, cmp.Or(err, fmt.Errorf("not a %s: the signature is missing", f.encoding))
	}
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
	if f.frames != nil {
		if info.Frames, err = f.frames(d); err != nil {
			return picture.Info{}, f.explain(err, d.Size())
		}
	}
	return info, picture.CheckSize(info.Width, info.Height, info.Frames)
}

// Decode reads a whole file, and turns the picture upright.
func (f *Format) Decode(data []byte) (*picture.Picture, error) {
	file := archive.FromBytes(data)
	info, err := f.Describe(file)
	if err != nil {
		return nil, err
	}
	still := data
	var patches []patch
	if f.split != nil {
		if still, patches, err = f.split(data); err != nil {
			return nil, f.explain(err, file.Size())
		}
	}
	if patches != nil {
		return f.animate(image.Pt(info.Width, info.Height), patches)
	}
	img, err := f.still(still)
	if err != nil {
		return nil, err
	}
	if f.orientation != nil {
		img = f.orientation(file).apply(img)
	}
	p := picture.Still(f.encoding, img)
	if f.note != nil {
		p.Note = f.note(data)
	}
	return p, nil
}

func (f *Format) still(data []byte) (*image.NRGBA, error) {
	config, err := f.config(bytes.NewReader(data))
	if err != nil {
		return nil, f.explain(err, int64(len(data)))
	}
	if err := picture.CheckSize(config.Width, config.Height, 1); err != nil {
		return nil, err
	}
	decoded, err := f.read(bytes.NewReader(data))
	if err != nil {
		return nil, f.explain(err, int64(len(data)))
	}
	return straight(decoded), nil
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
	if c, is := c.(color.NRGBA64); is {
		return color.NRGBA{uint8(c.R >> 8), uint8(c.G >> 8), uint8(c.B >> 8), uint8(c.A >> 8)}
	}
	return color.NRGBAModel.Convert(c).(color.NRGBA)
}
