package ho

import (
	"cmp"
	"fmt"
	"math/bits"
	"strings"
)

var platforms = map[string]string{"WII": "Wii", "PC": "PC", "PS3": "PlayStation 3", "XENON": "Xbox 360"}

var games = map[string]string{
	"RATS": "Ratatouille",
	"WALE": "WALL-E",
	"UP":   "Up",
	"SB09": "SpongeBob's Truth or Square",
	"UFCT": "UFC Personal Trainer",
	"FIVE": "Harley Pasternak's Hollywood Workout",
	"FGUY": "Family Guy: Back to the Multiverse",
}

// plain looks up a code from the header, and leaves an unknown one as it is.
func plain(words map[string]string, code string) string {
	return cmp.Or(words[strings.ToUpper(code)], code)
}

var parcelKinds = map[string]string{"P": "Assets", "PTEX": "Textures", "PFST": "Fast-memory assets", "PD": "Names"}

var scopes = map[uint8]string{0: "undefined", 1: "exclusive", 2: "shared", 3: "from a domain"}

func scopeName(scope uint8) string { return cmp.Or(scopes[scope], fmt.Sprint(scope)) }

const neutral = "neutral"

// languages are by Windows' locale numbers: a region above ten bits of language.
var languages = map[uint16]string{
	0x0000: neutral,
	0x0401: "Arabic", 0x0405: "Czech", 0x0406: "Danish", 0x0407: "German", 0x0408: "Greek",
	0x040B: "Finnish", 0x040C: "French", 0x0410: "Italian", 0x0411: "Japanese", 0x0412: "Korean",
	0x0413: "Dutch", 0x0415: "Polish", 0x0419: "Russian", 0x041B: "Slovak", 0x041D: "Swedish", 0x0422: "Ukrainian",
	0x0009: "English", 0x0409: "US English", 0x0809: "UK English", 0x0C09: "Australian English", 0x1009: "Canadian English",
	0x0404: "Chinese, Taiwan", 0x0804: "Chinese, China", 0x0C04: "Chinese, Hong Kong", 0x1004: "Chinese, Singapore",
	0x0807: "Swiss German", 0x0814: "Norwegian", 0x0816: "Portuguese", 0x0416: "Brazilian Portuguese",
	0x0C0A: "Spanish", 0x080A: "Mexican Spanish",
}

// languageName tries both byte orders, since sources disagree on little-endian files.
func languageName(code uint16) string {
	return cmp.Or(languages[code], languages[bits.ReverseBytes16(code)], fmt.Sprintf("language %04X", code))
}

func (p *parcel) title() string {
	title := cmp.Or(parcelKinds[p.kind], fmt.Sprintf("Parcel of kind %q", p.kind))
	if p.language != 0 {
		title += " (" + languageName(p.language) + ")"
	}
	return title
}
