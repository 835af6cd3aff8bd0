package pixel

import "math/bits"

// Order is where the units of a level lie: its pixels, or its blocks if it is compressed.
type Order struct {
	Units int // padding included
	At    func(x, y int) int
}

// Layout gives the order for a size in units.
type Layout func(width, height int) Order

// Rows is the plain order: left to right, then down.
func Rows(width, height int) Order {
	return Order{width * height, func(x, y int) int { return y*width + x }}
}

// Flipped is the same order, mirrored along either axis.
func (layout Layout) Flipped(across, down bool) Layout {
	if !across && !down {
		return layout
	}
	return func(width, height int) Order {
		plain := layout(width, height)
		return Order{plain.Units, func(x, y int) int {
			if across {
				x = width - 1 - x
			}
			if down {
				y = height - 1 - y
			}
			return plain.At(x, y)
		}}
	}
}

// tiles is rows of whole tiles, each in rows itself. The tile's sides are powers of two.
func tiles(tileWidth, tileHeight int) Layout {
	xBits, yBits := bits.TrailingZeros(uint(tileWidth)), bits.TrailingZeros(uint(tileHeight))
	return func(width, height int) Order {
		across, down := (width+tileWidth-1)>>xBits, (height+tileHeight-1)>>yBits
		return Order{across * down * tileWidth * tileHeight, func(x, y int) int {
			tile := (y>>yBits)*across + x>>xBits
			return (tile<<yBits+y&(tileHeight-1))<<xBits + x&(tileWidth-1)
		}}
	}
}

// Morton is the Xbox's order: the bits of x and y in turn, for as long as both last.
// Sides that are no power of two cannot be stored so, and lie in rows.
func Morton(width, height int) Order {
	if width&(width-1) != 0 || height&(height-1) != 0 {
		return Rows(width, height)
	}
	shared := bits.TrailingZeros(uint(min(width, height)))
	low := 1<<shared - 1
	return Order{width * height, func(x, y int) int {
		return spread(x&low) | spread(y&low)<<1 | (x|y)>>shared<<(2*shared)
	}}
}

// spread puts a zero above each of 16 bits.
func spread(v int) int {
	v = (v | v<<8) & 0x00FF00FF
	v = (v | v<<4) & 0x0F0F0F0F
	v = (v | v<<2) & 0x33333333
	return (v | v<<1) & 0x55555555
}
