package disc

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rummage/formats/archive"
	ct "rummage/formats/internal/containertest"
)

// converted is what dolphin-tool makes of an image.
func converted(t testing.TB, file []byte, options ...string) []byte {
	folder := inFolder(t, map[string]string{"in.iso": string(file)})
	run(t, folder, "dolphin-tool", append([]string{"convert", "-i", "in.iso", "-o", "out"}, options...)...)
	return must(os.ReadFile(filepath.Join(folder, "out")))
}

// junk is Nintendo's padding for the first sectors of a disc, written plainly from its definition.
func junk(size int) (all []byte) {
	for sector := 0; len(all) < size; sector++ {
		var words [521]uint32
		for at := range words {
			if at < 17 {
				words[at] = be.Uint32([]byte(noise[sector*68+4*at:][:4]))
			} else {
				words[at] = words[at-17]<<23 ^ words[at-16]>>9 ^ words[at-1]
			}
			if at == 16 { // Dolphin knows only seeds of the consoles' own form
				words[16] ^= words[0]>>9 ^ words[16]<<23
			}
		}
		for round := 0; round < 20; round++ {
			for at := range words {
				words[at] ^= words[(at+521-32)%521]
			}
			for _, word := range words {
				if round >= 3 {
					all = append(all, byte(word>>24), byte(word>>18), byte(word>>8), byte(word))
				}
			}
		}
		all = all[:(sector+1)*0x8000]
	}
	return all[:size]
}

func TestWhatDolphinPacksIsReadToTheByte(t *testing.T) {
	plain := image(t, GameCube, files)
	plain = append(plain, junk(1 << 20)[len(plain):]...)
	for _, options := range []string{
		"-f gcz -b 32768", "-f rvz -b 32768 -c none", "-f rvz -b 131072 -c zstd -l 5",
		"-f rvz -b 2097152 -c zstd -l 19", "-f rvz -b 65536 -c lzma -l 1", "-f rvz -b 65536 -c lzma2 -l 1",
	} {
		packed := converted(t, plain, strings.Fields(options)...)
		a := ct.Open(t, Format, packed)
		wantFiles(t, a.Contents)
		if !bytes.Equal(ct.Build(t, a.Write, a.Contents), plain) {
			t.Errorf("%s unpacks to other bytes", options)
		}
		if strings.Contains(options, "rvz") && len(packed) > 500_000 {
			t.Errorf("%s has %d bytes, so Dolphin did not know the junk", options, len(packed))
		}
	}
}

func TestADamagedBlockIsAnError(t *testing.T) {
	packed := converted(t, image(t, GameCube, files), "-f", "gcz", "-b", "32768")
	packed[bytes.Index(packed, []byte(noise[40_000:40_100]))] ^= 1
	_, err := ct.Open(t, Format, packed).Contents.Entry("JF/JF01.HIP").Data.Bytes()
	ct.Refused(t, err, "checksum")
}

// Scrubbing blanks all that Dolphin does not find in the directory.
func TestDolphinFindsEveryFileThatWeWrite(t *testing.T) {
	editAndSave(t, image(t, GameCube, files), 1, func(file []byte, c *archive.Contents) {
		end := len(file)
		file = slices.Concat(file, []byte(noise[200_000:][:0x8000]))
		scrubbed := converted(t, file, "-f", "iso", "--scrub")
		ct.Equal(t, ct.Texts(ct.Open(t, Format, scrubbed).Contents), ct.Texts(c))
		if bytes.Contains(scrubbed[end:], []byte(noise[200_000:][:100])) {
			t.Error("Dolphin scrubbed nothing")
		}
	})
}

// wantExtracted demands that a program finds the files of c in an image.
func wantExtracted(t *testing.T, file []byte, c *archive.Contents, command string) {
	t.Helper()
	folder, words := inFolder(t, map[string]string{"in.iso": string(file)}), strings.Fields(command)
	if said := run(t, folder, words[0], words[1:]...); strings.Contains(strings.ToLower(said), "warning") {
		t.Errorf("%s:\n%s", command, said)
	}
	if got := filesUnder(filepath.Join(folder, "out")); !maps.Equal(got, ct.Texts(c)) {
		t.Fatalf("%s finds %.12q, want %.12q", command, got, ct.Texts(c))
	}
}

const (
	xorriso = "xorriso -report_about WARNING -osirrox on -indev in.iso -extract / out"
	asISO   = "7z x -tiso -oout in.iso"
	asUDF   = "7z x -tudf -oout in.iso"
)

func TestOthersReadTheISOsThatWeWrite(t *testing.T) {
	for name, file := range map[string][]byte{"ours": image(t, PS2, files), "Rock Ridge": mastered(t, "-r")} {
		t.Run(name, func(t *testing.T) {
			editAndSave(t, file, 2, func(file []byte, c *archive.Contents) {
				wantExtracted(t, file, c, xorriso)
				wantExtracted(t, file, c, asISO)
			})
		})
	}
}

func TestTheUDFBridgeStaysInStep(t *testing.T) {
	check := func(file []byte, c *archive.Contents) {
		ct.Equal(t, ct.Describe(Format.Advise(c, "")), "")
		ct.Equal(t, c.Game, "LABEL")
		wantExtracted(t, file, c, asUDF)
		wantExtracted(t, file, c, xorriso)
	}
	file := mastered(t, "-udf")
	editAndSave(t, file, 3, check)

	a := ct.Open(t, Format, file)
	draft := a.Contents.Clone()
	for n := range 150 {
		add(t, draft, fmt.Sprintf("JF/A_RATHER_LONG_NAME_%d.TXT", n), fmt.Sprint(n))
	}
	file, a = save(t, a, draft)
	check(file, a.Contents)
}

func TestDirectoriesThatWouldGoStaleAreTakenOut(t *testing.T) {
	file := mastered(t, "-J", "-udf")
	copy(file[bytes.Index(file, []byte("\x08NOEXT")):], "\x08OTHER")
	a := ct.Open(t, Format, file)
	ct.Reports(t, ct.Describe(Format.Advise(a.Contents, "")), "warning", "Joliet and UDF")
	file, a = save(t, a, ct.Replace(t, a.Contents, "NOEXT", noise))
	ct.Equal(t, ct.Describe(Format.Advise(a.Contents, "")), "")
	wantExtracted(t, file, a.Contents, "7z x -oout in.iso")
	wantExtracted(t, file, a.Contents, xorriso)
}
