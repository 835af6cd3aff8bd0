package gif

import "fmt"

// The first byte of each kind of block, and the label of the one extension that affects a frame.
const (
	imageBlock     = ','
	extensionBlock = '!'
	closingBlock   = ';'
	graphicControl = 0xF9
)

const screenSize, descriptorSize = 13, 10

// sift counts the frames, and gives a file of nothing but them and their controls.
// The standard library does not measure other extensions by their stated lengths,
// so one that it was shown could hide frames from the count.
func sift(data []byte) (sifted []byte, frames int, err error) {
	at := afterPalette(data, screenSize-3, screenSize)
	sifted = append(sifted, data[:min(at, len(data))]...)
	for at < len(data) && data[at] != closingBlock {
		start, keep := at, true
		switch data[at] {
		case imageBlock:
			frames++
			at = afterPalette(data, at+descriptorSize-1, at+descriptorSize) + 1
		case extensionBlock:
			keep = at+1 < len(data) && data[at+1] == graphicControl
			at += 2
		default:
			return nil, 0, fmt.Errorf("the GIF has a block of unknown kind 0x%02X at offset %d", data[at], at)
		}
		for at < len(data) && data[at] != 0 {
			at += 1 + int(data[at])
		}
		if at++; keep && at <= len(data) {
			sifted = append(sifted, data[start:at]...)
		}
	}
	if at > len(data) {
		return nil, 0, fmt.Errorf("truncated: the GIF ends within a block, at offset %d", len(data))
	}
	// Some writers leave out the closing byte.
	return append(sifted, closingBlock), frames, nil
}

// afterPalette is where a header ends, with the palette that its flags may announce.
func afterPalette(data []byte, flagsAt, end int) int {
	if flagsAt < len(data) && data[flagsAt]&0x80 != 0 {
		return end + 6<<(data[flagsAt]&7)
	}
	return end
}
