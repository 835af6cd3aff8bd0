// Package xbox reads and lays out XDVDFS, the file system of Xbox discs. It is little-endian, in
// sectors of 2,048 bytes. Sector 32 points at the root's table, and each folder's table is a
// binary tree of records, ordered by upper-cased name:
//
//	0   offsets of the left and the right child, divided by 4
//	4   sector and size of the file, or of the folder's table
//	12  attributes, the name's length, the name
package xbox

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/volume"
	"rummage/formats/internal/wire"
)

const (
	signature = "MICROSOFT*XBOX*MEDIA"
	headerAt  = 32 * volume.Sector
	nameAt    = 14

	isFolder = 0x10
	isFile   = 0x20
)

var order = binary.LittleEndian

// bases are where the game starts: in an XISO, and after the video of each kind of whole-disc dump.
var bases = []int64{0, 0x18300000, 0x0FD90000, 0x02080000}

// Find gives the offset of the game's partition in a file.
func Find(file *archive.Data) (base int64, found bool) {
	for _, base := range bases {
		if mark, _ := file.Slice(base+headerAt, int64(len(signature))).Bytes(); string(mark) == signature {
			return base, true
		}
	}
	return 0, false
}

// source is a disc that was read. Its zero value stands for no original.
type source struct {
	image  *archive.Data
	header []byte
}

// Read reads the directory of a game's partition.
func Read(image *archive.Data) (*volume.Volume, error) {
	header, err := image.Slice(headerAt, volume.Sector).Bytes()
	if err != nil {
		return nil, fmt.Errorf("the disc's header cannot be read: %w", err)
	}
	blocks := archive.Block{Source: image}
	c := wire.NewCursor(header, headerAt, order, blocks.Child("Header", "Volume header", headerAt, volume.Sector))
	c.Text("signature", len(signature))
	root := &volume.Node{IsFolder: true}
	root.Offset = int64(c.U32("root sector")) * volume.Sector
	root.Size = int64(c.U32("root size"))
	c.U64("time")

	s := &source{image: image, header: header}
	walk := volume.Walk{Image: image}
	if err := walk.Read(root, s.list); err != nil {
		return nil, err
	}
	blocks.Child("Root", "Root folder's table", root.Offset, root.Size)
	v := &volume.Volume{Tree: volume.Tree{Root: root}, Problems: walk.Problems, Blocks: blocks.Children, Lay: s.lay}
	if program := root.File(Program); program != nil {
		v.Attrs = readCertificate(program)
		v.Title = v.Attrs.Get(volume.AttrTitle)
	}
	return v, nil
}

// list walks a table's tree in order. Trees can be lopsided, so it keeps a stack of its own.
func (s *source) list(folder *volume.Node) error {
	table := folder.Table
	first := table[:min(nameAt, len(table))]
	if len(bytes.Trim(first, "\xFF")) == 0 || len(bytes.Trim(first, "\x00")) == 0 {
		return nil
	}
	const none = -1
	link := func(at int) int {
		if word := order.Uint16(table[at:]); word != 0 && word != 0xFFFF {
			return 4 * int(word)
		}
		return none
	}
	taken := make([]bool, len(table))
	var stack []int
	for at := 0; at != none || len(stack) > 0; at = link(at + 2) {
		for ; at != none; at = link(at) {
			if at+nameAt > len(table) || at+nameAt+int(table[at+13]) > len(table) {
				return errors.New("a record runs past its table's end")
			}
			record := taken[at : at+nameAt+int(table[at+13])]
			if slices.Contains(record, true) {
				return errors.New("its records overlap, or lead in a circle")
			}
			for i := range record {
				record[i] = true
			}
			stack = append(stack, at)
		}
		at = stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		folder.Add(s.node(table[at:])).RecordAt = at
	}
	return nil
}

func (s *source) node(record []byte) *volume.Node {
	name := archive.DecodeName(record[nameAt:][:record[13]])
	span := volume.Span{Offset: int64(order.Uint32(record[4:])) * volume.Sector, Size: int64(order.Uint32(record[8:]))}
	if record[12]&isFolder != 0 {
		return &volume.Node{Name: name, IsFolder: true, Span: span}
	}
	return volume.File(s.image, name, span)
}

// Program is the file that the console starts. Its certificate names the game.
const Program = "default.xbe"

const (
	programMark                 = "XBEH"
	loadedAt, certificateLinkAt = 0x104, 0x118
	idAt, titleAt, titleLength  = 8, 12, 40
	certificateSize             = titleAt + 2*titleLength
)

func readCertificate(program *archive.Data) (facts archive.Attrs) {
	head, err := program.Slice(0, certificateLinkAt+4).Bytes()
	if err != nil || !bytes.HasPrefix(head, []byte(programMark)) {
		return nil
	}
	at := int64(order.Uint32(head[certificateLinkAt:])) - int64(order.Uint32(head[loadedAt:]))
	certificate, err := program.Slice(at, certificateSize).Bytes()
	if err != nil {
		return nil
	}
	var title []uint16
	for rest := certificate[titleAt:]; len(rest) > 0 && order.Uint16(rest) != 0; rest = rest[2:] {
		title = append(title, order.Uint16(rest))
	}
	facts = facts.With(volume.AttrID, fmt.Sprintf("%08X", order.Uint32(certificate[idAt:])))
	return facts.With(volume.AttrTitle, strings.TrimSpace(string(utf16.Decode(title))))
}

// BlankProgram is a program that only names a game.
func BlankProgram(id uint32, title string) []byte {
	const certificateAt = 0x180
	program := make([]byte, certificateAt+certificateSize)
	copy(program, programMark)
	order.PutUint32(program[certificateLinkAt:], certificateAt)
	order.PutUint32(program[certificateAt+idAt:], id)
	units := utf16.Encode([]rune(title))
	for at, unit := range units[:min(len(units), titleLength)] {
		order.PutUint16(program[certificateAt+titleAt+2*at:], unit)
	}
	return program
}
