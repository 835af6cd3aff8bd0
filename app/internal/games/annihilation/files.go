package annihilation

import (
	"cmp"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

const (
	maxCompanions = 255
	// maxRootDistance is how many folders above an archive the game's own may be.
	maxRootDistance = 2
)

// loadOrder is the extensions of archives, those whose files win first.
var loadOrder = []string{".gp3", ".ccx", ".ufo", ".hpi"}

// gameArchives mark the folder of Total Annihilation, and that of Kingdoms.
var gameArchives = []string{"totala1.hpi", "data.hpi"}

func isGameArchive(name string) bool { return slices.Contains(gameArchives, strings.ToLower(name)) }

// companions gives the archives beside a file, and then those of the game's folder, if that lies above.
func companions(folder document.Folder, own string, _ *archive.Format) (found []asset.Companion) {
	own = strings.TrimSuffix(strings.ToLower(own), ".bak")
	for distance := range maxRootDistance + 1 {
		names := folder.Names()
		isRoot := slices.ContainsFunc(names, isGameArchive)
		if distance == 0 || isRoot {
			found = append(found, archivesIn(folder, names, own)...)
		}
		if isRoot {
			break
		}
		folder, own = folder.Up(), ""
	}
	return found
}

// archivesIn passes over add-ons beyond the limit, since the game's folder may hold thousands of single units.
func archivesIn(folder document.Folder, names []string, own string) (found []asset.Companion) {
	for _, extension := range loadOrder {
		count := 0
		for _, name := range names {
			if asset.Extension(name) == extension && !strings.EqualFold(name, own) &&
				(count < maxCompanions/2 || isGameArchive(name)) {
				found = append(found, asset.Companion{Folder: folder, Name: name, Role: asset.Shared})
				count++
			}
		}
	}
	return found
}

// file is an entry of the library.
type file struct {
	*archive.Entry
	archive int
}

// within reports whether the file is in or under a folder, which is given in lower case.
// Mods rename the game's folders by adding a letter or changing the last, and those count too.
func (f file) within(folder string) bool {
	return strings.HasPrefix(strings.ToLower(f.Place), folder[:len(folder)-1])
}

func (f file) refer(how string) asset.Reference { return asset.Refer(f.Entry, f.archive, how) }

// files is a library's entries, in the order in which they are looked for.
type files struct {
	byName map[string][]file // in lower case
	byType map[string][]file
}

var filesOf = asset.Memo[files]{Make: func(v *asset.View) files {
	all := files{map[string][]file{}, map[string][]file{}}
	for at, c := range v.Library() {
		for _, e := range c.Entries() {
			name := strings.ToLower(c.CodePage.Respell(e.Name, "")) // as definitions are read
			all.byName[name] = append(all.byName[name], file{e, at})
			all.byType[e.Type] = append(all.byType[e.Type], file{e, at})
		}
	}
	return all
}}

// find looks in a folder, and failing that in one whose name starts much the same.
func (all files) find(folder, name string) (file, bool) {
	named := all.byName[strings.ToLower(name)]
	at := slices.IndexFunc(named, func(f file) bool { return strings.EqualFold(f.Place, folder) })
	if at < 0 {
		at = slices.IndexFunc(named, func(f file) bool { return f.within(folder) })
	}
	if at < 0 {
		return file{}, false
	}
	return named[at], true
}

// refer names a file that may be missing.
func (all files) refer(folder, name, how string) asset.Reference {
	if f, found := all.find(folder, name); found {
		return f.refer(how)
	}
	kind, _ := archive.FileType(name)
	return missing(folder+"/"+name, name, kind, how)
}

func missing(key, name, kind, how string) asset.Reference {
	return asset.Reference{Key: cmp.Or(key, name), Name: name, Type: kind, Archive: asset.Nowhere, How: how}
}

// under lists the files of a type that are within a folder.
func (all files) under(folder, kind string) []file {
	return slices.DeleteFunc(slices.Clone(all.byType[kind]), func(f file) bool { return !f.within(folder) })
}
