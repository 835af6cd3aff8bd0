package packed

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/adler32"
	"io"

	"github.com/klauspost/compress/zlib"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

// readHeader gives a cursor on the start of an image, which records its fields in the image's blocks.
func (image *Image) readHeader(file *archive.Data, size int64, order binary.ByteOrder) (*wire.Cursor, error) {
	header, err := file.Slice(0, size).Bytes()
	if err != nil {
		return nil, fmt.Errorf("the %s header cannot be read: %w", image.Kind, err)
	}
	block := &archive.Block{Name: image.Kind, Title: image.Kind + " header", Size: size}
	image.Blocks = append(image.Blocks, block)
	return wire.NewCursor(header, 0, order, block), nil
}

func checkChunkSize(size int64) error {
	const least = 512
	if size < least || size > maxChunk {
		return fmt.Errorf("it claims chunks of %d bytes, and they must have from %d to %d", size, least, maxChunk)
	}
	return nil
}

// openGCZ reads Dolphin's older format: a header, each block's offset, each one's
// Adler-32, and the blocks, which are zlib streams unless their offset's top bit is set.
func openGCZ(file *archive.Data) (*Image, error) {
	const headerSize, asIs = 32, 1 << 63
	image := &Image{Kind: "GCZ"}
	c, err := image.readHeader(file, headerSize, binary.LittleEndian)
	if err != nil {
		return nil, err
	}
	c.Hex32("signature")
	c.U32("kind")
	storedSize := c.U64("stored size")
	discSize := c.U64("disc size")
	step := int64(c.U32("block size"))
	count := int64(c.U32("blocks"))
	if err := checkChunkSize(step); err != nil {
		return nil, err
	}
	if discSize > maxDisc || storedSize > 2*maxDisc || count > maxChunks || int64(discSize) > count*step {
		return nil, fmt.Errorf("its %d blocks of %d bytes cannot be a disc of %d", count, step, discSize)
	}
	tables, err := file.Slice(headerSize, 12*count).Bytes()
	if err != nil {
		return nil, fmt.Errorf("the table of blocks cannot be read: %w", err)
	}
	dataAt := headerSize + 12*count
	unpack := func(c chunk, into []byte) error {
		start, end := binary.LittleEndian.Uint64(tables[8*c.number:]), storedSize
		if c.number+1 < count {
			end = binary.LittleEndian.Uint64(tables[8*c.number+8:]) &^ asIs
		}
		size := end - start&^asIs
		if end > storedSize || size > uint64(2*step) {
			return errors.New("its place in the file is wrong")
		}
		stored, giveBack := borrow(int64(size))
		defer giveBack()
		if err := readStored(file, dataAt+int64(start&^asIs), stored); err != nil {
			return err
		}
		if adler32.Checksum(stored) != binary.LittleEndian.Uint32(tables[8*count+4*c.number:]) {
			return errors.New("its checksum is wrong")
		}
		return inflate(stored, start&asIs == 0, into)
	}
	image.Least = int64(discSize)
	disc := &chunks{stretches: []stretch{{size: image.Least, step: step}}, unpack: unpack}
	image.Disc = archive.FromReaderAt(disc, image.Least)
	image.Problems = truncated(file, dataAt+int64(storedSize))
	return image, nil
}

func inflate(stored []byte, compressed bool, into []byte) (err error) {
	var r io.Reader = bytes.NewReader(stored)
	if compressed {
		if r, err = zlib.NewReader(r); err != nil {
			return err
		}
	}
	_, err = io.ReadFull(r, into)
	return err
}

// openCISO reads an image that leaves out blocks of zeros: a byte for each block says whether it follows.
func openCISO(file *archive.Data) (*Image, error) {
	const headerSize = 0x8000
	head, err := file.Head(8)
	if err != nil {
		return nil, err
	}
	// The PSP's images have the same signature, followed by their header's size or by 0.
	if bytes.Equal(head[4:], []byte{24, 0, 0, 0}) || bytes.Equal(head[4:], []byte{0, 0, 0, 0}) {
		return nil, errors.New("this is a CSO image; unpack it to an ISO, as maxcso --decompress does")
	}
	image := &Image{Kind: "CISO"}
	c, err := image.readHeader(file, headerSize, binary.LittleEndian)
	if err != nil {
		return nil, err
	}
	c.Text("signature", 4)
	disc := &sparse{file: file, step: int64(c.U32("block size"))}
	if err := checkChunkSize(disc.step); err != nil {
		return nil, err
	}
	next := int64(headerSize)
	for block, present := range c.Bytes("blocks present", headerSize-8) {
		if present == 0 {
			disc.offsets = append(disc.offsets, 0)
			continue
		}
		disc.offsets = append(disc.offsets, next)
		next += disc.step
		image.Least = int64(block+1) * disc.step
	}
	image.Disc = archive.FromReaderAt(disc, min(int64(len(disc.offsets))*disc.step, maxDisc))
	image.Least = min(image.Least, image.Disc.Size())
	image.Problems = truncated(file, next)
	return image, nil
}

type sparse struct {
	file    *archive.Data
	step    int64
	offsets []int64 // of each block in the file, or 0
}

func (s *sparse) ReadAt(p []byte, offset int64) (int, error) {
	for rest := p; len(rest) > 0; {
		skip := offset % s.step
		part := rest[:min(int64(len(rest)), s.step-skip)]
		if at := s.offsets[offset/s.step]; at == 0 {
			clear(part)
		} else if err := readStored(s.file, at+skip, part); err != nil {
			return 0, err
		}
		rest = rest[len(part):]
		offset += int64(len(part))
	}
	return len(p), nil
}
