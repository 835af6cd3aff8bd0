package mod

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
)

// Title is a game by Heavy Mod Manager's number for it. Zero is unknown.
type Title int

type titleRow struct {
	name, short string
	id          string // how its disc's ID starts; the fourth character is the region
	ini         string
}

// The numbers and short names are those of igorseabra4/HeavyModManager.
var titles = []titleRow{
	{},
	{"Scooby-Doo! Night of 100 Frights", "scooby", "GIH", "sd2.ini"},
	{"Battle for Bikini Bottom", "bfbb", "GQP", "sb.ini"},
	{"The SpongeBob Movie", "movie", "GGV", "SB04.ini"},
	{"The Incredibles", "incredibles", "GIC", "in.ini"},
	{"Rise of the Underminer", "rotu", "GIQ", "IN2.INI"},
	{"Ratatouille prototype", "ratproto", "RELSAB", "rats.ini"},
	{"Ratatouille", "ratatouille", "", ""},
	{"WALL-E", "walle", "RWA", ""},
	{"Up", "up", "RUQ", ""},
	{"Truth or Square", "tos", "R8I", ""},
	{"UFC Personal Trainer", "ufc", "SU4", ""},
	{"Family Guy: Back to the Multiverse", "familyguy", "", ""},
	{"Hollywood Workout", "hollywoodworkout", "SAQ", ""},
}

func (t Title) row() titleRow {
	if t < 0 || int(t) >= len(titles) {
		return titleRow{}
	}
	return titles[t]
}

func (t Title) String() string { return cmp.Or(t.row().name, "an unknown game") }

// Title goes by the disc's ID, or else by which ini file is there.
func (g *Game) Title() Title {
	for number, row := range titles {
		if row.id != "" && strings.HasPrefix(g.ID, row.id) {
			return Title(number)
		}
	}
	for number, row := range titles {
		if g.file(row.ini).Data != nil {
			return Title(number)
		}
	}
	return 0
}

func titleNamed(name string) Title {
	return Title(max(0, slices.IndexFunc(titles, func(row titleRow) bool { return row.name == name })))
}

func shortSum(text string) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(text))) }
