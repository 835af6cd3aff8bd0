// Package redfaction is the family of Red Faction and Summoner, whose archives are VPP files.
package redfaction

import (
	"rummage/app/internal/asset"
	"rummage/app/internal/content/texts"
	"rummage/formats/vpp"
)

// Family is the games.
var Family = &asset.Family{
	Container:    vpp.Format,
	ModExtension: ".vpp",
	Types: map[string]*asset.Type{
		"tbl": texts.File.Row(),
		"atx": texts.File.Row(),
	},
	Other:  texts.Unknown,
	Settle: settleMips,
}
