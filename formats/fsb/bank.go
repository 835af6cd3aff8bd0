// Package fsb reads and writes FSB3, the sound banks of FMOD 3, and reads FSB4, which also opens as a [Format].
//
// A bank is a little-endian header of 24 bytes, or 48 in FSB4, a header for each sample, then the
// samples' bytes one after another. In a bank with basic headers only the first
// sample has a full one; the others give their length and borrow the rest.
package fsb

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

const (
	magic          = "FSB3"
	bankHeaderSize = 24

	magic4          = "FSB4"
	bankHeaderSize4 = 48

	version30 = 0x00030000 // its sample headers lack the last 16 bytes
	version31 = 0x00030001
	version40 = 0x00040000

	flagBasicHeaders = 0x02
	flagEncrypted    = 0x04
	flagBigEndianPCM = 0x08
	flagPlanar       = 0x10
	flagPaddedMPEG   = 0x20
	flagAligned      = 0x40 // samples to 32 bytes, and MPEG frames to 4

	sampleAlignment = 32
	maxSamples      = 1 << 16
)

var little = binary.LittleEndian

// Bank is a list of samples, which may be changed.
type Bank struct {
	Samples []Sample

	version, flags uint32
}

// NewBank returns an empty bank of the kind that the GameCube games have.
func NewBank() *Bank {
	return &Bank{version: version31, flags: flagBasicHeaders}
}

// Matches reports whether a file begins as a bank does, of any version.
func Matches(head []byte) bool {
	return len(head) >= 4 && string(head[:3]) == "FSB" && head[3] >= '1' && head[3] <= '5'
}

// Read reads a bank's headers. A sample whose bytes are missing does not hide the others.
func Read(file *archive.Data) (*Bank, error) { return read(file, nil) }

// read also describes the headers under root, if that is not nil.
func read(file *archive.Data, root *archive.Block) (*Bank, error) {
	head, err := file.Head(bankHeaderSize)
	if err != nil {
		return nil, err
	}
	if !Matches(head) {
		return nil, errors.New("not an FSB bank")
	}
	headersAt, versions := int64(bankHeaderSize), []uint32{version30, version31}
	if is4(head) {
		headersAt, versions = bankHeaderSize4, []uint32{version40}
	}
	c := wire.NewCursor(head, 0, little, root.Child("Header", "Header", 0, min(headersAt, file.Size())))
	if kind := c.Text("signature", 4); kind != magic && kind != magic4 {
		return nil, fmt.Errorf("this version of bank, %s, is not supported: only %s and %s are", kind, magic, magic4)
	}
	count, headersSize, _ := c.U32("sample count"), int64(c.U32("size of the headers")), c.U32("size of the data")
	b := &Bank{version: c.Hex32("version"), flags: c.Hex32("flags")}
	switch {
	case c.Err() != nil:
		return nil, c.Err()
	case !slices.Contains(versions, b.version):
		return nil, fmt.Errorf("the bank's version, %08X, is not supported", b.version)
	case b.flags&flagEncrypted != 0:
		return nil, errors.New("the bank is encrypted")
	case count > maxSamples:
		return nil, fmt.Errorf("the bank claims %d samples, over the limit of %d", count, maxSamples)
	}
	headers, err := file.Slice(headersAt, headersSize).Bytes()
	if err != nil {
		return nil, err
	}
	c = wire.NewCursor(headers, headersAt, little, root.Child("Samples", "Sample headers", headersAt, headersSize))
	at := headersAt + headersSize
	for range count {
		s := b.readSample(c)
		if c.Err() != nil {
			return nil, c.Err()
		}
		s.data = file.Slice(at, int64(s.header.Size))
		b.Samples = append(b.Samples, s)
		at = b.align(at + s.data.Size())
	}
	return b, nil
}

func (b *Bank) readSample(c *wire.Cursor) Sample {
	s := Sample{bankFlags: b.flags, inFSB4: b.version == version40}
	if b.flags&flagBasicHeaders != 0 && len(b.Samples) > 0 {
		s.header = b.Samples[0].header
		s.header.Frames, s.header.Size = c.U32("sample's length"), c.U32("sample's size")
		s.header.Name, s.header.LoopStart, s.header.LoopEnd = [nameSize]byte{}, 0, max(s.header.Frames, 1)-1
		s.extra = c.Bytes("sample's coefficients", s.header.basicExtraSize())
		if s.inFSB4 && s.codec() == XMA {
			c.Bytes("sample's XMA settings", 12)
			c.Bytes("sample's seek table", int(c.U32("size of the seek table")))
		}
		return s
	}
	size := int(c.U16("size of a sample's header"))
	fixed := defaultHeader.bytes()
	copy(fixed, c.Bytes("sample's header", b.fullHeaderSize()-2))
	_, _ = binary.Decode(fixed, little, &s.header) // fixed has the struct's size
	s.extra = c.Bytes("sample's coefficients", size-b.fullHeaderSize())
	return s
}

func (b *Bank) fullHeaderSize() int {
	if b.version == version30 {
		return 64
	}
	return 80
}

func (b *Bank) align(offset int64) int64 {
	if b.flags&flagAligned != 0 {
		return archive.RoundUp(offset, sampleAlignment)
	}
	return offset
}

// Bytes builds the bank. Basic headers give way to full ones if a sample cannot borrow from the first.
func (b *Bank) Bytes() ([]byte, error) {
	if b.version == version40 {
		return nil, ErrReadOnly
	}
	flags := b.flags
	for i, s := range b.Samples {
		if i > 0 && !s.canBorrow(b.Samples[0]) {
			flags &^= flagBasicHeaders
		}
		if s.header.Channels > 1 && s.bankFlags&flagPlanar != flags&flagPlanar {
			return nil, errors.New("the bank stores channels one after the other, so a new sound must be mono")
		}
	}
	out := make([]byte, bankHeaderSize)
	for i, s := range b.Samples {
		if i > 0 && flags&flagBasicHeaders != 0 {
			out = little.AppendUint32(little.AppendUint32(out, s.header.Frames), s.header.Size)
		} else {
			out = little.AppendUint16(out, uint16(b.fullHeaderSize()+len(s.extra)))
			out = append(out, s.header.bytes()[:b.fullHeaderSize()-2]...)
		}
		out = append(out, s.extra...)
	}
	padToAlignment := func() {
		out = append(out, make([]byte, b.align(int64(len(out)))-int64(len(out)))...)
	}
	padToAlignment()
	dataAt := len(out)
	for _, s := range b.Samples {
		data, err := s.data.Bytes()
		if err != nil {
			return nil, err
		}
		out = append(out, data...)
		padToAlignment()
	}
	copy(out, magic)
	for i, field := range []int{len(b.Samples), dataAt - bankHeaderSize, len(out) - dataAt, int(b.version), int(flags)} {
		little.PutUint32(out[len(magic)+4*i:], uint32(field))
	}
	return out, nil
}
