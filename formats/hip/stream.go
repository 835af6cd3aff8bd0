package hip

import (
	"errors"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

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
		d.padCount = wire.NewCursor(head, d.dataStart, bigEndian, node).U32("padding")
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
