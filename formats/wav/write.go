package wav

import (
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/internal/riff"
	"rummage/formats/sound"
)

// Write decodes a stream into a 16-bit PCM file, with a "smpl" chunk if it loops.
// Its memory does not follow the stream's length.
func Write(w io.Writer, s *sound.Stream) error {
	if err := s.Validate(); err != nil {
		return err
	}
	decoded := *s
	decoded.Codec = sound.PCM16
	size := 2 * int64(s.Frames) * int64(s.Channels)
	return writeFile(w, &decoded, size, func() error {
		if s.Codec == sound.PCM16 {
			_, err := s.Data.Slice(0, size).WriteTo(w)
			return err
		}
		var raw []byte
		return s.Each(func(samples []int16) error {
			raw = sound.AppendPCM16(raw[:0], samples)
			_, err := w.Write(raw)
			return err
		})
	})
}

// WriteXbox writes a [sound.Xbox] stream as it is.
func WriteXbox(w io.Writer, s *sound.Stream) error {
	if s.Codec != sound.Xbox {
		return fmt.Errorf("the sound is %s, not %s", s.Codec, sound.Xbox)
	}
	size := s.Data.Size() &^ 1
	return writeFile(w, s, size, func() error {
		_, err := s.Data.Slice(0, size).WriteTo(w)
		return err
	})
}

// WithLoop gives a file that has no [Oddity] another loop, or none. Its samples and its other chunks stay.
func WithLoop(data *archive.Data, loop *audio.Loop) ([]byte, error) {
	raw, err := data.Bytes()
	if err != nil {
		return nil, err
	}
	file := riff.File{Data: archive.FromBytes(raw), Order: little}
	s, err := Read(file.Data)
	if err != nil {
		return nil, err
	}
	s.Loop = loop
	without := func(dropped ...string) []byte {
		body := []byte("WAVE")
		for at := int64(riff.FileHeaderSize); ; {
			tag, size := file.At(at)
			at += riff.HeaderSize
			if tag == "" || at+size > file.Size() {
				return appendChunk(nil, "RIFF", append(body, loopChunk(s)...))
			}
			if !slices.Contains(dropped, tag) {
				body = append(appendChunk(body, tag, raw[at:at+size]), make([]byte, size%2)...)
			}
			at = file.After(at, size)
		}
	}
	out := without("smpl", "wsmp")
	if left, err := Read(archive.FromBytes(out)); err == nil && loop == nil && left.Loop != nil {
		out = without("smpl", "wsmp", "cue ") // its markers are a loop too
	}
	return out, nil
}

func writeFile(w io.Writer, s *sound.Stream, dataSize int64, writeData func() error) error {
	before, after := appendChunk(nil, "fmt ", AppendFormat(nil, s)), loopChunk(s)
	if s.Codec != sound.PCM16 {
		before = appendChunk(before, "fact", append32(nil, s.Frames))
	}
	total := int64(len("WAVE")+len(before)+riff.HeaderSize+len(after)) + dataSize
	if total > math.MaxUint32 {
		return fmt.Errorf("the sound takes %d bytes, more than a WAV can hold", dataSize)
	}
	head := append(little.AppendUint32([]byte("RIFF"), uint32(total)), "WAVE"...)
	head = little.AppendUint32(append(append(head, before...), "data"...), uint32(dataSize))
	if _, err := w.Write(head); err != nil {
		return err
	}
	if err := writeData(); err != nil || len(after) == 0 {
		return err
	}
	_, err := w.Write(after)
	return err
}

func loopChunk(s *sound.Stream) []byte {
	if s.Loop == nil {
		return nil
	}
	const middleC = 60
	body := make([]byte, loopChunkSize)
	copy(body[8:], append32(nil, int(time.Second)/s.Rate, middleC))
	body[loopCountAt] = 1
	copy(body[loopStartAt:], append32(nil, s.Loop.Start, s.Loop.End-1))
	return appendChunk(nil, "smpl", body)
}

func appendChunk(dst []byte, tag string, body []byte) []byte {
	return append(append32(append(dst, tag...), len(body)), body...)
}
