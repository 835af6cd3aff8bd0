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
	// ReplaceMips paints a picture's own mips over what one of those two wrote. It may be nil.
	ReplaceMips func(data []byte, mips []*image.NRGBA) ([]byte, error)
	// Retime repeats frames, where all must last alike. It may be nil.
	Retime func(p *picture.Picture) *picture.Picture
}

var fileWriters = map[string]Writer{
	"vbm":  {Encode: vbm.Encode, Replace: vbm.Replace, Animated: true, Retime: vbm.Retime},
	"tga":  StillWriter(tga.Encode, tga.Replace),
	"dds":  StillWriter(dds.Encode, dds.Replace).WithMips(dds.ReplaceMips),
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

// WithMips sets [Writer.ReplaceMips].
func (w Writer) WithMips(replace func([]byte, []*image.NRGBA) ([]byte, error)) Writer {
	w.ReplaceMips = replace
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
	fitted, notes, err := t.fit(dropped, o)
	if err != nil {
		return nil, nil, err
	}
	keepsForm := t.Current != nil && t.Replace != nil
	p := t.retime(fitted)
	data, result, err := t.write(p, keepsForm)
	if err == nil && notes.Has(asset.Resized) && dropped.Alpha() == picture.CutOut && result.Alpha() == picture.CutOut {
		for i, frame := range fitted.Frames { // or fine detail, which resizing has made faint, would vanish
			hard := picture.Harden(frame.Mips[0], picture.Coverage(dropped.Frames[i].Mips[0]))
			fitted.Frames[i].Mips = []*image.NRGBA{hard}
		}
		p = t.retime(fitted)
		data, result, err = t.write(p, keepsForm)
	}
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
	notes = slices.Concat(notes, losses(t.Current, dropped, p, result), timing(fitted, p, result))
	bringsMips := t.ReplaceMips != nil || t.Animated
	if len(dropped.Frames[0].Mips) > 1 && (!bringsMips || min(len(p.Frames[0].Mips), len(result.Frames[0].Mips)) == 1) {
		notes.Tell("mips-lost", "The file's own mips were not used: any that the entry has are made from the picture.")
	}
	if t.Advise != nil {
		notes = append(notes, t.Advise(data, result)...)
	}
	return archive.FromBytes(data), notes, nil
}

func (t *Target) retime(p *picture.Picture) *picture.Picture {
	if t.Retime == nil {
		return p
	}
	return t.Retime(p)
}

// write also decodes what it wrote, so that losses are measured and not supposed.
func (t *Target) write(p *picture.Picture, keepForm bool) (data []byte, result *picture.Picture, err error) {
	if !keepForm {
		data, err = t.Encode(p)
	} else if data, err = t.Holder.Data.Bytes(); err == nil {
		data, err = t.Replace(data, p)
	}
	if mips := p.Frames[0].Mips; err == nil && len(mips) > 1 && t.ReplaceMips != nil {
		data, err = t.ReplaceMips(data, mips)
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
		notes.Tell(asset.PartTaken, "Only the first of the %d frames was used, as this is a still picture.",
			len(p.Frames))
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
