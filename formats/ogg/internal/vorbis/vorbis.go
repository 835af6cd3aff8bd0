// Package vorbis decodes Vorbis packets, after Xiph.Org's Vorbis I specification.
//
// A packet is one block, short or long. For each channel it holds a floor, which is the spectrum's
// envelope, and a residue, which is the rest. A block's first half overlaps the last block's second.
package vorbis

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

const maxChannels = 32

// Decoder decodes the packets of one stream, in order.
type Decoder struct {
	Rate, Channels int

	short, long *transform
	previous    *transform // of the last block, if there was one
	modes       []mode
	channels    []*channel
	block       []float32
}

type channel struct {
	place    int   // in a frame of the output
	ys       []int // the floor's values; none if it is silent
	coded    bool  // it has a residue
	spectrum []float32
	tail     []float32 // the last block's second half
}

// places gives, for a number of channels, where each of Vorbis's lies in the order of a WAV.
var places = map[int][]int{
	3: {0, 2, 1}, 5: {0, 2, 1, 3, 4}, 6: {0, 2, 1, 4, 5, 3}, 7: {0, 2, 1, 5, 6, 4, 3}, 8: {0, 2, 1, 6, 7, 4, 5, 3},
}

// NewDecoder takes the first and the third of a stream's packets.
func NewDecoder(identification, setup []byte) (*Decoder, error) {
	id, found := bytes.CutPrefix(identification, []byte("\x01vorbis\x00\x00\x00\x00"))
	if !found || len(id) < 18 {
		return nil, errors.New("it is not Vorbis")
	}
	d := &Decoder{Channels: int(id[0]), Rate: int(binary.LittleEndian.Uint32(id[1:]))}
	short, long := 1<<(id[17]&15), 1<<(id[17]>>4)
	if d.Channels < 1 || d.Channels > maxChannels || short < 64 || short > long || long > 8192 {
		return nil, errors.New("the Vorbis headers give an impossible format")
	}
	d.short, d.long = newTransform(short), newTransform(long)
	d.block = make([]float32, long)
	for i := range d.Channels {
		c := &channel{place: i, spectrum: make([]float32, long/2), tail: make([]float32, long/2)}
		if order, known := places[d.Channels]; known {
			c.place = order[i]
		}
		d.channels = append(d.channels, c)
	}
	var err error
	d.modes, err = readModes(setup, d.Channels)
	return d, err
}

// Append appends the interleaved samples that a packet completes. The first completes none.
func (d *Decoder) Append(dst []int16, packet []byte) []int16 {
	r := &bitReader{data: packet}
	isHeader := r.flag()
	number := r.read(widthOf(len(d.modes) - 1))
	if isHeader || number >= len(d.modes) || r.overran() {
		return dst
	}
	m, t := d.modes[number], d.short
	if m.long {
		t = d.long
		r.read(2) // the sizes of its neighbours, which they tell themselves
	}
	d.readSpectra(r, m.mapping, t.size/2)
	start := len(dst)
	if d.previous != nil {
		count := (d.previous.size + t.size) / 4 * d.Channels
		dst = slices.Grow(dst, count)[:start+count]
	}
	for _, c := range d.channels {
		t.invert(d.block, c.spectrum)
		if d.previous != nil {
			d.overlap(dst[start+c.place:], c.tail, t)
		}
		copy(c.tail, d.block[t.size/2:t.size])
	}
	d.previous = t
	return dst
}

func (d *Decoder) readSpectra(r *bitReader, m *mapping, size int) {
	for i, c := range d.channels {
		c.ys = m.groups[m.groupOf[i]].floor.read(r, c.ys[:0])
		c.coded = len(c.ys) > 0
		c.spectrum = c.spectrum[:size]
		clear(c.spectrum)
	}
	for _, couple := range m.couples {
		a, b := d.channels[couple[0]], d.channels[couple[1]]
		a.coded = a.coded || b.coded
		b.coded = a.coded
	}
	for number, g := range m.groups {
		var members []*channel
		for i, c := range d.channels {
			if m.groupOf[i] == number {
				members = append(members, c)
			}
		}
		g.residue.read(r, members)
	}
	for _, couple := range slices.Backward(m.couples) {
		uncouple(d.channels[couple[0]].spectrum, d.channels[couple[1]].spectrum)
	}
	for i, c := range d.channels {
		if len(c.ys) == 0 {
			clear(c.spectrum)
		} else {
			m.groups[m.groupOf[i]].floor.apply(c.spectrum, c.ys)
		}
	}
}

func uncouple(magnitudes, angles []float32) {
	for i, magnitude := range magnitudes {
		difference := angles[i]
		if magnitude <= 0 {
			difference = -difference
		}
		if angles[i] > 0 {
			angles[i] = magnitude - difference
		} else {
			magnitudes[i], angles[i] = magnitude+difference, magnitude
		}
	}
}

// overlap writes from the middle of the last block to the middle of this one. They cross
// over the slope of the shorter, and outside that the longer is heard alone.
func (d *Decoder) overlap(dst []int16, tail []float32, t *transform) {
	slope := d.short.slope
	if t == d.long && d.previous == d.long {
		slope = d.long.slope
	}
	alone := (d.previous.size/2 - len(slope)) / 2
	head := d.block[(t.size/2-len(slope))/2 : t.size/2]
	for i, rise := range slope {
		head[i] = head[i]*rise + tail[alone+i]*slope[len(slope)-1-i]
	}
	at := 0
	for _, run := range [...][]float32{tail[:alone], head} {
		for _, v := range run {
			dst[at] = int16(min(max(math.RoundToEven(float64(v)*32768), math.MinInt16), math.MaxInt16))
			at += d.Channels
		}
	}
}
