package island

import (
	"image"
	"slices"
	"testing"

	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/hip/object"
	"rummage/formats/rw/clump"
)

func isMotion(e *archive.Entry) bool { return e.Type == "ANIM" || e.Type == "ALST" }

func TestEverythingThatTheLevelNamesIsThere(t *testing.T) {
	draft := hip.Format.Variants[0].Empty()
	unused := map[string]bool{}
	if err := Build(draft, func(name string, _ *image.NRGBA) error { unused[name] = true; return nil }); err != nil {
		t.Fatal(err)
	}
	links := 0
	for _, e := range slices.DeleteFunc(slices.Clone(draft.Entries()), isMotion) {
		data, _ := e.Data.Bytes()
		if !object.Is(e.Type) {
			names, err := clump.TextureNames(data)
			if err != nil {
				t.Fatalf("%s: %v", e.Name, err)
			}
			for _, name := range names {
				if _, added := unused[name+".RW3"]; !added {
					t.Errorf("%s lacks the texture %s", e.Name, name)
				}
				unused[name+".RW3"] = false
			}
			continue
		}
		o, err := object.Read(e.Type, data, draft.Game, draft.Platform)
		if err != nil {
			t.Fatalf("%s: %v", e.Name, err)
		}
		if p := o.Placement; p != nil && p.Visible && draft.Entry(hip.Key(p.Model)) == nil {
			t.Errorf("%s lacks its model", e.Name)
		}
		for _, link := range o.Links {
			if links++; draft.Entry(hip.Key(link.Target)) == nil {
				t.Errorf("a link of %s leads nowhere", e.Name)
			}
		}
	}
	for name, idle := range unused {
		if idle {
			t.Errorf("nothing uses %s", name)
		}
	}
	if links == 0 {
		t.Error("the level has no links")
	}
}
