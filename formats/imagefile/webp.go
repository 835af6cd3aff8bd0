package imagefile

import (
	"encoding/binary"
	"image"
	"image/color"
	"io"
	"slices"
	"time"

	"golang.org/x/image/webp"

	"rummage/formats/archive"
	"rummage/formats/internal/riff"
	"rummage/formats/picture"
)

const (
	webpFlagsAt  = 20
	webpAnimated = 0x02
	webpHasAlpha = 0x10
)

var little = binary.LittleEndian

func isWebP(head []byte) bool {
	return len(head) >= riff.FileHeaderSize && string(head[:4]) == "RIFF" && string(head[8:12]) == "WEBP"
}

// webpPatches finds the chunks of an animation's frames. A still has none.
func webpPatches(data *archive.Data) (found []*archive.Data, err error) {
	head, err := data.Head(webpFlagsAt + 1)
	if err != nil || len(head) <= webpFlagsAt || string(head[12:16]) != "VP8X" || head[webpFlagsAt]&webpAnimated == 0 {
		return nil, err
	}
	file := riff.File{Data: data, Order: little}
	end := riff.HeaderSize + int64(little.Uint32(head[4:]))
	for at := int64(riff.FileHeaderSize); at < end && len(found) <= picture.MaxFrames; {
		tag, size := file.At(at)
		at += riff.HeaderSize
		if tag == "" || at+size > file.Size() {
			return nil, io.ErrUnexpectedEOF
		}
		if tag == "ANMF" {
			found = append(found, file.Slice(at, size))
		}
		at += size + size%2
	}
	return found, nil
}

func webpFrames(file *archive.Data) (int, error) {
	found, err := webpPatches(file)
	return max(len(found), 1), err
}

// splitWebP gives a still as it is, or the patches of an animation.
func splitWebP(data []byte) (still []byte, patches []patch, err error) {
	const headerSize, clears, replaces = 16, 1, 2
	found, err := webpPatches(archive.FromBytes(data))
	for _, chunk := range found {
		body, err := chunk.Bytes()
		if err != nil || len(body) < headerSize+riff.HeaderSize {
			return nil, nil, io.ErrUnexpectedEOF
		}
		number := func(at int) int { return int(little.Uint32(body[at:]) & 0xFFFFFF) }
		pixels := body[headerSize:]
		if string(pixels[:4]) == "ALPH" { // which only the extended header announces
			pixels = slices.Concat([]byte("VP8X\x0A\x00\x00\x00"), []byte{webpHasAlpha, 0, 0, 0}, body[6:12], pixels)
		}
		patches = append(patches, patch{
			file:   slices.Concat(little.AppendUint32([]byte("RIFF"), uint32(4+len(pixels))), []byte("WEBP"), pixels),
			area:   image.Rect(0, 0, number(6)+1, number(9)+1).Add(image.Pt(2*number(0), 2*number(3))),
			delay:  time.Duration(number(12)) * time.Millisecond,
			clears: body[15]&clears != 0, blends: body[15]&replaces == 0,
		})
	}
	return data, patches, err
}

// readWebP converts lossy pixels itself. They run from 16 to 235, as in video, and the library takes them for a JPEG's.
func readWebP(r io.Reader) (image.Image, error) {
	decoded, err := webp.Decode(r)
	switch from := decoded.(type) {
	case *image.YCbCr:
		return fromVideoRange(from), err
	case *image.NYCbCrA:
		img := fromVideoRange(&from.YCbCr)
		for y := range img.Rect.Dy() {
			for x := range img.Rect.Dx() {
				img.Pix[img.PixOffset(x, y)+3] = from.A[min(from.AOffset(x, y), len(from.A)-1)]
			}
		}
		return img, err
	}
	return decoded, err
}

// fromVideoRange gives libwebp's colours: by ITU-R BT.601, with chroma blended from the four nearest samples.
func fromVideoRange(from *image.YCbCr) *image.NRGBA {
	width, height := from.Rect.Dx(), from.Rect.Dy()
	img := image.NewNRGBA(image.Rect(0, 0, width, height))
	neighbour := func(at, side int) int { return min(max(at/2+at%2*2-1, 0), (side-1)/2) }
	narrow := func(v int) uint8 { return uint8(min(max(v>>6, 0), 255)) }
	for y := range height {
		near, far := y/2*from.CStride, neighbour(y, height)*from.CStride
		for x := range width {
			own, other := x/2, neighbour(x, width)
			chroma := func(plane []uint8) int {
				return (9*int(plane[near+own]) + 3*int(plane[near+other]) +
					3*int(plane[far+own]) + int(plane[far+other]) + 8) >> 4
			}
			luma, blue, red := int(from.Y[y*from.YStride+x])*19077>>8, chroma(from.Cb), chroma(from.Cr)
			img.SetNRGBA(x, y, color.NRGBA{
				narrow(luma + red*26149>>8 - 14234),
				narrow(luma - blue*6419>>8 - red*13320>>8 + 8708),
				narrow(luma + blue*33050>>8 - 17685),
				255,
			})
		}
	}
	return img
}
