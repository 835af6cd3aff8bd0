package tpl

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"slices"

	"rummage/formats/internal/pixel"
	"rummage/formats/picture"
)

// Encode writes CMPR with no mips, and an I4 mask if the image has any transparency.
func Encode(img *image.NRGBA) ([]byte, error) {
	const tableAt, headersAt, pixelsAt, repeat, linear = 12, 28, 128, 1, 1
	formats, size := []int{pixel.GXCMPR}, img.Rect.Size()
	if picture.AlphaOf(img) != picture.Opaque {
		formats = append(formats, pixel.GXI4)
	}
	var rows [2]tableRow
	var headers [2]imageHeader
	end := pixelsAt
	for i, format := range formats {
		s, err := pixel.GX(format, size.X, size.Y, 1, end)
		if err != nil {
			return nil, err
		}
		rows[i].Image = uint32(headersAt + i*binary.Size(headers[i]))
		headers[i] = imageHeader{
			Height: uint16(size.Y), Width: uint16(size.X), Format: uint32(format), Pixels: uint32(end),
			WrapS: repeat, WrapT: repeat, MinFilter: linear, MagFilter: linear,
		}
		end = s.End()
	}
	var start bytes.Buffer
	be, h := binary.BigEndian, fileHeader{[4]byte([]byte(Magic)), uint32(len(formats)), tableAt}
	if err := errors.Join(binary.Write(&start, be, h), binary.Write(&start, be, rows), binary.Write(&start, be, headers)); err != nil {
		return nil, err
	}
	return Replace(append(start.Bytes(), make([]byte, end-start.Len())...), img)
}

// Replace paints an image of the same size over a file's pixels, and its alpha over any mask.
func Replace(old []byte, img *image.NRGBA) ([]byte, error) {
	t, err := parse(old)
	if err != nil {
		return nil, err
	}
	data := slices.Clone(old)
	if err := t.paint(data, img); err != nil {
		return nil, err
	}
	if after, err := Decode(data); err != nil || after.Image().Rect.Size() != img.Rect.Size() {
		return nil, errors.New("the TPL is damaged: its pixels overlap its headers")
	}
	return data, nil
}

func (t texture) paint(data []byte, img *image.NRGBA) error {
	if t.mask == nil {
		return t.colors.Paint(data, img)
	}
	if err := t.colors.Paint(data, pixel.Map(img, pixel.Solid)); err != nil {
		return err
	}
	if t.mask.End() > len(data) {
		return errors.New("truncated: the TPL ends within its mask")
	}
	size, mask := img.Rect.Size(), image.NewNRGBA(image.Rect(0, 0, t.mask.Levels[0].Width, t.mask.Levels[0].Height))
	for y := range mask.Rect.Dy() {
		for x := range mask.Rect.Dx() {
			alpha := img.Pix[y*size.Y/mask.Rect.Dy()*img.Stride+x*size.X/mask.Rect.Dx()*4+3]
			mask.SetNRGBA(x, y, color.NRGBA{alpha, alpha, alpha, 255})
		}
	}
	return t.mask.Paint(data, mask)
}
