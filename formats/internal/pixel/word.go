package pixel

import (
	"image/color"
	"math/bits"

	"rummage/formats/picture"
)

// Word is how a number holds a colour.
type Word struct {
	Alpha  picture.Alpha
	Unpack func(uint32) color.NRGBA
	Pack   func(color.NRGBA) uint32
}

// Masks is the word whose channels lie under the given bits. With no alpha mask it is
// opaque. Bits under no mask are written as ones, as some readers take them for alpha.
func Masks(red, green, blue, alpha uint32) *Word {
	r, g, b, a := newChannel(red, 0), newChannel(green, 0), newChannel(blue, 0), newChannel(alpha, 255)
	spare := ^(red | green | blue | alpha)
	return &Word{
		Alpha:  alphaUnder(alpha),
		Unpack: func(v uint32) color.NRGBA { return color.NRGBA{r.widen(v), g.widen(v), b.widen(v), a.widen(v)} },
		Pack: func(c color.NRGBA) uint32 {
			return r.narrow(c.R) | g.narrow(c.G) | b.narrow(c.B) | a.narrow(c.A) | spare
		},
	}
}

// Grey is the word of one brightness, and perhaps alpha. If the masks are the same,
// the brightness serves as alpha too.
func Grey(grey, alpha uint32) *Word {
	g, a := newChannel(grey, 255), newChannel(alpha, 255)
	return &Word{
		Alpha: alphaUnder(alpha),
		Unpack: func(v uint32) color.NRGBA {
			level := g.widen(v)
			return color.NRGBA{level, level, level, a.widen(v)}
		},
		Pack: func(c color.NRGBA) uint32 {
			level := uint8((299*int(c.R) + 587*int(c.G) + 114*int(c.B) + 500) / 1000)
			if grey == alpha {
				return g.narrow(min(level, c.A))
			}
			return g.narrow(level) | a.narrow(c.A)
		},
	}
}

func alphaUnder(mask uint32) picture.Alpha {
	return min(picture.Alpha(bits.OnesCount32(mask)), picture.Blended)
}

// channel is a run of bits in a word.
type channel struct {
	shift, top int // of the lowest bit, and of the highest 8
	largest    uint64
	wide       [256]uint8
}

func newChannel(mask uint32, absent uint8) *channel {
	if mask == 0 {
		return &channel{wide: [256]uint8{absent}}
	}
	shift := bits.TrailingZeros32(mask)
	width := bits.Len32(mask) - shift
	c := &channel{shift: shift, top: shift + max(0, width-8), largest: 1<<width - 1}
	for v := range 1 << min(width, 8) {
		c.wide[v] = widen(v, min(width, 8))
	}
	return c
}

func (c *channel) widen(word uint32) uint8 { return c.wide[uint8(word>>(c.top&31))&uint8(c.largest)] }

func (c *channel) narrow(v uint8) uint32 {
	return uint32((uint64(v)*c.largest+127)/255) << c.shift
}

// widen repeats a value's bits until they fill a byte.
func widen(v, width int) uint8 {
	v <<= 8 - width
	for ; width < 8; width *= 2 {
		v |= v >> width
	}
	return uint8(v)
}
