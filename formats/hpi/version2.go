package hpi

import (
	"fmt"
	"io"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

// The records of version 2, whose pointers are offsets in the unpacked directory and names.
const (
	folderSize2 = 20
	fileSize2   = 24
)

func (s *source) parse2(header *wire.Cursor, root *archive.Block) error {
	readSpan := func(name string) span {
		from := int64(header.U32(name + " pointer"))
		return span{from, from + int64(header.U32(name+" size"))}
	}
	directoryAt, namesAt := readSpan("directory"), readSpan("names")
	s.dataField = header.U32("data pointer")
	signatureAt := int64(header.U32("signature pointer"))
	if header.Err() != nil {
		return header.Err()
	}
	s.signed = signatureAt != 0 && signatureAt == s.file.Size()-signatureSize-lineSize
	s.tables = []span{{0, headerSize2}, namesAt, directoryAt}

	var w walker2
	var block *archive.Block
	var err error
	if w.directory, block, err = s.readTable(directoryAt, root, "Directory"); err != nil {
		return fmt.Errorf("the directory: %w", err)
	}
	if w.names, _, err = s.readTable(namesAt, root, "Names"); err != nil {
		return fmt.Errorf("the names: %w", err)
	}
	s.listing = newListing(int64(len(w.directory.bytes)) / folderSize2)
	w.listing = &s.listing
	return w.folder(0, "", 0, block)
}

// readTable reads the directory or the names, unpacking them if they are a chunk,
// and returns the block that their records belong in.
func (s *source) readTable(at span, root *archive.Block, name string) (table, *archive.Block, error) {
	if at.from >= s.file.Size() && at.size() > 0 {
		return table{}, nil, at.of(s.file).Err()
	}
	// A size may overrun, and a cut file may still hold part of a table.
	at.to = max(at.from, min(at.to, s.file.Size(), at.from+maxDirectory))
	block := root.Child(name, name, at.from, at.size())
	if mark, _ := at.of(s.file).Head(len(chunkMark)); string(mark) != chunkMark {
		raw, err := at.of(s.file).Bytes()
		return table{raw, at.from}, block, err
	}
	h, err := parseChunk(s.file, at, block)
	if err != nil {
		return table{}, nil, err
	}
	if h.size > maxDirectory {
		return table{}, nil, errDirectoryTooLarge
	}
	raw, err := io.ReadAll(&unpacker{file: s.file, rooms: []span{at}, left: h.size})
	if block = block.Child(name, name+", unpacked", 0, int64(len(raw))); block != nil {
		block.Source = archive.FromBytes(raw)
	}
	return table{bytes: raw}, block, err
}

type walker2 struct {
	*listing
	directory, names table
}

func (w walker2) folder(offset int64, parent string, depth int, parentBlock *archive.Block) error {
	c, block := w.directory.record(offset, folderSize2, parentBlock, "Folder")
	name, nameErr := w.names.name(c, block)
	firstFolder, folderCount := c.U32("folder list pointer"), c.U32("folder count")
	firstFile, fileCount := c.U32("file list pointer"), c.U32("file count")
	if c.Err() != nil {
		return c.Err()
	}
	if err := w.enter(offset, depth); err != nil {
		return err
	}
	id := ""
	if depth > 0 {
		if nameErr != nil {
			return nameErr
		}
		id = w.addFolder(parent, name, position{})
	}
	w.each(id, w.directory, firstFolder, folderCount, folderSize2, func(offset int64) error { return w.folder(offset, id, depth+1, block) })
	w.each(id, w.directory, firstFile, fileCount, fileSize2, func(offset int64) error { return w.file(offset, id, block) })
	return nil
}

func (w walker2) file(offset int64, folder string, parent *archive.Block) error {
	c, block := w.directory.record(offset, fileSize2, parent, "File")
	name, err := w.names.name(c, block)
	if err != nil {
		return err
	}
	r := &record{folder: folder, name: name}
	r.start, r.size, r.packed = int64(c.U32("data pointer")), int64(c.U32("size")), int64(c.U32("packed size"))
	if r.date = c.U32("date"); block != nil {
		c.Show(formatDate(r.date))
	}
	if r.checksum = c.Hex32("checksum"); c.Err() == nil {
		w.addFile(r)
	}
	return c.Err()
}

type encoder2 struct{ directory, names []byte }

func (e *encoder2) name(name []byte) uint32 {
	at := len(e.names)
	e.names = append(append(e.names, name...), 0)
	return uint32(at)
}

// folder fills in the record that was set aside at an offset, and appends its lists.
func (e *encoder2) folder(f *folder, offset int) {
	firstFolder := len(e.directory)
	e.directory = append(e.directory, make([]byte, len(f.folders)*folderSize2)...)
	copy(e.directory[offset:], wire.AppendWords(le, nil, e.name(f.name),
		uint32(firstFolder), uint32(len(f.folders)), uint32(len(e.directory)), uint32(len(f.files))))
	for _, r := range f.files {
		e.directory = wire.AppendWords(le, e.directory, e.name(r.rawName), uint32(r.start), uint32(r.size), uint32(r.packed), r.date, r.checksum)
	}
	for i, sub := range f.folders {
		e.folder(sub, firstFolder+i*folderSize2)
	}
}

func (p *plan) write2(out *keyedOutput) error {
	out.FillTo(headerSize2, 0)
	if err := p.writeData(out, &packer2{out: out}); err != nil {
		return err
	}
	e := encoder2{directory: make([]byte, folderSize2)}
	e.folder(p.top, 0)
	if max(len(e.directory), len(e.names)) > maxDirectory {
		return errDirectoryTooLarge
	}
	names, directory := packTable(e.names), packTable(e.directory)
	namesAt := uint32(out.Offset())
	out.Append(names)
	out.Append(directory)
	dataField := uint32(headerSize2)
	if p.old.file != nil {
		dataField = p.old.dataField
	}
	out.Patch(0, wire.AppendWords(le, []byte(signature), version2,
		namesAt+uint32(len(names)), uint32(len(directory)), namesAt, uint32(len(names)), dataField, 0))
	return nil
}
