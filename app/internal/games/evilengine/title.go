package evilengine

import (
	"path"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/hip"
)

// areas are those of Battle for Bikini Bottom, by the start of a level's name. The game has them in its program,
// and these are from its decompilation.
var areas = map[string]string{
	"hb": "Bikini Bottom", "jf": "Jellyfish Fields", "bb": "Downtown Bikini Bottom", "gl": "Goo Lagoon",
	"rb": "Rock Bottom", "bc": "Mermalair", "sm": "Sand Mountain", "kf": "Kelp Forest",
	"gy": "Flying Dutchman's Graveyard", "db": "SpongeBob's Dream",
	"b1": "Poseidome", "b2": "Industrial Park", "b3": "Chum Bucket Lab",
}

// title is the text that shows as the camera first flies through a level. The Movie game has one in each level's
// translation, and Battle for Bikini Bottom one for some of its levels. Its others go by their area.
func title(v *asset.View) string {
	level := asset.LowerStem(v.Name)
	for _, name := range []string{"flythrough_description_text", "flythrough_" + level + "_txt"} {
		if e := v.Entry(hip.Key(hip.NameID(name))); e != nil && v.Type(e).Words != nil {
			if text, err := v.Type(e).Words(v, e); err == nil {
				return withoutTags(text.Words)
			}
		}
	}
	if v.Game == hip.BFBB && len(level) == len("jf01") && isLevelsObjects(v) {
		return areas[level[:2]]
	}
	return ""
}

// isLevelsObjects is false for a HOP, which takes the title of its HIP.
func isLevelsObjects(v *asset.View) bool { return strings.EqualFold(path.Ext(v.Name), ".hip") }
