// Package gaf reads and writes Cavedog's sprite files, GAF and TAF.
//
// A header points to named sequences, and each of those to its frames. A frame has an
// anchor, the point that stays put while the sequence plays, and holds either pixels
// or further frames as layers. A GAF's pixels are indices into a palette that it does
// not carry; a TAF's are 16-bit colours. Every number is little-endian.
package gaf

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"
	"time"

	"rummage/formats/internal/keys"
	"rummage/formats/internal/wire"
	"rummage/formats/picture"
)

const version = 0x00010100

// tick is the unit of a frame's duration.
const tick = time.Second / 30

// Limits on layers, which could otherwise hold themselves or each other without end.
const (
	maxLayerDepth = 4
	maxLayers     = 1 << 20
	maxDrawn      = 4 * picture.MaxPixels
)

type fileHeader struct {
	Version, Sequences, _ uint32
}

type sequenceHeader struct {
	Frames uint16
	One    uint16
	_      uint32
	Name   [32]byte
}

type frameEntry struct {
	Position, Ticks uint32
}

type frameHeader struct {
	Width, Height    uint16
	AnchorX, AnchorY int16
	Transparent      uint8
	Format           uint8
	Layers, _        uint8
	_, Position, _   uint32
}

// The values of frameHeader.Format.
const (
	plainIndices = 0
	codedIndices = 1
	argb4444     = 4
	argb1555     = 5
)

var encodings = map[uint8]string{plainIndices: "PAL8", codedIndices: "PAL8", argb4444: "4444", argb1555: "1555"}

// bounds is where a frame lies when its anchor is at the origin.
func (h *frameHeader) bounds() image.Rectangle {
	return image.Rect(0, 0, int(h.Width), int(h.Height)).Sub(image.Pt(int(h.AnchorX), int(h.AnchorY)))
}

// leastSize is the fewest bytes that a frame's pixels can take.
func (h *frameHeader) leastSize() int64 {
	switch h.Format {
	case codedIndices:
		return 2 * int64(h.Height)
	case plainIndices:
		return int64(h.Width) * int64(h.Height)
	}
	return 2 * int64(h.Width) * int64(h.Height)
}

// errOverLimit ends the reading of a file, where other faults only lose a frame or a sequence.
var errOverLimit = errors.New("over the limit")

type frame struct {
	layers []frameHeader // those with pixels, bottom first
	delay  time.Duration
	damage error // why it has no layers, if it should
}

type sequence struct {
	name   string
	canvas image.Rectangle // covers every frame
	frames []frame
}

// directory is every header of a file.
type directory struct {
	data      []byte
	sequences []sequence
	encodings []string
	damage    []error // of the sequences that are left out

	frames, pixels, layers, drawn int
}

func record[T fileHeader | sequenceHeader | frameEntry | frameHeader | uint32](data []byte, at int) (T, error) {
	var v T
	if _, err := binary.Decode(data[min(uint(at), uint(len(data))):], binary.LittleEndian, &v); err != nil {
		return v, fmt.Errorf("truncated: the GAF has a header at offset %d, and ends at %d", at, len(data))
	}
	return v, nil
}

// Matches reports whether a file of a size, with these first bytes, is a GAF or a TAF
// with the usual version number.
func Matches(head []byte, size int64) bool {
	h, err := record[fileHeader](head, 0)
	return err == nil && h.Version == version && h.Sequences > 0 && 12+4*int64(h.Sequences) < size
}

func readDirectory(data []byte) (*directory, error) {
	h, err := record[fileHeader](data, 0)
	switch {
	case err != nil:
		return nil, err
	case h.Version != version && h.Version != 0:
		return nil, errors.New("not a GAF: the version number is unknown")
	case h.Sequences > picture.MaxFrames:
		return nil, fmt.Errorf("the GAF's %d sequences are over the limit of %d", h.Sequences, picture.MaxFrames)
	}
	d, names := &directory{data: data}, keys.Taken{}
	for i := range int(h.Sequences) {
		at, err := record[uint32](data, binary.Size(h)+4*i)
		if err == nil {
			err = d.readSequence(int(at), names)
		}
		if errors.Is(err, errOverLimit) {
			return nil, err
		}
		if err != nil {
			d.damage = append(d.damage, fmt.Errorf("sequence %d: %w", i+1, err))
		}
	}
	if d.frames == 0 && len(d.damage) > 0 {
		return nil, d.damage[0]
	}
	if d.frames == 0 {
		return nil, errors.New("the GAF is empty: it holds no frames")
	}
	return d, nil
}

func (d *directory) readSequence(at int, names keys.Taken) error {
	h, err := record[sequenceHeader](d.data, at)
	if err != nil || h.Frames == 0 {
		return err
	}
	if _, err := record[frameEntry](d.data, at+binary.Size(h)+8*(int(h.Frames)-1)); err != nil {
		return err
	}
	if d.frames += int(h.Frames); d.frames > picture.MaxFrames {
		return fmt.Errorf("the GAF's frames are %w of %d", errOverLimit, picture.MaxFrames)
	}
	s := sequence{name: names.Next(wire.Name(h.Name[:]))}
	for i := range int(h.Frames) {
		entry, _ := record[frameEntry](d.data, at+binary.Size(h)+8*i) // the last was there
		f := frame{delay: time.Duration(min(max(entry.Ticks, 1), 300)) * tick}
		f.damage = d.readLayers(&f, int(entry.Position), 0)
		if errors.Is(f.damage, errOverLimit) {
			return f.damage
		}
		s.add(f, int(h.Frames))
	}
	if s.canvas.Empty() {
		s.canvas = image.Rect(0, 0, 1, 1)
	}
	if d.pixels += s.canvas.Dx() * s.canvas.Dy() * len(s.frames); d.pixels > picture.MaxPixels {
		return fmt.Errorf("the GAF's size is %w of %d pixels", errOverLimit, picture.MaxPixels)
	}
	d.sequences = append(d.sequences, s)
	return nil
}

// add makes the canvas cover a frame, unless its size or its anchor is past all reason.
func (s *sequence) add(f frame, frames int) {
	canvas := s.canvas
	for _, layer := range f.layers {
		canvas = canvas.Union(layer.bounds())
	}
	if f.damage == nil && !canvas.Empty() {
		f.damage = picture.CheckSize(canvas.Dx(), canvas.Dy(), frames)
	}
	if f.damage == nil {
		s.canvas = canvas
	} else {
		f.layers = nil
	}
	s.frames = append(s.frames, f)
}

func (d *directory) readLayers(f *frame, at, depth int) error {
	h, err := record[frameHeader](d.data, at)
	if err != nil {
		return err
	}
	d.layers++
	if d.layers > maxLayers || d.drawn > maxDrawn {
		return fmt.Errorf("the GAF's layers are %w, at offset %d", errOverLimit, at)
	}
	if depth > maxLayerDepth {
		return fmt.Errorf("the layers loop, at offset %d", at)
	}
	for i := range int(h.Layers) {
		layer, err := record[uint32](d.data, int(h.Position)+4*i)
		if err == nil {
			err = d.readLayers(f, int(layer), depth+1)
		}
		if err != nil {
			return err
		}
	}
	if h.Layers > 0 || h.bounds().Empty() {
		return nil
	}
	encoding, known := encodings[h.Format]
	if !known {
		return fmt.Errorf("the frame at offset %d has pixel format %d, which is not supported", at, h.Format)
	}
	if int64(h.Position)+h.leastSize() > int64(len(d.data)) {
		return pastTheEnd(&h, d.data)
	}
	if !slices.Contains(d.encodings, encoding) {
		d.encodings = append(d.encodings, encoding)
	}
	d.drawn += int(h.Width) * int(h.Height)
	f.layers = append(f.layers, h)
	return nil
}

// Describe reads the headers, which lie all over a file. The size is the first sequence's,
// and the encoding holds "PAL8" if any frame needs a palette.
func Describe(data []byte) (picture.Info, error) {
	d, err := readDirectory(data)
	if err != nil {
		return picture.Info{}, err
	}
	return d.info(), nil
}

func (d *directory) info() picture.Info {
	size := d.sequences[0].canvas.Size()
	return picture.Info{Width: size.X, Height: size.Y, Frames: d.frames, Mips: 1, Encoding: strings.Join(d.encodings, ", ")}
}
