package unpacked

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/content/naming"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/app/internal/games/evilengine/soundtable"
	"rummage/formats/archive"
)

func must[T any](value T, err error) T { return fixture.Must(value, err) }

var check = fixture.Check

func read(file []byte) *archive.Contents {
	return must(content.Read(archive.FromBytes(file), "")).Contents
}

// sample is an archive of a tone and three small files.
func sampleOf(variant string, tone int) []byte {
	c := fixture.Empty(variant)
	for _, file := range [][2]string{{"beep.wav", string(fixture.WAV(tone))}, {"café.dat", "one"}, {"two.dat", "two"}, {"Thumbs.db", "three"}} {
		_, err := content.Add(context.Background(), sample.Draft(c), []asset.File{{Name: file[0], Data: archive.FromBytes([]byte(file[1]))}}, asset.ImportOptions{})
		check(err)
	}
	return must(archive.Build(c.Format.Write, c))
}

type workspace struct {
	*testing.T
	folder string
	from   *archive.Contents
}

func unpack(t *testing.T, file []byte) workspace {
	w := workspace{t, t.TempDir(), read(file)}
	for _, result := range must(Unpack(t.Context(), w.from, w.folder, false, nil)) {
		check(result.Err)
	}
	return w
}

func (w workspace) write(name, text string) {
	check(os.MkdirAll(filepath.Dir(filepath.Join(w.folder, name)), 0o755))
	check(os.WriteFile(filepath.Join(w.folder, name), []byte(text), 0o644))
}

func (w workspace) read(name string) string {
	return string(must(os.ReadFile(filepath.Join(w.folder, name))))
}

func (w workspace) fileOf(pattern string) string {
	e := must(content.SelectOne(w.from, pattern))
	return naming.Of(w.from).Raw(e, sample.View(w.from).Type(e).RawExtension())
}

func (w workspace) pack() []byte {
	w.Helper()
	p, err := Pack(w.Context(), w.folder, "", "")
	if err != nil {
		w.Fatal(err)
	}
	return must(archive.Build(p.Contents.Format.Write, p.Contents))
}

func (w workspace) wantRefused(words string) {
	w.Helper()
	if _, err := Pack(w.Context(), w.folder, "", ""); err == nil || !strings.Contains(err.Error(), words) {
		w.Errorf("got the error %v, want one with %q", err, words)
	}
}

func bytesOf(c *archive.Contents, pattern string) string {
	e, err := content.SelectOne(c, pattern)
	if err != nil {
		return "absent"
	}
	return string(must(e.Data.Bytes()))
}

// notepadForms are the ways in which Notepad saves a text.
func notepadForms(text string) map[string]string {
	text = strings.ReplaceAll(text, "\n", "\r\n")
	return map[string]string{
		"UTF-8": text, "UTF-8 with BOM": "\uFEFF" + text, "ANSI": string(must(archive.EncodeName(text))),
		"UTF-16 LE": must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)),
		"UTF-16 BE": must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)),
	}
}

func TestPackTakesInEditedAddedAndDeletedFiles(t *testing.T) {
	for _, variant := range []string{"hip-bfbb-gc", "hip-scooby-ps2", "hip-movie-gc", "vpp", "hpi1", "hpi2", "ho-wii"} {
		t.Run(variant, func(t *testing.T) {
			file := sampleOf(variant, 0)
			w := unpack(t, file)
			if !Described(w.folder) || !bytes.Equal(w.pack(), file) {
				t.Error("an unedited folder does not pack to the same file")
			}
			w.write(w.fileOf("café*"), "ONE")
			w.write("new.dat", "new")
			w.write(".git/HEAD", "clutter")
			check(os.Remove(filepath.Join(w.folder, w.fileOf("two*"))))
			c := read(w.pack())
			got := bytesOf(c, "café*") + " " + bytesOf(c, "two*") + " " + bytesOf(c, "thumbs*") + " " + bytesOf(c, "new*")
			if got != "ONE absent three new" || len(c.Entries()) != len(w.from.Entries()) {
				t.Errorf("got %s among %d entries", got, len(c.Entries()))
			}
		})
	}
}

func TestPackRefusesAnotherVariant(t *testing.T) {
	for from, others := range map[string][]string{"hpi1": {"hpi2", "vpp"}, "hip-bfbb-gc": {"hip-bfbb-xbox", "hip-movie-gc"}, "hip-movie-gc": {"hip-movie-ps2"}} {
		w := unpack(t, sampleOf(from, 0))
		for _, same := range []string{from, w.from.Format.Name} {
			must(Pack(t.Context(), w.folder, same, ""))
		}
		for _, other := range others {
			if _, err := Pack(t.Context(), w.folder, other, ""); err == nil || !strings.Contains(err.Error(), "cannot be packed as "+other) {
				t.Errorf("%s as %s: %v", from, other, err)
			}
		}
	}
}

func TestOrdinaryFileSavedOverAnAssetIsToldOf(t *testing.T) {
	w := unpack(t, sampleOf("hip-bfbb-gc", 0))
	w.write("line.txt", "Old")
	w.write("wall.png", string(fixture.PNG(0)))
	w = unpack(t, w.pack())
	w.write(w.fileOf("line"), "\x00\x00\x00\x03New\x00")
	if notes := must(Pack(t.Context(), w.folder, "", "")).Notes.Lines(); len(notes) > 0 {
		t.Errorf("an edit in the asset's own form gave %q", notes)
	}
	w.write(w.fileOf("line"), "Typed in Notepad")
	w.write(w.fileOf("wall*"), string(fixture.PNG(1)))
	if notes := must(Pack(t.Context(), w.folder, "", "")).Notes.Lines(); strings.Count(strings.Join(notes, " "), "cannot be read") != 2 {
		t.Errorf("got %q", notes)
	}
}

func TestSoundAndTableStayInStep(t *testing.T) {
	for _, variant := range []string{"hip-bfbb-gc", "hip-bfbb-xbox", "hip-bfbb-ps2"} {
		t.Run(variant, func(t *testing.T) {
			longer := sampleOf(variant, 3)
			w, other := unpack(t, sampleOf(variant, 0)), unpack(t, longer)
			sound, table := w.fileOf("beep"), w.fileOf(must(content.Select(w.from, nil, "SNDI"))[0].Key)
			w.write(sound, other.read(sound))
			w.wantRefused("at odds with its table")
			w.write(table, "?")
			w.wantRefused("not a sound table")
			if w.write(table, other.read(table)); !bytes.Equal(w.pack(), longer) {
				t.Error("a sound edited with its table does not give the other archive")
			}
			check(os.Remove(filepath.Join(other.folder, sound)))
			if c := read(other.pack()); bytesOf(c, "beep") != "absent" || len(soundtable.Check(sample.View(c))) > 0 {
				t.Errorf("a deleted sound leaves %v", soundtable.Check(sample.View(c)))
			}
		})
	}
}

func TestManifestSavedByNotepad(t *testing.T) {
	file := sampleOf("hip-bfbb-gc", 0)
	w := unpack(t, file)
	text := w.read(naming.Manifest)
	for form, saved := range notepadForms(strings.NewReplacer("}\n  ]", "},\n  ]", `"RAW/`, `"raw\\`).Replace(text)) {
		if w.write(naming.Manifest, saved); !bytes.Equal(w.pack(), file) {
			t.Errorf("%s gives another file", form)
		}
	}
	for words, edit := range map[string][2]string{
		"line 3: ":          {`"hip"`, `hip`},
		"a later Rummage":   {`"rummage": 1`, `"rummage": 3`},
		"inside the folder": {`"RAW/`, `"../`},
		"no layer 99":       {`"place":"11"`, `"place":"99"`},
	} {
		w.write(naming.Manifest, strings.Replace(text, edit[0], edit[1], 1))
		w.wantRefused(words)
	}
}

func TestAccentsStoredApartFromTheirLetters(t *testing.T) {
	file := sampleOf("vpp", 0)
	w := unpack(t, file)
	check(os.Rename(filepath.Join(w.folder, "café.dat"), filepath.Join(w.folder, "cafe\u0301.dat")))
	if !bytes.Equal(w.pack(), file) {
		t.Error("the file was not found")
	}
	if w.write(naming.Manifest, strings.ReplaceAll(w.read(naming.Manifest), "é", "e\u0301")); !bytes.Equal(w.pack(), file) {
		t.Error("the manifest was misread")
	}
}

func TestUnpackingAgainSparesEdits(t *testing.T) {
	w := unpack(t, sampleOf("vpp", 0))
	w.write("two.dat", "edited")
	must(Unpack(t.Context(), w.from, w.folder, false, nil))
	fewer := w.from.Clone()
	fewer.Remove("two.dat", "café.dat")
	must(Unpack(t.Context(), fewer, w.folder, true, nil))
	if c := read(w.pack()); bytesOf(c, "two*") != "edited" || bytesOf(c, "café*") != "absent" {
		t.Errorf("the edited file is %q, and the unedited one %q", bytesOf(c, "two*"), bytesOf(c, "café*"))
	}
}

// Every later release must pack this, so it is never to be edited.
const manifestOfVersion1 = `{
  "rummage": 1,
  "format": "hip",
  "game": "Battle for Bikini Bottom",
  "platform": "GameCube",
  "attributes": {
    "sub version": "2", "client version": "0xA000F", "compatible version": "1", "flags": "0x229002E",
    "created": "1064000000", "modified": "1064000000", "created text": "Fri Sep 19 12:33:20 2003",
    "platform code": "GC", "platform name": "GameCube", "region": "NTSC", "language": "US Common", "game name": "Sponge Bob"
  },
  "places": [
    {"id":"0","name":"Textures","type":"TEXTURE"},
    {"id":"1","name":"Objects","type":"DEFAULT"}
  ],
  "entries": [
    {"file":"PLYR/PLYR_SB.487162D5.bin","key":"487162D5","name":"PLYR_SB","type":"PLYR","place":"1","attributes":{"flags":"0x2","alignment":"0"},"size":9,"crc32":"CBF43926"},
    {"file":"LKIT/café.383C7D8C.bin","key":"383C7D8C","name":"café","type":"LKIT","place":"1","attributes":{"flags":"0xD","alignment":"16","source":"C:\\kit=1"},"size":0,"crc32":"00000000"}
  ]
}
`

func folderOfVersion1(t *testing.T) workspace {
	w := workspace{T: t, folder: t.TempDir()}
	w.write(naming.Manifest, manifestOfVersion1)
	w.write("PLYR/PLYR_SB.487162D5.bin", "123456789")
	w.write("LKIT/café.383C7D8C.bin", "")
	return w
}

func TestManifestOfVersion1(t *testing.T) {
	file := folderOfVersion1(t).pack()
	for _, part := range []string{
		"PFLG\x00\x00\x00\x04\x02\x29\x00\x2E", "Fri Sep 19 12:33:20 2003\x00", "GC\x00\x00GameCube\x00\x00NTSC\x00\x00US Common\x00Sponge Bob\x00\x00",
		"\x48\x71\x62\xD5PLYR", "PLYR_SB\x00\x00\x00\x03\x76\xE6\xE7", "\x00\x00\x00\x10caf\xE9\x00\x00C:\\kit=1\x00", "\x00\x00\x00\x02\x48\x71\x62\xD5\x38\x3C\x7D\x8CLDBG", "123456789",
	} {
		if !bytes.Contains(file, []byte(part)) {
			t.Errorf("the file lacks %q", part)
		}
	}
}

func FuzzDescriptions(f *testing.F) {
	f.Add(manifestOfVersion1)
	f.Add(toolSettings)
	f.Fuzz(func(t *testing.T, text string) {
		for _, name := range []string{"Settings.ini", naming.Manifest} {
			folder := t.TempDir()
			fixture.Check(os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644))
			if p, err := Pack(t.Context(), folder, "", ""); err == nil && len(p.Contents.Entries()) > 0 {
				t.Errorf("%d entries came of no files", len(p.Contents.Entries()))
			}
		}
	})
}

func TestPackFollowsAFolderThatWasRenamedInTheManifest(t *testing.T) {
	w := unpack(t, sample.Archive("hpi1", sample.Files{"units/land/tank.fbi": []byte("Tank")}))
	w.write(naming.Manifest, strings.Replace(w.read(naming.Manifest), `"name":"units"`, `"name":"army"`, 1))
	if e := read(w.pack()).Entries()[0]; e.Key != "army/land/tank.fbi" {
		t.Errorf("the file is at %s", e.Key)
	}
}
