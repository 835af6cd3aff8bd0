package annihilation

import (
	"bytes"
	"context"
	"encoding/binary"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/plain"
	"rummage/formats/archive"
	"rummage/formats/pcx"
	"rummage/formats/wav"
)

// The rules are Total Annihilation's. How Kingdoms reads these files is not known.
func isFirstGame(v *asset.View) bool { return v.Attrs.Get("version") == "1" }

var checks = map[string]asset.Check{
	"wav": onOpening(checkWAV, plain.CheckWAV), "pcx": onOpening(checkPCX, plain.CheckName),
	"fbi": plain.CheckText, "tdf": plain.CheckText, "ota": plain.CheckText,
	"gui": plain.CheckText, "tsf": plain.CheckText,
}

// onOpening shows checks an entry's first bytes and then zeros, as each look at a packed one would unpack it anew.
// A WAV whose headers lie further in is shown whole.
func onOpening(checks ...asset.Check) asset.Check {
	return func(v *asset.View, e *archive.Entry) (notes asset.Notes) {
		head, err := e.Data.Head(openingSize)
		if err != nil {
			return nil
		}
		opened := *e
		if !wav.Matches(head) || bytes.Contains(head, []byte("fmt ")) && bytes.Contains(head, []byte("data")) {
			opened.Data = archive.FromReaderAt(opening(head), e.Data.Size())
		}
		for _, check := range checks {
			notes = append(notes, check(v, &opened)...)
		}
		return notes
	}
}

const openingSize = 16 << 10

type opening []byte

func (o opening) ReadAt(p []byte, at int64) (int, error) {
	clear(p[copy(p, o[min(at, int64(len(o))):]):])
	return len(p), nil
}

var fixes = plain.FixesWith(map[asset.Code]asset.Fix{
	"wav-codec":     {Title: "Convert it to PCM", When: asset.WhenChanged, Apply: plain.ToNamedType},
	"wav-odd-chunk": {Title: "Write it without its tags", When: asset.WhenChanged, Apply: plain.ToNamedType},
	"pcx-depth":     {Title: "Reduce it to 256 colours", When: asset.WhenChanged, Apply: toPlainPCX},
	"pcx-rows":      {Title: "Write it without the padding", When: asset.WhenChanged, Apply: toPlainPCX},
})

var little = binary.LittleEndian

// checkType finds what the game has no reader for.
func checkType(v *asset.View, e *archive.Entry) (notes asset.Notes) {
	if !isFirstGame(v) {
		return nil
	}
	switch e.Type {
	case "ogg", "flac", "aiff", "aif", "aifc":
		notes.Warn("foreign-type", e.Key, "the game reads no %s: add it as the type wav", strings.ToUpper(e.Type))
	case "dds", "png", "webp":
		notes.Warn("foreign-type", e.Key, "the game reads no %s: add it as the type pcx", strings.ToUpper(e.Type))
	}
	return notes
}

// checkWAV walks the chunks as the game does: it skips no pad byte, and never looks at the codec.
func checkWAV(v *asset.View, e *archive.Entry) (notes asset.Notes) {
	const pcm, extensible = 1, 0xFFFE
	if !isFirstGame(v) {
		return nil
	}
	head, _ := e.Data.Head(openingSize)
	if len(head) < 12 || string(head[8:12]) != "WAVE" {
		return nil
	}
	for rest := head[12:]; len(rest) >= 8 && string(rest[:4]) != "data"; {
		size, body := int64(little.Uint32(rest[4:])), rest[8:]
		if string(rest[:4]) == "fmt " && len(body) >= 16 {
			codec, bits := little.Uint16(body), little.Uint16(body[14:])
			if codec != pcm && codec != extensible || bits != 8 && bits != 16 {
				notes.Refuse("wav-codec", e.Key, "it is not PCM of 8 or 16 bits, "+
					"and the game plays any other codec as noise: save it as 16-bit PCM")
			}
		}
		if size%2 == 1 && size < int64(len(body)) && body[size] == 0 {
			notes.Refuse("wav-odd-chunk", e.Key, "a chunk of odd length (%q) lies before its samples, "+
				"which the game then does not find: save it without tags", rest[:4])
			size++
		}
		rest = body[min(size, int64(len(body))):]
	}
	return notes
}

// checkPCX: the game tests two bytes, and then decodes 8-bit rows of the picture's width.
func checkPCX(v *asset.View, e *archive.Entry) (notes asset.Notes) {
	const headerSize, versionAt, bitsAt, planesAt, rowSizeAt = 128, 1, 3, 65, 66
	if !isFirstGame(v) {
		return nil
	}
	head, _ := e.Data.Head(headerSize)
	info, err := pcx.Describe(head)
	switch {
	case err != nil:
	case head[versionAt] != 5 || head[bitsAt] != 8 || head[planesAt] != 1:
		notes.Refuse("pcx-depth", e.Key, "it has %d bits a pixel, and the game garbles any PCX but one of 8 bits "+
			"with a palette: reduce it to 256 colours", head[bitsAt]*head[planesAt])
	case int(little.Uint16(head[rowSizeAt:])) != info.Width && info.Height > 2:
		notes.Warn("pcx-rows", e.Key,
			"its rows are padded past its width of %d, so the game shears the picture", info.Width)
	}
	return notes
}

func toPlainPCX(_ context.Context, draft *asset.View, e *archive.Entry) (fixed asset.Added, err error) {
	p, err := pictures.Load(e.Data)
	if err != nil {
		return fixed, err
	}
	own, _ := pictures.ReadPalette(e.Data) // with none, the best for the picture is made
	data, err := pcx.Encode(p.Image(), own)
	if err != nil {
		return fixed, err
	}
	fixed.Notes.Tell(plain.Converted,
		"It was written with a palette of 256 colours and plain rows, as the game reads no other PCX.")
	fixed.Entry, err = draft.SetData(e.Key, archive.FromBytes(data))
	return fixed, err
}
