package packed

import (
	"bytes"
	"cmp"
	"crypto/sha1"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

// RVZ is big-endian. Its header leads to three tables: of Wii partitions, of the plain ranges
// of the disc, and of groups. A group stores one chunk of a range or of a partition.
const (
	rvzFirstHeaderSize = 0x48
	rvzHeaderSize      = 0x124
	discHeadSize       = 0x80
	rangeSize          = 24
	groupSize          = 12
	kindWii            = 2

	discSector = 0x8000
)

var big = binary.BigEndian

type rvz struct {
	file      *archive.Data
	method    method
	chunkSize int64
	discHead  []byte // the groups' copy of it is not to be used
	groups    []byte
}

// table is where one of the header's tables lies.
type table struct{ count, offset, size int64 }

func openRVZ(file *archive.Data) (*Image, error) {
	image := &Image{Kind: "RVZ"}
	c, err := image.readHeader(file, rvzHeaderSize, big)
	if err != nil {
		return nil, err
	}
	discSize, fileSize, err := readRVZSizes(file, c)
	if err != nil {
		return nil, err
	}
	image.Least = discSize
	image.Problems = truncated(file, fileSize)

	r := &rvz{file: file}
	kind := c.U32("console")
	r.method.number = c.U32("method")
	c.U32("level")
	r.chunkSize = int64(c.U32("chunk size"))
	r.discHead = c.Bytes("disc header", discHeadSize)
	partitions := table{count: int64(c.U32("partitions"))}
	partitions.size = int64(c.U32("size of a partition"))
	partitions.offset = int64(c.U64("offset of partitions"))
	c.Bytes("SHA-1 of partitions", sha1.Size)
	ranges := readTable(c, "ranges")
	groups := readTable(c, "groups")
	c.U8("length of settings")
	r.method.settings = c.Bytes("settings", 7)
	if err := errors.Join(checkChunkSize(r.chunkSize), r.method.check()); err != nil {
		return nil, err
	}
	if r.chunkSize%discSector != 0 {
		return nil, fmt.Errorf("its chunks of %d bytes are not whole sectors", r.chunkSize)
	}
	if r.groups, err = r.unpackTable(groups, groupSize); err != nil {
		return nil, fmt.Errorf("the table of groups cannot be read: %w", err)
	}
	rows, err := r.unpackTable(ranges, rangeSize)
	if err != nil {
		return nil, fmt.Errorf("the table of ranges cannot be read: %w", err)
	}
	image.Disc = archive.FromReaderAt(r.plainRanges(rows), discSize)
	if kind == kindWii {
		image.WiiGame, err = r.gamePartition(image.Disc, partitions)
	}
	return image, err
}

// readRVZSizes reads the first header, which vouches for itself and for the second.
func readRVZSizes(file *archive.Data, c *wire.Cursor) (discSize, fileSize int64, err error) {
	first := c.Rest()[:rvzFirstHeaderSize-sha1.Size]
	c.Bytes("signature", 4)
	c.Hex32("version")
	const newestKnown = 0x01000000
	if needed := c.Hex32("version needed"); needed > newestKnown {
		return 0, 0, fmt.Errorf("it needs version %08X of RVZ, which is newer than Rummage", needed)
	}
	secondSize := int64(c.U32("size of the second header"))
	secondSum := c.Bytes("its SHA-1", sha1.Size)
	disc := c.U64("disc size")
	stored := c.U64("file size")
	firstSum := c.Bytes("SHA-1 of the above", sha1.Size)
	second, err := file.Slice(rvzFirstHeaderSize, min(secondSize, 1<<16)).Bytes()
	if err != nil || !hasSum(first, firstSum) || !hasSum(second, secondSum) {
		return 0, 0, errors.New("the RVZ header is damaged: its checksum is wrong")
	}
	if disc > maxDisc || stored > 2*maxDisc {
		return 0, 0, fmt.Errorf("it claims a disc of %d bytes, over the limit of %d", disc, int64(maxDisc))
	}
	return int64(disc), int64(stored), nil
}

func hasSum(raw, sum []byte) bool {
	actual := sha1.Sum(raw)
	return bytes.Equal(actual[:], sum)
}

func readTable(c *wire.Cursor, name string) (t table) {
	t.count = int64(c.U32(name))
	t.offset = int64(c.U64("offset of " + name))
	t.size = int64(c.U32("stored size of " + name))
	return t
}

func (r *rvz) unpackTable(t table, rowSize int64) ([]byte, error) {
	if t.count > maxDisc/discSector {
		return nil, fmt.Errorf("it claims %d rows", t.count)
	}
	stored, err := r.file.Slice(t.offset, t.size).Bytes()
	if err != nil {
		return nil, err
	}
	size := t.count * rowSize
	rows, err := r.method.decompress(stored, make([]byte, size+slack))
	if err == nil && int64(len(rows)) < size {
		err = errors.New("it is too short")
	}
	if err != nil {
		return nil, err
	}
	return rows[:size], nil
}

func (r *rvz) plainRanges(rows []byte) *chunks {
	disc := &chunks{unpack: func(c chunk, into []byte) error {
		err := r.unpackGroup(c, 0, into)
		if c.offset == 0 {
			copy(into, r.discHead)
		}
		return err
	}}
	for row := range slices.Chunk(rows, rangeSize) {
		start, size := int64(min(big.Uint64(row), maxDisc)), int64(min(big.Uint64(row[8:]), maxDisc))
		if lead := start % discSector; size > 0 {
			size = min(size+lead, int64(big.Uint32(row[20:]))*r.chunkSize)
			first := int64(big.Uint32(row[16:]))
			disc.stretches = append(disc.stretches, stretch{start - lead, size, r.chunkSize, first})
		}
	}
	slices.SortFunc(disc.stretches, func(a, b stretch) int { return cmp.Compare(a.start, b.start) })
	return disc
}

// slack is room after an output, with which zstd takes its fast path.
const slack = 64

// unpackGroup gives a chunk's bytes. In a Wii partition they follow some lists of exceptions to its hashes.
func (r *rvz) unpackGroup(c chunk, lists int, into []byte) error {
	const isCompressed, exceptionSize = 1 << 31, 22
	if (c.number+1)*groupSize > int64(len(r.groups)) {
		return fmt.Errorf("there is no group %d", c.number)
	}
	row := r.groups[c.number*groupSize:]
	storedSize := int64(big.Uint32(row[4:]) &^ isCompressed)
	packedSize := int64(big.Uint32(row[8:]))
	if storedSize == 0 {
		clear(into)
		return nil
	}
	size := cmp.Or(packedSize, c.size)
	most := size + int64(lists)*(2+0xFFFF*exceptionSize) + slack
	if size > 2*c.size+discSector || storedSize > 2*most+discSector {
		return errors.New("it claims to be far larger than a chunk")
	}
	raw, giveBack := borrow(storedSize)
	defer giveBack()
	err := readStored(r.file, 4*int64(big.Uint32(row)), raw)
	compressed := big.Uint32(row[4:])&isCompressed != 0 && r.method.number != methodNone
	if err == nil && compressed {
		room, giveBack := borrow(most)
		defer giveBack()
		raw, err = r.method.decompress(raw, room)
	}
	if err != nil {
		return err
	}
	skip := 0
	for ; lists > 0 && skip+2 <= len(raw); lists-- {
		skip += 2 + exceptionSize*int(big.Uint16(raw[skip:]))
	}
	if !compressed {
		skip = (skip + 3) &^ 3
	}
	if lists > 0 || int64(len(raw)-skip) < size {
		return errors.New("it is too short")
	}
	if packedSize == 0 {
		copy(into, raw[skip:])
		return nil
	}
	return unpackRuns(raw[skip:][:size], c.inStretch, into)
}

// gamePartition finds the game among a Wii disc's partitions, which RVZ stores decrypted and without hashes.
func (r *rvz) gamePartition(disc *archive.Data, partitions table) (*archive.Data, error) {
	const rowSize, segmentSize, sectorYield, bytesToAList = 48, 16, 0x7C00, 2 << 20
	start, err := gameDataOffset(disc)
	if err != nil {
		return nil, fmt.Errorf("the Wii disc's partitions cannot be read: %w", err)
	}
	for at := range min(partitions.count, mostPartitions) {
		row, err := r.file.Slice(partitions.offset+at*partitions.size, rowSize).Bytes()
		if err != nil {
			return nil, fmt.Errorf("the table of partitions cannot be read: %w", err)
		}
		segments := row[rowSize-2*segmentSize:]
		if int64(big.Uint32(segments))*discSector != start {
			continue
		}
		lists := int(max(1, r.chunkSize/bytesToAList))
		game := &chunks{unpack: func(c chunk, into []byte) error { return r.unpackGroup(c, lists, into) }}
		var size int64
		for segment := range slices.Chunk(segments, segmentSize) {
			sectors, first := int64(big.Uint32(segment[4:])), int64(big.Uint32(segment[8:]))
			s := stretch{size, sectors * sectorYield, r.chunkSize / discSector * sectorYield, first}
			if s.size > 0 {
				game.stretches = append(game.stretches, s)
				size += s.size
			}
		}
		return archive.FromReaderAt(game, min(size, maxDisc)), nil
	}
	return nil, errors.New("this Wii image keeps its game encrypted, and Rummage ships no console key")
}

const mostPartitions = 256

// gameDataOffset follows a Wii disc's own tables. An update's partition may come before the game's.
func gameDataOffset(disc *archive.Data) (int64, error) {
	const tablesAt, typeGame, dataLinkAt = 0x40000, 0, 0x2B8
	tables, err := disc.Slice(tablesAt, 4*8).Bytes()
	if err != nil {
		return 0, err
	}
	for t := range slices.Chunk(tables, 8) {
		rows, err := disc.Slice(4*int64(big.Uint32(t[4:])), 8*int64(min(big.Uint32(t), mostPartitions))).Bytes()
		if err != nil {
			return 0, err
		}
		for row := range slices.Chunk(rows, 8) {
			if big.Uint32(row[4:]) != typeGame {
				continue
			}
			partition := 4 * int64(big.Uint32(row))
			link, err := disc.Slice(partition+dataLinkAt, 4).Bytes()
			if err != nil {
				return 0, err
			}
			return partition + 4*int64(big.Uint32(link)), nil
		}
	}
	return 0, errors.New("none holds a game")
}
