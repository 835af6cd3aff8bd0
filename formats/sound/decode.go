package sound

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"rummage/audio"
	"rummage/audio/dsp"
	"rummage/audio/ima"
	"rummage/audio/vag"
	"rummage/formats/archive"
	"rummage/formats/internal/msadpcm"
)

// runSamples is about how much is decoded at a time: little enough to stay in the cache.
const runSamples = 128 << 10

// MaxSamples is the most that is decoded into memory, all channels together.
const MaxSamples = archive.MaxInMemory / 2

// ErrTooLong says that a sound has more than [MaxSamples].
var ErrTooLong = fmt.Errorf("the sound is over the limit of %d samples", MaxSamples)

// Decode decodes the whole stream.
func (s *Stream) Decode(ctx context.Context) (*audio.Clip, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if s.Frames > MaxSamples/s.Channels {
		return nil, ErrTooLong
	}
	clip := &audio.Clip{Rate: s.Rate, Channels: s.Channels, Loop: s.Loop, Region: s.Region}
	clip.Samples = make([]int16, 0, s.Frames*s.Channels)
	notes, err := s.each(func(samples []int16) error {
		clip.Samples = append(clip.Samples, samples...)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	clip.Notes = slices.Concat(s.Notes, notes)
	return clip, nil
}

// Changes returns the notes that [Stream.Decode] would give. It reads the samples only if they may give one.
func (s *Stream) Changes() ([]string, error) {
	codec := pcmCodecs[s.Codec]
	if codec.float == nil && s.Codec != PCM24In32 {
		return s.Notes, nil
	}
	if err := s.Validate(); err != nil {
		return nil, err
	}
	_, notes, err := s.pcmDecoder(codec)
	return slices.Concat(s.Notes, notes), err
}

// Each decodes the stream a run at a time, in memory that does not follow its
// length. The samples are interleaved, and are valid until take returns.
func (s *Stream) Each(take func(samples []int16) error) error {
	_, err := s.each(take)
	return err
}

func (s *Stream) each(take func(samples []int16) error) (notes []string, err error) {
	if err := s.Validate(); err != nil || s.Frames == 0 {
		return nil, err
	}
	var decode decodeFunc
	if codec, ok := pcmCodecs[s.Codec]; ok {
		decode, notes, err = s.pcmDecoder(codec)
	} else {
		decode = s.decoder()
	}
	if err != nil {
		return nil, err
	}
	return notes, s.decodeRuns(decode, take)
}

// runBlocks is how many blocks of so many frames are decoded at a time.
func (s *Stream) runBlocks(frames int) int {
	return (min(s.Frames, runSamples/s.Channels) + frames - 1) / frames
}

// decodeRuns has a long stream decoded on another core, a few runs ahead of take.
func (s *Stream) decodeRuns(decode decodeFunc, take func(samples []int16) error) error {
	const ahead = 4
	runs, err := s.newRuns(decode)
	if err != nil {
		return err
	}
	if s.Frames <= ahead*runs.frames {
		room := runs.newRoom()
		for err == nil && runs.left > 0 {
			var samples []int16
			if samples, err = runs.next(room); err == nil {
				err = take(samples)
			}
		}
		return err
	}
	free, decoded := make(chan []int16, ahead), make(chan []int16, ahead)
	for range ahead {
		free <- runs.newRoom()
	}
	var readErr error
	go func() {
		defer close(decoded)
		for room := range free {
			if room, readErr = runs.next(room); readErr != nil {
				return
			}
			decoded <- room
			if runs.left <= 0 {
				return
			}
		}
	}()
	for samples := range decoded {
		if err != nil {
			continue // until the decoder has stopped
		}
		if err = take(samples); err != nil {
			close(free)
		} else {
			free <- samples[:cap(samples)]
		}
	}
	return cmp.Or(err, readErr)
}

// runs reads and decodes a stream in turn.
type runs struct {
	*Stream
	decode       decodeFunc
	source       io.Reader
	raw          []byte
	unread       int64
	frames, left int // in a run, and in the rest of the stream
}

func (s *Stream) newRuns(decode decodeFunc) (*runs, error) {
	source, err := s.Data.Open()
	size, frames := s.block()
	blocks := s.runBlocks(frames)
	return &runs{s, decode, source, make([]byte, blocks*size), s.Data.Size(), blocks * frames, s.Frames}, err
}

func (r *runs) newRoom() []int16 { return make([]int16, r.frames*r.Channels+spare) }

func (r *runs) next(room []int16) ([]int16, error) {
	size, frames := r.block()
	count := min(r.left, r.frames)
	run := r.raw[:(count+frames-1)/frames*size]
	n, err := io.ReadFull(r.source, run[:min(int64(len(run)), r.unread)])
	if err != nil {
		return nil, err
	}
	r.unread -= int64(n)
	r.left -= count
	clear(run[n:])
	r.decode(room, run)
	return room[:count*r.Channels], nil
}

// spare is room for the sample that an Xbox block's unused nibble gives.
const spare = 1

// decodeFunc decodes whole blocks. It may keep state from one call to the next.
type decodeFunc func(dst []int16, blocks []byte)

// decoder returns a function that decodes a run of all channels of ADPCM.
func (s *Stream) decoder() decodeFunc {
	_, frames := s.block()
	frames *= s.runBlocks(frames)
	if s.Channels == 1 {
		return s.channelDecoder(0)
	}
	if s.Codec == DSP && s.Channels == 2 && s.Interleave == DSPInterleave {
		left, right := dsp.NewDecoder(s.DSP[0]), dsp.NewDecoder(s.DSP[1])
		return func(dst []int16, blocks []byte) { dsp.DecodeStereo(dst, blocks, left, right) }
	}
	channels, plane := make([]decodeFunc, s.Channels), make([]int16, frames+spare)
	for i := range channels {
		channels[i] = s.channelDecoder(i)
	}
	return func(dst []int16, blocks []byte) {
		for at, decode := range channels {
			decode(plane, blocks)
			spread(dst[at:], plane[:frames], len(channels))
		}
	}
}

func spread(dst, plane []int16, stride int) {
	at := 0
	for _, sample := range plane {
		dst[at] = sample
		at += stride
	}
}

func (s *Stream) channelDecoder(channel int) decodeFunc {
	switch s.Codec {
	case DSP:
		return s.fromTurns(channel, dsp.FrameSize, dsp.NewDecoder(s.DSP[channel]).Decode)
	case VAG:
		return s.fromTurns(channel, vag.FrameSize, new(vag.Decoder).Decode)
	}
	size, frames := s.block()
	isMicrosoft := s.Codec == Microsoft
	return func(dst []int16, blocks []byte) {
		for ; len(blocks) > 0; blocks, dst = blocks[size:], dst[frames:] {
			if isMicrosoft {
				msadpcm.Decode(dst, blocks[:size], channel, s.Channels, s.Predictors)
			} else {
				ima.Decode(dst, blocks[:size], channel, s.Channels)
			}
		}
	}
}

// fromTurns makes a decoder of mono frames read one channel of several.
func (s *Stream) fromTurns(channel, frameSize int, decode decodeFunc) decodeFunc {
	if s.Channels == 1 {
		return decode
	}
	var own []byte
	return func(dst []int16, blocks []byte) {
		own = s.appendChannel(own[:0], blocks, channel, frameSize)
		decode(dst, own)
	}
}

// appendChannel picks one channel's turns out of interleaved bytes.
func (s *Stream) appendChannel(dst, all []byte, channel, frameSize int) []byte {
	turn := s.Interleave
	if turn == 0 {
		turn = frameSize
	}
	stride := turn * s.Channels
	for at := channel * turn; at+turn <= len(all); at += stride {
		dst = append(dst, all[at:at+turn]...)
	}
	return dst
}
