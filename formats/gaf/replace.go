package gaf

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"

	"rummage/formats/picture"
)

// In a frame's header: a flag that is not understood, the position of its pixels or layers, and its end.
const flagAt, positionAt, frameHeaderSize = 11, 16, 24

// Replace writes old again with the frames of p, which are matched to its own by the name of their
// sequence and their order. A sequence that p lacks, and a frame that looks as it does in [Decode],
// keep their bytes. Each frame keeps its duration and its format, and those past the old ones follow the last.
//
// A picture as large as the sequence's canvas, or as the frame that it replaces, keeps the
// anchor where it was. On one of another size the anchor is scaled.
func Replace(old []byte, p *picture.Picture, palette color.Palette) ([]byte, error) {
	d, err := readDirectory(old)
	if err == nil {
		err = d.firstDamage()
	}
	if err != nil {
		return nil, fmt.Errorf("the GAF is damaged, so it cannot be changed: %w", err)
	}
	wanted := map[string][]*image.NRGBA{}
	for _, f := range p.Frames {
		wanted[f.Sequence] = append(wanted[f.Sequence], f.Mips[0])
	}
	h, _ := record[fileHeader](old, 0) // the directory has been read
	tableAt := binary.Size(h)
	w := &rewriter{old: old, colors: newColors(palette), copies: map[uint32]uint32{}, pixels: map[span]uint32{}}
	w.file = bytes.Clone(old[:tableAt+4*int(h.Sequences)])
	drawn := d.sequences
	for i := range int(h.Sequences) {
		link := tableAt + 4*i
		at := int(binary.LittleEndian.Uint32(old[link:]))
		header, _ := record[sequenceHeader](old, at)
		var s sequence
		var frames []*image.NRGBA
		if header.Frames > 0 {
			s, drawn = drawn[0], drawn[1:]
			frames = wanted[s.name]
		}
		binary.LittleEndian.PutUint32(w.file[link:], uint32(len(w.file)))
		if err := w.addSequence(at, s, frames); err != nil {
			return nil, fmt.Errorf("the sequence %q: %w", s.name, err)
		}
	}
	return w.file, nil
}

func (d *directory) firstDamage() error {
	if len(d.damage) > 0 {
		return d.damage[0]
	}
	for _, s := range d.sequences {
		for _, f := range s.frames {
			if f.damage != nil {
				return f.damage
			}
		}
	}
	return nil
}

// rewriter builds the new file. What the old one shares, it shares too.
type rewriter struct {
	old, file []byte
	colors    *colors
	copies    map[uint32]uint32 // the new positions of frames, by their old ones
	pixels    map[span]uint32
}

type span struct{ start, end int }

func (w *rewriter) addSequence(at int, s sequence, frames []*image.NRGBA) error {
	count, headerSize, entrySize := len(frames), binary.Size(sequenceHeader{}), binary.Size(frameEntry{})
	if frames == nil {
		count = len(s.frames)
	}
	if count > math.MaxUint16 {
		return fmt.Errorf("%d frames are more than a sequence holds", count)
	}
	w.file = append(binary.LittleEndian.AppendUint16(w.file, uint16(count)), w.old[at+2:at+headerSize]...)
	entriesAt := len(w.file)
	w.file = append(w.file, make([]byte, count*entrySize)...)
	for i := range count {
		last := min(i, len(s.frames)-1)
		entry, _ := record[frameEntry](w.old, at+headerSize+last*entrySize)
		var err error
		if frames == nil || i == last && w.looksTheSame(s.canvas, s.frames[i], frames[i]) {
			entry.Position, err = w.copyFrame(entry.Position)
		} else {
			entry.Position, err = w.addFrame(entry.Position, s.canvas, s.frames[last], frames[i])
		}
		if err != nil {
			return fmt.Errorf("frame %d: %w", i+1, err)
		}
		copy(w.file[entriesAt+i*entrySize:], appendRecord(nil, entry))
	}
	return nil
}

func (w *rewriter) draw(canvas image.Rectangle, f frame, table *[256]color.NRGBA) *image.NRGBA {
	img := image.NewNRGBA(canvas)
	for _, layer := range f.layers {
		drawLayer(img, &layer, w.old[layer.Position:], table)
	}
	return img
}

func (w *rewriter) looksTheSame(canvas image.Rectangle, f frame, img *image.NRGBA) bool {
	if img.Rect.Size() != canvas.Size() {
		return false
	}
	old, placed := w.draw(canvas, f, w.colors.table), placeAt(img, canvas.Min)
	for y := canvas.Min.Y; y < canvas.Max.Y; y++ {
		for x := canvas.Min.X; x < canvas.Max.X; x++ {
			if a, b := old.NRGBAAt(x, y), placed.NRGBAAt(x, y); a != b && a.A|b.A != 0 {
				return false
			}
		}
	}
	return true
}

// placeAt is an image with its corner at a point.
func placeAt(img *image.NRGBA, corner image.Point) *image.NRGBA {
	placed := *img
	placed.Rect = img.Rect.Add(corner.Sub(img.Rect.Min))
	return &placed
}

// copyFrame keeps a frame's header, and its pixels or layers.
func (w *rewriter) copyFrame(from uint32) (uint32, error) {
	if at, copied := w.copies[from]; copied {
		return at, nil
	}
	h, _ := record[frameHeader](w.old, int(from))
	at := len(w.file)
	w.copies[from] = uint32(at)
	w.file = append(w.file, w.old[from:][:frameHeaderSize]...)
	position := uint32(len(w.file))
	w.file = append(w.file, make([]byte, 4*int(h.Layers))...)
	for i := range uint32(h.Layers) {
		layer, err := w.copyFrame(binary.LittleEndian.Uint32(w.old[h.Position+4*i:]))
		if err != nil {
			return 0, err
		}
		binary.LittleEndian.PutUint32(w.file[position+4*i:], layer)
	}
	if h.Layers == 0 && !h.bounds().Empty() {
		pixels := w.pixelsOf(&h)
		if pixels.end > len(w.old) {
			return 0, pastTheEnd(&h, w.old)
		}
		if _, copied := w.pixels[pixels]; !copied {
			w.pixels[pixels] = position
			w.file = append(w.file, w.old[pixels.start:pixels.end]...)
		}
		position = w.pixels[pixels]
	}
	if len(w.file) > maxFileSize {
		return 0, errors.New("the file would be over the limit of 1 GiB")
	}
	binary.LittleEndian.PutUint32(w.file[at+positionAt:], position)
	return uint32(at), nil
}

const maxFileSize = 1 << 30

// pixelsOf is where a frame's pixels lie, which may be past the file's end.
func (w *rewriter) pixelsOf(h *frameHeader) span {
	pixels := span{int(h.Position), int(h.Position)}
	if h.Format != codedIndices {
		return span{pixels.start, pixels.start + int(h.leastSize())}
	}
	for range h.Height {
		pixels.end += 2
		if pixels.end <= len(w.old) {
			pixels.end += int(binary.LittleEndian.Uint16(w.old[pixels.end-2:]))
		}
	}
	return pixels
}

// addFrame writes a picture as a frame of one layer, in the form of the frame at a position.
func (w *rewriter) addFrame(like uint32, canvas image.Rectangle, old frame, img *image.NRGBA) (uint32, error) {
	h, _ := record[frameHeader](w.old, int(like))
	flag := w.old[like+flagAt]
	if h.Layers > 0 || encodings[h.Format] == "" {
		h.Transparent, h.Format, flag = usualTransparent, codedIndices, 0
	}
	if h.Layers > 0 && len(old.layers) > 0 {
		h.Format = old.layers[0].Format
	}
	if err := picture.CheckSize(img.Rect.Dx(), img.Rect.Dy(), 1); err != nil {
		return 0, err
	}
	img = anchored(img, canvas, old.bounds())
	corner, size := img.Rect.Min, img.Rect.Size()
	if max(corner.X, corner.Y, -corner.X, -corner.Y) > math.MaxInt16 {
		return 0, errors.New("its anchor would lie too far from it")
	}
	at := len(w.file)
	w.file = appendRecord(w.file, frameHeader{
		Width: uint16(size.X), Height: uint16(size.Y), AnchorX: int16(-corner.X), AnchorY: int16(-corner.Y),
		Transparent: h.Transparent, Format: h.Format, Position: uint32(at + frameHeaderSize),
	})
	w.file[at+flagAt] = flag
	var err error
	w.file, err = w.colors.appendPixels(w.file, &h, img, w.draw(canvas, old, indexTable))
	return uint32(at), err
}

// anchored places a picture around the origin. One of the whole canvas is cut down to the old
// frame's area and to whatever it draws outside that.
func anchored(img *image.NRGBA, canvas, old image.Rectangle) *image.NRGBA {
	size := img.Rect.Size()
	switch size {
	case canvas.Size():
	case old.Size():
		return placeAt(img, old.Min)
	default:
		scale := func(corner, to, from int) int { return int(math.Round(float64(corner*to) / float64(from))) }
		corner := image.Pt(scale(canvas.Min.X, size.X, canvas.Dx()), scale(canvas.Min.Y, size.Y, canvas.Dy()))
		return placeAt(img, corner)
	}
	img = placeAt(img, canvas.Min)
	area := old
	for y := canvas.Min.Y; y < canvas.Max.Y; y++ {
		for x := canvas.Min.X; x < canvas.Max.X; x++ {
			if img.NRGBAAt(x, y).A > 0 {
				area = area.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	if area.Empty() {
		return img
	}
	return img.SubImage(area).(*image.NRGBA)
}

// bounds covers a frame's layers.
func (f frame) bounds() (area image.Rectangle) {
	for _, layer := range f.layers {
		area = area.Union(layer.bounds())
	}
	return area
}
