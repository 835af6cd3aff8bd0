// Package gif turns GIF files into whole frames, and back.
//
// A GIF stores each frame as a patch, with a rule for what becomes of the patch before
// the next is drawn. The standard library gives the patches; this package applies the rules.
package gif

import (
	"bytes"
	"errors"
	"image"
	"image/draw"
	"image/gif"
	"slices"
	"time"

	"rummage/formats/picture"
)

// Encoding is the [picture.Picture.Encoding] of every GIF.
const Encoding = "GIF"

// tick is the unit of a frame's delay.
const tick = 10 * time.Millisecond

// Viewers show a frame that asks for less than shortestDelay ticks for unsetDelay ticks.
const (
	shortestDelay = 2
	unsetDelay    = 10
)

// Matches reports whether a file starts with the signature.
func Matches(head []byte) bool {
	return bytes.HasPrefix(head, []byte("GIF87a")) || bytes.HasPrefix(head, []byte("GIF89a"))
}

// Describe reads the header, and walks the whole file to count its frames.
func Describe(data []byte) (picture.Info, error) {
	info, _, err := read(data)
	return info, err
}

// read refuses a size that is over the limits before any frame is decoded.
func read(data []byte) (info picture.Info, sifted []byte, err error) {
	if !Matches(data) {
		return info, nil, errors.New("not a GIF: the signature is missing")
	}
	sifted, frames, err := sift(data)
	if err != nil {
		return info, nil, err
	}
	config, err := gif.DecodeConfig(bytes.NewReader(sifted))
	if err != nil {
		return info, nil, err
	}
	info = picture.Info{Width: config.Width, Height: config.Height, Frames: frames, Mips: 1, Encoding: Encoding}
	return info, sifted, picture.CheckSize(info.Width, info.Height, frames)
}

// Decode gives each frame as a viewer shows it.
func Decode(data []byte) (*picture.Picture, error) {
	info, sifted, err := read(data)
	if err != nil {
		return nil, err
	}
	file, err := gif.DecodeAll(bytes.NewReader(sifted))
	if err != nil {
		return nil, err
	}
	p, canvas := &picture.Picture{Encoding: info.Encoding}, image.NewNRGBA(image.Rect(0, 0, info.Width, info.Height))
	for i, patch := range file.Image {
		shown := &image.NRGBA{Pix: slices.Clone(canvas.Pix), Stride: canvas.Stride, Rect: canvas.Rect}
		draw.Draw(shown, patch.Rect, patch, patch.Rect.Min, draw.Over)
		if file.Disposal[i] != gif.DisposalPrevious {
			copy(canvas.Pix, shown.Pix)
		}
		if file.Disposal[i] == gif.DisposalBackground {
			draw.Draw(canvas, patch.Rect, image.Transparent, image.Point{}, draw.Src)
		}
		ticks := file.Delay[i]
		if len(file.Image) == 1 {
			ticks = 0
		} else if ticks < shortestDelay {
			ticks = unsetDelay
		}
		p.Frames = append(p.Frames, picture.Frame{Mips: []*image.NRGBA{shown}, Delay: time.Duration(ticks) * tick})
	}
	return p, nil
}
