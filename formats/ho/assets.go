package ho

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

const (
	tocHeaderSize = 0x20
	tocEntrySize  = 0x20

	usualAlignment = 4
	usualFlags     = 1
)

// usualTOCFields follow the count in a table of contents: no brick data, and reserved words.
var usualTOCFields = []byte("\xFF\xFF\xFF\xFF" + strings.Repeat("t", 24))

// asset is an entry in a table of contents.
type asset struct {
	parcel               int
	toc                  int // counted from 1; 0 stands for the last, or the only one
	padded, offset, size int64
	alignment            uint32
	id                   uint64
	typeID               uint32
	subtype, flags       uint16
}

func tocSize(count int) int64 { return tocHeaderSize + tocEntrySize*int64(count) }

func (s *source) parseAssets(p *parcel, parent *archive.Block) (err error) {
	number, several := 0, len(p.slicesOf(sliceTOC)) > 1
	var sizes [][2]int64 // each with what it was padded to
	for _, part := range p.slices {
		var block *archive.Block
		if at := p.start() + part.start.value; part.size.value > 0 && at < s.file.Size() {
			block = parent.Child("Slice", "Slice: "+cmp.Or(sliceKinds[part.kind], "unknown"), at, min(part.size.value, s.file.Size()-at))
		}
		if part.kind != sliceTOC {
			continue
		}
		if several {
			number++
		}
		first := len(s.assets)
		err = cmp.Or(err, s.parseTOC(p, part, number, block))
		sizes = append(sizes, [2]int64{tocSize(len(s.assets) - first), part.size.value})
		for _, a := range s.assets[first:] {
			sizes = append(sizes, [2]int64{a.size, a.padded})
		}
	}
	s.noteStep(p, func(step int64) bool {
		return !slices.ContainsFunc(sizes, func(n [2]int64) bool { return archive.RoundUp(n[0], step) != n[1] })
	})
	return err
}

func (s *source) parseTOC(p *parcel, toc slice, number int, parent *archive.Block) error {
	raw, err := s.readWithin(p, toc.start.value, toc.size.value)
	if err != nil {
		return err
	}
	base := p.start() + toc.start.value
	c := s.cursorAt(raw, base, 0, parent)
	count, brick := int64(c.U32("asset count")), c.Hex32("brick data offset")
	if c.Bytes("reserved", 24); c.Err() != nil {
		return c.Err()
	}
	if brick != none {
		s.warn("parcel %d points to brick data, whose layout is not known", p.index)
	}
	if fields := raw[4:tocHeaderSize]; !bytes.Equal(fields, usualTOCFields) {
		s.extras[p.index] = s.extras[p.index].With(attrTOCFields, hex.EncodeToString(fields))
	}
	for i := range count {
		at := tocHeaderSize + i*tocEntrySize
		if at+tocEntrySize > int64(len(raw)) {
			return fmt.Errorf("truncated: the table of %d assets at offset %d is cut short", count, base)
		}
		if len(s.assets) == archive.MaxEntries {
			return fmt.Errorf("its assets pass the limit of %d", archive.MaxEntries)
		}
		block := parent.Child("Asset", "", base+at, tocEntrySize)
		a := parseAsset(s.cursorAt(raw, base, at, block), block)
		a.parcel, a.toc = p.index, number
		s.assets = append(s.assets, a)
	}
	return nil
}

func parseAsset(c *wire.Cursor, block *archive.Block) (a asset) {
	a.padded, a.offset, a.size = int64(c.U32("padded size")), int64(c.U32("offset in the parcel")), int64(c.U32("size"))
	a.alignment = c.U32("alignment")
	if a.id = c.U64("ID"); block != nil {
		c.Show(formatID(a.id))
		block.Title = "Asset: " + formatID(a.id)
	}
	if a.typeID = c.U32("type"); block != nil {
		c.Show(typeByID(a.typeID).name)
	}
	a.subtype, a.flags = c.U16("subtype"), c.U16("flags")
	return a
}

func (a asset) encode(order byteOrder, raw []byte) []byte {
	raw = wire.AppendWords(order, raw, uint32(a.padded), uint32(a.offset), uint32(a.size), a.alignment)
	raw = order.AppendUint32(order.AppendUint64(raw, a.id), a.typeID)
	return order.AppendUint16(order.AppendUint16(raw, a.subtype), a.flags)
}

// entry gives attributes only for what is not usual. name may be nil.
func (a asset) entry(name *nameRecord) *archive.Entry {
	kind, id := typeByID(a.typeID), formatID(a.id)
	e := &archive.Entry{Name: id, Type: kind.name, TypeName: kind.title, Place: strconv.Itoa(a.parcel), Attrs: archive.Attrs{{Name: attrID, Value: id}}}
	note := func(attr string, value, usual int64) {
		if value != usual {
			e.Attrs = e.Attrs.With(attr, strconv.FormatInt(value, 10))
		}
	}
	note(attrTOC, int64(a.toc), 0)
	note(attrAlignment, int64(a.alignment), usualAlignment)
	note(attrSubtype, int64(a.subtype), 0)
	note(attrFlags, int64(a.flags), usualFlags)
	if name != nil {
		e.Name = name.name
		if !bytes.Equal(name.fields, usualNameFields) {
			e.Attrs = e.Attrs.With(attrNameFields, hex.EncodeToString(name.fields))
		}
	}
	return e
}

// assetOf is the inverse of [asset.entry].
func assetOf(e *archive.Entry) (a asset, err error) {
	id, idErr := strconv.ParseUint(strings.TrimPrefix(e.Attrs.Get(attrID), "0x"), 16, 64)
	if idErr != nil {
		idErr = fmt.Errorf("the ID %q is not a number of up to 16 hex digits", e.Attrs.Get(attrID))
	}
	kind, typeErr := typeID(e.Type)
	toc, tocErr := e.Attrs.Word(attrTOC, 0)
	alignment, alignmentErr := e.Attrs.Word(attrAlignment, usualAlignment)
	subtype, subtypeErr := e.Attrs.Word(attrSubtype, 0)
	flags, flagsErr := e.Attrs.Word(attrFlags, usualFlags)
	if subtype|flags > 0xFFFF {
		flagsErr = errors.New("the subtype and the flags must each fit in 16 bits")
	}
	a = asset{toc: int(toc), size: e.Data.Size(), alignment: alignment, id: id, typeID: kind, subtype: uint16(subtype), flags: uint16(flags)}
	return a, cmp.Or(idErr, typeErr, tocErr, alignmentErr, subtypeErr, flagsErr)
}
