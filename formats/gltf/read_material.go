package gltf

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"path"
	"slices"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/imagefile"
	"rummage/formats/model"
)

type namedImage struct {
	name   string
	pixels *image.NRGBA
}

var blends = map[string]model.Blend{"MASK": model.CutOut, "BLEND": model.Blended}

// material also gives how its texture takes the UVs.
func (m *meshReader) material(index *int) (model.Material, textureUse) {
	var source material
	if index != nil {
		source = item(m.File, m.Materials, *index, "material")
	}
	_, unlit := source.Extensions[unlitExtension]
	out := model.Material{
		Color:       fromLinear(or(source.Surface.Color, 1, 1, 1, 1)),
		TextureName: source.Name,
		Blend:       blends[source.AlphaMode],
		Lit:         !unlit,
		OneSided:    !source.DoubleSided,
	}
	if source.Normals != nil || source.Glow != nil || source.Occlusion != nil || source.Surface.Roughness != nil {
		m.leaveOut("every map of the material %s but its base colour", cmp.Or(source.Name, fmt.Sprint(*index)))
	}
	if source.Surface.Texture == nil {
		return out, textureUse{}
	}
	t := item(m.File, m.Textures, source.Surface.Texture.Index, "texture")
	if t.Sampler != nil {
		s := item(m.File, m.Samplers, *t.Sampler, "sampler")
		out.Sampler = model.Sampler{U: wrapOf(s.WrapS), V: wrapOf(s.WrapT), Nearest: s.Magnify == glNearest}
	}
	if t.Source != nil {
		found := m.image(*t.Source)
		out.TextureName = cmp.Or(found.name, source.Name)
		out.Texture = found.pixels
	}
	return out, *source.Surface.Texture
}

func wrapOf(mode int) model.Wrap { return model.Wrap(max(slices.Index(wrapModes[:], mode), 0)) }

func (m *meshReader) image(index int) namedImage {
	found, known := m.images[index]
	if known {
		return found
	}
	source := item(m.File, m.Images, index, "image")
	found.name = source.Name
	if name, local := localPath(source.URI); local && found.name == "" {
		found.name = strings.TrimSuffix(path.Base(name), path.Ext(name))
	}
	var data []byte
	if source.BufferView != nil {
		data, _ = m.view(*source.BufferView)
	} else {
		data = m.fetch(source.URI)
	}
	if m.err != nil {
		return found
	}
	pixels, err := m.decode(data)
	if err != nil {
		m.failf("the image %s: %w", cmp.Or(found.name, fmt.Sprint(index)), err)
	}
	found.pixels = pixels
	m.images[index] = found
	return found
}

func (m *meshReader) decode(data []byte) (*image.NRGBA, error) {
	for _, format := range []*imagefile.Format{imagefile.PNG, imagefile.JPEG, imagefile.WebP} {
		if !format.Matches(data) {
			continue
		}
		info, err := format.Describe(archive.FromBytes(data))
		if err != nil {
			return nil, err
		}
		m.pixels += info.Width * info.Height
		if m.pixels > maxPixels {
			return nil, fmt.Errorf("the images are over the limit of %d pixels in all", maxPixels)
		}
		decoded, err := format.Decode(data)
		if err != nil {
			return nil, err
		}
		return decoded.Image(), nil
	}
	return nil, errors.New("it is neither a PNG nor a JPEG")
}

func (u textureUse) uvSet() int {
	if t := u.Extensions.Transform; t != nil && t.UVSet != nil {
		return *t.UVSet
	}
	return u.UVSet
}

// apply scales, turns and moves a UV, as a mapping node in Blender does.
func (u textureUse) apply(uv [2]float32) [2]float32 {
	t := u.Extensions.Transform
	if t == nil {
		return uv
	}
	offset, scale := or(t.Offset, 0, 0), or(t.Scale, 1, 1)
	sin, cos := math.Sincos(t.Rotation)
	x, y := float64(uv[0])*float64(scale[0]), float64(uv[1])*float64(scale[1])
	within := func(v float64) float32 { return float32(min(max(v, -maxNumber), maxNumber)) }
	return [2]float32{within(cos*x + sin*y + float64(offset[0])), within(cos*y - sin*x + float64(offset[1]))}
}

// fromLinear undoes [linear], for three channels or four.
func fromLinear(c []float32) color.NRGBA {
	stored := func(v float64) uint8 { return uint8(math.Round(255 * min(max(v, 0), 1))) }
	channel := func(v float32) uint8 {
		if v <= 0.0031308 {
			return stored(12.92 * float64(v))
		}
		return stored(1.055*math.Pow(float64(v), 1/2.4) - 0.055)
	}
	out := color.NRGBA{R: channel(c[0]), G: channel(c[1]), B: channel(c[2]), A: 255}
	if len(c) == 4 {
		out.A = stored(float64(c[3]))
	}
	return out
}
