package asset

import "rummage/formats/archive"

// Table is how mods merge a type of entry row by row. Each function is given the archive
// whose game and console the bytes are for.
type Table struct {
	// Rows lists them in their stored order.
	Rows func(c *archive.Contents, table *archive.Data) ([]Row, error)
	// Keep gives a table of only the wanted rows.
	Keep func(c *archive.Contents, table *archive.Data, wanted func(key string) bool) (*archive.Data, error)
	// Merge puts each row of a second table in the place of the one with its key, or else last.
	Merge func(c *archive.Contents, table, rows *archive.Data) (*archive.Data, error)
	// PartOfAsset says that a row belongs to the entry that has its key, as a sound's header does.
	PartOfAsset bool
	// Settle brings the other entries into line with a merged table. It may be nil.
	Settle func(draft *archive.Contents) error
}

// Row is a row of a [Table]. Rows that say the same have the same digest, which is never empty.
type Row struct {
	Key, Digest string
}
