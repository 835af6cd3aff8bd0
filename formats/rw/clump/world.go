package clump

import (
	"fmt"

	"rummage/formats/model"
)

// maxTreeDepth bounds a world's tree of planes. RenderWare's own limit is 64.
const maxTreeDepth = 256

type world struct {
	format    format
	materials []model.Material
	sectors   []Atomic
	triangles int
}

func readWorld(top node) ([]Atomic, error) {
	const longHeader = 64
	materials, err := readMaterials(top)
	if err != nil {
		return nil, err
	}
	f := top.fields("world")
	if len(f.rest) >= longHeader {
		f.skip(36)
	} else {
		f.skip(48)
	}
	w := world{format: format(f.u32()), materials: materials}
	if f.err != nil {
		return nil, f.err
	}
	if err := w.walk(top, 0); err != nil {
		return nil, err
	}
	return w.sectors, nil
}

func (w *world) walk(branch node, depth int) error {
	if depth > maxTreeDepth {
		return fmt.Errorf("the world's tree is deeper than the limit of %d", maxTreeDepth)
	}
	for _, c := range branch {
		if c.Type != planeChunk && c.Type != sectorChunk {
			continue
		}
		child, err := split(c)
		if err == nil && c.Type == planeChunk {
			err = w.walk(child, depth+1)
		} else if err == nil {
			err = w.readSector(child)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *world) readSector(sector node) error {
	f := sector.fields("sector")
	s := shape{format: w.format, materials: w.materials[f.index("material", len(w.materials)+1):]}
	f.skip(4) // the count of triangles, which the mesh list repeats
	vertices := f.u32()
	f.skip(32) // the bounding box, and two unused words
	if !s.format.has(isNative) {
		s.makeVertices(f, vertices)
		for i := range s.vertices {
			s.vertices[i].Position = f.vec3()
		}
		for i := 0; s.format.has(hasNormals) && i < len(s.vertices); i++ {
			s.vertices[i].Normal = f.byteNormal()
			f.skip(1)
		}
		s.readColorsAndUVs(f)
	}
	if f.err != nil {
		return f.err
	}
	parts, err := s.finish(sector)
	if w.triangles += (&model.Mesh{Parts: parts}).Triangles(); w.triangles > maxTriangles {
		return errTooLarge
	}
	if len(parts) > 0 {
		w.sectors = append(w.sectors, Atomic{model.Identity(), parts})
	}
	return err
}
