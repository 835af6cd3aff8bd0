package ho

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

const rawBlob = "RawBlob"

// assetType is a type's name, and the same in plain words.
type assetType struct{ name, title string }

// hash is the engine's hash of a name, once put in one letter case.
func hash(name string) (h uint32) {
	for i := range len(name) {
		h = h*131 + uint32(name[i])
	}
	return h
}

var knownTypes = sync.OnceValue(func() map[uint32]assetType {
	types := map[uint32]assetType{}
	for name := range strings.FieldsSeq(typeNames) {
		types[hash(strings.ToUpper(name))] = assetType{name, spellOut(name)}
	}
	return types
})

func typeByID(id uint32) assetType {
	if known, ok := knownTypes()[id]; ok {
		return known
	}
	return assetType{fmt.Sprintf("%08X", id), "Unknown type"}
}

// typeID reads a known name in any letter case, or 8 hex digits.
func typeID(name string) (uint32, error) {
	if id := hash(strings.ToUpper(name)); strings.EqualFold(knownTypes()[id].name, name) && name != "" {
		return id, nil
	}
	id, err := strconv.ParseUint(name, 16, 32)
	if err != nil || len(name) != 8 {
		return 0, fmt.Errorf("%q is not an HO asset type: give a name such as RawBlob, or 8 hex digits", name)
	}
	return uint32(id), nil
}

var (
	wordStart    = regexp.MustCompile(`([a-z])([A-Z0-9])|([A-Z])([A-Z][a-z])`)
	plainerTypes = map[string]string{
		rawBlob: "Raw data", "TextureResource": "Texture", "ScaleformAsset": "Menu", "FMVReference": "Movie reference",
		"SoundBankWrap": "Sound bank reference", "SoundFX": "Sound effect", "SkeletonBlob": "Skeleton", "ShaderCodeBlob": "Shader code",
	}
)

// spellOut makes "NPC spawner rule set" of "NPCSpawnerRuleSet".
func spellOut(name string) string {
	name = strings.TrimPrefix(name, "GEN_")
	if title, ok := plainerTypes[name]; ok {
		return title
	}
	words := strings.Fields(strings.ReplaceAll(wordStart.ReplaceAllString(name, "$1$3 $2$4"), "_", " "))
	for i, word := range words {
		if i > 0 && word != strings.ToUpper(word) {
			words[i] = strings.ToLower(word)
		}
	}
	return strings.Join(words, " ")
}
