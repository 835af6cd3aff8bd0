package hpi

import "io"

const ringSize = 4096

// lz77Reader undoes method 1. A flag byte governs eight items, lowest bit first:
// a literal byte, or a word that names a place in the ring of past output and a length.
type lz77Reader struct {
	in       io.ByteReader
	ring     [ringSize]byte
	to, from int
	pending  int  // bytes of a match still to give
	flags    uint // above the unused flags is a 1
}

func newLZ77Reader(in io.ByteReader) *lz77Reader {
	return &lz77Reader{in: in, to: 1, flags: 1}
}

func (r *lz77Reader) Read(p []byte) (int, error) {
	for n := range p {
		b, err := r.next()
		if err != nil {
			return n, err
		}
		p[n], r.ring[r.to] = b, b
		r.to = (r.to + 1) % ringSize
	}
	return len(p), nil
}

func (r *lz77Reader) next() (byte, error) {
	if r.pending == 0 {
		if r.flags == 1 {
			flags, err := r.in.ReadByte()
			if err != nil {
				return 0, err
			}
			r.flags = 0x100 | uint(flags)
		}
		isMatch := r.flags&1 != 0
		r.flags >>= 1
		low, err := r.in.ReadByte()
		if err != nil || !isMatch {
			return low, err
		}
		high, err := r.in.ReadByte()
		if err != nil {
			return 0, err
		}
		if r.from = int(high)<<4 | int(low>>4); r.from == 0 {
			r.in = ended{}
			return 0, io.EOF
		}
		r.pending = int(low&15) + 2
	}
	b := r.ring[r.from]
	r.from = (r.from + 1) % ringSize
	r.pending--
	return b, nil
}

// ended stands in for the input after the end mark, which a spare byte may follow.
type ended struct{}

func (ended) ReadByte() (byte, error) { return 0, io.EOF }
