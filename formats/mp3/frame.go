package mp3

import (
	"encoding/binary"
	"fmt"

	"rummage/formats/sound"
)

// mp3Frame is bytes that begin with the header of a Layer III frame.
type mp3Frame []byte

// The versions of MPEG: each halves the rates of the one before.
const (
	mpeg1  = 3
	mpeg2  = 2
	mpeg25 = 0
)

func isMP3Frame(raw []byte) bool {
	return len(raw) >= 4 && raw[0] == 0xFF && raw[1]&0xE6 == 0xE2 && raw[1]>>3&3 != 1 &&
		raw[2]>>4 != 0 && raw[2]>>4 != 15 && raw[2]>>2&3 != 3
}

func (f mp3Frame) version() int { return int(f[1] >> 3 & 3) }
func (f mp3Frame) padding() int { return int(f[2] >> 1 & 1) }
func (f mp3Frame) rate() int    { return [...]int{44100, 48000, 32000}[f[2]>>2&3] / (4 - f.version()) }
func (f mp3Frame) size() int    { return f.samples()/8*f.bitRate()/f.rate() + f.padding() }

func (f mp3Frame) channels() int {
	if f[3]>>6 == 3 {
		return 1
	}
	return 2
}

func (f mp3Frame) samples() int {
	if f.version() == mpeg1 {
		return 1152
	}
	return 576
}

func (f mp3Frame) bitRate() int {
	if f.version() == mpeg1 {
		return 1000 * [...]int{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}[f[2]>>4]
	}
	return 1000 * [...]int{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}[f[2]>>4]
}

// decodable reports whether go-mp3 gets a whole frame right. In MPEG-2 it takes some padded
// frames to be a byte short, has no intensity stereo, and panics on a mixed block.
func (f mp3Frame) decodable() bool {
	if f.version() != mpeg2 {
		return f.version() != mpeg25
	}
	const intensityStereo, switchAt, channelBits, mixedShortBlock = 0x50, 38, 63, 0b1101
	if f.padding() == 1 && 144*f.bitRate()/f.rate()%2 == 0 || f[3]&0xD0 == intensityStereo {
		return false
	}
	sideInfo := f[6-2*(f[1]&1):] // after the header and its checksum, if it has one
	for channel := range f.channels() {
		bit := 8 + f.channels() + channel*channelBits + switchAt
		if binary.BigEndian.Uint16(sideInfo[bit/8:])>>(12-bit%8)&15 == mixedShortBlock {
			return false
		}
	}
	return true
}

// mp3Frames keeps, in place, the whole frames that are like the first. Tags and
// damage go, in which the decoder would find frames that are none.
func mp3Frames(raw []byte) ([]byte, error) {
	kept, first := raw[:0], mp3Frame(raw)
	rate, channels := first.rate(), first.channels()
	for len(raw) > 0 {
		f := mp3Frame(raw)
		if !isMP3Frame(raw) || f.rate() != rate || f.channels() != channels || f.size() > len(raw) {
			raw = raw[1:]
			continue
		}
		if !f.decodable() {
			return nil, fmt.Errorf("an MP3 of this form, at %d Hz: %w", rate, sound.ErrUndecodable)
		}
		size := f.size()
		kept, raw = append(kept, raw[:size]...), raw[size:]
	}
	return kept, nil
}
