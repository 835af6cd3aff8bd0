package hip

import (
	"bytes"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

func (b block) open(parent *archive.Block) (*wire.Cursor, *archive.Block) {
	c := new(wire.Cursor)
	return c, b.openWith(c, parent)
}

func (b block) openWith(c *wire.Cursor, parent *archive.Block) (node *archive.Block) {
	if parent != nil {
		node = parent.Child(archive.DecodeName([]byte(b.tag)), blockTitle(b.tag), b.offset, blockHeaderSize+int64(len(b.body)))
	}
	*c = *wire.NewCursor(b.body, b.offset+blockHeaderSize, bigEndian, node)
	return node
}

// tagOf spares the tags that every asset has an allocation.
func tagOf(data []byte) string {
	switch string(data[:4]) {
	case "AHDR":
		return "AHDR"
	case "ADBG":
		return "ADBG"
	}
	return string(data[:4])
}

// cutBlock takes the first block off data, which lies at offset.
func cutBlock(data []byte, offset int64) (b block, rest []byte, whole bool) {
	size := int64(bigEndian.Uint32(data[4:]))
	end := min(blockHeaderSize+size, int64(len(data)))
	return block{tag: tagOf(data), offset: offset, body: data[blockHeaderSize:end:end]}, data[end:], end == blockHeaderSize+size
}

// children splits a body that holds nothing but blocks.
func (b block) children() []block {
	var all []block
	for rest := b.body; len(rest) >= blockHeaderSize; {
		var child block
		child, rest, _ = cutBlock(rest, 0)
		all = append(all, child)
	}
	return all
}

// eachChild visits the blocks in what c has not read.
func (d *directory) eachChild(c *wire.Cursor, parent *archive.Block, visit func(block, *wire.Cursor, *archive.Block)) {
	if len(d.cursors) == 0 {
		d.cursors = append(d.cursors, new(wire.Cursor))
	}
	fields := d.cursors[len(d.cursors)-1]
	d.cursors = d.cursors[:len(d.cursors)-1]
	for rest, at := c.Rest(), c.Offset(); len(rest) >= blockHeaderSize; {
		b, after, whole := cutBlock(rest, at)
		if !whole {
			d.fail("truncated: the %q block at offset %d runs past the end of what holds it", b.tag, at)
		}
		visit(b, fields, b.openWith(fields, parent))
		if err := fields.Err(); err != nil && whole {
			d.fail("%v", err)
		}
		rest, at = after, at+int64(len(rest)-len(after))
	}
	d.cursors = append(d.cursors, fields)
}

// readString reads a NUL-ended string and its padding to an even length.
func readString(c *wire.Cursor, name string) string {
	rest := c.Rest()
	end := bytes.IndexByte(rest, 0)
	if end < 0 {
		end = len(rest)
	}
	return c.Text(name, min(len(rest), (end+2)&^1))
}

func blockTitle(tag string) string {
	if title, known := blockTitles[tag]; known {
		return title
	}
	return "Unknown block"
}

var blockTitles = map[string]string{
	"HIPA": "Signature", "PACK": "Package", "PVER": "Version", "PFLG": "Flags", "PCNT": "Counts",
	"PCRT": "Created", "PMOD": "Modified", "PLAT": "Platform", "DICT": "Dictionary",
	"ATOC": "Asset table", "AINF": "Asset table info", "AHDR": "Asset", "ADBG": "Name and checksum",
	"LTOC": "Layer table", "LINF": "Layer table info", "LHDR": "Layer", "LDBG": "Layer checksum",
	"STRM": "Stream", "DHDR": "Data header", "DPAK": "Asset data", "HIPB": "Editor's notes",
}
