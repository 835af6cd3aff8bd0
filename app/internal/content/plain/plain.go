// Package plain has the rules for files that a PC game of about 2000 cannot read as editors now save them, and
// their fixes. Such a game picks a decoder by a file's extension, and knows only the plainest form of each type.
package plain

import (
	"context"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sniff"
	"rummage/app/internal/content/sounds"
	"rummage/formats/archive"
	"rummage/formats/dds"
	"rummage/formats/ogg"
	"rummage/formats/textfile"
)

const (
	misnamed     asset.Code = "misnamed"
	textEncoding asset.Code = "text-encoding"
	wavForm      asset.Code = "wav-form"
	oggCodec     asset.Code = "ogg-codec"
	ddsForm      asset.Code = "dds-form"
	// Converted is the code of what a fix has done.
	Converted asset.Code = "converted"
)

// FixesWith gives this package's fixes, and a family's own.
func FixesWith(own map[asset.Code]asset.Fix) map[asset.Code]asset.Fix {
	all := map[asset.Code]asset.Fix{
		misnamed:     {Title: "Convert it to the type of its name", When: asset.WhenBroken, Apply: ToNamedType},
		wavForm:      {Title: "Write it as a plain WAV", When: asset.WhenBroken, Apply: ToNamedType},
		oggCodec:     {Title: "Convert it to Vorbis", When: asset.WhenBroken, Apply: ToNamedType},
		ddsForm:      {Title: "Write it as a plain DDS", When: asset.WhenChanged, Apply: toPlainDDS},
		textEncoding: {Title: "Write it in the archive's encoding", When: asset.WhenBroken, Apply: toCodePage},
	}
	maps.Copy(all, own)
	return all
}

// CheckName finds a picture or a sound that is of another type than its name says.
func CheckName(_ *asset.View, e *archive.Entry) (notes asset.Notes) {
	if held := sniff.Type(e.Data); held != "" && held != e.Type {
		notes.Warn(misnamed, e.Key, "it is named as %s and holds %s, but the game goes by the extension: "+
			"convert it, or rename it", strings.ToUpper(e.Type), strings.ToUpper(held))
	}
	return notes
}

// CheckWAV allows any codec that the games' own files have.
func CheckWAV(v *asset.View, e *archive.Entry) asset.Notes {
	notes := CheckName(v, e)
	if trait := sounds.StudioTrait(e.Data); trait != "" {
		notes.Warn(wavForm, e.Key, "it has %s, which the game may not read: save it as plain 16-bit PCM", trait)
	}
	return notes
}

// CheckOgg allows Vorbis alone.
func CheckOgg(v *asset.View, e *archive.Entry) asset.Notes {
	notes := CheckName(v, e)
	if head, _ := e.Data.Head(ogg.HeadSize); ogg.Matches(head) && !ogg.IsVorbis(head) {
		notes.Warn(oggCodec, e.Key, "it is not Vorbis, and the game plays no other Ogg, such as Opus or FLAC: "+
			"save it as Vorbis or WAV, or install ffmpeg to have it converted")
	}
	return notes
}

// CheckDDS allows what Direct3D 9 loads.
func CheckDDS(v *asset.View, e *archive.Entry) asset.Notes {
	const headSize = 148
	notes := CheckName(v, e)
	head, _ := e.Data.Head(headSize)
	if oddity := dds.Oddity(head); oddity != "" {
		notes.Warn(ddsForm, e.Key, "it has %s, which the game cannot load: "+
			"save it as DXT1, DXT3, DXT5 or uncompressed, for Direct3D 9", oddity)
	}
	return notes
}

// CheckText allows the archive's code page alone.
func CheckText(v *asset.View, e *archive.Entry) (notes asset.Notes) {
	raw, _ := e.Data.Bytes() // a fault shows when the entry is read
	if !slices.ContainsFunc(raw, func(b byte) bool { return b == 0 || b >= utf8.RuneSelf }) {
		return nil
	}
	if _, enc, err := textfile.DecodeIn(raw, v.CodePage); err == nil && enc.String() != v.CodePage.String() {
		notes.Warn(textEncoding, e.Key, "it is in %s, and the game reads it as %s: "+
			"save it in that, or choose the encoding of the game's language", enc, v.CodePage)
	}
	return notes
}

// Text reads an entry that is a text file.
func Text(v *asset.View, e *archive.Entry) (string, textfile.Encoding, error) {
	raw, err := e.Data.Bytes()
	if err != nil {
		return "", textfile.Encoding{}, err
	}
	return textfile.DecodeIn(raw, v.CodePage)
}

// Rewrite ends a fix: it gives an entry new bytes, and tells why.
func Rewrite(draft *asset.View, e *archive.Entry, data []byte, why string) (fixed asset.Added, err error) {
	fixed.Notes.Tell(Converted, "%s", why)
	fixed.Entry, err = draft.SetData(e.Key, archive.FromBytes(data))
	return fixed, err
}

func toCodePage(_ context.Context, draft *asset.View, e *archive.Entry) (asset.Added, error) {
	text, was, err := Text(draft, e)
	if err != nil {
		return asset.Added{}, err
	}
	raw, err := textfile.InCodePage(draft.CodePage).Encode(text)
	if err != nil {
		return asset.Added{}, err
	}
	return Rewrite(draft, e, raw,
		"It was converted from "+was.String()+" to "+draft.CodePage.String()+", which the game reads.")
}

func toPlainDDS(_ context.Context, draft *asset.View, e *archive.Entry) (asset.Added, error) {
	raw, err := e.Data.Bytes()
	if err != nil {
		return asset.Added{}, err
	}
	p, err := dds.Decode(raw)
	if err != nil {
		return asset.Added{}, err
	}
	data, err := dds.Plain(raw)
	if err != nil {
		return asset.Added{}, err
	}
	why := "It had " + dds.Oddity(raw) + ", which the game cannot load, so its pixels were written as a plain DDS. "
	return Rewrite(draft, e, data, strings.TrimSpace(why+p.Note))
}

// ToNamedType writes a picture or a sound anew, as the plainest file of the type that its name says.
func ToNamedType(ctx context.Context, draft *asset.View, e *archive.Entry) (asset.Added, error) {
	convert := pictures.Rewritten
	if draft.Type(e).Kind == asset.Sounds {
		convert = sounds.Rewritten
	}
	data, notes, err := convert(ctx, draft, e)
	if err != nil {
		return asset.Added{}, err
	}
	fixed, err := Rewrite(draft, e, data,
		"It was written as a plain "+strings.ToUpper(e.Type)+" file, as the game could not read it as it was.")
	fixed.Notes = append(fixed.Notes, notes...)
	return fixed, err
}
