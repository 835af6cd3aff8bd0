package texture

import (
	"bytes"
	"image"
	"math/bits"

	"rummage/formats/rw/internal/chunk"
)

// Video memory is in pages of 2,048 words, and a page in 32 blocks.
const (
	pageWidth, pageHeight = 128, 64 // in 8-bit pixels
	pageWords, pageBlocks = 2048, 32
	paletteBlocks         = 4
)

const (
	mipBiasChunk = 0x110
	usualMipBias = 0xFC0
)

// newPS2 makes the commonest kind of texture: swizzled 8-bit indices with no mips.
func newPS2(spec Spec, img *image.NRGBA) ([]byte, error) {
	h, pixels, palette := planPS2(uint32(img.Rect.Dx()), uint32(img.Rect.Dy()))
	body := make([]byte, h.PixelBytes+h.PaletteBytes)
	copy(body, record(le, pixels))
	copy(body[h.PixelBytes:], record(le, palette))

	wrap := func(kind uint32, parts ...[]byte) []byte { return chunk.Wrap(kind, spec.Stamp, parts...) }
	name := spec.name()
	data := spec.dictionary(wrap(mipBiasChunk, le.AppendUint32(nil, usualMipBias)),
		wrap(chunk.Struct, le.AppendUint32([]byte("PS2\x00"), spec.sampler(false))),
		wrap(chunk.String, name[:bytes.IndexByte(name[:], 0)&^3+4]),
		wrap(chunk.String, make([]byte, 4)),
		wrap(chunk.Struct, wrap(chunk.Struct, record(le, h)), wrap(chunk.Struct, body)))
	return Replace(data, img)
}

// planPS2 places the pixels and the palette in video memory.
func planPS2(width, height uint32) (h ps2Header, pixels, palette ps2Upload) {
	const eightBit, useAlpha, loadPalette, noMips = 0x13, 1, 1, 1<<54 | 1<<34 | 1<<14
	across, down := (width+pageWidth-1)/pageWidth, (height+pageHeight-1)/pageHeight
	log2 := func(side uint32) uint64 { return uint64(bits.TrailingZeros32(side)) }
	h = ps2Header{
		Width: width, Height: height, Depth: 8, Raster: palette8 | color8888 | plainTexture, Style: styleUploads,
		Tex0:         uint64(across*pageWidth/64)<<14 | eightBit<<20 | log2(width)<<26 | log2(height)<<30 | useAlpha<<34 | loadPalette<<61,
		MipAddresses: [2]uint64{noMips, noMips},
		PixelBytes:   ps2UploadSize + width*height, PaletteBytes: ps2UploadSize + 4*256,
		PaletteBlock: across * down * pageBlocks, VideoWords: across * down * pageWords, MipBias: usualMipBias,
	}
	// The palette takes the last corner of a page that the pixels do not fill, or else a page of
	// its own. In a texture one page wide it is sent to that spot, counted in 32-bit pixels.
	x, y := uint32(0), down*32
	if width < pageWidth || height < pageHeight {
		h.PaletteBlock, x, y = h.PaletteBlock-paletteBlocks, 48, y-16
	} else {
		h.VideoWords += pageWords
	}
	if across > 1 {
		x, y = 0, 0
	}
	return h, newUpload(0, 0, width/2, height/2), newUpload(x, y, 16, 16)
}

// newUpload sends a rectangle of 32-bit pixels.
func newUpload(x, y, width, height uint32) ps2Upload {
	const positionRegister, sizeRegister, directionRegister, imageData = 0x51, 0x52, 0x53, 0x08000000
	return ps2Upload{
		Tag:       [4]uint32{3, 0x10000000, 0xE, 0}, // three writes to registers follow
		Position:  ps2Register{0, y<<16 | x, positionRegister},
		Size:      ps2Register{width, height, sizeRegister},
		Direction: ps2Register{0, 0, directionRegister},
		Quadwords: width * height / 4, Flags: imageData,
	}
}
