package archive

import (
	"path"
	"strings"
)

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
	"aif": "Sound", "aifc": "Sound", "aiff": "Sound",
	"fsb": "Sound bank", "vse": "PS2 sound", "vmu": "PS2 music",
	"txt": "Text", "tbl": "Table", "ini": "Settings", "cfg": "Settings", "atx": "Animated texture",
	"fbi": "Unit", "tdf": "Definitions", "ota": "Map settings", "tsf": "Animation script",
	"gui": "Menu", "bos": "Script source", "cob": "Compiled script",
	"tnt": "Map", "crt": "Map triggers", "rfl": "Level", "fnt": "Font", "vf": "Font",
	"3do": "Model", "v3m": "Model", "v3c": "Character model", "rfa": "Animation", "vfx": "Effect",
	"hpi": "Archive", "ufo": "Archive", "ccx": "Archive", "gp3": "Archive", "kmp": "Archive",
	"vpp": "Archive", "hip": "Archive", "hop": "Archive", "ho": "Archive",
	"iso": "Disc image", "gcm": "Disc image", "rvz": "Disc image", "gcz": "Disc image", "ciso": "Disc image",
	"xiso": "Disc image", "dol": "Program", "xbe": "Program", "elf": "Program", "bik": "Video",
}
