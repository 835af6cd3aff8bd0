package vorbis

import "slices"

// The kinds of residue differ in where a vector's values go.
const (
	spreadOut = iota
	inARow
	acrossChannels
)

const passes = 8

// residue is how the spectrum under the envelope is coded: in stretches, each of a class
// that names the codebooks whose vectors are added to it.
type residue struct {
	kind, begin, end, stretch int
	classifier                *codebook
	classes                   [][passes]*codebook

	chosen []uint8   // room for the classes of a packet
	woven  []float32 // room for all channels as one
}

func (s *setup) readResidue() *residue {
	res := &residue{kind: s.read(16), begin: s.read(24), end: s.read(24), stretch: s.read(24) + 1}
	res.classes = make([][passes]*codebook, s.read(6)+1)
	res.classifier = pick(s, s.books, s.read(8))
	s.require(res.kind <= acrossChannels && res.classifier.dimensions > 0)
	used := make([]int, len(res.classes))
	for i := range used {
		used[i] = s.read(3)
		if s.flag() {
			used[i] |= s.read(5) << 3
		}
	}
	for i := range res.classes {
		for pass := range passes {
			if used[i]>>pass&1 == 1 {
				res.classes[i][pass] = pick(s, s.books, s.read(8))
				s.require(res.classes[i][pass].vectors != nil)
			}
		}
	}
	return res
}

// read adds to the spectra of channels. Those that are not coded are passed over, unless all are woven into one.
func (res *residue) read(r *bitReader, channels []*channel) {
	var coded [][]float32
	for _, c := range channels {
		if c.coded {
			coded = append(coded, c.spectrum)
		}
	}
	if res.kind != acrossChannels || len(coded) == 0 {
		res.readVectors(r, coded)
		return
	}
	size := len(channels) * len(coded[0])
	res.woven = slices.Grow(res.woven[:0], size)[:size]
	clear(res.woven)
	res.readVectors(r, [][]float32{res.woven})
	for i, c := range channels {
		for j := range c.spectrum {
			c.spectrum[j] = res.woven[j*len(channels)+i]
		}
	}
}

func (res *residue) readVectors(r *bitReader, spectra [][]float32) {
	if len(spectra) == 0 {
		return
	}
	count := max(min(res.end, len(spectra[0]))-res.begin, 0) / res.stretch
	res.chosen = slices.Grow(res.chosen[:0], count*len(spectra))[:count*len(spectra)]
	for pass := range passes {
		for at := 0; at < count && !r.overran(); at++ {
			if pass == 0 && at%res.classifier.dimensions == 0 {
				for i := range spectra {
					res.classify(r, res.chosen[i*count:][at:count])
				}
			}
			for i, spectrum := range spectra {
				if book := res.classes[res.chosen[i*count+at]][pass]; book != nil {
					res.add(r, book, spectrum[res.begin+at*res.stretch:][:res.stretch])
				}
			}
		}
	}
}

// classify reads the classes of the next few stretches, which are the digits of one entry.
func (res *residue) classify(r *bitReader, chosen []uint8) {
	digits := max(res.classifier.entry(r), 0)
	for i := res.classifier.dimensions - 1; i >= 0; i-- {
		if i < len(chosen) {
			chosen[i] = uint8(digits % len(res.classes))
		}
		digits /= len(res.classes)
	}
}

func (res *residue) add(r *bitReader, book *codebook, dst []float32) {
	count := len(dst) / book.dimensions
	advance, stride := book.dimensions, 1
	if res.kind == spreadOut {
		advance, stride = 1, count
	}
	for i := range count {
		entry := book.entry(r)
		if entry < 0 {
			return
		}
		at := i * advance
		for _, v := range book.vectors[entry*book.dimensions:][:book.dimensions] {
			dst[at] += v
			at += stride
		}
	}
}
