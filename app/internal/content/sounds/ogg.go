package sounds

import (
	"bytes"
	"context"
	"encoding/binary"
	"math"

	"rummage/audio"
	"rummage/formats/archive"
)

const (
	oggPageHeaderSize = 27
	oggMaxPageSize    = 65307
	oggPositionAt     = 6
	vorbisMaxBlock    = 8192
	opusRate          = 48000
)

// readOgg takes the format from the first packet, and the length from the last page.
func readOgg(file *archive.Data) ([]Sound, error) {
	head, err := file.Head(archive.HeadSize)
	if err != nil {
		return nil, err
	}
	little := binary.LittleEndian
	s, skipped := Sound{Codec: "Ogg"}, 0
	if _, id, found := bytes.Cut(head, []byte("\x01vorbis")); found && len(id) >= 9 {
		s.Codec, s.Channels, s.Rate = "Ogg Vorbis", int(id[4]), int(little.Uint32(id[5:]))
	} else if _, id, found := bytes.Cut(head, []byte("OpusHead")); found && len(id) >= 4 {
		s.Codec, s.Channels, s.Rate, skipped = "Ogg Opus", int(id[1]), opusRate, int(little.Uint16(id[2:]))
	}
	tailSize := min(file.Size(), oggMaxPageSize)
	tail, err := file.Slice(file.Size()-tailSize, tailSize).Bytes()
	if at := bytes.LastIndex(tail, []byte("OggS\x00")); at >= 0 && len(tail)-at >= oggPageHeaderSize {
		if position := little.Uint64(tail[at+oggPositionAt:]); position <= math.MaxInt32 {
			s.Frames = max(int(position)-skipped, 0)
		}
	}
	s.decode = func(ctx context.Context) (*audio.Clip, error) {
		clip, err := ffmpegDecode(ctx, file)
		// Of a very short file, ffmpeg keeps the filling of the last block.
		if err == nil && s.Frames > 0 && clip.Frames() > s.Frames && clip.Frames() < s.Frames+vorbisMaxBlock {
			clip.Samples = clip.Samples[:s.Frames*clip.Channels]
		}
		return clip, err
	}
	return []Sound{s}, err
}
