package hip

import (
	"encoding/hex"
	"strconv"

	"rummage/formats/archive"
)

type gameRow struct {
	name, title string
	editorCode  uint32 // in HIPB
	layers      []uint32
}

type platformRow struct {
	name, title         string
	bfbbCode, laterCode string
	bfbbFlags           uint32
	editorCode          uint32
}

var laterLayers = []uint32{1, 1, 1, 2, 4, 4, 4, 5, 0, 9, 7, 8, 10}

var games = []gameRow{
	{"bfbb", BFBB, 2, []uint32{1, 1, 1, 2, 2, 2, 10, 3, 3, 3, 4, 0, 8, 6, 7}},
	{"scooby", Scooby, 1, []uint32{1, 2, 3, 4, 0, 8, 6, 7}},
	{"movie", Movie, 3, laterLayers},
	{"incredibles", Incredibles, 3, laterLayers},
	{"underminer", Underminer, 4, laterLayers},
	{"ratatouille", Ratatouille, 5, laterLayers},
}

var platforms = []platformRow{
	{"gc", GameCube, "GC", "GC", 0x0229002E, 2},
	{"xbox", Xbox, "XB", "BX", 0x022A002E, 3},
	{"ps2", PS2, "P2", "PS2", 0x022C002E, 1},
}

func variants() []archive.Variant {
	var all []archive.Variant
	for _, g := range games {
		for _, p := range platforms {
			all = append(all, archive.Variant{
				Name: "hip-" + g.name + "-" + p.name, Game: g.title, Platform: p.title,
				Empty: func() *archive.Contents { return empty(g, p) },
			})
		}
	}
	return all
}

// empty has the layers of a retail file. Its dates are zero, so that builds repeat.
func empty(g gameRow, p platformRow) *archive.Contents {
	h := header{subVersion: 2, clientVersion: laterClient, compatVersion: 1, flags: 0x2E,
		createdText: "Thu Jan 01 00:00:00 1970", region: "NTSC"}
	switch g.title {
	case Scooby:
		h.clientVersion, h.region, h.createdText = scoobyClient, "", h.createdText+"\n"
	case BFBB:
		h.flags, h.platformCode, h.platformName, h.language, h.gameName = p.bfbbFlags, p.bfbbCode, p.title, "US Common", "Sponge Bob"
	default:
		h.platformCode, h.language, h.gameName = p.laterCode, "US", "Incredibles"
	}
	c := &archive.Contents{Format: Format, Game: g.title, Platform: p.title, Attrs: h.attrs()}
	// Only the editors' block can tell Scooby's platform, or the last two games from the others.
	if g.title == Scooby || g.editorCode > 3 {
		c.Attrs = c.Attrs.With(trailerAttr, hex.EncodeToString(wrap("HIPB", words(3, 0, p.editorCode, 0, g.editorCode))))
	}
	for at, number := range g.layers {
		place := layerOfNumber(number, h.isLater())
		place.ID = strconv.Itoa(at)
		c.Places = append(c.Places, place)
	}
	return c
}
