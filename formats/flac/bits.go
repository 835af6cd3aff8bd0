package flac

import (
	"encoding/binary"
	"math/bits"
)

// bitReader reads from the top of each byte. Past the end it gives zeros.
type bitReader struct {
	data []byte
	at   int // in bits
}

// peekBits is how many of the top bits that peek gives are sure to be the data's.
const peekBits = 57

func (r *bitReader) overran() bool { return r.at > 8*len(r.data) }

func (r *bitReader) peek() uint64 {
	if i := r.at >> 3; i+8 <= len(r.data) {
		return binary.BigEndian.Uint64(r.data[i:]) << (r.at & 7)
	}
	var last [8]byte
	copy(last[:], r.data[min(r.at>>3, len(r.data)):])
	return binary.BigEndian.Uint64(last[:]) << (r.at & 7)
}

func (r *bitReader) unsigned(width int) int {
	v := r.peek() >> (64 - width)
	r.at += width
	return int(v)
}

func (r *bitReader) signed(width int) int64 {
	if width == 0 {
		return 0
	}
	v := int64(r.peek()) >> (64 - width)
	r.at += width
	return v
}

// unary counts the zeros before a one.
func (r *bitReader) unary() (count int) {
	for !r.overran() {
		zeros := min(bits.LeadingZeros64(r.peek()), peekBits)
		count += zeros
		r.at += zeros
		if zeros < peekBits {
			r.at++
			break
		}
	}
	return count
}

// rice reads numbers whose high part is unary, and whose lowest bit is the sign.
func (r *bitReader) rice(dst []int64, lowBits int) {
	for i := range dst {
		var v uint64
		word := r.peek()
		if zeros := bits.LeadingZeros64(word); zeros+1+lowBits <= peekBits {
			v = uint64(zeros)<<lowBits | word<<(zeros+1)>>(64-lowBits)
			r.at += zeros + 1 + lowBits
		} else {
			v = uint64(r.unary()) << lowBits
			v |= uint64(r.unsigned(lowBits))
		}
		dst[i] = int64(v>>1) ^ -int64(v&1)
	}
}

// The checksums of a frame's header and of the whole frame, both kept in the top of 16 bits.
var (
	headerCRC = newCRC(0x0700)
	frameCRC  = newCRC(0x8005)
)

type crc [256]uint16

func newCRC(polynomial uint16) *crc {
	var table crc
	for i := range table {
		v := uint16(i) << 8
		for range 8 {
			v = v<<1 ^ polynomial*(v>>15)
		}
		table[i] = v
	}
	return &table
}

// holds reports whether bytes end with their own checksum.
func (c *crc) holds(data []byte) bool {
	var v uint16
	for _, b := range data {
		v = v<<8 ^ c[byte(v>>8)^b]
	}
	return v == 0
}
