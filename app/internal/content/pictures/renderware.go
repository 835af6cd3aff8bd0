package pictures

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/picture"
	"rummage/formats/rw/texture"
)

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
		if !isRenderWare(other) {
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

// versionWarning is for a texture that goes into an archive as its bytes.
func versionWarning(c *archive.Contents, e *archive.Entry) []string {
	const afterBFBB = 0x36000
	spec, err := specOf(e.Data)
	if err != nil || spec.Version() < afterBFBB || c.Game != hip.BFBB && c.Game != hip.Scooby {
		return nil
	}
	return []string{fmt.Sprintf("The texture is from a later RenderWare than %s reads. Export it and drop the PNG on it to convert it.", c.Game)}
}

func renderWareTarget(c *archive.Contents, e *archive.Entry, current *picture.Picture) (*target, error) {
	spec, err := specOf(e.Data)
	if err != nil || current == nil {
		platform := platformFor(c, e)
		if platform == "" {
			return nil, errors.New("the archive does not say which platform it is for, so a texture cannot be made for it")
		}
		spec = texture.Spec{Platform: platform, Stamp: stampFor(c.Game, platform), Sampler: spec.Sampler, Name: cmp.Or(spec.Name, innerName(e))}
	}
	encode := func(img *image.NRGBA) ([]byte, error) { return texture.New(spec, img) }
	t := &target{writer: stillWriter(encode, texture.Replace), holder: e, current: current, decode: texture.Decode, allowed: spec.Platform.Size}
	if spec.Platform == texture.PS2 && current != nil {
		t.fixedSize, t.encode = "a PlayStation 2 texture keeps its size", nil
	}
	t.advise = func(data []byte, result *picture.Picture) []string {
		return adviseOnTexture(t, spec.Platform, data, result)
	}
	return t, nil
}

func innerName(e *archive.Entry) string {
	name, _ := archive.EncodeName(strings.TrimSuffix(e.Name, ".RW3")) // the games do not use it, so none will do
	return string(name)
}

func adviseOnTexture(t *target, platform texture.Platform, data []byte, result *picture.Picture) (notes []string) {
	if t.current == nil {
		notes = append(notes, fmt.Sprintf("Made a %s texture for %s, in the format %s.", sizeText(result.Image().Rect.Size()), platform, result.Encoding))
		if platform == texture.PS2 || platform == texture.PC {
			notes = append(notes, fmt.Sprintf("New %s textures are untried: none of these games' own was at hand to compare with.", platform))
		}
		return notes
	}
	if before := t.holder.Data.Size(); int64(len(data)) > before {
		notes = append(notes, fmt.Sprintf("The texture grew from %d to %d bytes, and the game may not have the memory to spare.", before, len(data)))
	}
	if t.current.Alpha() == picture.Opaque && result.Alpha() != picture.Opaque {
		notes = append(notes, "The original was opaque, so a model may need a row in the level's PIPT table to show the transparency.")
	}
	if strings.HasPrefix(result.Encoding, "C4") || result.Encoding == "I4" {
		notes = append(notes, fmt.Sprintf("The original's format, %s, was kept, though Battle for Bikini Bottom does not show it on models.", result.Encoding))
	}
	return notes
}

// Convert gives the bytes that an entry of from should have in draft: a texture is
// re-encoded if it is for another platform, and anything else stays as it is.
func Convert(draft, from *archive.Contents, e *archive.Entry) (*archive.Data, []string, error) {
	if !isRenderWare(e) || e.Data.Size() == 0 {
		return e.Data, nil, nil
	}
	spec, err := specOf(e.Data)
	if err != nil {
		return nil, nil, err
	}
	if platform := platformFor(draft, &archive.Entry{}); platform == "" || platform == spec.Platform {
		return e.Data, versionWarning(draft, e), nil
	}
	p, err := Decode(from, e, DecodeOptions{})
	if err != nil {
		return nil, nil, err
	}
	t, err := renderWareTarget(draft, e, nil)
	if err != nil {
		return nil, nil, err
	}
	return t.convert(p, Options{})
}
