package content

import (
	"bytes"
	"context"
	"encoding/hex"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/fixture"
	"rummage/app/internal/games"
	"rummage/formats/archive"
	"rummage/formats/tpl"
)

var containers = []string{"hip-bfbb-gc", "hip-bfbb-xbox", "hip-bfbb-ps2", "hip-movie-gc", "vpp", "hpi1", "hpi2", "ho-wii"}

func must[T any](value T, err error) T { return fixture.Must(value, err) }

var check = fixture.Check

func file(name string, data []byte) asset.File {
	return asset.File{Name: name, Data: archive.FromBytes(data)}
}

func add(c *archive.Contents, name string, data []byte) *archive.Entry {
	var o asset.ImportOptions
	if c.Format.Folders {
		o.Place = strings.TrimSuffix(filepath.Dir(name), ".")
	}
	added, err := Add(context.Background(), draftOf(c), []asset.File{file(name, data)}, o)
	return must(added, err).Entry
}

// reopened is c as it is read from the file that it saves to.
func reopened(c *archive.Contents) *archive.Contents {
	return must(Read(archive.FromBytes(must(archive.Build(c.Format.Write, c))), "test")).Contents
}

// sample holds two of each kind, in the forms that its games use.
func sample(variant string) *archive.Contents {
	c := fixture.Empty(variant)
	for at, number := range []string{"1", "2"} {
		add(c, "art/wall"+number+".png", fixture.PNG(at))
		add(c, "sounds/beep"+number+".wav", fixture.WAV(at))
		add(c, "line"+number+".txt", []byte("Line "+number))
		add(c, "misc/deep/data"+number+".bin", []byte{0, 1, byte(at)})
	}
	return reopened(c)
}

func samples() (all []*archive.Contents) {
	for _, variant := range containers {
		all = append(all, sample(variant))
	}
	return all
}

// withHOTexture holds a blob of pixels, then the texture "wall" that names it.
func withHOTexture() *archive.Contents {
	c := fixture.Empty("ho-wii")
	pixels := must(tpl.Encode(must(pictures.Load(archive.FromBytes(fixture.PNG(0)))).Image()))
	blob := must(c.Add(archive.Entry{Name: "pixels", Data: archive.FromBytes(append(make([]byte, 32), pixels...))}))
	descriptor := append(must(hex.DecodeString(blob.Attrs.Get("id"))), make([]byte, 8)...)
	must(c.Add(archive.Entry{Name: "wall", Type: "Texture", Data: archive.FromBytes(descriptor)}))
	return c
}

func eachContainer(t *testing.T, test func(*testing.T, *archive.Contents)) {
	for _, variant := range containers {
		t.Run(variant, func(t *testing.T) { test(t, sample(variant)) })
	}
}

func find(c *archive.Contents, start string) *archive.Entry { return must(SelectOne(c, start+"*")) }

func names(entries []*archive.Entry) string {
	var all []string
	for _, e := range entries {
		all = append(all, e.Name)
	}
	return strings.Join(all, " ")
}

// exported is what an entry converts to.
func exported(c *archive.Contents, e *archive.Entry) []byte {
	converted := must(convert(context.Background(), viewOf(c), e, asset.ExportOptions{}))
	if len(converted.Files) == 0 {
		return must(e.Data.Bytes())
	}
	return must(must(inMemory(converted.Files[0])).Bytes())
}

// differing names the entries that export differently from two archives.
func differing(a, b *archive.Contents) string {
	differ := map[string]bool{}
	for _, e := range slices.Concat(a.Entries(), b.Entries()) {
		inA, inB := a.Entry(e.Key), b.Entry(e.Key)
		if games.KindOf(e) != asset.SoundTables && (inA == nil || inB == nil || !bytes.Equal(exported(a, inA), exported(b, inB))) {
			differ[strings.Split(e.Name, ".")[0]] = true
		}
	}
	return strings.Join(slices.Sorted(maps.Keys(differ)), " ")
}

func write(path string, data []byte) {
	check(os.MkdirAll(filepath.Dir(path), 0o755))
	check(os.WriteFile(path, data, 0o644))
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got the error %v, want one with %q", err, words)
	}
}

func viewOf(c *archive.Contents) *asset.View { return NewView(c, asset.Surroundings{Name: "a.hip"}) }

func draftOf(c *archive.Contents) *asset.View { return viewOf(c).Of(c) }

func tracksOf(c *archive.Contents, e *archive.Entry) []asset.Sound {
	return must(viewOf(c).Decode(context.Background(), e)).(asset.Tracks).Sounds
}
