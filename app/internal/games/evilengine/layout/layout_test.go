package layout

import (
	"encoding/hex"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"rummage/formats/hip"
	"rummage/formats/hip/object"
)

// read takes hex digits, in which "_" stands for a word of zeros.
func read(t *testing.T, game, platform, typeCode string, digits ...string) *Sheet {
	t.Helper()
	data, err := hex.DecodeString(strings.NewReplacer(" ", "", "_", "00000000").Replace(strings.Join(digits, "")))
	if err != nil {
		t.Fatal(err)
	}
	s, err := Read(Archive(game, platform, typeCode, data))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// These are in GameCube's order.
const (
	// body runs from an entity's surface to its animations.
	body    = "_ 3F000000 _ _ 3F800000 40000000 40400000 40800000 40800000 40800000 _ _ _ _ _ 000000AA _"
	oneLink = "0005 0018 000000BB 3F800000 _ _ _ 000000CC 000000DD"
)

func TestEntitiesOfEachGame(t *testing.T) {
	for _, test := range []struct{ name, game, typeCode, digits string }{
		{"BFBB", hip.BFBB, "SIMP", "00000001 0B01001D 01000000 _" + body + "_ _ _" + oneLink},
		{"early BFBB", hip.BFBB, "SIMP", "00000001 0B01001D 01000000" + body + "_ _ _" + oneLink},
		{"links before the end", hip.Movie, "PLYR", "00000001 0301001D 01000000" + body + oneLink + "000000EE"},
		{"Scooby", hip.Scooby, "PLYR", "00000001 0301001D 01000000" + body + oneLink},
		{"class", hip.Movie, "DYNA", "00000001 0001001D 495BFF9B _ _ _ 01000000" + body + "_" + oneLink},
		{"known in part", hip.Scooby, "HANG", "00000001 1701001D 01000000" + body + "12345678" + oneLink},
	} {
		for _, platform := range []string{hip.GameCube, ""} {
			s := read(t, test.game, platform, test.typeCode, test.digits)
			if s.Misfit != nil || !s.Placed() || s.Vector("position") != [3]float32{1, 2, 3} || s.Angle("yaw") != 0.5 ||
				s.Uint("model") != 0xAA || s.Uint("link[0].event_sent") != 24 || s.Uint("link[0].required_sender") != 0xDD {
				t.Errorf("%s on %q: %v, at %v", test.name, platform, s.Misfit, s.Vector("position"))
			}
		}
	}
}

func TestSizesAreThoseOfTheGames(t *testing.T) {
	want := map[string]map[string]int{
		hip.BFBB: {
			"SIMP": 96, "VIL": 108, "PLAT": 192, "MVPT": 40, "PKUP": 92, "TRIG": 148, "SFX": 48, "CAM": 136, "UIFT": 164,
			"DSTR": 140, "PARE": 84, "SURF": 292, "BUTN": 156, "PARP": 312, "EGEN": 108, "ENV": 68, "CSNM": 200,
		},
		hip.Movie:  {"SIMP": 92, "PLAT": 200, "SDFX": 32, "SURF": 440, "BUTN": 164, "BOUL": 144, "CSNM": 204, "FOG": 36},
		hip.Scooby: {"SURF": 208, "PLYR": 80, "ENV": 64, "CAM": 136},
	}
	for _, sample := range Samples() {
		if size := want[sample.Game][sample.Type]; sample.Data == nil || size != 0 && len(sample.Data) != size {
			t.Errorf("%s of %s has %d bytes, want %d", sample.Type, sample.Game, len(sample.Data), size)
		}
	}
}

func TestDeclarationsHoldTogether(t *testing.T) {
	meanings := []Meaning{"", Radians, Degrees, Seconds, Percent, Switch, Bits, OneOf, Event, Parameter, Class, Hash, Tag, Colour}
	for name, b := range declared().parts {
		for _, l := range b.lines {
			if l.verb != "case" && l.block != "" && declared().parts[l.block] == nil {
				t.Errorf("%s uses %q, which is not declared", name, l.block)
			}
			for _, spec := range l.specs {
				if !slices.Contains(meanings, spec.Meaning) {
					t.Errorf("%s, %s: the meaning %q is not known", name, spec.Label, spec.Meaning)
				}
				if slices.ContainsFunc(spec.Expects, func(code string) bool { return code != AnyObject && !hip.KnownType(code) }) {
					t.Errorf("%s, %s: one of %v is not a type", name, spec.Label, spec.Expects)
				}
			}
		}
	}
	for class := range declared().classes {
		if ClassName(class) == "" {
			t.Errorf("the class %08X has no name", class)
		}
	}
}

// object.Read is released, and reads a few fields by itself.
func TestPathsAreDistinctAndAgreeWithTheReleasedReader(t *testing.T) {
	random, placed := rand.New(rand.NewPCG(13, 2)), 0
	for _, sample := range Samples() {
		s, _ := Read(Archive(sample.Game, sample.Platform, sample.Type, sample.Data))
		s.Scramble(random)
		seen := map[string]bool{}
		for _, f := range s.Fields {
			if seen[f.Path] {
				t.Errorf("%s of %s has %s twice", sample.Type, sample.Game, f.Path)
			}
			seen[f.Path] = true
		}
		_ = s.SetUint("follows", 0)
		o, err := object.Read(sample.Type, s.data, sample.Game, sample.Platform)
		if err != nil || sample.Type == "DYNA" && sample.Game == hip.BFBB { // its enemies are the later games'
			continue
		}
		if len(o.Links) != s.Count("link") || len(o.Steps) != s.Count("step") {
			t.Errorf("%s of %s has %d links, want %d", sample.Type, sample.Game, s.Count("link"), len(o.Links))
		}
		if o.Placement != nil {
			placed++
			if !s.Placed() || s.Vector("position") != o.Placement.Position {
				t.Errorf("%s %s of %s is not at %v", sample.Type, o.ClassName, sample.Game, o.Placement.Position)
			}
		}
	}
	if placed < 300 {
		t.Errorf("only %d placements were compared", placed)
	}
}

func paths(s *Sheet) string {
	var all []string
	for _, f := range s.Fields {
		all = append(all, f.Path)
	}
	return strings.Join(all, " ")
}

func TestALayoutThatDoesNotFitIsNotUsed(t *testing.T) {
	const header = "own_id base_type link_count flags"
	long := read(t, hip.BFBB, hip.GameCube, "CNTR", "00000001 1601001D _ 12345678", oneLink)
	if long.Misfit == nil || long.Has("start_value") || long.Uint("link[0].target") != 0xBB {
		t.Errorf("a long counter has %s", paths(long))
	}
	if diff := cmp.Diff([]Span{{8, 8}}, long.Gaps()); diff != "" {
		t.Error(diff)
	}
	for _, test := range []struct{ typeCode, digits, want string }{
		{"CNTR", "00000001 1602001D _" + oneLink, header},
		{"GRUP", "00000001 1100001D FFFF0000 _", header},
		{"DYNA", "00000001 0000001D 2196C135 _ _", header + " class version handle"},
		{"DPAT", "00000001 1E", ""},
		{"MRKR", "_ _", ""},
		{"LODT", "FFFFFFFF _", ""},
		{"ATBL", "_ _ 00000001 _ _ _ _ _ FFFFFFFF _ _ _ _", ""},
	} {
		if s := read(t, hip.BFBB, hip.GameCube, test.typeCode, test.digits); s.Misfit == nil || paths(s) != test.want {
			t.Errorf("%s has %q: %v", test.typeCode, paths(s), s.Misfit)
		}
	}
}

func TestTables(t *testing.T) {
	info := read(t, hip.BFBB, hip.GameCube, "MINF", "464E494D 00000001 000000CC _ _",
		"000000AA _ _ _ _ _ _ _ _ _ _ _ _ _", "12345678 01 312E3235 00 CDCD")
	if info.Misfit != nil || info.Uint("animation_table") != 0xCC || info.Text("setting[0].value") != "1.25" {
		t.Errorf("the model info has %s: %v", paths(info), info.Misfit)
	}
	value := info.Field("setting[0].value")
	if err := info.SetText(value, "1234567"); err == nil {
		t.Error("a text went in with no room for its zero")
	}
	if err := info.SetText(value, "2"); err != nil || !strings.HasSuffix(hex.EncodeToString(info.data), "0132000000000000") {
		t.Errorf("after a text was set: %X, %v", info.data, err)
	}
	table := read(t, hip.BFBB, hip.GameCube, "ATBL", "4C425441 00000002 00000001 00000001 _", "000000AA 000000BB",
		"_ 40000000 _ 00020001 _ _ _ _", "_ _ 00000001 _ 3F800000 _ _", "_ _ _ _ _ 00000004 000000DD", "_ 00000001")
	if table.Misfit != nil || !slices.Equal(table.IDs("animation"), []uint32{0xAA, 0xBB}) || table.Uint("cell[1]") != 1 {
		t.Errorf("the animation table has %s: %v", paths(table), table.Misfit)
	}
}

func TestListsKeepWhatFollowsThem(t *testing.T) {
	s := read(t, hip.BFBB, hip.GameCube, "GRUP", "00000001 1101001D 00020000 000000AA 000000BB", oneLink)
	for _, err := range []error{
		s.Append("member"), s.SetUint("member[2]", 0xCC), s.Move("member", 2, 0), s.Remove("member", 1), s.Repeat("link", 0),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	want := read(t, hip.BFBB, hip.GameCube, "GRUP", "00000001 1102001D 00020000 000000CC 000000BB", oneLink, oneLink)
	if diff := cmp.Diff(want.data, s.data); diff != "" {
		t.Error(diff)
	}
	for s.Count("link") < math.MaxUint8 {
		_ = s.Append("link")
	}
	if s.Append("link") == nil || s.Remove("member", 2) == nil || s.Move("member", 0, -1) == nil || s.Append("none") == nil {
		t.Error("an impossible change of a list was made")
	}
	player := read(t, hip.Movie, hip.GameCube, "PLYR", "00000001 0300001D 01000000", body, "000000EE")
	if err := player.Append("link"); err != nil || player.Count("link") != 1 || player.Uint("light_kit") != 0xEE {
		t.Errorf("the player's light kit is %X: %v", player.Uint("light_kit"), err)
	}
}

func TestAnIDThatCouldBeANumberIsReplacedOnlyInIDs(t *testing.T) {
	s := read(t, hip.BFBB, hip.GameCube, "TIMR", "00000001 0E01001D 3F800000 12345678", "_ 3F800000 12345678 _ _ _ _ _")
	if got := s.Holding(0x3F800000); !slices.Equal(got, []int{20}) {
		t.Errorf("the float 1 is taken for an ID at %v", got)
	}
	if got := s.Holding(0x12345678); !slices.Equal(got, []int{12, 24}) {
		t.Errorf("an ID is found at %v", got)
	}
}
