package hip

import (
	"fmt"
	"slices"
	"strconv"

	"rummage/formats/archive"
)

// The layer types, under the names that the games' source gives them.
const (
	defaultLayer       = "DEFAULT"
	textureLayer       = "TEXTURE"
	streamedLayer      = "TEXTURE_STRM"
	levelLayer         = "BSP"
	modelLayer         = "MODEL"
	animationLayer     = "ANIMATION"
	videoMemoryLayer   = "VRAM"
	soundLayer         = "SRAM"
	soundTableLayer    = "SNDTOC"
	cutsceneLayer      = "CUTSCENE"
	cutsceneTableLayer = "CUTSCENETOC"
	levelInfoLayer     = "JSPINFO"
)

var layerTitles = map[string]string{
	defaultLayer: "Objects", textureLayer: "Textures", streamedLayer: "Streamed textures",
	levelLayer: "Level geometry", modelLayer: "Models", animationLayer: "Animations",
	videoMemoryLayer: "Video memory", soundLayer: "Sounds", soundTableLayer: "Sound table",
	cutsceneLayer: "Cutscenes", cutsceneTableLayer: "Cutscene table", levelInfoLayer: "Level collision",
}

// A layer's number is its position in one of these: the Movie game inserted a type.
var (
	laterNumbering = []string{defaultLayer, textureLayer, streamedLayer, levelLayer, modelLayer, animationLayer,
		videoMemoryLayer, soundLayer, soundTableLayer, cutsceneLayer, cutsceneTableLayer, levelInfoLayer}
	earlyNumbering = slices.Delete(slices.Clone(laterNumbering), 2, 3)
)

// loadOrder is how retail files order their layers: what is used loads before its user.
var loadOrder = []string{textureLayer, streamedLayer, levelLayer, levelInfoLayer, modelLayer, animationLayer,
	defaultLayer, videoMemoryLayer, cutsceneLayer, soundLayer, soundTableLayer, cutsceneTableLayer}

func numbering(later bool) []string {
	if later {
		return laterNumbering
	}
	return earlyNumbering
}

func isLater(game string) bool { return game != Scooby && game != BFBB }

func layerOfType(kind string) archive.Place {
	return archive.Place{Type: kind, Name: layerTitles[kind]}
}

func layerOfNumber(number uint32, later bool) archive.Place {
	if kinds := numbering(later); int64(number) < int64(len(kinds)) {
		return layerOfType(kinds[number])
	}
	kind := strconv.FormatUint(uint64(number), 10)
	return archive.Place{Type: kind, Name: "Layer of type " + kind}
}

func layerNumber(kind string, later bool) (uint32, error) {
	if at := slices.Index(numbering(later), kind); at >= 0 {
		return uint32(at), nil
	}
	number, err := strconv.ParseUint(kind, 10, 32)
	if err != nil {
		return 0, fmt.Errorf("this game has no layer type %q", kind)
	}
	return uint32(number), nil
}

func layerTypes(c *archive.Contents) []archive.Place {
	var places []archive.Place
	for _, kind := range loadOrder {
		if slices.Contains(numbering(isLater(c.Game)), kind) {
			places = append(places, layerOfType(kind))
		}
	}
	return places
}

// layerFor returns the last layer of a type, so that a new asset loads after its
// kind, and makes one if there is none.
func layerFor(c *archive.Contents, kind string) string {
	for _, p := range slices.Backward(c.Places) {
		if p.Type == kind {
			return p.ID
		}
	}
	rank := slices.Index(loadOrder, kind)
	at := slices.IndexFunc(c.Places, func(p archive.Place) bool { return slices.Index(loadOrder, p.Type) > rank })
	if at < 0 {
		at = len(c.Places)
	}
	return c.InsertPlace(at, layerOfType(kind))
}
