package iso9660

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/volume"
)

// afterDescriptors is the end of the least that a volume opens with.
const afterDescriptors = descriptorAt + 2*sector

// Lay plans an image that has no original. It has no UDF bridge.
func Lay(want *volume.Tree) (*volume.Plan, error) {
	label, err := archive.EncodeName(want.Attrs.Get(volume.AttrTitle))
	if err != nil {
		return nil, err
	}
	base := make([]byte, afterDescriptors)
	s := &source{image: archive.FromBytes(base), descriptor: base[descriptorAt:][:sector], size: afterDescriptors}
	d := s.descriptor
	copy(d, signature+"\x01")
	copy(d[8:], fmt.Sprintf("%-64s", "PLAYSTATION"))
	copy(d[labelAt:][:labelSize], label)
	copy(d[120:], "\x01\x00\x00\x01\x01\x00\x00\x01\x00\x08\x08\x00") // volume 1 of 1, in blocks of 2,048
	copy(d[rootAt+dateAt:], "\x64\x01\x01")                           // 1 January 2000
	copy(d[rootAt:], s.newRecord("\x00", isFolder))
	copy(d[190:], bytes.Repeat([]byte(" "), 623))                  // who made it: nobody is named
	copy(d[813:], bytes.Repeat([]byte("0000000000000000\x00"), 4)) // nor is a date
	d[881] = 1
	copy(base[descriptorAt+sector:], "\xFFCD001\x01")
	return s.lay(s.image, want)
}

// pathTableOrders are those of the two path tables, each followed by its optional copy.
var pathTableOrders = [4]interface {
	binary.ByteOrder
	binary.AppendByteOrder
}{little, little, big, big}

// lay leaves untouched files where they are. Games may read sectors that no record names, so
// the others go only where replaced or removed ones were, or after the image's end.
func (s *source) lay(base *archive.Data, want *volume.Tree) (*volume.Plan, error) {
	for n := range want.Root.All() {
		if !n.IsFolder {
			continue
		}
		if err := s.makeTable(n); err != nil {
			return nil, err
		}
	}
	folders, err := byLevel(want.Root)
	if err != nil {
		return nil, err
	}
	pathTables := s.pathTables(int64(len(pathTable(folders, little))))
	nodes := slices.AppendSeq(slices.Clone(pathTables[:]), want.Root.All())
	mirror := s.bridge.mirror(want.Root)
	nodes = append(nodes, mirror.nodes...)
	s.space(base, nodes).Settle(nodes)

	plan := &volume.Plan{Base: base, Size: archive.RoundUp(base.Size(), sector)}
	size, err := s.volumeSize(base, volume.End(nodes, sector))
	if err != nil {
		return nil, err
	}
	plan.Size = max(plan.Size, size)

	fillTables(want.Root)
	descriptor := slices.Clone(s.descriptor)
	point(descriptor[rootAt:], want.Root)
	putBoth(descriptor[sectorsAt:], size/sector)
	putBoth(descriptor[pathTableSizeAt:], pathTables[0].Size)
	for at, table := range pathTables {
		pathTableOrders[at].PutUint32(descriptor[pathTablesAt+4*at:], uint32(table.Offset/sector))
		copy(table.Table, pathTable(folders, pathTableOrders[at]))
	}
	plan.Put(descriptorAt, descriptor)
	for _, at := range s.supplements { // the descriptor may be repeated, which leaves no hole in the row
		plan.Put(at, descriptor)
	}
	if s.bridge != nil {
		mirror.finish(plan, size, size > s.size)
	} else {
		s.takeOutUDF(plan, size)
	}
	plan.PutAll(nodes)
	return plan, s.putSystemArea(plan, want.System[SystemArea])
}

// pathTables makes room for the path tables. An optional one that the original lacks is empty.
func (s *source) pathTables(size int64) (tables [4]*volume.Node) {
	for at, order := range pathTableOrders {
		tables[at] = &volume.Node{}
		first := int64(order.Uint32(s.descriptor[pathTablesAt+4*at:]))
		old := volume.Span{Offset: first * sector, Size: int64(little.Uint32(s.descriptor[pathTableSizeAt:]))}
		if first != 0 && old.End() <= s.image.Size() { // reading needs no path table, so its place may be wrong
			tables[at].Old = &volume.Node{Span: old}
		}
		if first != 0 || at%2 == 0 {
			tables[at].SetTable(make([]byte, size))
		}
	}
	return tables
}

func (s *source) space(base *archive.Data, nodes []*volume.Node) *volume.Space {
	open := []volume.Span{{Offset: archive.RoundUp(base.Size(), sector), Size: math.MaxInt64 / 2}}
	for _, n := range nodes {
		if n.Old != nil && n.Old.End() <= base.Size() {
			open = append(open, n.Old.Span)
		}
	}
	if s.root != nil {
		for n := range s.root.All() {
			open = append(open, n.Span)
		}
	}
	used := append(volume.KeptSpans(nodes), volume.Span{Size: afterDescriptors})
	if s.bridge == nil {
		return volume.NewSpace(sector, 0, open, used)
	}
	if s.endsWithAnchor(base) { // so that the last file can grow where it is
		open = append(open, volume.Span{Offset: s.size - sector, Size: sector})
	}
	return volume.NewSpace(sector, s.bridge.start, open, used)
}

func (s *source) endsWithAnchor(base *archive.Data) bool {
	return s.bridge != nil && s.size == base.Size() && readTagged(base, s.size-sector, tagAnchor) != nil
}

// volumeSize is the size of a volume whose last file or table ends at an offset.
func (s *source) volumeSize(base *archive.Data, end int64) (int64, error) {
	size := max(s.size, end)
	if s.bridge != nil && (end > s.size || end == s.size && s.endsWithAnchor(base)) {
		size += sector // for a new last anchor
	}
	room := max(volume.DVDSize, base.Size())
	switch {
	case size > room:
		return 0, volume.Outgrown("a DVD", size, room)
	case size > s.size && s.twoLayers:
		return 0, errors.New("this disc has two layers, and the first cannot grow; each file must fit where it was")
	}
	return size, nil
}

func (s *source) takeOutUDF(plan *volume.Plan, size int64) {
	if len(s.udfMarks) == 0 {
		return
	}
	for _, at := range s.udfMarks {
		plan.Put(at, make([]byte, sector))
	}
	for _, at := range slices.Compact([]int64{anchorAt, min(size, s.size) - sector}) {
		if readTagged(s.image, at, tagAnchor) != nil {
			plan.Put(at, make([]byte, sector))
		}
	}
}

func (s *source) putSystemArea(plan *volume.Plan, area *volume.Node) error {
	if area == nil {
		plan.Put(0, make([]byte, descriptorAt))
		return nil
	}
	if area.Size != descriptorAt {
		return fmt.Errorf("sys/%s must have %d bytes, and has %d", SystemArea, descriptorAt, area.Size)
	}
	area.Offset, area.Kept = 0, false
	plan.PutAll([]*volume.Node{area})
	return nil
}
