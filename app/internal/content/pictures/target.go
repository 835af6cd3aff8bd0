package pictures

import (
	"bytes"
	"image"
	"io"
	"slices"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/bmp"
	"rummage/formats/dds"
	"rummage/formats/gif"
	"rummage/formats/imagefile"
	"rummage/formats/pcx"
	"rummage/formats/picture"
	"rummage/formats/tga"
	"rummage/formats/vbm"
)

// Target is what an entry asks of a picture that is to go into it.
type Target struct {
	Writer
	Holder  *archive.Entry   // where the bytes go
	Current *picture.Picture // nil if the entry is new, or cannot be read
	Decode  func([]byte) (*picture.Picture, error)

	FixedSize string                        // why the size cannot change, if it cannot
	Allowed   func(image.Point) image.Point // the nearest size that is allowed; nil for any
	// Advise adds the notes that belong to the kind of entry. It may be nil.
	Advise func(data []byte, result *picture.Picture) asset.Notes
}

// Writer encodes one format. Where one of its functions is nil, the other always serves.
type Writer struct {
	Encode   func(p *picture.Picture) ([]byte, error)             // in the form that suits the picture
	Replace  func(old []byte, p *picture.Picture) ([]byte, error) // in the old bytes' form
	Animated bool
}

var fileWriters = map[string]Writer{
	"vbm":  {vbm.Encode, vbm.Replace, true},
	"tga":  StillWriter(tga.Encode, tga.Replace),
	"dds":  StillWriter(dds.Encode, dds.Replace),
	"bmp":  StillWriter(bmp.Encode, bmp.Replace),
	"pcx":  StillWriter(func(img *image.NRGBA) ([]byte, error) { return pcx.Encode(img, nil) }, pcx.Replace),
	"gif":  {Encode: buffered(gif.Encode), Animated: true},
	"png":  firstFrame(imagefile.WritePNG),
	"tiff": firstFrame(imagefile.WriteTIFF),
	"jpg":  firstFrame(imagefile.WriteJPEG),
}

func firstFrame(write func(io.Writer, *image.NRGBA) error) Writer {
	return Writer{Encode: buffered(func(w io.Writer, p *picture.Picture) error { return write(w, p.Image()) })}
}

// StillWriter makes a writer of two functions that take one frame.
func StillWriter(
	encode func(*image.NRGBA) ([]byte, error), replace func([]byte, *image.NRGBA) ([]byte, error),
) (w Writer) {
	if encode != nil {
		w.Encode = func(p *picture.Picture) ([]byte, error) { return encode(p.Image()) }
	}
	if replace != nil {
		w.Replace = func(old []byte, p *picture.Picture) ([]byte, error) { return replace(old, p.Image()) }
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

// Convert fits a picture to the target and encodes it. The notes tell all that was lost.
func (t *Target) Convert(dropped *picture.Picture, o asset.ImportOptions) (*archive.Data, asset.Notes, error) {
	p, notes, err := t.fit(dropped, o)
	if err != nil {
		return nil, nil, err
	}
	keepsForm := t.Current != nil && t.Replace != nil
	data, result, err := t.write(p, keepsForm)
	if err == nil && keepsForm && o.KeepTransparency && t.Encode != nil && result.Alpha() < p.Alpha() {
		data, result, err = t.write(p, false)
		if err == nil && result.Encoding != t.Current.Encoding {
			notes.Tell("format-changed",
				"The format changed from %s to %s, to hold the transparency.", t.Current.Encoding, result.Encoding)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	notes = append(notes, losses(t.Current, dropped, p, result)...)
	if t.Advise != nil {
		notes = append(notes, t.Advise(data, result)...)
	}
	return archive.FromBytes(data), notes, nil
}

// write also decodes what it wrote, so that losses are measured and not supposed.
func (t *Target) write(p *picture.Picture, keepForm bool) (data []byte, result *picture.Picture, err error) {
	if !keepForm {
		data, err = t.Encode(p)
	} else if data, err = t.Holder.Data.Bytes(); err == nil {
		data, err = t.Replace(data, p)
	}
	if err != nil {
		return nil, nil, err
	}
	result, err = t.Decode(data)
	return data, result, err
}

// fit gives the frames that the target takes, at the size that it takes.
func (t *Target) fit(dropped *picture.Picture, o asset.ImportOptions) (*picture.Picture, asset.Notes, error) {
	var notes asset.Notes
	p := &picture.Picture{Frames: slices.Clone(dropped.Frames)}
	if len(p.Frames) > 1 && !t.Animated {
		notes.Tell(asset.PartTaken, "Only the first of the %d frames was used, as this is a still picture.", len(p.Frames))
		p.Frames = p.Frames[:1]
	}
	size, reason := t.size(p.Image().Rect.Size(), o)
	if err := picture.CheckSize(size.X, size.Y, len(p.Frames)); err != nil {
		return nil, nil, err
	}
	for i, frame := range p.Frames {
		if from := frame.Mips[0].Rect.Size(); from != size {
			p.Frames[i].Mips = []*image.NRGBA{resize(frame.Mips[0], size)}
			if !notes.Has(asset.Resized) {
				tellOfResizing(&notes, from, size, reason)
			}
		}
	}
	return p, notes, nil
}

func (t *Target) size(wanted image.Point, o asset.ImportOptions) (size image.Point, reason string) {
	switch {
	case t.Current != nil && (!o.KeepNewSize || wanted == t.Current.Image().Rect.Size()):
		return t.Current.Image().Rect.Size(), "to match the original"
	case t.Current != nil && t.FixedSize != "":
		return t.Current.Image().Rect.Size(), "as " + t.FixedSize
	case t.Allowed != nil:
		return t.Allowed(wanted), "to the nearest size that the platform allows"
	}
	return wanted, "to match the first frame"
}
