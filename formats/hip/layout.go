package hip

import (
	"encoding/binary"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

const (
	blockHeaderSize = 8
	sectorSize      = 2048
	padByte         = 0x33
	unused          = 0xFFFFFFFF // what DHDR and LDBG hold
	readTransform   = 4          // the asset flag that PCNT's third maximum counts

	prototypeClient = 0x00000001 // the Scooby PS2 prototype, whose DPAK starts with no padding
	scoobyClient    = 0x00040006
	laterClient     = 0x000A000F

	// The game reads names and source paths into 256 bytes.
	maxNameSize = 255
	// maxDirectorySize is room for two million assets.
	maxDirectorySize = 512 << 20
	// maxAlignment is the largest alignment field that is believed.
	maxAlignment = 1 << 20
)

var bigEndian = binary.BigEndian

// block is a block as stored. Its body is cut short where the file is.
type block struct {
	tag    string
	offset int64 // of the header
	body   []byte
}

func (b block) bytes() []byte { return wrap(b.tag, b.body) }

// assetHeader is an AHDR with its ADBG.
type assetHeader struct {
	id           uint32
	kind         string // four bytes, as stored
	offset, size uint32
	plus, flags  uint32
	alignment    int32
	name, source string
	checksum     uint32

	stored     []byte // the AHDR's body, kept for what it holds besides the above
	checksumAt int    // within stored; 0 if the ADBG is missing or short
	entry      *archive.Entry
}

// layerHeader is an LHDR.
type layerHeader struct {
	kind     uint32
	ids      []uint32
	checksum uint32
	tail     []byte // the LDBG, and whatever else follows the IDs
	members  []*assetHeader
}

// counts is PCNT.
type counts struct {
	assets, layers                                 uint32
	largestAsset, largestLayer, largestTransformed uint32
}

func wrap(tag string, parts ...[]byte) []byte {
	out := append([]byte(tag), 0, 0, 0, 0)
	for _, part := range parts {
		out = append(out, part...)
	}
	bigEndian.PutUint32(out[4:], uint32(len(out)-blockHeaderSize))
	return out
}

func words(values ...uint32) []byte { return wire.AppendWords(bigEndian, nil, values...) }

// paddedString ends text with one NUL or two, to an even length.
func paddedString(text string) ([]byte, error) {
	raw, err := archive.EncodeName(text)
	return append(raw, make([]byte, 2-len(raw)%2)...), err
}
