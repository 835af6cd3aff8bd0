package soundtable

import (
	"slices"

	"rummage/formats/archive"
	"rummage/formats/hip"
)

// hasJaw reports whether the archive holds mouth movement for a sound. A JAW asset
// opens with a count, then that many records that each begin with a sound's ID.
func hasJaw(c *archive.Contents, key string) bool {
	const countSize, recordSize = 4, 12
	order := hip.ByteOrder(c.Platform)
	return slices.ContainsFunc(c.Entries(), func(e *archive.Entry) bool {
		if e.Type != typeJaw {
			return false
		}
		raw, err := e.Data.Bytes()
		if err != nil || len(raw) < countSize {
			return false
		}
		records := raw[countSize:]
		for left := order.Uint32(raw); left > 0 && len(records) >= recordSize; left, records = left-1, records[recordSize:] {
			if hip.Key(order.Uint32(records)) == key {
				return true
			}
		}
		return false
	})
}
