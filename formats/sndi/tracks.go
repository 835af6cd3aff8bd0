package sndi

import (
	"errors"
	"io"

	codec "rummage/audio/vag"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sound"
	"rummage/formats/vag"
)

// tracks gives how many mono tracks take turns in the asset, and the bytes in a turn.
func (e Entry) tracks() (count int, turn int64) {
	if e.layout.Platform() != hip.PS2 || e.layout == ps2Scooby {
		return 1, 0
	}
	h, _, _ := vag.ParseHeader(e.header)
	if h.TurnSize == 0 || h.TurnSize%codec.FrameSize != 0 || h.TrackCount < 2 || h.TrackCount > maxTracks {
		return 1, 0
	}
	return int(h.TrackCount), int64(h.TurnSize)
}

// sizesOneTrack reports whether the entry's size is that of one track. No source
// says whether it is that or the size of all, so the asset's size decides.
func (e Entry) sizesOneTrack(assetSize int64) bool {
	count, _ := e.tracks()
	return e.Size()*int64(count) <= assetSize
}

func (e Entry) vagTracks(data *archive.Data) (streams []*sound.Stream, failure error) {
	h, _, err := vag.ParseHeader(e.header)
	if err != nil {
		return nil, errors.New("its entry in the sound table is not a VAG header, which the game cannot play either")
	}
	count, turn := e.tracks()
	for track := range count {
		own := data.Slice(0, min(data.Size(), e.Size()))
		if count > 1 && e.sizesOneTrack(data.Size()) {
			own = trackOf(data, track, count, turn)
			own = own.Slice(0, min(own.Size(), e.Size()))
		} else if count > 1 {
			own = trackOf(own, track, count, turn)
		}
		s, err := h.Stream(own)
		if streams = append(streams, s); err != nil {
			failure = err
		}
	}
	return streams, failure
}

func trackOf(all *archive.Data, track, count int, turn int64) *archive.Data {
	round, first := turn*int64(count), turn*int64(track)
	size := all.Size()/round*turn + min(max(all.Size()%round-first, 0), turn)
	if all.Err() != nil {
		return archive.Missing(size, all.Err())
	}
	return archive.FromReaderAt(trackReader{all, first, turn, round}, size)
}

type trackReader struct {
	all                io.ReaderAt
	first, turn, round int64
}

func (t trackReader) ReadAt(p []byte, offset int64) (n int, err error) {
	for n < len(p) && err == nil {
		at := offset + int64(n)
		part := p[n:][:min(int64(len(p)-n), t.turn-at%t.turn)]
		var got int
		got, err = t.all.ReadAt(part, t.first+at/t.turn*t.round+at%t.turn)
		n += got
	}
	return n, err
}

// weave interleaves tracks, filling the shorter ones with silence.
func weave(tracks []*sound.Stream, turn int64) (woven []byte, longest int64, err error) {
	for _, s := range tracks {
		longest = max(longest, s.Data.Size())
	}
	round := turn * int64(len(tracks))
	size := archive.RoundUp(longest, turn) * int64(len(tracks))
	if size > archive.MaxInMemory {
		return nil, 0, sound.ErrTooLong
	}
	woven = make([]byte, size)
	for track, s := range tracks {
		frames, err := s.Data.Bytes()
		if err != nil {
			return nil, 0, err
		}
		for at := turn * int64(track); len(frames) > 0; at += round {
			frames = frames[copy(woven[at:at+turn], frames):]
		}
	}
	return woven, longest, nil
}
