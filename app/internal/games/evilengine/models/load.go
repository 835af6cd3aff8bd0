package models

import (
	"cmp"
	"context"
	"image"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/games/evilengine/textures"
	"rummage/formats/archive"
	"rummage/formats/model"
	"rummage/formats/rw"
	"rummage/formats/rw/clump"
)

// Load returns a model, or a piece of a level's geometry. Its textures are sought
// in each of library in turn: the archive itself, its partner, then boot.HIP.
func Load(ctx context.Context, e *archive.Entry, library []*archive.Contents) (*model.Scene, error) {
	scene, _, err := newLoader(ctx, library).scene(e)
	return scene, err
}

func (l *loader) scene(e *archive.Entry) (scene *model.Scene, notice string, err error) {
	if !isTerrain(e) {
		return l.character(e)
	}
	instances, err := l.instances(e)
	if err != nil {
		return nil, "", err
	}
	return &model.Scene{Instances: instances, Level: true}, "", nil
}

// loader reads each model and texture of a scene once.
type loader struct {
	ctx      context.Context
	library  []*archive.Contents
	textures map[string]texture
	pipes    map[uint32][]pipe // by model ID
}

type texture struct {
	pixels *image.NRGBA // nil if it is missing or cannot be decoded
	blend  model.Blend
}

func newLoader(ctx context.Context, library []*archive.Contents) *loader {
	l := &loader{ctx: ctx, library: present(library...), textures: map[string]texture{}}
	l.pipes = readPipes(l.library)
	return l
}

func present(archives ...*archive.Contents) []*archive.Contents {
	return slices.DeleteFunc(slices.Clone(archives), func(c *archive.Contents) bool { return c == nil })
}

// instances reads an asset for a level. A level's pieces each stand at their frame. A model is one
// mesh, since the game puts an object's matrix in place of its frames.
func (l *loader) instances(e *archive.Entry) ([]model.Instance, error) {
	data, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	atomics, err := clump.Read(data)
	if err != nil {
		return nil, err
	}
	var instances []model.Instance
	for n, atomic := range atomics {
		if len(atomic.Parts) == 0 {
			continue
		}
		if !isTerrain(e) {
			atomic.Matrix = model.Identity()
		}
		if len(instances) == 0 || instances[len(instances)-1].Matrix != atomic.Matrix {
			mesh := &model.Mesh{Name: e.Name}
			instances = append(instances, model.Instance{Key: e.Key, Name: e.Name, Mesh: mesh, Matrix: atomic.Matrix})
		}
		mesh, settings := instances[len(instances)-1].Mesh, l.pipeOf(e, n, len(atomics))
		for _, part := range atomic.Parts {
			if err := l.ctx.Err(); err != nil {
				return nil, err
			}
			mesh.Parts = append(mesh.Parts, finish(part, l.texture(part.Material.TextureName), settings, isTerrain(e)))
		}
	}
	if len(instances) == 0 {
		return nil, asset.ErrNothingToDraw
	}
	return instances, nil
}

func (l *loader) texture(name string) texture {
	key := TextureKey(name)
	found, known := l.textures[key]
	if known || name == "" {
		return found
	}
	for _, c := range l.library {
		if e := cmp.Or(c.Entry(key), looseTexture(c, name)); e != nil {
			if picture, err := textures.Form.Decode(nil, e); err == nil {
				found = texture{picture.Image(), blendOf(picture.Image())}
				break
			}
		}
	}
	l.textures[key] = found
	return found
}

// looseTexture finds a texture of a loose file, which has no ID.
func looseTexture(c *archive.Contents, name string) *archive.Entry {
	if c.Format != rw.Format {
		return nil
	}
	for _, e := range c.Entries() {
		if strings.EqualFold(e.Attrs.Get(rw.NameAttr), name) {
			return e
		}
	}
	return nil
}
