package imagefile

import (
	"cmp"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"io"
	"slices"
	"time"

	"rummage/formats/archive"
)

const (
	pngMagic       = "\x89PNG\r\n\x1A\n"
	pngChunkExtras = 12 // its size, its tag and its checksum
	pngHeaderSize  = 13
	mostPNGChunks  = 4096 // before the pixels
)

var big = binary.BigEndian

// pngConfig reads the size alone. For a picture with a palette, image/png reads on through other chunks.
func pngConfig(r io.Reader) (image.Config, error) {
	var head [len(pngMagic) + pngChunkExtras + pngHeaderSize]byte
	if _, err := io.ReadFull(r, head[:]); err != nil {
		return image.Config{}, err
	}
	chunk := head[len(pngMagic):]
	if string(chunk[4:8]) != "IHDR" || crc32.ChecksumIEEE(chunk[4:len(chunk)-4]) != big.Uint32(chunk[len(chunk)-4:]) {
		return image.Config{}, errors.New("it does not open with a valid header")
	}
	return image.Config{Width: int(big.Uint32(chunk[8:])), Height: int(big.Uint32(chunk[12:]))}, nil
}

// pngFrames is the count that an animation declares before its pixels, or 1.
func pngFrames(file *archive.Data) (int, error) {
	at := int64(len(pngMagic))
	for range mostPNGChunks {
		head, err := file.Slice(at, pngChunkExtras).Bytes()
		if err != nil || string(head[4:8]) == "IDAT" {
			break
		}
		if string(head[4:8]) == "acTL" {
			return max(int(big.Uint32(head[8:])), 1), nil
		}
		at += pngChunkExtras + int64(big.Uint32(head))
	}
	return 1, nil
}

// pngParts is the chunks that bear on the pixels. The rest are dropped unchecked, as libpng
// passes over a fault in them and image/png does not.
type pngParts struct {
	header, colours []byte // the body of the one, and the palette and transparency as whole chunks
	pixels          []byte // whole chunks
	declared        int    // frames
	frames          []pngFrame
}

type pngFrame struct{ control, pixels []byte }

// splitPNG gives a clean still, or the patches of an animation.
func splitPNG(data []byte) (still []byte, patches []patch, err error) {
	var parts pngParts
	for rest := data[len(pngMagic):]; len(rest) >= pngChunkExtras && string(rest[4:8]) != "IEND"; {
		size := int64(big.Uint32(rest)) + pngChunkExtras
		if size > int64(len(rest)) {
			break
		}
		if err := parts.add(rest[:size]); err != nil {
			return nil, nil, err
		}
		rest = rest[size:]
	}
	if len(parts.header) != pngHeaderSize || parts.pixels == nil || len(parts.frames) < parts.declared {
		return nil, nil, io.ErrUnexpectedEOF
	}
	if parts.declared == 0 {
		return parts.file(parts.header, parts.pixels), nil, nil
	}
	for _, frame := range parts.frames[:parts.declared] {
		patches = append(patches, parts.patch(frame))
	}
	return nil, patches, nil
}

func (p *pngParts) add(chunk []byte) error {
	const controlSize, colourTypeAt, hasAlpha = 26, 9, 4
	tag, body := string(chunk[4:8]), chunk[8:len(chunk)-4]
	if slices.Contains([]string{"tRNS", "fcTL", "fdAT"}, tag) &&
		crc32.ChecksumIEEE(chunk[4:len(chunk)-4]) != big.Uint32(chunk[len(chunk)-4:]) {
		return errors.New("the checksum of its " + tag + " chunk is wrong")
	}
	switch last := len(p.frames) - 1; {
	case tag == "IHDR" && p.header == nil:
		p.header = body
	case tag == "PLTE", tag == "tRNS" && len(p.header) == pngHeaderSize && p.header[colourTypeAt]&hasAlpha == 0:
		p.colours = append(p.colours, chunk...)
	case tag == "acTL" && len(body) >= 4 && p.pixels == nil && p.declared == 0:
		p.declared = int(big.Uint32(body))
	case tag == "fcTL" && len(body) >= controlSize:
		p.frames = append(p.frames, pngFrame{control: body})
	case tag == "IDAT":
		p.pixels = append(p.pixels, chunk...)
		if last == 0 { // otherwise the still is for viewers that cannot animate
			p.frames[0].pixels = append(p.frames[0].pixels, chunk...)
		}
	case tag == "fdAT" && len(body) >= 4 && last >= 0:
		p.frames[last].pixels = appendChunk(p.frames[last].pixels, "IDAT", body[4:])
	}
	return nil
}

func (p *pngParts) file(header, pixels []byte) []byte {
	return slices.Concat(appendChunk([]byte(pngMagic), "IHDR", header), p.colours, pixels, appendChunk(nil, "IEND", nil))
}

func (p *pngParts) patch(frame pngFrame) patch {
	const clears, restores, blends = 1, 2, 1
	c := frame.control
	number := func(at int) int { return int(big.Uint32(c[at:])) }
	perSecond := cmp.Or(big.Uint16(c[22:]), 100)
	return patch{
		file:   p.file(slices.Concat(c[4:12], p.header[8:]), frame.pixels),
		area:   image.Rect(0, 0, number(4), number(8)).Add(image.Pt(number(12), number(16))),
		delay:  time.Duration(big.Uint16(c[20:])) * time.Second / time.Duration(perSecond),
		clears: c[24] == clears, restores: c[24] == restores, blends: c[25] == blends,
	}
}
