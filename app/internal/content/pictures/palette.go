package pictures

import (
	"image/color"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/pal"
	"rummage/formats/pcx"
)

// carrierSide is the most that a PCX measures if it is there for its palette.
const carrierSide = 2

// Greys is the [PaletteFinder] that looks nowhere.
func Greys(*asset.View, *archive.Entry) (palette color.Palette, source string) {
	for i := range 256 {
		palette = append(palette, color.Gray{uint8(i)})
	}
	return palette, "No palette for this file was found, so colour numbers show as greys."
}

// OnlyCarriesPalette reports whether a file is a PCX that exists for the sake of its palette.
func OnlyCarriesPalette(pcxFile []byte) bool {
	info, err := pcx.Describe(pcxFile)
	return err == nil && info.Encoding == "PAL8" && max(info.Width, info.Height) <= carrierSide
}

// ReadPalette reads the colours of a PAL file or a PCX.
func ReadPalette(d *archive.Data) (color.Palette, error) {
	data, err := d.Bytes()
	if err != nil {
		return nil, err
	}
	return pal.Colors(data)
}
