package csn

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
)

// Contents is a table of contents (CTOC): a count, then a copy of each cutscene's header.
type Contents struct {
	raw    []byte
	copies []headerCopy
}

type headerCopy struct {
	id       uint32
	from, to int
}

// ReadContents reads a table, whose numbers are in the order of its archive's platform.
func ReadContents(raw []byte, order binary.ByteOrder) (*Contents, error) {
	const countSize = 4
	if len(raw) < countSize {
		return nil, fmt.Errorf("truncated: the cutscene table ends at offset %d", len(raw))
	}
	t, at := &Contents{raw: raw}, countSize
	for range order.Uint32(raw) {
		h, _, err := parseHeader(raw[at:])
		if err != nil {
			return nil, fmt.Errorf("the header at offset %d of the cutscene table: %w", at, err)
		}
		if int(h.Size) > len(raw)-at {
			return nil, fmt.Errorf("truncated: the header at offset %d runs past the cutscene table's end", at)
		}
		t.copies = append(t.copies, headerCopy{h.ID, at, at + int(h.Size)})
		at += int(h.Size)
	}
	return t, nil
}

// IDs lists the cutscenes.
func (t *Contents) IDs() (ids []uint32) {
	for _, c := range t.copies {
		ids = append(ids, c.id)
	}
	return ids
}

// Header is the copy for a cutscene, or nil.
func (t *Contents) Header(id uint32) []byte {
	if at := slices.Index(t.IDs(), id); at >= 0 {
		return t.raw[t.copies[at].from:t.copies[at].to]
	}
	return nil
}

// With returns the table's bytes with another header as the copy for a cutscene that it lists. The copy keeps its ID.
func (t *Contents) With(id uint32, header []byte) []byte {
	const idAt, idEnd = 4, 8
	at := slices.Index(t.IDs(), id)
	if at < 0 || len(header) < idEnd {
		return t.raw
	}
	c := t.copies[at]
	return slices.Concat(t.raw[:c.from], header[:idAt], t.raw[c.from+idAt:c.from+idEnd], header[idEnd:], t.raw[c.to:])
}

// Agrees reports whether the copy for a cutscene is its header.
func (t *Contents) Agrees(id uint32, header []byte) bool {
	return bytes.Equal(t.With(id, header), t.raw)
}
