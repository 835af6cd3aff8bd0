package wav

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"

	"rummage/audio/ima"
	"rummage/formats/archive"
	"rummage/formats/sound"
)

const (
	tagPCM        = 1
	tagMicrosoft  = 2
	tagFloat      = 3
	tagALaw       = 6
	tagMuLaw      = 7
	tagIMA        = 0x11
	tagXbox       = 0x69
	tagExtensible = 0xFFFE

	plainFormatSize = 16
	predictorsAt    = 22
	validBitsAt     = 18 // in an extensible format
	realTagAt       = 24
)

// plainCodecs finds a codec by its tag and the bytes in a sample.
var plainCodecs = map[[2]int]sound.Codec{
	{tagPCM, 1}: sound.PCM8, {tagPCM, 2}: sound.PCM16, {tagPCM, 3}: sound.PCM24, {tagPCM, 4}: sound.PCM32,
	{tagFloat, 4}: sound.Float32, {tagFloat, 8}: sound.Float64, {tagALaw, 1}: sound.ALaw, {tagMuLaw, 1}: sound.MuLaw,
}

// bigEndian gives the codec that a RIFX means by each of RIFF's.
var bigEndian = map[sound.Codec]sound.Codec{
	sound.PCM8: sound.PCM8, sound.PCM16: sound.PCM16Big, sound.PCM24: sound.PCM24Big, sound.PCM32: sound.PCM32Big,
	sound.PCM24In32: sound.PCM32Big, sound.Float32: sound.Float32Big, sound.Float64: sound.Float64Big,
	sound.ALaw: sound.ALaw, sound.MuLaw: sound.MuLaw,
}

// parseBigFormat is [ParseFormat] for a RIFX, whose samples are big-endian too.
func parseBigFormat(format []byte, data *archive.Data) (*sound.Stream, error) {
	swapped, at := slices.Clone(format), 0
	for _, width := range []int{2, 2, 4, 4, 2, 2, 2, 2, 4, 4} {
		if at+width <= len(swapped) {
			slices.Reverse(swapped[at : at+width])
		}
		at += width
	}
	if len(format) >= realTagAt+2 && little.Uint16(swapped[realTagAt:]) == 0 { // some swap the tag alone, not its word
		little.PutUint16(swapped[realTagAt:], binary.BigEndian.Uint16(format[realTagAt:]))
	}
	s, err := ParseFormat(swapped, data)
	if err != nil {
		return nil, err
	}
	codec, known := bigEndian[s.Codec]
	if !known {
		return nil, fmt.Errorf("a big-endian WAV (RIFX) of %s cannot be read: save it as an ordinary WAV", s.Codec)
	}
	s.Codec = codec
	return s, nil
}

// ParseFormat describes data by the body of a "fmt " chunk, which is also what
// opens an entry in an Xbox sound table.
func ParseFormat(format []byte, data *archive.Data) (*sound.Stream, error) {
	if len(format) < plainFormatSize {
		return nil, fmt.Errorf("truncated: the WAV's format has %d bytes, not %d", len(format), plainFormatSize)
	}
	s := &sound.Stream{
		Channels:  int(little.Uint16(format[2:])),
		Rate:      int(little.Uint32(format[4:])),
		BlockSize: int(little.Uint16(format[12:])),
		Data:      data,
	}
	tag, width := int(little.Uint16(format)), (int(little.Uint16(format[14:]))+7)/8
	used := width
	if tag == tagExtensible && len(format) >= realTagAt+2 {
		used = cmp.Or((int(little.Uint16(format[validBitsAt:]))+7)/8, width)
		tag = int(little.Uint16(format[realTagAt:]))
	}
	switch fourBits := little.Uint16(format[14:]) == 4; {
	case tag == tagMicrosoft:
		s.Codec, s.Predictors = sound.Microsoft, predictors(format)
	case tag == tagIMA && fourBits:
		s.Codec = sound.IMA
	case tag == tagPCM && used == 3 && s.BlockSize == 4*s.Channels:
		s.Codec = sound.PCM24In32
	case tag == tagXbox:
		s.Codec = sound.Xbox
	default:
		s.Codec = plainCodecs[[2]int{tag, width}]
	}
	if s.Codec == "" {
		s.Codec = sound.Codec(fmt.Sprintf("WAV format 0x%X", tag))
	}
	s.Frames = s.Capacity()
	return s, nil
}

func predictors(format []byte) (all [][2]int16) {
	for at := predictorsAt; at+4 <= len(format) && len(all) < int(little.Uint16(format[predictorsAt-2:])); at += 4 {
		all = append(all, [2]int16{int16(little.Uint16(format[at:])), int16(little.Uint16(format[at+2:]))})
	}
	return all
}

// AppendFormat is the inverse of [ParseFormat], for [sound.PCM16] and [sound.Xbox].
// Any other codec is described as the PCM that it decodes to.
func AppendFormat(dst []byte, s *sound.Stream) []byte {
	tag, size, frames, bits := tagPCM, 2*s.Channels, 1, 16
	if s.Codec == sound.Xbox {
		tag, size, frames, bits = tagXbox, ima.XboxBlockSize*s.Channels, ima.XboxBlockSamples, 4
	}
	dst = append16(dst, tag, s.Channels)
	dst = append32(dst, s.Rate, s.Rate*size/frames)
	dst = append16(dst, size, bits)
	if s.Codec == sound.Xbox {
		dst = append16(dst, 2, frames)
	}
	return dst
}

func append16(dst []byte, values ...int) []byte {
	for _, v := range values {
		dst = little.AppendUint16(dst, uint16(v))
	}
	return dst
}

func append32(dst []byte, values ...int) []byte {
	for _, v := range values {
		dst = little.AppendUint32(dst, uint32(v))
	}
	return dst
}
