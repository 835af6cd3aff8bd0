// Package gamecube reads and lays out the file system of GameCube discs, and reads that of
// a Wii partition, which differs only in storing its offsets divided by 4. It is big-endian:
//
//	0        header: the game's ID and title, and where the program and the file table are
//	0x440    settings
//	0x2440   the loader, which the console runs to load the program
//	anywhere the program, the file table, and the files
//
// The file table is entries of 12 bytes, each folder followed by all that is under it, and then the names.
package gamecube

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/volume"
	"rummage/formats/internal/wire"
)

// Size is what a GameCube disc holds.
const Size = 1_459_978_240

const (
	headerSize   = 0x440
	wiiMarkAt    = 0x18
	markAt       = 0x1C
	layoutAt     = 0x420
	settingsSize = 0x2000
	loaderAt     = headerSize + settingsSize
	entrySize    = 12

	mark    = "\xC2\x33\x9F\x3D"
	wiiMark = "\x5D\x1C\x9E\xA3"
)

var order = binary.BigEndian

// Matches reports whether an image starts as a GameCube disc does.
func Matches(head []byte) bool {
	return len(head) > markAt && bytes.HasPrefix(head[markAt:], []byte(mark))
}

// MatchesWii reports whether an image starts as a Wii disc does.
func MatchesWii(head []byte) bool {
	return len(head) > wiiMarkAt && bytes.HasPrefix(head[wiiMarkAt:], []byte(wiiMark))
}

// source is a disc that was read. Its zero value stands for no original.
type source struct {
	image  *archive.Data
	shift  int // of stored offsets
	header []byte
	table  *volume.Node
	names  []byte
}

// Read reads the directory of a GameCube image.
func Read(image *archive.Data) (*volume.Volume, error) { return (&source{image: image}).read() }

// ReadWii reads the directory of a decrypted Wii partition.
func ReadWii(partition *archive.Data) (*volume.Volume, error) {
	return (&source{image: partition, shift: 2}).read()
}

func (s *source) read() (v *volume.Volume, err error) {
	if s.header, err = s.image.Slice(0, headerSize).Bytes(); err != nil {
		return nil, fmt.Errorf("the disc's header cannot be read: %w", err)
	}
	blocks := archive.Block{Source: s.image}
	c := wire.NewCursor(s.header, 0, order, blocks.Child("Header", "Disc header", 0, headerSize))
	v = &volume.Volume{Lay: s.lay}
	v.Attrs = readFacts(c)
	v.Title = title(s.header)
	programAt := int64(c.Hex32("program offset")) << s.shift
	s.table = &volume.Node{}
	s.table.Offset = int64(c.Hex32("file table offset")) << s.shift
	s.table.Size = int64(c.U32("file table size")) << s.shift
	c.U32("largest file table size")
	if v.Root, err = s.readTable(); err != nil {
		return nil, fmt.Errorf("the disc's directory cannot be read: %w", err)
	}
	blocks.Child("FST", "File table", s.table.Offset, s.table.Size)
	v.Blocks = blocks.Children
	v.System = map[string]*volume.Node{
		Settings: s.systemFile(Settings, headerSize),
		Loader:   s.systemFile(Loader, loaderAt),
		Program:  s.systemFile(Program, programAt),
	}
	return v, nil
}

func (s *source) systemFile(name string, offset int64) *volume.Node {
	size, err := Length(name, s.image.Slice(offset, max(s.image.Size()-offset, 1)))
	if err != nil {
		return &volume.Node{Name: name, Data: archive.Missing(0, err)}
	}
	return volume.File(s.image, name, volume.Span{Offset: offset, Size: size})
}

func (s *source) readTable() (root *volume.Node, err error) {
	if s.table.Size < entrySize || s.table.Size > volume.MaxTableBytes {
		return nil, fmt.Errorf("its size is given as %d bytes", s.table.Size)
	}
	table, err := s.image.Slice(s.table.Offset, s.table.Size).Bytes()
	if err != nil {
		return nil, err
	}
	count := int64(order.Uint32(table[8:]))
	if table[0] == 0 || count == 0 || count*entrySize > s.table.Size || count > archive.MaxEntries {
		return nil, errors.New("its first entry is not a root that counts the others")
	}
	s.table.Table = table
	s.names = table[count*entrySize:]
	root = &volume.Node{IsFolder: true, Span: s.table.Span}
	return root, s.readFolder(root, 1, int(count), 0)
}

// readFolder reads the entries from first up to end.
func (s *source) readFolder(folder *volume.Node, first, end, depth int) error {
	if depth > archive.MaxFolderDepth {
		return volume.ErrTooDeep
	}
	for index := first; index < end; {
		entry := s.table.Table[index*entrySize:]
		nameAt := int(order.Uint32(entry) & 0xFFFFFF)
		if nameAt >= len(s.names) {
			return fmt.Errorf("the name of entry %d lies outside the table", index)
		}
		name := wire.Name(s.names[nameAt:min(nameAt+volume.MaxName, len(s.names))])
		offset, size := int64(order.Uint32(entry[4:])), int64(order.Uint32(entry[8:]))
		if entry[0] == 0 {
			file := folder.Add(volume.File(s.image, name, volume.Span{Offset: offset << s.shift, Size: size}))
			file.RecordAt = index * entrySize
			index++
			continue
		}
		child := folder.Add(&volume.Node{Name: name, IsFolder: true})
		if size <= int64(index) || size > int64(end) {
			return fmt.Errorf("the folder %s ends outside its parent", child.Path())
		}
		if err := s.readFolder(child, index+1, int(size), depth+1); err != nil {
			return err
		}
		index = int(size)
	}
	return nil
}
