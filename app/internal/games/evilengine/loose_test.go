package evilengine_test

import (
	"encoding/binary"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/formats/archive"
	"rummage/formats/model"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/formats/rw/clump"
	"rummage/formats/rw/texture"
)

var red, blue = color.NRGBA{R: 255, A: 255}, color.NRGBA{B: 255, A: 255}

func textureFile(name string, platform texture.Platform, stamp uint32, c color.NRGBA) []byte {
	return fixture.Must(texture.New(texture.Spec{Platform: platform, Stamp: stamp, Name: name}, pt.Flat(16, 16, c)))
}

// dictionary joins dictionaries of one texture.
func dictionary(singles ...[]byte) []byte {
	const textureAt, extensionSize = 28, 12
	file := slices.Clone(singles[0][:textureAt])
	for _, single := range singles {
		file = append(file, single[textureAt:len(single)-extensionSize]...)
	}
	file = append(file, singles[0][len(singles[0])-extensionSize:]...)
	binary.LittleEndian.PutUint32(file[4:], uint32(len(file)-12))
	file[24] = byte(len(singles))
	return file
}

func twoTextures() []byte {
	return dictionary(
		textureFile("brick", texture.GameCube, texture.Stamp34, red),
		textureFile("sea", texture.GameCube, texture.Stamp34, blue))
}

func modelFile(textureName string) []byte {
	part := model.Part{
		Vertices:  []model.Vertex{{}, {Position: model.Vec3{X: 1}}, {Position: model.Vec3{Y: 1}}},
		Triangles: [][3]uint32{{0, 1, 2}},
		Material:  model.Material{TextureName: textureName},
	}
	return fixture.Must(clump.Write([]clump.Atomic{{Matrix: model.Identity(), Parts: []model.Part{part}}}))
}

func TestLooseFilesExportAsTheirAssetsDo(t *testing.T) {
	folder := t.TempDir()
	for _, c := range []struct {
		name string
		data []byte
		want []string
	}{
		{"hut.txd", twoTextures(), []string{"brick.txd.png", "sea.txd.png"}},
		{"one.txd", textureFile("any", texture.Xbox, texture.Stamp35, red), []string{"one.txd.png"}},
		{"hut.dff", modelFile("SEA"), []string{"hut.dff.glb"}},
		{"all.rws", append(twoTextures(), modelFile("sea")...), []string{"brick.txd.png", "sea.txd.png", "all 3.dff.glb"}},
	} {
		path := filepath.Join(folder, c.name)
		fixture.Check(os.WriteFile(path, c.data, 0o644))
		file := fixture.Must(content.Open(path))
		view, release := content.ViewOf(file)
		var got []string
		for _, result := range fixture.Must(content.Export(t.Context(), view, view.Entries(), t.TempDir(), content.ExportOptions{})) {
			got = append(got, result.Paths...)
			if result.Err != nil || result.Notes != nil { // a missing texture would be noted
				t.Errorf("%s: %v, %v", c.name, result.Err, result.Notes)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s gave %q, want %q", c.name, got, c.want)
		}
		release()
		fixture.Check(file.Close())
	}
}

func TestOneTextureOfADictionaryIsReplaced(t *testing.T) {
	opened := fixture.Must(content.Read(archive.FromBytes(twoTextures()), "hut.txd"))
	draft := opened.Contents.Clone()
	other := archive.FromBytes(textureFile("other", texture.Xbox, texture.Stamp35, blue))
	fixture.Must(content.Replace(t.Context(), sample.Draft(draft), "brick.txd", sample.Dropped(other), asset.ImportOptions{}))
	want := dictionary(
		textureFile("brick", texture.GameCube, texture.Stamp34, blue),
		textureFile("sea", texture.GameCube, texture.Stamp34, blue))
	if !slices.Equal(fixture.Must(archive.Build(opened.Write, draft)), want) {
		t.Error("the dictionary is not the old one with a blue brick")
	}
}

func FuzzLooseFile(f *testing.F) {
	f.Add(twoTextures())
	f.Add(append(modelFile("sea"), twoTextures()...))
	f.Fuzz(func(t *testing.T, data []byte) {
		opened, err := content.Read(archive.FromBytes(data), "a.rws")
		if err != nil || opened.Contents.Format.Name != "renderware" {
			return
		}
		if again, err := archive.Build(opened.Write, opened.Contents); err != nil || !slices.Equal(again, data) {
			t.Errorf("it is not written back as it was: %v", err)
		}
	})
}
