package vorbis

import (
	"math"
	"slices"
)

// floor is how a channel's envelope is coded: as a line through points, each foretold by two earlier ones.
type floor struct {
	partitions []*floorClass
	multiplier int
	xs         []int
	neighbours [][2]int // of each point, the earlier ones that lie nearest to its left and right
	inOrder    []int    // the points from left to right
}

type floorClass struct {
	points, choiceBits int
	chooser            *codebook
	books              []*codebook // nil where the value is 0
}

func (s *setup) readFloor() *floor {
	f := new(floor)
	if !s.require(s.read(16) == 1) { // only encoders from before 2002 wrote the other kind
		return f
	}
	var classes [16]floorClass
	last := -1
	for range s.read(5) {
		number := s.read(4)
		last = max(last, number)
		f.partitions = append(f.partitions, &classes[number])
	}
	for i := range last + 1 {
		c := &classes[i]
		c.points = s.read(3) + 1
		c.choiceBits = s.read(2)
		if c.choiceBits > 0 {
			c.chooser = pick(s, s.books, s.read(8))
		}
		c.books = make([]*codebook, 1<<c.choiceBits)
		for j := range c.books {
			if number := s.read(8); number > 0 {
				c.books[j] = pick(s, s.books, number-1)
			}
		}
	}
	f.multiplier = s.read(2) + 1
	width := s.read(4)
	f.xs = []int{0, 1 << width}
	for _, c := range f.partitions {
		for range c.points {
			x := s.read(width)
			s.require(!slices.Contains(f.xs, x))
			f.xs = append(f.xs, x)
		}
	}
	f.arrange()
	return f
}

func (f *floor) arrange() {
	for i, x := range f.xs {
		left, right := 0, 1
		for j, other := range f.xs[:i] {
			if other < x && other > f.xs[left] {
				left = j
			} else if other > x && other < f.xs[right] {
				right = j
			}
		}
		f.neighbours = append(f.neighbours, [2]int{left, right})
		f.inOrder = append(f.inOrder, i)
	}
	slices.SortFunc(f.inOrder, func(a, b int) int { return f.xs[a] - f.xs[b] })
}

func (f *floor) heights() int { return [...]int{256, 128, 86, 64}[f.multiplier-1] }

// read appends the points' values to an empty list, which stays empty if the channel is silent.
func (f *floor) read(r *bitReader, ys []int) []int {
	if !r.flag() {
		return ys
	}
	for range 2 {
		ys = append(ys, r.read(widthOf(f.heights()-1)))
	}
	for _, c := range f.partitions {
		choices := 0
		if c.chooser != nil {
			choices = c.chooser.entry(r)
		}
		for range c.points {
			y := 0
			if book := c.books[choices&(len(c.books)-1)]; book != nil {
				y = book.entry(r)
			}
			ys = append(ys, y)
			choices >>= c.choiceBits
		}
	}
	if r.overran() {
		return ys[:0]
	}
	return ys
}

// apply multiplies a spectrum by the envelope.
func (f *floor) apply(spectrum []float32, ys []int) {
	drawn := [256]bool{true, true}
	for i := 2; i < len(ys); i++ {
		left, right := f.neighbours[i][0], f.neighbours[i][1]
		guess := ys[left] + (ys[right]-ys[left])*(f.xs[i]-f.xs[left])/(f.xs[right]-f.xs[left])
		if ys[i] != 0 {
			drawn[left], drawn[right], drawn[i] = true, true, true
		}
		ys[i] = correct(guess, ys[i], f.heights())
	}
	x, y := 0, ys[0]*f.multiplier
	for _, i := range f.inOrder[1:] {
		if drawn[i] {
			line(spectrum, x, y, f.xs[i], ys[i]*f.multiplier)
			x, y = f.xs[i], ys[i]*f.multiplier
		}
	}
	if x < len(spectrum) {
		line(spectrum, x, y, len(spectrum), y)
	}
}

// correct applies a difference, which alternates in sign for as long as there is room on both sides.
func correct(guess, code, heights int) int {
	above := heights - guess
	switch {
	case code >= 2*min(above, guess) && code != 0 && above > guess:
		return code
	case code >= 2*min(above, guess) && code != 0:
		return heights - 1 - code
	case code%2 == 1:
		return guess - (code+1)/2
	}
	return guess + code/2
}

// levels are 256 even steps in decibels, from -139 up to 0.
var levels = func() (table [256]float32) {
	for i := range table {
		table[i] = float32(math.Pow(1.0649863e-07, float64(255-i)/255))
	}
	return table
}()

func line(spectrum []float32, x0, y0, x1, y1 int) {
	width, rise, sign := x1-x0, y1-y0, 1
	if rise < 0 {
		rise, sign = -rise, -1
	}
	step, rest, owed := sign*(rise/width), rise%width, 0
	for x := x0; x < min(x1, len(spectrum)); x++ {
		spectrum[x] *= levels[uint8(y0)]
		y0 += step
		owed += rest
		if owed >= width {
			owed -= width
			y0 += sign
		}
	}
}
