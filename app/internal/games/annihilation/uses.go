package annihilation

import (
	"cmp"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/texts"
	"rummage/formats/archive"
	"rummage/internal/syntax"
)

// definitionsRow is for an FBI, a TDF or an OTA.
func definitionsRow() *asset.Type {
	row := texts.File.In(syntax.Definitions).Row()
	row.Uses = definitionsUse
	return row
}

// linker collects what the definitions of one file refer to.
type linker struct {
	files      files
	catalogue  catalogue
	own        *archive.Entry
	references []asset.Reference
}

func definitionsUse(v *asset.View, _ *archive.Contents, e *archive.Entry) []asset.Reference {
	l := &linker{files: filesOf.Of(v), catalogue: catalogueOf.Of(v), own: e}
	if e.Type == "ota" {
		l.add(l.files.refer(strings.ToLower(cmp.Or(e.Place, "maps")), asset.Stem(e.Name)+".tnt", "map"))
		return l.references
	}
	root := definitionsIn(e)
	if strings.EqualFold(e.Name, "sound.tdf") || (file{Entry: e}).within("gamedata/soundclasses") {
		for _, class := range root.sections {
			l.addSounds(class)
		}
		return l.references
	}
	root.walk(func(s *section) {
		if s.name == "unitinfo" {
			l.addUnit(s)
		}
		for _, one := range s.settings {
			l.addSetting(one)
		}
	})
	return l.references
}

// add lists a file once, for the first use that it is put to.
func (l *linker) add(r asset.Reference) {
	same := func(known asset.Reference) bool {
		return known.Archive == r.Archive && strings.EqualFold(known.Key, r.Key)
	}
	if !slices.ContainsFunc(l.references, same) {
		l.references = append(l.references, r)
	}
}

// addFile takes a name with or without its extension.
func (l *linker) addFile(folder, name, extension, how string) {
	if asset.Extension(name) == extension {
		name = asset.Stem(name)
	}
	if name != "" {
		l.add(l.files.refer(folder, name+extension, how))
	}
}

func (l *linker) addUnit(info *section) {
	name := info.get("unitname")
	if name == "" {
		name = asset.Stem(l.own.Name)
	}
	l.addFile("objects3d", info.get("objectname"), ".3do", "model")
	l.addFile("scripts", name, ".cob", "script")
	if source, found := l.files.find("scripts", name+".bos"); found {
		l.add(source.refer("script's source"))
	}
	// Only Kingdoms has sound classes.
	if _, found := l.files.find("anims/buildpic", name+".jpg"); found || info.get("soundclass") != "" {
		l.addFile("anims/buildpic", name, ".jpg", "picture")
	} else {
		l.addFile("unitpics", name, ".pcx", "picture")
	}
	for _, key := range []string{"soundcategory", "soundclass"} {
		if class, found := l.addDefinition(l.catalogue.sounds, info.get(key), "sounds"); found {
			l.addSounds(class)
		}
	}
}

// addSounds takes a sound's name from the value in Total Annihilation, and from the key in Kingdoms, one level down.
func (l *linker) addSounds(class *section) {
	for _, one := range class.settings {
		if !strings.HasSuffix(one.key, "text") && one.key != "prioritized" {
			l.addFile("sounds", one.value, ".wav", "sound: "+one.key)
		}
	}
	for _, event := range class.sections {
		for _, one := range event.settings {
			l.addFile("sounds", one.key, ".wav", "sound: "+event.name)
		}
	}
}

func (l *linker) addSetting(one setting) {
	switch one.key {
	case "object", "model", "vetmodel":
		l.addFile("objects3d", one.value, ".3do", "model")
	case "soundstart", "soundhit", "soundwater":
		l.addFile("sounds", one.value, ".wav", "sound")
	case "explosiongaf", "waterexplosiongaf", "lavaexplosiongaf", "shadowgaf":
		l.addFile("anims", one.value, ".gaf", "animations")
	case "weapon1", "weapon2", "weapon3":
		l.addDefinition(l.catalogue.weapons, one.value, "weapon")
	case "explodeas", "selfdestructas":
		l.addDefinition(l.catalogue.weapons, one.value, "explosion")
	case "corpse", "featuredead":
		l.addDefinition(l.catalogue.features, one.value, "wreck")
	}
}

// addDefinition refers to the file that defines a name.
func (l *linker) addDefinition(sort func() map[string]definition, name, how string) (*section, bool) {
	if name == "" {
		return nil, false
	}
	d, found := sort()[strings.ToLower(name)]
	switch {
	case !found:
		l.add(missing(how+" "+name, name+" ("+how+")", "tdf", how))
	case d.file.Entry != l.own:
		l.add(d.file.refer(how))
	}
	return d.section, found
}
