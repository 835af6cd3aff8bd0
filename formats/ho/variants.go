package ho

import (
	"encoding/binary"
	"slices"
	"unicode/utf16"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

// variant is an archive with three empty parcels: of assets, of textures and of names.
func variant(name, target, platform string) archive.Variant {
	return archive.Variant{Name: name, Game: plain(games, target), Platform: plain(platforms, platform), Empty: func() *archive.Contents {
		var order byteOrder = binary.BigEndian
		header := []byte("HEB\x1A")
		if platform == "PC" {
			order, header = binary.LittleEndian, []byte("HEL\x1A")
		}
		section := newTable(order, sectionKind, 0, "P   ", "PTEX", "PD  ")
		tables := [][]byte{newTable(order, "MAST", len(section), sectionKind), section}
		header = append(header, make([]byte, sectorSize-len(header))...)
		copy(header[4:], wire.AppendWords(order, nil, 1, 0, 1))
		copy(header[0x40:], wire.AppendWords(order, nil, sectorSize, 1, uint32(len(tables[0]))))
		order.PutUint32(header[0x63C:], 1)
		for at, text := range map[int]string{0x400: platform, 0x47C: target, 0x4BC: "Rummage"} {
			for i, unit := range utf16.Encode([]rune(text)) {
				order.PutUint16(header[at+2*i:], unit)
			}
		}
		// What was just built is sound.
		k, _ := parseSkeleton(header, sectorSize, func(n int, _ region) ([]byte, error) { return tables[n], nil }, nil)
		return k.contents()
	}}
}

func newTable(order byteOrder, tag string, sectionSize int, kinds ...string) []byte {
	const domain = "/levels/new"
	text := append([]byte(domain), 0)
	stringsAt := uint32(tableHeaderSize + tableEntrySize*len(kinds))
	recordsAt := stringsAt + uint32(archive.RoundUp(int64(len(text)), 0x20))
	var entries, records []byte
	for _, kind := range kinds {
		sector, alignment, recordCount, record := uint32(0), uint32(none), uint32(1), recordsAt+uint32(len(records))
		switch kind {
		case sectionKind:
			sector, recordCount, record = 2, 0, none
		case "PD  ":
			records = wire.AppendWords(order, append(records, "PSLD"...), 0x20, 0, 0, 0, 0, 0, 0)
		default:
			alignment = defaultStep
			records = wire.AppendWords(order, append(records, "PSL\x00"...), 5*sliceSize, 4, 0)
			for _, kind := range []uint32{slicePadding, sliceData, slicePadding, sliceTOC} {
				records = wire.AppendWords(order, records, kind, 0, 0, none)
			}
		}
		const exclusive = 1
		entries = append(order.AppendUint32(entries, binary.BigEndian.Uint32([]byte(kind))), 0, 0, exclusive, padding)
		entries = wire.AppendWords(order, entries, 0, hash(domain), stringsAt, 0, none,
			sector, uint32(sectionSize), uint32(sectionSize), alignment, 0, none, recordCount, record, 0)
	}
	if len(records) == 0 {
		recordsAt = none
	}
	raw := wire.AppendWords(order, []byte(tag), uint32(len(kinds)), 0, stringsAt, uint32(len(text)), recordsAt, uint32(len(records)), 0)
	return append(wire.Pad(slices.Concat(raw, entries, text), 0x20, padding), records...)
}
