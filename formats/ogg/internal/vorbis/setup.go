package vorbis

import (
	"bytes"
	"errors"
)

// maxValues bounds the codebooks of a file, which in real ones hold some 100,000 numbers.
const maxValues = 1 << 22

// setup reads the third header. After a fault it reads on harmlessly, so that its parts need not each return one.
type setup struct {
	bitReader
	faulty bool
	values int

	channels int
	books    []*codebook
	floors   []*floor
	residues []*residue
	mappings []*mapping
}

// mapping says how a block's channels are coded.
type mapping struct {
	couples [][2]int // of a magnitude and an angle
	groupOf []int    // for each channel
	groups  []group
}

type group struct {
	floor   *floor
	residue *residue
}

type mode struct {
	long bool
	*mapping
}

func (s *setup) require(holds bool) bool {
	s.faulty = s.faulty || !holds
	return holds
}

func (s *setup) failed() bool { return s.faulty || s.overran() }

func (s *setup) spend(values int) {
	s.values += values
	s.require(s.values <= maxValues)
}

// pick takes an item by its number from a list that is not empty.
func pick[T codebook | floor | residue | mapping](s *setup, list []*T, number int) *T {
	if !s.require(number < len(list)) {
		return list[0]
	}
	return list[number]
}

func readModes(packet []byte, channels int) ([]mode, error) {
	body, found := bytes.CutPrefix(packet, []byte("\x05vorbis"))
	s := &setup{bitReader: bitReader{data: body}, faulty: !found, channels: channels}
	for range s.read(8) + 1 {
		s.books = append(s.books, s.readCodebook())
	}
	for range s.read(6) + 1 {
		s.require(s.read(16) == 0)
	}
	for range s.read(6) + 1 {
		s.floors = append(s.floors, s.readFloor())
	}
	for range s.read(6) + 1 {
		s.residues = append(s.residues, s.readResidue())
	}
	for range s.read(6) + 1 {
		s.mappings = append(s.mappings, s.readMapping())
	}
	modes := make([]mode, s.read(6)+1)
	for i := range modes {
		modes[i].long = s.flag()
		s.require(s.read(32) == 0)
		modes[i].mapping = pick(s, s.mappings, s.read(8))
	}
	if !s.flag() || s.failed() {
		return nil, errors.New("the Vorbis headers are damaged, or of an early kind")
	}
	return modes, nil
}

func (s *setup) readMapping() *mapping {
	s.require(s.read(16) == 0)
	m := &mapping{groups: make([]group, 1), groupOf: make([]int, s.channels)}
	if s.flag() {
		m.groups = make([]group, s.read(4)+1)
	}
	if s.flag() {
		width := widthOf(s.channels - 1)
		for range s.read(8) + 1 {
			couple := [2]int{s.read(width), s.read(width)}
			s.require(couple[0] != couple[1] && max(couple[0], couple[1]) < s.channels)
			m.couples = append(m.couples, couple)
		}
	}
	s.require(s.read(2) == 0)
	for i := 0; len(m.groups) > 1 && i < s.channels; i++ {
		m.groupOf[i] = s.read(4)
		s.require(m.groupOf[i] < len(m.groups))
	}
	for i := range m.groups {
		s.read(8)
		m.groups[i] = group{pick(s, s.floors, s.read(8)), pick(s, s.residues, s.read(8))}
	}
	return m
}
