// Package disc opens the images of game discs as archives, and writes them.
//
//	GameCube        a plain image, or one packed as RVZ, GCZ or CISO
//	Wii             RVZ only, which needs no key; read-only
//	Xbox            an XISO, or a dump of the whole disc
//	PlayStation 2   ISO 9660, with the UDF bridge of a DVD
//
// The entries are the disc's files, and under sys/ what lies outside its file system.
// [archive.Contents] has the game's name as its Game. A save leaves untouched files
// where they are if it can, and always gives a plain image.
package disc

import (
	"strconv"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/gamecube"
	"rummage/formats/disc/internal/iso9660"
	"rummage/formats/disc/internal/volume"
	"rummage/formats/disc/internal/xbox"
)

// The values of a disc's [archive.Contents.Platform]. An ISO 9660 image that is not a game's has none.
const (
	GameCube = "GameCube"
	Wii      = "Wii"
	Xbox     = "Xbox"
	PS2      = "PlayStation 2"

	xbox360 = "Xbox 360"
)

// Format is the container of every kind of disc image.
var Format = &archive.Format{
	Name:          "disc",
	Title:         "disc image",
	Extensions:    []string{".iso", ".gcm", ".rvz", ".gcz", ".ciso", ".xiso"},
	PlaceNoun:     "folder",
	Folders:       true,
	NamesAreFiles: true,
	Matches:       matches,
	Probe:         probe,
	Write:         writeNew,
	Admit:         admit,
	Touch:         trimSystemFile,
	Rekey:         func(c *archive.Contents) []string { return keysOf(c.Entries()) },
	Advise:        advise,
}

// Read refers back to Format, so its literal cannot hold it.
func init() { Format.Read = read }

// ID is the game's ID: "GQPE78", "SLUS-20680", or an Xbox title's 8 hex digits. It may be empty.
func ID(c *archive.Contents) string { return c.Attrs.Get(volume.AttrID) }

// IsSystem reports whether an entry lies outside the disc's file system, as sys/main.dol does.
func IsSystem(e *archive.Entry) bool { return e.Attrs.Get(attrSystem) != "" }

// New returns a disc for GameCube, Xbox or PS2 that has a name and an ID. It holds only
// the files that its console needs for those, and its program is blank.
func New(platform, id, title string) *archive.Contents {
	c := &archive.Contents{Format: Format, Game: title, Platform: platform}
	c.Attrs = c.Attrs.With(volume.AttrID, id).With(volume.AttrTitle, title)
	add := func(place, name string, data *archive.Data) {
		_, _ = c.Add(archive.Entry{Place: place, Name: name, Data: data}) // these names are sound
	}
	switch platform {
	case GameCube:
		for _, name := range systemNames[GameCube] {
			add(systemFolder, name, gamecube.Blank(name))
		}
	case Xbox:
		number, _ := strconv.ParseUint(id, 16, 32)
		add("", xbox.Program, archive.FromBytes(xbox.BlankProgram(uint32(number), title)))
	case PS2:
		add("", iso9660.BootFile, archive.FromBytes(iso9660.BootText(id)))
	}
	return c
}

func advise(c *archive.Contents, _ string) []archive.Problem {
	unkept := c.Attrs.Get(iso9660.AttrUnkept)
	if unkept == "" {
		return nil
	}
	return []archive.Problem{archive.Warningf("",
		"a change takes out the image's %s directory, so a computer will show the names of ISO 9660", unkept)}
}
