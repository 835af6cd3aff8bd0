package object

import (
	"encoding/hex"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"rummage/formats/hip"
)

// words reads hex digits, in which "_" stands for a word of zeros.
func words(t testing.TB, digits ...string) []byte {
	t.Helper()
	raw, err := hex.DecodeString(strings.NewReplacer(" ", "", "_", "00000000").Replace(strings.Join(digits, "")))
	if err != nil {
		t.Fatal(err)
	}
	return raw
}

// These are in GameCube's order.
const (
	oneTwoThree = "3F800000 40000000 40400000"
	// afterFlags runs from an entity's surface to its animations.
	afterFlags = "_ 3F000000 _ _" + oneTwoThree + "40800000 40800000 40800000 _ _ _ _ _ 000000AA _"
	oneLink    = "0005 0018 000000BB 3F800000 _ _ _ 000000CC 000000DD"
)

var (
	placed = &Placement{Position: [3]float32{1, 2, 3}, Rotation: [3]float32{0.5}, Scale: [3]float32{4, 4, 4}, Model: 0xAA, Visible: true}
	bare   = point([3]float32{1, 2, 3})
	linked = []Link{{On: 5, Send: 24, Target: 0xBB, Params: [4]uint32{0x3F800000}, Argument: 0xCC, Sender: 0xDD}}
)

var layouts = []struct {
	name, typeCode, game, digits string
	want                         Object
}{
	{"BFBB entity", "SIMP", hip.BFBB, "00000001 0B01001D 01000000 _" + afterFlags + "_ _ _" + oneLink, Object{Links: linked, Placement: placed}},
	{"early BFBB entity", "SIMP", hip.BFBB, "00000001 0B00001D 01000000" + afterFlags + "_ _ _", Object{Placement: placed}},
	{"Movie player", "PLYR", hip.Movie, "00000001 0301001D 01000000" + afterFlags + oneLink + "000000EE", Object{Links: linked, Placement: placed}},
	{"Scooby player", "PLYR", hip.Scooby, "00000001 0301001D 01000000" + afterFlags + oneLink, Object{Links: linked, Placement: placed}},
	{"enemy", "DYNA", hip.Movie, "00000001 0000001D 44EA147A _ _ _ 01000000" + afterFlags, Object{Class: 0x44EA147A, ClassName: "Enemy", Placement: placed}},
	{"pointer in degrees", "DYNA", hip.BFBB, "00000001 0000001D 2196C135 _" + oneTwoThree + "43340000 _ _", Object{
		Class: 0x2196C135, ClassName: "Pointer", Placement: &Placement{Position: bare.Position, Rotation: [3]float32{math.Pi}, Scale: bare.Scale},
	}},
	{"short class", "DYNA", hip.BFBB, "00000001 0001001D 2196C135 _" + oneLink, Object{Class: 0x2196C135, ClassName: "Pointer", Links: linked}},
	{"marker", "MRKR", hip.BFBB, oneTwoThree, Object{Placement: bare}},
	{"move point", "MVPT", hip.BFBB, "00000001 0D00001D" + oneTwoThree + "_ 00000001 _ _ _ 000000AA", Object{Placement: bare, Members: []uint32{0xAA}}},
	{"group", "GRUP", hip.BFBB, "00000001 1100001D 00020000 000000AA 000000BB", Object{Members: []uint32{0xAA, 0xBB}}},
	{"sound group", "SGRP", hip.Movie, "00000001 4A00001D _ 02000000 _ _ _ _ 000000AA _ _ _ 000000BB _ _ _", Object{Members: []uint32{0xAA, 0xBB}}},
	{"emitter", "SDFX", hip.Movie, "00000001 4B00001D 000000AA _" + oneTwoThree + "_", Object{Sound: 0xAA, Placement: bare}},
	{"attached emitter", "SFX", hip.BFBB, "00000001 1300001D _ _ 000000AA 000000BB _ _ _ _ _ 40000000", Object{Sound: 0xAA, Attached: 0xBB, Radius: 2}},
	{"camera at no number", "CAM", hip.BFBB, "00000001 0700001D 7FC00000 _ _", Object{}},
	{"script", "SCRP", hip.Movie, "00000001 2A00001D _ 00000001 _ 40000000 000000BB 00000012 _ _ _ _ 000000CC", Object{
		Steps: []Step{{2, Link{Send: 18, Target: 0xBB, Argument: 0xCC}}},
	}},
}

func TestLayouts(t *testing.T) {
	options := cmp.Options{cmpopts.IgnoreFields(Object{}, "ID", "BaseType", "Flags"), cmpopts.EquateApprox(0, 1e-6)}
	for _, test := range layouts {
		for _, platform := range []string{hip.GameCube, ""} {
			got, err := Read(test.typeCode, words(t, test.digits), test.game, platform)
			if err != nil {
				t.Errorf("%s: %v", test.name, err)
			} else if diff := cmp.Diff(&test.want, got, options); diff != "" {
				t.Errorf("%s on %q:\n%s", test.name, platform, diff)
			}
		}
	}
}

func TestLittleEndianHeader(t *testing.T) {
	for _, platform := range []string{hip.Xbox, hip.PS2, ""} {
		got, err := Read("TIMR", words(t, "78563412 0E001500 0000003F _"), hip.BFBB, platform)
		want := &Object{ID: 0x12345678, BaseType: 14, Flags: Enabled | valid | TakesShadows, Seconds: 0.5}
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("on %q: %v\n%s", platform, err, diff)
		}
	}
}

func TestTruncated(t *testing.T) {
	for typeCode, digits := range map[string]string{
		"DPAT": "00000001 1E",
		"CNTR": "00000001 1602001D _" + oneLink,
		"GRUP": "00000001 1100001D FFFF0000 _",
		"SCRP": "00000001 2A00001D _ FFFFFFFF _",
		"TRIG": "00000001 0100001D _",
		"MRKR": "_ _",
	} {
		if _, err := Read(typeCode, words(t, digits), hip.BFBB, hip.GameCube); err == nil || !strings.Contains(err.Error(), "truncated") {
			t.Errorf("%s: %v, want it called truncated", typeCode, err)
		}
	}
}

func TestWriteGivesTheGamesSizes(t *testing.T) {
	for typeCode, test := range map[string]struct {
		size int
		o    Object
	}{
		"SIMP": {96, Object{BaseType: 11, Placement: placed}},
		"PLAT": {192, Object{BaseType: 6, Placement: placed}},
		"BUTN": {156, Object{BaseType: 24, Placement: placed}},
		"PLYR": {88, Object{BaseType: 3, Placement: placed}},
		"TRIG": {148, Object{BaseType: 1, Placement: bare, Radius: 5}},
		"TIMR": {16, Object{BaseType: 14, Seconds: 2}},
		"SFX":  {48, Object{BaseType: 19, Placement: bare, Sound: 7, Radius: 9}},
	} {
		test.o.ID, test.o.Flags, test.o.Links = 1, Enabled|valid, linked
		for _, platform := range []string{hip.GameCube, hip.Xbox} {
			data, err := Write(typeCode, &test.o, platform)
			if err != nil || len(data) != test.size+linkSize {
				t.Fatalf("%s: %d bytes, %v", typeCode, len(data), err)
			}
			got, err := Read(typeCode, data, hip.BFBB, platform)
			if diff := cmp.Diff(&test.o, got); err != nil || diff != "" {
				t.Errorf("%s on %s: %v\n%s", typeCode, platform, err, diff)
			}
		}
	}
	if _, err := Write("TIMR", &Object{Links: make([]Link, 256)}, hip.Xbox); err == nil {
		t.Error("256 links were written")
	}
}

func TestModelInfo(t *testing.T) {
	const rest = "_ 3F800000 _ _ _ 3F800000 _ _ _ 3F800000 _ _ _"
	for digits, want := range map[string][]uint32{
		"464E494D 00000002 _ _ _ 000000AA" + rest + "000000BB" + rest: {0xAA, 0xBB},
		"4D494E46 01000000 _ _ _ AA000000" + rest:                     {0xAA},
		"464E494D 00000001 _ 000000AA" + rest:                         {0xAA},
		"464E494D FFFFFFFF _ _ _ 000000AA" + rest:                     nil,
		"": nil,
	} {
		if diff := cmp.Diff(want, ModelInfo(words(t, digits), "")); diff != "" {
			t.Errorf("%.30s:\n%s", digits, diff)
		}
	}
}

func TestEventName(t *testing.T) {
	for _, test := range []struct {
		game   string
		number uint16
		want   string
	}{
		{hip.BFBB, 5, "EnterPlayer"},
		{hip.BFBB, 53, "GiveShinyObjects"},
		{hip.BFBB, 540, "RestoreOptions"},
		{hip.BFBB, 541, "event 541"},
		{hip.Scooby, 53, "GiveScoobySnack"},
		{hip.Scooby, 304, "event 304"},
		{hip.Movie, 179, "UIAddChar"},
		{hip.MovieOrLater, 817, "UISysMessageActionDeclined"},
		{hip.Ratatouille, 20, "Expired"},
		{hip.Ratatouille, 53, "event 53"},
	} {
		if got := EventName(test.game, test.number); got != test.want {
			t.Errorf("%s, %d: %q, want %q", test.game, test.number, got, test.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, test := range layouts {
		f.Add(test.typeCode, words(f, test.digits), test.game, "")
	}
	for typeCode := range kinds {
		f.Add(typeCode, make([]byte, 200), hip.BFBB, hip.Xbox)
	}
	f.Fuzz(func(t *testing.T, typeCode string, data []byte, game, platform string) {
		ModelInfo(data, platform)
		if o, err := Read(typeCode, data, game, platform); err == nil && o.Placement != nil && !o.Placement.finite() {
			t.Errorf("placed at %v", o.Placement)
		}
	})
}
