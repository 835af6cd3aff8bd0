// Package theme is how Rummage looks: a dense Fyne theme in light and dark, its
// palette for widgets that draw themselves, and the icons that Fyne lacks.
package theme

import (
	"image/color"

	"fyne.io/fyne/v2"
	fynetheme "fyne.io/fyne/v2/theme"
)

// Choice says which variant to show. Its values are fit to store as a preference.
type Choice string

// Any other Choice means System.
const (
	System Choice = "system"
	Light  Choice = "light"
	Dark   Choice = "dark"
)

// New makes the theme.
func New(variant Choice) fyne.Theme {
	return &dense{Theme: fynetheme.DefaultTheme(), choice: variant}
}

// dense keeps the fonts and icons of Fyne's theme.
type dense struct {
	fyne.Theme
	choice Choice
}

var sizes = map[fyne.ThemeSizeName]float32{
	fynetheme.SizeNameText:            13,
	fynetheme.SizeNameCaptionText:     11,
	fynetheme.SizeNameSubHeadingText:  15,
	fynetheme.SizeNameHeadingText:     20,
	fynetheme.SizeNameInlineIcon:      16,
	fynetheme.SizeNamePadding:         3, // a split's divider is twice this
	fynetheme.SizeNameInnerPadding:    4,
	fynetheme.SizeNameLineSpacing:     2,
	fynetheme.SizeNameScrollBar:       10,
	fynetheme.SizeNameScrollBarSmall:  4,
	fynetheme.SizeNameScrollBarRadius: 4,
	fynetheme.SizeNameInputRadius:     5,
	fynetheme.SizeNameSelectionRadius: 4,
}

func (t *dense) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := sizes[name]; ok {
		return size
	}
	return t.Theme.Size(name)
}

var lightColors, darkColors = light.byName(), dark.byName()

func (t *dense) Color(name fyne.ThemeColorName, system fyne.ThemeVariant) color.Color {
	colors, variant := lightColors, fynetheme.VariantLight
	if t.choice == Dark || t.choice != Light && system == fynetheme.VariantDark {
		colors, variant = darkColors, fynetheme.VariantDark
	}
	if c, ok := colors[name]; ok {
		return c
	}
	return t.Theme.Color(name, variant)
}

// withLegibleShortcuts works around Fyne 2.7.1, whose menus draw shortcuts with
// the low byte of 95% of the text's 16-bit opacity. For opaque text that is 0x32,
// which can hardly be read; for this, which looks the same, it is 0xb8.
func withLegibleShortcuts(text color.NRGBA) color.Color {
	r, g, b, _ := text.RGBA()
	return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 0xff7f}
}

func (p Palette) byName() map[fyne.ThemeColorName]color.Color {
	menu := p.Surface
	if p.dark {
		menu = rgb(0x2b2f35) // a shadow alone does not lift a menu off a dark window
	}
	return map[fyne.ThemeColorName]color.Color{
		fynetheme.ColorNameBackground:          p.Background,
		fynetheme.ColorNameButton:              p.Raised,
		fynetheme.ColorNameDisabledButton:      Fade(p.Raised, 0x80),
		fynetheme.ColorNameDisabled:            p.Faint,
		fynetheme.ColorNameError:               p.Bad,
		fynetheme.ColorNameFocus:               Fade(p.Accent, 0x40),
		fynetheme.ColorNameForeground:          withLegibleShortcuts(p.Text),
		fynetheme.ColorNameForegroundOnError:   p.OnAccent,
		fynetheme.ColorNameForegroundOnPrimary: p.OnAccent,
		fynetheme.ColorNameForegroundOnSuccess: p.OnAccent,
		fynetheme.ColorNameForegroundOnWarning: p.OnAccent,
		fynetheme.ColorNameHeaderBackground:    p.Raised,
		fynetheme.ColorNameHover:               p.Hover,
		fynetheme.ColorNameHyperlink:           p.Accent,
		fynetheme.ColorNameInputBackground:     p.Surface,
		fynetheme.ColorNameInputBorder:         p.Faint,
		fynetheme.ColorNameMenuBackground:      menu,
		fynetheme.ColorNameOverlayBackground:   p.Background,
		fynetheme.ColorNamePlaceHolder:         p.Muted,
		fynetheme.ColorNamePressed:             Fade(p.Text, 0x28),
		fynetheme.ColorNamePrimary:             p.Accent,
		fynetheme.ColorNameScrollBar:           Fade(p.Muted, 0x88),
		fynetheme.ColorNameScrollBarBackground: p.Hover,
		fynetheme.ColorNameSelection:           p.Selection,
		fynetheme.ColorNameSeparator:           p.Line,
		fynetheme.ColorNameShadow:              p.shadow,
		fynetheme.ColorNameSuccess:             p.Good,
		fynetheme.ColorNameWarning:             p.Changed,
	}
}
