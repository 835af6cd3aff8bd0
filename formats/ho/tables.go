package ho

import (
	"encoding/binary"
	"errors"
	"fmt"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

// cursorAt reads bytes from an offset in them, and they lie at base in the file.
func (k *skeleton) cursorAt(raw []byte, base, offset int64, block *archive.Block) *wire.Cursor {
	return wire.NewCursor(raw[min(offset, int64(len(raw))):], base+offset, k.order, block)
}

// parseTable reads a MAST or a SECT, which share a layout, and returns the tables that it points to.
func (k *skeleton) parseTable(t *table, root *archive.Block) (more []region, err error) {
	if err := k.spend(int64(len(t.bytes))); err != nil {
		return nil, err
	}
	block := root.Child(sectionKind, "Section table", t.start(), int64(len(t.bytes)))
	c := k.cursorAt(t.bytes, t.start(), 0, block)
	tag, count := c.Text("tag", 4), int64(c.U32("entry count"))
	c.Hex32("flags")
	stringsAt, stringsSize := int64(c.U32("strings offset")), int64(c.U32("strings size"))
	c.Hex32("records offset")
	c.U32("records size")
	c.Bytes("reserved", 4)
	switch {
	case c.Err() != nil:
		return nil, c.Err()
	case tag != "MAST" && tag != sectionKind:
		return nil, fmt.Errorf("its tag is %q, not MAST or SECT", tag)
	case tag == "MAST" && block != nil:
		block.Name, block.Title = tag, "Master table"
	}
	for i := range count {
		at := tableHeaderSize + i*tableEntrySize
		if at+tableEntrySize > int64(len(t.bytes)) {
			return more, fmt.Errorf("truncated: its %d entries run past its end", count)
		}
		if len(k.parcels)+len(more) >= maxParcels {
			return nil, fmt.Errorf("it lists more parcels than the limit of %d", maxParcels)
		}
		if p := k.parseEntry(t, at, block); p.kind == sectionKind {
			more = append(more, p.region)
		} else {
			k.parcels = append(k.parcels, p)
		}
	}
	if stringsSize > 0 && stringsAt+stringsSize <= int64(len(t.bytes)) {
		block.Child("Strings", "Strings", t.start()+stringsAt, stringsSize)
	}
	return more, nil
}

func (k *skeleton) parseEntry(t *table, at int64, parent *archive.Block) *parcel {
	block := parent.Child("Entry", "Entry: section table", t.start()+at, tableEntrySize)
	c := k.cursorAt(t.bytes, t.start(), at, block)
	p := &parcel{index: len(k.parcels)}
	// The kind is a number, so its letters are reversed in a little-endian file.
	p.kind = strings.TrimRight(archive.DecodeName(binary.BigEndian.AppendUint32(nil, c.U32("kind"))), " ")
	c.Show(p.kind)
	p.language = c.U16("language")
	c.Show(languageName(p.language))
	p.scope = c.U8("scope")
	c.Show(scopeName(p.scope))
	c.Bytes("padding", 1)
	c.U32("user key")
	c.Hex32("domain hash")
	if domain := int64(c.U32("domain offset")); block != nil {
		c.Show(fmt.Sprintf("%d (%s)", domain, textAt(t.bytes, domain)))
	}
	c.Hex32("origin hash")
	c.Hex32("origin offset")
	p.sector, p.size, p.sizeInMemory = readWord(c, "sector"), readWord(c, "size on disk"), readWord(c, "size in memory")
	p.alignment = readAlignment(c, "alignment")
	c.Hex32("flags")
	c.Hex32("external name")
	recordCount, record := c.U32("record count"), int64(c.Hex32("record offset"))
	c.Bytes("reserved", 4)
	if p.kind == sectionKind {
		return p
	}
	if block != nil {
		block.Title = fmt.Sprintf("Entry %d: %s", p.index, p.title())
	}
	if parcelKinds[p.kind] == "" {
		k.warn("parcel %d is of the unknown kind %q", p.index, p.kind)
	}
	if recordCount != 1 {
		k.warn("parcel %d has %d records of its layout, where one is expected", p.index, recordCount)
	}
	if recordCount > 0 {
		if err := k.parseRecord(p, t, record, parent); err != nil {
			k.fail("parcel %d: %v", p.index, err)
		}
	}
	return p
}

// parseRecord reads how a parcel is laid out: a PSL of slices, or a PSLD of names.
func (k *skeleton) parseRecord(p *parcel, t *table, at int64, parent *archive.Block) error {
	if at+0x10 > int64(len(t.bytes)) {
		return fmt.Errorf("truncated: its record at offset %d lies past the table's end", t.start()+at)
	}
	block := parent.Child("PSL", fmt.Sprintf("Layout of parcel %d", p.index), t.start()+at, 0x10)
	c := k.cursorAt(t.bytes, t.start(), at, block)
	tag, size := c.Text("tag", 4), int64(c.U32("size"))
	if block != nil {
		block.Name, block.Size = tag, max(block.Size, min(size, int64(len(t.bytes))-at))
	}
	switch tag {
	case "PSLD":
		p.holdsNames, p.nameCount, p.namesOffset = true, readWord(c, "name count"), readWord(c, "names offset")
		return nil
	case "PSL":
		return k.parseSlices(p, c)
	}
	return fmt.Errorf("its record has the unknown tag %q", tag)
}

func (k *skeleton) parseSlices(p *parcel, c *wire.Cursor) error {
	count := int64(c.U32("slice count"))
	c.Bytes("reserved", 4)
	if count*sliceSize > int64(len(c.Rest())) {
		return fmt.Errorf("truncated: its %d slices run past the table's end", count)
	}
	if err := k.spend(count * sliceSize); err != nil {
		return err
	}
	for range count {
		s := slice{kind: c.U32("slice kind")}
		if sliceKinds[s.kind] == "" {
			k.warn("parcel %d has a slice of the unknown kind %d", p.index, s.kind)
		} else {
			c.Show(sliceKinds[s.kind])
		}
		s.start, s.size, s.alignment = readWord(c, "slice start"), readWord(c, "slice size"), readAlignment(c, "slice alignment")
		p.slices = append(p.slices, s)
	}
	if len(p.slicesOf(sliceTOC)) != len(p.slicesOf(sliceData)) {
		k.warn("parcel %d: %v", p.index, errUnpaired)
	}
	return nil
}

var errUnpaired = errors.New("its tables of contents and its slices of data differ in number")
