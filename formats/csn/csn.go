// Package csn reads the cutscenes of HIP archives, and replaces their sound.
//
// A cutscene (CSN) is a header, its models, and then slices of time, each padded to a sector.
// A slice is a list of records: what each model does then, the camera, and the next stretch of
// each sound channel. A channel has no header: the archive's sound table gives its codec and rate.
// The game reads not the cutscene's own header but a copy, in a table of contents (CTOC).
//
// The layout is from the BFBB decompilation (bfbbdecomp/bfbb), Industrial Park and the Heavy
// Iron Modding wiki. It has met no real cutscene, so everything that can be tested on a file is.
package csn

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"rummage/formats/archive"
)

// Cutscene is what the headers of a cutscene and of its records say.
type Cutscene struct {
	ID      uint32
	Header  []byte // what a table of contents repeats
	Seconds float64
	Slices  int
	Parts   []Part // in the order of their first appearance, but for the sound
	Tracks  []Track

	data    *archive.Data
	order   binary.ByteOrder
	shifted bool // some record's data does not follow its header at once
}

// Part is the records of one kind and ID.
type Part struct {
	Kind Kind
	ID   uint32
	Size int64 // 0 for a model that is the archive's own
}

// Kind is what a record holds.
type Kind uint32

const (
	modelRecord Kind = 1
	soundRecord Kind = 5
)

var kindNames = map[Kind]string{
	modelRecord: "Model", 2: "Animation", 3: "Camera", 4: "Morph", soundRecord: "Sound",
	6: "Vertex-animated model", 7: "Vertex animation",
}

// String is the kind in plain words.
func (k Kind) String() string {
	if name, known := kindNames[k]; known {
		return name
	}
	return fmt.Sprintf("Record of type %d", uint32(k))
}

// header mirrors the bytes.
type header struct {
	Magic, ID, Models, Slices                uint32
	LargestModel, LargestEven, LargestOdd    uint32
	Size                                     uint32
	Visibilities, VisibilityWords, Breaks, _ uint32
}

// record mirrors the bytes.
type record struct {
	Kind           Kind
	ID, Size, Skip uint32
}

// slice mirrors the bytes.
type slice struct {
	Start, End     float32
	Records, Index uint32
}

const (
	headerSize = 48
	recordSize = 16 // and the step in which records lie
	sliceSize  = 16

	maxHeader  = 16 << 20
	maxRecords = 1 << 20
)

func orderOf(head []byte) binary.ByteOrder {
	switch string(head[:min(len(head), 4)]) {
	case "CTSN":
		return binary.LittleEndian
	case "NSTC":
		return binary.BigEndian
	}
	return nil
}

// Matches reports whether a file begins as a cutscene does.
func Matches(head []byte) bool { return orderOf(head) != nil }

func parseHeader(raw []byte) (h header, order binary.ByteOrder, err error) {
	if order = orderOf(raw); order == nil {
		return h, nil, errors.New("it does not begin as a cutscene does")
	}
	if _, err := binary.Decode(raw, order, &h); err != nil {
		return h, nil, fmt.Errorf("truncated: the cutscene's header ends at offset %d", len(raw))
	}
	if h.Size < headerSize || h.Size > maxHeader {
		return h, nil, fmt.Errorf("the cutscene's header cannot have the %d bytes that it claims", h.Size)
	}
	return h, order, nil
}

// Read reads a cutscene's headers, and none of its records' data.
func Read(data *archive.Data) (*Cutscene, error) {
	data, err := data.Seekable()
	if err != nil {
		return nil, err
	}
	head, err := data.Head(headerSize)
	if err != nil {
		return nil, err
	}
	h, order, err := parseHeader(head)
	if err != nil {
		return nil, err
	}
	c := &Cutscene{ID: h.ID, Slices: int(h.Slices), data: data, order: order}
	if c.Header, err = data.Slice(0, int64(h.Size)).Bytes(); err != nil {
		return nil, err
	}
	// Only the track table has no count, so what is left over tells its form.
	modelsAt := int64(h.Size) - recordSize*int64(h.Models) - 4*(int64(h.Slices)+1) -
		4*int64(h.VisibilityWords) - 8*int64(h.Breaks)
	form, known := trackForms[modelsAt]
	if !known {
		return nil, fmt.Errorf("the cutscene's header has an unknown form: its track table would end at offset %d",
			modelsAt)
	}
	r := reader{Cutscene: c, parts: map[Part]int{}, sounds: soundRecords{byOrder: form.rows == 0}}
	if err := r.readAll(h, modelsAt); err != nil {
		return nil, err
	}
	c.Tracks = form.tracks(c.Header[headerSize:modelsAt], order, r.sounds.channels)
	return c, nil
}

type reader struct {
	*Cutscene
	parts   map[Part]int // where each is in the list, by its kind and ID
	sounds  soundRecords
	records int
}

func (r *reader) readAll(h header, modelsAt int64) error {
	rest := r.Header[modelsAt:]
	for range h.Models {
		var model record
		_, _ = binary.Decode(rest, r.order, &model) // the counts were held against the size
		r.addPart(model)
		rest = rest[recordSize:]
	}
	for index := range h.Slices {
		start, end := int64(r.order.Uint32(rest[4*index:])), int64(r.order.Uint32(rest[4*index+4:]))
		if start < int64(h.Size) || end-start < sliceSize {
			return fmt.Errorf("slice %d of the cutscene cannot lie from offset %d to %d", index, start, end)
		}
		if err := r.readSlice(index, start, min(end, r.data.Size())); err != nil {
			return fmt.Errorf("slice %d of the cutscene: %w", index, err)
		}
	}
	return nil
}

func (r *reader) addPart(rec record) {
	part := Part{Kind: rec.Kind, ID: rec.ID}
	at, seen := r.parts[part]
	if !seen {
		at = len(r.Parts)
		r.parts[part], r.Parts = at, append(r.Parts, part)
	}
	r.Parts[at].Size += int64(rec.Size)
}

func readAt[T record | slice](c *Cutscene, at int64) (value T, err error) {
	raw, err := c.data.Slice(at, recordSize).Bytes()
	if err == nil {
		_, err = binary.Decode(raw, c.order, &value)
	}
	return value, err
}

func (r *reader) readSlice(index uint32, start, end int64) error {
	s, err := readAt[slice](r.Cutscene, start)
	if err != nil {
		return err
	}
	if timed := s.Start <= s.End && s.End >= 0 && s.End < math.MaxInt32; !timed || s.Index != index {
		return fmt.Errorf("at offset %d it calls itself number %d, from %g to %g seconds",
			start, s.Index, s.Start, s.End)
	}
	r.Seconds = float64(s.End)
	r.sounds.inSlice = 0
	at := start + sliceSize
	for range s.Records {
		if r.records++; r.records > maxRecords {
			return fmt.Errorf("it passes the limit of %d records", maxRecords)
		}
		rec, err := readAt[record](r.Cutscene, at)
		if err != nil {
			return err
		}
		held := span{at + recordSize + int64(rec.Skip), int64(rec.Size)}
		if held.offset+held.size > end {
			return fmt.Errorf("truncated: the record at offset %d runs past the slice's end, at %d", at, end)
		}
		r.shifted = r.shifted || rec.Skip != 0
		if rec.Kind != soundRecord {
			r.addPart(rec)
		} else if err := r.sounds.add(rec.ID, r.withoutFiller(held, start)); err != nil {
			return err
		}
		at = start + archive.RoundUp(held.offset+held.size-start, recordSize)
	}
	return nil
}

// withoutFiller leaves out what brings a GameCube's sound to a multiple of 32 bytes from the slice's start.
func (c *Cutscene) withoutFiller(s span, sliceStart int64) span {
	const step = 32
	if c.order == binary.BigEndian && (s.offset-sliceStart)%step != 0 {
		filler := min(recordSize, s.size)
		return span{s.offset + filler, s.size - filler}
	}
	return s
}
