package imagefile

import (
	"encoding/binary"
	"image"
	"io"
	"math"
)

// orientation is how a camera says its picture must be turned: 1 for not at all, up to 8.
type orientation uint16

const upright orientation = 1

func (o orientation) transposes() bool { return o >= 5 && o <= 8 }

func (o orientation) apply(stored *image.NRGBA) *image.NRGBA {
	if o <= upright || o > 8 {
		return stored
	}
	width, height := stored.Rect.Dx(), stored.Rect.Dy()
	shown := image.NewNRGBA(stored.Rect)
	if o.transposes() {
		shown = image.NewNRGBA(image.Rect(0, 0, height, width))
	}
	for y := range height {
		for x := range width {
			toX, toY := x, y
			if o == 2 || o == 3 || o == 7 || o == 8 {
				toX = width - 1 - x
			}
			if o == 3 || o == 4 || o == 6 || o == 7 {
				toY = height - 1 - y
			}
			if o.transposes() {
				toX, toY = toY, toX
			}
			shown.SetNRGBA(toX, toY, stored.NRGBAAt(x, y))
		}
	}
	return shown
}

// jpegOrientation looks for Exif data, which is a TIFF header, among the first segments.
func jpegOrientation(file io.ReaderAt) orientation {
	const exifMarker, startOfScan, mostSegments = 0xE1, 0xDA, 16
	var segment [10]byte
	at := int64(2)
	for range mostSegments {
		if _, err := file.ReadAt(segment[:], at); err != nil || segment[0] != 0xFF || segment[1] == startOfScan {
			break
		}
		if segment[1] == exifMarker && string(segment[4:]) == "Exif\x00\x00" {
			return tiffOrientation(io.NewSectionReader(file, at+int64(len(segment)), math.MaxUint16))
		}
		at += 2 + int64(binary.BigEndian.Uint16(segment[2:]))
	}
	return upright
}

func tiffOrientation(file io.ReaderAt) orientation {
	const orientationTag, fieldSize, mostFields = 0x112, 12, 64
	var head [8]byte
	if _, err := file.ReadAt(head[:], 0); err != nil {
		return upright
	}
	var order binary.ByteOrder = binary.LittleEndian
	if head[0] == 'M' {
		order = binary.BigEndian
	}
	directory := make([]byte, 2+fieldSize*mostFields)
	size, _ := file.ReadAt(directory, int64(order.Uint32(head[4:]))) // a short read just gives fewer fields
	for i := range min(int(order.Uint16(directory)), (size-2)/fieldSize) {
		if field := directory[2+fieldSize*i:]; order.Uint16(field) == orientationTag {
			return orientation(order.Uint16(field[8:]))
		}
	}
	return upright
}

// tiffPages tells of a second directory, which holds another page or layer.
func tiffPages(data []byte) string {
	const fieldSize = 12
	var order binary.ByteOrder = binary.LittleEndian
	if data[0] == 'M' {
		order = binary.BigEndian
	}
	directory := data[min(int64(order.Uint32(data[4:])), int64(len(data))):]
	if len(directory) < 2 {
		return ""
	}
	next := directory[min(2+fieldSize*int(order.Uint16(directory)), len(directory)):]
	if len(next) < 4 || order.Uint32(next) == 0 {
		return ""
	}
	return "The TIFF has more than one page, and only the first is used."
}
