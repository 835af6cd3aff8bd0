package games_test

import (
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/formats/archive"
)

func TestAnArchiveHasItsLevelsTitle(t *testing.T) {
	ota := []byte("[GlobalHeader] { MissionName=Two Rivers; }")
	for _, test := range []struct {
		name, variant string
		files         sample.Files
		want          string
	}{
		{"sm02.HIP", "hip-bfbb-gc", sample.Files{"flythrough_sm02_txt.txt": []byte("A Mound")}, "A Mound"},
		{"SM03.HIP", "hip-bfbb-gc", sample.Files{"flythrough_sm02_txt.txt": []byte("A Mound")}, "Sand Mountain"},
		{"boot.HIP", "hip-bfbb-gc", nil, ""},
		{"bb01_US.hip", "hip-bfbb-gc", sample.Files{"flythrough_description_text.txt": []byte("{wait:1}Go")}, "Go"},
		{"one.ufo", "hpi1", sample.Files{"maps/a.ota": ota}, "Two Rivers"},
		{"pack.ufo", "hpi1", sample.Files{"maps/a.ota": ota, "maps/b.ota": ota}, ""},
	} {
		file := archive.FromBytes(sample.Archive(test.variant, test.files))
		v := content.NewView(fixture.Must(content.Read(file, test.name)).Contents, asset.Surroundings{Name: test.name})
		if got := v.Family.Title(v); got != test.want {
			t.Errorf("%s has the title %q, want %q", test.name, got, test.want)
		}
	}
}
