// Package textures has the row for RenderWare textures.
package textures

import (
	"cmp"
	"errors"
	"image"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/picture"
	"rummage/formats/rw"
	"rummage/formats/rw/texture"
)

// Suffix ends the name of every texture that a model can find.
const Suffix = ".RW3"

// Form is how a texture is stored.
var Form = pictures.Form{Describe: describe, Decode: decode, Target: target, Takes: takes}

// Row makes the row.
func Row() *asset.Type {
	row := Form.Row()
	row.Extension = ".txd"
	row.StandsAlone = true
	row.Add = add
	row.Check = check
	row.IsOwnForm = isDictionary
	return row
}

func describe(_ *asset.View, e *archive.Entry) (picture.Info, error) {
	return pictures.FromHead(texture.HeadSize, texture.Describe)(e.Data)
}

func decode(_ *asset.View, e *archive.Entry) (*picture.Picture, error) {
	data, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	return texture.Decode(data)
}

func takes(v *asset.View, e *archive.Entry, file *archive.Data) bool {
	spec, err := specOf(file)
	return err == nil && spec.Platform == platformFor(v.Contents, e) && !isShared(v)
}

func isDictionary(v *asset.View, file asset.File) bool {
	head, _ := file.Data.Head(archive.HeadSize) // a fault shows when the file is read
	return rw.TypeOf(head, file.Data.Size()) == "RWTX" && !isShared(v) && !holdsSeveral(file)
}

// isShared reports whether textures lie in one dictionary, where each must keep its name and platform.
func isShared(v *asset.View) bool { return v.Format == rw.Format && len(v.Entries()) > 1 }

func specOf(d *archive.Data) (texture.Spec, error) {
	if d == nil {
		return texture.Spec{}, errors.New("the texture is empty")
	}
	head, err := d.Head(texture.HeadSize)
	if err != nil {
		return texture.Spec{}, err
	}
	return texture.SpecOf(head)
}

// platformFor is the archive's platform or, if it does not say, that of its textures.
func platformFor(c *archive.Contents, e *archive.Entry) texture.Platform {
	if c.Platform != "" {
		return texture.Platform(c.Platform)
	}
	for _, other := range append([]*archive.Entry{e}, c.Entries()...) {
		if other.Type != "RWTX" && other.Type != "TEXS" {
			continue
		}
		if spec, err := specOf(other.Data); err == nil {
			return spec.Platform
		}
	}
	return ""
}

// stampFor is the library version of a game's own textures.
func stampFor(game string, platform texture.Platform) uint32 {
	switch {
	case game == hip.Scooby:
		return texture.Stamp33
	case game == hip.BFBB && platform == texture.Xbox:
		return texture.Stamp35
	case game == hip.BFBB || game == "":
		return texture.Stamp34
	}
	return texture.Stamp37
}

func target(v *asset.View, e *archive.Entry, current *picture.Picture) (*pictures.Target, error) {
	spec, err := specOf(e.Data)
	if err != nil || current == nil {
		spec.Platform = platformFor(v.Contents, e)
		spec.Stamp = stampFor(v.Game, spec.Platform)
		spec.Name = cmp.Or(spec.Name, innerName(e))
	}
	if spec.Platform == "" {
		return nil, errors.New("the archive does not say which platform it is for, so a texture cannot be made for it")
	}
	encode := func(img *image.NRGBA) ([]byte, error) { return texture.New(spec, img) }
	t := &pictures.Target{
		Writer: pictures.StillWriter(encode, texture.Replace).WithMips(texture.ReplaceMips),
		Holder: e, Current: current, Decode: texture.Decode, Allowed: spec.Platform.Size,
	}
	if spec.Platform == texture.PS2 && current != nil {
		t.FixedSize = "a PlayStation 2 texture keeps its size"
		t.Encode = nil
	}
	t.Advise = func(data []byte, result *picture.Picture) asset.Notes { return advise(t, spec.Platform, data, result) }
	return t, nil
}

func innerName(e *archive.Entry) string {
	name, _ := archive.EncodeName(strings.TrimSuffix(e.Name, Suffix)) // the games do not use it
	return string(name)
}

func advise(t *pictures.Target, platform texture.Platform, data []byte, result *picture.Picture) (notes asset.Notes) {
	if t.Current == nil {
		size := result.Image().Rect.Size()
		notes.Tell("encoded", "Made a %d×%d texture for %s, in the format %s.",
			size.X, size.Y, platform, result.Encoding)
		if platform == texture.PS2 || platform == texture.PC {
			notes.Tell(asset.Untried,
				"New %s textures are untried: none of these games' own was at hand to compare with.", platform)
		}
		return notes
	}
	if before := t.Holder.Data.Size(); int64(len(data)) > before {
		notes.Tell("texture-grew",
			"The texture grew from %d to %d bytes, and the game may not have the memory to spare.", before, len(data))
	}
	if t.Current.Alpha() == picture.Opaque && result.Alpha() != picture.Opaque {
		notes.Tell("needs-pipe",
			"The original was opaque, so a model may need a row in the level's PIPT table to show the transparency.")
	}
	if strings.HasPrefix(result.Encoding, "C4") || result.Encoding == "I4" {
		notes.Tell("format-not-shown", "The original's format, %s, was kept, "+
			"though Battle for Bikini Bottom does not show it on models.", result.Encoding)
	}
	return notes
}
