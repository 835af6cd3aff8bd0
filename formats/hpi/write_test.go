package hpi

import (
	"bytes"
	"compress/zlib"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"rummage/formats/archive"
	ct "rummage/formats/internal/containertest"
)

// prose compresses about as well as a game's text files.
func prose(size int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	for text.Len() < size {
		fmt.Fprintf(&text, "\t%s%c=%d;\r\n", []string{"Damage", "Range", "BuildCost", "Name"}[random.IntN(4)], 'A'+random.IntN(9), random.IntN(500))
	}
	return text.String()[:size]
}

func TestAnEditKeepsWhatItDoesNotTouch(t *testing.T) {
	t.Setenv("SOURCE_DATE_EPOCH", "1000000000")
	a := ct.Open(t, Format, kingdomsLZ(false))
	draft := ct.Replace(t, a.Contents, "a.txt", "new")
	if _, err := draft.Move("units/b.fbi", "other/deep"); err != nil {
		t.Fatal(err)
	}
	saved := ct.Build(t, a.Write, draft)
	got := ct.Holds(t, saved, draft).Contents
	ct.Equal(t, string(saved[32:68]), "GAP"+string(chunk(1, 1, []byte(lzStream), 12))+"new")
	ct.Equal(t, bytes.HasSuffix(saved, []byte("packed by a tool "+line)), true)
	ct.Equal(t, got.Entry("a.txt").Attrs.Get("date"), "2001-09-09T01:46:40Z")
	ct.Equal(t, got.Entry("other/deep/b.fbi").Attrs.Get("date"), "2000-01-01T00:00:01Z")
	ct.Equal(t, got.Places, draft.Places)
}

func TestVersion1KeepsOrderFlagsAndSharedBytes(t *testing.T) {
	a := ct.Open(t, Format, annihilationLZ(0xAF))
	draft := ct.Replace(t, a.Contents, "a", "")
	saved := ct.Build(t, a.Write, draft)
	blocks := ct.Holds(t, saved, draft).Blocks()
	ct.Equal(t, len(saved), len(annihilationLZ(0xAF))-len("abc"))
	ct.Equal(t, ct.Field(blocks, "Header", "key"), "000000AF @12")
	ct.Equal(t, ct.Field(blocks, "Entry: d", "flags"), "1 @45")
	ct.Equal(t, ct.Field(blocks, "Entry: c", "flags"), "128 @54")
}

func TestTheSignatureLastsUntilAChange(t *testing.T) {
	file := kingdomsLZ(true)
	a := ct.Open(t, Format, file)
	ct.Equal(t, ct.Build(t, a.Write, a.Contents.Clone()), file)
	ct.Reports(t, ct.Describe(advise(a.Contents, "a.hpi")), "warning", "any change removes")

	saved := ct.Build(t, a.Write, ct.Replace(t, a.Contents, "a.txt", "new"))
	ct.Equal(t, saved[28:32], words(0))
	ct.Equal(t, bytes.Contains(saved, []byte("SSSS")), false)
	ct.Equal(t, bytes.HasSuffix(saved, []byte(line)), true)
	unsigned := ct.Open(t, Format, saved).Contents
	ct.Reports(t, ct.Describe(advise(unsigned, "a.ufo")), "warning", "-disablecavedogverification")
	ct.Equal(t, ct.Describe(advise(unsigned, "a.KMP"))+ct.Describe(advise(empty(version1), "a.hpi")), "")
}

func TestALargeFileIsOneZlibStream(t *testing.T) {
	text, c := prose(600_000), empty(version2)
	ct.Add(t, c, "", "big", text)
	file := ct.Build(t, Format.Write, c)
	payload := file[32+19:][:le.Uint32(file[32+7:])]
	ct.Equal(t, file[32:32+19], chunk(2, 0, payload, len(text))[:19])
	r, err := zlib.NewReader(bytes.NewReader(payload))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := io.ReadAll(r); err != nil || string(got) != text {
		t.Fatalf("the standard library read %d bytes: %v", len(got), err)
	}
	if usual := len(deflated(text)); len(payload) > usual*102/100 {
		t.Errorf("it has %d bytes, and the standard library's stream %d", len(payload), usual)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	ct.Equal(t, bytes.Equal(ct.Build(t, Format.Write, c), file), true)
}

func TestSizesAroundThePieces(t *testing.T) {
	text := prose(256<<10 + 1)
	keyed := empty(version1)
	keyed.Attrs = keyed.Attrs.With("key", "0xBF")
	for _, c := range []*archive.Contents{empty(version1), keyed, empty(version2)} {
		for _, size := range []int{0, 1, 65535, 65536, 65537, 256 << 10, 256<<10 + 1} {
			ct.Add(t, c, "a/b", fmt.Sprint(size), text[:size])
		}
		ct.Add(t, c, "", "SQSH", "SQSH"+ct.Noise(70_000))
		file := ct.Build(t, Format.Write, c)
		ct.Holds(t, file, c)
		ct.Equal(t, ct.Check(Format, file), "")
	}
}

func TestFoldersAndNames(t *testing.T) {
	c := ct.Open(t, Format, kingdomsLZ(false)).Contents.Clone()
	ct.Equal(t, ct.Add(t, c, "UNITS/New", "c.fbi", "").Key, "units/New/c.fbi")
	before := c.Clone()
	for _, test := range []struct{ place, name, word string }{
		{"Units", "B.FBI", "taken by units/b.fbi"},
		{"", "Void", "taken by void"},
		{"a.txt", "x", "taken by a file"},
		{"fresh/..", "x", "dots"},
		{"/top", "x", "slash"},
		{"fresh", `a\b`, "slash"},
		{"fresh", strings.Repeat("n", 256), "too long"},
		{strings.Repeat("d/", archive.MaxFolderDepth) + "d", "x", "deeper"},
	} {
		_, err := c.Add(archive.Entry{Place: test.place, Name: test.name, Data: archive.FromBytes(nil)})
		ct.Refused(t, err, test.word)
		ct.Equal(t, c.Places, before.Places)
	}
	_, err := c.Add(archive.Entry{Name: "x", Attrs: archive.Attrs{{Name: "date", Value: "today"}}, Data: archive.FromBytes(nil)})
	ct.Refused(t, err, `the date "today"`)

	ct.Add(t, c, strings.Repeat("d/", archive.MaxFolderDepth-1)+"d", strings.Repeat("n", 255), "deep")
	ct.Holds(t, ct.Build(t, Format.Write, c), c)
}

func TestOddNamesSurviveARepack(t *testing.T) {
	file := bytes.Replace(kingdomsLZ(false), []byte("units\x00a.txt\x00b.fbi"), []byte("..\\..\x00\x00....\x00b/\xE9\x01 "), 1)
	c := ct.Open(t, Format, file).Contents
	ct.Equal(t, ct.Texts(c), map[string]string{"(unnamed)": "abc", "..\\../b/é\x01 ": lzText})
	ct.Holds(t, ct.Repack(t, c), c)
}

func TestComparingGoesByTheBytesWhateverTheirStoredForm(t *testing.T) {
	dataOf := func(file []byte, key string) *archive.Data { return ct.Open(t, Format, file).Contents.Entry(key).Data }
	for want, other := range map[string]*archive.Data{
		"true, stored alike":      dataOf(annihilationLZ(0xAF), "c"),
		"true, stored otherwise":  dataOf(annihilation(0, 12, chunk(2, 0, deflated(lzText), 12)), "c"),
		"true, the other version": dataOf(kingdomsLZ(false), "units/b.fbi"),
		"false":                   dataOf(annihilation(0, 12, chunk(1, 1, []byte(strings.Replace(lzStream, "a", "x", 1)), 12)), "c"),
	} {
		if same, err := dataOf(annihilationLZ(0), "c").Equal(other); err != nil || !strings.HasPrefix(want, fmt.Sprint(same)) {
			t.Errorf("got %t, %v; want %s", same, err, want)
		}
	}
}

func TestFailuresEndAWrite(t *testing.T) {
	c := empty(version2)
	for i := range 100 {
		ct.Add(t, c, "", fmt.Sprint(i), "text")
	}
	short := c.Clone()
	short.Put(&archive.Entry{Key: "7", Name: "7", Data: archive.FromReaderAt(strings.NewReader("short"), 9)})
	_, err := archive.Build(Format.Write, short)
	ct.Refused(t, err, "7: truncated")

	short.Put(&archive.Entry{Key: "7", Name: "7", Data: archive.FromReaderAt(nil, 1<<32)})
	_, err = archive.Build(Format.Write, short)
	ct.Refused(t, err, "4 GiB")

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var reached int64
	cancelEarly := func(written int64) {
		if reached = written; written > 50 {
			cancel()
		}
	}
	if err := archive.WriteTo(ctx, discard{}, cancelEarly, writing(c)); !errors.Is(err, context.Canceled) || reached > 60 {
		t.Errorf("a cancelled write went on to %d, and gave %v", reached, err)
	}
}

func writing(c *archive.Contents) func(*archive.Output) error {
	return func(out *archive.Output) error { return Format.Write(out, c) }
}

// thenZeros is a file that goes on for ever.
type thenZeros []byte

func (head thenZeros) ReadAt(p []byte, at int64) (int, error) {
	clear(p)
	copy(p, head[min(at, int64(len(head))):])
	return len(p), nil
}

func TestWhatWillNotShrinkToFitIsRefusedBeforeAByteIsWritten(t *testing.T) {
	const size, added = 1<<32 - 5000, 9000
	nearlyFull := thenZeros(patched(annihilationLZ(0), recordOfA+4, le.AppendUint32(nil, size-107)))
	opened, err := Format.Read(archive.FromReaderAt(nearlyFull, size), "full.hpi")
	if err != nil {
		t.Fatal(err)
	}
	adding := func(data []byte) (written int64, err error) {
		c := opened.Contents.Clone()
		ct.Add(t, c, "", "new", string(data))
		err = archive.WriteTo(t.Context(), discard{}, func(n int64) { written = n }, func(out *archive.Output) error { return opened.Write(out, c) })
		return written, err
	}
	data := make([]byte, added)
	if written, err := adding(data); err != nil || written < size || written > size+500 {
		t.Errorf("with zeros added it has %d bytes, and gave %v", written, err)
	}
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	written, err := adding(data)
	if ct.Refused(t, err, "under 4 GiB"); written > 0 {
		t.Errorf("%d bytes were written first", written)
	}
}

func TestEdits(t *testing.T) {
	ct.Edits(t, Format, kingdomsLZ(true), "", "units", "new/Deep", "NEW")
	ct.Edits(t, Format, annihilationLZ(0xAF), "", "d", "new/Deep", "NEW")
}

func BenchmarkPack(b *testing.B) {
	text := prose(16 << 20)
	for _, variant := range Format.Variants {
		b.Run(variant.Name, func(b *testing.B) {
			c := variant.Empty()
			ct.Add(b, c, "", "big.tdf", text)
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if err := archive.WriteTo(b.Context(), discard{}, nil, writing(c)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func manyFiles(b *testing.B) *archive.Contents {
	c := empty(version2)
	for i := range 100_000 {
		ct.Add(b, c, fmt.Sprint("folder", i/20), fmt.Sprintf("file%d.tdf", i), "")
	}
	return c
}

func BenchmarkAdd100000(b *testing.B) {
	for b.Loop() {
		manyFiles(b)
	}
}

func BenchmarkOpen100000(b *testing.B) {
	file := ct.Build(b, Format.Write, manyFiles(b))
	for b.Loop() {
		ct.Open(b, Format, file)
	}
}
