package links_test

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/formats"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/hip/object"
	"rummage/formats/model"
	"rummage/formats/rw/clump"
)

const enterPlayer, run, expired, play = 5, 18, 20, 24

var id = hip.NameID

// level builds a GameCube archive.
type level struct {
	testing.TB
	*archive.Contents
}

func newLevel(t testing.TB) level {
	return level{t, &archive.Contents{Format: hip.Format, Game: hip.BFBB, Platform: hip.GameCube}}
}

func (l level) put(typeCode, name string, data []byte, err error) {
	if err != nil {
		l.Fatal(err)
	}
	l.Put(&archive.Entry{Key: hip.Key(id(name)), Name: name, Type: typeCode, Data: archive.FromBytes(data)})
}

func (l level) object(typeCode, name string, o object.Object) {
	o.ID, o.Flags = id(name), object.Enabled
	data, err := object.Write(typeCode, &o, l.Platform)
	l.put(typeCode, name, data, err)
}

func (l level) words(typeCode, name string, words ...uint32) {
	data, err := binary.Append(nil, binary.BigEndian, words)
	l.put(typeCode, name, data, err)
}

func texturedModel(textures ...string) ([]byte, error) {
	var mesh clump.Atomic
	for _, name := range textures {
		mesh.Parts = append(mesh.Parts, model.Part{
			Vertices: make([]model.Vertex, 3), Triangles: [][3]uint32{{0, 1, 2}}, Material: model.Material{TextureName: name},
		})
	}
	return clump.Write([]clump.Atomic{mesh})
}

func sample(t testing.TB) []*archive.Contents {
	main, partner := newLevel(t), newLevel(t)
	main.object("TRIG", "gate", object.Object{Radius: 2.5, Links: []object.Link{
		{On: enterPlayer, Send: play, Target: id("door_sfx")},
		{On: enterPlayer, Send: run, Target: id("clock"), Sender: id("door"), Argument: id("sign"),
			Params: [4]uint32{0, math.Float32bits(0.1), id("creak")}},
	}})
	main.object("TIMR", "clock", object.Object{Seconds: 3, Links: []object.Link{
		{On: expired, Send: run, Target: id("clock")},
		{On: expired, Send: play, Target: 0xDEADBEEF},
		{On: expired, Send: run, Target: 0xDEADBEEF},
		{On: expired, Send: play, Target: id("far")},
	}})
	main.object("SIMP", "door", object.Object{Placement: &object.Placement{
		Position: [3]float32{1, -2.5, 3}, Rotation: [3]float32{math.Pi / 2}, Scale: [3]float32{1, 1, 1}, Model: id("door.dff"), Visible: true,
	}})
	main.object("SFX", "door_sfx", object.Object{Sound: id("noises")})
	main.words("SGRP", "noises", id("noises"), 0x4A00001D, 0, 0x01000000, 0, 0, 0, 0, id("creak"), 0, 0, 0)
	main.words("SND", "creak", id("door"))
	main.words("RWTX", "wood.RW3", id("door"))
	main.words("LODT", "distances", 1, id("door"), id("door"))
	main.words("SHDW", "shadows", 1, id("door.dff"), id("chest.dff"), id("door"))
	main.words("PIPT", "unaligned", id("door")>>16, id("door")<<16)
	main.words("TEXT", "sign")
	if _, err := content.SetWords(viewOf(main.Contents).Of(main.Contents), hip.Key(id("sign")), "{c=ff00d244}{tex:wood.RW3;scale=2} {timer:clock.left}{i:lost}"); err != nil {
		t.Fatal(err)
	}
	data, err := texturedModel("wood", "brass")
	main.put("MODL", "chest.dff", data, err)
	partner.put("MODL", "door.dff", data, err)
	partner.object("TIMR", "far", object.Object{})
	return []*archive.Contents{main.Contents, partner.Contents}
}

func lines(references []asset.Reference) (all []string) {
	for _, r := range references {
		all = append(all, fmt.Sprintf("%s@%d %v: %s", r.Name, r.Archive, r.Likely, r.How))
	}
	return all
}

func TestIndex(t *testing.T) {
	x, err := viewOf(sample(t)...).Links(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string][]string{
		"gate": {
			"door_sfx@0 false: on EnterPlayer, send Play", "clock@0 false: on EnterPlayer, send Run",
			"creak@0 false: parameter of Run", "sign@0 false: argument of Run",
			"door@0 false: required sender, on EnterPlayer",
		},
		"clock":     {"DEADBEEF@-1 false: on Expired, send Play; on Expired, send Run", "far@1 false: on Expired, send Play"},
		"door":      {"door.dff@1 false: model"},
		"chest.dff": {"brass@-1 false: texture", "wood.RW3@0 false: texture"},
		"sign":      {"wood.RW3@0 false: named in the tag {tex}", "clock@0 false: named in the tag {timer}", "lost@-1 false: named in the tag {i}"},
		"shadows":   {"door.dff@1 false: model", "chest.dff@0 false: shadow model"},
		"creak":     nil,
	} {
		if diff := cmp.Diff(want, lines(x.Uses[hip.Key(id(name))])); diff != "" {
			t.Errorf("%s uses:\n%s", name, diff)
		}
	}
	for name, want := range map[string][]string{
		"door":     {"gate@0 false: required sender, on EnterPlayer", "distances@0 true: its ID is at offset 4"},
		"creak":    {"gate@0 false: parameter of Run", "door_sfx@0 false: sound, through noises", "noises@0 false: sound"},
		"wood.RW3": {"sign@0 false: named in the tag {tex}", "chest.dff@0 false: texture", "door.dff@1 false: texture"},
		"gate":     nil,
	} {
		if diff := cmp.Diff(want, lines(x.UsedBy[hip.Key(id(name))])); diff != "" {
			t.Errorf("%s is used by:\n%s", name, diff)
		}
	}
}

func TestIndexIsCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := viewOf(sample(t)...).Links(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestTextureUsesItsBlob(t *testing.T) {
	c := &archive.Contents{Format: formats.Named("ho")}
	c.Put(&archive.Entry{Key: "0/0000000000000001", Name: "wall", Type: "Texture", Place: "0", Data: archive.FromBytes([]byte{7: 0, 0: 2})})
	c.Put(&archive.Entry{Key: "0/0000000000000002", Name: "dots", Type: "RawBlob", Place: "0", Data: archive.FromBytes(nil)})
	x, err := viewOf(c).Links(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	got := append(lines(x.Uses["0/0000000000000001"]), lines(x.UsedBy["0/0000000000000002"])...)
	if diff := cmp.Diff([]string{"dots@0 false: pixels", "wall@0 false: pixels"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestCheck(t *testing.T) {
	library := sample(t)
	level{t, library[0]}.words("DPAT", "cut", 1, 0x1E01001D)
	want := asset.Notes{
		{Key: hip.Key(id("clock")), Code: "dead-link", Severity: asset.Warning, Words: `the link "on Expired, send Play" leads nowhere: DEADBEEF is not in this archive or those found beside it`},
		{
			Key: hip.Key(id("cut")), Code: "links-unreadable", Severity: asset.Warning,
			Words: "its links cannot be read: its 8 bytes have no room for a link count of 1",
		},
	}
	if diff := cmp.Diff(want, check(library)); diff != "" {
		t.Error(diff)
	}
	if got := check(library[:1]); len(got) != len(want)+1 {
		t.Errorf("without the partner: %v", got)
	}
}

func BenchmarkNewIndex(b *testing.B) {
	l := newLevel(b)
	for i := range 4000 {
		l.object("PLAT", fmt.Sprint("step", i), object.Object{Links: []object.Link{{Send: run, Target: id(fmt.Sprint("step", i+1))}}})
	}
	for b.Loop() {
		if _, err := viewOf(l.Contents).Links(b.Context()); err != nil {
			b.Fatal(err)
		}
	}
}

// viewOf takes the first archive, and the others as its companions.
func viewOf(library ...*archive.Contents) *asset.View {
	return content.NewView(library[0], asset.Surroundings{Companions: func() (all []asset.Companion) {
		for _, c := range library[1:] {
			all = append(all, asset.Companion{Contents: c})
		}
		return all
	}})
}

func check(library []*archive.Contents) (notes asset.Notes) {
	v := viewOf(library...)
	for _, e := range v.Entries() {
		if rule := v.Type(e).Check; rule != nil {
			notes = append(notes, rule(v, e)...)
		}
	}
	return notes
}
