package disc

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/gamecube"
	ct "rummage/formats/internal/containertest"
)

func wantFiles(t *testing.T, c *archive.Contents) {
	t.Helper()
	got := ct.Texts(c)
	for key, text := range files {
		if held, there := got[key]; !there || held != text {
			t.Errorf("%s holds %.12q, want %.12q", key, held, text)
		}
	}
}

func TestADiscNamesItsGame(t *testing.T) {
	eachPlatform(t, func(t *testing.T, platform string) {
		file := image(t, platform, files)
		c := ct.Open(t, Format, file).Contents
		ct.Equal(t, []string{c.Game, c.Platform, ID(c)}, []string{"TEST GAME", platform, ids[platform]})
		wantFiles(t, c)
		if !Format.Matches(file[:archive.HeadSize]) && !Format.Probe(archive.FromBytes(file)) {
			t.Error("it is not told by its bytes")
		}
	})
}

func TestAJapaneseTitleIsShiftJIS(t *testing.T) {
	file := image(t, GameCube, nil)
	file[3] = 'J'
	copy(file[0x20:], "\x83\x65\x83\x58\x83\x67\x00")
	ct.Equal(t, ct.Open(t, Format, file).Contents.Game, "テスト")
}

func edit(t *testing.T, draft *archive.Contents, random *rand.Rand, name string) {
	place := []string{"", "JF", "jf/deep", "New/Inner", "sys"}[random.IntN(5)]
	text := noise[:random.IntN(3)*random.IntN(40_000)]
	entries := slices.DeleteFunc(slices.Clone(draft.Entries()), func(e *archive.Entry) bool {
		return IsSystem(e) || e.Name == "SYSTEM.CNF"
	})
	if len(entries) == 0 || random.IntN(4) == 0 {
		ct.Add(t, draft, place, name, text)
		return
	}
	switch e := entries[random.IntN(len(entries))]; random.IntN(6) {
	case 0:
		draft.Remove(e.Key)
	case 1:
		must(draft.Rename(e.Key, name))
	case 2:
		_, _ = draft.Move(e.Key, place) // the name may be taken there
	case 3:
		must(draft.Add(archive.Entry{Place: place, Name: name, Data: e.Data}))
	default:
		*draft = *ct.Replace(t, draft, e.Key, text)
	}
}

// editAndSave makes random changes, again and again, and shows check each result.
func editAndSave(t *testing.T, file []byte, seeds uint64, check func(file []byte, c *archive.Contents)) {
	for seed := range seeds {
		random, a := rand.New(rand.NewPCG(seed, 0)), ct.Open(t, Format, file)
		for round := range 4 {
			draft := a.Contents.Clone()
			for step := range 1 + random.IntN(4) {
				edit(t, draft, random, fmt.Sprintf("new_%d_%d.bin", round, step))
			}
			var saved []byte
			saved, a = save(t, a, draft)
			if !bytes.Equal(ct.Build(t, a.Write, a.Contents), saved) {
				t.Fatalf("seed %d: the image changes when it is saved untouched", seed)
			}
			check(saved, a.Contents)
		}
	}
}

func TestRandomEdits(t *testing.T) {
	eachPlatform(t, func(t *testing.T, platform string) {
		editAndSave(t, image(t, platform, files), 12, func(_ []byte, c *archive.Contents) {
			repacked := ct.Open(t, Format, ct.Repack(t, c)).Contents
			ct.Equal(t, ct.Texts(repacked), ct.Texts(c))
			ct.Equal(t, repacked.Attrs, c.Attrs)
		})
	})
}

func TestUntouchedFilesStayAndSavesDoNotBloat(t *testing.T) {
	eachPlatform(t, func(t *testing.T, platform string) {
		file := image(t, platform, files)
		at := bytes.Index(file, []byte(files["JF/JF01.HIP"]))
		a := ct.Open(t, Format, file)
		first, a := save(t, a, ct.Replace(t, a.Contents, "BOOT.HIP", noise[100_000:200_000]))
		second, _ := save(t, a, ct.Replace(t, a.Contents, "BOOT.HIP", noise[200_000:]))
		ct.Equal(t, bytes.Index(second, []byte(files["JF/JF01.HIP"])), at)
		ct.Equal(t, len(second), len(first))
	})
}

func TestFoldersOfSeveralSectors(t *testing.T) {
	eachPlatform(t, func(t *testing.T, platform string) {
		a := ct.Open(t, Format, image(t, platform, files))
		draft := a.Contents.Clone()
		for n := range 300 {
			add(t, draft, fmt.Sprintf("JF/A RATHER LONG NAME %d.TXT", n), fmt.Sprint(n))
			add(t, draft, fmt.Sprintf("FOLDER_%d/A", n), "")
		}
		save(t, a, draft)
	})
}

func TestNamesKeepTheDiscsRules(t *testing.T) {
	c := ct.Open(t, Format, image(t, PS2, files)).Contents.Clone()
	ct.Equal(t, ct.Add(t, c, "jf/new", "a.txt", "").Key, "JF/NEW/A.TXT")
	for words, e := range map[string]archive.Entry{
		"semicolon": {Name: "A;1"}, "too long": {Name: strings.Repeat("A", 31)}, "slash": {Name: `..\A`},
		"taken by": {Name: "boot.hip"}, "taken by a file": {Name: "A", Place: "noext"},
		"dots": {Name: "A", Place: "JF/.."},
	} {
		_, err := c.Add(e)
		ct.Refused(t, err, words)
	}
	c = ct.Open(t, Format, image(t, GameCube, files)).Contents.Clone()
	ct.Equal(t, ct.Add(t, c, "jf/new", "a.txt", "").Key, "JF/new/a.txt")
}

func TestTheProgramIsReplacedWithoutItsPadding(t *testing.T) {
	a := ct.Open(t, Format, image(t, GameCube, files))
	program := make([]byte, 0x100)
	be.PutUint32(program, 0x100)
	be.PutUint32(program[0x90:], 50_000)
	draft := ct.Replace(t, a.Contents, "sys/main.dol", string(program)+noise[:50_020])
	_, saved := save(t, a, draft)
	ct.Equal(t, saved.Contents.Entry("sys/main.dol").Data.Size(), 50_256)

	_, err := a.Size(ct.Replace(t, a.Contents, "sys/main.dol", string(program)))
	ct.Refused(t, err, "should have 50256 bytes")
	draft.Remove("sys/main.dol")
	_, err = a.Size(draft)
	ct.Refused(t, err, "cannot do without sys/main.dol")
}

func TestALongerLoaderPushesFilesOut(t *testing.T) {
	a := ct.Open(t, Format, image(t, GameCube, files))
	loader := make([]byte, 0x20)
	be.PutUint32(loader[0x14:], 100_000)
	save(t, a, ct.Replace(t, a.Contents, "sys/apploader.img", string(loader)+noise[:100_000]))
}

func TestAFullGameCubeDisc(t *testing.T) {
	const megabyte = 1 << 20
	write := func(write func(*archive.Output, *archive.Contents) error, c *archive.Contents) *patchwork {
		file := &patchwork{runs: map[int64][]byte{}}
		must(0, archive.WriteTo(t.Context(), file, nil, func(out *archive.Output) error { return write(out, c) }))
		return file
	}
	c := New(GameCube, ids[GameCube], "Full")
	add(t, c, "first", "1")
	must(c.Add(archive.Entry{Name: "movie", Data: blank(gamecube.Size - 100*megabyte)}))
	must(c.Add(archive.Entry{Name: "a", Data: blank(60 * megabyte)}))
	add(t, c, "z", "last")
	file := write(Format.Write, c)
	file.size = gamecube.Size
	a := file.open()

	// No gap holds it, but all of them together do.
	draft := a.Contents.Clone()
	must(draft.SetData("a", blank(99*megabyte)))
	saved := write(a.Write, draft)
	got := saved.open()
	ct.Equal(t, ct.Describe(got.Problems), "")
	ct.Equal(t, string(must(got.Contents.Entry("z").Data.Bytes())), "last")
	if saved.size > gamecube.Size || got.Contents.Entry("a").Data.Size() != 99*megabyte {
		t.Errorf("the image has %d bytes", saved.size)
	}

	must(draft.SetData("a", blank(101*megabyte)))
	_, err := a.Size(draft)
	ct.Refused(t, err, "more than the 1459978240 of a GameCube disc")
}

func TestWhatOutgrowsADVDIsRefused(t *testing.T) {
	for _, platform := range []string{Xbox, PS2} {
		a := ct.Open(t, Format, image(t, platform, files))
		draft := a.Contents.Clone()
		for _, name := range []string{"A", "B", "C"} {
			must(draft.Add(archive.Entry{Name: name, Data: blank(3 << 30)}))
		}
		_, err := a.Size(draft)
		ct.Refused(t, err, "more than the 8543666176 of a DVD")
	}
}

func TestPackedImagesAndDumpsSaveAsPlainOnes(t *testing.T) {
	withZeros := map[string]string{"A": noise[:40_000], "Z": string(make([]byte, 128<<10))}
	cube, xiso := image(t, GameCube, withZeros), image(t, Xbox, files)
	dump := &patchwork{runs: map[int64][]byte{0: image(t, PS2, nil), 0x18300000: xiso}, size: 0x20000000}
	for name, c := range map[string]struct {
		opened *archive.Archive
		plain  []byte
	}{
		"CISO": {ct.Open(t, Format, ciso(cube)), cube},
		"RVZ":  {ct.Open(t, Format, rvz(cube, nil)), cube},
		"dump": {dump.open(), xiso},
	} {
		if file, saved := save(t, c.opened, c.opened.Contents); !bytes.Equal(file, c.plain) || saved.SavesAs != "" {
			t.Errorf("%s gives %d bytes, which are not the plain image's %d", name, len(file), len(c.plain))
		}
		ct.Equal(t, c.opened.SavesAs, ".iso")
	}
}

func TestAWiiDiscIsReadOnly(t *testing.T) {
	a := ct.Open(t, Format, wii(t))
	wantFiles(t, a.Contents)
	ct.Equal(t, a.Contents.Platform, Wii)
	ct.Refused(t, a.ReadOnly, "make a mod")
	_, err := archive.Build(a.Write, a.Contents)
	ct.Refused(t, err, "read-only")
}

func TestImagesThatNeedAnotherProgramSayWhich(t *testing.T) {
	encrypted := image(t, GameCube, nil)
	copy(encrypted[0x18:], "\x5D\x1C\x9E\xA3\x00\x00\x00\x00")
	for file, words := range map[string]string{
		string(encrypted): "no console key", string(ciso(encrypted)): "no console key", "WBFS": "no console key",
		"WIA\x01": "convert it to RVZ", "MComprHD": "chdman", "CISO\x18\x00\x00\x00": "maxcso",
	} {
		_, err := Format.Read(archive.FromBytes([]byte(file)), "test")
		ct.Refused(t, err, words)
	}
}

func TestACutOffImageIsNeverSaved(t *testing.T) {
	cube := image(t, GameCube, files)
	for _, file := range [][]byte{cube, image(t, Xbox, files), image(t, PS2, files), ciso(cube)} {
		cut := bytes.Index(file, []byte(noise[60_000:60_100]))
		a := ct.Open(t, Format, file[:cut])
		ct.Reports(t, ct.Describe(a.Problems), "error", "truncated")
		ct.Equal(t, ct.Texts(a.Contents)["JF/JF01.HIP"], "unreadable")
		ct.Equal(t, ct.Texts(a.Contents)["BOOT.HIP"], files["BOOT.HIP"])
		_, err := archive.Build(a.Write, a.Contents)
		ct.Refused(t, err, "damaged")
	}
}

func TestAFolderInsideItselfIsRefused(t *testing.T) {
	xiso := image(t, Xbox, files)
	copy(xiso[bytes.Index(xiso, []byte("\x04DEEP"))-9:][:8], xiso[0x10014:])
	iso := image(t, PS2, files)
	copy(iso[bytes.Index(iso, []byte("\x04DEEP"))-30:][:16], iso[0x8000+158:])
	for _, file := range [][]byte{xiso, iso} {
		ct.Reports(t, ct.Check(Format, file), "error", "JF/DEEP is reached twice")
	}
}

func TestAFolderThatCannotBeReadHidesNoOther(t *testing.T) {
	xiso := image(t, Xbox, files)
	le.PutUint32(xiso[bytes.Index(xiso, []byte("\x04DEEP"))-9:], 1<<20)
	a := ct.Open(t, Format, xiso)
	ct.Reports(t, ct.Describe(a.Problems), "error", "JF/DEEP cannot be read")
	ct.Equal(t, ct.Texts(a.Contents)["JF/JF01.HIP"], files["JF/JF01.HIP"])
}

func TestAPathTableBeyondTheImageDoesNotBloatASave(t *testing.T) {
	file := image(t, PS2, files)
	le.PutUint32(file[0x8000+140:], 0x120000)
	a := ct.Open(t, Format, file)
	draft := ct.Replace(t, a.Contents, "NOEXT", "as short")
	if size, err := a.Size(draft); err != nil || size > int64(len(file))+2048 {
		t.Fatalf("an image of %d bytes would have %d (%v)", len(file), size, err)
	}
	ct.Equal(t, ct.Texts(ct.Open(t, Format, ct.Build(t, a.Write, draft)).Contents), ct.Texts(draft))
}

func TestTheLogoAndASecondLayerAreKept(t *testing.T) {
	file := image(t, PS2, files)
	copy(file, noise[:20_000])
	file = append(file, file[0x8000:]...)
	a := ct.Open(t, Format, file)
	ct.Reports(t, ct.Describe(a.Problems), "warning", "second layer")
	saved := ct.Build(t, a.Write, ct.Replace(t, a.Contents, "NOEXT", "as short"))
	if len(saved) != len(file) || string(saved[:20_000]) != noise[:20_000] {
		t.Error("the image's length or its logo changed")
	}
	_, err := a.Size(ct.Replace(t, a.Contents, "NOEXT", noise))
	ct.Refused(t, err, "cannot grow")
}

var tiny = map[string]string{"A.TXT": "first", "D/B.TXT": "second", "D/E/C": ""}

func FuzzPlain(f *testing.F) {
	ct.Fuzz(f, Format, image(f, GameCube, tiny), image(f, Xbox, tiny), image(f, PS2, tiny))
}

// FuzzPatched changes a few bytes of each kind of image, as most of one is padding that is no use to vary.
func FuzzPatched(f *testing.F) {
	cube := image(f, GameCube, tiny)
	images := [][]byte{cube, image(f, Xbox, tiny), image(f, PS2, tiny), ciso(cube), rvz(cube, nil), wii(f)}
	images = append(images, mastered(f, "-udf"))
	for _, method := range []string{"zstd", "lzma2"} {
		images = append(images, converted(f, cube, "-f", "rvz", "-b", "32768", "-c", method, "-l", "1"))
	}
	images = append(images, converted(f, cube, "-f", "gcz", "-b", "32768"))
	used := make([][]int, len(images))
	for which, file := range images {
		for at := 0; at < len(file); at += 16 {
			part := file[at:min(at+16, len(file))]
			if !bytes.HasPrefix(zeros, part) && !strings.Contains(noise[:70_000], string(part)) {
				used[which] = append(used[which], at)
			}
		}
		f.Add(uint8(which), uint16(0), []byte{})
	}
	f.Fuzz(func(_ *testing.T, which uint8, where uint16, patch []byte) {
		file, places := slices.Clone(images[int(which)%len(images)]), used[int(which)%len(images)]
		copy(file[min(places[int(where)/16%len(places)]+int(where)%16, len(file)):], patch)
		if bytes.HasPrefix(file, []byte("RVZ")) {
			signRVZ(file)
		}
		a, err := Format.Read(archive.FromBytes(file), "test")
		if err != nil {
			return
		}
		for _, e := range a.Contents.Entries() {
			_, _ = e.Data.Head(1 << 20)
		}
		draft := a.Contents.Clone()
		if _, err := draft.Add(archive.Entry{Place: "NEW", Name: "NEW.BIN", Data: blank(3)}); err != nil {
			return
		}
		if size, err := a.Size(draft); err != nil || size > 8<<20 {
			return
		}
		if saved, err := archive.Build(a.Write, draft); err == nil {
			_, _ = Format.Read(archive.FromBytes(saved), "test") // a save is read back before it replaces anything
		}
	})
}
