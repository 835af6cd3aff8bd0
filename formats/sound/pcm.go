package sound

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"unsafe"
)

var (
	little = binary.LittleEndian
	big    = binary.BigEndian
)

// pcmCodec gives the width of a sample, and how to read one: as 16 bits, or as a fraction of full scale.
type pcmCodec struct {
	width  int
	sample func(b []byte) int16
	float  func(b []byte) float64
}

var pcmCodecs = map[Codec]pcmCodec{
	PCM8:       {width: 1, sample: func(b []byte) int16 { return int16(b[0]^0x80) << 8 }},
	PCM8Signed: {width: 1, sample: func(b []byte) int16 { return int16(b[0]) << 8 }},
	PCM16:      {width: 2, sample: func(b []byte) int16 { return int16(little.Uint16(b)) }},
	PCM16Big:   {width: 2, sample: func(b []byte) int16 { return int16(big.Uint16(b)) }},
	PCM24:      {width: 3, sample: low24},
	PCM24Big:   {width: 3, sample: topBig},
	PCM24In32:  {width: 4, sample: high24},
	PCM32:      {width: 4, sample: high24},
	PCM32Big:   {width: 4, sample: topBig},
	MuLaw:      {width: 1, sample: fromMuLaw},
	ALaw:       {width: 1, sample: fromALaw},
	Float32:    {width: 4, float: func(b []byte) float64 { return float64(math.Float32frombits(little.Uint32(b))) }},
	Float32Big: {width: 4, float: func(b []byte) float64 { return float64(math.Float32frombits(big.Uint32(b))) }},
	Float64:    {width: 8, float: func(b []byte) float64 { return math.Float64frombits(little.Uint64(b)) }},
	Float64Big: {width: 8, float: func(b []byte) float64 { return math.Float64frombits(big.Uint64(b)) }},
}

func low24(b []byte) int16  { return roundUp(little.Uint16(b[1:]), b[0]) }
func high24(b []byte) int16 { return roundUp(little.Uint16(b[2:]), b[1]) }
func topBig(b []byte) int16 { return roundUp(big.Uint16(b), b[2]) }

// fromMuLaw and fromALaw follow ITU-T G.711: a sign, three bits of exponent and four of mantissa.
func fromMuLaw(b []byte) int16 {
	const bias = 0x84
	code := ^b[0]
	size := (int16(code&15)<<3+bias)<<(code>>4&7) - bias
	if code&0x80 != 0 {
		return -size
	}
	return size
}

func fromALaw(b []byte) int16 {
	code := b[0] ^ 0x55
	size := int16(code&15)<<4 + 8
	if exponent := code >> 4 & 7; exponent > 0 {
		size = (size + 0x100) << (exponent - 1)
	}
	if code&0x80 == 0 {
		return -size
	}
	return size
}

// pcmDecoder looks through the samples first where the header does not tell how to read them.
func (s *Stream) pcmDecoder(codec pcmCodec) (decode decodeFunc, notes []string, err error) {
	sample := codec.sample
	switch {
	case codec.float != nil:
		var gain float64
		gain, notes, err = s.floatGain(codec)
		sample = func(b []byte) int16 { return fromFloat(gain * codec.float(b)) }
	case s.Codec == PCM24In32:
		sample, notes, err = s.alignment()
	}
	return func(dst []int16, blocks []byte) {
		for i := range len(blocks) / codec.width {
			dst[i] = sample(blocks[i*codec.width:])
		}
	}, notes, err
}

// unheardPeak is how far past full scale a peak may be cut off, as rounding in an editor leaves it.
const unheardPeak = 1.001

// floatGain is what keeps the peak within full scale.
func (s *Stream) floatGain(codec pcmCodec) (gain float64, notes []string, err error) {
	var peak float64
	err = s.survey(codec.width, func(b []byte) {
		if size := math.Abs(codec.float(b)); size > peak && !math.IsInf(size, 0) {
			peak = size
		}
	})
	if peak <= unheardPeak {
		return 1, nil, err
	}
	note := fmt.Sprintf("It was turned down by %.1f dB, as its peak was past full scale and would clip.",
		20*math.Log10(peak))
	return 1 / peak, []string{note}, err
}

// alignment tells where 24 bits lie in their 32. At the bottom they leave nothing but a sign in the high byte,
// which at the top only a sound under -48 dB would.
func (s *Stream) alignment() (sample func([]byte) int16, notes []string, err error) {
	var usesLow, usesMiddle, usesHigh bool
	err = s.survey(4, func(b []byte) {
		usesLow = usesLow || b[0] != 0
		usesMiddle = usesMiddle || b[1]|b[2] != 0
		usesHigh = usesHigh || b[3] != 0 && (b[3] != 0xFF || b[2] < 0x80)
	})
	if usesHigh {
		return high24, nil, err
	}
	if usesMiddle && !usesLow {
		notes = []string{"Its 24-bit samples were taken to lie at the bottom of their 32 bits. " +
			"If it is now far too loud, save it as plain 16 or 24 bits."}
	}
	return low24, notes, err
}

func (s *Stream) survey(width int, visit func(sample []byte)) error {
	left := s.Frames * s.Channels * width
	r, err := s.Data.Open()
	if err != nil {
		return err
	}
	run := make([]byte, min(left, runSamples*width))
	for ; left > 0; left -= len(run) {
		run = run[:min(left, len(run))]
		if _, err := io.ReadFull(r, run); err != nil {
			return err
		}
		for at := 0; at < len(run); at += width {
			visit(run[at:])
		}
	}
	return nil
}

// roundUp rounds a sample's top 16 bits by the byte below them.
func roundUp(top uint16, below byte) int16 {
	if top == math.MaxInt16 {
		return math.MaxInt16
	}
	return int16(top + uint16(below>>7))
}

func fromFloat(v float64) int16 {
	if math.IsNaN(v) {
		return 0
	}
	return int16(min(max(math.RoundToEven(v*32768), math.MinInt16), math.MaxInt16))
}

// AppendPCM16 appends samples as [PCM16].
func AppendPCM16(dst []byte, samples []int16) []byte {
	if binary.NativeEndian.Uint16([]byte{1, 0}) == 1 { // they lie in memory as they are to be stored
		return append(dst, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(samples))), 2*len(samples))...)
	}
	for _, sample := range samples {
		dst = little.AppendUint16(dst, uint16(sample))
	}
	return dst
}
