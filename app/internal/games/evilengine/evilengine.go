// Package evilengine is the family of Heavy Iron's games from Scooby-Doo to The Incredibles,
// whose archives are HIP and HOP files, and of the RenderWare files that their assets are.
package evilengine

import (
	"path"
	"regexp"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/sniff"
	"rummage/app/internal/games/evilengine/links"
	"rummage/app/internal/games/evilengine/models"
	"rummage/app/internal/games/evilengine/objects"
	"rummage/app/internal/games/evilengine/soundtable"
	"rummage/app/internal/games/evilengine/tables"
	"rummage/app/internal/games/evilengine/textures"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/rw"
)

// Family is the games.
var Family = &asset.Family{
	Container:  hip.Format,
	Loose:      rw.Format,
	Types:      types(),
	Other:      &asset.Type{Kind: asset.Others, Uses: links.Uses},
	Rules:      rules,
	Check:      check,
	Fixes:      fixes,
	Companions: companions,
	MergesMods: true,
	Title:      title,
	HasLevel:   models.HasLevel,
	Level:      models.Level,
	Place:      models.Place,
	KeyOf:      func(name string) string { return hip.Key(hip.NameID(name)) },
	Skim:       hip.Skim,
	NewType:    newType,
	RawType:    "RAW",
	Remove:     soundtable.Remove,
	Rename:     rename,
	Redirect:   objects.Redirect,
	Unpacked:   findToolSettings,

	Settle:      soundtable.TellOfMemory,
	SoundMemory: soundtable.Memory.Of,
}

func types() map[string]*asset.Type {
	rows := map[string]*asset.Type{
		"RWTX": textures.Row(),
		"TEXS": textures.Row(),
		"MODL": models.Row(),
		"BSP":  models.Row(),
		"JSP":  models.Row(),
		"SND":  soundtable.SoundRow(),
		"SNDS": soundtable.SoundRow(),
		"CSSS": soundtable.CutsceneSoundRow(),
		"CSN":  soundtable.CutsceneRow(),
		"SNDI": soundtable.TableRow,
		"TEXT": textRow(),
		"ANIM": models.AnimationRow(),
		// In pixels and sound an ID could only be chance, so these use nothing.
		"RAW":  {Kind: asset.Others},
		"BINK": {Kind: asset.Others, Extension: ".bik"},
	}
	rows["RWTX"].NameSuffix = textures.Suffix
	rows["MODL"].Extension = ".dff"
	for _, code := range []string{"MODL", "BSP", "JSP", "TEXT", "ANIM"} {
		rows[code].Uses = links.Uses
	}
	for code, table := range tables.ByType {
		rows[code] = &asset.Type{Kind: asset.Others, Uses: links.Uses, Table: table}
	}
	addLayouts(rows)
	for _, row := range rows {
		if row.Kind == asset.Objects {
			row.Likeness, row.Measure = models.Likeness, models.MeasureObject
		}
	}
	return rows
}

var typeFolder = regexp.MustCompile(`^[A-Z]{2,4}$`)

func newType(file asset.File, o asset.ImportOptions) string {
	head, _ := file.Data.Head(archive.HeadSize) // a fault shows when the file is read
	kind, renderWare := sniff.Kind(file), rw.TypeOf(head, file.Data.Size())
	switch folder := path.Base(file.Folder()); {
	case o.Type != "":
		return strings.ToUpper(o.Type)
	case typeFolder.MatchString(folder) && hip.KnownType(folder): // an export sorts files by their type
		return folder
	case renderWare != "":
		return renderWare
	case file.Extension() == ".anm":
		return "ANIM"
	case o.Raw:
	case sniff.IsGLTF(file):
		return "MODL"
	case kind == asset.Pictures:
		return hip.Format.Native.Picture
	case kind == asset.Sounds:
		return hip.Format.Native.Sound
	case file.Extension() == ".txt":
		return hip.Format.Native.Text
	}
	return ""
}
