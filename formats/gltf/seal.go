package gltf

import (
	"bytes"
	"fmt"
	"hash/crc32"
)

// A written file carries a checksum of all that follows it, in its asset's extras.
const (
	sealKey   = `{"rummageSeal1":"`
	blankSeal = "00000000"
)

// sealOf returns where the checksum lies in a file's bytes, and what it should be.
func sealOf(data []byte) (stored []byte, sum string) {
	const within = 256
	at := bytes.Index(data[:min(len(data), within)], []byte(sealKey))
	end := at + len(sealKey) + len(blankSeal)
	if at < 0 || end > len(data) {
		return nil, blankSeal
	}
	return data[end-len(blankSeal) : end], fmt.Sprintf("%08X", crc32.ChecksumIEEE(data[end:]))
}

// Unedited reports whether a file is just as [Write] wrote it.
func Unedited(data []byte) bool {
	stored, sum := sealOf(data)
	return string(stored) == sum
}
