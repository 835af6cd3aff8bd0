// Package hip reads and writes the HIP and HOP archives of Heavy Iron's Evil Engine.
//
// A file is a tree of blocks, each a four-letter tag, a length and a body, big-endian
// on every platform:
//
//	HIPA                      the signature
//	PACK                      versions, counts, dates and the platform
//	DICT ─ ATOC ─ AHDR…       an asset's ID, type, offset and size, with its name in an ADBG
//	     └ LTOC ─ LHDR…       a layer's type and the IDs of its assets
//	STRM ─ DPAK               the assets' bytes, layer by layer
//	HIPB                      added by modding tools: platform, game and layer names
//
// The game reads a layer in one go, so its assets lie in list order, and each header's
// "plus" is the padding that leads to the next.
//
// A save that changes no size leaves every offset alone and overlays the new bytes.
// Any other lays the layers out again; an untouched layer keeps its inner spacing.
package hip

import (
	"bytes"

	"rummage/formats/archive"
)

// Format describes HIP and HOP, which differ in name only.
var Format = &archive.Format{
	Name:           "hip",
	Title:          "HIP/HOP",
	Extensions:     []string{".hip", ".hop"},
	PlaceNoun:      "layer",
	NameIsIdentity: true,
	Native:         archive.NativeTypes{Picture: "RWTX", Animation: "RWTX", Sound: "SND", Text: "TEXT"},
	Matches:        func(head []byte) bool { return bytes.HasPrefix(head, []byte("HIPA")) },
	Admit:          admit,
	Explain:        explain,
	Rekey:          rekey,
	PlaceTypes:     layerTypes,
}

// These mention Format, so they cannot be part of its initialiser.
func init() {
	Format.Read = read
	Format.Write = writeNew
	Format.Variants = variants()
}
