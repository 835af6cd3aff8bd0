package hpi

import (
	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

// The records of version 1, whose pointers are offsets in the file.
const (
	folderSize1 = 8
	entrySize1  = 9
	fileSize1   = 9

	flagFolder = 1
)

func (s *source) parse1(header *wire.Cursor, root *archive.Block) error {
	end := int64(header.U32("directory end"))
	s.key = headerKey(header.Hex32("key"))
	top := int64(header.U32("top folder pointer"))
	if header.Err() != nil {
		return header.Err()
	}
	s.plain = s.key.plain(s.file)
	end = max(min(end, s.file.Size(), maxDirectory), headerSize1)
	raw, err := s.plain.Head(int(end))
	if err != nil {
		return err
	}
	s.tables, s.listing = []span{{0, end}}, newListing(end/entrySize1)
	return s.walk1(table{bytes: raw}, top, "", 0, s.plainChild(root, "Directory", span{headerSize1, end}))
}

func (l *listing) walk1(directory table, offset int64, id string, depth int, parent *archive.Block) error {
	c, block := directory.record(offset, folderSize1, parent, "Folder")
	count, first := c.U32("entry count"), c.U32("list pointer")
	if c.Err() != nil {
		return c.Err()
	}
	if err := l.enter(offset, depth); err != nil {
		return err
	}
	rank := 0
	l.each(id, directory, first, count, entrySize1, func(offset int64) error {
		c, block := directory.record(offset, entrySize1, block, "Entry")
		name, err := directory.name(c, block)
		rank++
		target, at := int64(c.U32("record pointer")), position{rank, c.U8("flags")}
		switch {
		case err != nil:
			return err
		case c.Err() != nil:
			return c.Err()
		case at.flags&flagFolder != 0:
			return l.walk1(directory, target, l.addFolder(id, name, at), depth+1, block)
		}
		c, _ = directory.record(target, fileSize1, block, "File")
		r := &record{position: at, folder: id, name: name}
		r.start, r.size, r.method = int64(c.U32("data pointer")), int64(c.U32("size")), readMethod(c)
		if c.Err() == nil {
			l.addFile(r)
		}
		return c.Err()
	})
	return nil
}

// encode1 appends a folder to a directory that starts at the file's first byte.
func (f *folder) encode1(raw []byte) []byte {
	list := len(raw) + folderSize1
	count := len(f.folders) + len(f.files)
	raw = wire.AppendWords(le, raw, uint32(count), uint32(list))
	raw = append(raw, make([]byte, count*entrySize1)...)
	enter := func(name []byte, flags uint8) {
		le.PutUint32(raw[list:], uint32(len(raw)))
		raw = append(append(raw, name...), 0)
		le.PutUint32(raw[list+4:], uint32(len(raw)))
		raw[list+8] = flags
		list += entrySize1
	}
	for folders, files := f.folders, f.files; len(folders)+len(files) > 0; {
		if len(files) == 0 || len(folders) > 0 && folders[0].rank <= files[0].rank {
			enter(folders[0].name, folders[0].flags|flagFolder)
			raw, folders = folders[0].encode1(raw), folders[1:]
		} else {
			r := files[0]
			enter(r.rawName, r.flags)
			raw, files = append(wire.AppendWords(le, raw, uint32(r.start), uint32(r.size)), r.method), files[1:]
		}
	}
	return raw
}

// write1 puts the directory first, so it is written twice: its length is known, and its pointers are not.
func (p *plan) write1(out *keyedOutput) error {
	directory := func() []byte {
		raw := p.top.encode1(wire.AppendWords(le, []byte(signature), version1, 0, uint32(out.key), headerSize1))
		le.PutUint32(raw[8:], uint32(len(raw)))
		return raw
	}
	draft := directory()
	if len(draft) > maxDirectory {
		return errDirectoryTooLarge
	}
	out.Append(draft)
	if err := p.writeData(out, &packer1{out: out}); err != nil {
		return err
	}
	out.Patch(0, directory())
	return nil
}
