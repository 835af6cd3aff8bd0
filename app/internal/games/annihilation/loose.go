package annihilation

import (
	"path"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// PalettesNear names the files that may hold the colours of a sprite or a map that lies in no archive.
func PalettesNear(folder document.Folder, name string, _ *archive.Format) (found []asset.Companion) {
	extension := path.Ext(name)
	if !strings.EqualFold(extension, ".gaf") && !strings.EqualFold(extension, ".tnt") {
		return nil
	}
	wanted := []string{strings.TrimSuffix(name, extension) + ".pcx", "palette.pal"}
	for _, near := range []document.Folder{folder, folder.Up().Sub("palettes"), folder.Sub("palettes")} {
		for _, file := range near.Names() {
			if slices.ContainsFunc(wanted, func(w string) bool { return strings.EqualFold(w, file) }) {
				found = append(found, asset.Companion{Folder: near, Name: file, Role: asset.Shared})
			}
		}
	}
	return found
}
