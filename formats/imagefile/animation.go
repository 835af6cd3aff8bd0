package imagefile

import (
	"errors"
	"fmt"
	"image"
	"image/draw"
	"slices"
	"time"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

// patch is a frame as an animation stores it: a still file of part of the canvas.
type patch struct {
	file   []byte
	area   image.Rectangle
	delay  time.Duration
	blends bool // with what is under it, which it otherwise replaces

	// What becomes of its area once it has been shown.
	clears, restores bool
}

// Viewers show a frame that asks for no more than shortestDelay for unsetDelay.
const (
	shortestDelay = 10 * time.Millisecond
	unsetDelay    = 100 * time.Millisecond
)

// animate gives each frame as a viewer shows it.
func (f *Format) animate(size image.Point, patches []patch) (*picture.Picture, error) {
	if err := picture.CheckSize(size.X, size.Y, len(patches)); err != nil {
		return nil, err
	}
	p := &picture.Picture{Encoding: f.encoding}
	canvas := image.NewNRGBA(image.Rectangle{Max: size})
	for i, next := range patches {
		shown := &image.NRGBA{Pix: slices.Clone(canvas.Pix), Stride: canvas.Stride, Rect: canvas.Rect}
		if err := f.paint(shown, next); err != nil {
			return nil, fmt.Errorf("frame %d: %w", i+1, err)
		}
		if !next.restores {
			copy(canvas.Pix, shown.Pix)
		}
		if next.clears {
			draw.Draw(canvas, next.area, image.Transparent, image.Point{}, draw.Src)
		}
		if len(patches) == 1 {
			next.delay = 0
		} else if next.delay <= shortestDelay {
			next.delay = unsetDelay
		}
		p.Frames = append(p.Frames, picture.Frame{Mips: []*image.NRGBA{shown}, Delay: next.delay})
	}
	return p, nil
}

var errMisplaced = errors.New(
	"the animation is damaged: a frame is not of its stated size, or lies outside the picture")

func (f *Format) paint(canvas *image.NRGBA, p patch) error {
	if p.area.Empty() || !p.area.In(canvas.Rect) {
		return errMisplaced
	}
	img, err := f.still(p.file)
	if err != nil {
		return err
	}
	if img.Rect.Size() != p.area.Size() {
		return errMisplaced
	}
	for y := range p.area.Dy() {
		for x := range p.area.Dx() {
			c, at := img.NRGBAAt(x, y), p.area.Min.Add(image.Pt(x, y))
			if p.blends {
				c = pixel.Over(c, canvas.NRGBAAt(at.X, at.Y))
			}
			canvas.SetNRGBA(at.X, at.Y, c)
		}
	}
	return nil
}
