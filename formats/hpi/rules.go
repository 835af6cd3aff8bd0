package hpi

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/internal/keys"
	"rummage/formats/internal/wire"
)

// admit holds a new name to the rules. One that comes with its key was in an archive already.
func admit(c *archive.Contents, e *archive.Entry) error {
	version, err := versionOf(c)
	if err != nil {
		return err
	}
	if e.Place, err = makeFolder(c, e.Place); err != nil {
		return err
	}
	if path := join(e.Place, e.Name); !keys.IsKeyOf(e.Key, path) {
		if err := checkNewName(e.Name, c.CodePage); err != nil {
			return err
		}
		e.Key = path
	}
	e.Type, e.TypeName = archive.FileType(e.Name)
	if version == version1 {
		e.Attrs = nil
		return nil
	}
	date := newDate()
	if e.Attrs.Get(attrDate) != "" {
		date, err = dateOf(e)
	}
	e.Attrs = dated(date)
	return err
}

func checkNewName(name string, page archive.CodePage) error {
	raw, err := wire.EncodeFileName(name, page)
	if err != nil {
		return err
	}
	return checkLength(name, raw)
}

func checkLength(name string, raw []byte) error {
	if len(raw) > maxName {
		return fmt.Errorf("the name %q is too long: it has %d bytes, and the limit is %d", name, len(raw), maxName)
	}
	return nil
}

// makeFolder returns the ID of the folder at a path, adding what is missing of it.
func makeFolder(c *archive.Contents, path string) (string, error) {
	// Files mostly arrive folder by folder, which saves a search for each.
	if entries := c.Entries(); path == "" || len(entries) > 0 && entries[len(entries)-1].Place == path {
		return path, nil
	}
	if id, found := findFolder(c, path); found {
		return id, nil
	}
	if strings.Count(path, "/") >= archive.MaxFolderDepth {
		return "", errTooDeep
	}
	if path[0] == '/' {
		return "", fmt.Errorf("the folder %q starts with a slash", path)
	}
	cut := strings.LastIndexByte(path, '/')
	name := path[cut+1:]
	if err := checkNewName(name, c.CodePage); err != nil {
		return "", fmt.Errorf("the folder %q: %w", path, err)
	}
	parent, err := makeFolder(c, path[:max(cut, 0)])
	if err != nil {
		return "", err
	}
	id := join(parent, name)
	if c.Entry(id) != nil {
		return "", fmt.Errorf("the folder name %q is taken by a file", id)
	}
	c.Places = append(c.Places, archive.Place{ID: id, Parent: parent, Name: name})
	return id, nil
}

// findFolder looks a path up in any letter case, preferring the exact one.
func findFolder(c *archive.Contents, path string) (id string, found bool) {
	for i := range slices.Backward(c.Places) {
		switch other := c.Places[i].ID; {
		case other == path:
			return other, true
		case len(other) == len(path) && strings.EqualFold(other, path):
			id, found = other, true
		}
	}
	return id, found
}

func advise(c *archive.Contents, fileName string) []archive.Problem {
	const remedy = "unless it is started with -disablecavedogverification"
	version, _ := versionOf(c)
	switch {
	case version != version2 || strings.EqualFold(filepath.Ext(fileName), ".kmp"): // maps need no signature
		return nil
	case slices.Contains(firstGameOnly, strings.ToLower(filepath.Ext(fileName))):
		return []archive.Problem{archive.Warningf("",
			"only Total Annihilation looks for a file of this name, and it reads no HPI of version 2: pack it as hpi1")}
	case c.Attrs.Get(attrSigned) != "":
		return []archive.Problem{archive.Warningf("", "any change removes Cavedog's signature, and Kingdoms then skips the archive %s", remedy)}
	}
	return []archive.Problem{archive.Warningf("", "the archive lacks Cavedog's signature, so Kingdoms skips it %s", remedy)}
}
