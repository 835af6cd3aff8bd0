package formats

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"testing"

	"rummage/formats/archive"
)

func TestEveryVariantIsToldByItsBytes(t *testing.T) {
	for _, format := range Containers() {
		for _, variant := range format.Variants {
			file, err := archive.Build(format.Write, variant.Empty())
			if err != nil {
				t.Fatalf("%s: %v", variant.Name, err)
			}
			opened, err := Open(archive.FromBytes(file), "misleading.zip")
			if err != nil || opened.Damaged() || opened.Contents.Format != Named(format.Name) {
				t.Errorf("%s opens as %+v, %v", variant.Name, opened, err)
			}
		}
	}
}

func TestOtherFilesAreRefused(t *testing.T) {
	if _, err := Open(archive.FromBytes([]byte("PK\x03\x04")), "a.hip"); !errors.Is(err, ErrUnknown) {
		t.Errorf("a zip: %v", err)
	}
	if _, err := Open(archive.FromBytes(nil), "a.hip"); err == nil || err.Error() != "the file is empty" {
		t.Errorf("an empty file: %v", err)
	}
}

// smallFile is a destination that refuses to grow large, as an attribute may ask for gigabytes of padding.
type smallFile struct{ bytes.Buffer }

func (f *smallFile) Write(p []byte) (int, error) {
	if f.Len() > 1<<20 {
		return 0, errors.New("the file is full")
	}
	return f.Buffer.Write(p)
}

func (f *smallFile) WriteAt(p []byte, offset int64) (int, error) {
	return copy(f.Bytes()[offset:], p), nil
}

// FuzzAttrs gives the writers attributes as an edited manifest would, in JSON. Each must refuse
// them or write a file with its signature.
func FuzzAttrs(f *testing.F) {
	for _, format := range Containers() {
		for _, variant := range format.Variants {
			c := variant.Empty()
			e, err := c.Add(archive.Entry{Name: "a", Type: map[string]string{"hip": "RAW"}[format.Name], Data: archive.FromBytes(nil)})
			if err != nil {
				f.Fatal(err)
			}
			place, _ := c.Place(e.Place)
			seed, err := json.Marshal([3]archive.Attrs{c.Attrs, place.Attrs, e.Attrs})
			if err != nil {
				f.Fatal(err)
			}
			f.Add(variant.Name, e.Type, seed)
		}
	}
	f.Fuzz(func(t *testing.T, variant, entryType string, text []byte) {
		var attrs [3]archive.Attrs
		c := Empty(variant)
		if c == nil || json.Unmarshal(text, &attrs) != nil {
			return
		}
		c.Attrs = attrs[0]
		e, err := c.Add(archive.Entry{Name: "a", Type: entryType, Attrs: attrs[2], Data: archive.FromBytes([]byte("bytes"))})
		if err != nil {
			return
		}
		if at := slices.IndexFunc(c.Places, func(p archive.Place) bool { return p.ID == e.Place }); at >= 0 {
			c.Places[at].Attrs = attrs[1]
		}
		var file smallFile
		if archive.WriteTo(t.Context(), &file, nil, func(out *archive.Output) error { return c.Format.Write(out, c) }) != nil {
			return
		}
		if Detect(file.Bytes()) != c.Format {
			t.Errorf("the file starts with %.8q", file.Bytes())
		}
		_, _ = Open(archive.FromBytes(file.Bytes()), "") // a save is read back before it replaces anything
	})
}
