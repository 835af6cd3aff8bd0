package ho

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"rummage/formats/archive"
)

// attrs carries the skeleton in contents. It first blanks what a writer works out
// afresh, so that the attributes stay the same from one save to the next.
func (k *skeleton) attrs() archive.Attrs {
	for i, t := range k.tables {
		k.set(t.sector, int64(i+1))
	}
	for _, p := range k.parcels {
		blank := []word{p.sector, p.size, p.sizeInMemory}
		if p.holdsNames {
			blank = append(blank, p.nameCount, p.namesOffset)
		} else if len(p.slices) == 0 {
			blank = blank[:1] // its size tells a writer that bytes would be lost
		}
		for rank, i := range p.diskOrder() {
			k.set(p.slices[i].start, int64(rank))
			blank = append(blank, p.slices[i].size)
		}
		for _, w := range blank {
			k.set(w, 0)
		}
	}
	attrs := archive.Attrs{{Name: attrOrder, Value: "little"}, {Name: attrHeader, Value: encodeSparse(k.header)}}
	if k.order == binary.BigEndian {
		attrs[0].Value = "big"
	}
	for i, t := range k.tables {
		attrs = append(attrs, archive.Attr{Name: attrTable + strconv.Itoa(i), Value: hex.EncodeToString(t.bytes)})
	}
	return attrs
}

// skeletonOf is the inverse of [skeleton.attrs].
func skeletonOf(attrs archive.Attrs) (*skeleton, error) {
	header, err := decodeSparse(attrs.Get(attrHeader))
	if err != nil {
		return nil, err
	}
	var budget int64
	for _, attr := range attrs {
		budget += int64(len(attr.Value))
	}
	k, err := parseSkeleton(header, budget, func(n int, _ region) ([]byte, error) { return attrs.Bytes(attrTable + strconv.Itoa(n)) }, nil)
	if err != nil {
		return nil, fmt.Errorf("the attributes %q and %q: %w", attrHeader, attrTable+"0", err)
	}
	return k, firstError(k.problems)
}

func firstError(problems []archive.Problem) error {
	if at := slices.IndexFunc(problems, func(p archive.Problem) bool { return p.Fatal }); at >= 0 {
		return errors.New(problems[at].Message)
	}
	return nil
}

// encodeSparse writes a header, which is mostly zeros, as runs of "offset:bytes" in hex.
func encodeSparse(header []byte) string {
	const row = 16
	var text strings.Builder
	inRun := false
	for at := 0; at < len(header); at += row {
		empty := bytes.Count(header[at:at+row], []byte{0}) == row
		if !empty && !inRun {
			fmt.Fprintf(&text, " %x:", at)
		}
		if inRun = !empty; inRun {
			fmt.Fprintf(&text, "%x", header[at:at+row])
		}
	}
	return strings.TrimSpace(text.String())
}

func decodeSparse(text string) ([]byte, error) {
	header := make([]byte, sectorSize)
	for run := range strings.FieldsSeq(text) {
		offset, digits, _ := strings.Cut(run, ":")
		at, offsetErr := strconv.ParseUint(offset, 16, 16)
		raw, err := hex.DecodeString(digits)
		if offsetErr != nil || err != nil || int(at)+len(raw) > sectorSize {
			return nil, fmt.Errorf("the attribute %q must be runs of offset:bytes in hex, within %d bytes", attrHeader, sectorSize)
		}
		copy(header[at:], raw)
	}
	return header, nil
}

const none = 0xFFFFFFFF

func appendWords(order byteOrder, raw []byte, words ...uint32) []byte {
	for _, w := range words {
		raw = order.AppendUint32(raw, w)
	}
	return raw
}

func padTo(raw []byte, step int64) []byte {
	size := int64(len(raw))
	return append(raw, bytes.Repeat([]byte{padding}, int(archive.RoundUp(size, step)-size))...)
}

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
		copy(header[4:], appendWords(order, nil, 1, 0, 1))
		copy(header[0x40:], appendWords(order, nil, sectorSize, 1, uint32(len(tables[0]))))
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
			records = appendWords(order, append(records, "PSLD"...), 0x20, 0, 0, 0, 0, 0, 0)
		default:
			alignment = defaultStep
			records = appendWords(order, append(records, "PSL\x00"...), 5*sliceSize, 4, 0)
			for _, kind := range []uint32{slicePadding, sliceData, slicePadding, sliceTOC} {
				records = appendWords(order, records, kind, 0, 0, none)
			}
		}
		const exclusive = 1
		entries = append(order.AppendUint32(entries, binary.BigEndian.Uint32([]byte(kind))), 0, 0, exclusive, padding)
		entries = appendWords(order, entries, 0, hash(domain), stringsAt, 0, none,
			sector, uint32(sectionSize), uint32(sectionSize), alignment, 0, none, recordCount, record, 0)
	}
	if len(records) == 0 {
		recordsAt = none
	}
	raw := appendWords(order, []byte(tag), uint32(len(kinds)), 0, stringsAt, uint32(len(text)), recordsAt, uint32(len(records)), 0)
	return append(padTo(slices.Concat(raw, entries, text), 0x20), records...)
}
