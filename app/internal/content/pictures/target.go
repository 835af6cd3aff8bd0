package pictures

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"slices"
	"strings"

	"golang.org/x/image/tiff"

	"rummage/formats/archive"
	"rummage/formats/bmp"
	"rummage/formats/dds"
	"rummage/formats/gif"
	"rummage/formats/pcx"
	"rummage/formats/picture"
	"rummage/formats/tga"
	"rummage/formats/vbm"
)

// target is what an entry asks of a picture that is to go into it.
type target struct {
	writer
	holder  *archive.Entry   // where the bytes go
	current *picture.Picture // nil if the entry is new, or cannot be read
	decode  func([]byte) (*picture.Picture, error)

	fixedSize string                        // why the size cannot change, if it cannot
	allowed   func(image.Point) image.Point // the nearest size that is allowed; nil for any
	// advise adds the notes that belong to the kind of entry. It may be nil.
	advise func(data []byte, result *picture.Picture) []string
}

// writer encodes one format. Where one of its functions is nil, the other always serves.
type writer struct {
	encode   func(p *picture.Picture) ([]byte, error)             // in the form that suits the picture
	replace  func(old []byte, p *picture.Picture) ([]byte, error) // in the old bytes' form
	animated bool
}

const jpegQuality = 95

var fileWriters = map[string]writer{
	"vbm":  {vbm.Encode, vbm.Replace, true},
	"tga":  stillWriter(tga.Encode, tga.Replace),
	"dds":  stillWriter(dds.Encode, dds.Replace),
	"bmp":  stillWriter(bmp.Encode, bmp.Replace),
	"pcx":  stillWriter(func(img *image.NRGBA) ([]byte, error) { return pcx.Encode(img, nil) }, pcx.Replace),
	"gif":  {encode: buffered(gif.Encode), animated: true},
	"png":  {encode: buffered(func(w io.Writer, p *picture.Picture) error { return WritePNG(w, p.Image()) })},
	"tiff": {encode: buffered(func(w io.Writer, p *picture.Picture) error { return tiff.Encode(w, p.Image(), nil) })},
	"jpg": {encode: buffered(func(w io.Writer, p *picture.Picture) error {
		// Seen as premultiplied, the pixels are taken without regard to their alpha.
		return jpeg.Encode(w, (*image.RGBA)(p.Image()), &jpeg.Options{Quality: jpegQuality})
	})},
}

func stillWriter(encode func(*image.NRGBA) ([]byte, error), replace func([]byte, *image.NRGBA) ([]byte, error)) (w writer) {
	if encode != nil {
		w.encode = func(p *picture.Picture) ([]byte, error) { return encode(p.Image()) }
	}
	if replace != nil {
		w.replace = func(old []byte, p *picture.Picture) ([]byte, error) { return replace(old, p.Image()) }
	}
	return w
}

func buffered(write func(io.Writer, *picture.Picture) error) func(*picture.Picture) ([]byte, error) {
	return func(p *picture.Picture) ([]byte, error) {
		var file bytes.Buffer
		err := write(&file, p)
		return file.Bytes(), err
	}
}

func targetOf(c *archive.Contents, e *archive.Entry, current *picture.Picture) (*target, error) {
	switch {
	case isRenderWare(e):
		return renderWareTarget(c, e, current)
	case isHOTexture(e):
		return hoTarget(c, e, current)
	}
	kind := fileTypeNamed(e.Type)
	if kind == nil || fileWriters[kind.name].encode == nil {
		return nil, fmt.Errorf("a picture cannot be converted to %[1]s: only another %[1]s file can take its place", strings.ToUpper(e.Type))
	}
	t := &target{writer: fileWriters[kind.name], holder: e, current: current, decode: kind.decode}
	if current == nil {
		return t, nil
	}
	if actual, _ := fileTypeOf(e); actual != kind { // the game goes by the extension, so that is what to write
		t.replace = nil
	} else if kind.name == "pcx" {
		return t, t.keepSharedPalette(c, e)
	}
	return t, nil
}

// keepSharedPalette is for a PCX whose colour numbers mean something outside it.
func (t *target) keepSharedPalette(c *archive.Contents, e *archive.Entry) error {
	old, err := e.Data.Bytes()
	if err != nil {
		return err
	}
	if onlyCarriesPalette(old) {
		return fmt.Errorf("%s only carries a palette: only another PCX file can take its place", e.Name)
	}
	lends := slices.ContainsFunc(c.Entries(), func(user *archive.Entry) bool { return NeedsPalette(user) && paletteRank(e, user) == besideIt })
	rank := paletteRank(e, &archive.Entry{})
	if palette, err := pcx.Palette(old); err == nil && (lends || rank == inPalettes || rank == unitPicture) {
		t.writer = stillWriter(func(img *image.NRGBA) ([]byte, error) { return pcx.Encode(img, palette) }, nil)
		t.advise = func([]byte, *picture.Picture) []string {
			return []string{"The original's palette was kept, as other pictures share it."}
		}
	}
	return nil
}

// convert fits a picture to the target and encodes it. The notes tell all that was lost.
func (t *target) convert(dropped *picture.Picture, o Options) (*archive.Data, []string, error) {
	p, notes, err := t.fit(dropped, o)
	if err != nil {
		return nil, nil, err
	}
	keepsForm := t.current != nil && t.replace != nil
	data, result, err := t.write(p, keepsForm)
	if err == nil && keepsForm && o.KeepTransparency && t.encode != nil && result.Alpha() < p.Alpha() {
		if data, result, err = t.write(p, false); err == nil && result.Encoding != t.current.Encoding {
			notes = append(notes, fmt.Sprintf("The format changed from %s to %s, to hold the transparency.", t.current.Encoding, result.Encoding))
		}
	}
	if err != nil {
		return nil, nil, err
	}
	notes = append(notes, losses(t.current, dropped, p, result)...)
	if t.advise != nil {
		notes = append(notes, t.advise(data, result)...)
	}
	return archive.FromBytes(data), notes, nil
}

// write also decodes what it wrote, so that losses are measured and not supposed.
func (t *target) write(p *picture.Picture, keepForm bool) (data []byte, result *picture.Picture, err error) {
	if !keepForm {
		data, err = t.encode(p)
	} else if data, err = t.holder.Data.Bytes(); err == nil {
		data, err = t.replace(data, p)
	}
	if err != nil {
		return nil, nil, err
	}
	result, err = t.decode(data)
	return data, result, err
}

// fit gives the frames that the target takes, at the size that it takes.
func (t *target) fit(dropped *picture.Picture, o Options) (*picture.Picture, []string, error) {
	var notes []string
	p := &picture.Picture{Frames: slices.Clone(dropped.Frames)}
	if len(p.Frames) > 1 && !t.animated {
		notes = append(notes, fmt.Sprintf("Only the first of the %d frames was used, as this is a still picture.", len(p.Frames)))
		p.Frames = p.Frames[:1]
	}
	size, reason := t.size(p.Image().Rect.Size(), o)
	if err := picture.CheckSize(size.X, size.Y, len(p.Frames)); err != nil {
		return nil, nil, err
	}
	told := false
	for i, frame := range p.Frames {
		if from := frame.Mips[0].Rect.Size(); from != size {
			p.Frames[i].Mips = []*image.NRGBA{resize(frame.Mips[0], size)}
			if !told {
				notes, told = append(notes, resizeNote(from, size, reason)), true
			}
		}
	}
	return p, notes, nil
}

func (t *target) size(wanted image.Point, o Options) (size image.Point, reason string) {
	switch {
	case t.current != nil && (!o.KeepNewSize || wanted == t.current.Image().Rect.Size()):
		return t.current.Image().Rect.Size(), "to match the original"
	case t.current != nil && t.fixedSize != "":
		return t.current.Image().Rect.Size(), "as " + t.fixedSize
	case t.allowed != nil:
		return t.allowed(wanted), "to the nearest size that the platform allows"
	}
	return wanted, "to match the first frame"
}
