package evilengine

import (
	"rummage/app/internal/asset"
	"rummage/formats/hip"
)

// title is the text that shows as the camera first flies through a level. The Movie game has one in each level's
// translation. Battle for Bikini Bottom has them all in every level, and a level without one takes its area's.
func title(v *asset.View) string {
	const levelName = len("jf01")
	level := stemOf(v.Name)
	names := []string{"flythrough_description_text", "flythrough_" + level + "_txt"}
	if len(level) == levelName {
		names = append(names, "flythrough_"+level[:2]+"01_txt")
	}
	for _, name := range names {
		if e := v.Entry(hip.Key(hip.NameID(name))); e != nil && v.Type(e).Words != nil {
			if text, err := v.Type(e).Words(v, e); err == nil {
				return withoutTags(text.Words)
			}
		}
	}
	return ""
}
