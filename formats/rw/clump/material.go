package clump

import (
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
	return m, errors.Join(f.err, err)
}
