package models

import (
	"fmt"
	"regexp"
	"strconv"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/model"
	"rummage/formats/rw/clump"
)

func readModel(e *archive.Entry) (*clump.Model, error) {
	data, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	return clump.ReadModel(data)
}

// character reads a MODL with its skeleton, and a mesh for each atomic. If the skin cannot be read,
// the scene is the rigid bind pose, and the notice says so.
func (l *loader) character(e *archive.Entry) (scene *model.Scene, notice string, err error) {
	m, err := readModel(e)
	if err != nil {
		return nil, "", err
	}
	scene = &model.Scene{Skeleton: m.Skeleton}
	if m.SkinErr != nil {
		scene.Skeleton = nil
		notice = fmt.Sprintf("its skin cannot be read, so it stands still: %v", m.SkinErr)
	}
	for n, atomic := range m.Atomics {
		mesh, settings := &model.Mesh{Name: e.Name}, l.pipeOf(e, n, len(m.Atomics))
		if len(m.Atomics) > 1 {
			mesh.Name = fmt.Sprintf("%s_part%02d", e.Name, n)
		}
		for _, part := range atomic.Parts {
			if err := l.ctx.Err(); err != nil {
				return nil, "", err
			}
			mesh.Parts = append(mesh.Parts, finish(part, l.texture(part.Material.TextureName), settings, false))
		}
		if len(mesh.Parts) > 0 {
			instance := model.Instance{Key: e.Key, Name: mesh.Name, Mesh: mesh, Matrix: model.Identity()}
			scene.Instances = append(scene.Instances, instance)
		}
	}
	if len(scene.Instances) == 0 {
		return nil, "", asset.ErrNothingToDraw
	}
	return scene, notice, nil
}

var partSuffix = regexp.MustCompile(`_part(\d{2,4})(\.\d{3})?$`)

// partNumber is the atomic that a mesh was exported from. One that names none comes after them all.
func partNumber(instance model.Instance) int {
	const last = 10_000
	found := partSuffix.FindStringSubmatch(instance.Name)
	if found == nil {
		return last
	}
	number, _ := strconv.Atoi(found[1]) // the pattern has only digits
	return number
}

func describeModel(v *asset.View, e *archive.Entry) (facts archive.Attrs) {
	data, _ := e.Data.Bytes() // unreadable, it has no bones
	if bones := clump.Bones(data); bones > 0 {
		facts = facts.With("Bones", strconv.Itoa(bones))
		facts = facts.With("Animations", strconv.Itoa(len(castOf.Of(v).animations[e])))
	}
	return facts
}
