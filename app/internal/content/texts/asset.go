package texts

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"rummage/formats/archive"
	"rummage/formats/hip"
)

const lengthSize = 4

// decodeAsset reads a TEXT. Its byte order is the one in which the length fits,
// as mods copy assets between platforms; it is nil if the bytes do not tell.
func decodeAsset(raw []byte) (text string, order hip.Order, err error) {
	if len(raw) == 0 {
		return "", nil, nil
	}
	if len(raw) < lengthSize {
		return "", nil, fmt.Errorf("truncated: the text's length is cut short at offset %d", len(raw))
	}
	body := raw[lengthSize:]
	room := int64(len(body))
	big, little := int64(binary.BigEndian.Uint32(raw)), int64(binary.LittleEndian.Uint32(raw))
	length := big
	switch {
	case min(big, little) > room:
		return "", nil, fmt.Errorf("truncated: a text of %d characters ends at offset %d", min(big, little), len(raw))
	case big == little:
	case big <= room && (big > little || little > room):
		order = binary.BigEndian
	default:
		length, order = little, binary.LittleEndian
	}
	body, _, _ = bytes.Cut(body[:length], []byte{0})
	return archive.DecodeName(body), order, nil
}

func encodeAsset(text string, order hip.Order) ([]byte, error) {
	body, err := encodeSingleByte(text)
	if err != nil {
		return nil, err
	}
	raw := append(order.AppendUint32(nil, uint32(len(body))), body...)
	return append(raw, make([]byte, 4-len(body)%4)...), nil
}

// assetOrder is the order to write in: the platform's, or failing that the one
// stored in the text itself or in its neighbours.
func assetOrder(c *archive.Contents, stored hip.Order) hip.Order {
	if c.Platform != "" {
		return hip.ByteOrder(c.Platform)
	}
	if stored != nil {
		return stored
	}
	for _, e := range c.Entries() {
		if e.Type != assetType {
			continue
		}
		raw, _ := read(e.Data) // an unreadable one tells nothing
		if _, order, _ := decodeAsset(raw); order != nil {
			return order
		}
	}
	return hip.ByteOrder(c.Platform)
}
