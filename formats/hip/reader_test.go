package hip

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"rummage/formats/archive"
)

func TestNameIDs(t *testing.T) {
	for name, want := range map[string]string{
		"PLYR_SB": "487162D5", "plyr_sb": "487162D5", "block_basic": "383C7D8C", "ring_description_text": "050D1D8F",
		"checkpoint_activated.anm": "AF98EEA8", "ice_frozen.RW3": "1E2C5A10", "Crystals_loop.WAV": "157C0620",
		"POWERUP_TXT_???": "D31A6269", "{sound:sbhb01024;speaker": "37C3ED46", "®": "000000AE",
	} {
		if got := Key(NameID(name)); got != want {
			t.Errorf("%s has the ID %s, want %s", name, got, want)
		}
	}
}

func TestChecksum(t *testing.T) {
	long := strings.Repeat("more than one buffer ", 500)
	for data, want := range map[string]uint32{"": 0xFFFFFFFF, "123456789": 0x0376E6E7, long: uint32(bitwiseCRC(long))} {
		if got := must(checksum(text(data))); got != want {
			t.Errorf("%.12q sums to %08X, want %08X", data, got, want)
		}
	}
}

func TestGameAndPlatform(t *testing.T) {
	withType := func(code string) func(*sample) { return func(s *sample) { s.layers[2].assets[0].kind = code } }
	for _, c := range []struct {
		file                       sample
		game, platform, layerThree string
	}{
		{bfbb(), BFBB, GameCube, "MODEL"},
		{bfbb(func(s *sample) { s.platform = strs("P2", "PlayStation 2", "PAL", "French", "Sponge Bob") }), BFBB, PS2, "MODEL"},
		{bfbb(scooby), Scooby, GameCube, "MODEL"},
		{bfbb(scooby, func(s *sample) { s.boundary, s.trailer = 2048, tagged("HIPB", be(2, 0, 3, 0)) }), Scooby, Xbox, "MODEL"},
		{bfbb(prototype), Scooby, PS2, "MODEL"},
		{bfbb(later), MovieOrLater, Xbox, "BSP"},
		{bfbb(later, withType("PKUP")), Movie, Xbox, "BSP"},
		{bfbb(later, withType("ZLIN")), Incredibles, Xbox, "BSP"},
		{bfbb(later, func(s *sample) { s.created = 1125000000 }), Underminer, Xbox, "BSP"},
		{bfbb(later, func(s *sample) { s.trailer = tagged("HIPB", be(3, 0, 3, 0, 5)) }), Ratatouille, Xbox, "BSP"},
	} {
		got := openBytes(t, c.file.bytes()).Contents
		if got.Game != c.game || got.Platform != c.platform || got.Places[1].Type != c.layerThree {
			t.Errorf("got %s, %s and a %s layer; want %s, %s and %s", got.Game, got.Platform, got.Places[1].Type, c.game, c.platform, c.layerThree)
		}
	}
}

func TestWhatTheGameIgnoresIsAWarning(t *testing.T) {
	opened := openBytes(t, bfbb(func(s *sample) { s.streamOff, s.zeroSums = 8, true }).bytes())
	problems := slices.Concat(opened.Problems, opened.Verify(opened.Contents.Entry(playerAsset.key())))
	if len(problems) != 2 || problems[0].Fatal || problems[1].Fatal ||
		!strings.Contains(problems[0].Message, "off by 8") || !strings.Contains(problems[1].Message, "checksum") {
		t.Errorf("got %v", problems)
	}
	sound := openBytes(t, bfbb().bytes())
	if problems := slices.Concat(sound.Problems, sound.Verify(sound.Contents.Entry(playerAsset.key()))); len(problems) > 0 {
		t.Errorf("a retail file has %v", problems)
	}
}

func TestCutOffFileOpensAsFarAsItCan(t *testing.T) {
	whole := bfbb().bytes()
	directoryEnd := bytes.Index(whole, []byte("STRM"))
	textureEnd, lastEnd := bytes.LastIndex(whole, []byte("textex"))+6, bytes.LastIndex(whole, []byte("fog"))+3
	for size := 4; size < len(whole); size++ {
		opened, err := Format.Read(archive.FromBytes(whole[:size]), "")
		if err != nil {
			if size >= directoryEnd || !strings.Contains(err.Error(), "truncated") {
				t.Fatalf("cut at %d: %v", size, err)
			}
			continue
		}
		if opened.Damaged() != (size < lastEnd) || !slices.ContainsFunc(opened.Problems, func(p archive.Problem) bool { return strings.Contains(p.Message, "truncated") }) {
			t.Fatalf("cut at %d: %v", size, opened.Problems)
		}
		if size < directoryEnd {
			continue
		}
		got, err := opened.Contents.Entry(textureAsset.key()).Data.Bytes()
		if len(opened.Contents.Entries()) != 5 || (string(got) == textureAsset.data) != (size >= textureEnd) {
			t.Fatalf("cut at %d: %d entries, and the texture is %q, %v", size, len(opened.Contents.Entries()), got, err)
		}
	}
}

func TestBlocksNameTheirFields(t *testing.T) {
	file := bfbb(namedLayers).bytes()
	values := map[string]string{}
	var walk func(path string, blocks []*archive.Block)
	walk = func(path string, blocks []*archive.Block) {
		for _, b := range blocks {
			if !bytes.Equal(file[b.Offset:b.Offset+8], append([]byte(b.Name), be(int(b.Size)-8)...)) {
				t.Errorf("%s is not %d bytes at %d", b.Name, b.Size, b.Offset)
			}
			for _, f := range b.Fields {
				values[path+b.Title+"/"+f.Name] = f.Value
				if f.Offset < b.Offset+8 || f.Offset+f.Size > b.Offset+b.Size {
					t.Errorf("%s lies outside %s", f.Name, b.Name)
				}
			}
			walk(path+b.Title+"/", b.Children)
		}
	}
	walk("", openBytes(t, file).Blocks())
	for path, want := range map[string]string{
		"Package/Counts/assets":                                            "5",
		"Package/Created/date":                                             "2003-09-19 19:33:20 UTC",
		"Package/Platform/language":                                        "US Common",
		"Dictionary/Asset table/Asset: PLYR_SB/ID":                         "487162D5",
		"Dictionary/Asset table/Asset: PLYR_SB/Name and checksum/checksum": "0376E6E7",
		"Dictionary/Layer table/Layer: Textures/asset ID":                  "1E2C5A10",
		"Editor's notes/name":                                              "Logic",
	} {
		if values[path] != want {
			t.Errorf("%s is %q, want %q", path, values[path], want)
		}
	}
}

func FuzzReadAndWrite(f *testing.F) {
	// In Scooby, only an asset's bytes tell the platform.
	scoobyXbox := Format.Variants[0].Empty()
	scoobyXbox.Attrs, scoobyXbox.Platform = (&header{clientVersion: scoobyClient}).attrs(), Xbox
	must(scoobyXbox.Add(archive.Entry{Name: "a", Type: "RWTX", Data: archive.FromBytes(make([]byte, 56))}))
	f.Add(must(archive.Build(Format.Write, scoobyXbox)))
	for _, quirk := range quirks {
		f.Add(bfbb(quirk.set).bytes())
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		opened, err := Format.Read(archive.FromBytes(file), "")
		if err != nil {
			return
		}
		opened.Blocks()
		shorter := opened.Contents.Clone()
		if entries := shorter.Entries(); len(entries) > 0 {
			shorter.Remove(entries[0].Key)
		}
		for _, want := range []*archive.Contents{opened.Contents, shorter} {
			saved, err := archive.Build(opened.Write, want)
			if err != nil || opened.Damaged() {
				continue // a save is read back before it replaces anything
			}
			got := openBytes(t, saved)
			if got.Damaged() || len(got.Contents.Entries()) != len(want.Entries()) {
				t.Fatalf("%d entries of %d read back: %v", len(got.Contents.Entries()), len(want.Entries()), got.Problems)
			}
			for _, e := range want.Entries() {
				if back := got.Contents.Entry(e.Key); back == nil || back.Name != e.Name || !must(back.Data.Equal(e.Data)) {
					t.Fatalf("%s read back as %+v", e.Key, back)
				}
			}
		}
	})
}

func FuzzSkim(f *testing.F) {
	for _, quirk := range quirks {
		f.Add(bfbb(quirk.set).bytes())
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		skimmed := 0
		skimErr := Skim(archive.FromBytes(file), func(*archive.Entry) { skimmed++ })
		opened, err := Format.Read(archive.FromBytes(file), "")
		if err != nil || opened.Damaged() {
			return
		}
		entries := opened.Contents.Entries()
		if skimErr != nil || skimmed != len(entries) {
			t.Fatalf("%d of %d assets were skimmed: %v", skimmed, len(entries), skimErr)
		}
		for _, e := range entries {
			if problems := opened.Verify(e); len(problems) > 0 && problems[0].Fatal {
				t.Errorf("the archive opened whole, but: %v", problems)
			}
		}
	})
}

func TestAnAssetPastWhatItsLayerAddsUpToIsAWarning(t *testing.T) {
	spread := func(s *sample) { s.gaps, s.layers[2].assets[1].alignment = true, 8192 }
	problems := openBytes(t, bfbb(spread).bytes()).Problems
	if len(problems) != 1 || problems[0].Fatal || !strings.Contains(problems[0].Message, "stops reading") {
		t.Errorf("got %v", problems)
	}
}
