package annihilation

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/texts"
	"rummage/formats/archive"
)

// maxDepth bounds the nesting of sections. Real files reach four.
const maxDepth = 16

// section is a block of an FBI, a TDF or an OTA: "[name] { key=value; }". Names and keys are in lower case.
type section struct {
	name     string
	settings []setting
	sections []*section
}

type setting struct{ key, value string }

func (s *section) get(key string) string {
	if at := slices.IndexFunc(s.settings, func(one setting) bool { return one.key == key }); at >= 0 {
		return s.settings[at].value
	}
	return ""
}

// walk visits the section and all that are inside it.
func (s *section) walk(visit func(*section)) {
	visit(s)
	for _, inner := range s.sections {
		inner.walk(visit)
	}
}

// definitionsIn is empty for a file that is not text.
func definitionsIn(e *archive.Entry) *section {
	text, _ := texts.Load(e.Data)
	return parseDefinitions(text)
}

// parseDefinitions takes what it can, as files that are edited by hand often lack a brace or a semicolon.
func parseDefinitions(text string) *section {
	open, name := []*section{{}}, ""
	for {
		text = strings.TrimLeft(text, " \t\r\n;")
		current := open[len(open)-1]
		switch {
		case text == "" || len(open) > maxDepth:
			return open[0]
		case strings.HasPrefix(text, "//"):
			_, text, _ = strings.Cut(text, "\n")
		case strings.HasPrefix(text, "/*"):
			_, text, _ = strings.Cut(text, "*/")
		case text[0] == '[':
			name, text, _ = strings.Cut(text[1:], "]")
		case text[0] == '{':
			inner := &section{name: strings.ToLower(strings.TrimSpace(name))}
			current.sections = append(current.sections, inner)
			open = append(open, inner)
			text = text[1:]
		case text[0] == '}':
			open = open[:max(len(open)-1, 1)]
			text = text[1:]
		default:
			text = current.readSetting(text)
		}
	}
}

func (s *section) readSetting(text string) (rest string) {
	end := strings.IndexAny(text, ";\n}")
	if end < 0 {
		end = len(text)
	}
	line, _, _ := strings.Cut(text[:end], "//")
	if key, value, found := strings.Cut(line, "="); found {
		s.settings = append(s.settings, setting{strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)})
	}
	return text[end:]
}

// definition is a section that others name, such as a weapon, and the file that holds it.
type definition struct {
	*section
	file file
}

// catalogue has the definitions of each sort by name. A sort is read when it is first needed.
type catalogue struct {
	weapons, features, sounds, sides func() map[string]definition
	// sideOf gives a unit's side by the name of its model.
	sideOf func() map[string]string
}

var catalogueOf = asset.Memo[catalogue]{Make: func(v *asset.View) catalogue {
	all := filesOf.Of(v)
	read := func(sources ...[]file) func() map[string]definition {
		return sync.OnceValue(func() map[string]definition { return definitionsOf(slices.Concat(sources...)) })
	}
	return catalogue{
		weapons:  read(all.under("weapons", "tdf"), all.byName["weapons.tdf"]),
		features: read(all.under("features", "tdf")),
		sounds:   read(all.byName["sound.tdf"], all.under("gamedata/soundclasses", "tdf")),
		sides:    read(all.byName["sidedata.tdf"]),
		sideOf:   sync.OnceValue(func() map[string]string { return sidesOf(all.byType["fbi"]) }),
	}
}}

func definitionsOf(sources []file) map[string]definition {
	byName := map[string]definition{}
	for _, f := range slices.Backward(sources) {
		for _, s := range definitionsIn(f.Entry).sections {
			byName[s.name] = definition{s, f}
		}
	}
	return byName
}

func sidesOf(units []file) map[string]string {
	byModel := map[string]string{}
	for _, f := range slices.Backward(units) {
		for _, s := range definitionsIn(f.Entry).sections {
			if name := s.get("objectname"); name != "" {
				byModel[strings.ToLower(name)] = s.get("side")
			}
		}
	}
	return byModel
}

// title is that of an archive's map, if it has just one.
func title(v *asset.View) (name string) {
	if e := v.Only("ota"); e != nil {
		definitionsIn(e).walk(func(s *section) { name = cmp.Or(name, s.get("missionname")) })
	}
	return name
}
