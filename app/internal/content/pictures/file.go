package pictures

import (
	"errors"
	"fmt"
	"image/color"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/picture"
	"rummage/formats/rw/texture"
)

// PaletteFinder gives the colours of a file that holds none, and says where they are from.
type PaletteFinder func(v *asset.View, e *archive.Entry) (palette color.Palette, source string)

// FileTypes lists the extensions of the picture files that hold their own colours.
func FileTypes() []string {
	return strings.Fields("vbm dds png jpg jpeg gif bmp webp tiff tif pcx tga pal")
}

// File is the form of picture files.
func File(find PaletteFinder) Form {
	return Form{
		Describe: describeFile,
		Decode:   func(v *asset.View, e *archive.Entry) (*picture.Picture, error) { return decodeFile(v, e, find) },
		Target:   fileTarget,
		Takes:    takesFile,
		Remark: func(v *asset.View, e *archive.Entry, info picture.Info) (source string) {
			if v.Type(e).Palettes != nil && isIndexed(info.Encoding) {
				_, source = find(v, e)
			}
			return source
		},
	}
}

func isIndexed(encoding string) bool { return strings.Contains(encoding, "PAL8") }

func describeFile(_ *asset.View, e *archive.Entry) (picture.Info, error) {
	t, err := fileTypeOf(e)
	if err != nil {
		return picture.Info{}, err
	}
	return t.describe(e.Data)
}

func decodeFile(v *asset.View, e *archive.Entry, find PaletteFinder) (*picture.Picture, error) {
	data, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	t, err := fileTypeOf(&archive.Entry{Name: e.Name, Type: e.Type, Data: archive.FromBytes(data)})
	if err != nil {
		return nil, err
	}
	if t.decodeWith == nil {
		return t.decode(data)
	}
	palette, source := find(v, e)
	p, err := t.decodeWith(data, palette)
	if err == nil && isIndexed(p.Encoding) {
		p.Note = strings.TrimSpace(p.Note + " " + source)
	}
	return p, err
}

func takesFile(_ *asset.View, e *archive.Entry, file *archive.Data) bool {
	own := fileTypeNamed(e.Type)
	sniffed, _ := sniffData(file) // a file that cannot be read fails again when it is used
	if sniffed != nil && own.matches != nil {
		return sniffed == own
	}
	_, err := own.describe(file)
	return err == nil
}

// Load reads a dropped file, which it tells by its bytes: a picture file or a RenderWare texture.
func Load(file *archive.Data) (*picture.Picture, error) {
	head, err := file.Head(texture.HeadSize)
	if err != nil {
		return nil, err
	}
	decode := texture.Decode
	if _, err := texture.SpecOf(head); err != nil {
		t := fileTypeNamed(Sniff(head[:min(len(head), archive.HeadSize)], file.Size()))
		if t == nil {
			return nil, asset.Mismatch(errors.New("it is no picture that Rummage reads: use a picture such as a PNG"))
		}
		if t.decode == nil {
			return nil, fmt.Errorf("the file is not a picture that can be read: use %s", loadable)
		}
		decode = t.decode
	}
	data, err := file.Bytes()
	if err != nil {
		return nil, err
	}
	return decode(data)
}

func fileTarget(_ *asset.View, e *archive.Entry, current *picture.Picture) (*Target, error) {
	kind := fileTypeNamed(e.Type)
	if fileWriters[kind.name].Encode == nil {
		const refusal = "a picture cannot be converted to %[1]s: only another %[1]s file can take its place"
		return nil, fmt.Errorf(refusal, strings.ToUpper(e.Type))
	}
	t := &Target{Writer: fileWriters[kind.name], Holder: e, Current: current, Decode: kind.decode}
	if current == nil {
		return t, nil
	}
	if actual, _ := fileTypeOf(e); actual != kind { // the game goes by the extension, so that is what to write
		t.Replace = nil
	} else if head, _ := e.Data.Head(headerRoom); OnlyCarriesPalette(head) {
		return nil, fmt.Errorf("%s only carries a palette: only another PCX file can take its place", e.Name)
	}
	return t, nil
}
