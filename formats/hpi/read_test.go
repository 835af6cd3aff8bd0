package hpi

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"rummage/formats/archive"
	ct "rummage/formats/internal/containertest"
)

func TestReadVersion2(t *testing.T) {
	for signed, pointer := range map[bool]string{false: "38 @180", true: "38 @88"} {
		a := ct.Open(t, Format, kingdomsLZ(signed))
		ct.Equal(t, ct.Texts(a.Contents), map[string]string{"a.txt": "abc", "units/b.fbi": lzText})
		ct.Equal(t, a.Contents.Places, []archive.Place{{ID: "units", Name: "units"}, {ID: "void", Name: "void"}})
		ct.Equal(t, a.Contents.Entry("a.txt").Attrs.Get("date"), "2000-01-01T00:00:00Z")
		ct.Equal(t, a.Contents.Attrs.Get("signed") != "", signed)
		ct.Equal(t, ct.Describe(a.Verify(a.Contents.Entry("a.txt"))), "")
		ct.Reports(t, ct.Describe(a.Verify(a.Contents.Entry("units/b.fbi"))), "warning", "checksum is 00000000")
		ct.Equal(t, ct.Field(a.Blocks(), "File: b.fbi", "data pointer"), pointer)
		ct.Equal(t, ct.Field(a.Blocks(), "Compressed chunk", "method"), "LZ77 @43")
	}
}

func TestReadVersion1(t *testing.T) {
	first := strings.Repeat("0123456789abcdef", 4096)
	for _, key := range []byte{0, 0xAF} {
		file := annihilation(key, len(first)+12, chunk(2, 1, deflated(first), len(first)), chunk(1, 0, []byte(lzStream), 12))
		a := ct.Open(t, Format, file)
		ct.Equal(t, ct.Texts(a.Contents), map[string]string{"a": "abc", "d/b": first + lzText, "c": first + lzText})
		ct.Equal(t, ct.Check(Format, file), "")
		ct.Equal(t, ct.Field(a.Blocks(), "Entry: d", "record pointer"), "55 @41")
	}
}

func TestKeyFFScramblesNothing(t *testing.T) {
	ct.Equal(t, ct.Texts(ct.Open(t, Format, patched(annihilationLZ(0), 12, []byte{0xFF})).Contents)["c"], lzText)
}

func TestSeveralChunksInARow(t *testing.T) {
	file := kingdoms(append(chunk(2, 0, deflated("one "), 4), chunk(0, 1, []byte("two"), 3)...), 7, false)
	ct.Equal(t, ct.Texts(ct.Open(t, Format, file).Contents)["units/b.fbi"], "one two")
}

func TestChunkFaults(t *testing.T) {
	const text = "a text, a text, a text"
	stream := deflated(text)
	bare := stream[:len(stream)-4]
	wrongSum := func(c []byte) []byte { return patched(c, 15, words(1)) }
	for _, test := range []struct {
		chunk       []byte
		level, word string
		gives       string
	}{
		{chunk(2, 0, bare, 22), "warning", "no Adler-32", text},
		{chunk(2, 0, append(slices.Clone(bare), 1, 2, 3, 4), 22), "warning", "wrong Adler-32", text},
		{wrongSum(chunk(2, 0, stream, 22)), "error", "its bytes are whole", text},
		{wrongSum(chunk(2, 0, bare, 22)), "error", "checksum is wrong", "unreadable"},
		{chunk(2, 0, deflated(text+"!"), 22), "error", "more than its size", "unreadable"},
		{chunk(2, 0, deflated(text[2:]), 22), "error", "2 bytes short", "unreadable"},
		{chunk(2, 0, deflated(text[2:]), 20), "error", "2 bytes short", "unreadable"},
		{chunk(2, 0, deflated(text+"!"), 23), "error", "more than the file's size", "unreadable"},
		{chunk(2, 0, stream[2:], 22), "error", "no zlib header", "unreadable"},
		{chunk(1, 0, []byte(lzStream), 22), "error", "10 bytes short", "unreadable"},
		{chunk(7, 0, stream, 22), "error", "unknown method 7", "unreadable"},
		{patched(chunk(2, 0, stream, 22), 0, []byte("X")), "error", "SQSH", "unreadable"},
		{patched(chunk(2, 0, stream, 22), 7, words(1000)), "error", "truncated", "unreadable"},
	} {
		file := annihilation(0, 22, test.chunk)
		ct.Reports(t, ct.Check(Format, file), test.level+" d/b", test.word)
		ct.Equal(t, ct.Texts(ct.Open(t, Format, file).Contents), map[string]string{"a": "abc", "d/b": test.gives, "c": test.gives})
	}
}

func TestBrokenStructures(t *testing.T) {
	const directory2 = 92
	for _, test := range []struct {
		word string
		file []byte
	}{
		{"saved game", patched(annihilationLZ(0), 4, []byte("BANK"))},
		{"version 00030000", patched(annihilationLZ(0), 4, words(0x30000))},
		{"loop", patched(annihilationLZ(0), 41, words(20))},
		{"loop", patched(kingdomsLZ(false), directory2+4, words(0))},
		{"size of 4294967280", kingdoms(chunk(2, 0, deflated("a"), 0x7FFFFFF8*2), 0x7FFFFFF8*2, false)},
		{"list of 2147483647", patched(kingdomsLZ(false), directory2+16, words(1<<31-1))},
		{"truncated", kingdomsLZ(false)[:60]},
		{"truncated", annihilationLZ(0)[:14]},
		{"truncated", patched(annihilationLZ(0), recordOfB+4, words(1<<31-1))},
	} {
		ct.Equal(t, Format.Matches(test.file), true)
		ct.Reports(t, ct.Check(Format, test.file), "error", test.word)
	}
}

func TestOneBadRecordHidesNoOther(t *testing.T) {
	a := ct.Open(t, Format, patched(annihilationLZ(0), 28, words(5000)))
	ct.Equal(t, a.Damaged(), true)
	ct.Equal(t, ct.Texts(a.Contents), map[string]string{"d/b": lzText, "c": lzText})
}

func TestCutFileIsMarkedOnOpening(t *testing.T) {
	a := ct.Open(t, Format, annihilationLZ(0xBF)[:140])
	ct.Equal(t, ct.Texts(a.Contents), map[string]string{"a": "abc", "d/b": "unreadable", "c": "unreadable"})
	ct.Reports(t, ct.Describe(a.Problems), "error d/b", "truncated")
	ct.Reports(t, ct.Describe(a.Problems), "error c", "truncated")
	ct.Reports(t, ct.Describe(a.Problems), "warning", "copyright")

	rest := a.Contents.Clone()
	rest.Remove("d/b", "c")
	ct.Equal(t, ct.Check(Format, ct.Build(t, a.Write, rest)), "")
}

type countingReader struct {
	*bytes.Reader
	reads, total int
}

func (r *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	r.reads, r.total = r.reads+1, r.total+len(p)
	return r.Reader.ReadAt(p, offset)
}

func TestOpeningReadsTheDirectoryOnly(t *testing.T) {
	for _, variant := range Format.Variants {
		c := variant.Empty()
		for letter := range strings.SplitSeq("abcdefghijklmnopqrstuvwxyz", "") {
			ct.Add(t, c, "", letter, ct.Noise(10_000))
		}
		file := &countingReader{Reader: bytes.NewReader(ct.Build(t, Format.Write, c))}
		if _, err := read(archive.FromReaderAt(file, file.Size()), ""); err != nil || file.reads > 12 || file.total > 2000 {
			t.Errorf("%s: %d reads of %d bytes, %v", variant.Name, file.reads, file.total, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	ct.Fuzz(f, Format, kingdomsLZ(false), kingdomsLZ(true), annihilationLZ(0), annihilationLZ(0xAF),
		annihilation(0, 5, chunk(2, 0, deflated("hello"), 5)))
}

// FuzzChunk reaches the decoders, which a right checksum guards in a whole file.
func FuzzChunk(f *testing.F) {
	f.Add(byte(1), []byte(lzStream), uint16(12))
	f.Add(byte(2), deflated("hello"), uint16(5))
	f.Fuzz(func(t *testing.T, method byte, payload []byte, size uint16) {
		a := ct.Open(t, Format, kingdoms(chunk(method, 1, payload, int(size)), int(size), false))
		e := a.Contents.Entry("units/b.fbi")
		_, err := e.Data.Bytes()
		if fatal := a.Damaged() || strings.HasPrefix(ct.Describe(a.Verify(e)), "error"); fatal != (err != nil) {
			t.Fatalf("reading gave %v, and checking an error: %t", err, fatal)
		}
	})
}
