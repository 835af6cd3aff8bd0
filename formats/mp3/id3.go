package mp3

import (
	"bytes"
	"encoding/binary"
	"strings"

	"rummage/formats/internal/loops"
)

const id3HeaderSize = 10

// id3Size is the size of the tag that bytes begin with, or 0.
func id3Size(head []byte) int {
	if len(head) < id3HeaderSize || string(head[:3]) != "ID3" || head[3] < 2 || head[3] > 4 {
		return 0
	}
	return id3HeaderSize + sevenBitSize(head[6:])
}

func sevenBitSize(raw []byte) (size int) {
	for _, b := range raw[:4] {
		size = size<<7 | int(b&0x7F)
	}
	return size
}

// id3Loop reads the fields that users name themselves, in a tag of version 2.3 or 2.4.
func id3Loop(tag []byte) (found loops.Tags) {
	if id3Size(tag) == 0 {
		return found
	}
	for rest := tag[id3HeaderSize:]; len(rest) > id3HeaderSize; {
		size := int64(binary.BigEndian.Uint32(rest[4:]))
		if tag[3] == 4 {
			size = int64(sevenBitSize(rest[4:]))
		}
		if size < 1 || size > int64(len(rest)-id3HeaderSize) {
			break
		}
		if body := rest[id3HeaderSize:][:size]; string(rest[:4]) == "TXXX" {
			name, value, _ := strings.Cut(id3Text(body), "\x00")
			found.Set(name, value)
		}
		rest = rest[id3HeaderSize+size:]
	}
	return found
}

// id3Text reads text that is ASCII, in whichever encoding its first byte names.
func id3Text(body []byte) string {
	if wide := body[0] == 1 || body[0] == 2; !wide {
		return string(body[1:])
	}
	var text []byte
	for rest := body[1:]; len(rest) >= 2; rest = rest[2:] {
		text = append(text, rest[0]|rest[1])
	}
	return string(bytes.ReplaceAll(text, []byte{0xFF}, nil)) // the marks of byte order
}

// tagSize is the size of a tag of any kind that bytes begin with, or 0.
func tagSize(rest []byte) int {
	const oldTagSize, apeHeaderSize, apeIsHeader = 128, 32, 0x20
	switch {
	case bytes.HasPrefix(rest, []byte("TAG")):
		return oldTagSize
	case bytes.HasPrefix(rest, []byte("APETAGEX")) && len(rest) >= apeHeaderSize && rest[23]&apeIsHeader != 0:
		return apeHeaderSize + int(binary.LittleEndian.Uint32(rest[12:])&0xFFFFFFF)
	}
	return id3Size(rest)
}
