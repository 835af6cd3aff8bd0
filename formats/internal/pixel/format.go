package pixel

import "encoding/binary"

// Format is how pixels are stored: as words, as palette indices (no Word), or
// compressed in blocks of 4×4.
type Format struct {
	Name    string
	Packing Packing
	Word    *Word
	block   *blockCodec
}

// The formats that several files share. Names list channels from the top bit of a
// little-endian word.
var (
	ARGB8888 = Format{Name: "8888", Packing: Little32, Word: Masks(0xFF0000, 0xFF00, 0xFF, 0xFF000000)}
	XRGB8888 = Format{Name: "888", Packing: Little32, Word: Masks(0xFF0000, 0xFF00, 0xFF, 0)}
	ABGR8888 = Format{Name: "8888", Packing: Little32, Word: Masks(0xFF, 0xFF00, 0xFF0000, 0xFF000000)}
	XBGR8888 = Format{Name: "888", Packing: Little32, Word: Masks(0xFF, 0xFF00, 0xFF0000, 0)}
	RGB888   = Format{Name: "888", Packing: Little24, Word: XRGB8888.Word}
	BGR888   = Format{Name: "888", Packing: Little24, Word: XBGR8888.Word}
	ARGB1555 = Format{Name: "1555", Packing: Little16, Word: Masks(0x7C00, 0x3E0, 0x1F, 0x8000)}
	XRGB1555 = Format{Name: "555", Packing: Little16, Word: Masks(0x7C00, 0x3E0, 0x1F, 0)}
	ARGB4444 = Format{Name: "4444", Packing: Little16, Word: Masks(0xF00, 0xF0, 0xF, 0xF000)}
	RGB565   = Format{Name: "565", Packing: Little16, Word: Masks(0xF800, 0x7E0, 0x1F, 0)}
	Grey8    = Format{Name: "grey", Packing: oneByte, Word: Grey(0xFF, 0)}
	Index8   = Format{Name: "PAL8", Packing: oneByte}
)

// Indexed reports whether pixels are indices into a palette.
func (f Format) Indexed() bool { return f.Word == nil && f.block == nil }

// Compressed reports whether pixels are stored in blocks.
func (f Format) Compressed() bool { return f.block != nil }

// Units is how many pixels, or blocks, cover a side.
func (f Format) Units(side int) int {
	if f.block != nil {
		return (side + 3) / 4
	}
	return side
}

// UnitBytes is the length of a pixel or a block.
func (f Format) UnitBytes() int { return f.unitBits() / 8 }

func (f Format) unitBits() int {
	if f.block != nil {
		return 8 * f.block.size
	}
	return f.Packing.Bits
}

// Packing is how a run of numbers lies in bytes.
type Packing struct {
	Bits int
	Get  func(data []byte, i int) uint32
	Put  func(data []byte, i int, v uint32)
}

// The packings of whole bytes.
var (
	oneByte = Packing{8,
		func(d []byte, i int) uint32 { return uint32(d[i]) },
		func(d []byte, i int, v uint32) { d[i] = byte(v) }}
	Little16 = Packing{16,
		func(d []byte, i int) uint32 { return uint32(binary.LittleEndian.Uint16(d[2*i:])) },
		func(d []byte, i int, v uint32) { binary.LittleEndian.PutUint16(d[2*i:], uint16(v)) }}
	Little24 = Packing{24,
		func(d []byte, i int) uint32 { return uint32(d[3*i]) | uint32(d[3*i+1])<<8 | uint32(d[3*i+2])<<16 },
		func(d []byte, i int, v uint32) { d[3*i], d[3*i+1], d[3*i+2] = byte(v), byte(v>>8), byte(v>>16) }}
	Little32 = Packing{32,
		func(d []byte, i int) uint32 { return binary.LittleEndian.Uint32(d[4*i:]) },
		func(d []byte, i int, v uint32) { binary.LittleEndian.PutUint32(d[4*i:], v) }}
	big16 = Packing{16,
		func(d []byte, i int) uint32 { return uint32(binary.BigEndian.Uint16(d[2*i:])) },
		func(d []byte, i int, v uint32) { binary.BigEndian.PutUint16(d[2*i:], uint16(v)) }}
)

// Little is the little-endian packing of 8, 16, 24 or 32 bits.
func Little(bits int) (Packing, bool) {
	for _, p := range []Packing{oneByte, Little16, Little24, Little32} {
		if p.Bits == bits {
			return p, true
		}
	}
	return Packing{}, false
}

// HighFirst packs numbers of 1, 2, 4 or 8 bits, starting at the top of each byte.
func HighFirst(bits int) Packing { return withinBytes(bits, 8-bits) }

// LowFirst packs numbers of 1, 2, 4 or 8 bits, starting at the bottom of each byte.
func LowFirst(bits int) Packing { return withinBytes(bits, 0) }

func withinBytes(bits, flip int) Packing {
	mask := byte(1<<bits - 1)
	return Packing{bits,
		func(d []byte, i int) uint32 { return uint32(d[i*bits>>3] >> (i*bits&7 ^ flip) & mask) },
		func(d []byte, i int, v uint32) {
			shift := i*bits&7 ^ flip
			d[i*bits>>3] = d[i*bits>>3]&^(mask<<shift) | byte(v)&mask<<shift
		}}
}
