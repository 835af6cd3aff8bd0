// Package redfaction is the family of Red Faction and Summoner, whose archives are VPP files.
package redfaction

import (
	"rummage/app/internal/asset"
	"rummage/app/internal/content/fonts"
	"rummage/app/internal/content/texts"
	"rummage/formats/vf"
	"rummage/formats/vpp"
)

// Family is the games.
var Family = &asset.Family{
	Container:    vpp.Format,
	ModExtension: ".vpp",
	Title:        title,
	Types: map[string]*asset.Type{
		"tbl": tableRow(),
		"atx": tableRow(),
		"v3m": meshRow(),
		"v3c": meshRow(),
		"rfa": animationRow(),
		"rfl": levelRow(),
		"vf":  fonts.Form{Decode: vf.Decode, Redraw: vf.Replace}.Row(),
		"vfx": {Kind: asset.Others, Uses: uses},
	},
	Other:      texts.Unknown,
	Companions: companions,
	Checks:     checks,
	Fixes:      fixes,
	Settle:     settle,
}
