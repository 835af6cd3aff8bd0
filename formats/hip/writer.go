package hip

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"rummage/formats/archive"
)

// writeNew builds a file from contents alone, by editing an empty one with their header.
func writeNew(out *archive.Output, want *archive.Contents) error {
	h, err := headerOf(want.Attrs)
	if err != nil {
		return err
	}
	pack, packErr := h.bytes()
	trailer, trailerErr := want.Attrs.Bytes(trailerAttr)
	if err := errors.Join(packErr, trailerErr); err != nil {
		return err
	}
	blank := &directory{
		header: h,
		top: []block{
			{tag: "HIPA"},
			{tag: "PACK", body: pack[blockHeaderSize:]},
			{tag: "DICT", body: slices.Concat(wrap("ATOC", wrap("AINF", words(0))), wrap("LTOC", wrap("LINF", words(0))))},
		},
		streamHead: []block{{tag: "DHDR", body: words(unused)}},
		trailer:    trailer,
		editor:     readTrailer(trailer, 0, nil),
	}
	return blank.write(out, want)
}

func (d *directory) write(out *archive.Output, want *archive.Contents) error {
	p, err := newPlan(d, want)
	if err != nil {
		return err
	}
	trailer, err := d.trailerFor(want.Places)
	if err != nil {
		return err
	}
	// No offset changes the directory's length, so a first pass measures it.
	streamHead := slices.Concat(mapSlice(d.streamHead, block.bytes)...)
	dataStart := int64(len(p.directoryBytes()) + 2*blockHeaderSize + len(streamHead))
	if err := p.place(dataStart); err != nil {
		return err
	}
	if err := p.sumNewBytes(out); err != nil {
		return err
	}
	out.Append(p.directoryBytes())
	if p.overlaid {
		p.overlay(out)
	} else {
		dataSize := uint32(p.dataEnd - dataStart)
		out.Append(slices.Concat([]byte("STRM"), words(uint32(len(streamHead))+blockHeaderSize+dataSize), streamHead, []byte("DPAK"), words(dataSize)))
		p.writeData(out)
	}
	out.Append(trailer)
	return out.Err()
}

// sumNewBytes is the first step to read any asset, so it follows all that can refuse.
func (p *plan) sumNewBytes(out *archive.Output) (err error) {
	for _, a := range p.assets {
		if !a.unsummed || out.Err() != nil {
			continue
		}
		if a.checksum, err = checksum(a.entry.Data); err != nil {
			return fmt.Errorf("%s (%s): %w", a.name, a.entry.Key, err)
		}
	}
	return out.Err()
}

// directoryBytes is everything before STRM.
func (p *plan) directoryBytes() []byte {
	return slices.Concat(mapSlice(p.from.top, p.rebuild)...)
}

// rebuild copies a block, with the plan's values in those that the plan knows.
func (p *plan) rebuild(b block) []byte {
	switch b.tag {
	case "PACK", "DICT":
		children := b.children()
		used := 0
		for _, child := range children {
			used += blockHeaderSize + len(child.body)
		}
		return wrap(b.tag, append(mapSlice(children, p.rebuild), b.body[used:])...)
	case "PCNT":
		c := p.counts
		return wrap(b.tag, words(c.assets, c.layers, c.largestAsset, c.largestLayer, c.largestTransformed), b.body[min(20, len(b.body)):])
	case "ATOC":
		return replaceRows(b, "AHDR", mapSlice(p.assets, (*plannedAsset).bytes))
	case "LTOC":
		return replaceRows(b, "LHDR", mapSlice(p.layers, plannedLayer.bytes))
	}
	return b.bytes()
}

// replaceRows puts new rows in the slots of a table's old ones, and any more at its end.
func replaceRows(table block, tag string, rows [][]byte) []byte {
	var parts [][]byte
	for _, child := range table.children() {
		switch {
		case child.tag != tag:
			parts = append(parts, child.bytes())
		case len(rows) > 0:
			parts, rows = append(parts, rows[0]), rows[1:]
		}
	}
	return wrap(table.tag, append(parts, rows...)...)
}

const assetFieldsSize = 24

// freshHeader is an AHDR's body with every number zero.
func freshHeader(name, source string) ([]byte, error) {
	rawName, nameErr := paddedString(name)
	rawSource, sourceErr := paddedString(source)
	return append(make([]byte, assetFieldsSize), wrap("ADBG", words(0), rawName, rawSource, words(0))...), errors.Join(nameErr, sourceErr)
}

func (a *plannedAsset) bytes() []byte {
	out := wrap("AHDR", words(a.id), []byte(a.kind), words(a.offset, a.size, a.plus, a.flags), a.stored[assetFieldsSize:])
	if a.checksumAt == 0 {
		return out
	}
	body := out[blockHeaderSize:]
	bigEndian.PutUint32(body[a.checksumAt:], a.checksum)
	for _, child := range (block{body: body[assetFieldsSize:]}).children() {
		if child.tag == "ADBG" && len(child.body) >= 4 {
			bigEndian.PutUint32(child.body, uint32(a.alignment))
		}
	}
	return out
}

func (l plannedLayer) bytes() []byte {
	ids := mapSlice(l.members, func(a *plannedAsset) uint32 { return a.id })
	return wrap("LHDR", words(l.kind, uint32(len(ids))), words(ids...), l.tail)
}

func (p *plan) inFileOrder() []*plannedAsset {
	filled := slices.DeleteFunc(slices.Clone(p.assets), func(a *plannedAsset) bool { return a.size == 0 })
	slices.SortFunc(filled, func(a, b *plannedAsset) int { return cmp.Compare(a.offset, b.offset) })
	return filled
}

// overlay copies STRM as it is, but for the assets whose bytes are new.
func (p *plan) overlay(out *archive.Output) {
	at := p.from.streamAt
	for _, a := range p.inFileOrder() {
		if a.entry.Data != a.old.entry.Data {
			out.Copy(p.from.file.Slice(at, int64(a.offset)-at))
			out.Copy(a.entry.Data)
			at = a.end()
		}
	}
	out.Copy(p.from.file.Slice(at, p.dataEnd-at))
}

func (p *plan) writeData(out *archive.Output) {
	var pad byte
	if !p.from.unpadded() && p.dataEnd > out.Offset() {
		out.Append(words(p.padCount))
		pad = padByte
	}
	for _, a := range p.inFileOrder() {
		out.FillTo(int64(a.offset), pad)
		out.Copy(a.entry.Data)
	}
	out.FillTo(p.dataEnd, pad)
}

func mapSlice[From, To any](from []From, convert func(From) To) []To {
	to := make([]To, len(from))
	for i, item := range from {
		to[i] = convert(item)
	}
	return to
}
