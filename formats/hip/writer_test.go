package hip

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"rummage/formats/archive"
)

func TestEveryQuirkSurvives(t *testing.T) {
	for _, quirk := range quirks {
		t.Run(quirk.name, func(t *testing.T) {
			file := bfbb(quirk.set).bytes()
			wantAssets(t, openBytes(t, file), bfbb(quirk.set))
			wantSame(t, edited(t, file, func(*archive.Contents) {}), file)

			for _, data := range []string{"987654321", strings.Repeat("longer", 500), ""} {
				want := bfbb(quirk.set, func(s *sample) { s.layers[2].assets[0].data = data })
				got := edited(t, file, func(c *archive.Contents) { must(c.SetData(playerAsset.key(), text(data))) })
				wantAssets(t, openBytes(t, got), want)
				if quirk.regular || len(data) == len(playerAsset.data) && !want.zeroSums {
					wantSame(t, got, want.bytes())
				}
			}
		})
	}
}

func TestAddRemoveRenameAndMove(t *testing.T) {
	added := testAsset{id: 0x157C0620, kind: "MODL", name: "Crystals_loop.WAV", data: "model", flags: 5}
	for _, revision := range []func(*sample){func(*sample) {}, scooby} {
		got := edited(t, bfbb(revision).bytes(), func(c *archive.Contents) {
			must(c.Add(archive.Entry{Name: added.name, Type: "modl", Data: text(added.data)}))
			c.Remove(emptyAsset.key())
			must(c.Rename(playerAsset.key(), "block_basic"))
			must(c.Move(textAsset.key(), "0"))
		})
		wantSame(t, got, bfbb(revision, func(s *sample) {
			renamed := playerAsset
			renamed.id, renamed.name = emptyAsset.id, emptyAsset.name
			s.layers = []testLayer{{1, []testAsset{textureAsset, textAsset}}, {3, []testAsset{added}}, {0, []testAsset{renamed, fogAsset}}}
		}).bytes())
	}
}

func TestPrototypeStaysUnpadded(t *testing.T) {
	got := edited(t, bfbb(prototype).bytes(), func(c *archive.Contents) { c.Remove(textAsset.key()) })
	if _, data, _ := bytes.Cut(got, []byte("DPAK")); !bytes.HasPrefix(data[4:], []byte(textureAsset.data)) {
		t.Errorf("DPAK starts with %.12q", data[4:])
	}
}

func TestContentsAloneRebuildTheFile(t *testing.T) {
	for _, s := range []sample{bfbb(), bfbb(scooby), bfbb(later), bfbb(namedLayers)} {
		wantSame(t, must(archive.Build(Format.Write, openBytes(t, s.bytes()).Contents)), s.bytes())
	}
}

func TestLayerNamesFollowTheirLayers(t *testing.T) {
	file := bfbb(namedLayers).bytes()
	got := edited(t, file, func(c *archive.Contents) {
		c.Remove(textureAsset.key())
		c.Places = []archive.Place{c.Places[2], c.Places[1]}
	})
	if want := tagged("HIPB", be(3, 0, 2, 1, 0), strs("Logic"), be(2)); !bytes.HasSuffix(got, want) {
		t.Errorf("the file ends with %q", got[len(got)-len(want):])
	}
	if name := openBytes(t, got).Contents.Places[0].Name; name != "Objects: Logic" {
		t.Errorf("the first layer is %q", name)
	}

	unnamed := openBytes(t, file).Contents.Clone()
	for at := range unnamed.Places {
		unnamed.Places[at].Attrs = nil
	}
	if got := must(archive.Build(Format.Write, unnamed)); !bytes.HasSuffix(got, tagged("HIPB", be(3, 0, 2, 0, 2))) {
		t.Error("names that no layer has were written")
	}
}

func TestRepeatedIDCanBeRemoved(t *testing.T) {
	twice := bfbb(func(s *sample) { s.layers[2].assets[0].id = textureAsset.id })
	var draft *archive.Contents
	got := openBytes(t, edited(t, twice.bytes(), func(c *archive.Contents) { c.Remove(textureAsset.key()); draft = c }))
	for _, c := range []*archive.Contents{draft, got.Contents} {
		if e := c.Entry(textureAsset.key()); e == nil || string(must(e.Data.Bytes())) != playerAsset.data {
			t.Errorf("the second asset did not take the plain key: %+v", e)
		}
	}
}

func variant(name string) *archive.Contents {
	return Format.Variants[slices.IndexFunc(Format.Variants, func(v archive.Variant) bool { return v.Name == name })].Empty()
}

func TestDefaultsOfNewAssets(t *testing.T) {
	for _, c := range []struct{ variant, code, data, want string }{
		{"bfbb-gc", "RWTX", "", "0x6 0 TEXTURE"},
		{"bfbb-gc", "TEXS", "", "0x6 0 TEXTURE"},
		{"movie-gc", "TEXS", "", "0x6 0 TEXTURE_STRM"},
		{"bfbb-gc", "MODL", "", "0x5 0 MODEL"},
		{"bfbb-gc", "JSP", "\x10\x00\x00\x00", "0x6 16 BSP"},
		{"bfbb-gc", "JSP", "\x01\xEF\xBE\x00", "0x6 16 JSPINFO"},
		{"bfbb-gc", "ANIM", "", "0x9 0 ANIMATION"},
		{"movie-xbox", "ANIM", "", "0x9 0 DEFAULT"},
		{"bfbb-gc", "SND", "", "0x9 32 SRAM"},
		{"bfbb-xbox", "SNDS", "", "0x9 2048 SRAM"},
		{"scooby-gc", "SND", "", "0x80000009 32 SRAM"},
		{"bfbb-gc", "SNDI", "", "0x2 0 SNDTOC"},
		{"movie-gc", "SNDI", "", "0x6 0 SNDTOC"},
		{"bfbb-gc", "LKIT", "", "0xD 16 DEFAULT"},
		{"bfbb-gc", "DYNA", "", "0x2 -1 DEFAULT"},
		{"bfbb-gc", "ITEM", "", "0x2 0 DEFAULT"},
	} {
		draft := variant("hip-" + c.variant)
		key := must(draft.Add(archive.Entry{Name: "new", Type: c.code, Data: text(c.data)})).Key
		saved := openBytes(t, must(archive.Build(Format.Write, draft))).Contents
		e := saved.Entry(key)
		layer, _ := saved.Place(e.Place)
		if got := fmt.Sprint(e.Attrs.Get("flags"), " ", e.Attrs.Get(AlignmentAttr), " ", layer.Type); got != c.want {
			t.Errorf("%s in %s: %s, want %s", c.code, c.variant, got, c.want)
		}
	}
}

func TestMissingLayerIsMadeInLoadOrder(t *testing.T) {
	draft := openBytes(t, bfbb().bytes()).Contents.Clone()
	for _, code := range []string{"SNDI", "SND", "BSP"} {
		must(draft.Add(archive.Entry{Name: code, Type: code, Data: text("")}))
	}
	if got := fmt.Sprint(mapSlice(draft.Places, func(p archive.Place) string { return p.Type })); got != "[TEXTURE BSP MODEL DEFAULT SRAM SNDTOC]" {
		t.Error(got)
	}
}

func TestEmptyArchivesKeepTheirGameAndPlatform(t *testing.T) {
	for _, v := range Format.Variants {
		got := openBytes(t, must(archive.Build(Format.Write, v.Empty())))
		told := got.Contents.Game == v.Game || got.Contents.Game == MovieOrLater && (v.Game == Movie || v.Game == Incredibles)
		if !told || got.Contents.Platform != v.Platform || len(got.Problems) > 0 {
			t.Errorf("%s reads as %s on %s, with %v", v.Name, got.Contents.Game, got.Contents.Platform, got.Problems)
		}
	}
}

func TestRefusedAssets(t *testing.T) {
	draft := openBytes(t, bfbb().bytes()).Contents.Clone()
	for want, e := range map[string]archive.Entry{
		"is taken":       {Name: "plyr_sb", Type: "SND"},
		"256 bytes":      {Name: strings.Repeat("n", 256), Type: "RAW"},
		"U+732B":         {Name: "猫", Type: "RAW"},
		"needs a type":   {Name: "a"},
		"four letters":   {Name: "a", Type: "TEXTURE"},
		"no layer 9":     {Name: "a", Type: "RAW", Place: "9"},
		"not an asset":   {Key: "xyz", Name: "a", Type: "RAW"},
		"050D1D8F is ta": {Key: "50d1d8f", Name: "a", Type: "RAW"},
	} {
		e.Data = text("")
		if _, err := draft.Add(e); err == nil || !strings.Contains(err.Error(), want) || len(draft.Places) != 3 {
			t.Errorf("want %q and no new layer, got %v", want, err)
		}
	}
}

func TestFourGiBIsRefusedUnread(t *testing.T) {
	opened := openBytes(t, bfbb().bytes())
	for _, sizes := range [][]int64{{1 << 32}, {1 << 31, 1<<31 - 100}} {
		draft := opened.Contents.Clone()
		for at, size := range sizes {
			must(draft.SetData(draft.Entries()[at].Key, archive.Packed(size, func() (io.Reader, error) { return nil, errors.New("it was read") })))
		}
		_, err := archive.Build(func(out *archive.Output, c *archive.Contents) error {
			return fmt.Errorf("%w, at %d", opened.Write(out, c), out.Offset())
		}, draft)
		if !errors.Is(err, errTooLarge) || !strings.HasSuffix(err.Error(), "at 0") {
			t.Errorf("sizes %d: %v", sizes, err)
		}
	}
}

func TestCutOffFileIsSavedOnlyWithoutWhatIsMissing(t *testing.T) {
	whole := bfbb().bytes()
	cut := whole[:bytes.LastIndex(whole, []byte("fog"))+1]
	opened := openBytes(t, cut)
	if _, err := archive.Build(opened.Write, opened.Contents); err == nil || !strings.Contains(err.Error(), "replace or remove") {
		t.Errorf("got %v", err)
	}
	wantSame(t, edited(t, cut, func(c *archive.Contents) { must(c.SetData(fogAsset.key(), text("fog"))) }), whole)
}

func TestAssetsThatOverlapStayAsTheyAreUntilOneChanges(t *testing.T) {
	file := bfbb().bytes()
	const offsetAt = 16 // in an AHDR block
	first := bytes.Index(file, []byte("AHDR"))
	second := first + 4 + bytes.Index(file[first+4:], []byte("AHDR"))
	copy(file[first+offsetAt:][:4], file[second+offsetAt:])
	wantSame(t, edited(t, file, func(*archive.Contents) {}), file)
}
