// Package sound is the one description of encoded sound that the sound formats share.
//
// Each format reads its header into a [Stream], whose bytes stay where they are until
// it is decoded, and writes a header from one. So a sound moves between formats
// that have its codec without being encoded again.
package sound

import (
	"fmt"

	"rummage/audio"
	"rummage/audio/dsp"
	"rummage/audio/ima"
	"rummage/audio/vag"
	"rummage/formats/archive"
	"rummage/formats/internal/msadpcm"
)

// Codec is a way to store samples, named in plain words.
type Codec string

// The codecs that can be decoded. PCM is little-endian, and signed above 8 bits, unless its name differs.
const (
	PCM8       Codec = "8-bit PCM"
	PCM8Signed Codec = "signed 8-bit PCM"
	PCM16      Codec = "16-bit PCM"
	PCM16Big   Codec = "big-endian 16-bit PCM"
	PCM24      Codec = "24-bit PCM"
	PCM24Big   Codec = "big-endian 24-bit PCM"
	PCM24In32  Codec = "24-bit PCM in 32 bits"
	PCM32Big   Codec = "big-endian 32-bit PCM"
	Float32Big Codec = "big-endian 32-bit float"
	Float64Big Codec = "big-endian 64-bit float"
	MuLaw      Codec = "mu-law"
	ALaw       Codec = "A-law"
	PCM32      Codec = "32-bit PCM"
	Float32    Codec = "32-bit float"
	Float64    Codec = "64-bit float"
	Microsoft  Codec = "Microsoft ADPCM"
	IMA        Codec = "IMA ADPCM"
	Xbox       Codec = "Xbox ADPCM"
	DSP        Codec = "GameCube DSP-ADPCM"
	VAG        Codec = "PlayStation ADPCM (VAG)"
)

// Limits on what a header may claim.
const (
	MinRate     = 300
	MaxRate     = 768_000
	maxChannels = 32
)

// Stream is an encoded sound.
type Stream struct {
	Codec    Codec
	Rate     int
	Channels int
	Frames   int         // samples in each channel
	Loop     *audio.Loop // nil when it plays once
	Data     *archive.Data
	Warning  string // what is amiss, if it plays nonetheless

	Region *audio.Loop // as in [audio.Clip]
	Notes  []string    // sentences on what the file holds and the stream cannot

	BlockSize  int           // Microsoft and IMA: of all channels together
	Predictors [][2]int16    // Microsoft: nil for the standard ones
	Interleave int           // DSP and VAG: the bytes in one channel's turn; 0 for a frame
	DSP        []dsp.Channel // DSP: one for each channel
}

// Known reports whether the codec can be decoded.
func (c Codec) Known() bool {
	_, isPCM := pcmCodecs[c]
	return isPCM || c == Microsoft || c == IMA || c == Xbox || c == DSP || c == VAG
}

// Validate reports why the stream cannot be decoded, if its header shows it.
func (s *Stream) Validate() error {
	switch {
	case !s.Codec.Known():
		return fmt.Errorf("its codec, %s, is not supported", s.Codec)
	case s.Rate < MinRate || s.Rate > MaxRate:
		return fmt.Errorf("its rate, %d Hz, is not between %d and %d", s.Rate, MinRate, MaxRate)
	case s.Channels < 1 || s.Channels > maxChannels:
		return fmt.Errorf("it has %d channels, not 1 to %d", s.Channels, maxChannels)
	case s.Codec == DSP && len(s.DSP) != s.Channels:
		return fmt.Errorf("it has coefficients for %d of its %d channels", len(s.DSP), s.Channels)
	case s.Data.Err() != nil:
		return s.Data.Err()
	}
	if size, frames := s.block(); frames == 0 {
		return fmt.Errorf("%s cannot come in blocks of %d bytes", s.Codec, size)
	}
	if s.Frames < 0 || s.Frames > s.Capacity() {
		return fmt.Errorf("truncated: the sound ends after %d bytes, at sample %d of %d", s.Data.Size(), s.Capacity(), s.Frames)
	}
	return nil
}

// Capacity is how many frames the data has room for, a short last block included.
func (s *Stream) Capacity() int {
	size, frames := s.block()
	if frames == 0 {
		return 0
	}
	whole, rest := int(s.Data.Size()/int64(size))*frames, int(s.Data.Size()%int64(size))
	switch {
	case s.Codec == Microsoft:
		return whole + msadpcm.BlockSamples(rest, s.Channels)
	case s.Codec == IMA:
		return whole + ima.BlockSamples(rest, s.Channels)
	case s.Codec == Xbox:
		return whole + max(ima.BlockSamples(rest, s.Channels)-1, 0)
	case s.Codec == DSP && size == dsp.FrameSize*s.Channels:
		return whole + 2*max(rest/s.Channels-1, 0)
	}
	return whole
}

// SetLoop makes the stream loop over what it holds of a stretch, or over all of
// itself if that is nothing: headers are often wrong about a loop's ends.
func (s *Stream) SetLoop(start, end int) {
	end = min(end, s.Frames)
	if start < 0 || start >= end {
		start, end = 0, s.Frames
	}
	s.Loop = nil
	if end > 0 {
		s.Loop = &audio.Loop{Start: start, End: end}
	}
}

// block gives the least run of bytes that holds the same frames of all channels.
// It has no frames if the header makes no sense.
func (s *Stream) block() (size, frames int) {
	if s.Channels < 1 {
		return 0, 0
	}
	switch s.Codec {
	case Microsoft:
		return s.BlockSize, msadpcm.BlockSamples(s.BlockSize, s.Channels)
	case IMA:
		return s.BlockSize, ima.BlockSamples(s.BlockSize, s.Channels)
	case Xbox:
		return ima.XboxBlockSize * s.Channels, ima.XboxBlockSamples
	case DSP:
		return s.interleavedBlock(dsp.FrameSize, dsp.FrameSamples)
	case VAG:
		return s.interleavedBlock(vag.FrameSize, vag.FrameSamples)
	}
	if codec, ok := pcmCodecs[s.Codec]; ok {
		return codec.width * s.Channels, 1
	}
	return 0, 0
}

func (s *Stream) interleavedBlock(frameSize, frameSamples int) (size, frames int) {
	share := max(s.Interleave, frameSize)
	if share%frameSize != 0 || s.Interleave > 0 && share%s.Interleave != 0 {
		return share, 0
	}
	return share * s.Channels, share / frameSize * frameSamples
}
