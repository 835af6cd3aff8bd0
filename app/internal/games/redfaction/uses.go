package redfaction

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/scenes"
	"rummage/app/internal/content/texts"
	"rummage/formats/archive"
	"rummage/formats/rfl"
	"rummage/internal/syntax"
)

// namers gives, by type, the names of the files that an entry asks for. One that cannot be read asks for none.
var namers = map[string]func(e *archive.Entry) []string{
	"v3m": meshNames, "v3c": meshNames, "rfl": levelNames, "tbl": tableNames, "atx": tableNames, "vfx": effectNames,
}

func tableRow() *asset.Type {
	row := texts.File.In(syntax.Table).Row()
	row.Uses = uses
	return row
}

func uses(v *asset.View, _ *archive.Contents, e *archive.Entry) []asset.Reference {
	return filesOf.Of(v).refer(namers[e.Type](e), v.CodePage)
}

func meshNames(e *archive.Entry) []string {
	scene, err := readMesh(e)
	if err != nil {
		return nil
	}
	return scenes.TextureNames(scene)
}

func levelNames(e *archive.Entry) []string {
	level, err := rfl.Describe(e.Data)
	if err != nil {
		return nil
	}
	return append(followed(level.Files), slices.Sorted(maps.Keys(level.Classes))...)
}

func followed(names []string) []string {
	return slices.DeleteFunc(names, func(name string) bool {
		return roles[asset.Extension(name)] == "" || asset.LowerStem(name) == ""
	})
}

func tableNames(e *archive.Entry) []string { return quotedFiles(tableText(e)) }

func tableText(e *archive.Entry) string {
	text, _ := texts.Load(e.Data) // what is not text names nothing
	return text
}

// quotedFiles lists the names of files that stand in quotes in a table, outside its comments.
func quotedFiles(text string) (names []string) {
	for {
		at := strings.IndexAny(text, `"/`)
		if at < 0 {
			return followed(names)
		}
		switch text = text[at:]; {
		case strings.HasPrefix(text, "//"):
			_, text, _ = strings.Cut(text, "\n")
		case strings.HasPrefix(text, "/*"):
			_, text, _ = strings.Cut(text, "*/")
		case text[0] == '/':
			text = text[1:]
		default:
			var quoted string
			quoted, text, _ = strings.Cut(text[1:], `"`)
			names = append(names, quoted)
		}
	}
}

var classStart = regexp.MustCompile(`(?im)^[ \t]*\$(?:Class )?Name:[ \t]*"([^"\n]*)"`)

// classesIn gives the text of each record of a table, by its name in lower case.
func classesIn(table *archive.Entry) map[string]string {
	text, records := tableText(table), map[string]string{}
	for _, match := range slices.Backward(classStart.FindAllStringSubmatchIndex(text, -1)) {
		records[strings.ToLower(text[match[2]:match[3]])] = text[match[1]:]
		text = text[:match[0]]
	}
	return records
}

var effectTexture = regexp.MustCompile(`(?i)([\w\-]+\.(?:tga|vbm))\x00`)

// effectNames looks for the names of textures in bytes whose layout is not read.
func effectNames(e *archive.Entry) (names []string) {
	data, _ := e.Data.Bytes()
	for _, match := range effectTexture.FindAllSubmatch(data, -1) {
		names = append(names, string(match[1]))
	}
	return names
}
