package vpp

import (
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf8"

	"rummage/formats/archive"
)

// What Red Faction and its community patch put up with, which is less than the format holds.
const (
	maxLoadedName    = 31
	maxGameEntries   = 13_500
	maxAlpineEntries = 1 << 20
	maxAlpineSize    = 3 << 29
	maxAlpineOffset  = 1 << 31
)

// shortNamed are the textures, sounds and fonts, whose names the game copies into 32 bytes.
var shortNamed = map[string]bool{
	"tga": true, "vbm": true, "dds": true, "png": true, "jpg": true, "jpeg": true, "atx": true,
	"wav": true, "ogg": true, "vf": true,
}

var mipCompanion = regexp.MustCompile(`(?i)-mip\d+\.tga$`)

func advise(c *archive.Contents, fileName string) []archive.Problem {
	found := adviseOnWhole(len(c.Entries()), filepath.Base(fileName))
	winners := make(map[string]*archive.Entry, len(c.Entries()))
	for _, e := range c.Entries() {
		winners[strings.ToLower(e.Name)] = e
	}
	offset := dataStart(len(c.Entries()))
	for _, e := range c.Entries() {
		warn := func(format string, args ...any) { found = append(found, archive.Warningf(e.Key, format, args...)) }
		name := strings.ToLower(e.Name)
		n := utf8.RuneCountInString(c.CodePage.Respell(e.Name, ""))
		if n > maxLoadedName && shortNamed[e.Type] && !mipCompanion.MatchString(name) {
			warn("its name has %d bytes, and Red Faction loads no texture, sound or font with more than %d", n, maxLoadedName)
		}
		if winner := winners[name]; winner != e {
			warn("the game uses the later %s in its place", winner.Key)
		}
		if vbm := winners[strings.TrimSuffix(name, path.Ext(name))+".vbm"]; e.Type == "tga" && vbm != nil {
			warn("%s hides it: the game prefers a VBM to a TGA of the same stem", vbm.Key)
		}
		if e.Data.Size() > maxAlpineSize {
			warn("it is larger than the 1.5 GiB that Alpine Faction loads")
		}
		if offset >= maxAlpineOffset {
			warn("it starts past 2 GiB, where the game cannot reach it")
		}
		offset += padded(e.Data.Size())
	}
	return found
}

func adviseOnWhole(count int, fileName string) (found []archive.Problem) {
	switch {
	case count == 0:
		found = append(found, archive.Warningf("", "the game skips an archive with no entries"))
	case count > maxAlpineEntries:
		found = append(found, archive.Warningf("", "it has %d entries, and even Alpine Faction loads only %d from one archive", count, maxAlpineEntries))
	case count > maxGameEntries:
		found = append(found, archive.Warningf("", "it has %d entries, and Red Faction without a patch loads %d over all its archives", count, maxGameEntries))
	}
	if n := utf8.RuneCountInString(fileName); n > maxLoadedName {
		found = append(found, archive.Warningf("", "the file's name has %d bytes, and Red Faction loads no archive with more than %d", n, maxLoadedName))
	}
	return found
}
