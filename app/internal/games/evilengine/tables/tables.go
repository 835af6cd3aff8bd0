// Package tables merges, row by row, the tables that a level has one of. Each opens with a count
// in the console's byte order. The keys by which rows match are those of igorseabra4/HeavyModManager.
package tables

import (
	"errors"
	"slices"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// ByType has them all but the sound table.
var ByType = map[string]*asset.Table{
	"PIPT": fixed{keySize: 8, earlySize: 12, laterSize: 16}.codec().table(),
	"LODT": fixed{keySize: 4, earlySize: 32, laterSize: 36}.codec().table(),
	"COLL": fixed{keySize: 4, earlySize: 12, laterSize: 12}.codec().table(),
	"SHDW": fixed{keySize: 4, earlySize: 12, laterSize: 12}.codec().table(),
	"JAW":  codec{readJaw, writeJaw}.table(),
}

const countSize = 4

var errDamaged = errors.New("the table is shorter than its rows need")

// rows is a table once read. A row's Digest is its bytes.
type rows struct {
	all  []asset.Row
	tail []byte // what follows the last
}

// codec reads and writes one type of table.
type codec struct {
	read  func(c *archive.Contents, raw []byte) (rows, error)
	write func(c *archive.Contents, r rows) []byte
}

func (k codec) open(c *archive.Contents, data *archive.Data) (rows, error) {
	raw, err := data.Bytes()
	if err != nil {
		return rows{}, err
	}
	if len(raw) < countSize {
		return rows{}, errDamaged
	}
	return k.read(c, raw)
}

func (k codec) table() *asset.Table {
	return &asset.Table{
		Rows: func(c *archive.Contents, table *archive.Data) ([]asset.Row, error) {
			r, err := k.open(c, table)
			if len(r.tail) > 0 { // so that a change to it is not lost
				r.all = append(r.all, asset.Row{Key: "rest", Digest: string(r.tail)})
			}
			return r.all, err
		},
		Keep: func(c *archive.Contents, table *archive.Data, wanted func(string) bool) (*archive.Data, error) {
			r, err := k.open(c, table)
			kept := slices.DeleteFunc(r.all, func(row asset.Row) bool { return !wanted(row.Key) })
			return archive.FromBytes(k.write(c, rows{all: kept})), err
		},
		Merge: func(c *archive.Contents, table, others *archive.Data) (*archive.Data, error) {
			r, err := k.open(c, table)
			laid, laidErr := k.open(c, others)
			r.merge(laid.all)
			return archive.FromBytes(k.write(c, r)), errors.Join(err, laidErr)
		},
	}
}

// merge matches a key that repeats by its turn: the second of one table replaces the second of the other.
func (r *rows) merge(others []asset.Row) {
	positions := map[string][]int{}
	for at, row := range r.all {
		positions[row.Key] = append(positions[row.Key], at)
	}
	for _, row := range others {
		if free := positions[row.Key]; len(free) > 0 {
			r.all[free[0]] = row
			positions[row.Key] = free[1:]
		} else {
			r.all = append(r.all, row)
		}
	}
}

// fixed is a table whose rows are of one size, which grew with the Movie game.
type fixed struct{ keySize, earlySize, laterSize int }

func isEarly(c *archive.Contents) bool { return c.Game == hip.Scooby || c.Game == hip.BFBB }

func (f fixed) codec() codec { return codec{f.read, writeFixed} }

func (f fixed) read(c *archive.Contents, raw []byte) (rows, error) {
	order, size := hip.ByteOrder(c.Platform), f.laterSize
	if isEarly(c) {
		size = f.earlySize
	}
	count, rest := int64(order.Uint32(raw)), raw[countSize:]
	if count*int64(size) > int64(len(rest)) {
		return rows{}, errDamaged
	}
	r := rows{tail: rest[int(count)*size:]}
	for row := range slices.Chunk(rest[:int(count)*size], size) {
		key := hip.Key(order.Uint32(row))
		if f.keySize > 4 {
			key += "/" + hip.Key(order.Uint32(row[4:]))
		}
		r.all = append(r.all, asset.Row{Key: key, Digest: string(row)})
	}
	return r, nil
}

func writeFixed(c *archive.Contents, r rows) []byte {
	raw := hip.ByteOrder(c.Platform).AppendUint32(nil, uint32(len(r.all)))
	for _, row := range r.all {
		raw = append(raw, row.Digest...)
	}
	return append(raw, r.tail...)
}

// A JAW table lists a sound's ID, an offset and a length for each record, then the records, each on a multiple of 4.
// A row is the ID and its record.
const jawListingSize = 12

func readJaw(c *archive.Contents, raw []byte) (rows, error) {
	order := hip.ByteOrder(c.Platform)
	end := countSize + jawListingSize*int64(order.Uint32(raw))
	if end > int64(len(raw)) {
		return rows{}, errDamaged
	}
	var r rows
	var total int64
	records := raw[end:]
	for listing := range slices.Chunk(raw[countSize:end], jawListingSize) {
		offset, length := int64(order.Uint32(listing[4:])), int64(order.Uint32(listing[8:]))
		total += length
		// Records may be shared, but not so often that a small table fills the memory.
		if offset+length > int64(len(records)) || total > 16*int64(len(raw)) {
			return rows{}, errDamaged
		}
		digest := string(listing[:4]) + string(records[offset:offset+length])
		r.all = append(r.all, asset.Row{Key: hip.Key(order.Uint32(listing)), Digest: digest})
	}
	return r, nil
}

func writeJaw(c *archive.Contents, r rows) []byte {
	order := hip.ByteOrder(c.Platform)
	raw := order.AppendUint32(nil, uint32(len(r.all)))
	var records []byte
	for _, row := range r.all {
		id, record := row.Digest[:4], row.Digest[4:]
		raw = order.AppendUint32(append(raw, id...), uint32(len(records)))
		raw = order.AppendUint32(raw, uint32(len(record)))
		records = append(records, record...)
		records = append(records, make([]byte, -len(records)&3)...)
	}
	return append(raw, records...)
}
