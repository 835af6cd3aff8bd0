package redfaction

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

const (
	// maxCompanions is as many archives as the game itself loads.
	maxCompanions = 255
	// maxRootDistance is how many folders above a mod or a map the game's own may be: user_maps/multi is two.
	maxRootDistance = 3
)

// stockArchives are those that the game comes with, in English, French and German. The list is Dash Faction's.
var stockArchives = strings.Fields(`audio audiof audiog levels1 levels1f levels1g levels2 levels2f levels2g levels3
	levels3f levels3g levelsm ltables maps1 maps2 maps3 maps4 maps_en maps_fr maps_gr meshes motions music tables ui`)

func isArchive(name string) bool { return strings.EqualFold(path.Ext(name), ".vpp") }

func isStock(name string) bool {
	return isArchive(name) && slices.Contains(stockArchives, asset.LowerStem(name))
}

// companions gives the archives beside a file, and then the game's own, from the nearest folder that has any.
func companions(folder document.Folder, own string, _ *archive.Format) []asset.Companion {
	own = strings.TrimSuffix(strings.ToLower(own), ".bak")
	var beside, stock []asset.Companion
	for distance := 0; distance <= maxRootDistance && stock == nil; distance++ {
		for _, name := range folder.Names() {
			companion := asset.Companion{Folder: folder, Name: name, Role: asset.Shared}
			switch {
			case distance == 0 && strings.EqualFold(name, own):
			case isStock(name):
				stock = append(stock, companion)
			case distance == 0 && isArchive(name):
				beside = append(beside, companion)
			}
		}
		folder = folder.Up()
	}
	return append(beside[:min(len(beside), max(maxCompanions-len(stock), 0))], stock...)
}

// files is the game's one name space: for each archive of a library, its entries by name in lower case.
// The names are spelled in Windows-1252, as meshes, levels and tables are read.
type files []map[string]*archive.Entry

var filesOf = asset.Memo[files]{Make: func(v *asset.View) (all files) {
	for _, c := range v.Library() {
		named := make(map[string]*archive.Entry, len(c.Entries()))
		for _, e := range c.Entries() {
			named[strings.ToLower(c.CodePage.Respell(e.Name, ""))] = e // the later of two wins
		}
		all = append(all, named)
	}
	return all
}}

// textureTypes are in the order of Alpine Faction's preference. The game as it was sold knows the last two.
var textureTypes = []string{".dds", ".png", ".jpg", ".jpeg", ".vbm", ".tga"}

// servedBy gives, by the extension that a file is asked for with, those that it may have.
// Levels and tables use the extensions of the editor's sources.
var servedBy = map[string][]string{
	".dds": textureTypes, ".png": textureTypes, ".jpg": textureTypes, ".jpeg": textureTypes,
	".vbm": textureTypes, ".tga": textureTypes,
	".v3d": {".v3m", ".v3c"}, ".vcm": {".v3c"}, ".mvf": {".rfa"}, ".wav": {".wav", ".ogg"}, ".d4l": {".rfl"},
}

// roles says what a file is to what names it. One with another extension is not followed.
var roles = map[string]string{
	".dds": "texture", ".png": "texture", ".jpg": "texture", ".jpeg": "texture", ".vbm": "texture", ".tga": "texture",
	".atx": "texture", ".v3d": "mesh", ".v3m": "mesh", ".vcm": "character", ".v3c": "character",
	".mvf": "animation", ".rfa": "animation", ".wav": "sound", ".ogg": "sound", ".vfx": "effect", ".vf": "font",
	".tbl": "table", ".rfl": "level", ".d4l": "level",
}

// in lists the entries of one archive that could serve a name, the preferred first.
func (f files) in(at int, name string) (found []*archive.Entry) {
	extensions := servedBy[asset.Extension(name)]
	if extensions == nil {
		extensions = []string{asset.Extension(name)}
	}
	stem := asset.LowerStem(name)
	for _, extension := range extensions {
		if e := f[at][stem+extension]; e != nil {
			found = append(found, e)
		}
	}
	return found
}

// find is [files.in] for the first archive that has any.
func (f files) find(name string) (found []*archive.Entry, at int) {
	for at := range f {
		if found := f.in(at, name); found != nil {
			return found, at
		}
	}
	return nil, asset.Nowhere
}

// storedName is what a file that is asked for by a name is usually called in an archive.
func storedName(name string) string {
	extension := asset.Extension(name)
	if served := servedBy[extension]; served != nil && !slices.Contains(served, extension) {
		return asset.Stem(name) + served[0]
	}
	return name
}

// refer resolves names, and lists each file once: those that are found, and then the others.
func (f files) refer(names []string, page archive.CodePage) (references []asset.Reference) {
	var lacking []asset.Reference
	listed := map[string]bool{}
	for _, name := range names {
		stored := archive.CodePage("").Respell(storedName(name), page)
		kind, _ := archive.FileType(stored)
		r := asset.Reference{Key: stored, Name: stored, Type: kind, Archive: asset.Nowhere}
		if found, at := f.find(name); found != nil {
			r = asset.Refer(found[0], at, "")
		}
		r.How = cmp.Or(roles[asset.Extension(name)], "file")
		key := strings.ToLower(r.Name)
		switch {
		case listed[key]:
		case r.Archive == asset.Nowhere:
			lacking = append(lacking, r)
		default:
			references = append(references, r)
		}
		listed[key] = true
	}
	return append(references, lacking...)
}
