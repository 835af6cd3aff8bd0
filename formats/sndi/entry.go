package sndi

import (
	"errors"
	"fmt"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/dsp"
	"rummage/formats/fsb"
	"rummage/formats/hip"
	"rummage/formats/sound"
	"rummage/formats/vag"
	"rummage/formats/wav"
)

// Entry describes one sound asset.
type Entry struct {
	ID    uint32
	Class Class

	layout Layout
	header []byte // as stored, but perhaps with an old ID

	// In an FMOD table, instead of a header:
	flags  byte
	sample fsb.Sample
	fault  error // why there is no sample
	slot
}

const (
	maxStrayHeaders = 8
	maxTracks       = 64
)

func (e Entry) inBank() bool { return e.layout == FMOD && e.Class != Cutscene }

func (e Entry) stored() []byte {
	raw := slices.Clone(e.header)
	e.layout.order().PutUint32(raw[shapes[e.layout].idAt:], e.ID)
	return raw
}

// Positioned reports whether the table shows that the game places the sound in 3D.
func (e Entry) Positioned() bool { return e.sample.Positioned() }

// Streams describes the sound, given its asset's bytes, or nil for what the table alone
// says. Only a PlayStation 2 stream has several: they are separate tracks.
//
// With an error there may still be streams, which are good for showing and not for decoding.
func (e Entry) Streams(asset *archive.Data) ([]*sound.Stream, error) {
	if e.inBank() {
		return e.bankStream()
	}
	if asset == nil {
		asset = archive.Missing(e.Size(), errors.New("its asset is not in this archive"))
	}
	data := e.samples(asset)
	var streams []*sound.Stream
	var err error
	switch e.layout.Platform() {
	case hip.GameCube:
		h, _ := dsp.ParseHeader(e.header) // the entry has its length
		streams = append(streams, h.Stream(data))
	case hip.Xbox:
		s, _ := wav.ParseFormat(e.header[:xboxSizeAt], data.Slice(0, min(data.Size(), e.Size()))) // likewise
		if little.Uint32(e.header[xboxFlagsAt:])&flagLoops != 0 {
			s.SetLoop(0, s.Frames)
		}
		streams = append(streams, s)
	default:
		streams, err = e.vagTracks(data)
	}
	if err == nil && asset.Size() == 0 {
		err = errors.New("its asset is empty")
	}
	for _, s := range streams {
		if err == nil {
			s.Warning = e.Mismatch(asset)
			s.Frames = min(s.Frames, s.Capacity())
			if s.Loop != nil {
				s.SetLoop(s.Loop.Start, s.Loop.End)
			}
			err = s.Validate()
		}
	}
	return streams, err
}

func (e Entry) bankStream() ([]*sound.Stream, error) {
	if e.fault != nil {
		return nil, e.fault
	}
	s, err := e.sample.Stream()
	// The record alone decides looping, and the sample's own loop end is often stale.
	if s.Loop = nil; e.flags&flagLoops != 0 {
		s.SetLoop(e.sample.LoopStart(), s.Frames)
	}
	return []*sound.Stream{s}, err
}

// Size is how many bytes of samples the table promises, in the asset or in a bank.
func (e Entry) Size() int64 {
	switch {
	case e.inBank():
		if streams, _ := e.bankStream(); len(streams) > 0 {
			return streams[0].Data.Size()
		}
		return 0
	case e.layout.Platform() == hip.GameCube:
		h, _ := dsp.ParseHeader(e.header)
		return h.DataSize()
	case e.layout == Xbox:
		return int64(little.Uint32(e.header[xboxSizeAt:]))
	}
	h, _, _ := vag.ParseHeader(e.header)
	return int64(h.DataSize)
}

// samples returns an asset without the file headers that it begins with. One belongs
// there in Scooby-Doo on the PlayStation 2; the others were left by a modding tool.
func (e Entry) samples(asset *archive.Data) *archive.Data {
	for range maxStrayHeaders {
		head, _ := asset.Head(archive.HeadSize) // what cannot be read fails later, with its cause
		var skip int64
		switch platform := e.layout.Platform(); {
		case platform == hip.GameCube && dsp.Matches(head):
			skip = dsp.HeaderSize
		case platform == hip.PS2 && vag.Matches(head):
			skip = min(vag.HeaderSize, asset.Size())
		case platform == hip.Xbox && wav.Matches(head):
			if s, err := wav.Read(asset); err == nil {
				return s.Data
			}
		}
		if skip == 0 {
			break
		}
		asset = asset.Slice(skip, asset.Size()-skip)
	}
	return asset
}

// Mismatch says how an asset's bytes are at odds with the entry, or is empty.
func (e Entry) Mismatch(asset *archive.Data) string {
	if e.Class == Cutscene || asset.Err() != nil || e.inBank() && asset.Size() == 0 {
		return ""
	}
	if e.inBank() {
		return "the game ignores the asset's bytes, as it keeps its sounds in the sound table"
	}
	data, ownHeader := e.samples(asset), int64(0)
	if e.layout == ps2Scooby {
		ownHeader = vag.HeaderSize
	}
	held, promised := data.Size(), e.Size()
	switch header := asset.Size() - held; {
	case header > ownHeader:
		return fmt.Sprintf("the asset has %d bytes of file header, which the game plays as noise", header-ownHeader)
	case header < ownHeader:
		return "the asset lacks the VAG header that this game expects"
	}
	if e.layout.Platform() == hip.GameCube {
		return e.dspMismatch(data)
	}
	if count, turn := e.tracks(); count > 1 && held >= promised && held <= int64(count)*archive.RoundUp(promised, turn) {
		return ""
	}
	if held != promised && asset.Size() != promised {
		return sizeMismatch(held, promised)
	}
	return ""
}

func (e Entry) dspMismatch(data *archive.Data) string {
	h, _ := dsp.ParseHeader(e.header)
	if data.Size() < h.DataSize() {
		return sizeMismatch(data.Size(), h.DataSize())
	}
	if first, _ := data.Head(1); len(first) == 1 && uint16(first[0]) != h.Channel.Start.Header {
		return "the asset's first frame is not the one that the sound table describes"
	}
	return ""
}

func sizeMismatch(held, promised int64) string {
	return fmt.Sprintf("the asset has %d bytes of sound, and the sound table says %d", held, promised)
}
