package hpi

import (
	"encoding/binary"
	"hash"
	"hash/adler32"
	"slices"

	"rummage/formats/internal/wire"
)

var zlibHeader = []byte{0x78, 0x9C}

// wholeChunk wraps a piece that is a stream of its own.
func wholeChunk(p *piece, encrypted bool) []byte {
	chunk := slices.Concat(make([]byte, chunkHeaderSize), zlibHeader, p.deflated,
		binary.BigEndian.AppendUint32(nil, adler32.Checksum(p.plain)))
	payload := chunk[chunkHeaderSize:]
	if encrypted {
		encrypt(payload)
	}
	copy(chunk, chunkHeader{methodZlib, encrypted, int64(len(payload)), int64(len(p.plain)), byteSum(payload)}.encode())
	return chunk
}

// packTable stores a version 2 directory or its names as Cavedog did: as an encrypted chunk, if that is smaller.
func packTable(raw []byte) []byte {
	p := &piece{buffer: raw, plain: raw}
	p.deflate()
	if chunk := wholeChunk(p, true); len(chunk) < len(raw) {
		return chunk
	}
	return raw
}

// packer1 writes a table of lengths, then a chunk for each piece.
type packer1 struct {
	out     *keyedOutput
	lengths []byte
}

func (*packer1) cut() (int64, bool) { return chunkSize1, false }

func (w *packer1) put(p *piece) {
	f := p.file
	if p.first {
		f.start, f.method, w.lengths = w.out.Offset(), methodZlib, w.lengths[:0]
	}
	if f.size == 0 {
		return
	}
	chunk := wholeChunk(p, false)
	w.lengths = wire.AppendWords(le, w.lengths, uint32(len(chunk)))
	if p.first {
		w.out.Append(w.lengths)
		w.out.FillTo(f.start+4*chunkCount1(f.size), 0)
	}
	w.out.Append(chunk)
	if p.last && !p.first {
		w.out.Patch(f.start, w.lengths)
	}
}

// packer2 writes one chunk for a file, or a small file as it is if that is shorter.
type packer2 struct {
	out      *keyedOutput
	fileSum  fileSum
	chunkSum uint32
	adler    hash.Hash32
}

func (*packer2) cut() (int64, bool) { return 256 << 10, true }

func (w *packer2) put(p *piece) {
	f := p.file
	if p.first {
		*w = packer2{out: w.out, adler: adler32.New()}
		f.start = w.out.Offset()
	}
	_, _ = w.fileSum.Write(p.plain)
	f.checksum = w.fileSum.value()
	if p.first && p.last {
		stored := p.plain
		if chunk := wholeChunk(p, false); len(chunk) < len(stored) {
			stored, f.packed = chunk, int64(len(chunk))
		}
		w.out.Append(stored)
		return
	}
	if p.first {
		w.out.FillTo(f.start+chunkHeaderSize, 0)
		w.payload(zlibHeader)
	}
	w.payload(p.deflated)
	w.adler.Write(p.plain)
	if p.last {
		w.payload(w.adler.Sum(nil))
		f.packed = w.out.Offset() - f.start
		w.out.Patch(f.start, chunkHeader{method: methodZlib, packed: f.packed - chunkHeaderSize, size: f.size, sum: w.chunkSum}.encode())
	}
}

func (w *packer2) payload(p []byte) {
	w.chunkSum += byteSum(p)
	w.out.Append(p)
}
