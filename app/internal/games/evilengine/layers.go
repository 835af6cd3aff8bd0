package evilengine

import (
	"context"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// layerRule is the types that the game finds in one type of layer, and why it finds no others there.
type layerRule struct {
	types     []string
	why       string
	laterOnly bool // from the Movie game on
}

const (
	neverLoaded = "which the game never loads whole"
	freed       = "which the game frees once it has read it"
)

// copiedOut are the types that outlive their layer.
var copiedOut = strings.Fields("RWTX MODL BSP JSP SNDI")

var layerRules = map[string]layerRule{
	"SRAM":         {types: strings.Fields("SND SNDS CSSS"), why: neverLoaded},
	"CUTSCENE":     {types: strings.Fields("CSN"), why: neverLoaded},
	"TEXTURE_STRM": {types: strings.Fields("TEXS BINK WIRE"), why: neverLoaded},
	"SNDTOC":       {types: strings.Fields("SNDI"), why: neverLoaded, laterOnly: true},
	"TEXTURE":      {types: copiedOut, why: freed},
	"BSP":          {types: copiedOut, why: freed},
	"MODEL":        {types: copiedOut, why: freed},
}

func inItsLayer(v *asset.View, e *archive.Entry) (notes asset.Notes) {
	layer, inLayer := v.Place(e.Place)
	rule, limited := layerRules[layer.Type]
	early := v.Game == hip.BFBB || v.Game == hip.Scooby
	switch {
	case !inLayer:
	case limited && !slices.Contains(rule.types, e.Type) && (!rule.laterOnly || !early):
		notes.Refuse("wrong-layer", e.Key, "it lies in the layer %q, %s, so it is not found: put it in another layer",
			layer.Name, rule.why)
	case (e.Type == "SND" || e.Type == "SNDS") && layer.Type != "SRAM":
		notes.Refuse("wrong-layer", e.Key,
			"it lies in the layer %q, and the game takes sounds from the sound layer: put it there", layer.Name)
	}
	return notes
}

// moveToItsLayer tries the layer that a new asset of the type gets, and then the one for objects.
func moveToItsLayer(_ context.Context, draft *asset.View, e *archive.Entry) (fixed asset.Added, err error) {
	fixed.Entry, err = draft.Move(e.Key, "")
	if err == nil && inItsLayer(draft, fixed.Entry) != nil {
		probe := archive.Entry{Name: e.Name, Type: "RAW", Data: e.Data}
		if err = draft.Format.Admit(draft.Contents, &probe); err == nil {
			fixed.Entry, err = draft.Move(e.Key, probe.Place)
		}
	}
	if err != nil {
		return fixed, err
	}
	from, _ := draft.Place(e.Place)
	to, _ := draft.Place(fixed.Place)
	fixed.Notes.Tell("wrong-layer", "It went to the layer %q, as the game would not find it in %q.", to.Name, from.Name)
	return fixed, nil
}

// gameCubeHeap is what Battle for Bikini Bottom reads layers into, and keeps them in.
const gameCubeHeap = 3_686_400

func fitsTheHeap(v *asset.View) (notes asset.Notes) {
	if v.Game != hip.BFBB || v.Platform != hip.GameCube {
		return nil
	}
	sizes := map[string]int64{}
	for _, e := range v.Entries() {
		sizes[e.Place] += e.Data.Size()
	}
	var kept int64
	for _, layer := range v.Places {
		rule := layerRules[layer.Type]
		if rule.why == neverLoaded && !rule.laterOnly || layer.Type == "ANIMATION" || layer.Type == "JSPINFO" {
			continue
		}
		if needed := kept + sizes[layer.ID]; needed > gameCubeHeap {
			notes.Warn("layer-memory", "", "to load the layer %q (%s) the game needs %d bytes of memory, "+
				"and it has %d for all loaded archives: make its assets smaller",
				layer.Name, layer.ID, needed, gameCubeHeap)
			break
		}
		if rule.why != freed {
			kept += sizes[layer.ID]
		}
	}
	return notes
}

// levelLayers gives the positions of the first layers that hold geometry and collision data, or -1.
func levelLayers(v *asset.View) (geometry, collision int) {
	filled := map[string]bool{}
	for _, e := range v.Entries() {
		if e.Type == "JSP" || e.Type == "BSP" {
			filled[e.Place] = true
		}
	}
	first := func(layerType string) int {
		return slices.IndexFunc(v.Places, func(p archive.Place) bool { return p.Type == layerType && filled[p.ID] })
	}
	return first("BSP"), first("JSPINFO")
}

func geometryLoadsFirst(v *asset.View) (notes asset.Notes) {
	if geometry, collision := levelLayers(v); collision >= 0 && collision < geometry {
		notes.Warn("level-order", "", "the collision layer loads before the level's geometry, "+
			"which the game ties it to: move it below the geometry's layers")
	}
	return notes
}

func loadGeometryFirst(_ context.Context, draft *asset.View, _ *archive.Entry) (asset.Added, error) {
	geometry, collision := levelLayers(draft)
	if collision < 0 || collision > geometry {
		return asset.Added{}, nil
	}
	for geometry+1 < len(draft.Places) && draft.Places[geometry+1].Type == "BSP" {
		geometry++
	}
	layer := draft.Places[collision]
	draft.Places = slices.Insert(slices.Delete(draft.Places, collision, collision+1), geometry, layer)
	return asset.Added{}, nil
}
