// Package naming gives every entry a file name that is readable, distinct in any
// letter case and valid on Windows, and finds the entry again from that name.
//
// An asset becomes TYPE/name.KEY.ext. A file keeps its path, and a converted one gains
// a second extension. Frames and tracks put their number before the extension.
package naming

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"rummage/formats/archive"
)

// Manifest is the name that no entry gets, as unpacked folders use it.
const Manifest = "rummage.json"

// IsClutter reports whether a name in a folder is the system's, version control's or
// ours. No entry gets one, so such files are passed over on the way back in.
func IsClutter(name string) bool {
	return strings.HasPrefix(name, ".") || slices.Contains([]string{Manifest, "thumbs.db", "desktop.ini", "__macosx"}, fold(name))
}

// Names holds the names of one archive's entries. They depend on the contents alone,
// not on which entries are exported.
type Names struct {
	files bool
	stems map[string]string         // by key: the path up to any added extension
	owner map[string]*archive.Entry // by folded stem, or for assets by folded tag
	leaf  map[string][]*archive.Entry
}

// Of names every entry of c.
func Of(c *archive.Contents) *Names {
	n := &Names{files: c.Format.NamesAreFiles, stems: make(map[string]string, len(c.Entries())), owner: map[string]*archive.Entry{}}
	if n.files {
		n.nameFiles(c)
		return n
	}
	folders := map[string]string{}
	for _, e := range c.Entries() {
		tag := clean(strings.ReplaceAll(e.Key, "/", "-"))
		name := e.Name
		if strings.EqualFold(path.Ext(name), ".RW3") {
			name = strings.TrimSuffix(name, path.Ext(name))
		}
		folder := clean(e.Type)
		if folders[fold(folder)] == "" {
			folders[fold(folder)] = folder
		}
		n.stems[e.Key], n.owner[fold(tag)] = folders[fold(folder)]+"/"+clean(name)+"."+tag, e
	}
	return n
}

func (n *Names) nameFiles(c *archive.Contents) {
	taken := map[string]int{}
	folders := map[string]string{}
	for _, p := range c.Places {
		folders[p.ID] = distinct(taken, path.Join(folders[p.Parent], clean(path.Base(p.Name))))
	}
	// "a.tga" must not be the start of another name, or its export could be that name.
	extended := map[string]bool{}
	for _, e := range c.Entries() {
		whole := fold(path.Join(folders[e.Place], clean(e.Name)))
		if ext := path.Ext(whole); ext == ".png" || ext == ".wav" || ext == ".gif" {
			stem := strings.TrimSuffix(whole, ext)
			extended[stem], extended[withoutNumber(stem)] = true, true
		}
	}
	n.leaf = map[string][]*archive.Entry{}
	for _, e := range c.Entries() {
		stem := path.Join(folders[e.Place], clean(e.Name))
		if extended[fold(stem)] && e.Type != "" {
			taken[fold(stem)] = max(1, taken[fold(stem)])
		}
		stem = distinct(taken, stem)
		n.stems[e.Key], n.owner[fold(stem)] = stem, e
		n.leaf[fold(path.Base(stem))] = append(n.leaf[fold(path.Base(stem))], e)
	}
}

// distinct numbers a name that is taken, before its extension: "a~2.tga".
func distinct(taken map[string]int, name string) string {
	unique, ext := name, path.Ext(name)
	for taken[fold(unique)] > 0 {
		taken[fold(name)]++
		unique = strings.TrimSuffix(name, ext) + "~" + strconv.Itoa(taken[fold(name)]) + ext
	}
	taken[fold(unique)] = 1
	return unique
}

// Raw is the path, with slashes, for an entry's own bytes. An asset's gains ext.
func (n *Names) Raw(e *archive.Entry, ext string) string {
	if n.files {
		return n.stems[e.Key]
	}
	return n.stems[e.Key] + ext
}

// Converted is the path for one of the count files that an entry converts to.
// An empty ext keeps a file's own.
func (n *Names) Converted(e *archive.Entry, ext string, index, count int) string {
	stem := n.stems[e.Key]
	switch {
	case count > 1:
		return fmt.Sprintf("%s.%0*d%s", stem, max(3, len(strconv.Itoa(count-1))), index, ext)
	case n.files && (ext == ".txt" || strings.EqualFold(path.Ext(stem), ext)):
		return stem
	case n.files && n.owner[fold(stem+ext)] != nil: // only an added ending can be another entry's name
		return stem + "~" + ext
	}
	return stem + ext
}

// Exact returns the entry that was exported to a path, or nil, and the frame's number, or -1.
func (n *Names) Exact(file string) (*archive.Entry, int) {
	file = fold(file)
	if n.files && n.owner[file] != nil {
		return n.owner[file], -1
	}
	if e := n.owner[withoutAddedEnding(file)]; n.files && e != nil {
		return e, -1
	}
	stem := strings.TrimSuffix(file, path.Ext(file))
	for _, stem := range []string{stem, withoutNumber(stem)} {
		lookup := stem
		if !n.files {
			lookup = strings.TrimPrefix(path.Ext(stem), ".")
		}
		if e := n.owner[lookup]; e != nil && (!n.files || e.Type != "" && converts(path.Ext(file))) {
			return e, numberAfter(stem, file)
		}
	}
	return nil, -1
}

// Anywhere is [Names.Exact] for a file that has left its folder. Several entries may fit.
func (n *Names) Anywhere(name string) ([]*archive.Entry, int) {
	name = fold(name)
	if found := n.leaf[withoutAddedEnding(name)]; found != nil && n.leaf[name] == nil {
		return found, -1
	}
	if found := n.leaf[name]; found != nil || !converts(path.Ext(name)) {
		return found, -1
	}
	stem := strings.TrimSuffix(name, path.Ext(name))
	for _, stem := range []string{stem, withoutNumber(stem)} {
		if found := n.leaf[stem]; found != nil && path.Ext(stem) != "" {
			return found, numberAfter(stem, name)
		}
	}
	return nil, -1
}

// ToolKey returns the asset ID that HipHopTool or Industrial Park put in a file's name,
// as in "[1E2C5A10] ice_frozen.RW3", or "".
func ToolKey(name string) string {
	if len(name) < 10 || name[0] != '[' || name[9] != ']' || strings.Trim(fold(name[1:9]), "0123456789abcdef") != "" {
		return ""
	}
	return strings.ToUpper(name[1:9])
}

func converts(ext string) bool { return ext == ".png" || ext == ".wav" || ext == ".gif" }

// withoutAddedEnding gives the name of the file that a model, or a part of a map, was exported from, or "".
func withoutAddedEnding(name string) string {
	for _, ending := range []string{".glb", ".map.png", ".heights.bmp", ".heights.png"} {
		if stem, found := strings.CutSuffix(name, ending); found && path.Ext(stem) != "" {
			return strings.TrimSuffix(stem, "~")
		}
	}
	return ""
}

func numberAfter(stem, file string) int {
	digits := strings.TrimSuffix(strings.TrimPrefix(file, stem), path.Ext(file))
	if number, err := strconv.Atoi(strings.TrimPrefix(digits, ".")); err == nil {
		return number
	}
	return -1
}

// withoutNumber takes ".003" off a stem.
func withoutNumber(stem string) string {
	if ext := path.Ext(stem); len(ext) >= 4 && len(ext) <= 7 && strings.Trim(ext[1:], "0123456789") == "" {
		return strings.TrimSuffix(stem, ext)
	}
	return stem
}

func fold(name string) string { return strings.ToLower(name) }

// maxPart leaves room for a key and extensions within the 255 bytes that file systems allow.
const maxPart = 180

// clean makes one harmless part of a path out of any name.
func clean(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || strings.ContainsRune(`<>:"/\|?*`, r) {
			return '_'
		}
		return r
	}, name)
	if len(name) > maxPart {
		ext := path.Ext(name)
		if len(ext) > 8 {
			ext = ""
		}
		name = strings.ToValidUTF8(name[:maxPart-len(ext)], "") + ext
	}
	if name == "" || strings.HasSuffix(name, ".") || strings.HasSuffix(name, " ") {
		name += "_"
	}
	// A leading dot would hide the file, or let an archive plant a .git folder.
	if device, _, _ := strings.Cut(fold(name), "."); IsClutter(name) || isDevice(strings.TrimRight(device, " ")) {
		name = "_" + name
	}
	return name
}

func isDevice(name string) bool {
	switch name {
	case "con", "prn", "aux", "nul", "conin$", "conout$":
		return true
	}
	port := []rune(name)
	return len(port) == 4 && (name[:3] == "com" || name[:3] == "lpt") && unicode.IsNumber(port[3])
}
