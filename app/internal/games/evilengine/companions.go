package evilengine

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/formats/archive"
	"rummage/formats/rw"
)

const (
	// maxBootDistance is how many folders above a level the game's root may be.
	maxBootDistance = 2
	// maxDictionaries bounds the search for a loose model's textures, as each file is read whole.
	maxDictionaries = 16
)

var languageSuffix = regexp.MustCompile(`_[a-z]{2}$`)

// companions gives the partner, then boot.HIP, then a translation: the order in which an ID is looked for.
func companions(folder document.Folder, name string, format *archive.Format) []asset.Companion {
	own := strings.TrimSuffix(strings.ToLower(name), ".bak")
	if format == rw.Format {
		return dictionaries(folder, own)
	}
	level := asset.LowerStem(own)
	var found, translation []asset.Companion
	for _, other := range namesWith(folder, own, format.Extensions...) {
		switch stem := asset.LowerStem(other); {
		case stem == level || stem == languageSuffix.ReplaceAllString(level, ""):
			found = append(found, asset.Companion{Folder: folder, Name: other, Role: asset.Partner})
		case languageSuffix.ReplaceAllString(stem, "") == level && (translation == nil || stem == level+"_us"):
			translation = []asset.Companion{{Folder: folder, Name: other, Role: asset.Translation}}
		}
	}
	if level != "boot" {
		found = append(found, boot(folder)...)
	}
	return append(found, translation...)
}

func boot(folder document.Folder) []asset.Companion {
	for range maxBootDistance + 1 {
		for _, name := range folder.Names() {
			if strings.EqualFold(name, "boot.hip") {
				return []asset.Companion{{Folder: folder, Name: name, Role: asset.Shared}}
			}
		}
		folder = folder.Up()
	}
	return nil
}

// dictionaries gives a loose model the .txd of its own name, or failing that some of those beside it.
func dictionaries(folder document.Folder, own string) (found []asset.Companion) {
	if path.Ext(own) == ".txd" {
		return nil
	}
	for _, name := range namesWith(folder, own, ".txd") {
		companion := asset.Companion{Folder: folder, Name: name, Role: asset.Shared}
		if asset.LowerStem(name) == asset.LowerStem(own) {
			return []asset.Companion{companion}
		}
		found = append(found, companion)
	}
	return found[:min(len(found), maxDictionaries)]
}

// namesWith lists the files with one of some extensions, but for the one called own.
func namesWith(folder document.Folder, own string, extensions ...string) []string {
	return slices.DeleteFunc(folder.Names(), func(name string) bool {
		name = strings.ToLower(name)
		return name == own || !slices.Contains(extensions, path.Ext(name))
	})
}
