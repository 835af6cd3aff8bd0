package xbox

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/volume"
	"rummage/formats/internal/wire"
)

const (
	// firstFree leaves the header, and the sector after it, which mastering tools sign.
	firstFree = headerAt + 2*volume.Sector
	// ImageStep is what extract-xiso rounds an image up to.
	ImageStep = 64 << 10

	rootAt, secondSignatureAt = 20, 0x7EC
)

// Lay plans an image that has no original.
func Lay(want *volume.Tree) (*volume.Plan, error) {
	return new(source).lay(archive.FromBytes(nil), want)
}

func (s *source) lay(base *archive.Data, want *volume.Tree) (*volume.Plan, error) {
	for n := range want.Root.All() {
		if !n.IsFolder {
			continue
		}
		if err := makeTable(n); err != nil {
			return nil, err
		}
	}
	nodes := slices.Collect(want.Root.All())
	open := []volume.Span{{Offset: firstFree, Size: math.MaxInt64 / 2}}
	volume.NewSpace(volume.Sector, firstFree, open, volume.KeptSpans(nodes)).Settle(nodes)

	plan := &volume.Plan{Base: base, Size: archive.RoundUp(base.Size(), volume.Sector)}
	if end := max(volume.End(nodes, volume.Sector), firstFree); end > plan.Size {
		plan.Size = archive.RoundUp(end, ImageStep)
	}
	if room := max(volume.DVDSize, base.Size()); plan.Size > archive.RoundUp(room, volume.Sector) {
		return nil, volume.Outgrown("a DVD", plan.Size, room)
	}

	header := make([]byte, volume.Sector)
	copy(header, signature)
	copy(header[secondSignatureAt:], signature)
	copy(header, s.header)
	point(header[rootAt:], want.Root)
	for _, n := range nodes[1:] {
		point(n.Parent.Table[n.RecordAt+4:], n)
	}
	plan.Put(headerAt, header)
	plan.PutAll(nodes)
	return plan, nil
}

func point(field []byte, at *volume.Node) {
	order.PutUint32(field, uint32(at.Offset/volume.Sector))
	order.PutUint32(field[4:], uint32(at.Size))
}

// makeTable gives a folder its records, which lack only sectors and sizes.
func makeTable(folder *volume.Node) error {
	if folder.SameNames {
		folder.SetTable(slices.Clone(folder.Old.Table))
		return nil
	}
	names, err := volume.RawNames(folder)
	if err != nil {
		return err
	}
	slices.SortStableFunc(folder.Children, func(a, b *volume.Node) int {
		return strings.Compare(volume.Upper(names[a]), volume.Upper(names[b]))
	})
	e := encoder{names: names}
	e.add(folder.Children)
	if len(e.table) > 4*math.MaxUint16 {
		return fmt.Errorf("the folder %s has more names than its table of 256 KiB holds", folder.Path())
	}
	folder.SetTable(wire.Pad(e.table, volume.Sector, 0xFF))
	return nil
}

type encoder struct {
	names map[*volume.Node]string
	table []byte
}

// add appends a balanced tree of sorted nodes, and returns the link to it.
func (e *encoder) add(nodes []*volume.Node) uint16 {
	if len(nodes) == 0 {
		return 0
	}
	middle := len(nodes) / 2
	n := nodes[middle]
	record := append(make([]byte, nameAt), e.names[n]...)
	record[13] = byte(len(e.names[n]))
	switch {
	case n.Old != nil:
		record[12] = n.Old.Parent.Table[n.Old.RecordAt+12]
	case n.IsFolder:
		record[12] = isFolder
	default:
		record[12] = isFile
	}
	if len(e.table)%volume.Sector+len(record) > volume.Sector {
		e.table = wire.Pad(e.table, volume.Sector, 0xFF)
	}
	n.RecordAt = len(e.table)
	e.table = wire.Pad(append(e.table, record...), 4, 0xFF)
	left := e.add(nodes[:middle])
	right := e.add(nodes[middle+1:])
	order.PutUint16(e.table[n.RecordAt:], left)
	order.PutUint16(e.table[n.RecordAt+2:], right)
	return uint16(n.RecordAt / 4)
}
