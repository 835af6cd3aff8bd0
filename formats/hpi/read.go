package hpi

import (
	"errors"
	"fmt"
	"io"
	"regexp"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

// source is an opened file. Its zero value stands for no original.
type source struct {
	file      *archive.Data
	plain     *archive.Data // file, with a version 1 key undone
	version   uint32
	key       headerKey
	dataField uint32 // version 2's start of data, which nothing is known to use
	signed    bool
	tables    []span // the header and the directory
	hasLine   bool   // the copyright

	listing
	contents *archive.Contents
	byData   map[*archive.Data]*record
}

// record is what the directory says of a file.
type record struct {
	position
	folder, name   string
	start, size    int64
	packed         int64 // version 2: 0 if stored
	date, checksum uint32
	method         uint8 // version 1
}

func (r *record) isStored() bool { return r.size == 0 || r.packed == 0 && r.method == methodStored }

const (
	lineSize      = 36
	signatureSize = 42
)

var copyrightLine = regexp.MustCompile(`(?s)^Copyright .{4} Cavedog Entertainment$`)

func read(file *archive.Data, _ string) (*archive.Archive, error) {
	s, err := parse(file, nil)
	if err != nil {
		return nil, err
	}
	entries, last := make([]*archive.Entry, len(s.records)), s.lastStart()
	s.byData = make(map[*archive.Data]*record, len(entries))
	for i, r := range s.records {
		e := &archive.Entry{Name: r.name, Place: r.folder, Data: s.dataOf(r, r.start == last)}
		e.Type, e.TypeName = archive.FileType(r.name)
		if s.version == version2 {
			e.Attrs = dated(r.date)
		}
		entries[i], s.byData[e.Data] = e, r
	}
	for i, key := range keysOf(entries) {
		entries[i].Key = key
		if err := entries[i].Data.Err(); err != nil {
			s.problems = append(s.problems, archive.Errorf(key, "%v", err))
		}
	}
	s.contents = empty(s.version)
	s.contents.Places = s.folders
	s.contents.SetEntries(entries)
	if s.key != 0 {
		s.contents.Attrs = s.contents.Attrs.With(attrKey, fmt.Sprintf("0x%02X", uint32(s.key)))
	}
	if s.signed {
		s.contents.Attrs = s.contents.Attrs.With(attrSigned, "by Cavedog")
	}
	if !s.hasLine {
		s.problems = append(s.problems, archive.Warningf("", "it does not end with Cavedog's copyright line, so the game ignores it"))
	}
	return &archive.Archive{Contents: s.contents, Problems: s.problems, Blocks: s.blocks, Verify: s.verify, Write: s.write}, nil
}

// parse reads the header and the directory, and describes them under root if that is not nil.
func parse(file *archive.Data, root *archive.Block) (*source, error) {
	head, err := file.Head(headerSize2)
	if err != nil {
		return nil, err
	}
	block := root.Child("Header", "Header", 0, headerSize2)
	c := wire.NewCursor(head, 0, le, block)
	mark := c.Text("signature", 4)
	s := &source{file: file, plain: file, version: c.Hex32("version")}
	switch {
	case c.Err() != nil:
		err = c.Err()
	case mark != signature:
		err = errors.New("this is not an HPI: the signature is missing")
	case s.version == savedGame:
		err = errors.New("this is a saved game of Total Annihilation (HAPIBANK), not an archive of files")
	case s.version == version1:
		if block != nil {
			block.Size = headerSize1
		}
		err = s.parse1(c, root)
	case s.version == version2:
		err = s.parse2(c, root)
	default:
		err = fmt.Errorf("this is HPI version %08X; only versions 1 and 2 can be opened", s.version)
	}
	if err != nil {
		return nil, err
	}
	line, _ := file.Slice(file.Size()-lineSize, lineSize).Bytes()
	s.hasLine = copyrightLine.MatchString(archive.DecodeName(line))
	return s, nil
}

// lastStart is that of the compressed file that a cut would have gone through. Only its
// table is read on opening, since the directory alone tells of those after it.
func (s *source) lastStart() (last int64) {
	for _, r := range s.records {
		if !r.isStored() && r.start < s.file.Size() {
			last = max(last, r.start)
		}
	}
	return last
}

func (s *source) dataOf(r *record, readTable bool) *archive.Data {
	if r.isStored() {
		return s.plain.Slice(r.start, r.size)
	}
	least := r.packed
	if s.version == version1 {
		least = max(chunkCount1(r.size)*(4+chunkHeaderSize), r.size/maxRatio+1)
	}
	err := s.file.Slice(r.start, least).Err()
	if err == nil {
		err = checkRatio(r.size, least)
	}
	if err == nil && readTable {
		_, err = s.extent(r)
	}
	if err != nil {
		return archive.Missing(r.size, err)
	}
	stored := func() *archive.Data {
		extent, err := s.extent(r)
		if err != nil {
			return archive.Missing(0, err)
		}
		return extent.of(s.plain)
	}
	return archive.PackedFrom(stored, r.size, func() (io.Reader, error) { return s.unpack(r) })
}

func (s *source) unpack(r *record) (*unpacker, error) {
	rooms, err := s.rooms(r, nil)
	return &unpacker{file: s.plain, rooms: rooms, shared: s.version == version2, left: r.size}, err
}

// rooms are where a compressed file's chunks lie.
func (s *source) rooms(r *record, block *archive.Block) ([]span, error) {
	if s.version == version1 {
		return parseChunkTable(s.plain, r.start, r.size, block)
	}
	return []span{{r.start, r.start + r.packed}}, nil
}

// extent is all that a file takes up. With an error, it runs to the end.
func (s *source) extent(r *record) (span, error) {
	if r.isStored() {
		return span{r.start, r.start + r.size}, nil
	}
	rooms, err := s.rooms(r, nil)
	if err != nil {
		return span{r.start, max(r.start, s.file.Size())}, err
	}
	return span{r.start, rooms[len(rooms)-1].to}, nil
}
