// Package picture is the value that every picture format decodes to.
package picture

import (
	"fmt"
	"image"
	"time"
)

// Picture is a still or an animation. It has at least one frame.
type Picture struct {
	Encoding string // how the pixels were stored, such as "CMPR"
	Frames   []Frame
	Note     string // what a viewer should be told, such as where the palette came from
	Damaged  bool   // part of it could not be read, as the note tells
}

// Frame is one image with its mips, largest first. Alpha is straight, so colour
// under transparent pixels survives.
type Frame struct {
	Mips     []*image.NRGBA
	Delay    time.Duration // how long it shows; 0 in a still
	Sequence string        // neighbours with the same name play together
	Whole    *Mosaic       // if not nil, the frame at full size, of which the one mip is a reduced copy
	Sprite   *Sprite       // if not nil, how the frame lies on the canvas that its sequence shares
}

// Sprite places a frame, in the pixels of its image.
type Sprite struct {
	Origin image.Point     // the pixel that a game sets on the object's place; it may lie outside
	Area   image.Rectangle // what the frame itself covers
}

// Still wraps one image, or one image and its mips.
func Still(encoding string, mips ...*image.NRGBA) *Picture {
	return &Picture{Encoding: encoding, Frames: []Frame{{Mips: mips}}}
}

// Image is the largest mip of the first frame.
func (p *Picture) Image() *image.NRGBA {
	return p.Frames[0].Mips[0]
}

// Info is what a picture's header tells.
type Info struct {
	Width, Height int
	Frames, Mips  int // each at least 1
	Encoding      string
}

// Limits on what a file may claim, each far above any real picture.
const (
	maxSide   = 1 << 15
	MaxFrames = 1 << 16
	MaxPixels = 1 << 26 // over all frames
)

// CheckSize refuses a size that is empty or over the limits.
func CheckSize(width, height, frames int) error {
	switch {
	case width < 1 || height < 1 || frames < 1:
		return fmt.Errorf("the picture is empty: its size is %d×%d, with %d frames", width, height, frames)
	case width > maxSide || height > maxSide:
		return fmt.Errorf("the picture's size, %d×%d, is over the limit of %d a side", width, height, maxSide)
	case frames > MaxFrames:
		return fmt.Errorf("the picture's %d frames are over the limit of %d", frames, MaxFrames)
	case width*height > MaxPixels/frames:
		return fmt.Errorf("the picture's size, %d pixels in all, is over the limit of %d", int64(width*height)*int64(frames), MaxPixels)
	}
	return nil
}

// Alpha is a degree of transparency. Each includes those before it.
type Alpha int

// The degrees of transparency.
const (
	Opaque  Alpha = iota
	CutOut        // every pixel is fully opaque or fully transparent
	Blended       // some lie between
)

// AlphaOf is the degree of transparency that an image uses.
func AlphaOf(img *image.NRGBA) Alpha {
	found := Opaque
	for y := range img.Rect.Dy() {
		row := img.Pix[y*img.Stride:][:4*img.Rect.Dx()]
		for at := 3; at < len(row); at += 4 {
			if row[at] == 0 {
				found = CutOut
			} else if row[at] != 255 {
				return Blended
			}
		}
	}
	return found
}

// Alpha is the degree of transparency that the largest mips use.
func (p *Picture) Alpha() Alpha {
	found := Opaque
	for _, frame := range p.Frames {
		found = max(found, AlphaOf(frame.Mips[0]))
	}
	return found
}
