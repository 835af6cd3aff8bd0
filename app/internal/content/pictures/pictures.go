// Package pictures turns entries into pictures, and dropped files into entries.
//
// Three kinds of entry hold pictures: RenderWare textures, the textures of HO archives,
// whose pixels lie in a second entry, and picture files. A file is read as whatever its
// bytes say it is, and by its extension only when they do not say.
package pictures

import (
	"fmt"
	"image/color"

	"rummage/formats/archive"
	"rummage/formats/picture"
	"rummage/formats/rw/texture"
)

// Info is what a picture's header tells.
type Info = picture.Info

// DecodeOptions are the user's choices about how to read an entry.
type DecodeOptions struct {
	// Palette stands in for the one that a GAF or a TNT would find in its archive.
	Palette color.Palette
	// Swatches shows the palette of a PCX that exists only to carry one. It is for
	// previews: an export gives the PCX's own few pixels.
	Swatches bool
}

// Is reports whether an entry's type is one of pictures.
func Is(e *archive.Entry) bool {
	return isRenderWare(e) || isHOTexture(e) || fileTypeNamed(e.Type) != nil
}

func isRenderWare(e *archive.Entry) bool { return e.Type == "RWTX" || e.Type == "TEXS" }

// Describe reads no more of an entry than its headers take.
func Describe(c *archive.Contents, e *archive.Entry) (Info, error) {
	switch {
	case isRenderWare(e):
		return fromHead(texture.HeadSize, texture.Describe)(e.Data)
	case isHOTexture(e):
		t, err := findHOTexture(c, e)
		if err != nil {
			return Info{}, err
		}
		return t.describe()
	}
	t, err := fileTypeOf(e)
	if err != nil {
		return Info{}, err
	}
	return t.describe(e.Data)
}

// Decode reads an entry's frames and mips.
func Decode(c *archive.Contents, e *archive.Entry, o DecodeOptions) (*picture.Picture, error) {
	if isHOTexture(e) {
		t, err := findHOTexture(c, e)
		if err != nil {
			return nil, err
		}
		return t.decode()
	}
	data, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	if isRenderWare(e) {
		return texture.Decode(data)
	}
	t, err := fileTypeOf(&archive.Entry{Name: e.Name, Type: e.Type, Data: archive.FromBytes(data)})
	switch {
	case err != nil:
		return nil, err
	case t.decodeWith != nil:
		return decodeWithPalette(c, e, o.Palette, func(p color.Palette) (*picture.Picture, error) { return t.decodeWith(data, p) })
	case o.Swatches && t.name == "pcx" && onlyCarriesPalette(data):
		return decodePalette(data)
	}
	return t.decode(data)
}

// Load reads a dropped file, which it tells by its bytes: a picture file or a RenderWare texture.
func Load(file *archive.Data) (*picture.Picture, error) {
	if _, err := specOf(file); err == nil {
		return Decode(nil, &archive.Entry{Type: "RWTX", Data: file}, DecodeOptions{})
	}
	t, err := sniffData(file)
	if err != nil {
		return nil, err
	}
	if t == nil || t.decode == nil {
		return nil, fmt.Errorf("the file is not a picture that can be read: use %s", loadable)
	}
	data, err := file.Bytes()
	if err != nil {
		return nil, err
	}
	return t.decode(data)
}
