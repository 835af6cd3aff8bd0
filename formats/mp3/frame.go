package mp3

import (
	"encoding/binary"
	"math"
)

// frame is bytes that begin with the header of a Layer III frame.
type frame []byte

// The versions of MPEG: each halves the rates of the one before.
const (
	mpeg1  = 3
	mpeg2  = 2
	mpeg25 = 0
)

func isFrame(raw []byte) bool {
	return len(raw) >= 4 && raw[0] == 0xFF && raw[1]&0xE6 == 0xE2 && raw[1]>>3&3 != 1 &&
		raw[2]>>4 != 0 && raw[2]>>4 != 15 && raw[2]>>2&3 != 3
}

func (f frame) version() int { return int(f[1] >> 3 & 3) }
func (f frame) padding() int { return int(f[2] >> 1 & 1) }
func (f frame) rate() int    { return [...]int{44100, 48000, 32000}[f[2]>>2&3] / (4 - f.version()) }
func (f frame) size() int    { return f.samples()/8*f.bitRate()/f.rate() + f.padding() }

func (f frame) channels() int {
	if f[3]>>6 == 3 {
		return 1
	}
	return 2
}

func (f frame) samples() int {
	if f.version() == mpeg1 {
		return 1152
	}
	return 576
}

func (f frame) bitRate() int {
	if f.version() == mpeg1 {
		return 1000 * [...]int{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}[f[2]>>4]
	}
	return 1000 * [...]int{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}[f[2]>>4]
}

// decodable reports whether go-mp3 gets a whole frame right. In MPEG-2 it takes some padded
// frames to be a byte short, has no intensity stereo, and panics on a mixed block.
func (f frame) decodable() bool {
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

// nextRun finds a frame that the end, a tag or a frame of its rate follows. A header alone turns up by chance.
func nextRun(data []byte) int {
	for at := range data {
		f := frame(data[at:])
		if !isFrame(f) || f.size() > len(f) {
			continue
		}
		if next := f[f.size():]; len(next) == 0 || tagSize(next) > 0 || isFrame(next) && next.rate() == f.rate() {
			return at
		}
	}
	return len(data)
}

// summary is what an encoder's silent first frame tells.
type summary struct {
	present        bool
	frames         int // of MP3, that follow; 0 if it is not told
	before, length int // the samples to drop, and those to keep if it is told
}

func (f frame) summary() summary {
	const vbriAt, encoderSize = 36, 21
	at := 4 + [...]int{9, 17, 17, 32}[f.version()/mpeg1*2+f.channels()-1] // past the side information
	if len(f) >= vbriAt+4 && string(f[vbriAt:][:4]) == "VBRI" {
		return summary{present: true, before: f.samples()}
	}
	if len(f) < at+12 || string(f[at:][:4]) != "Xing" && string(f[at:][:4]) != "Info" {
		return summary{}
	}
	s := summary{present: true, before: f.samples()}
	fields := f[at+7]
	at += 8
	if fields&1 != 0 {
		s.frames = int(min(binary.BigEndian.Uint32(f[at:]), math.MaxInt32/1152))
		s.length = s.frames * f.samples()
	}
	for i, size := range []int{4, 4, 100, 4} {
		at += size * int(fields>>i&1)
	}
	if len(f) >= at+encoderSize+4 && f[at] != 0 { // the encoder's name, and then its delay and its padding
		both := int(binary.BigEndian.Uint32(f[at+encoderSize:]) >> 8)
		s.before += both>>12 + decoderDelay
		s.length = max(s.length-both>>12-both&0xFFF, 0)
	}
	return s
}
