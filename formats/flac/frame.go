package flac

import (
	"errors"
	"io"
	"math"
	"math/bits"
	"slices"
)

const longestHeader = 16

// The values of header.layout past those that count channels.
const (
	leftAndSide = 8 + iota
	sideAndRight
	midAndSide
)

type header struct {
	countsSamples bool // number is of the first sample, not of the frame
	number        int64
	size          int // samples in each channel
	layout, bits  int
}

var (
	errHeader   = errors.New("a frame has no valid header")
	errSubframe = errors.New("a frame has an impossible value")
)

func readHeader(r *bitReader, streamBits int) (h header, err error) {
	const sync = 0x7FFC
	if r.unsigned(15) != sync {
		return h, errHeader
	}
	h.countsSamples = r.unsigned(1) == 1
	sizeCode := r.unsigned(4)
	rateCode := r.unsigned(4)
	h.layout = r.unsigned(4)
	h.bits = [...]int{streamBits, 8, 12, 0, 16, 20, 24, 32}[r.unsigned(4)>>1]

	lead := uint8(r.unsigned(8)) // the number is coded as UTF-8 is
	ones := bits.LeadingZeros8(^lead)
	h.number = int64(lead & (0x7F >> ones))
	for range ones - 1 {
		h.number = h.number<<6 | int64(r.unsigned(8)&0x3F)
	}
	switch {
	case sizeCode == 1:
		h.size = 192
	case sizeCode == 6 || sizeCode == 7:
		h.size = r.unsigned(8*(sizeCode-5)) + 1
	case sizeCode > 7:
		h.size = 1 << sizeCode
	case sizeCode > 1:
		h.size = 144 << sizeCode
	}
	r.at += [16]int{12: 8, 13: 16, 14: 16}[rateCode] + 8
	if r.overran() || h.size == 0 || h.bits == 0 || h.layout > midAndSide || !headerCRC.holds(r.data[:r.at/8]) {
		return h, errHeader
	}
	return h, nil
}

func (h header) channels() int {
	if h.layout >= leftAndSide {
		return 2
	}
	return h.layout + 1
}

// width is the bits in a channel's samples. The difference of two channels takes one more.
func (h header) width(channel int) int {
	if h.layout == sideAndRight && channel == 0 || (h.layout == leftAndSide || h.layout == midAndSide) && channel == 1 {
		return h.bits + 1
	}
	return h.bits
}

type decoder struct {
	*stream
	planes [8][]int64
}

// frame appends the samples of the frame that data starts with, and gives its size in bytes.
func (d *decoder) frame(dst []int16, data []byte) (samples []int16, size int, err error) {
	r := &bitReader{data: data}
	h, err := readHeader(r, d.bits)
	if err == nil && h.channels() != d.channels {
		err = errors.New("the number of channels changes")
	}
	for channel := 0; err == nil && channel < d.channels; channel++ {
		d.planes[channel] = slices.Grow(d.planes[channel][:0], h.size)[:h.size]
		err = subframe(r, d.planes[channel], h.width(channel))
	}
	size = (r.at+7)/8 + 2
	switch {
	case size > len(data):
		return nil, 0, io.ErrUnexpectedEOF
	case err != nil:
		return nil, 0, err
	case !frameCRC.holds(data[:size]):
		return nil, 0, errors.New("a frame's checksum is wrong")
	}
	if h.layout >= leftAndSide {
		separate(d.planes[0], d.planes[1], h.layout)
	}
	start := len(dst)
	dst = slices.Grow(dst, h.size*d.channels)[:start+h.size*d.channels]
	for channel, plane := range d.planes[:d.channels] {
		for i, v := range plane {
			dst[start+i*d.channels+channel] = int16(min((v<<(32-h.bits)+1<<15)>>16, math.MaxInt16))
		}
	}
	return dst, size, nil
}

// separate turns two channels, of which one is a difference, into left and right.
func separate(a, b []int64, layout int) {
	for i := range a {
		switch layout {
		case leftAndSide:
			b[i] = a[i] - b[i]
		case sideAndRight:
			a[i] += b[i]
		default:
			sum := a[i]<<1 | b[i]&1
			a[i], b[i] = (sum+b[i])>>1, (sum-b[i])>>1
		}
	}
}

// fixedPredictors weigh past samples, the oldest first.
var fixedPredictors = [][]int64{{}, {1}, {-1, 2}, {1, -3, 3}, {-1, 4, -6, 4}}

func subframe(r *bitReader, dst []int64, width int) (err error) {
	const constant, verbatim, firstFixed, firstFitted, end = 0, 1, 8, 32, 64
	kind := r.unsigned(7)
	wasted := 0
	if r.unsigned(1) == 1 {
		wasted = r.unary() + 1
	}
	width -= wasted
	switch {
	case width < 1:
		return errSubframe
	case kind == constant:
		v := r.signed(width)
		for i := range dst {
			dst[i] = v
		}
	case kind == verbatim:
		readSigned(r, dst, width)
	case kind >= firstFixed && kind < firstFixed+len(fixedPredictors):
		readSigned(r, dst[:min(kind-firstFixed, len(dst))], width)
		err = predict(r, dst, fixedPredictors[kind-firstFixed], 0)
	case kind >= firstFitted && kind < end:
		weights := make([]int64, kind-firstFitted+1)
		readSigned(r, dst[:min(len(weights), len(dst))], width)
		precision := r.unsigned(4) + 1
		shift := int(r.signed(5))
		readSigned(r, weights, precision)
		slices.Reverse(weights)
		err = predict(r, dst, weights, shift)
	default:
		return errSubframe
	}
	for i := 0; wasted > 0 && i < len(dst); i++ {
		dst[i] <<= wasted
	}
	return err
}

func readSigned(r *bitReader, dst []int64, width int) {
	for i := range dst {
		dst[i] = r.signed(width)
	}
}

// predict reads the residuals that follow dst's first samples, and adds the prediction to each.
func predict(r *bitReader, dst, weights []int64, shift int) error {
	method := r.unsigned(2)
	partitions := 1 << r.unsigned(4)
	size := len(dst) / partitions
	if method > 1 || shift < 0 || size*partitions != len(dst) || size < len(weights) {
		return errSubframe
	}
	escape := 1<<(4+method) - 1
	for i := range partitions {
		part := dst[max(i*size, len(weights)) : (i+1)*size]
		if lowBits := r.unsigned(4 + method); lowBits == escape {
			readSigned(r, part, r.unsigned(5))
		} else {
			r.rice(part, lowBits)
		}
	}
	for i := len(weights); i < len(dst); i++ {
		var sum int64
		for j, past := range dst[i-len(weights):][:len(weights)] {
			sum += weights[j] * past
		}
		dst[i] += sum >> (shift & 63)
	}
	return nil
}
