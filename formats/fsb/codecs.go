package fsb

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"rummage/audio/ima"
	"rummage/formats/archive"
	"rummage/formats/internal/wire"
	"rummage/formats/sound"
)

// The codecs that a sample has [Sample.Files] for.
const (
	MPEG sound.Codec = "MPEG"
	XMA  sound.Codec = "XMA"
)

// inXboxOrder rearranges IMA blocks whose channels take turns 2 bytes at a time, headers too, into turns of 4.
func inXboxOrder(data *archive.Data, channels int) *archive.Data {
	if data.Err() != nil || channels < 1 {
		return data
	}
	size := data.Size() - data.Size()%int64(ima.XboxBlockSize*channels)
	return archive.Packed(size, func() (io.Reader, error) {
		stored, err := data.Slice(0, size).Bytes()
		turned := make([]byte, 0, len(stored))
		for turns := range slices.Chunk(stored, 4*channels) {
			for at := 0; at < 2*channels; at += 2 {
				turned = append(turned, turns[at], turns[at+1], turns[2*channels+at], turns[2*channels+at+1])
			}
		}
		return bytes.NewReader(turned), err
	})
}

// HasFiles reports whether the sample is in a codec that is decoded from its [Sample.Files].
func (s Sample) HasFiles() bool { return s.codec() == MPEG || s.codec() == XMA }

// Files gives the sample as ordinary files, whose channels together are its own:
// MPEG streams of one or two channels each, or a WAV that holds XMA2.
func (s Sample) Files() ([][]byte, error) {
	data, err := s.data.Bytes()
	switch {
	case err != nil:
		return nil, err
	case s.codec() == MPEG:
		return s.mpegStreams(data)
	case s.codec() == XMA:
		return [][]byte{s.xmaFile(data)}, nil
	}
	return nil, nil
}

// mpegStreams drops the padding between frames, which may be junk, and deals the frames out in turn.
func (s Sample) mpegStreams(data []byte) ([][]byte, error) {
	first, found := readMPEGHeader(data)
	if !found {
		return nil, errors.New("it does not start with a frame of MPEG Layer II or III")
	}
	channels, padding := int(s.header.Channels), int64(1)
	streams := make([][]byte, 1)
	switch {
	case channels > 2:
		padding = 16
		streams = make([][]byte, (channels+first.channels-1)/first.channels)
	case first.isLayer3 && s.bankFlags&flagAligned != 0:
		padding = 4
	case first.isLayer3 && s.bankFlags&flagPaddedMPEG != 0:
		padding = 2
	}
	for turn := 0; ; turn = (turn + 1) % len(streams) {
		frame, found := readMPEGHeader(data)
		if !found || frame.size > len(data) {
			return streams, nil
		}
		streams[turn] = append(streams[turn], data[:frame.size]...)
		data = data[min(int(archive.RoundUp(int64(frame.size), padding)), len(data)):]
	}
}

type mpegFrame struct {
	size, channels int
	isLayer3       bool
}

// The bit rates, in thousands, by a header's index.
var (
	layer2Rates = [16]int{0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384}
	layer3Rates = [16]int{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}
	lowRates    = [16]int{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160} // of MPEG 2 and 2.5
)

func readMPEGHeader(data []byte) (frame mpegFrame, found bool) {
	const mpeg1, layer2, layer3, mono = 3, 2, 1, 3
	if len(data) < 4 || data[0] != 0xFF || data[1] < 0xE0 {
		return frame, false
	}
	version, layer := data[1]>>3&3, data[1]>>1&3
	frame = mpegFrame{channels: 2, isLayer3: layer == layer3}
	if data[3]>>6 == mono {
		frame.channels = 1
	}
	samples, bitRates := 1152, lowRates
	switch {
	case version == mpeg1 && frame.isLayer3:
		bitRates = layer3Rates
	case version == mpeg1:
		bitRates = layer2Rates
	case frame.isLayer3:
		samples = 576
	}
	rate := [4]int{44100, 48000, 32000}[data[2]>>2&3] * [4]int{1, 0, 2, 4}[version] / 4
	bitRate := 1000 * bitRates[data[2]>>4]
	if rate == 0 || bitRate == 0 || layer != layer2 && layer != layer3 {
		return frame, false
	}
	frame.size = samples/8*bitRate/rate + int(data[2]>>1&1)
	return frame, true
}

// xmaFormat mirrors Microsoft's XMA2WAVEFORMATEX.
type xmaFormat struct {
	Tag, Channels               uint16
	Rate, BytesASecond          uint32
	BlockAlign, Bits, ExtraSize uint16
	Streams                     uint16
	Speakers, Frames, BlockSize uint32
	PlayStart, PlayLength       uint32
	_                           [9]byte // the loop
	Encoder                     uint8
	Blocks                      uint16
}

func (s Sample) xmaFile(data []byte) []byte {
	const blockSize = 0x8000
	h := s.header
	format, _ := binary.Append(nil, little, xmaFormat{ // a fixed-size struct cannot fail
		Tag: 0x166, Channels: h.Channels, Rate: h.Rate, BytesASecond: 2 * uint32(h.Channels) * h.Rate,
		BlockAlign: 2 * h.Channels, Bits: 16, ExtraSize: 34, Streams: (h.Channels + 1) / 2,
		Speakers: 1<<h.Channels - 1, Frames: h.Frames, BlockSize: blockSize, PlayLength: h.Frames,
		Encoder: 4, Blocks: uint16((len(data) + blockSize - 1) / blockSize),
	})
	chunk := func(name string, body []byte) []byte {
		return append(wire.AppendWords(little, []byte(name), uint32(len(body))), body...)
	}
	return chunk("RIFF", slices.Concat([]byte("WAVE"), chunk("fmt ", format), chunk("data", data)))
}
