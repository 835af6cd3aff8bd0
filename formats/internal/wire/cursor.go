// Package wire reads and appends the fields that binary formats are made of.
package wire

import (
	"encoding/binary"
	"fmt"
	"strconv"

	"rummage/formats/archive"
)

// Cursor reads fields in order, naming each. A read past the end gives zero and
// sets an error that sticks, so a parser checks [Cursor.Err] once.
type Cursor struct {
	data  []byte
	at    int
	base  int64
	order binary.ByteOrder
	block *archive.Block
	err   error
}

// NewCursor reads data, which lies at offset in the file. Fields are recorded in block, if it is not nil.
func NewCursor(data []byte, offset int64, order binary.ByteOrder, block *archive.Block) *Cursor {
	return &Cursor{data: data, base: offset, order: order, block: block}
}

// Err is the first read that passed the end.
func (c *Cursor) Err() error { return c.err }

// Offset is the position in the file of the next field.
func (c *Cursor) Offset() int64 { return c.base + int64(c.at) }

// Rest is what has not been read.
func (c *Cursor) Rest() []byte { return c.data[c.at:] }

// U8 reads a byte.
func (c *Cursor) U8(name string) uint8 { return uint8(c.number(name, 1)) }

// U16 reads a 16-bit number.
func (c *Cursor) U16(name string) uint16 { return uint16(c.number(name, 2)) }

// U32 reads a 32-bit number.
func (c *Cursor) U32(name string) uint32 {
	if c.block != nil || c.err != nil || len(c.data)-c.at < 4 {
		return uint32(c.number(name, 4))
	}
	c.at += 4 // the short way, as directories are made of these
	return c.order.Uint32(c.data[c.at-4:])
}

// U64 reads a 64-bit number.
func (c *Cursor) U64(name string) uint64 { return c.number(name, 8) }

// Hex32 reads a 32-bit number that is best shown in hex: an ID, flags, a checksum.
func (c *Cursor) Hex32(name string) uint32 {
	n := c.U32(name)
	if c.block != nil {
		c.Show(fmt.Sprintf("%08X", n))
	}
	return n
}

// Bytes reads n bytes, which alias the cursor's data. Past the end it gives nil.
func (c *Cursor) Bytes(name string, n int) []byte {
	raw := c.take(name, n)
	if c.block != nil && n <= 16 {
		c.Show(fmt.Sprintf("% X", raw))
	} else if c.block != nil {
		c.Show(strconv.Itoa(n) + " bytes")
	}
	return raw
}

// Text reads a field of n bytes that holds a name, up to its first NUL.
func (c *Cursor) Text(name string, n int) string {
	text := Name(c.take(name, n))
	c.Show(text)
	return text
}

// Show sets how the field just read appears in the inspector.
func (c *Cursor) Show(value string) {
	if c.block != nil && c.err == nil {
		c.block.Fields[len(c.block.Fields)-1].Value = value
	}
}

func (c *Cursor) number(name string, size int) (n uint64) {
	switch raw := c.take(name, size); len(raw) {
	case 1:
		n = uint64(raw[0])
	case 2:
		n = uint64(c.order.Uint16(raw))
	case 4:
		n = uint64(c.order.Uint32(raw))
	case 8:
		n = c.order.Uint64(raw)
	}
	if c.block != nil {
		c.Show(strconv.FormatUint(n, 10))
	}
	return n
}

func (c *Cursor) take(name string, n int) []byte {
	if c.err == nil && (n < 0 || n > len(c.data)-c.at) {
		c.err = fmt.Errorf("truncated: the %s at offset %d is cut short", name, c.Offset())
	}
	if c.err != nil {
		return nil
	}
	if c.block != nil {
		c.block.Fields = append(c.block.Fields, archive.Field{Name: name, Offset: c.Offset(), Size: int64(n)})
	}
	c.at += n
	return c.data[c.at-n : c.at : c.at]
}
