// Package renderware holds models and textures against the build of the library that each game has.
package renderware

import (
	"fmt"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/rw"
)

// CheckVersion holds an asset to the versions that its game reads. remedy says what to do about one that it does not.
func CheckVersion(v *asset.View, e *archive.Entry, facts rw.Facts, code asset.Code, remedy string) (notes asset.Notes) {
	oldest, newest, known := uint32(0x31000), uint32(0x35000), true
	switch v.Game {
	case "":
		return nil
	case hip.BFBB:
	case hip.Scooby:
		newest = 0x33002
	default: // inferred from real files
		oldest, newest, known = 0x35000, 0x37002, false
	}
	const words = "it is of RenderWare %s, and the game reads versions %s to %s: %s"
	switch {
	case facts.Oldest == 0:
	case facts.Newest > newest:
		notes.Refuse(code, e.Key, words, version(facts.Newest), version(oldest), version(newest), remedy)
	case facts.Oldest < oldest && known:
		notes.Refuse(code, e.Key, words, version(facts.Oldest), version(oldest), version(newest), remedy)
	case facts.Oldest < oldest:
		notes.Warn(code, e.Key, "it is of RenderWare %s, and the game's own are of versions %s to %s: if it fails, %s",
			version(facts.Oldest), version(oldest), version(newest), remedy)
	}
	return notes
}

func version(v uint32) string { return fmt.Sprintf("%d.%d.%d.%d", v>>16, v>>12&15, v>>8&15, v&255) }

// CheckModel is the rule for a model, or for a level's geometry.
func CheckModel(v *asset.View, e *archive.Entry) asset.Notes {
	if v.Format != hip.Format || e.Data.Size() == 0 {
		return nil
	}
	data, err := e.Data.Bytes()
	if err != nil {
		return nil // that is the container's to report
	}
	const remedy = "export it as glTF, and drop that on a model of this game"
	facts := rw.Inspect(data)
	notes := CheckVersion(v, e, facts, "model-version", remedy)
	switch {
	case e.Type != "MODL" || facts.Type == "MODL":
	case facts.Type == "":
		notes.Warn("model-no-clump", e.Key, "it holds no RenderWare clump, so the game gets no model from it")
	default:
		notes.Refuse("model-no-clump", e.Key, "it is a %s and not a model (a clump), so the game gets nothing from it",
			map[string]string{"BSP": "level's world", "JSP": "level's collision data", "RWTX": "texture"}[facts.Type])
	}
	if facts.Native != "" && v.Platform != "" && string(facts.Native) != v.Platform {
		notes.Refuse("model-platform", e.Key, "its geometry is native to the %s, and the %s cannot draw it: %s",
			facts.Native, v.Platform, remedy)
	}
	return notes
}
