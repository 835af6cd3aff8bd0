// Package annihilation is the family of Total Annihilation and Kingdoms, whose archives are HPI files.
package annihilation

import (
	"rummage/app/internal/asset"
	"rummage/app/internal/content/fonts"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/texts"
	"rummage/formats/archive"
	"rummage/formats/fnt"
	"rummage/formats/hpi"
	"rummage/formats/picture"
	"rummage/internal/syntax"
)

// Family is the games.
var Family = &asset.Family{
	Container:    hpi.Format,
	ModExtension: ".ufo",
	Title:        title,
	Types: map[string]*asset.Type{
		"gaf": spriteRow(indexedRow()),
		"taf": spriteRow(spriteFile.Row()), // it has the layout of a GAF, but colours of its own
		"tnt": mapRow(),
		"3do": modelRow(),
		"fnt": fonts.Form{Decode: fnt.Decode, Redraw: fnt.Replace}.Row(),
		"pcx": pcxRow(),
		"fbi": definitionsRow(),
		"tdf": definitionsRow(),
		"ota": definitionsRow(),
		"tsf": texts.File.In(syntax.Definitions).Row(),
		"gui": texts.File.In(syntax.Definitions).Row(),
		"bos": texts.File.Row(),
	},
	Other:      texts.Unknown,
	Companions: companions,
	Palette:    "PALETTE.PAL",
	Check:      checkType,
	Checks:     checks,
	Fixes:      fixes,
}

// indexedRow is for a picture that takes its colours from another file.
func indexedRow() *asset.Type {
	row := spriteFile.Row()
	row.Palettes = palettes
	return row
}

func pcxRow() *asset.Type {
	form := pictures.File(findPalette)
	anyPCX := form.Target
	form.Target = func(v *asset.View, e *archive.Entry, current *picture.Picture) (*pictures.Target, error) {
		t, err := anyPCX(v, e, current)
		if err == nil && current != nil {
			keepSharedPalette(v, e, t)
		}
		return t, err
	}
	anyFile := form.Takes
	// One that the game would garble is converted, and so keeps a palette that is shared.
	form.Takes = func(v *asset.View, e *archive.Entry, file *archive.Data) bool {
		return anyFile(v, e, file) && !checkPCX(v, &archive.Entry{Data: file}).Has("pcx-depth")
	}
	row := form.Row()
	row.StandsAlone = true
	return row
}
