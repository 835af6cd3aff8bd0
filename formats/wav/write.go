package wav

import (
	"fmt"
	"io"
	"math"
	"time"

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
