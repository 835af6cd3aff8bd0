// Package games is the one table of families. A new engine is a package below this one, and a line here.
package games

import (
	"cmp"
	"context"
	"maps"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/content/texts"
	"rummage/app/internal/games/annihilation"
	"rummage/app/internal/games/discs"
	"rummage/app/internal/games/evilengine"
	"rummage/app/internal/games/ho"
	"rummage/app/internal/games/redfaction"
	"rummage/formats"
	"rummage/formats/archive"
)

// Families lists them all.
var Families = []*asset.Family{evilengine.Family, ho.Family, redfaction.Family, annihilation.Family, discs.Family}

// common is for a container of no family, such as a loose file. It has every type.
var common = &asset.Family{Types: map[string]*asset.Type{}, Other: texts.Unknown, Companions: annihilation.PalettesNear}

// Modders put any file in any archive, so each family knows the types of the others, unless it has its own.
func init() {
	for _, family := range Families {
		maps.Copy(common.Types, family.Types)
	}
	addFileTypes(common.Types)
	for _, family := range Families {
		own := family.Types
		family.Types = maps.Clone(common.Types)
		maps.Copy(family.Types, own)
		for code, check := range family.Checks {
			row := *family.Types[code]
			row.Check = check
			family.Types[code] = &row
		}
	}
}

// addFileTypes adds the rows for files that belong to no game.
func addFileTypes(types map[string]*asset.Type) {
	for _, code := range pictures.FileTypes() {
		types[code] = pictures.File(pictures.Greys).Row()
		types[code].StandsAlone = true
	}
	for _, code := range sounds.FileTypes {
		types[code] = sounds.File.Row()
		types[code].StandsAlone = true
	}
	types["wav"].Add = sounds.AddWAV
	for _, code := range []string{"txt", "ini", "cfg"} {
		types[code] = texts.File.Row()
	}
	nested := &asset.Type{
		Kind:   asset.Archives,
		Decode: func(context.Context, *asset.View, *archive.Entry) (asset.Value, error) { return asset.Archive{}, nil },
	}
	for _, format := range formats.Containers() {
		for _, extension := range format.Extensions {
			code := strings.TrimPrefix(extension, ".")
			types[code] = cmp.Or(types[code], nested) // a sound bank plays where it lies
		}
	}
}

// Of is the family whose files have a format.
func Of(format *archive.Format) *asset.Family {
	for _, family := range Families {
		if format == family.Container || format == family.Loose {
			return family
		}
	}
	return common
}

// KindOf goes by an entry's type alone, as a type is of one kind in every family.
func KindOf(e *archive.Entry) *asset.Kind { return common.Type(e).Kind }
