package gaf

import (
	"encoding/binary"
	"errors"
	"image"
	"image/color"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

const usualTransparent = 9

// Encode writes frames in the colours of a palette, each anchored at its centre.
// Pixels that are less than half opaque become transparent.
func Encode(p *picture.Picture, palette color.Palette) ([]byte, error) {
	var sequences [][]picture.Frame
	for i, f := range p.Frames {
		if i == 0 || f.Sequence != p.Frames[i-1].Sequence {
			sequences = append(sequences, nil)
		}
		sequences[len(sequences)-1] = append(sequences[len(sequences)-1], f)
	}
	le, q := binary.LittleEndian, pixel.QuantizerOf(palette)
	data := appendRecord(nil, fileHeader{Version: version, Sequences: uint32(len(sequences))})
	tableAt := len(data)
	data = append(data, make([]byte, 4*len(sequences))...)
	for i, frames := range sequences {
		var entries []byte
		for _, f := range frames {
			size := f.Mips[0].Rect.Size()
			// Doubling leaves room for the counts of frames and of coded bytes to fit 16 bits.
			if picture.CheckSize(2*size.X, size.Y, 2*len(frames)) != nil {
				return nil, errors.New("the frames are empty, or too large or too many for a GAF")
			}
			h := frameHeader{
				Width: uint16(size.X), Height: uint16(size.Y), AnchorX: int16(size.X / 2), AnchorY: int16(size.Y / 2),
				Transparent: usualTransparent, Format: codedIndices, Position: uint32(len(data)),
			}
			data = appendRows(data, f.Mips[0], q)
			entries = appendRecord(entries, frameEntry{uint32(len(data)), uint32((f.Delay + tick/2) / tick)})
			data = appendRecord(data, h)
		}
		h := sequenceHeader{Frames: uint16(len(frames)), One: 1}
		copy(h.Name[:len(h.Name)-1], frames[0].Sequence)
		le.PutUint32(data[tableAt+4*i:], uint32(len(data)))
		data = append(appendRecord(data, h), entries...)
	}
	return data, nil
}

func appendRecord[T fileHeader | sequenceHeader | frameEntry | frameHeader](data []byte, v T) []byte {
	data, _ = binary.Append(data, binary.LittleEndian, v) // fails only on a type of no fixed size
	return data
}

// appendRows codes each row as skips and copies.
func appendRows(data []byte, img *image.NRGBA, q *pixel.Quantizer) []byte {
	const longest = 64
	width, indices := img.Rect.Dx(), q.Indices(img)
	for y := range img.Rect.Dy() {
		hidden := func(x int) bool { return img.Pix[y*img.Stride+4*x+3] < 128 }
		var codes []byte
		for x, count := 0, 0; x < width; x += count {
			for count = 1; count < min(longest, width-x) && hidden(x+count) == hidden(x); {
				count++
			}
			if hidden(x) {
				codes = append(codes, byte(count<<1|skipCode))
			} else {
				codes = append(append(codes, byte(count-1)<<2), indices[y*width+x:][:count]...)
			}
		}
		data = append(binary.LittleEndian.AppendUint16(data, uint16(len(codes))), codes...)
	}
	return data
}
