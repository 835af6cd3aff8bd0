package pixel

import (
	"encoding/binary"
	"image"
	"image/color"

	"rummage/formats/picture"
)

// tile is the 4×4 pixels of a block, in rows.
type tile [16]color.NRGBA

// blockCodec is one kind of block compression.
type blockCodec struct {
	size   int
	alpha  picture.Alpha
	decode func(block []byte, t *tile)
	encode func(block []byte, t *tile)
}

// The block-compressed formats.
var (
	DXT1 = Format{Name: "DXT1", block: &blockCodec{8, picture.CutOut, dxt1Colors.decode, dxt1Colors.encode}}
	DXT3 = Format{Name: "DXT3", block: &blockCodec{16, picture.Blended, decodeDXT3, encodeDXT3}}
	DXT5 = Format{Name: "DXT5", block: &blockCodec{16, picture.Blended, decodeDXT5, encodeDXT5}}
	BC4  = Format{Name: "BC4", block: &blockCodec{8, picture.Opaque, decodeBC4, encodeBC4}}
	BC5  = Format{Name: "BC5", block: &blockCodec{16, picture.Opaque, decodeBC5, encodeBC5}}
	cmpr = Format{Name: "CMPR", block: &blockCodec{8, picture.CutOut, cmprColors.decode, cmprColors.encode}}
)

// DXT is the format with a number from 1 to 5. The even ones differ from the next
// only in that their colours are said to be premultiplied.
func DXT(number int) (Format, bool) {
	f, known := map[int]Format{1: DXT1, 2: DXT3, 3: DXT3, 4: DXT5, 5: DXT5}[number]
	return f, known
}

func (c *blockCodec) decodeLevel(img *image.NRGBA, data []byte, order Order) {
	width, height := img.Rect.Dx(), img.Rect.Dy()
	var t tile
	for top := 0; top < height; top += 4 {
		for left := 0; left < width; left += 4 {
			c.decode(data[order.At(left/4, top/4)*c.size:], &t)
			for y := range min(4, height-top) {
				if width-left >= 4 {
					putRow((*[16]byte)(img.Pix[(top+y)*img.Stride+4*left:]), (*[4]color.NRGBA)(t[4*y:]))
					continue
				}
				for x := range width - left {
					set(img, left+x, top+y, t[4*y+x])
				}
			}
		}
	}
}

// putRow spares a whole row of a block the checks that each pixel would get.
func putRow(pix *[16]byte, row *[4]color.NRGBA) {
	for x := range row {
		c := &row[x]
		binary.LittleEndian.PutUint32(pix[4*x:], uint32(c.R)|uint32(c.G)<<8|uint32(c.B)<<16|uint32(c.A)<<24)
	}
}

// colorBlock is a dialect of the 8 bytes that hold two 565 ends and sixteen 2-bit
// choices among them and their blends.
type colorBlock struct {
	// gamecube means big-endian ends, the leftmost pixel in a byte's top bits,
	// blends in eighths, and colour under the transparent choice.
	gamecube bool
	// cutOut means that ends in rising order give one blend and a transparent choice.
	cutOut bool
}

var (
	dxt1Colors  = colorBlock{cutOut: true}
	cmprColors  = colorBlock{cutOut: true, gamecube: true}
	solidColors = colorBlock{}
)

// blend is the value that lies nearer p, between p and q.
func (d colorBlock) blend(p, q int) int {
	if d.gamecube {
		return (5*p + 3*q) >> 3
	}
	return (2*p + q) / 3
}

func (d colorBlock) choices(c0, c1 uint32) [4]color.NRGBA {
	p, q := RGB565.Word.Unpack(c0), RGB565.Word.Unpack(c1)
	if c0 > c1 || !d.cutOut {
		near := func(p, q uint8) uint8 { return uint8(d.blend(int(p), int(q))) }
		return [4]color.NRGBA{p, q,
			{near(p.R, q.R), near(p.G, q.G), near(p.B, q.B), 255},
			{near(q.R, p.R), near(q.G, p.G), near(q.B, p.B), 255}}
	}
	half := func(p, q uint8) uint8 { return uint8((int(p) + int(q)) / 2) }
	all := [4]color.NRGBA{p, q, {half(p.R, q.R), half(p.G, q.G), half(p.B, q.B), 255}}
	if d.gamecube {
		all[3] = all[2]
		all[3].A = 0
	}
	return all
}

// packing gives how the ends are stored, and what to xor into the shift of a choice.
func (d colorBlock) packing() (ends *Packing, flip int) {
	if d.gamecube {
		return &big16, 6
	}
	return &Little16, 0
}

func (d colorBlock) decode(block []byte, t *tile) {
	ends, flip := d.packing()
	choices, picks := d.choices(ends.Get(block, 0), ends.Get(block, 1)), binary.LittleEndian.Uint32(block[4:])
	for i := range t {
		t[i] = choices[picks>>(2*i^flip)&3]
	}
}

func decodeDXT3(block []byte, t *tile) {
	solidColors.decode(block[8:], t)
	alphas := binary.LittleEndian.Uint64(block)
	for i := range t {
		t[i].A = uint8(alphas>>(4*i)&15) * 17
	}
}

func decodeDXT5(block []byte, t *tile) {
	solidColors.decode(block[8:], t)
	for i, v := range decodeRamp(block) {
		t[i].A = v
	}
}

func decodeBC4(block []byte, t *tile) {
	for i, v := range decodeRamp(block) {
		t[i] = color.NRGBA{v, v, v, 255}
	}
}

func decodeBC5(block []byte, t *tile) {
	green := decodeRamp(block[8:])
	for i, red := range decodeRamp(block) {
		t[i] = color.NRGBA{red, green[i], 0, 255}
	}
}

// rampChoices is what the 3-bit choices of a one-channel block stand for.
func rampChoices(p, q int) [8]uint8 {
	choices, steps := [8]uint8{uint8(p), uint8(q), 7: 255}, 5
	if p > q {
		steps = 7
	}
	for i := 1; i < steps; i++ {
		choices[1+i] = uint8(((steps-i)*p + i*q) / steps)
	}
	return choices
}

func decodeRamp(block []byte) (values [16]uint8) {
	choices, picks := rampChoices(int(block[0]), int(block[1])), binary.LittleEndian.Uint64(block)>>16
	for i := range values {
		values[i] = choices[picks>>(3*i)&7]
	}
	return values
}
