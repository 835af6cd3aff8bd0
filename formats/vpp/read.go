package vpp

import (
	"encoding/binary"
	"errors"
	"fmt"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

// source is an opened file. Its zero value stands for no original.
type source struct {
	file      *archive.Data
	count     int // as the header claims
	sizeField uint32
	directory []byte
	records   []record
	end       int64 // of the last entry's padding, by the directory
	byData    map[*archive.Data]int
}

type record struct {
	name         string
	offset, size int64
}

var otherVersions = map[uint32]string{
	2:  "Summoner 2",
	3:  "The Punisher or Red Faction: Guerrilla",
	4:  "Saints Row 2",
	6:  "Red Faction: Armageddon or Saints Row: The Third",
	10: "Saints Row IV or Gat out of Hell",
	17: "Agents of Mayhem or Saints Row of 2022",
}

func read(file *archive.Data, _ string) (*archive.Archive, error) {
	s, err := parse(file, nil)
	if err != nil {
		return nil, err
	}
	entries := make([]*archive.Entry, len(s.records))
	s.byData = make(map[*archive.Data]int, len(entries))
	for i, r := range s.records {
		e := &archive.Entry{Name: r.name, Data: file.Slice(r.offset, r.size)}
		e.Type, e.TypeName = archive.FileType(r.name)
		entries[i], s.byData[e.Data] = e, i
	}
	for i, key := range keysOf(entries) {
		entries[i].Key = key
	}
	contents := empty()
	contents.SetEntries(entries)
	return &archive.Archive{Contents: contents, Problems: s.problems(entries), Blocks: s.blocks, Write: s.write}, nil
}

func (s *source) blocks() []*archive.Block {
	var root archive.Block
	_, _ = parse(s.file, &root) // a file that fails by now shows as far as it was read
	return root.Children
}

// parse reads the header and the directory, and describes them under root if that is not nil.
func parse(file *archive.Data, root *archive.Block) (*source, error) {
	s := &source{file: file}
	if err := s.parseHeader(root.Child("Header", "Header", 0, min(blockSize, file.Size()))); err != nil {
		return nil, err
	}
	present := min(int64(s.count), max(file.Size()-blockSize, 0)/recordSize)
	var err error
	if s.directory, err = file.Slice(blockSize, present*recordSize).Bytes(); err != nil {
		return nil, err
	}
	s.parseDirectory(root.Child("Directory", "Directory", blockSize, present*recordSize))
	if root != nil {
		s.describeData(root)
	}
	return s, nil
}

func (s *source) parseHeader(block *archive.Block) error {
	head, err := s.file.Head(headerSize)
	if err != nil {
		return err
	}
	c := wire.NewCursor(head, 0, binary.LittleEndian, block)
	mark, version, count := string(c.Bytes("signature", 4)), c.U32("version"), c.U32("entry count")
	s.count, s.sizeField = int(count), c.U32("file size")
	switch {
	case c.Err() != nil:
		return c.Err()
	case mark == bigEndianSignature:
		return fmt.Errorf("this is a big-endian VPP of version %d, for PlayStation 3 or Xbox 360; only little-endian version 1 can be opened",
			binary.BigEndian.Uint32(head[4:]))
	case mark != signature:
		return errors.New("this is not a VPP: the signature is missing")
	case otherVersions[version] != "":
		return fmt.Errorf("this is VPP version %d (%s); only version 1 can be opened", version, otherVersions[version])
	case version != 1:
		return fmt.Errorf("this is VPP version %d; only version 1 can be opened", version)
	case count <= archive.MaxEntries:
		return nil
	case blockSize+int64(count)*recordSize > s.file.Size():
		return errors.New(s.cutDirectory())
	}
	return fmt.Errorf("it claims %d entries, over the limit of %d", count, archive.MaxEntries)
}

func (s *source) cutDirectory() string {
	return fmt.Sprintf("truncated: the directory of %d entries runs past the end, at offset %d", s.count, s.file.Size())
}

func (s *source) parseDirectory(directory *archive.Block) {
	s.records = make([]record, len(s.directory)/recordSize)
	s.end = dataStart(s.count)
	for i := range s.records {
		at := blockSize + int64(i)*recordSize
		block := directory.Child("Entry", "", at, recordSize)
		c := wire.NewCursor(s.directory[i*recordSize:], at, binary.LittleEndian, block)
		r := record{name: c.Text("name", nameSize), size: int64(c.U32("size")), offset: s.end}
		if block != nil {
			block.Title = "Entry: " + r.name
		}
		s.records[i] = r
		s.end += padded(r.size)
	}
}

func (s *source) describeData(root *archive.Block) {
	start, length := dataStart(s.count), s.file.Size()
	if start < min(s.end, length) {
		data := root.Child("Data", "Data", start, min(s.end, length)-start)
		for _, r := range s.records {
			if r.offset < length {
				data.Child("File", "Data: "+r.name, r.offset, min(r.size, length-r.offset))
			}
		}
	}
	if s.end < length {
		root.Child("Trailer", "Bytes after the last entry", s.end, length-s.end)
	}
}

func (s *source) problems(entries []*archive.Entry) (found []archive.Problem) {
	if len(s.records) < s.count {
		found = append(found, archive.Errorf("", "%s", s.cutDirectory()))
	}
	for _, e := range entries {
		if err := e.Data.Err(); err != nil {
			found = append(found, archive.Errorf(e.Key, "%v", err))
		}
	}
	length := s.file.Size()
	if len(found) == 0 && int64(s.sizeField) != length {
		found = append(found, archive.Warningf("", "the header gives the size as %d bytes, and the file has %d", s.sizeField, length))
	}
	if s.end < length {
		found = append(found, archive.Warningf("", "%d bytes follow the last entry", length-s.end))
	}
	return found
}
