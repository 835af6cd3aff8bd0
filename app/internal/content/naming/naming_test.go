package naming

import (
	"fmt"
	"strings"
	"testing"

	"rummage/formats/archive"
)

// wantNames takes entries' names, each followed by the path that it must get.
func wantNames(t *testing.T, c *archive.Contents, describe func(at int, name string) *archive.Entry, pairs ...string) *Names {
	t.Helper()
	for at := 0; at < len(pairs); at += 2 {
		c.Put(describe(at/2, pairs[at]))
	}
	names := Of(c)
	for at, e := range c.Entries() {
		path := names.Raw(e, ".txd")
		if back, frame := names.Exact(strings.ToUpper(path)); path != pairs[2*at+1] || back != e || frame != -1 {
			t.Errorf("%q is written to %q, want %q; that finds %+v", e.Name, path, pairs[2*at+1], back)
		}
	}
	return names
}

func TestAssetsAreNamedWithTheirKey(t *testing.T) {
	c := &archive.Contents{Format: &archive.Format{}}
	names := wantNames(t, c, func(at int, name string) *archive.Entry {
		return &archive.Entry{Key: fmt.Sprintf("%08d", at), Name: name, Type: "RWTX"}
	},
		"ice.RW3", "RWTX/ice.00000000.txd",
		"ICE.rw3", "RWTX/ICE.00000001.txd",
		`\\host\a:b?"`, "RWTX/__host_a_b__.00000002.txd",
		"../..", "RWTX/_.._.._.00000003.txd",
		"con", "RWTX/_con.00000004.txd",
		"", "RWTX/_.00000005.txd",
		strings.Repeat("é", 200), "RWTX/"+strings.Repeat("é", 90)+".00000006.txd",
	)
	path := names.Converted(c.Entries()[1], ".png", 7, 12)
	if e, frame := names.Exact(path); path != "RWTX/ICE.00000001.007.png" || e != c.Entries()[1] || frame != 7 {
		t.Errorf("%s finds frame %d of %+v", path, frame, e)
	}
}

func TestFilesKeepTheirNamesWhereTheyCan(t *testing.T) {
	c := &archive.Contents{Format: &archive.Format{NamesAreFiles: true}, Places: []archive.Place{{ID: "..", Name: ".."}}}
	names := wantNames(t, c, func(at int, name string) *archive.Entry {
		e := &archive.Entry{Key: fmt.Sprint(at), Name: name}
		if e.Type, _ = archive.FileType(name); name == "up" {
			e.Place = ".."
		}
		return e
	},
		"a.tga", "a.tga",
		"A.TGA", "A~2.TGA",
		"b.tga", "b~2.tga",
		"b.tga.png", "b.tga.png",
		"up", "_.._/up",
		"COM1.txt", "_COM1.txt",
		"ends in a space ", "ends in a space _",
		"Thumbs.db", "_Thumbs.db",
		".git", "_.git",
		Manifest, "_"+Manifest,
	)
	path := names.Converted(c.Entries()[0], ".png", 0, 1)
	if found, _ := names.Anywhere(path); path != "a.tga.png" || len(found) != 1 || found[0] != c.Entries()[0] {
		t.Errorf("%s finds %v", path, found)
	}
}

func TestToolKey(t *testing.T) {
	for name, want := range map[string]string{"[1e2c5a10] ice": "1E2C5A10", "[1E2C5A10]": "1E2C5A10", "[1E2Cxx10] ice": "", "[old] ice.png": ""} {
		if got := ToolKey(name); got != want {
			t.Errorf("%s has the key %q", name, got)
		}
	}
}
