package ho

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"rummage/formats/archive"
	ct "rummage/formats/internal/containertest"
)

func listing(c *archive.Contents) (rows []string) {
	for _, e := range c.Entries() {
		rows = append(rows, e.Key+" "+e.Type+" "+e.Name)
	}
	return rows
}

func TestRead(t *testing.T) {
	for name, f := range layouts() {
		t.Run(name, func(t *testing.T) {
			c := ct.Open(t, Format, f.bytes()).Contents
			ct.Equal(t, ct.Check(Format, f.bytes()), "")
			ct.Equal(t, listing(c), []string{
				keyA + " Texture first", keyB + " Font café", keyC + " 12345678 0000000600000003", keyFrench + " Texture premier",
			})
			ct.Equal(t, ct.Texts(c), map[string]string{keyA: "one", keyB: "two", keyC: "three", keyFrench: "un"})
			ct.Equal(t, []string{c.Game, c.Platform, c.Places[2].Name}, []string{"Ratatouille", "Xbox 360", "Assets (French)"})
			ct.Equal(t, c.Attrs.Get("byte order") == "big", f.order == binary.BigEndian)
		})
	}
}

func TestBlocks(t *testing.T) {
	blocks := ct.Open(t, Format, usual().bytes()).Blocks()
	ct.Equal(t, ct.Field(blocks, "Header", "game"), fmt.Sprint("Rats @", 0x47C))
	ct.Equal(t, ct.Field(blocks, "Entry 2: Assets (French)", "language"), fmt.Sprint("French @", sectionAt+0xA4))
	ct.Equal(t, ct.Field(blocks, "Asset: 0000000600000002", "type"), fmt.Sprint("Font @", firstParcelAt+0x858))
}

func TestWords(t *testing.T) {
	for id, want := range map[uint32]string{
		0xBDE21A8D: "RawBlob: Raw data", 0xE9AA3502: "GEN_TextureResource: Texture", 0xFFBCF2F3: "NPCSpawnerRuleSet: NPC spawner rule set",
		0x67F2E8CE: "Camera_Tweak: Camera tweak", 1: "00000001: Unknown type",
	} {
		ct.Equal(t, typeByID(id).name+": "+typeByID(id).title, want)
	}
	ct.Equal(t, []string{languageName(0x0409), languageName(0x0904), languageName(0x7777)}, []string{"US English", "US English", "language 7777"})
}

func TestEditsGiveWhatAToolWouldHaveBuilt(t *testing.T) {
	long := strings.Repeat("a long name ", 9)
	for name, f := range layouts() {
		t.Run(name, func(t *testing.T) {
			a := ct.Open(t, Format, f.bytes())
			ct.Equal(t, ct.Build(t, a.Write, a.Contents), f.bytes())
			draft := ct.Replace(t, a.Contents, keyA, ct.Noise(5000))
			if _, err := draft.Rename(keyA, long); err != nil {
				t.Fatal(err)
			}
			edited := f.with(func(f *fixture) { f.first, f.firstName = ct.Noise(5000), long }).bytes()
			ct.Equal(t, ct.Build(t, a.Write, draft), edited)

			// Undone after a save: the contents are those of the earlier opening.
			ct.Equal(t, ct.Build(t, ct.Open(t, Format, edited).Write, a.Contents), f.bytes())
			ct.Equal(t, ct.Open(t, Format, edited).Contents.Attrs, a.Contents.Attrs)
		})
	}
}

func TestAddAndRemove(t *testing.T) {
	a := ct.Open(t, Format, usual().bytes())
	draft := a.Contents.Clone()
	first, second := ct.Add(t, draft, "", "twin", "1"), ct.Add(t, draft, "2", "twin", "2")
	ct.Equal(t, []string{first.Place, first.Type}, []string{"0", "RawBlob"})
	ct.Equal(t, first.Attrs.Get("id") == second.Attrs.Get("id"), false)
	more := ct.Holds(t, ct.Build(t, a.Write, draft), draft)

	draft = more.Contents.Clone()
	draft.Remove(first.Key, second.Key)
	ct.Equal(t, ct.Build(t, more.Write, draft), usual().bytes())
}

func TestAdmitRefuses(t *testing.T) {
	c := ct.Open(t, Format, usual().bytes()).Contents.Clone()
	withID := func(id string) archive.Attrs { return archive.Attrs{{Name: "id", Value: id}} }
	for word, e := range map[string]archive.Entry{
		"no parcel \"1\"":      {Place: "1"},
		"no parcel \"9\"":      {Place: "9"},
		"not an HO asset type": {Type: "RWTX"},
		"hex digits":           {Attrs: withID("xyz")},
		"taken":                {Attrs: withID("0x600000002")},
	} {
		e.Name, e.Data = "new", archive.FromBytes(nil)
		_, err := c.Add(e)
		ct.Refused(t, err, word)
	}
}

func TestABorrowedName(t *testing.T) {
	a := ct.Open(t, Format, usual().with(func(f *fixture) { f.withFrench = false }).bytes())
	ct.Equal(t, a.Contents.Entry(keyFrench).Name, "first")
	draft := a.Contents.Clone()
	_, err := draft.Rename(keyFrench, "other")
	ct.Refused(t, err, "one name for both")
	draft.Remove(keyA)
	ct.Holds(t, ct.Build(t, a.Write, draft), draft)
}

func TestVariants(t *testing.T) {
	var kinds []string
	for _, variant := range Format.Variants {
		c := variant.Empty()
		ct.Holds(t, ct.Build(t, Format.Write, c), c)
		texture := archive.Entry{Name: "wall", Type: "texture", Place: "1", Attrs: archive.Attrs{{Name: "id", Value: "abc"}}, Data: archive.FromBytes([]byte("x"))}
		if _, err := c.Add(texture); err != nil {
			t.Fatal(err)
		}
		file := ct.Build(t, Format.Write, c)
		got := ct.Holds(t, file, c).Contents
		ct.Equal(t, listing(got), []string{"1/0000000000000ABC Texture wall"})
		ct.Equal(t, ct.Check(Format, file), "")
		ct.Equal(t, ct.Repack(t, got), file)
		kinds = append(kinds, fmt.Sprint(variant.Name, " ", got.Platform, " ", got.Attrs.Get("byte order")))
	}
	ct.Equal(t, kinds, []string{"ho-wii Wii big", "ho-pc PC little", "ho-ps3 PlayStation 3 big", "ho-x360 Xbox 360 big"})
}

func TestAFileThatWouldNotRebuildIsNotSaved(t *testing.T) {
	for word, file := range map[string][]byte{
		fmt.Sprint("offset ", firstParcelAt+8):     usual().patched(firstParcelAt+8, 0),     // not padding
		fmt.Sprint("offset ", sectionAt+0x20+0x26): usual().patched(sectionAt+0x20+0x24, 0), // another size in memory
		"would move":          usual().patched(firstParcelAt+0x824, 0x40), // two assets in one place
		"layout is not known": usual().patched(sectionAt+0x20+0x34, 0),
	} {
		a := ct.Open(t, Format, file)
		_, err := archive.Build(a.Write, a.Contents)
		ct.Refused(t, err, word)
		ct.Reports(t, ct.Check(Format, file), "warning", "would not rebuild")
	}
}

func TestDamage(t *testing.T) {
	for word, file := range map[string][]byte{
		"loop":          usual().patched(0x820+0x1C, 1),
		"sector size":   usual().patched(0x40, 512),
		"not MAST":      usual().patched(0x800, 0),
		"slices":        usual().patched(sectionAt+0x128, 1<<30),
		"1000 assets":   usual().patched(firstParcelAt+0x800, 1000),
		"cut short":     usual().bytes()[:0x100],
		"run past the ": usual().patched(firstParcelAt+0x828, 1<<30),
	} {
		ct.Reports(t, ct.Check(Format, file), "error", word)
	}

	a := ct.Open(t, Format, usual().with(func(f *fixture) { f.tocsFirst = true }).bytes()[:firstParcelAt+0x850])
	ct.Equal(t, ct.Texts(a.Contents), map[string]string{keyA: "one", keyB: "two", keyC: "unreadable"})
	ct.Reports(t, ct.Describe(a.Problems), "error "+keyC, "truncated")
	_, err := archive.Build(a.Write, a.Contents)
	ct.Refused(t, err, "damaged")
}

func TestAParcelOver2GiBIsRefused(t *testing.T) {
	c := Format.Variants[0].Empty()
	if _, err := c.Add(archive.Entry{Name: "big", Data: archive.FromReaderAt(nil, 1<<31)}); err != nil {
		t.Fatal(err)
	}
	_, err := archive.Build(Format.Write, c)
	ct.Refused(t, err, "2 GiB")
}

func TestEdits(t *testing.T) {
	for name, f := range layouts() {
		t.Run(name, func(t *testing.T) { ct.Edits(t, Format, f.bytes(), "0", "2") })
	}
	ct.Edits(t, Format, usual().with(func(f *fixture) { f.withFrench = false }).bytes(), "0", "2")
}

func FuzzRead(f *testing.F) {
	ct.Fuzz(f, Format, usual().bytes(), layouts()["LittleEndian finer step"].bytes(), layouts()["BigEndian out of order"].bytes())
}
