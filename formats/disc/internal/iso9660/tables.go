package iso9660

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"rummage/formats/disc/internal/volume"
	"rummage/formats/internal/wire"
)

func putBoth(field []byte, n int64) {
	little.PutUint32(field, uint32(n))
	big.PutUint32(field[4:], uint32(n))
}

// point makes a record lead to a node.
func point(record []byte, at *volume.Node) {
	record[1] = 0
	putBoth(record[extentAt:], at.Offset/sector)
	putBoth(record[sizeAt:], at.Size)
}

// newRecord is dated as the volume's root is, so that a save repeats to the byte.
func (s *source) newRecord(name string, flags byte) []byte {
	record := wire.Pad(append(make([]byte, nameAt), name...), 2, 0)
	record[0] = byte(len(record))
	copy(record[dateAt:flagsAt], s.descriptor[rootAt+dateAt:])
	record[flagsAt] = flags
	copy(record[28:], "\x01\x00\x00\x01") // on the first volume of its set
	record[nameAt-1] = byte(len(name))
	return record
}

// makeTable gives a folder its records, which lack only sectors and sizes.
// A record that was there keeps its date, and whatever follows its name.
func (s *source) makeTable(folder *volume.Node) error {
	old := folder.Old
	opened := old != nil && len(old.Table) > 0 && old.Table[0] > 0 && len(old.Table) > int(old.Table[0]) &&
		old.Table[old.Table[0]] > 0
	if folder.SameNames && opened {
		folder.SetTable(slices.Clone(old.Table))
		return nil
	}
	names, err := volume.RawNames(folder)
	if err != nil {
		return err
	}
	slices.SortStableFunc(folder.Children, func(a, b *volume.Node) int {
		stemA, extensionA, _ := strings.Cut(names[a], ".")
		stemB, extensionB, _ := strings.Cut(names[b], ".")
		return cmp.Or(strings.Compare(stemA, stemB), strings.Compare(extensionA, extensionB))
	})
	table := append(s.newRecord("\x00", isFolder), s.newRecord("\x01", isFolder)...)
	if opened {
		table = slices.Concat(recordAt(old.Table, 0), recordAt(old.Table, int(old.Table[0])))
	}
	for _, child := range folder.Children {
		record, err := s.recordFor(child, names[child])
		if err != nil {
			return err
		}
		if len(table)%sector+len(record) > sector {
			table = wire.Pad(table, sector, 0)
		}
		child.RecordAt = len(table)
		table = append(table, record...)
	}
	folder.SetTable(wire.Pad(table, sector, 0))
	return nil
}

func (s *source) recordFor(n *volume.Node, name string) ([]byte, error) {
	switch {
	case n.Old != nil:
		return recordAt(n.Old.Parent.Table, n.Old.RecordAt), nil
	case nameAt+len(name)+len(".;1") >= math.MaxUint8:
		return nil, fmt.Errorf("%s: the name is too long for ISO 9660", n.Path())
	case n.IsFolder:
		return s.newRecord(name, isFolder), nil
	case strings.Contains(name, "."):
		return s.newRecord(name+";1", 0), nil
	}
	return s.newRecord(name+".;1", 0), nil
}

// fillTables writes the places of settled nodes into the records that lead to them.
func fillTables(root *volume.Node) {
	for n := range root.All() {
		if n.Parent != nil {
			point(n.Parent.Table[n.RecordAt:], n)
		}
		if n.IsFolder {
			point(n.Table, n)
			point(n.Table[n.Table[0]:], cmp.Or(n.Parent, n))
		}
	}
}

// byLevel lists the folders as a path table does.
func byLevel(root *volume.Node) ([]*volume.Node, error) {
	folders := []*volume.Node{root}
	for at := 0; at < len(folders); at++ {
		for _, child := range folders[at].Children {
			if child.IsFolder {
				folders = append(folders, child)
			}
		}
	}
	if len(folders) > math.MaxUint16 {
		return nil, errors.New("there are more folders than the 65,535 that ISO 9660 holds")
	}
	return folders, nil
}

func pathTable(folders []*volume.Node, order binary.AppendByteOrder) (table []byte) {
	rows := map[*volume.Node]uint16{nil: 1}
	for at, folder := range folders {
		rows[folder] = uint16(at + 1)
		name := "\x00"
		if folder.Parent != nil {
			name = nameOf(folder.Parent.Table[folder.RecordAt:])
		}
		table = order.AppendUint32(append(table, byte(len(name)), 0), uint32(folder.Offset/sector))
		table = order.AppendUint16(table, rows[folder.Parent])
		table = wire.Pad(append(table, name...), 2, 0)
	}
	return table
}
