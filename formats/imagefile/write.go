package imagefile

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/jpeg"
	"io"
	"sync"

	"github.com/klauspost/compress/zlib"
	"golang.org/x/image/tiff"
)

const jpegQuality = 95

// WriteJPEG writes an image without its transparency.
func WriteJPEG(w io.Writer, img *image.NRGBA) error {
	// Seen as premultiplied, the pixels are taken without regard to their alpha.
	return jpeg.Encode(w, (*image.RGBA)(img), &jpeg.Options{Quality: jpegQuality})
}

// WriteTIFF writes 8-bit straight RGBA.
func WriteTIFF(w io.Writer, img *image.NRGBA) error { return tiff.Encode(w, img, nil) }

var compressors = sync.Pool{New: func() any {
	w, _ := zlib.NewWriterLevel(nil, 2) // fails only on an unknown level
	return w
}}

// WritePNG writes 8-bit straight RGBA. It uses one filter throughout where image/png
// tries five on every row, which is most of the time that a large export takes.
func WritePNG(w io.Writer, img *image.NRGBA) error {
	const depth, trueColorWithAlpha, filterSub = 8, 6, 1
	width, height := img.Rect.Dx(), img.Rect.Dy()

	var packed bytes.Buffer
	compressor := compressors.Get().(*zlib.Writer)
	defer compressors.Put(compressor)
	compressor.Reset(&packed)
	line := make([]byte, 1+4*width)
	line[0] = filterSub
	for y := range height {
		row, left := img.Pix[y*img.Stride:][:4*width], uint32(0)
		for x := 0; x < len(row); x += 4 {
			// Subtracts four bytes at once, with no borrow from one to the next.
			const tops = 0x80808080
			here := binary.LittleEndian.Uint32(row[x:])
			binary.LittleEndian.PutUint32(line[1+x:], ((here|tops)-(left&^tops))^((here^^left)&tops))
			left = here
		}
		if _, err := compressor.Write(line); err != nil {
			return err
		}
	}
	if err := compressor.Close(); err != nil {
		return err
	}

	header := binary.BigEndian.AppendUint32(nil, uint32(width))
	header = append(binary.BigEndian.AppendUint32(header, uint32(height)), depth, trueColorWithAlpha, 0, 0, 0)
	file := appendChunk([]byte(pngMagic), "IHDR", header)
	file = appendChunk(file, "IDAT", packed.Bytes())
	_, err := w.Write(appendChunk(file, "IEND", nil))
	return err
}

func appendChunk(file []byte, kind string, body []byte) []byte {
	file = binary.BigEndian.AppendUint32(file, uint32(len(body)))
	start := len(file)
	file = append(append(file, kind...), body...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}
