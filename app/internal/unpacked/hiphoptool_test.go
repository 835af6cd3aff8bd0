package unpacked

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/app/internal/games/evilengine/soundtable"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// toolSettings describes the same archive as manifestOfVersion1.
const toolSettings = `Game=BFBB
IniVersion=2
PACK.PVER=2;655375;1
PACK.PFLG=36241454
PACK.PCRT=1064000000;Fri Sep 19 12:33:20 2003
PACK.PLAT.Target=GC
PACK.PLAT.RegionFormat=NTSC
PACK.PLAT.Language=US Common
PACK.PLAT.TargetGame=Sponge Bob
PACK.PLAT.TargetPlatformName=GameCube

DICT.ATOC.AINF=0
DICT.LTOC.LINF=0

LayerType=1 TEXTURE
AssetAmount=0
LHDR.LDBG=-1
EndLayer

LayerType=0 DEFAULT
LHDR.LDBG=-1
Asset=487162D5;Player;2;0;PLYR_SB;;00000000
Asset=383C7D8C;LightKit;13;16;café;C:\kit=1;FFFFFFFF
EndLayer

STRM.DHDR=-1
`

func toolFolder(t *testing.T, text string, files ...string) workspace {
	w := workspace{T: t, folder: t.TempDir()}
	w.write("Settings.ini", text)
	for at := 0; at < len(files); at += 2 {
		w.write(files[at], files[at+1])
	}
	return w
}

func TestEveryFormOfAToolFolder(t *testing.T) {
	want := folderOfVersion1(t).pack()
	version1 := strings.NewReplacer("IniVersion=2", "IniVersion=1", "Player", "PLYR", "LightKit", "LKIT").Replace(toolSettings)
	forms := notepadForms(toolSettings)
	forms["version 1"], forms["no version"] = version1, strings.NewReplacer("IniVersion=1\n", "", ";", ",").Replace(version1)
	for form, text := range forms {
		for _, folders := range [][2]string{{"Player", "LightKit"}, {"files", "files"}} {
			w := toolFolder(t, text, folders[0]+"/[487162d5] renamed", "123456789", folders[1]+"/[383C7D8C] café", "")
			if !Described(w.folder) || !bytes.Equal(w.pack(), want) {
				t.Errorf("%s in %s gives another file", form, folders)
			}
		}
	}
}

func TestToolFolderWithFilesAmiss(t *testing.T) {
	w := toolFolder(t, toolSettings, "files/[487162D5] a", "right", "files/[487162D5] a - Copy", "wrong", "files/[00000001] b", "", "README.md", "")
	p := must(Pack(t.Context(), w.folder, "", ""))
	notes := strings.Join(p.Notes.Lines(), "\n")
	for _, words := range []string{"b has no Asset line", "Copy has the same ID", "[383C7D8C] is gone"} {
		if !strings.Contains(notes, words) || len(p.Notes) != 3 {
			t.Errorf("want three notes, one with %q:\n%s", words, notes)
		}
	}
	if len(p.Contents.Entries()) != 1 || bytesOf(p.Contents, "*") != "right" {
		t.Errorf("it holds %d entries", len(p.Contents.Entries()))
	}
}

func TestFaultsInToolSettings(t *testing.T) {
	for words, edit := range map[string][2]string{
		"line 1: the game":       {"BFBB", "Other"},
		"line 2: the IniVersion": {"IniVersion=2", "IniVersion=3"},
		"line 22: flags":         {"Player;2", "Player;two"},
		"line 22: an asset has":  {"Player;2;", ""},
		"line 16: no LayerType":  {"LayerType=1 TEXTURE\n", ""},
		`the type "Playr"`:       {"Player", "Playr"},
		"is taken":               {"383C7D8C", "487162D5"},
		"not those of Battle":    {"=GameCube", "=Cube"},
		"PLAT lines":             {"BFBB", "Scooby"},
		`the platform "DC"`:      {"Target=GC", "Target=DC"},
	} {
		toolFolder(t, strings.Replace(toolSettings, edit[0], edit[1], 1), "files/[487162D5]", "123456789").wantRefused(words)
	}
	if w := toolFolder(t, "[Video]\nWidth=640\n"); Described(w.folder) {
		t.Error("any Settings.ini is taken for the tool's")
	}
}

func scoobySettings(version int, assets ...string) string {
	return fmt.Sprintf("Game=Scooby\nIniVersion=%d\nPACK.PVER=2;262150;1\nLayerType=0 DEFAULT\n%s\nEndLayer\n", version, strings.Join(assets, "\n"))
}

func TestToolTypesAndScoobysPlatform(t *testing.T) {
	const bigEndianObject, xboxTexture = "\x00\x00\x00\x01\x00 and a class", "\x16...................................................\x05\x00\x00\x00"
	for _, c := range []struct {
		version              int
		named, data, variant string
		want                 string
	}{
		{2, "NPC", bigEndianObject, "", "VIL GameCube"},
		{1, "NPC", bigEndianObject, "", "NPC GameCube"},
		{2, "TalkBox", bigEndianObject, "", "DYNA GameCube"},
		{2, "Taxi", "\x01\x00\x00\x00\x00 and a class", "", "DYNA "},
		{2, "Texture", xboxTexture, "", "RWTX Xbox"},
		{2, "JSPInfo", "", "hip-scooby-ps2", "JSP PlayStation 2"},
		{2, "SDFX", "", "", "SDFX "},
	} {
		w := toolFolder(t, scoobySettings(c.version, "Asset=00000001;"+c.named+";2;0;a;;0"), "files/[00000001] a", c.data)
		got := must(Pack(t.Context(), w.folder, c.variant, "")).Contents
		if text := got.Entries()[0].Type + " " + got.Platform; text != c.want {
			t.Errorf("%s of version %d: %s, want %s", c.named, c.version, text, c.want)
		}
	}
}

func TestPS2SoundsTakeTheirTablesOrder(t *testing.T) {
	c := fixture.Empty("hip-bfbb-ps2")
	for tone, name := range []string{"a.wav", "b.wav", "c.wav"} {
		_, err := content.Add(t.Context(), sample.Draft(c), []asset.File{{Name: name, Data: archive.FromBytes(fixture.WAV(tone))}}, asset.ImportOptions{})
		check(err)
	}
	header, _, _ := strings.Cut(strings.NewReplacer("=GC", "=P2", hip.GameCube, hip.PS2).Replace(toolSettings), "LayerType")
	lines, files := map[string]string{}, []string{}
	for _, e := range slices.Backward(c.Entries()) {
		lines[e.Type] += fmt.Sprintf("Asset=%s;%s;9;0;%s;;0\n", e.Key, e.Type, e.Name)
		files = append(files, "files/["+e.Key+"]", bytesOf(c, e.Key))
	}
	got := read(toolFolder(t, header+"LayerType=6 SRAM\n"+lines["SND"]+"LayerType=7 SNDTOC\n"+lines["SNDI"], files...).pack())
	if len(got.Entries()) != 4 || got.Entries()[0].Name != "a" || len(soundtable.Check(sample.View(got))) > 0 {
		t.Errorf("%s comes first, with %v", got.Entries()[0].Name, soundtable.Check(sample.View(got)))
	}
}
