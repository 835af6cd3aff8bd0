package pixel

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
	"runtime"
	"sync"
)

// encodeLevel shares the rows of blocks among the cores. A block that already holds
// the right pixels stays, so the untouched parts of an edited texture lose nothing.
func (c *blockCodec) encodeLevel(data []byte, img *image.NRGBA, order Order) {
	width, height, workers := img.Rect.Dx(), img.Rect.Dy(), runtime.GOMAXPROCS(0)
	var group sync.WaitGroup
	for worker := range min(workers, (height+3)/4) {
		group.Go(func() {
			var want, have tile
			for top := 4 * worker; top < height; top += 4 * workers {
				for left := 0; left < width; left += 4 {
					for i := range want { // a block that overhangs repeats its pixels
						want[i] = at(img, left+i%4%(width-left), top+i/4%(height-top))
					}
					block := data[order.At(left/4, top/4)*c.size:]
					if c.decode(block, &have); have != want {
						c.encode(block, &want)
					}
				}
			}
		})
	}
	group.Wait()
}

func (d colorBlock) encode(block []byte, t *tile) {
	hidden := func(c color.NRGBA) bool { return d.cutOut && c.A < 128 }
	f := colorFit{dialect: d}
	for _, c := range t {
		if !hidden(c) {
			f.points[f.count] = [3]int{int(c.R), int(c.G), int(c.B)}
			f.count++
		}
	}
	c0, c1 := f.ends()
	choices, picks := d.choices(c0, c1), uint32(0)
	ends, flip := d.packing()
	for i, c := range t {
		pick, least := 3, math.MaxInt
		for k, choice := range choices {
			if miss := distance(choice, c); miss < least && choice.A != 0 && !hidden(c) {
				pick, least = k, miss
			}
		}
		picks |= uint32(pick) << (2*i ^ flip)
	}
	ends.Put(block, 0, c0)
	ends.Put(block, 1, c1)
	binary.LittleEndian.PutUint32(block[4:], picks)
}

func encodeDXT3(block []byte, t *tile) {
	var alphas uint64
	for i, c := range t {
		alphas |= uint64((int(c.A)+8)/17) << (4 * i)
	}
	binary.LittleEndian.PutUint64(block, alphas)
	solidColors.encode(block[8:], t)
}

func encodeDXT5(block []byte, t *tile) {
	encodeRamp(block, t, func(c color.NRGBA) uint8 { return c.A })
	solidColors.encode(block[8:], t)
}

func encodeBC4(block []byte, t *tile) {
	encodeRamp(block, t, func(c color.NRGBA) uint8 { return uint8(Grey8.Word.Pack(c)) })
}

func encodeBC5(block []byte, t *tile) {
	encodeRamp(block, t, func(c color.NRGBA) uint8 { return c.R })
	encodeRamp(block[8:], t, func(c color.NRGBA) uint8 { return c.G })
}

// ramp is a one-channel block, with its squared error.
type ramp struct {
	p, q  int
	picks uint64
	miss  int
}

// encodeRamp tries both kinds of ramp: eight steps over all the values, and six over
// those between 0 and 255, which that kind has as choices of their own.
func encodeRamp(block []byte, t *tile, channel func(color.NRGBA) uint8) {
	var values [16]int
	low, high, innerLow, innerHigh := 255, 0, 255, 0
	for i, c := range t {
		v := int(channel(c))
		values[i], low, high = v, min(low, v), max(high, v)
		if v != 0 && v != 255 {
			innerLow, innerHigh = min(innerLow, v), max(innerHigh, v)
		}
	}
	best := climbRamp(&values, high, low)
	if best.miss > 0 {
		if other := climbRamp(&values, innerLow, innerHigh); other.miss < best.miss {
			best = other
		}
	}
	binary.LittleEndian.PutUint64(block, best.picks<<16|uint64(best.q)<<8|uint64(best.p))
}

// climbRamp moves the ends for as long as that helps. Fully opaque and fully
// transparent pixels must stay so, and their errors count for more.
func climbRamp(values *[16]int, p, q int) ramp {
	try := func(p, q int) ramp {
		r, choices := ramp{p: p, q: q}, rampChoices(p, q)
		for i, v := range values {
			pick, least := 0, math.MaxInt
			for k, choice := range choices {
				if miss := (v - int(choice)) * (v - int(choice)); miss < least {
					pick, least = k, miss
				}
			}
			if v == 0 || v == 255 {
				least <<= 12
			}
			r.picks, r.miss = r.picks|uint64(pick)<<(3*i), r.miss+least
		}
		return r
	}
	best := try(p, q)
	for step := 4; step > 0 && best.miss > 0; {
		from := best
		for _, move := range [][2]int{{step, 0}, {-step, 0}, {0, step}, {0, -step}} {
			if r := try(min(max(from.p+move[0], 0), 255), min(max(from.q+move[1], 0), 255)); r.miss < best.miss {
				best = r
			}
		}
		if best == from {
			step /= 2
		}
	}
	return best
}
