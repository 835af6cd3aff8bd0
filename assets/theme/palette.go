package theme

import (
	"image/color"

	fynetheme "fyne.io/fyne/v2/theme"
)

// Palette names the colours of one variant by what they are for.
type Palette struct {
	Background color.NRGBA // the window, its bars and side panels
	Surface    color.NRGBA // what content lies on: galleries, text, fields of entry
	Raised     color.NRGBA // buttons and tiles
	Line       color.NRGBA // separators and outlines
	Text       color.NRGBA
	Muted      color.NRGBA // secondary text
	Faint      color.NRGBA // what is disabled or says nothing
	Accent     color.NRGBA
	OnAccent   color.NRGBA // text on Accent, Changed, Good or Bad
	Changed    color.NRGBA // unsaved changes and warnings
	Good       color.NRGBA
	Bad        color.NRGBA
	Heading    color.NRGBA // in coloured text
	Key        color.NRGBA // likewise

	// These are translucent, to lie over any of the above.
	Hover     color.NRGBA
	Selection color.NRGBA
	shadow    color.NRGBA

	dark bool
}

var light = Palette{
	Background: rgb(0xf4f2ee),
	Surface:    rgb(0xfdfcfa),
	Raised:     rgb(0xe9e6e0),
	Line:       rgb(0xd9d5cd),
	Text:       rgb(0x24272b),
	Muted:      rgb(0x63676d),
	Faint:      rgb(0x9c9d9e),
	Accent:     rgb(0x0b7672),
	OnAccent:   rgb(0xffffff),
	Changed:    rgb(0xa45900),
	Good:       rgb(0x277a3b),
	Bad:        rgb(0xc0362c),
	Heading:    rgb(0x8a3ba8),
	Key:        rgb(0x1f5fb0),
	Hover:      Fade(rgb(0x3a3020), 0x12),
	Selection:  Fade(rgb(0x0b8f89), 0x36),
	shadow:     Fade(rgb(0x3a3020), 0x1e),
}

var dark = Palette{
	Background: rgb(0x22252a),
	Surface:    rgb(0x191b1f),
	Raised:     rgb(0x2f333a),
	Line:       rgb(0x383c44),
	Text:       rgb(0xe4e3df),
	Muted:      rgb(0x9ca1a9),
	Faint:      rgb(0x666b74),
	Accent:     rgb(0x4cc4b8),
	OnAccent:   rgb(0x10201f),
	Changed:    rgb(0xf0b050),
	Good:       rgb(0x6fcb83),
	Bad:        rgb(0xf4837a),
	Heading:    rgb(0xd2a0f0),
	Key:        rgb(0x7fb6f5),
	Hover:      Fade(rgb(0xffffff), 0x12),
	Selection:  Fade(rgb(0x4cc4b8), 0x3a),
	shadow:     Fade(rgb(0x000000), 0x50),
	dark:       true,
}

// Colors is the palette of the variant that is showing. Ask again at each
// refresh, as the variant can change while the program runs.
func Colors() Palette {
	if color.GrayModel.Convert(fynetheme.Color(fynetheme.ColorNameBackground)).(color.Gray).Y < 0x80 {
		return dark
	}
	return light
}

// Fade gives a colour another opacity.
func Fade(c color.NRGBA, alpha uint8) color.NRGBA {
	c.A = alpha
	return c
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}
