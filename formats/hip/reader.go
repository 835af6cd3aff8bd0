package hip

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"rummage/formats/archive"
)

// directory is all of a file but the assets' bytes.
type directory struct {
	file     *archive.Data
	problems []archive.Problem

	top        []block // what precedes STRM
	header     header
	counts     counts
	assets     []*assetHeader // in stored order
	layers     []*layerHeader
	streamAt   int64   // where STRM starts
	streamHead []block // what precedes DPAK inside it
	dataStart  int64   // DPAK's body; 0 if the file ends before it
	dataEnd    int64
	padCount   uint32
	trailer    []byte // what follows DPAK
	editor     *editorBlock

	// A search reads the directories of a whole game, so reading allocates little for each asset.
	cursors []*archive.Cursor // free for reuse
	spare   []assetHeader     // not yet in assets
	kinds   [64]string        // types met lately

	skim func(*assetHeader) // if set, it takes each header in place of assets
}

// parse reads the directory. With a root, it also records every block and field there.
func parse(file *archive.Data, root *archive.Block) (*directory, error) {
	d := &directory{file: file}
	if err := d.parse(root); err != nil {
		return nil, err
	}
	return d, nil
}

func (d *directory) parse(root *archive.Block) error {
	for at := int64(0); d.streamAt == 0; {
		tag, size, err := d.blockAt(at)
		if err != nil && len(d.assets) == 0 {
			return err
		}
		if err != nil {
			d.fail("%v", err)
			break
		}
		if tag == "STRM" {
			d.streamAt = at
			return d.readStream(size, root)
		}
		if err := d.readTop(tag, at, size, root); err != nil {
			return err
		}
		at += blockHeaderSize + size
	}
	return nil
}

func (d *directory) fail(format string, args ...any) {
	d.problems = append(d.problems, archive.Errorf("", format, args...))
}

func (d *directory) warn(format string, args ...any) {
	d.problems = append(d.problems, archive.Warningf("", format, args...))
}

func (d *directory) blockAt(at int64) (tag string, size int64, err error) {
	if at+blockHeaderSize > d.file.Size() {
		return "", 0, fmt.Errorf("truncated: the file ends at %d, before its asset data begins", d.file.Size())
	}
	head, err := d.file.Slice(at, blockHeaderSize).Bytes()
	if err != nil {
		return "", 0, err
	}
	return string(head[:4]), int64(bigEndian.Uint32(head[4:])), nil
}

// body reads as much of a block as the file holds.
func (d *directory) body(tag string, at, size int64) (block, error) {
	size = min(size, d.file.Size()-at-blockHeaderSize)
	if size > maxDirectorySize {
		return block{}, fmt.Errorf("the %q block at offset %d has a size of %d bytes, over the limit of %d", tag, at, size, maxDirectorySize)
	}
	body, err := d.file.Slice(at+blockHeaderSize, size).Bytes()
	return block{tag: tag, offset: at, body: body}, err
}

// maxLooseBlocks bounds the blocks that are read one by one. Real files have four.
const maxLooseBlocks = 64

func (d *directory) readTop(tag string, at, size int64, root *archive.Block) error {
	if len(d.top) == maxLooseBlocks {
		return fmt.Errorf("no asset data follows the first %d blocks", maxLooseBlocks)
	}
	b, err := d.body(tag, at, size)
	if err != nil {
		return err
	}
	d.top = append(d.top, b)
	c, node := b.open(root)
	switch tag {
	case "PACK":
		d.eachChild(c, node, d.readPackChild)
	case "DICT":
		d.eachChild(c, node, func(table block, c *archive.Cursor, node *archive.Block) {
			if table.tag == "ATOC" || table.tag == "LTOC" {
				d.eachChild(c, node, d.readTableChild)
			}
		})
	}
	return nil
}

func (b block) open(parent *archive.Block) (*archive.Cursor, *archive.Block) {
	c := new(archive.Cursor)
	return c, b.openWith(c, parent)
}

func (b block) openWith(c *archive.Cursor, parent *archive.Block) (node *archive.Block) {
	if parent != nil {
		node = parent.Child(archive.DecodeName([]byte(b.tag)), blockTitle(b.tag), b.offset, blockHeaderSize+int64(len(b.body)))
	}
	*c = *archive.NewCursor(b.body, b.offset+blockHeaderSize, bigEndian, node)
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
func (d *directory) eachChild(c *archive.Cursor, parent *archive.Block, visit func(block, *archive.Cursor, *archive.Block)) {
	if len(d.cursors) == 0 {
		d.cursors = append(d.cursors, new(archive.Cursor))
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

func (d *directory) readTableChild(b block, c *archive.Cursor, node *archive.Block) {
	switch b.tag {
	case "AINF", "LINF":
		c.U32("unused")
	case "AHDR":
		d.readAsset(b, c, node)
	case "LHDR":
		if d.skim == nil {
			d.readLayer(c, node)
		}
	}
}

func (d *directory) readAsset(b block, c *archive.Cursor, node *archive.Block) {
	if len(d.spare) == 0 {
		d.spare = make([]assetHeader, 64)
	}
	a := &d.spare[0]
	*a = assetHeader{stored: b.body, id: c.Hex32("ID"), kind: d.intern(c.Bytes("type", 4))}
	c.Show(a.kind)
	a.offset, a.size, a.plus, a.flags = c.U32("offset"), c.U32("size"), c.U32("padding after"), c.Hex32("flags")
	if c.Err() != nil {
		return
	}
	d.eachChild(c, node, func(child block, c *archive.Cursor, _ *archive.Block) {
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

func (d *directory) readLayer(c *archive.Cursor, node *archive.Block) {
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
		d.eachChild(c, node, func(child block, c *archive.Cursor, _ *archive.Block) {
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

// readString reads a NUL-ended string and its padding to an even length.
func readString(c *archive.Cursor, name string) string {
	rest := c.Rest()
	end := bytes.IndexByte(rest, 0)
	if end < 0 {
		end = len(rest)
	}
	return c.Text(name, min(len(rest), (end+2)&^1))
}

// readStream finds DPAK. The lengths of STRM and DPAK are wrong in some files and the
// game ignores both, so only the asset headers say where data lies.
func (d *directory) readStream(size int64, root *archive.Block) error {
	if len(d.top) < 3 {
		return errors.New("the PACK or DICT block is missing")
	}
	if d.skim != nil {
		return nil
	}
	stream := root.Child("STRM", blockTitle("STRM"), d.streamAt, min(blockHeaderSize+size, d.file.Size()-d.streamAt))
	for at := d.streamAt + blockHeaderSize; len(d.streamHead) < maxLooseBlocks; {
		tag, childSize, err := d.blockAt(at)
		if err != nil {
			d.fail("%v", err)
			return nil
		}
		if tag == "DPAK" {
			return d.readData(at, childSize, d.streamAt+blockHeaderSize+size, stream, root)
		}
		b, err := d.body(tag, at, childSize)
		if err != nil {
			break
		}
		if c, _ := b.open(stream); tag == "DHDR" {
			c.Hex32("unused")
		}
		d.streamHead = append(d.streamHead, b)
		at += blockHeaderSize + childSize
	}
	d.fail("the STRM block at offset %d holds no DPAK", d.streamAt)
	return nil
}

func (d *directory) readData(at, size, streamEnd int64, stream, root *archive.Block) error {
	d.dataStart = at + blockHeaderSize
	d.dataEnd = d.dataStart + size
	if streamEnd != d.dataEnd {
		d.warn("the STRM block's length is off by %d bytes, which the game ignores", streamEnd-d.dataEnd)
	}
	if d.dataEnd > d.file.Size() {
		d.warn("truncated: the asset data should end at %d, but the file ends at %d", d.dataEnd, d.file.Size())
	}
	for _, a := range d.assets {
		if a.size > 0 {
			d.dataEnd = max(d.dataEnd, int64(a.offset)+int64(a.size))
		}
	}
	d.dataEnd = min(d.dataEnd, d.file.Size())

	node := stream.Child("DPAK", blockTitle("DPAK"), at, d.dataEnd-at)
	if head, err := d.file.Slice(d.dataStart, 4).Bytes(); err == nil && d.dataEnd > d.dataStart && !d.unpadded() {
		d.padCount = archive.NewCursor(head, d.dataStart, bigEndian, node).U32("padding")
	}
	if d.file.Size()-d.dataEnd > maxDirectorySize {
		d.fail("%d bytes that belong to no asset follow the asset data", d.file.Size()-d.dataEnd)
		return nil
	}
	var err error
	d.trailer, err = d.file.Slice(d.dataEnd, d.file.Size()-d.dataEnd).Bytes()
	d.editor = readTrailer(d.trailer, d.dataEnd, root)
	return err
}

// unpadded reports whether the first asset follows DPAK's header at once.
func (d *directory) unpadded() bool {
	if start, ok := d.firstOffset(); ok {
		return start == d.dataStart
	}
	return d.header.clientVersion == prototypeClient
}

func (d *directory) firstOffset() (first int64, found bool) {
	for _, a := range d.assets {
		if at := int64(a.offset); at >= d.dataStart && (!found || at < first) {
			first, found = at, true
		}
	}
	return first, found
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
