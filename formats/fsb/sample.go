package fsb

import (
	"bytes"
	"encoding/binary"
	"errors"

	"rummage/audio/dsp"
	"rummage/formats/archive"
	"rummage/formats/internal/wire"
	"rummage/formats/sound"
)

// The bits of a sample's mode.
const (
	modeOnce     = 0x1
	modeLoop     = 0x2
	mode8Bit     = 0x8
	modeMono     = 0x20
	modeStereo   = 0x40
	modeUnsigned = 0x80
	modeMPEG     = 0x200
	mode3D       = 0x1000
	mode2D       = 0x80000
	modeIMA      = 0x400000
	modeVAG      = 0x800000
	modeXMA      = 0x1000000
	modeDSP      = 0x2000000
	modeManyWay  = 0x4000000
	modeOgg      = 0x8000000
)

const (
	nameSize       = 30
	dspChannelSize = 46
)

// header mirrors a full sample header, after its size.
type header struct {
	Name                     [nameSize]byte
	Frames, Size             uint32
	LoopStart, LoopEnd       uint32 // the end is inclusive
	Mode, Rate               uint32
	Volume, Pan, Priority    uint16
	Channels                 uint16
	MinDistance, MaxDistance float32
	Variation                [8]byte
}

var defaultHeader = header{
	Mode: modeOnce | modeMono | mode3D | modeDSP, Volume: 255, Pan: 128, Priority: 255, MinDistance: 1, MaxDistance: 1e6,
}

func (h header) bytes() []byte {
	raw, _ := binary.Append(nil, little, h) // a fixed-size struct cannot fail
	return raw
}

func (h header) basicExtraSize() int {
	if h.Mode&modeDSP == 0 {
		return 0
	}
	return dspChannelSize * int(h.Channels)
}

// Sample is one sound of a bank. Its zero value is only good for [Sample.With].
type Sample struct {
	header    header
	extra     []byte // for DSP-ADPCM, each channel's coefficients
	data      *archive.Data
	bankFlags uint32
	inFSB4    bool
}

// Name is empty for a sample with a basic header.
func (s Sample) Name() string { return wire.Name(s.header.Name[:]) }

// Positioned reports whether the sample is meant to be placed in 3D, which takes a mono sound.
func (s Sample) Positioned() bool {
	return s.header.Mode&mode3D != 0 && s.header.Channels == 1
}

// LoopStart is where the sample would loop back to, whether or not its mode says that it does.
func (s Sample) LoopStart() int { return int(s.header.LoopStart) }

// Stream describes the sample. It comes with the error too, for what the header tells.
func (s Sample) Stream() (*sound.Stream, error) {
	h := s.header
	stream := &sound.Stream{Codec: s.codec(), Rate: int(h.Rate), Channels: int(h.Channels), Frames: int(h.Frames), Data: s.data}
	if stream.Codec == sound.DSP {
		stream.Interleave = sound.DSPInterleave
		stream.DSP = make([]dsp.Channel, min(stream.Channels, len(s.extra)/dspChannelSize))
		if _, err := binary.Decode(s.extra, binary.BigEndian, stream.DSP); err != nil {
			return stream, err
		}
	}
	if s.bankFlags&flagPlanar != 0 && stream.Channels > 1 {
		stream.Interleave = int(h.Size) / stream.Channels
	}
	if stream.Codec == sound.Xbox && (h.Mode&modeManyWay != 0 || h.Channels > 2) {
		stream.Data = inXboxOrder(s.data, stream.Channels)
	}
	if s.loops() {
		stream.SetLoop(int(h.LoopStart), int(h.LoopEnd)+1)
	}
	return stream, stream.Validate()
}

// loops goes by the mode. FMOD 4's tools give nearly every sound a loop of its whole length and
// leave the mode silent, so there such a loop counts only in what is long enough to be music.
func (s Sample) loops() bool {
	const leastMusicSeconds = 20
	h := s.header
	switch {
	case !s.inFSB4:
		return h.Mode&modeLoop != 0
	case h.Mode&(modeOnce|modeLoop) != 0:
		return h.Mode&modeOnce == 0
	case h.LoopStart == 0 && int64(h.LoopEnd)+1 >= int64(h.Frames):
		return int64(h.Frames) >= leastMusicSeconds*int64(h.Rate)
	}
	return h.LoopEnd > h.LoopStart
}

func (s Sample) codec() sound.Codec {
	switch mode := s.header.Mode; {
	case mode&modeMPEG != 0:
		return MPEG
	case mode&modeIMA != 0:
		return sound.Xbox
	case mode&modeVAG != 0:
		return sound.VAG
	case mode&modeXMA != 0:
		return XMA
	case mode&modeDSP != 0:
		return sound.DSP
	case mode&modeOgg != 0 && s.inFSB4:
		return "CELT"
	case mode&modeOgg != 0:
		return "Ogg Vorbis"
	case mode&mode8Bit != 0 && mode&modeUnsigned != 0:
		return sound.PCM8
	case mode&mode8Bit != 0:
		return sound.PCM8Signed
	case s.bankFlags&flagBigEndianPCM != 0:
		return sound.PCM16Big
	}
	return sound.PCM16
}

// With returns the sample holding another sound, in whole frames of DSP-ADPCM. Its name and
// volume stay. So does the mode's word on looping, which the games ignore: see [Sample.Looping].
func (s Sample) With(stream *sound.Stream) (Sample, error) {
	if stream.Codec != sound.DSP || stream.Channels > 2 || stream.Channels == 2 && stream.Interleave != sound.DSPInterleave {
		return s, errors.New("only mono or stereo DSP-ADPCM can be put in a bank")
	}
	h := s.header
	if s.data == nil {
		h = defaultHeader
	}
	h.Mode = h.Mode&(modeOnce|modeLoop|mode3D|mode2D) | modeDSP | modeMono
	if stream.Channels == 2 {
		h.Mode = h.Mode&^(modeMono|mode3D) | modeStereo | mode2D
	}
	h.Frames, h.Size = uint32(stream.Frames), uint32(stream.Data.Size())
	h.Rate, h.Channels = uint32(stream.Rate), uint16(stream.Channels)
	h.LoopStart, h.LoopEnd = 0, max(h.Frames, 1)-1
	if stream.Loop != nil {
		h.LoopStart, h.LoopEnd = uint32(stream.Loop.Start), uint32(stream.Loop.End-1)
	}
	extra, err := binary.Append(nil, binary.BigEndian, stream.DSP)
	return Sample{header: h, extra: extra, data: stream.Data}, err
}

// Looping returns the sample with a mode that says whether it loops.
func (s Sample) Looping(loops bool) Sample {
	s.header.Mode = s.header.Mode&^modeLoop | modeOnce
	if loops {
		s.header.Mode ^= modeOnce | modeLoop
	}
	return s
}

// Equal reports whether two samples play the same, whatever their names and the form of their headers.
func (s Sample) Equal(other Sample) bool {
	a, b := s.header, other.header
	a.Name, a.LoopEnd = b.Name, b.LoopEnd
	if a != b || !bytes.Equal(s.extra, other.extra) {
		return false
	}
	same, _ := s.data.Equal(other.data) // what cannot be read is not the same
	return same
}

// canBorrow reports whether a basic header would lose nothing that is heard.
func (s Sample) canBorrow(first Sample) bool {
	borrowed := first.header
	borrowed.Name, borrowed.Frames, borrowed.Size = s.header.Name, s.header.Frames, s.header.Size
	borrowed.LoopStart, borrowed.LoopEnd = 0, s.header.LoopEnd
	loopsEarly := s.header.Mode&modeLoop != 0 && s.header.LoopEnd+1 < s.header.Frames
	return borrowed == s.header && !loopsEarly && len(s.extra) == s.header.basicExtraSize()
}
