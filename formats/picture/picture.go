// Package picture is the value that every picture format decodes to.
package picture

import (
	"image"
	"time"
)

// Picture is a still or an animation. It has at least one frame.
type Picture struct {
	Encoding string // how the pixels were stored, such as "CMPR"
	Frames   []Frame
}

// Frame is one image with its mips, largest first. Alpha is straight, so colour
// under transparent pixels survives.
type Frame struct {
	Mips     []*image.NRGBA
	Delay    time.Duration // how long it shows; 0 in a still
	Sequence string        // neighbours with the same name play together
}

// Still wraps one image, or one image and its mips.
func Still(encoding string, mips ...*image.NRGBA) *Picture {
	return &Picture{Encoding: encoding, Frames: []Frame{{Mips: mips}}}
}

// Image is the largest mip of the first frame.
func (p *Picture) Image() *image.NRGBA {
	return p.Frames[0].Mips[0]
}
