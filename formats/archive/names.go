package archive

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// DecodeName reads bytes as Windows-1252. The five bytes that it leaves undefined
// become the control characters of the same number, so [EncodeName] restores any name.
func DecodeName(raw []byte) string {
	if !slices.ContainsFunc(raw, func(b byte) bool { return b >= utf8.RuneSelf }) {
		return string(raw)
	}
	var name strings.Builder
	for _, b := range raw {
		r := charmap.Windows1252.DecodeByte(b)
		if r == utf8.RuneError {
			r = rune(b)
		}
		name.WriteRune(r)
	}
	return name.String()
}

// EncodeName is the inverse of [DecodeName]. Its error names the first character that has no byte.
func EncodeName(name string) ([]byte, error) {
	raw := make([]byte, 0, len(name))
	for _, r := range name {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok && r < 0x100 && charmap.Windows1252.DecodeByte(byte(r)) == utf8.RuneError {
			b, ok = byte(r), true
		}
		if !ok || b == 0 {
			return nil, fmt.Errorf("the game cannot hold the character %q (%U)", r, r)
		}
		raw = append(raw, b)
	}
	return raw, nil
}

// FileType returns the Type and TypeName of an entry that is a file: its extension
// in lower case, and what that means.
func FileType(name string) (code, title string) {
	code = strings.ToLower(strings.TrimPrefix(path.Ext(name), "."))
	if title, known := fileTypes[code]; known {
		return code, title
	}
	return code, "File"
}

var fileTypes = map[string]string{
	"bmp": "Picture", "dds": "Picture", "gif": "Picture", "jpeg": "Picture", "jpg": "Picture",
	"pcx": "Picture", "png": "Picture", "tga": "Picture", "vbm": "Picture",
	"gaf": "Animations", "taf": "Animations", "pal": "Palette", "peg": "PS2 textures",
	"dsp": "Sound", "flac": "Sound", "mp3": "Sound", "ogg": "Sound", "vag": "Sound", "wav": "Sound",
	"fsb": "Sound bank", "vse": "PS2 sound", "vmu": "PS2 music",
	"txt": "Text", "tbl": "Table", "ini": "Settings", "cfg": "Settings", "atx": "Animated texture",
	"fbi": "Unit", "tdf": "Definitions", "ota": "Map settings", "tsf": "Animation script",
	"gui": "Menu", "bos": "Script source", "cob": "Compiled script",
	"tnt": "Map", "crt": "Map triggers", "rfl": "Level", "fnt": "Font", "vf": "Font",
	"3do": "Model", "v3m": "Model", "v3c": "Character model", "rfa": "Animation", "vfx": "Effect",
	"hpi": "Archive", "ufo": "Archive", "ccx": "Archive", "gp3": "Archive", "kmp": "Archive",
	"vpp": "Archive", "hip": "Archive", "hop": "Archive", "ho": "Archive",
}
