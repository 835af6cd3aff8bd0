package clump

import (
	"cmp"
	"errors"
	"math"

	"rummage/formats/internal/wire"
	"rummage/formats/model"
	"rummage/formats/rw/internal/chunk"
)

// nextMaterial, in a material list, stands for the next material chunk. Any other value repeats an earlier entry.
const nextMaterial = math.MaxUint32

// readMaterials reads the material list of a geometry or a world.
func readMaterials(owner node) ([]model.Material, error) {
	list, err := owner.child(materialListChunk)
	if err != nil || len(list) == 0 {
		return nil, err
	}
	stored, err := list.children(materialChunk)
	if err != nil {
		return nil, err
	}
	f := list.fields("material list")
	materials := make([]model.Material, f.count(4))
	for i := range materials {
		switch earlier := f.u32(); {
		case uint64(earlier) < uint64(i):
			materials[i] = materials[earlier]
		case earlier != nextMaterial || len(stored) == 0:
			return nil, errors.New("the material list names a material that it does not hold")
		default:
			if materials[i], err = readMaterial(stored[0]); err != nil {
				return nil, err
			}
			stored = stored[1:]
		}
	}
	return materials, f.err
}

func readMaterial(material node) (model.Material, error) {
	f := material.fields("material")
	f.skip(4)
	m := model.Material{Color: f.rgba()}
	texture, err := material.child(textureChunk)
	stored, _ := chunk.Find(texture, chunk.String)
	m.TextureName = wire.Name(stored.Body)
	m.Sampler = samplerOf(texture.fields("texture").u32())
	return m, errors.Join(f.err, err)
}

// A sampler word has the filter in its low byte, then a nibble each for what lies beyond the edges in U and V.
const (
	filterNearest          = 1
	filterMipNearest       = 3
	filterLinearMipNearest = 5 // it mixes two mips, but takes the nearest texel of each
	filterTrilinear        = 6
)

var (
	wraps     = [16]model.Wrap{2: model.Mirror, 3: model.Clamp, 4: model.Clamp}
	wrapWords = map[model.Wrap]uint32{model.Repeat: 1, model.Mirror: 2, model.Clamp: 3}
)

func samplerOf(word uint32) model.Sampler {
	filter, u, v := word&0xFF, word>>8&15, word>>12&15
	return model.Sampler{
		U:       wraps[u],
		V:       wraps[cmp.Or(v, u)], // early versions have one mode for both
		Nearest: filter == filterNearest || filter == filterMipNearest || filter == filterLinearMipNearest,
	}
}

func samplerWord(s model.Sampler) uint32 {
	word := wrapWords[s.U]<<8 | wrapWords[s.V]<<12
	if s.Nearest {
		return word | filterNearest
	}
	return word | filterTrilinear
}
