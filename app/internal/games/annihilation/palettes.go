package annihilation

import (
	"fmt"
	"image"
	"image/color"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/formats/archive"
	"rummage/formats/pcx"
	"rummage/formats/picture"
)

// paletteTries bounds the search, since every candidate has to be unpacked.
const paletteTries = 8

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

func palettes(v *asset.View) []*archive.Entry { return palettesFor(v.Contents, &archive.Entry{}) }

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

func paletteRank(e, user *archive.Entry) int {
	stem, usersStem := asset.LowerStem(e.Name), asset.LowerStem(user.Name)
	sameName := stem == usersStem
	folder := strings.ToLower(e.Place)
	switch {
	case sameName && strings.EqualFold(e.Place, user.Place):
		return besideIt
	case strings.EqualFold(e.Name, "palette.pal"):
		return gamePalette
	case sameName && folder == "palettes":
		return namesake
	case user.Name != "" && strings.EqualFold(e.Place, user.Place) && strings.HasSuffix(stem, usersStem):
		return variant
	case folder == "palettes" || e.Type == "pal":
		return inPalettes
	case strings.HasPrefix(folder, "unitpic"):
		return unitPicture
	}
	return otherFile
}

func findPalette(v *asset.View, e *archive.Entry) (palette color.Palette, source string) {
	if v.Palette != nil {
		return v.Palette, "The colours are from the palette that you chose."
	}
	candidates := palettesFor(v.Contents, e)
	if len(candidates) == 0 || paletteRank(candidates[0], e) > namesake {
		candidates = append(palettesBeside(v, e), candidates...)
	}
	for _, candidate := range candidates[:min(len(candidates), paletteTries)] {
		palette, err := pictures.ReadPalette(candidate.Data)
		switch rank := paletteRank(candidate, e); {
		case err != nil || rank == otherFile:
		case rank <= namesake:
			return palette, fmt.Sprintf("The colours are from %s.", candidate.Key)
		case !hasKeptPalette(v):
			return palette, fmt.Sprintf("This file holds no palette, so its colours are a guess, from %s.",
				candidate.Key)
		}
	}
	if hasKeptPalette(v) {
		return v.KeptPalette, "The colours are from the game's palette, which you chose once."
	}
	return pictures.Greys(v, e)
}

// palettesBeside lists the palettes of companions that are sure to be a picture's, the surest first.
func palettesBeside(v *asset.View, e *archive.Entry) (found []*archive.Entry) {
	for _, companion := range v.Companions() {
		for _, candidate := range palettesFor(companion.Contents, e) {
			rank := paletteRank(candidate, e)
			if rank <= namesake && (rank != gamePalette || hasOnePalette(v)) {
				found = append(found, candidate)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b *archive.Entry) int { return paletteRank(a, e) - paletteRank(b, e) })
	return found
}

// hasOnePalette is false for Kingdoms.
func hasOnePalette(v *asset.View) bool { return v.Attrs.Get("version") != "2" }

func hasKeptPalette(v *asset.View) bool { return v.KeptPalette != nil && hasOnePalette(v) }

// keepSharedPalette is for a PCX whose colour numbers mean something outside it.
func keepSharedPalette(v *asset.View, e *archive.Entry, t *pictures.Target) {
	lends := slices.ContainsFunc(v.Entries(), func(user *archive.Entry) bool {
		return v.Type(user).Palettes != nil && paletteRank(e, user) == besideIt
	})
	rank := paletteRank(e, &archive.Entry{})
	old, _ := e.Data.Bytes() // it has just been decoded
	palette, err := pcx.Palette(old)
	if err != nil || !lends && rank != inPalettes && rank != unitPicture {
		return
	}
	t.Writer = pictures.StillWriter(func(img *image.NRGBA) ([]byte, error) { return pcx.Encode(img, palette) }, nil)
	t.Advise = func([]byte, *picture.Picture) (notes asset.Notes) {
		notes.Tell("palette-kept", "The original's palette was kept, as other pictures share it.")
		return notes
	}
}
