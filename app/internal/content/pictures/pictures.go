// Package pictures is what all types of picture share: showing, exporting, and taking in dropped files.
//
// A [Form] says how one type is stored, and makes its row. [File] is the form of picture files,
// which are read as whatever their bytes say they are, and by their extension only when they do not say.
package pictures

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/gif"
	"rummage/formats/imagefile"
	"rummage/formats/pal"
	"rummage/formats/picture"
)

// Form is how a type of entry holds a picture.
type Form struct {
	// Describe reads no more of an entry than its headers take.
	Describe func(v *asset.View, e *archive.Entry) (picture.Info, error)
	Decode   func(v *asset.View, e *archive.Entry) (*picture.Picture, error)
	// Target says what the entry asks of a new picture. current is nil if it has none that can be read.
	Target func(v *asset.View, e *archive.Entry, current *picture.Picture) (*Target, error)
	// Takes reports whether a file could be the entry's bytes. It may be nil.
	Takes func(v *asset.View, e *archive.Entry, file *archive.Data) bool
	// Remark is what more there is to say of an entry's colours. It may be nil.
	Remark func(v *asset.View, e *archive.Entry, info picture.Info) string
}

// Row makes the form's row.
func (f Form) Row() *asset.Type {
	return &asset.Type{
		Kind:         asset.Pictures,
		Summarize:    f.summarize,
		Measure:      f.measure,
		Describe:     f.facts,
		Decode:       f.value,
		Export:       f.export,
		Replace:      f.replace,
		TakesFrames:  true,
		ReplaceParts: f.replaceFrames,
		Add:          f.add,
	}
}

func (f Form) summarize(v *asset.View, e *archive.Entry) string {
	info, err := f.Describe(v, e)
	switch {
	case err != nil:
		return ""
	case info.Frames > 1:
		return asset.Count(info.Frames, "frame")
	}
	return fmt.Sprintf("%d×%d", info.Width, info.Height)
}

func (f Form) measure(v *asset.View, e *archive.Entry) asset.Measure {
	info, err := f.Describe(v, e)
	if err != nil {
		return asset.Measure{}
	}
	words := fmt.Sprintf("%d×%d", info.Width, info.Height)
	if info.Frames > 1 {
		words += ", " + asset.Count(info.Frames, "frame")
	}
	return asset.Measure{Words: words, Amount: float64(info.Width) * float64(info.Height)}
}

func (f Form) facts(v *asset.View, e *archive.Entry) archive.Attrs {
	info, err := f.Describe(v, e)
	if err != nil {
		return nil
	}
	facts := archive.Attrs{
		{Name: "Pixels", Value: fmt.Sprintf("%d × %d", info.Width, info.Height)},
		{Name: "Stored as", Value: info.Encoding},
	}
	if info.Frames > 1 {
		facts = facts.With("Frames", strconv.Itoa(info.Frames))
	}
	if info.Mips > 1 {
		facts = facts.With("Mips", strconv.Itoa(info.Mips))
	}
	if f.Remark != nil {
		facts = facts.With("Colours", f.Remark(v, e, info))
	}
	return facts
}

func (f Form) value(_ context.Context, v *asset.View, e *archive.Entry) (asset.Value, error) {
	decoded, err := f.Decode(v, e)
	if err == nil && decoded.Image().Rect.Dx() <= carrierSide {
		// An export gives such a file's own few pixels, but there is more to see in its palette.
		if data, _ := e.Data.Bytes(); OnlyCarriesPalette(data) {
			decoded, err = pal.Decode(data)
		}
	}
	return asset.Picture{Picture: decoded}, err
}

func (f Form) export(
	_ context.Context, v *asset.View, e *archive.Entry, o asset.ExportOptions,
) (asset.Conversion, error) {
	decoded, err := f.Decode(v, e)
	if err != nil {
		return asset.Conversion{}, err
	}
	notes := f.exportNotes(v, e, decoded)
	if o.GIF && len(decoded.Frames) > 1 {
		if decoded.Alpha() == picture.Blended {
			notes.Warn(asset.AlphaLost, e.Key, "in a GIF each pixel is solid or clear, so partial transparency was lost")
		}
		write := func(w io.Writer) error { return gif.Encode(w, decoded) }
		return asset.Conversion{Files: asset.Series(".gif", write), Notes: notes}, nil
	}
	var frames []func(io.Writer) error
	for _, frame := range decoded.Frames {
		frames = append(frames, func(w io.Writer) error { return imagefile.WritePNG(w, frame.Mips[0]) })
	}
	return asset.Conversion{Files: asset.Series(".png", frames...), Notes: notes}, nil
}

// exportNotes passes on a picture's note, unless that only says where its colours were found.
func (f Form) exportNotes(v *asset.View, e *archive.Entry, p *picture.Picture) (notes asset.Notes) {
	if p.Note == "" {
		return nil
	}
	if p.Damaged {
		notes.Warn(asset.Damaged, e.Key, "%s", p.Note)
		return notes
	}
	hasColour := slices.ContainsFunc(p.Frames, func(frame picture.Frame) bool { return tint(frame.Mips[0]) > 0 })
	if f.Remark == nil || !hasColour || p.Note != f.Remark(v, e, picture.Info{Encoding: p.Encoding}) {
		notes.Warn(readAs, e.Key, "%s", p.Note)
	}
	return notes
}
