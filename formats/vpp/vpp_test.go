package vpp

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"rummage/formats/archive"
	ct "rummage/formats/internal/containertest"
)

// fixture lays out names and texts by the specification, with pad in all unused space.
func fixture(pad byte, pairs ...string) []byte {
	block := func(b []byte) []byte { return append(b, bytes.Repeat([]byte{pad}, -len(b)&2047)...) }
	var directory, data []byte
	for pair := range slices.Chunk(pairs, 2) {
		directory = append(directory, (pair[0] + "\x00" + strings.Repeat(string([]byte{pad}), 60))[:60]...)
		directory = binary.LittleEndian.AppendUint32(directory, uint32(len(pair[1])))
		data = block(append(data, pair[1]...))
	}
	file := slices.Concat(block([]byte{0xCE, 0x0A, 0x89, 0x51, 1, 0, 0, 0, byte(len(pairs) / 2), 0, 0, 0, 0, 0, 0, 0}), block(directory), data)
	binary.LittleEndian.PutUint32(file[12:], uint32(len(file)))
	return file
}

func sample(pad byte) []byte {
	return fixture(pad, "icon.tga", "one", "empty.tbl", "", "icon.tga", ct.Noise(2049), "caf\xE9.tbl", "two", `..\up`, "three")
}

func patched(file []byte, at int, text string) []byte {
	copy(file[at:], text)
	return file
}

func TestRead(t *testing.T) {
	a := ct.Open(t, Format, sample(0xCD))
	ct.Equal(t, ct.Texts(a.Contents), map[string]string{
		"icon.tga": "one", "empty.tbl": "", "icon.tga#2": ct.Noise(2049), "café.tbl": "two", `..\up`: "three",
	})
	ct.Equal(t, ct.Describe(a.Problems), "")
	ct.Equal(t, ct.Field(a.Blocks(), "Entry: café.tbl", "size"), "3 @2300")
}

func TestUntouchedFilesKeepTheirBytes(t *testing.T) {
	for name, file := range map[string][]byte{
		"leftovers in the padding": sample(0xCD),
		"no size field":            patched(sample(0), 12, "\x00\x00\x00\x00"),
		"a short last block":       sample(0)[:6*2048+5],
		"a trailer":                append(sample(0), "made by a tool"...),
		"no entries":               fixture(0),
		"a header alone":           fixture(0)[:16],
		"a name with no NUL":       fixture(0, strings.Repeat("n", 60), "x"),
		"a full directory block":   fixture(0, slices.Repeat([]string{"a", "b"}, 32)...),
	} {
		t.Run(name, func(t *testing.T) {
			a := ct.Open(t, Format, file)
			ct.Equal(t, ct.Build(t, a.Write, a.Contents), file)
		})
	}
}

func TestWriteFollowsTheSpecification(t *testing.T) {
	ct.Equal(t, ct.Repack(t, ct.Open(t, Format, sample(0xCD)).Contents), sample(0))

	a := ct.Open(t, Format, fixture(0xCD, "a", "short", "b", "kept"))
	long := ct.Noise(4096)
	want := patched(fixture(0xCD, "a", long, "b", "kept"), 2048, "a"+strings.Repeat("\x00", 59))
	ct.Equal(t, ct.Build(t, a.Write, ct.Replace(t, a.Contents, "a", long)), want)
}

func TestRefusals(t *testing.T) {
	for word, file := range map[string][]byte{
		"version 2 (Summoner 2)": patched(sample(0), 4, "\x02"),
		"version 99":             patched(sample(0), 4, "\x63"),
		"big-endian":             patched(sample(0), 0, "\x51\x89\x0A\xCE"),
		"truncated":              patched(sample(0), 8, "\xFF\xFF\xFF\x7F"),
		"cut short":              sample(0)[:9],
	} {
		ct.Equal(t, Format.Matches(file), true)
		ct.Reports(t, ct.Check(Format, file), "error", word)
	}
}

func TestCutFileGivesWhatItHas(t *testing.T) {
	a := ct.Open(t, Format, sample(0)[:3*2048+10])
	ct.Equal(t, ct.Texts(a.Contents), map[string]string{
		"icon.tga": "one", "empty.tbl": "", "icon.tga#2": "unreadable", "café.tbl": "unreadable", `..\up`: "unreadable",
	})
	ct.Reports(t, ct.Describe(a.Problems), "error café.tbl", "truncated")
	_, err := archive.Build(a.Write, a.Contents)
	ct.Refused(t, err, "icon.tga#2 is damaged")

	rest := a.Contents.Clone()
	rest.Remove("icon.tga#2", "café.tbl", `..\up`)
	ct.Equal(t, ct.Build(t, a.Write, rest), fixture(0, "icon.tga", "one", "empty.tbl", ""))
}

func TestNewNames(t *testing.T) {
	c := ct.Open(t, Format, sample(0)).Contents.Clone()
	for name, word := range map[string]string{
		"ICON.TGA": "taken", "CAFÉ.TBL": "taken", "a/b": "slash", "..": "dots", "a\nb": "control", "雪": "cannot hold",
		strings.Repeat("n", 60): "too long",
	} {
		_, err := c.Add(archive.Entry{Name: name, Data: archive.FromBytes(nil)})
		ct.Refused(t, err, word)
		_, err = c.Rename("empty.tbl", name)
		ct.Refused(t, err, word)
	}
	ct.Add(t, c, "", strings.Repeat("é", 59), "")
	if e, err := c.Rename("empty.tbl", "Empty.TBL"); err != nil || e.Key != "Empty.TBL" || e.Type != "tbl" {
		t.Errorf("a change of case alone gave %v, %v", e, err)
	}
	c.Remove("icon.tga")
	ct.Equal(t, ct.Texts(c)["icon.tga"], ct.Noise(2049))
}

func TestFourGiBIsRefusedBeforeAnyByteIsRead(t *testing.T) {
	c := empty()
	c.Put(&archive.Entry{Key: "big", Name: "big", Data: archive.FromReaderAt(nil, 1<<32-4096)})
	_, err := archive.Build(Format.Write, c)
	ct.Refused(t, err, "4 GiB")
}

func TestAdvice(t *testing.T) {
	c, stem := empty(), strings.Repeat("n", 27)
	ct.Reports(t, ct.Describe(advise(c, "a.vpp")), "warning", "no entries")
	for _, name := range []string{stem + ".tga", stem + "-mip1.tga", stem + "long.tbl", "wall.TGA"} {
		ct.Add(t, c, "", name, "")
	}
	ct.Equal(t, ct.Describe(advise(c, "some folder/"+stem+".vpp")), "")

	ct.Add(t, c, "", stem+"n.wav", "")
	ct.Add(t, c, "", "Wall.vbm", "")
	c.Put(&archive.Entry{Key: "big", Name: "big", Data: archive.FromReaderAt(nil, 1<<31)})
	c.Put(&archive.Entry{Key: "big#2", Name: "big", Data: archive.FromBytes(nil)})
	for i := len(c.Entries()); i <= maxGameEntries; i++ {
		ct.Add(t, c, "", fmt.Sprint(i), "")
	}
	advice := ct.Describe(advise(c, stem+"n.vpp"))
	ct.Reports(t, advice, "warning "+stem+"n.wav", "32 bytes")
	ct.Reports(t, advice, "warning wall.TGA", "Wall.vbm hides it")
	ct.Reports(t, advice, "warning big:", "later big#2")
	ct.Reports(t, advice, "warning big:", "1.5 GiB")
	ct.Reports(t, advice, "warning big#2", "past 2 GiB")
	ct.Reports(t, advice, "warning:", "13501 entries")
	ct.Reports(t, advice, "warning:", "file's name has 32")
}

func TestEdits(t *testing.T) {
	ct.Edits(t, Format, sample(0xCD), "")
	ct.Edits(t, Format, sample(0)[:6*2048+5], "")
}

func FuzzRead(f *testing.F) { ct.Fuzz(f, Format, sample(0xCD), fixture(0, "a", "b")[:4097]) }

func BenchmarkAdd100000(b *testing.B) {
	for b.Loop() {
		c := empty()
		for i := range 100_000 {
			ct.Add(b, c, "", fmt.Sprintf("File%d.tga", i), "")
		}
	}
}
