package remembered

import (
	"encoding/hex"
	"image/color"

	"rummage/formats/pal"
)

// gamePalette is the red, green and blue of 256 colours, in hex. The colours are kept, as their file may go.
const gamePalette = "palette.v1"

// Palette is the game's, or nil if the user has not shown where it is.
func (v *Values) Palette() color.Palette {
	stored, _ := hex.DecodeString(v.Text(gamePalette))
	palette, _ := pal.Colors(stored) // what cannot be read is asked for again
	return palette
}

// SetPalette saves that.
func (v *Values) SetPalette(palette color.Palette) {
	stored := make([]byte, 3*256)
	for i, c := range palette[:min(len(palette), 256)] {
		rgb := color.NRGBAModel.Convert(c).(color.NRGBA)
		copy(stored[3*i:], []byte{rgb.R, rgb.G, rgb.B})
	}
	v.SetText(gamePalette, hex.EncodeToString(stored))
}
