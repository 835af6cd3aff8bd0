package ho

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

const (
	tableHeaderSize = 0x20
	tableEntrySize  = 0x40
	sliceSize       = 0x10
	sectionKind     = "SECT"
	maxParcels      = 1 << 16
)

const (
	sliceTOC = iota
	sliceData
	slicePadding
)

var sliceKinds = map[uint32]string{sliceTOC: "table of contents", sliceData: "data", slicePadding: "padding"}

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// skeleton is the header and the tables: all that lies outside the parcels.
type skeleton struct {
	order            byteOrder
	header           []byte
	target, platform string
	tables           []*table
	parcels          []*parcel
	problems         []archive.Problem
	budget           int64 // of bytes still to parse, which only parts that overlap can use up
}

// word is a number in the header or a table, which a writer can overwrite where it lies.
type word struct {
	value int64
	bytes []byte
}

func readWord(c *wire.Cursor, name string) word {
	rest := c.Rest()
	return word{int64(c.U32(name)), rest[:min(4, len(rest))]}
}

func (k *skeleton) set(w word, value int64) { k.order.PutUint32(w.bytes, uint32(value)) }

// region is a table or a parcel, as the entry that points to it has it.
type region struct{ sector, size word }

func (r region) start() int64 { return r.sector.value * sectorSize }

// compare orders regions as they lie in the file: an empty one before another at its sector.
func (r region) compare(other region) int {
	return cmp.Or(cmp.Compare(r.start(), other.start()), cmp.Compare(r.size.value, other.size.value))
}

type table struct {
	region
	bytes []byte
}

type parcel struct {
	region
	index        int
	kind         string
	language     uint16
	scope        uint8
	sizeInMemory word
	alignment    int64 // 0 if it has none

	slices []slice // of a parcel of assets

	holdsNames             bool
	nameCount, namesOffset word
}

type slice struct {
	kind        uint32
	start, size word
	alignment   int64
}

// slicesOf lists the indexes of one kind of slice. The k-th table of contents goes with the k-th data.
func (p *parcel) slicesOf(kind uint32) (indexes []int) {
	for i, s := range p.slices {
		if s.kind == kind {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// diskOrder lists the indexes of the slices as they lie in the parcel.
func (p *parcel) diskOrder() []int {
	order := make([]int, len(p.slices))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int {
		x, y := p.slices[a], p.slices[b]
		return cmp.Or(cmp.Compare(x.start.value, y.start.value), cmp.Compare(x.size.value, y.size.value))
	})
	return order
}

func readAlignment(c *wire.Cursor, name string) int64 {
	n := int32(c.U32(name))
	c.Show(fmt.Sprint(n))
	return max(int64(n), 0)
}

// tableLoader fetches the n-th table to be met.
type tableLoader func(n int, at region) ([]byte, error)

// parseSkeleton reads the header and walks the tables, and describes them under root if that is not nil.
func parseSkeleton(header []byte, budget int64, load tableLoader, root *archive.Block) (*skeleton, error) {
	k := &skeleton{header: header, budget: budget}
	master, err := k.parseHeader(root.Child("Header", "Header", 0, int64(len(header))))
	if err != nil {
		return nil, err
	}
	waiting, seen := []region{master}, map[int64]bool{}
	for n := 0; n < len(waiting) && k.budget >= 0; n++ {
		t := &table{region: waiting[n]}
		if seen[t.start()] {
			k.fail("the tables form a loop at offset %d", t.start())
			continue
		}
		seen[t.start()] = true
		var more []region
		if t.bytes, err = load(n, t.region); err == nil {
			more, err = k.parseTable(t, root)
		}
		if err != nil && n == 0 {
			return nil, fmt.Errorf("the master table: %w", err)
		} else if err != nil {
			k.fail("the table at offset %d: %v", t.start(), err)
		}
		k.tables, waiting = append(k.tables, t), append(waiting, more...)
	}
	return k, nil
}

func (k *skeleton) fail(format string, args ...any) {
	k.problems = append(k.problems, archive.Errorf("", format, args...))
}

func (k *skeleton) warn(format string, args ...any) {
	k.problems = append(k.problems, archive.Warningf("", format, args...))
}

func (k *skeleton) spend(size int64) error {
	if k.budget -= size; k.budget < 0 {
		return errors.New("the tables claim more bytes than the file's size")
	}
	return nil
}

func (k *skeleton) parseHeader(block *archive.Block) (master region, err error) {
	if !matches(k.header) {
		return master, errors.New("this is not an HO: the signature is missing")
	}
	// The signature's third letter does not tell the byte order. The version is small, and never 0.
	k.order = binary.LittleEndian
	if len(k.header) > 4 && k.header[4] == 0 {
		k.order = binary.BigEndian
	}
	c := wire.NewCursor(k.header, 0, k.order, block)
	c.Bytes("signature", 4)
	c.U32("file version")
	c.U32("schema version")
	c.U32("engine build")
	c.U64("time")
	c.Show(strings.TrimSpace(c.Text("time as text", 0x28)))
	sector := c.U32("sector size")
	master = region{readWord(c, "master table sector"), readWord(c, "master table size")}
	c.Bytes("reserved", 0x3B4)
	k.platform = k.wideText(c, "platform", 0x3C)
	k.wideText(c, "user", 0x40)
	k.target = k.wideText(c, "game", 0x40)
	k.wideText(c, "creator", 0x40)
	k.wideText(c, "comment", 0x100)
	k.wideText(c, "hash", 0x40)
	c.U32("library version")
	c.Bytes("reserved", 0x1C0)
	if c.Err() == nil && sector != sectorSize {
		return master, fmt.Errorf("the sector size is %d, and only %d is known", sector, sectorSize)
	}
	return master, c.Err()
}

func (k *skeleton) wideText(c *wire.Cursor, name string, size int) string {
	var units []uint16
	for raw := c.Bytes(name, size); len(raw) >= 2 && k.order.Uint16(raw) != 0; raw = raw[2:] {
		units = append(units, k.order.Uint16(raw))
	}
	text := string(utf16.Decode(units))
	c.Show(text)
	return text
}
