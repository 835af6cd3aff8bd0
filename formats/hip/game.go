package hip

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"

	"rummage/formats/archive"
)

// The values of [archive.Contents.Game].
const (
	Scooby       = "Scooby-Doo! Night of 100 Frights"
	BFBB         = "Battle for Bikini Bottom"
	Movie        = "The SpongeBob Movie"
	Incredibles  = "The Incredibles"
	Underminer   = "Rise of the Underminer"
	Ratatouille  = "Ratatouille prototype"
	MovieOrLater = "The SpongeBob Movie or later" // the later games share one header
)

// The values of [archive.Contents.Platform]. It is empty when nothing in the file tells.
const (
	GameCube = "GameCube"
	Xbox     = "Xbox"
	PS2      = "PlayStation 2"
	PC       = "PC"
)

// AlignmentAttr names the attribute that holds the multiple of bytes on which an
// asset starts. Zero and negative values mean the default for its type.
const AlignmentAttr = "alignment"

// Order is a byte order that can both read and append.
type Order interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// ByteOrder is the order of numbers inside the assets of a platform.
func ByteOrder(platform string) Order {
	if platform == GameCube {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

// NameID is the asset ID of a name. Letter case does not count.
func NameID(name string) uint32 {
	raw, err := archive.EncodeName(name)
	if err != nil {
		raw = []byte(name)
	}
	var id uint32
	for _, b := range raw {
		if b&0x40 != 0 {
			b &^= 0x20
		}
		id = id*131 + uint32(b)
	}
	return id
}

// Key is the entry key of an asset ID.
func Key(id uint32) string {
	const digits = "0123456789ABCDEF"
	var key [8]byte
	for i := range key {
		key[i] = digits[id>>(28-4*i)&15]
	}
	return string(key[:])
}

// ID is the asset ID in an entry key.
func ID(key string) (uint32, error) {
	digits, _, _ := strings.Cut(key, "#")
	id, err := strconv.ParseUint(digits, 16, 32)
	if err != nil {
		return 0, fmt.Errorf("%q is not an asset ID of 8 hex digits", key)
	}
	return uint32(id), nil
}
