package hip

import (
	"fmt"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

// directory is all of a file but the assets' bytes.
type directory struct {
	file     *archive.Data
	problems []archive.Problem

	top        []block  // what precedes STRM
	tables     []string // the tags of those that have been read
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
	cursors []*wire.Cursor // free for reuse
	spare   []assetHeader  // not yet in assets
	kinds   [64]string     // types met lately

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
		d.eachChild(c, node, d.readTable)
	}
	return nil
}
