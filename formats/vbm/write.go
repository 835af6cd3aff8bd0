package vbm

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"time"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

// maxFrames is as many as the game can count.
const maxFrames = 255

// Encode writes frames of one size, with no mips, in the colour format that suits their transparency.
func Encode(p *picture.Picture) ([]byte, error) {
	formats := map[picture.Alpha]uint32{picture.Opaque: format565, picture.CutOut: format1555, picture.Blended: format4444}
	h := header{Magic: [4]byte([]byte(Magic)), Version: 1, Format: formats[p.Alpha()], Rate: usualRate}
	return h.write(p, nil)
}

// Replace writes frames of one size in an older file's colour format, with mips if it had
// them, and at its rate unless the frames have delays. A frame brings its own mips, or keeps
// the old ones if it is as before.
func Replace(old []byte, p *picture.Picture) ([]byte, error) {
	before, err := Decode(old)
	if err != nil {
		return nil, err
	}
	h, err := readHeader(old)
	if err != nil {
		return nil, err
	}
	return h.write(p, before)
}

func (h header) write(p, before *picture.Picture) ([]byte, error) {
	if len(p.Frames) > maxFrames {
		return nil, fmt.Errorf("a VBM can hold %d frames at most, and there are %d", maxFrames, len(p.Frames))
	}
	h.fit(p)
	s, size, err := h.frame()
	if err != nil {
		return nil, err
	}
	data := make([]byte, headerSize+size*len(p.Frames))
	if _, err := binary.Encode(data, binary.LittleEndian, h); err != nil {
		return nil, err
	}
	for i, frame := range p.Frames {
		mips := frame.Mips
		if len(mips) > 1 && mips[1].Rect.Dx() != pixel.MipSide(mips[0].Rect.Dx(), 1) { // they are some other image's
			mips = mips[:1]
		}
		if before != nil && i < len(before.Frames) {
			old := before.Frames[i].Mips
			if len(mips) == 1 && old[0].Rect == mips[0].Rect && bytes.Equal(old[0].Pix, mips[0].Pix) {
				mips = old
			}
		}
		if err := s.Paint(data[headerSize+i*size:], mips[0], mips[1:]...); err != nil {
			return nil, fmt.Errorf("frame %d: %w", i+1, err)
		}
	}
	return data, nil
}

// fit brings the header into line with new frames.
func (h *header) fit(p *picture.Picture) {
	size, frames := p.Image().Rect.Size(), int32(len(p.Frames))
	if int(h.Width) != size.X || int(h.Height) != size.Y {
		h.ExtraMips = min(h.ExtraMips, int32(pixel.FullChain(size.X, size.Y)-1))
	}
	if h.Format == format1555 && frames != h.Frames {
		h.Version = 1 // readers disagree on what version 2 means for an animation
	}
	var total time.Duration
	for _, frame := range p.Frames {
		total += frame.Delay
	}
	switch {
	case frames == 1 || total == h.delay()*time.Duration(frames) && h.Frames > 1:
	case total > 0:
		h.Rate = int32(max(1, math.Round(float64(frames)/total.Seconds())))
	case h.Frames == 1: // a still's rate means nothing
		h.Rate = usualRate
	}
	h.Width, h.Height, h.Frames = int32(size.X), int32(size.Y), frames
}
