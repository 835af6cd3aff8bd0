// Package fonts is what all types of bitmap font share. A font shows as a picture: some text, and its glyphs.
package fonts

import (
	"context"
	"fmt"
	"image"
	"io"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/formats/archive"
	"rummage/formats/font"
	"rummage/formats/imagefile"
)

// Form is how a type of font is stored.
type Form struct {
	Decode func(data []byte) (*font.Font, error)
	// Redraw takes the glyphs from an exported sheet.
	Redraw func(data []byte, sheet *image.NRGBA) ([]byte, error)
}

// Row makes the form's row.
func (f Form) Row() *asset.Type {
	return &asset.Type{
		Kind: asset.Pictures, StandsAlone: true,
		Summarize: f.summarize, Describe: f.facts, Decode: f.value, Export: f.export, Replace: f.replace,
		IsOwnForm: func(*asset.View, asset.File) bool { return true },
	}
}

func (f Form) read(d *archive.Data) (*font.Font, error) {
	data, err := d.Bytes()
	if err != nil {
		return nil, err
	}
	return f.Decode(data)
}

func (f Form) summarize(_ *asset.View, e *archive.Entry) string {
	decoded, err := f.read(e.Data)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("Font, %d high", decoded.Height)
}

func (f Form) facts(_ *asset.View, e *archive.Entry) archive.Attrs {
	decoded, err := f.read(e.Data)
	if err != nil {
		return nil
	}
	return archive.Attrs{
		{Name: "Height", Value: asset.Count(decoded.Height, "pixel")},
		{Name: "Glyphs", Value: fmt.Sprintf("%d, of which %d have ink", len(decoded.Glyphs), len(inked(decoded)))},
		{Name: "Stored as", Value: decoded.Encoding},
	}
}

func (f Form) value(_ context.Context, _ *asset.View, e *archive.Entry) (asset.Value, error) {
	decoded, err := f.read(e.Data)
	if err != nil {
		return nil, err
	}
	return asset.Picture{Picture: specimen(decoded)}, nil
}

func (f Form) export(
	_ context.Context, _ *asset.View, e *archive.Entry, _ asset.ExportOptions,
) (asset.Conversion, error) {
	decoded, err := f.read(e.Data)
	write := func(w io.Writer) error { return imagefile.WritePNG(w, decoded.Sheet()) }
	return asset.Conversion{Files: asset.Series(".png", write), WithRaw: true}, err
}

func (f Form) replace(
	_ context.Context, draft *asset.View, e *archive.Entry, files []asset.File, _ asset.ImportOptions,
) (asset.Notes, error) {
	// A font with no signature can pass for a TGA.
	if files[0].Extension() == "."+e.Type {
		_, err := draft.SetData(e.Key, files[0].Data)
		return nil, err
	}
	sheet, err := pictures.Load(files[0].Data)
	if err != nil {
		return nil, err
	}
	old, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	data, err := f.Redraw(old, sheet.Image())
	if err == nil && !slices.Equal(data, old) {
		_, err = draft.SetData(e.Key, archive.FromBytes(data))
	}
	return nil, err
}
