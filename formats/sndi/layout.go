// Package sndi reads and writes the SNDI asset, the sound table of a HIP archive.
//
// A sound asset holds bare samples. What they mean is in the table: a few counts,
// then a header for each resident sound, each streamed one and each cutscene, in the
// platform's own form and with the asset's ID. The later GameCube games differ: their
// sound assets are empty, and the table holds whole FSB3 banks.
package sndi

import (
	"encoding/binary"
	"errors"
	"fmt"

	"rummage/formats/dsp"
	"rummage/formats/hip"
	"rummage/formats/vag"
)

// Layout is one of the forms that a table takes.
type Layout int

// The layouts.
const (
	GameCubeScooby Layout = iota
	GameCubeBFBB
	FMOD
	Xbox
	ps2Scooby // big-endian headers, which the assets repeat
	ps2
	ps2WithID // opens with the table's own ID
	layoutCount
)

// Class says when the game loads a sound.
type Class int

// The classes, in the order in which a table lists them.
const (
	Resident Class = iota
	Streamed
	Cutscene // its samples are in a cutscene, not in its asset
)

const (
	dspEntrySize  = dsp.HeaderSize + 4
	xboxEntrySize = 44
	xboxSizeAt    = 20
	xboxIDAt      = 24
	xboxFlagsAt   = 28
	vagIDAt       = 8
)

// shape says where the counts and the IDs of a layout lie.
type shape struct {
	platform  string
	headSize  int
	countsAt  []int // for each class
	entrySize int
	idAt      int
}

var shapes = [layoutCount]shape{
	GameCubeScooby: {hip.GameCube, 12, []int{0, 8}, dspEntrySize, dsp.HeaderSize},
	GameCubeBFBB:   {hip.GameCube, 16, []int{0, 8, 12}, dspEntrySize, dsp.HeaderSize},
	FMOD:           {hip.GameCube, fmodHeadSize, nil, dspEntrySize, dsp.HeaderSize}, // the entries of cutscenes
	Xbox:           {hip.Xbox, 12, []int{0, 4, 8}, xboxEntrySize, xboxIDAt},
	ps2Scooby:      {hip.PS2, 8, []int{0, 4}, vag.HeaderSize, vagIDAt},
	ps2:            {hip.PS2, 8, []int{0, 4}, vag.HeaderSize, vagIDAt},
	ps2WithID:      {hip.PS2, 12, []int{4, 8}, vag.HeaderSize, vagIDAt},
}

var big, little = binary.BigEndian, binary.LittleEndian

// Platform is the console that has the layout.
func (l Layout) Platform() string { return shapes[l].platform }

// PacksResidents reports whether the game finds each resident sound by adding up the sizes of those before it in the table.
func (l Layout) PacksResidents() bool { return l == ps2 || l == ps2WithID }

func (l Layout) order() hip.Order { return hip.ByteOrder(l.Platform()) }

// LayoutOf returns the layout that a game has on a platform.
func LayoutOf(game, platform string) (Layout, error) {
	switch {
	case platform == hip.Xbox || platform == hip.PC:
		return Xbox, nil
	case platform == hip.GameCube && game == hip.Scooby:
		return GameCubeScooby, nil
	case platform == hip.GameCube && game == hip.BFBB:
		return GameCubeBFBB, nil
	case platform == hip.GameCube:
		return FMOD, nil
	case platform != hip.PS2:
		return 0, errors.New("nothing in this archive tells which console it is for, so its sound format is unknown")
	case game == hip.Scooby:
		return ps2Scooby, nil
	case game == hip.Incredibles || game == hip.Underminer || game == hip.Ratatouille:
		return ps2WithID, nil
	}
	return ps2, nil
}

// headSize is enough of a table to tell its layout.
const headSize = 64

// detect holds each layout's counts against the size. Several can fit, so the
// archive's own comes first; that one may also have bytes to spare.
func detect(head []byte, size int64, game, platform string) (Layout, error) {
	own, err := LayoutOf(game, platform)
	known := err == nil
	if known && own.size(head) == size {
		return own, nil
	}
	// The layouts with a signature in their entries go first, as Xbox's has none.
	for _, l := range []Layout{ps2, ps2WithID, FMOD, GameCubeBFBB, GameCubeScooby, Xbox} {
		if l.size(head) != size {
			continue
		}
		if l == ps2 {
			if _, order, _ := vag.ParseHeader(head[shapes[l].headSize:]); order == big || game == hip.Scooby {
				return ps2Scooby, nil
			}
		}
		return l, nil
	}
	if want := own.size(head); known && want > size {
		return 0, fmt.Errorf("truncated: the sound table ends at offset %d, and its counts call for %d bytes", size, want)
	} else if known && want > int64(shapes[own].headSize) {
		return own, nil
	}
	return 0, fmt.Errorf("the sound table's %d bytes fit none of its known layouts", size)
}

// size is what a table that begins with head would measure, or -1 if it cannot have the layout.
func (l Layout) size(head []byte) int64 {
	s := shapes[l]
	if len(head) < s.headSize {
		return -1
	}
	if l == FMOD {
		return parseFMODHead(head).size()
	}
	var count int64
	for _, at := range s.countsAt {
		count += int64(l.order().Uint32(head[at:]))
	}
	first := head[s.headSize:]
	hasSignature := vag.Matches(first) || len(first) >= 4 && string(first[:4]) == "RIFF"
	if s.platform == hip.PS2 && count > 0 && !hasSignature {
		return -1
	}
	return int64(s.headSize) + count*int64(s.entrySize)
}
