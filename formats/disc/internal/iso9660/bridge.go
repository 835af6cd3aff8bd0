package iso9660

import (
	"unicode/utf16"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/volume"
)

// Every UDF descriptor opens with a tag of 16 bytes, whose first word is its kind.
const (
	tagAnchor    = 2
	tagPartition = 5
	tagVolume    = 6
	tagEnd       = 8
	tagIntegrity = 9
	tagFileSet   = 256
	tagName      = 257
	tagEntry     = 261

	tagSize  = 16
	anchorAt = 256 * sector

	partitionStartAt, partitionBlocksAt = 188, 192

	// In the integrity descriptor of a volume with one partition.
	nextIDAt, partitionsAt, integrityBlocksAt, fileCountAt, folderCountAt = 40, 72, 84, 120, 124

	// In an entry, which stands for one file or folder.
	entryTypeAt, entryFlagsAt, linksAt, entrySizeAt, entryBlocksAt = 27, 34, 48, 56, 64
	uniqueIDAt, attributesSizeAt, extentsSizeAt, attributesAt      = 160, 168, 172, 176
	entryOfFolder, entryOfFile                                     = 4, 5

	// In a name, which a folder's data is a row of.
	nameFlagsAt, nameLengthAt, nameEntryAt, nameSkipAt, nameHeadSize = 18, 19, 24, 36, 38
	nameOfFolder, nameDeleted, nameOfParent                          = 2, 4, 8
)

// bridge is a UDF directory that lists just what ISO 9660 does.
type bridge struct {
	image      *archive.Data
	start      int64 // of the partition, from which blocks count
	anchor     []byte
	partitions []stored // in the main and the reserve sequence
	integrity  stored
	entries    map[*volume.Node]*entry
	nameBytes  int64
}

// stored is a descriptor and its offset.
type stored struct {
	offset int64
	raw    []byte
}

type entry struct {
	stored
	name []byte      // as stored, led by its width in bits
	data volume.Span // a folder's names
}

// readTagged gives the sector at an offset if it holds a descriptor of a kind, and otherwise nil.
func readTagged(image *archive.Data, offset int64, kind uint16) []byte {
	raw, err := image.Slice(offset, sector).Bytes()
	if err != nil || little.Uint16(raw) != kind || raw[4] != tagSum(raw) || little.Uint16(raw[10:]) > sector-tagSize {
		return nil
	}
	return raw
}

func tagSum(tag []byte) (sum byte) {
	for _, b := range tag[:tagSize] {
		sum += b
	}
	return sum - tag[4]
}

// seal completes the tag of a descriptor that lies at a sector, or at a block of the partition.
func seal(raw []byte, place int64) []byte {
	var crc uint16
	for _, b := range raw[tagSize:][:little.Uint16(raw[10:])] {
		x := crc>>8 ^ uint16(b) // CRC-16 with the polynomial 0x1021
		x ^= x >> 4
		crc = crc<<8 ^ x<<12 ^ x<<5 ^ x
	}
	little.PutUint16(raw[8:], crc)
	little.PutUint32(raw[12:], uint32(place))
	raw[4] = tagSum(raw)
	return raw
}

// readBridge gives nil for a UDF directory that is damaged, of a form that a bridge does
// not use, or not the same as the one under root.
func readBridge(image *archive.Data, root *volume.Node) *bridge {
	b := &bridge{image: image, anchor: readTagged(image, anchorAt, tagAnchor), entries: map[*volume.Node]*entry{}}
	if b.anchor == nil {
		return nil
	}
	main, reserve := b.anchor[16:], b.anchor[24:]
	b.partitions = []stored{b.find(main, tagPartition), b.find(reserve, tagPartition)}
	logical := b.find(main, tagVolume).raw
	if b.partitions[0].raw == nil || b.partitions[1].raw == nil || logical == nil {
		return nil
	}
	b.start = int64(little.Uint32(b.partitions[0].raw[partitionStartAt:])) * sector
	b.integrity = b.find(logical[432:], tagIntegrity)
	fileSet := readTagged(image, b.offsetOf(logical[252:]), tagFileSet)
	if b.start <= anchorAt || fileSet == nil || b.integrity.raw == nil {
		return nil
	}
	if little.Uint32(b.integrity.raw[partitionsAt:]) != 1 || !b.readEntry(root, b.offsetOf(fileSet[404:]), nil) {
		return nil
	}
	return b
}

func (b *bridge) offsetOf(block []byte) int64 { return b.start + int64(little.Uint32(block))*sector }

func (b *bridge) blockOf(offset int64) int64 { return (offset - b.start) / sector }

// find looks for a descriptor in the sequence that an extent gives: its bytes, then its sector.
func (b *bridge) find(extent []byte, kind uint16) stored {
	const longest = 64 * sector
	first := int64(little.Uint32(extent[4:])) * sector
	for at := first; at < first+min(int64(little.Uint32(extent)), longest); at += sector {
		if raw := readTagged(b.image, at, kind); raw != nil {
			return stored{at, raw}
		}
		if readTagged(b.image, at, tagEnd) != nil {
			break
		}
	}
	return stored{}
}

// readEntry reports whether the entry at an offset, and all under it, is the counterpart of n.
func (b *bridge) readEntry(n *volume.Node, offset int64, name []byte) bool {
	raw := readTagged(b.image, offset, tagEntry)
	if raw == nil || raw[entryFlagsAt]&7 > 1 || n.IsFolder != (raw[entryTypeAt] == entryOfFolder) {
		return false
	}
	const roomForExtents = 64
	extentsAt := attributesAt + int64(little.Uint32(raw[attributesSizeAt:]))
	if extentsAt > sector-roomForExtents {
		return false
	}
	e := &entry{stored: stored{offset, raw}, name: name}
	b.entries[n] = e
	if !n.IsFolder {
		return true
	}
	e.data = volume.Span{Offset: b.offsetOf(raw[extentsAt+4:]), Size: int64(little.Uint32(raw[extentsAt:]))}
	b.nameBytes += e.data.Size
	if uint64(e.data.Size) != little.Uint64(raw[entrySizeAt:]) || b.nameBytes > volume.MaxTableBytes {
		return false
	}
	names, err := b.image.Slice(e.data.Offset, e.data.Size).Bytes()
	return err == nil && b.readNames(n, names)
}

func (b *bridge) readNames(folder *volume.Node, names []byte) bool {
	unmatched := make(map[string]*volume.Node, len(folder.Children))
	for _, child := range folder.Children {
		unmatched[volume.Upper(child.Name)] = child
	}
	if len(unmatched) != len(folder.Children) {
		return false
	}
	for len(names) >= nameHeadSize {
		start := nameHeadSize + int(little.Uint16(names[nameSkipAt:]))
		end := start + int(names[nameLengthAt])
		if little.Uint16(names) != tagName || end > len(names) {
			return false
		}
		if names[nameFlagsAt]&(nameDeleted|nameOfParent) == 0 {
			key := volume.Upper(decodeName(names[start:end]))
			child := unmatched[key]
			if child == nil || !b.readEntry(child, b.offsetOf(names[nameEntryAt:]), names[start:end]) {
				return false
			}
			delete(unmatched, key)
		}
		names = names[min((end+3)&^3, len(names)):]
	}
	return len(unmatched) == 0
}

func decodeName(name []byte) string {
	if len(name) == 0 {
		return ""
	}
	var units []uint16
	width := max(int(name[0])/8, 1)
	for rest := name[1:]; len(rest) >= width; rest = rest[width:] {
		if width == 1 {
			units = append(units, uint16(rest[0]))
		} else {
			units = append(units, big.Uint16(rest))
		}
	}
	return string(utf16.Decode(units))
}
