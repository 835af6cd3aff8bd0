package pictures

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"path"
	"slices"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/pcx"
	"rummage/formats/picture"
)

const (
	paletteColors = 256
	swatchSide    = 16
	swatchesSide  = 16 * swatchSide
	// paletteTries bounds the search, since every candidate has to be unpacked.
	paletteTries = 8
)

// NeedsPalette reports whether an entry's type takes its colours from another file.
// A TAF has the layout of a GAF, but colours of its own.
func NeedsPalette(e *archive.Entry) bool { return e.Type == "gaf" || e.Type == "tnt" }

// Palettes lists the entries that may hold a palette, the likeliest first.
func Palettes(c *archive.Contents) []*archive.Entry { return palettesFor(c, &archive.Entry{}) }

func palettesFor(c *archive.Contents, user *archive.Entry) []*archive.Entry {
	var ranks [paletteRanks][]*archive.Entry
	for _, e := range c.Entries() {
		if e.Type == "pal" || e.Type == "pcx" {
			rank := paletteRank(e, user)
			ranks[rank] = append(ranks[rank], e)
		}
	}
	return slices.Concat(ranks[:]...)
}

// How likely a file is to hold a picture's palette, from the most.
const (
	besideIt    = iota // Kingdoms keeps a PCX of the same name beside a GAF
	gamePalette        // Total Annihilation has one for everything
	namesake
	variant // a font often has one for each style, under a longer name
	inPalettes
	unitPicture // which is drawn in nearly the game's palette
	otherFile   // which a user may pick, but which is no use as a guess
	paletteRanks
)

func paletteRank(e, user *archive.Entry) int {
	stem := func(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }
	sameName, folder := strings.EqualFold(stem(e.Name), stem(user.Name)), strings.ToLower(e.Place)
	switch {
	case sameName && strings.EqualFold(e.Place, user.Place):
		return besideIt
	case strings.EqualFold(e.Name, "palette.pal"):
		return gamePalette
	case sameName && folder == "palettes":
		return namesake
	case user.Name != "" && strings.EqualFold(e.Place, user.Place) && strings.HasSuffix(strings.ToLower(stem(e.Name)), strings.ToLower(stem(user.Name))):
		return variant
	case folder == "palettes" || e.Type == "pal":
		return inPalettes
	case strings.HasPrefix(folder, "unitpic"):
		return unitPicture
	}
	return otherFile
}

func decodeWithPalette(c *archive.Contents, e *archive.Entry, chosen color.Palette, decode func(color.Palette) (*picture.Picture, error)) (*picture.Picture, error) {
	palette, note := findPalette(c, e, chosen)
	p, err := decode(palette)
	if err == nil && isIndexed(p.Encoding) {
		p.Note = note
	}
	return p, err
}

// PaletteNote says where a GAF or a TNT gets its colours, without decoding it. For others it is empty.
func PaletteNote(c *archive.Contents, e *archive.Entry, info Info, o DecodeOptions) (note string) {
	if NeedsPalette(e) && isIndexed(info.Encoding) {
		_, note = findPalette(c, e, o.Palette)
	}
	return note
}

func isIndexed(encoding string) bool { return strings.Contains(encoding, "PAL8") }

func findPalette(c *archive.Contents, e *archive.Entry, chosen color.Palette) (palette color.Palette, note string) {
	if chosen != nil {
		return chosen, "The colours are from the palette that you chose."
	}
	candidates := palettesFor(c, e)
	for _, candidate := range candidates[:min(len(candidates), paletteTries)] {
		palette, err := ReadPalette(candidate.Data)
		switch rank := paletteRank(candidate, e); {
		case err != nil || rank == otherFile:
		case rank <= namesake:
			return palette, fmt.Sprintf("The colours are from %s.", candidate.Key)
		default:
			return palette, fmt.Sprintf("This file holds no palette, so its colours are a guess, from %s.", candidate.Key)
		}
	}
	for i := range paletteColors {
		palette = append(palette, color.Gray{uint8(i)})
	}
	return palette, "No palette for this file was found in this archive, so colour numbers show as greys."
}

// ReadPalette reads the colours of a PCX, or of a PAL file: 256 colours of 3 or 4
// bytes, or the forms that Microsoft's and Jasc's programs save.
func ReadPalette(d *archive.Data) (color.Palette, error) {
	data, err := d.Bytes()
	switch {
	case err != nil:
		return nil, err
	case bytes.HasPrefix(data, []byte("JASC-PAL")):
		return jascPalette(string(data))
	case len(data) >= 28 && string(data[8:16]) == "PAL data":
		return packedPalette(data[24:], 4), nil
	case isPCX(data):
		return pcx.Palette(data)
	case len(data) == 4*paletteColors:
		return packedPalette(data, 4), nil
	case len(data) == 3*paletteColors || len(data) == 3*paletteColors+4: // Photoshop adds two counts
		return packedPalette(data, 3), nil
	}
	return nil, errors.New("the file is not a palette: use a PAL file, or a PCX of 256 colours")
}

func packedPalette(data []byte, stride int) color.Palette {
	palette := make(color.Palette, min(len(data)/stride, paletteColors))
	for i := range palette {
		palette[i] = color.NRGBA{data[i*stride], data[i*stride+1], data[i*stride+2], 255}
	}
	return palette
}

// jascPalette reads three lines of header, then a line for each colour.
func jascPalette(text string) (color.Palette, error) {
	var palette color.Palette
	for line := range strings.Lines(text) {
		c := color.NRGBA{A: 255}
		if _, err := fmt.Sscan(line, &c.R, &c.G, &c.B); err == nil && len(palette) < paletteColors {
			palette = append(palette, c)
		}
	}
	if palette == nil {
		return nil, errors.New("the palette is empty")
	}
	return palette, nil
}

func onlyCarriesPalette(pcxFile []byte) bool {
	info, err := pcx.Describe(pcxFile)
	return err == nil && info.Encoding == "PAL8" && info.Width <= 2 && info.Height <= 2
}

func describePalette(d *archive.Data) (Info, error) {
	_, err := ReadPalette(d)
	return Info{Width: swatchesSide, Height: swatchesSide, Frames: 1, Mips: 1, Encoding: "palette"}, err
}

// decodePalette draws a square for each colour, sixteen to a row.
func decodePalette(data []byte) (*picture.Picture, error) {
	palette, err := ReadPalette(archive.FromBytes(data))
	if err != nil {
		return nil, err
	}
	img := image.NewNRGBA(image.Rect(0, 0, swatchesSide, swatchesSide))
	for i, c := range palette {
		swatch := image.Rect(0, 0, swatchSide, swatchSide).Add(image.Pt(i%16, i/16).Mul(swatchSide))
		draw.Draw(img, swatch, image.NewUniform(c), image.Point{}, draw.Src)
	}
	p := picture.Still("palette", img)
	p.Note = fmt.Sprintf("This file is a palette of %d colours.", len(palette))
	return p, nil
}
