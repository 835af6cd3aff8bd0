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

// unsealed is how Rummage's files began before they had a checksum. Whatever saves one again names itself there.
const unsealed = `JSON{"asset":{"version":"2.0","generator":"Rummage"},`

// Unedited reports whether a file is just as [Write] wrote it.
func Unedited(data []byte) bool {
	const chunkTypeAt = 16
	if len(data) > chunkTypeAt && bytes.HasPrefix(data[chunkTypeAt:], []byte(unsealed)) {
		return true
	}
	stored, sum := sealOf(data)
	return string(stored) == sum
}
