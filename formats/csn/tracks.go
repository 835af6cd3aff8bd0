package csn

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"sort"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

// Track is a cutscene's sound in one language.
type Track struct {
	Channels []*Channel // one, or the left and the right; tracks may share one
	Language int        // its row in the track table, from 1; 0 if it has none
}

// Channel is one stream of sound, which is spread over the slices.
type Channel struct {
	ID   uint32
	Name string // may be empty

	spans []span
	ends  []int64 // of each span, within the stream
}

// span is a run of the cutscene's bytes.
type span struct{ offset, size int64 }

func (ch *Channel) size() int64 {
	if len(ch.ends) == 0 {
		return 0
	}
	return ch.ends[len(ch.ends)-1]
}

// soundRecords sorts the sound records into channels.
type soundRecords struct {
	byOrder  bool // the early games tell left from right by their order in a slice, and the later by ID
	inSlice  int
	channels []*Channel
}

func (s *soundRecords) add(id uint32, held span) error {
	const pair, languages = 2, 32
	at, most := s.inSlice, pair
	if !s.byOrder {
		at, most = indexOf(s.channels, id), pair*languages
	}
	s.inSlice++
	if at < 0 || at == len(s.channels) {
		if len(s.channels) == most {
			return fmt.Errorf("it has more than %d channels of sound", most)
		}
		at, s.channels = len(s.channels), append(s.channels, &Channel{ID: id})
	}
	ch := s.channels[at]
	ch.spans, ch.ends = append(ch.spans, held), append(ch.ends, ch.size()+held.size)
	return nil
}

func indexOf(channels []*Channel, id uint32) int {
	return slices.IndexFunc(channels, func(ch *Channel) bool { return ch.ID == id })
}

// trackForm is the shape of a track table: two names, or rows of two IDs and two names.
type trackForm struct{ rows, nameSize int }

// trackForms are by the offset at which the table ends.
var trackForms = map[int64]trackForm{0x50: {0, 16}, 0x830: {32, 28}, 0x1030: {32, 60}}

func (f trackForm) tracks(table []byte, order binary.ByteOrder, channels []*Channel) (tracks []Track) {
	name := func(names []byte, side int) string { return wire.Name(names[side*f.nameSize:][:f.nameSize]) }
	if f.rows == 0 && len(channels) > 0 {
		for side, ch := range channels {
			ch.Name = name(table, side)
		}
		return []Track{{Channels: channels}}
	}
	listed := map[*Channel]bool{}
	for language := range f.rows {
		row, track := table[language*len(table)/f.rows:], Track{Language: language + 1}
		for side := range 2 {
			id := order.Uint32(row[4*side:])
			if at := indexOf(channels, id); at >= 0 && id != 0 && !slices.Contains(track.Channels, channels[at]) {
				channels[at].Name, listed[channels[at]] = name(row[8:], side), true
				track.Channels = append(track.Channels, channels[at])
			}
		}
		repeats := slices.ContainsFunc(tracks, func(t Track) bool { return slices.Equal(t.Channels, track.Channels) })
		if len(track.Channels) > 0 && !repeats {
			tracks = append(tracks, track)
		}
	}
	for _, ch := range channels {
		if !listed[ch] {
			tracks = append(tracks, Track{Channels: []*Channel{ch}})
		}
	}
	return tracks
}

// bytesOf joins a channel's records.
func (c *Cutscene) bytesOf(ch *Channel) *archive.Data {
	return archive.FromReaderAt(channelReader{c.data, ch}, ch.size())
}

type channelReader struct {
	cutscene io.ReaderAt
	*Channel
}

func (r channelReader) ReadAt(p []byte, offset int64) (n int, err error) {
	first := sort.Search(len(r.ends), func(i int) bool { return r.ends[i] > offset })
	for i := first; n < len(p); i++ {
		if i == len(r.spans) {
			return n, io.EOF
		}
		left := r.ends[i] - offset - int64(n)
		if left == 0 {
			continue
		}
		part := p[n:][:min(int64(len(p)-n), left)]
		if _, err := r.cutscene.ReadAt(part, r.spans[i].offset+r.spans[i].size-left); err != nil {
			return n, err
		}
		n += len(part)
	}
	return n, nil
}

// deal lays a channel's bytes over its records, in a copy of the cutscene's.
func (c *Cutscene) deal(raw []byte, ch *Channel, stream []byte) error {
	if c.shifted {
		return errors.New(
			"its records skip bytes, which the games and other tools read differently, so it is not safe to change")
	}
	if int64(len(raw)) != c.data.Size() {
		return errors.New("these are not the cutscene's bytes")
	}
	for _, s := range ch.spans {
		stream = stream[copy(raw[s.offset:s.offset+s.size], stream):]
	}
	return nil
}
