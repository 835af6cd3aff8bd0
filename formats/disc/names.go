package disc

import (
	"fmt"
	"slices"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/gamecube"
	"rummage/formats/disc/internal/iso9660"
	"rummage/formats/disc/internal/volume"
	"rummage/formats/internal/keys"
	"rummage/formats/internal/wire"
)

// What lies outside the file system is listed in a folder that the disc itself need not have.
const (
	systemFolder = "sys"
	madeUp       = "system" // that folder's Type, where the disc has none of its name
	attrSystem   = "outside the file system"
)

var (
	systemAttrs = archive.Attrs{{Name: attrSystem, Value: "yes"}}
	nintendos   = []string{gamecube.Loader, gamecube.Settings, gamecube.Program}
	systemNames = map[string][]string{
		GameCube: nintendos, Wii: nintendos, PS2: {iso9660.SystemArea}, "": {iso9660.SystemArea},
	}
	systemTitles = map[string]string{
		gamecube.Loader: "Loader", gamecube.Settings: "Disc settings", gamecube.Program: "Program",
		iso9660.SystemArea: "Boot logo",
	}
)

func addSystemFolder(c *archive.Contents) {
	if _, there := c.Place(systemFolder); !there {
		c.Places = append(c.Places, archive.Place{ID: systemFolder, Name: systemFolder, Type: madeUp})
	}
}

func setType(e *archive.Entry) {
	e.Type, e.TypeName = archive.FileType(e.Name)
	if IsSystem(e) {
		e.TypeName = systemTitles[e.Name]
	}
}

// trimSystemFile drops the padding after a program or a loader. The disc stores no length
// for them, so what their own headers do not count is neither loaded nor read back.
func trimSystemFile(e *archive.Entry) {
	if !IsSystem(e) || e.Name != gamecube.Program && e.Name != gamecube.Loader {
		return
	}
	// A file that cannot be a program is left for the save to refuse.
	if length, err := gamecube.Length(e.Name, e.Data); err == nil && length < e.Data.Size() {
		e.Data = e.Data.Slice(0, length)
	}
}

// join makes a folder's ID or a file's key.
func join(folder, name string) string {
	if name == "" {
		name = "(unnamed)"
	}
	return strings.TrimPrefix(folder+"/", "/") + name
}

// keysOf lets the system files keep their keys, should the file system hold the same paths.
func keysOf(entries []*archive.Entry) []string {
	all, taken := make([]string, len(entries)), make(keys.Taken, len(entries))
	for _, system := range []bool{true, false} {
		for at, e := range entries {
			if IsSystem(e) == system {
				all[at] = taken.Next(join(e.Place, e.Name))
			}
		}
	}
	return all
}

func isISO9660(c *archive.Contents) bool { return c.Platform == PS2 || c.Platform == "" }

// admit holds a new name to the rules. One that comes with its key was on a disc already.
func admit(c *archive.Contents, e *archive.Entry) (err error) {
	path := join(e.Place, e.Name)
	wasThere := keys.IsKeyOf(e.Key, path)
	e.Attrs = nil
	if e.Place == systemFolder && slices.Contains(systemNames[c.Platform], e.Name) && (!wasThere || e.Key == path) {
		addSystemFolder(c)
		e.Key, e.Attrs = path, systemAttrs
		setType(e)
		trimSystemFile(e)
		return nil
	}
	if e.Place, err = makeFolder(c, e.Place); err != nil {
		return err
	}
	if !wasThere {
		if e.Name, err = newName(c, e.Name); err != nil {
			return err
		}
	}
	if path = join(e.Place, e.Name); !keys.IsKeyOf(e.Key, path) {
		e.Key = path
	}
	setType(e)
	return nil
}

// newName gives a name as the disc would spell it.
func newName(c *archive.Contents, name string) (string, error) {
	const longestInISO9660 = 30
	raw, err := wire.EncodeFileName(name, c.CodePage)
	if err != nil {
		return "", err
	}
	longest := volume.MaxName
	if isISO9660(c) {
		isBarred := func(r rune) bool { return r == ';' || r > '~' }
		if strings.HasSuffix(name, ".") || strings.ContainsFunc(name, isBarred) {
			return "", fmt.Errorf("the name %q must be ASCII, with no semicolon and no dot at its end", name)
		}
		longest = longestInISO9660
		name = volume.Upper(name)
	}
	if len(raw) > longest {
		return "", fmt.Errorf("the name %q is too long: it has %d bytes, and the limit is %d", name, len(raw), longest)
	}
	return name, nil
}

// makeFolder returns the ID of the folder at a path in any letter case, adding what is missing of it.
func makeFolder(c *archive.Contents, path string) (id string, err error) {
	if place, there := c.Place(path); path == "" || there && place.Type != madeUp {
		return path, nil
	}
	if strings.Count(path, "/") >= archive.MaxFolderDepth {
		return "", volume.ErrTooDeep
	}
	for name := range strings.SplitSeq(path, "/") {
		at := slices.IndexFunc(c.Places, func(p archive.Place) bool {
			return p.Parent == id && p.Type != madeUp && strings.EqualFold(p.Name, name)
		})
		if at >= 0 {
			id = c.Places[at].ID
		} else if id, err = addFolder(c, id, name); err != nil {
			return "", fmt.Errorf("the folder %q: %w", path, err)
		}
	}
	return id, nil
}

func addFolder(c *archive.Contents, parent, name string) (id string, err error) {
	if name, err = newName(c, name); err != nil {
		return "", err
	}
	id = join(parent, name)
	if slices.ContainsFunc(c.Entries(), func(e *archive.Entry) bool { return strings.EqualFold(e.Key, id) }) {
		return "", fmt.Errorf("the name %q is taken by a file", id)
	}
	if _, there := c.Place(systemFolder); there && strings.EqualFold(id, systemFolder) && !isISO9660(c) {
		return systemFolder, nil
	}
	c.Places = append(c.Places, archive.Place{ID: id, Parent: parent, Name: name})
	return id, nil
}
