package object

import (
	"fmt"
	"math"

	"rummage/formats/hip"
)

// reader takes fields from their offsets. One past the end is zero, and sets err.
type reader struct {
	data  []byte
	order hip.Order
	game  string
	kind  kind
	err   error
}

func (r *reader) holds(at int, size int64) bool {
	if r.err == nil && int64(at)+size > int64(len(r.data)) {
		r.err = fmt.Errorf("truncated: %d bytes at offset %d run past the object's fields, which end at %d", size, at, len(r.data))
	}
	return r.err == nil
}

func (r *reader) u8(at int) uint8 {
	if !r.holds(at, 1) {
		return 0
	}
	return r.data[at]
}

func (r *reader) u16(at int) uint16 {
	if !r.holds(at, 2) {
		return 0
	}
	return r.order.Uint16(r.data[at:])
}

func (r *reader) u32(at int) uint32 {
	if !r.holds(at, 4) {
		return 0
	}
	return r.order.Uint32(r.data[at:])
}

func (r *reader) float(at int) float32 { return math.Float32frombits(r.u32(at)) }

func (r *reader) vector(at int) [3]float32 {
	return [3]float32{r.float(at), r.float(at + 4), r.float(at + 8)}
}

func (r *reader) params(at int) [4]uint32 {
	return [4]uint32{r.u32(at), r.u32(at + 4), r.u32(at + 8), r.u32(at + 12)}
}

// ids reads the first word of each of count records.
func (r *reader) ids(at int, count uint32, recordSize int) []uint32 {
	if count == 0 || !r.holds(at, int64(count)*int64(recordSize)) {
		return nil
	}
	ids := make([]uint32, count)
	for i := range ids {
		ids[i] = r.u32(at + i*recordSize)
	}
	return ids
}

// byGame picks an offset that differs in Scooby, in BFBB and in the later games.
func (r *reader) byGame(scooby, bfbb, later int) int {
	switch r.game {
	case hip.Scooby:
		return scooby
	case hip.BFBB:
		return bfbb
	}
	return later
}
