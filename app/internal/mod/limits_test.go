package mod

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"rummage/app/internal/fixture"
	"rummage/formats/archive"
)

const mergingLevel = `{"MergeFiles": "jf/jf01.HIP"}`

// claiming is a zip whose level says that it unpacks to a size.
func claiming(size uint64) []byte {
	var raw bytes.Buffer
	z := zip.NewWriter(&raw)
	must(must(z.Create(aboutName)).Write([]byte(mergingLevel)))
	must(z.CreateRaw(&zip.FileHeader{Name: filesFolder + levelPath, Method: zip.Deflate, UncompressedSize64: size}))
	check(z.Close())
	return raw.Bytes()
}

func TestAZipIsBounded(t *testing.T) {
	crowd := files{aboutName: "{}"}
	for n := range maxMembers {
		crowd[fmt.Sprint(n)] = ""
	}
	field := func(name, line string, times int) []byte {
		return files{aboutName: `{"` + name + `": "` + strings.Repeat(line, times) + `"}`}.zipped()
	}
	for words, raw := range map[string][]byte{
		"over 50,000 files":         crowd.zipped(),
		"more than any disc holds":  claiming(1<<64 - 1),
		"merge come to over 1.0 GB": claiming(maxMerged + 1),
		"longer than any game's":    field("RemoveFiles", "a", maxPath+1),
		"things to remove":          field("RemoveFiles", `a\n`, maxMembers+1),
		"file come to over 1.0 MB":  field("INIReplacements", `a=1\n`, 1<<19),
		"mod.json is over 32":       field("Description", " ", maxJSON),
	} {
		_, err := read(archive.FromBytes(raw))
		wantError(t, err, words)
	}
}

func many(code string, count int, data string) assets {
	all := assets{}
	for n := range count {
		all[fmt.Sprint(code, " asset ", n)] = data
	}
	return all
}

// withEachAsset changes a word in each directory record, counted from the record's ID.
func withEachAsset(hip string, offset int, value uint32) string {
	records := strings.SplitAfter(hip, "AHDR")
	for at := 1; at < len(records); at++ {
		record := []byte(records[at])
		binary.BigEndian.PutUint32(record[4+offset:], value)
		records[at] = string(record)
	}
	return strings.Join(records, "")
}

func TestASmallArchiveCannotSwellAsItIsMerged(t *testing.T) {
	const offsetAt, sizeAt, alignmentAt, megabyte = 8, 12, 32, 1 << 20
	plain := with(many("RAW", 1100, "x"), assets{"RAW large": strings.Repeat("y", 2*megabyte)}).hip()
	start := uint32(strings.Index(plain, "yyyyyyyy"))
	overlapping := withEachAsset(withEachAsset(plain, offsetAt, start), sizeAt, megabyte)
	g := openGame(t, game.folder(t))
	combine := func(zips ...files) error {
		var mods []*Mod
		for _, members := range zips {
			mods = append(mods, must(read(archive.FromBytes(members.zipped()))))
		}
		_, err := Combine(t.Context(), g, mods)
		return err
	}
	merging := func(hip string) files { return files{aboutName: mergingLevel, filesFolder + levelPath: hip} }
	check(combine(merging(plain)))
	for _, swelling := range []string{overlapping, withEachAsset(plain, alignmentAt, megabyte)} {
		wantError(t, combine(merging(swelling)), "come to over 1.0 GB")
		copying := with(merging(swelling), files{aboutName: "{}"})
		wantError(t, combine(copying, merging(level.hip())), "come to over 1.0 GB")
	}
	wantError(t, combine(merging(many("COLL", maxTables+1, table()).hip())), "over 64 tables")
}

// fuzzedGame gives what reads a zip and lays it over a game, twice, so that it also meets itself.
func fuzzedGame(f *testing.F) func(t *testing.T, raw []byte) {
	folder := f.TempDir()
	fixture.Write(folder, ProgramPath, []byte("a program"))
	for path, data := range game {
		fixture.Write(folder, filesFolder+path, []byte(data))
	}
	g := must(OpenGame(folder))
	return func(t *testing.T, raw []byte) {
		m, err := read(archive.FromBytes(raw))
		if err != nil {
			return
		}
		m.Details()
		combined, err := Combine(t.Context(), g, []*Mod{m, must(read(archive.FromBytes(raw)))})
		if err != nil {
			return
		}
		changed, _ := combined.Changed(t.Context()) // an error is an answer too
		for _, file := range changed {
			if !filepath.IsLocal(file.Path) || strings.ContainsAny(file.Path, `\:`) {
				t.Errorf("%q would be written", file.Path)
			}
		}
	}
}

const (
	seedAbout = `{"MergeFiles": "jf/jf01.HIP", "RemoveFiles": "FMV", "INIReplacements": "a=1", "DOLPatches": "0 1",
		"IpsPatchBase64": "UEFUQ0gAAAEAAXhFT0Y="}`
	seedExtra = `{"whole": {"jf/jf01.HIP": ["0B11B845"]}, "remove": {"jf/jf01.HIP": ["0014D7F6"]}}`
)

func FuzzZip(f *testing.F) {
	f.Add(files{aboutName: seedAbout, extraName: seedExtra, filesFolder + levelPath: level.hip()}.zipped())
	f.Add(claiming(100))
	f.Fuzz(fuzzedGame(f))
}

// FuzzMod gets past the zip's checksums.
func FuzzMod(f *testing.F) {
	tables := assets{"JAW mouths": "\x00\x00\x00\x00", "SNDI sounds": string(make([]byte, 16))}
	f.Add(seedAbout, seedExtra, filesFolder+levelPath, with(level, tables).hip())
	apply := fuzzedGame(f)
	f.Fuzz(func(t *testing.T, about, extra, name, hip string) {
		if !strings.HasSuffix(name, "/") && len(name) < 1<<16 { // which no zip can hold
			apply(t, files{aboutName: about, extraName: extra, name: hip}.zipped())
		}
	})
}
