package content

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// Companion is an archive that the game loads together with another.
type Companion struct {
	Path     string
	Role     Role
	Contents *archive.Contents
}

// Role is what a companion is to its archive.
type Role int

// The roles, in the order in which companions are searched.
const (
	Partner     Role = iota // the HOP of a HIP, or the reverse
	Boot                    // what the whole game shares
	Translation             // a level's texts in one language
)

// maxBootDistance is how many folders above a level the game's root may be.
const maxBootDistance = 2

var languageSuffix = regexp.MustCompile(`_[a-z]{2}$`)

// FindCompanions names the files beside and above path that its assets may refer to, without opening them.
func FindCompanions(path string, format *archive.Format) []Companion {
	path, err := filepath.Abs(path)
	if err != nil || !format.NameIsIdentity {
		return nil
	}
	own := strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".bak")
	level := strings.TrimSuffix(own, filepath.Ext(own))
	var found []Companion
	var translation []Companion
	for _, name := range archivesIn(filepath.Dir(path), format) {
		lower := strings.ToLower(name)
		stem, beside := strings.TrimSuffix(lower, filepath.Ext(lower)), filepath.Join(filepath.Dir(path), name)
		switch {
		case lower == own:
		case stem == level || stem == languageSuffix.ReplaceAllString(level, ""):
			found = append(found, Companion{Path: beside, Role: Partner})
		case languageSuffix.ReplaceAllString(stem, "") == level && (translation == nil || stem == level+"_us"):
			translation = []Companion{{Path: beside, Role: Translation}}
		}
	}
	if level != "boot" {
		found = append(found, findBoot(filepath.Dir(path), format)...)
	}
	return append(found, translation...)
}

func findBoot(folder string, format *archive.Format) []Companion {
	for range maxBootDistance + 1 {
		for _, name := range archivesIn(folder, format) {
			if strings.EqualFold(name, "boot"+format.Extensions[0]) {
				return []Companion{{Path: filepath.Join(folder, name), Role: Boot}}
			}
		}
		folder = filepath.Dir(folder)
	}
	return nil
}

func archivesIn(folder string, format *archive.Format) []string {
	entries, _ := os.ReadDir(folder) // companions are optional
	var names []string
	for _, entry := range entries {
		if slices.Contains(format.Extensions, strings.ToLower(filepath.Ext(entry.Name()))) {
			names = append(names, entry.Name())
		}
	}
	return names
}

// OpenCompanions opens those of file's companions that can be read, until release is called.
func OpenCompanions(file *document.File) (companions []Companion, release func()) {
	var opened []*document.File
	for _, companion := range FindCompanions(file.Path, file.Contents.Format) {
		if other, err := Open(companion.Path); err == nil {
			opened, companion.Contents = append(opened, other), other.Contents
			companions = append(companions, companion)
		}
	}
	return companions, func() {
		for _, other := range opened {
			_ = other.Close() // it was only read
		}
	}
}
