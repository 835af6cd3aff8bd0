package formats

import (
	"errors"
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
