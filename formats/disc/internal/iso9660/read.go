// Package iso9660 reads and lays out the file system of PlayStation 2 discs, in sectors of 2,048 bytes:
//
//	0 to 15   system data: the console's logo
//	16        the volume's descriptor, with the root's record and the places of the path tables
//	anywhere  each folder's table of records, and the files
//
// Most numbers are stored twice, in both byte orders. A DVD also has a UDF bridge: a second
// directory of the same bytes, which is the one that a computer shows.
package iso9660

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/volume"
	"rummage/formats/internal/wire"
)

// SystemArea names the sectors before the volume's descriptor, where they hold anything.
const SystemArea = "system-area.bin"

// AttrUnkept names the further directories of an image that a change takes out, as they would go stale.
const AttrUnkept = "unkept directories"

const (
	sector       = volume.Sector
	descriptorAt = 16 * sector
	signature    = "\x01CD001"

	// In the volume's descriptor.
	labelAt, labelSize = 40, 32
	sectorsAt          = 80
	blockSizeAt        = 128
	pathTableSizeAt    = 132
	pathTablesAt       = 140
	rootAt             = 156

	// In a record.
	extentAt, sizeAt, dateAt, flagsAt, nameAt = 2, 10, 18, 25, 33

	isFolder    = 0x02
	isContinued = 0x80
)

var little, big = binary.LittleEndian, binary.BigEndian

// Matches reports whether an image has the volume's descriptor.
func Matches(image *archive.Data) bool { return hasDescriptor(image, descriptorAt) }

func hasDescriptor(image *archive.Data, offset int64) bool {
	mark, _ := image.Slice(offset, int64(len(signature))).Bytes()
	return string(mark) == signature
}

// source is a disc that was read.
type source struct {
	image      *archive.Data
	root       *volume.Node // nil with no original
	descriptor []byte
	size       int64 // of the volume, which the image may pass
	twoLayers  bool
	readOnly   error

	supplements []int64 // the offsets of Joliet's descriptors
	udfMarks    []int64 // those of the sectors that announce UDF
	bridge      *bridge // nil if there is none that can be kept
}

// Read reads the directory of an image.
func Read(image *archive.Data) (*volume.Volume, error) {
	descriptor, err := image.Slice(descriptorAt, sector).Bytes()
	if err != nil {
		return nil, fmt.Errorf("the disc's header cannot be read: %w", err)
	}
	if blockSize := little.Uint16(descriptor[blockSizeAt:]); blockSize != sector {
		return nil, fmt.Errorf("its blocks have %d bytes, and only blocks of %d can be read", blockSize, sector)
	}
	s := &source{image: image, descriptor: descriptor, size: int64(little.Uint32(descriptor[sectorsAt:])) * sector}
	s.root = &volume.Node{IsFolder: true, Span: spanOf(descriptor[rootAt:])}
	walk := volume.Walk{Image: image}
	if err := walk.Read(s.root, s.list); err != nil {
		return nil, err
	}
	v := &volume.Volume{Problems: walk.Problems, Blocks: s.blocks(), ReadOnly: s.readOnly, Lay: s.lay}
	v.Root = s.root
	v.Title = strings.TrimSpace(wire.Name(descriptor[labelAt:][:labelSize]))
	v.Attrs = v.Attrs.With(volume.AttrID, gameID(s.root)).With(volume.AttrTitle, v.Title)
	v.Attrs = v.Attrs.With(AttrUnkept, s.findOtherDirectories())
	area := volume.File(image, SystemArea, volume.Span{Size: descriptorAt})
	if raw, _ := area.Data.Bytes(); len(bytes.Trim(raw, "\x00")) > 0 {
		v.System = map[string]*volume.Node{SystemArea: area}
	}
	if s.size > image.Size() {
		v.Problems = append(v.Problems,
			archive.Errorf("", "truncated: the volume has %d bytes, and the image only %d", s.size, image.Size()))
	}
	// The second layer's volume starts 16 sectors before the first one ends.
	if s.twoLayers = s.size > descriptorAt && hasDescriptor(image, s.size); s.twoLayers {
		v.Problems = append(v.Problems, archive.Warningf("", "the files of the second layer are kept, but not listed"))
	}
	return v, nil
}

func spanOf(record []byte) volume.Span {
	first := int64(little.Uint32(record[extentAt:])) + int64(record[1]) // after any sectors of attributes
	return volume.Span{Offset: first * sector, Size: int64(little.Uint32(record[sizeAt:]))}
}

func nameOf(record []byte) string { return string(record[nameAt:][:record[nameAt-1]]) }

// recordAt is the record that starts at an offset of a table that has been listed.
func recordAt(table []byte, at int) []byte { return table[at:][:table[at]] }

func (s *source) list(folder *volume.Node) error {
	var continued *volume.Node
	for at, count := 0, 0; at < len(folder.Table); {
		length := int(folder.Table[at])
		if length == 0 {
			at += sector - at%sector
			continue
		}
		if length <= nameAt || at+length > len(folder.Table) || nameAt+int(folder.Table[at+nameAt-1]) > length {
			return fmt.Errorf("the record at offset %d is cut short", folder.Offset+int64(at))
		}
		record := recordAt(folder.Table, at)
		switch {
		case count < 2 && (nameOf(record) != string(rune(count)) || at != count*int(folder.Table[0])):
			return errors.New("it does not open with records for itself and its parent")
		case count < 2:
		case continued != nil:
			s.extend(continued, spanOf(record))
		default:
			continued = folder.Add(s.node(record))
			continued.RecordAt = at
		}
		if record[flagsAt]&isContinued == 0 {
			continued = nil
		}
		at += length
		count++
	}
	return nil
}

func (s *source) node(record []byte) *volume.Node {
	name := nameOf(record)
	if record[flagsAt]&isFolder != 0 {
		return &volume.Node{Name: archive.DecodeName([]byte(name)), IsFolder: true, Span: spanOf(record)}
	}
	name, _, _ = strings.Cut(name, ";")
	return volume.File(s.image, archive.DecodeName([]byte(strings.TrimSuffix(name, "."))), spanOf(record))
}

// extend adds a further extent to a file, as one of over 4 GiB has.
func (s *source) extend(file *volume.Node, next volume.Span) {
	s.readOnly = fmt.Errorf("%s is stored in several extents, and such a disc cannot be written", file.Path())
	if file.IsFolder {
		return
	}
	follows := next.Offset == file.End() && file.Data.Err() == nil
	file.Size += next.Size
	file.Data = s.image.Slice(file.Offset, file.Size)
	if !follows {
		file.Data = archive.Missing(file.Size, errors.New("its extents do not follow one another"))
	}
}

// findOtherDirectories reads the sectors after the descriptor, and names what cannot be kept in step.
func (s *source) findOtherDirectories() string {
	const most = 32
	for at := int64(descriptorAt + sector); at < most*sector; at += sector {
		mark, _ := s.image.Slice(at, 6).Bytes()
		switch string(mark) {
		case "\x02CD001":
			s.supplements = append(s.supplements, at)
		case "\x00BEA01", "\x00NSR02", "\x00NSR03", "\x00TEA01":
			s.udfMarks = append(s.udfMarks, at)
		}
	}
	var unkept []string
	if len(s.supplements) > 0 {
		unkept = append(unkept, "Joliet")
	}
	if len(s.udfMarks) > 0 {
		if s.bridge = readBridge(s.image, s.root); s.bridge == nil {
			unkept = append(unkept, "UDF")
		}
	}
	return strings.Join(unkept, " and ")
}

func (s *source) blocks() []*archive.Block {
	var blocks archive.Block
	block := blocks.Child("PVD", "Volume descriptor", descriptorAt, sector)
	c := wire.NewCursor(s.descriptor, descriptorAt, little, block)
	c.Bytes("signature", 8)
	c.Text("system", 32)
	c.Text("label", labelSize)
	c.Bytes("unused", 8)
	c.U32("sectors")
	blocks.Child("Root", "Root folder's table", s.root.Offset, s.root.Size)
	return blocks.Children
}

// BootFile names the program that the console starts, and so the game.
const BootFile = "SYSTEM.CNF"

// gameID reads SLUS-20680 from the line `BOOT2 = cdrom0:\SLUS_206.80;1`.
func gameID(root *volume.Node) string {
	file := root.File(BootFile)
	if file == nil {
		return ""
	}
	text, _ := file.Head(sector)
	for line := range strings.Lines(archive.DecodeName(text)) {
		if key, value, _ := strings.Cut(line, "="); strings.TrimSpace(key) == "BOOT2" {
			program, _, _ := strings.Cut(value[strings.LastIndexAny(value, `:\/`)+1:], ";")
			return strings.NewReplacer("_", "-", ".", "").Replace(strings.TrimSpace(program))
		}
	}
	return ""
}

// BootText is a [BootFile] for a game's ID.
func BootText(id string) []byte {
	program := strings.ReplaceAll(id, "-", "_")
	cut := max(len(program)-2, 0)
	return fmt.Appendf(nil, "BOOT2 = cdrom0:\\%s.%s;1\r\nVER = 1.00\r\nVMODE = NTSC\r\n", program[:cut], program[cut:])
}
