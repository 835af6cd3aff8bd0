package hip

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"rummage/formats/archive"
)

// The fixtures are put together here from the format's description, with none of the writer's code.

func be(values ...int) (out []byte) {
	for _, v := range values {
		out = binary.BigEndian.AppendUint32(out, uint32(v))
	}
	return out
}

func tagged(tag string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat([]byte(tag), be(len(body)), body)
}

func strs(texts ...string) (out []byte) {
	for _, text := range texts {
		if out = append(append(out, text...), 0); len(out)%2 == 1 {
			out = append(out, 0)
		}
	}
	return out
}

func bitwiseCRC(data string) int {
	sum := ^uint32(0)
	for _, b := range []byte(data) {
		sum ^= uint32(b) << 24
		for range 8 {
			sum = sum<<1 ^ 0x04C11DB7*(sum>>31)
		}
	}
	return int(sum)
}

type testAsset struct {
	id                       int
	kind, name, source, data string
	flags, alignment         int
}

type testLayer struct {
	kind   int
	assets []testAsset
}

// sample is a retail file until its quirks are set.
type sample struct {
	client, created int
	date            string
	platform        []byte // PLAT's body; nil for Scooby
	boundary        int
	layers          []testLayer
	trailer         []byte

	unpadded, padCountsItself, zeroMaxima, unsorted, zeroSums, lastHasPlus, gaps bool

	streamOff int
	unknown   []byte // a block to put wherever one can go
}

var (
	textureAsset = testAsset{id: 0x1E2C5A10, kind: "RWTX", name: "ice_frozen.RW3", data: strings.Repeat("tex", 15), flags: 6}
	playerAsset  = testAsset{id: 0x487162D5, kind: "PLYR", name: "PLYR_SB", data: "123456789", flags: 2}
	emptyAsset   = testAsset{id: 0x383C7D8C, kind: "LKIT", name: "block_basic", source: `C:\art\kit.lkt`, flags: 13, alignment: 16}
	textAsset    = testAsset{id: 0x050D1D8F, kind: "TEXT", name: "ring_description_text", data: "\x00\x00\x00\x03Set\x00", flags: 2}
	fogAsset     = testAsset{id: 0x7F000001, kind: "FOG ", name: "cut at 31 bytes \xAE", data: "fog", flags: 2, alignment: 4}
)

func bfbb(quirks ...func(*sample)) sample {
	s := sample{
		client: 0x000A000F, created: 1064000000, date: "Fri Sep 19 12:33:20 2003", boundary: 32,
		platform: strs("GC", "GameCube", "NTSC", "US Common", "Sponge Bob"),
		layers:   []testLayer{{1, []testAsset{textureAsset}}, {3, nil}, {0, []testAsset{playerAsset, emptyAsset, textAsset, fogAsset}}},
	}
	for _, quirk := range quirks {
		quirk(&s)
	}
	return s
}

func scooby(s *sample) { s.client, s.platform = 0x00040006, nil }

func prototype(s *sample) { s.client, s.platform, s.boundary, s.unpadded = 1, nil, 2048, true }

func later(s *sample) {
	s.platform, s.boundary, s.created = strs("BX", "US", "NTSC", "Incredibles"), 2048, 1095000000
}

func namedLayers(s *sample) {
	s.trailer = tagged("HIPB", be(3, 0, 2, 2, 0), strs("Art"), be(2), strs("Logic"), be(2))
}

func (s sample) bytes() []byte {
	head, _ := s.layOut(0)
	head, data := s.layOut(len(head))
	return slices.Concat(head, data, s.trailer)
}

func gapTo(at, step int) int { return (step - at%step) % step }

// layOut returns all that precedes DPAK's body, which starts at start, and that body.
func (s sample) layOut(start int) (head, data []byte) {
	pad := func(n int) { data = append(data, bytes.Repeat([]byte{0x33}, n)...) }
	if n := gapTo(start+4, s.boundary); s.padCountsItself {
		data = be(n + 4)
		pad(n)
	} else if !s.unpadded {
		data = be(n)
		pad(n)
	}
	var assets, layers [][]byte
	var largest [3]int
	for _, l := range s.layers {
		var ids []int
		layerStart := len(data)
		for at, a := range l.assets {
			offset, plus, gap := start+len(data), 0, 0
			data = append(data, a.data...)
			if at+1 < len(l.assets) && l.assets[at+1].alignment > 0 {
				gap = gapTo(start+len(data), l.assets[at+1].alignment)
			} else if at+1 < len(l.assets) || s.lastHasPlus {
				gap = gapTo(start+len(data), 16)
			}
			if pad(gap); !s.gaps {
				plus = gap
			}
			assets, ids = append(assets, s.header(a, offset, plus)), append(ids, a.id)
			largest = [3]int{max(largest[0], len(a.data)), max(largest[1], len(data)-layerStart), max(largest[2], len(a.data)*(a.flags>>2&1))}
		}
		if len(ids) > 0 {
			pad(gapTo(start+len(data), s.boundary))
		}
		layers = append(layers, tagged("LHDR", be(l.kind, len(ids)), be(ids...), tagged("LDBG", be(-1)), s.unknown))
	}
	if !s.unsorted {
		slices.SortStableFunc(assets, func(a, b []byte) int { return bytes.Compare(a[8:12], b[8:12]) })
	}
	if s.zeroMaxima {
		largest = [3]int{}
	}
	var platform []byte
	if s.platform != nil {
		platform = tagged("PLAT", s.platform)
	}
	streamHead := slices.Concat(tagged("DHDR", be(-1)), s.unknown)
	return slices.Concat(
		tagged("HIPA"),
		tagged("PACK", tagged("PVER", be(2, s.client, 1)), tagged("PFLG", be(0x2E)), tagged("PCNT", be(len(assets), len(layers)), be(largest[:]...)),
			tagged("PCRT", be(s.created), strs(s.date)), tagged("PMOD", be(s.created)), platform, s.unknown),
		s.unknown,
		tagged("DICT", tagged("ATOC", tagged("AINF", be(0)), s.unknown, slices.Concat(assets...)), tagged("LTOC", tagged("LINF", be(0)), slices.Concat(layers...)), s.unknown),
		[]byte("STRM"), be(len(streamHead)+8+len(data)+s.streamOff), streamHead, []byte("DPAK"), be(len(data)),
	), data
}

func (s sample) header(a testAsset, offset, plus int) []byte {
	sum := bitwiseCRC(a.data)
	if s.zeroSums {
		sum = 0
	}
	debug := tagged("ADBG", be(a.alignment), strs(a.name, a.source), be(sum))
	return tagged("AHDR", be(a.id), []byte(a.kind), be(offset, len(a.data), plus, a.flags), debug, s.unknown)
}

// quirks are the ways in which real files differ. A file with a regular one is laid out
// again just as it was made; the others are mended by an edit that moves assets.
var quirks = []struct {
	name    string
	set     func(*sample)
	regular bool
}{
	{"retail", func(*sample) {}, true},
	{"Scooby", scooby, true},
	{"later game", later, true},
	{"pad count that counts itself", func(s *sample) { s.padCountsItself = true }, true},
	{"zero maxima", func(s *sample) { s.zeroMaxima = true }, true},
	{"unsorted headers", func(s *sample) { s.unsorted = true }, true},
	{"empty date", func(s *sample) { s.date = "" }, true},
	{"tool's date", func(s *sample) { s.date = "8/2/2020 5:34:54 AM" }, true},
	{"editor's block", namedLayers, true},
	{"editor's block of version 1", func(s *sample) { s.trailer = tagged("HIPB", be(1, 0)) }, true},
	{"unknown blocks", func(s *sample) { s.unknown = tagged("XTRA", []byte("kept")); s.trailer = s.unknown }, true},
	{"junk at the end", func(s *sample) { s.trailer = []byte("junk") }, true},
	{"unset alignment", func(s *sample) { s.layers[2].assets[2].alignment = -0x33333334 }, true},
	{"name of 33 bytes", func(s *sample) { s.layers[2].assets[2].name = strings.Repeat("n", 33) }, true},
	{"unpadded prototype", prototype, false},
	{"zero checksums", func(s *sample) { s.zeroSums = true }, false},
	{"padding after a layer's last asset", func(s *sample) { s.lastHasPlus = true }, false},
	{"gaps that no header tells", func(s *sample) { s.gaps = true }, false},
	{"wrong STRM length", func(s *sample) { s.streamOff = -20 }, false},
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func openBytes(t *testing.T, file []byte) *archive.Archive {
	t.Helper()
	opened, err := Format.Read(archive.FromBytes(file), "test.hip")
	if err != nil {
		t.Fatal(err)
	}
	return opened
}

func edited(t *testing.T, file []byte, edit func(*archive.Contents)) []byte {
	t.Helper()
	opened := openBytes(t, file)
	draft := opened.Contents.Clone()
	edit(draft)
	saved, err := archive.Build(opened.Write, draft)
	if err != nil {
		t.Fatal(err)
	}
	return saved
}

func (a testAsset) key() string { return Key(uint32(a.id)) }

func text(s string) *archive.Data { return archive.FromBytes([]byte(s)) }

func wantSame(t *testing.T, got, want []byte) {
	t.Helper()
	if !bytes.Equal(got, want) {
		at := 0
		for at < min(len(got), len(want)) && got[at] == want[at] {
			at++
		}
		t.Errorf("%d bytes, want %d; from %d:\n got %.32q\nwant %.32q", len(got), len(want), at, got[at:], want[at:])
	}
}

func wantAssets(t *testing.T, opened *archive.Archive, s sample) {
	t.Helper()
	if opened.Damaged() {
		t.Fatalf("damaged: %v", opened.Problems)
	}
	groups := opened.Contents.ByPlace()
	for at, l := range s.layers {
		if got := groups[opened.Contents.Places[at].ID]; !slices.EqualFunc(got, l.assets, func(e *archive.Entry, a testAsset) bool {
			return e.Key == a.key() && e.Name == archive.DecodeName([]byte(a.name)) && e.Type == strings.TrimSpace(a.kind) &&
				e.Attrs.Get("source") == a.source && string(must(e.Data.Bytes())) == a.data
		}) {
			t.Errorf("layer %d does not hold %+v", at, l.assets)
		}
	}
}
