package hip

import (
	"slices"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

// readTable takes each kind of row from its own table only, which is where a save puts it back.
func (d *directory) readTable(table block, c *wire.Cursor, node *archive.Block) {
	if table.tag != "ATOC" && table.tag != "LTOC" {
		return
	}
	if slices.Contains(d.tables, table.tag) {
		d.fail("a second %s table lies at offset %d", table.tag, table.offset)
	} else {
		d.tables = append(d.tables, table.tag)
	}
	d.eachChild(c, node, func(b block, c *wire.Cursor, node *archive.Block) {
		switch {
		case b.tag == "AINF" || b.tag == "LINF":
			c.U32("unused")
		case b.tag == "AHDR" && table.tag == "ATOC":
			d.readAsset(b, c, node)
		case b.tag == "LHDR" && table.tag == "LTOC" && d.skim == nil:
			d.readLayer(c, node)
		}
	})
}

func (d *directory) readAsset(b block, c *wire.Cursor, node *archive.Block) {
	if len(d.spare) == 0 {
		d.spare = make([]assetHeader, 64)
	}
	a := &d.spare[0]
	*a = assetHeader{stored: b.body, id: c.Hex32("ID"), kind: d.intern(c.Bytes("type", 4))}
	c.Show(a.kind)
	a.offset, a.size, a.plus, a.flags = c.U32("offset"), c.U32("size"), c.U32("padding after"), c.Hex32("flags")
	if node != nil {
		c.Show(explainAssetFlags(a.flags))
	}
	if c.Err() != nil {
		return
	}
	d.eachChild(c, node, func(child block, c *wire.Cursor, _ *archive.Block) {
		if child.tag != "ADBG" {
			return
		}
		a.alignment = int32(c.U32("alignment"))
		if a.name = readString(c, "name"); d.skim != nil {
			return
		}
		a.source = readString(c, "source file")
		if len(c.Rest()) >= 4 {
			a.checksumAt = int(c.Offset() - b.offset - blockHeaderSize)
			a.checksum = c.Hex32("checksum")
		}
	})
	if node != nil {
		node.Title += ": " + a.name
	}
	if d.skim != nil {
		d.skim(a)
		return
	}
	d.assets, d.spare = append(d.assets, a), d.spare[1:]
}

// intern makes a string of a type, most often without allocating.
func (d *directory) intern(kind []byte) string {
	if len(kind) < 4 {
		return ""
	}
	known := &d.kinds[bigEndian.Uint32(kind)*0x9E3779B1>>26]
	if *known != string(kind) {
		*known = string(kind)
	}
	return *known
}

func (d *directory) readLayer(c *wire.Cursor, node *archive.Block) {
	l := &layerHeader{kind: c.U32("type"), checksum: unused}
	count := int(c.U32("asset count"))
	l.ids = slices.Grow(l.ids, max(0, min(count, len(c.Rest())/4)))
	for i := 0; i < count && c.Err() == nil; i++ {
		if id := c.Hex32("asset ID"); c.Err() == nil {
			l.ids = append(l.ids, id)
		}
	}
	if c.Err() == nil {
		l.tail = c.Rest()
		d.eachChild(c, node, func(child block, c *wire.Cursor, _ *archive.Block) {
			if child.tag == "LDBG" && len(child.body) >= 4 {
				l.checksum = c.Hex32("checksum")
			}
		})
	}
	if node != nil {
		node.Title += ": " + layerOfNumber(l.kind, d.header.isLater()).Name
	}
	d.layers = append(d.layers, l)
}
