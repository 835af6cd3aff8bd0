package sndi

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/dsp"
	"rummage/formats/hip"
	"rummage/formats/internal/wire"
	"rummage/formats/sound"
	"rummage/formats/vag"
	"rummage/formats/wav"
)

// dspAlignment is the step in which the GameCube copies sound, and so of an asset's size.
const dspAlignment = 32

// NewEntry returns an entry that has no sound yet: see [Entry.With].
func (t *Table) NewEntry(id uint32, class Class) Entry {
	return Entry{ID: id, Class: class, layout: t.Layout, header: make([]byte, shapes[t.Layout].entrySize)}
}

// With returns the entry for other streams, in a codec of its platform, and the bytes
// of their asset. What the entry holds that does not describe the sound is kept.
// old is the asset as it was, or nil.
func (e Entry) With(streams []*sound.Stream, old *archive.Data) (Entry, *archive.Data, error) {
	if count, _ := e.tracks(); len(streams) != 1 && len(streams) != count {
		return e, nil, fmt.Errorf("the sound has %d tracks, and its entry is for %d", len(streams), count)
	}
	var asset []byte
	var err error
	switch s := streams[0]; {
	case e.Class == Cutscene:
		err = errors.New("its samples are inside a cutscene, which cannot be edited")
	case e.layout == FMOD:
		err = e.setSample(s)
	case e.layout == Xbox:
		asset, err = e.setXbox(s)
	case e.layout.Platform() == hip.GameCube:
		asset, err = e.setDSP(s)
	default:
		asset, err = e.setVAG(streams, old)
	}
	return e, archive.FromBytes(asset), err
}

func (e *Entry) setSample(s *sound.Stream) (err error) {
	e.header, e.fault = nil, nil
	e.flags &^= flagLoops
	if s.Loop != nil {
		e.flags |= flagLoops
	}
	if e.Class == Streamed {
		e.flags |= flagStreamed
	}
	e.sample, err = e.sample.With(s)
	return err
}

func (e *Entry) setXbox(s *sound.Stream) ([]byte, error) {
	if s.Codec != sound.Xbox && s.Codec != sound.PCM16 {
		return nil, fmt.Errorf("the Xbox cannot play %s", s.Codec)
	}
	e.header = slices.Clone(e.header)
	clear(e.header[:xboxSizeAt])
	copy(e.header, wav.AppendFormat(nil, s))
	little.PutUint32(e.header[xboxSizeAt:], uint32(s.Data.Size()))
	e.header[xboxFlagsAt] &^= flagLoops
	if s.Loop != nil {
		e.header[xboxFlagsAt] |= flagLoops
	}
	return s.Data.Bytes()
}

func (e *Entry) setDSP(s *sound.Stream) ([]byte, error) {
	h, err := dsp.NewHeader(s)
	if err != nil {
		return nil, err
	}
	old, _ := dsp.ParseHeader(e.header)
	h.Spare = old.Spare
	e.header = big.AppendUint32(h.Bytes(), e.ID)
	frames, err := s.Data.Head(int(h.DataSize()))
	return wire.Pad(frames, dspAlignment, 0), err
}

func (e *Entry) setVAG(tracks []*sound.Stream, oldAsset *archive.Data) (asset []byte, err error) {
	h, err := vag.NewHeader(tracks[0])
	if err != nil {
		return nil, err
	}
	old, _, err := vag.ParseHeader(e.header)
	if err == nil {
		h.Version, h.Spare, h.Name = old.Version, old.Spare, old.Name
	}
	little.PutUint32(h.AssetID[:], e.ID)
	if _, turn := e.tracks(); len(tracks) > 1 {
		var longest int64
		asset, longest, err = weave(tracks, turn)
		h.TurnSize, h.TrackCount, h.DataSize = old.TurnSize, old.TrackCount, uint32(len(asset))
		if oldAsset != nil && e.sizesOneTrack(oldAsset.Size()) {
			h.DataSize = uint32(longest)
		}
	} else {
		asset, err = tracks[0].Data.Bytes()
	}
	if e.layout != ps2Scooby {
		e.header = h.Bytes(binary.LittleEndian)
		return asset, err
	}
	e.header = h.Bytes(binary.BigEndian)
	return slices.Concat(e.header, asset), err
}

// Relabel returns an asset with the entry's ID, in the layout whose assets hold one.
func (e Entry) Relabel(asset *archive.Data) (*archive.Data, error) {
	if e.layout != ps2Scooby {
		return asset, nil
	}
	raw, err := asset.Bytes()
	if err != nil || len(raw) < vag.HeaderSize || !vag.Matches(raw) || little.Uint32(raw[vagIDAt:]) == e.ID {
		return asset, err
	}
	little.PutUint32(raw[vagIDAt:], e.ID)
	return archive.FromBytes(raw), nil
}
