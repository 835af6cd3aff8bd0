package gaf

import (
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"math"
	"slices"

	"rummage/formats/internal/pixel"
)

// ErrNoPalette is what [Replace] gives where a frame needs a palette, and it was given none.
var ErrNoPalette = errors.New("its colours are numbers in a palette, and none was found")

// indexTable draws each index as its own red.
var indexTable = func() (table *[256]color.NRGBA) {
	table = new([256]color.NRGBA)
	for index := range table {
		table[index] = color.NRGBA{R: uint8(index), A: 255}
	}
	return table
}()

// colors turns pictures into stored pixels.
type colors struct {
	palette color.Palette
	table   *[256]color.NRGBA
}

func newColors(palette color.Palette) *colors {
	return &colors{palette[:min(len(palette), 256)], pixel.Table(palette)}
}

// hidden stands among indices for a transparent pixel.
const hidden = -1

// appendPixels stores a picture in a frame's format. old has the indices that were there, drawn by [indexTable].
func (c *colors) appendPixels(file []byte, h *frameHeader, img, old *image.NRGBA) ([]byte, error) {
	if h.Format == argb4444 || h.Format == argb1555 {
		word := pixel.ARGB4444.Word
		if h.Format == argb1555 {
			word = pixel.ARGB1555.Word
		}
		for y := img.Rect.Min.Y; y < img.Rect.Max.Y; y++ {
			for x := img.Rect.Min.X; x < img.Rect.Max.X; x++ {
				file = binary.LittleEndian.AppendUint16(file, uint16(word.Pack(img.NRGBAAt(x, y))))
			}
		}
		return file, nil
	}
	if len(c.palette) < 2 {
		return nil, ErrNoPalette
	}
	for row := range slices.Chunk(c.indices(img, old, int(h.Transparent)), img.Rect.Dx()) {
		if h.Format == plainIndices {
			file = appendPlain(file, row, h.Transparent)
			continue
		}
		codes := codeRow(row)
		if len(codes) > math.MaxUint16 {
			return nil, errors.New("it is too wide")
		}
		file = append(binary.LittleEndian.AppendUint16(file, uint16(len(codes))), codes...)
	}
	return file, nil
}

// indices never gives an opaque pixel the transparent index. A pixel whose colour has not changed keeps
// its index, as a palette repeats colours that the game treats differently.
func (c *colors) indices(img, old *image.NRGBA, transparent int) []int {
	usable := slices.Clone(c.palette)
	if transparent < len(usable) {
		usable = slices.Delete(usable, transparent, transparent+1)
	}
	packed := image.NewNRGBA(image.Rectangle{Max: img.Rect.Size()})
	for y := range packed.Rect.Dy() {
		copy(packed.Pix[y*packed.Stride:][:packed.Stride], img.Pix[y*img.Stride:])
	}
	indices := make([]int, 0, len(packed.Pix)/4)
	for at, nearest := range pixel.QuantizerOf(usable).Indices(packed) {
		x, y := img.Rect.Min.X+at%img.Rect.Dx(), img.Rect.Min.Y+at/img.Rect.Dx()
		now, was, index := img.NRGBAAt(x, y), old.NRGBAAt(x, y), int(nearest)
		switch {
		case now.A < 128:
			index = hidden
		case was.A != 0 && int(was.R) != transparent && c.table[was.R] == now:
			index = int(was.R)
		case index >= transparent:
			index++
		}
		indices = append(indices, index)
	}
	return indices
}

func appendPlain(file []byte, row []int, transparent byte) []byte {
	for _, index := range row {
		if index == hidden {
			index = int(transparent)
		}
		file = append(file, byte(index))
	}
	return file
}

// codeRow covers the whole width, a last run of transparent pixels too.
func codeRow(row []int) (codes []byte) {
	const longestSkip, longestRun, leastRepeat = 127, 64, 3
	alike := func(from, most int) (count int) {
		for count < min(most, len(row)-from) && row[from+count] == row[from] {
			count++
		}
		return count
	}
	for x, count := 0, 0; x < len(row); x += count {
		if row[x] == hidden {
			count = alike(x, longestSkip)
			codes = append(codes, byte(count<<1|skipCode))
			continue
		}
		count = alike(x, longestRun)
		if count >= leastRepeat {
			codes = append(codes, byte((count-1)<<2|repeatCode), byte(row[x]))
			continue
		}
		for count < min(longestRun, len(row)-x) && row[x+count] != hidden && alike(x+count, leastRepeat) < leastRepeat {
			count++
		}
		codes = appendPlain(append(codes, byte((count-1)<<2)), row[x:x+count], 0)
	}
	return codes
}
