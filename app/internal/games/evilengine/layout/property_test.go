package layout_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"rummage/app/internal/asset/form"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/app/internal/games/evilengine/objects"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// randomValue gives a value of a field's kind as set takes it, and its bytes with the highest first.
func randomValue(random *rand.Rand, f form.Field) (string, []byte) {
	bits := random.Uint32() >> (32 - 8*f.Size)
	text := strconv.FormatUint(uint64(bits), 10)
	switch f.Kind {
	case "id":
		text = hip.Key(bits)
	case "f32":
		bits &^= 1 << 23 // which keeps it finite
		text = strconv.FormatFloat(float64(math.Float32frombits(bits)), 'e', -1, 32)
	case "s8", "s16", "s32":
		text = strconv.Itoa(int(int32(bits<<(32-8*f.Size)) >> (32 - 8*f.Size)))
	}
	return text, binary.BigEndian.AppendUint32(nil, bits)[4-f.Size:]
}

func TestAnyFieldSetAndReadBackGivesItsValueAndChangesNoOtherByte(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 1))
	tried := 0
	for _, sample := range layout.Samples() {
		c, e := layout.Archive(sample.Game, sample.Platform, sample.Type, sample.Data)
		s, err := layout.Read(c, e)
		if err != nil {
			t.Fatal(err)
		}
		s.Scramble(random)
		c, e = layout.Archive(sample.Game, sample.Platform, sample.Type, s.Bytes())
		before, err := objects.Describe([]*archive.Contents{c}, e)
		if err != nil || before.Notice != "" {
			t.Fatalf("%s of %s: %v %s", sample.Type, sample.Game, err, before.Notice)
		}
		for _, f := range before.Fields {
			if f.Editor != form.Locked && random.IntN(4) == 0 {
				setAndReadBack(t, random, c, e, f)
				tried++
			}
		}
	}
	if tried < 4000 {
		t.Errorf("only %d fields were tried", tried)
	}
}

func setAndReadBack(t *testing.T, random *rand.Rand, c *archive.Contents, e *archive.Entry, f form.Field) {
	t.Helper()
	library := []*archive.Contents{c.Clone()}
	err := objects.Edit(library, e.Key, []form.Edit{{Path: f.Path, Value: f.Value}})
	if err != nil || library[0].Entry(e.Key) != e {
		t.Fatalf("%s %s set to its own %s is a change: %v", e.Type, f.Path, f.Value, err)
	}
	text, stored := randomValue(random, f)
	if c.Platform != hip.GameCube || f.Path == "shadow_fall_height" {
		slices.Reverse(stored)
	}
	if err := objects.Edit(library, e.Key, []form.Edit{{Path: f.Path, Value: text}}); err != nil {
		if c.Game == hip.Scooby && f.Path == "platform_type" {
			return // some came later, and have no room in it
		}
		t.Fatalf("%s: %v", e.Type, err)
	}
	want, _ := e.Data.Bytes()
	copy(want[f.Offset:], stored)
	changed := library[0].Entry(e.Key)
	if got, _ := changed.Data.Bytes(); !bytes.Equal(got, want) {
		t.Fatalf("%s %s=%s in %s on %s:\n got %X\nwant %X", e.Type, f.Path, text, c.Game, c.Platform, got, want)
	}
	after, err := objects.Describe(library, changed)
	if err != nil {
		t.Fatal(err)
	}
	got := after.Field(f.Path).Value
	gotNumber, _ := strconv.ParseFloat(got, 32)
	wantNumber, _ := strconv.ParseFloat(text, 32)
	if f.Kind == "f32" && gotNumber != wantNumber || f.Kind != "f32" && got != text {
		t.Fatalf("%s %s=%s reads back as %s", e.Type, f.Path, text, got)
	}
}

func FuzzRead(f *testing.F) {
	for _, sample := range layout.Samples() {
		if sample.Game == hip.Movie && sample.Platform == hip.Xbox {
			f.Add(sample.Type, sample.Data, uint8(2))
		}
	}
	games := []string{hip.Scooby, hip.BFBB, hip.Movie, hip.Underminer}
	platforms := []string{hip.Xbox, hip.GameCube, ""}
	f.Fuzz(func(t *testing.T, typeCode string, data []byte, variant uint8) {
		c, e := layout.Archive(games[variant%4], platforms[variant/4%3], typeCode, data)
		library := []*archive.Contents{c}
		described, err := objects.Describe(library, e)
		if err != nil {
			return
		}
		covered, end := 0, 0
		var edits []form.Edit
		for _, field := range described.Fields {
			if field.Offset < end || field.Offset+field.Size > len(data) {
				t.Fatalf("%s overlaps another field or leaves the asset", field.Path)
			}
			end = field.Offset + field.Size
			covered += field.Size
			edits = append(edits, form.Edit{Path: field.Path, Value: field.Value})
		}
		for _, gap := range described.Gaps {
			covered += gap.Size
		}
		if covered != len(data) {
			t.Fatalf("fields and gaps have %d of %d bytes", covered, len(data))
		}
		if err := objects.Edit(library, e.Key, edits[:min(len(edits), 200)]); err != nil || c.Entry(e.Key) != e {
			t.Fatalf("setting the values that it has is a change: %v", err)
		}
		for _, l := range described.Lists {
			_ = described.Check(form.Edit{Verb: form.Add, Path: l.Path})
			_ = described.Check(form.Edit{Verb: form.Remove, Path: l.Path})
		}
	})
}
