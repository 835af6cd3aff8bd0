// Package island generates the demo's level: a small island with a lighthouse, whose door a button opens.
package island

import (
	"fmt"
	"image"

	"rummage/app/internal/games/evilengine/objects"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/model"
	"rummage/formats/rw/clump"
)

// Build adds the level to a HIP for BFBB. addTexture is given each texture's whole
// asset name, such as "terrain_sand.RW3". The level's emitter plays a sound called
// "door_chime", which is the caller's to add.
func Build(draft *archive.Contents, addTexture func(name string, img *image.NRGBA) error) error {
	for _, t := range textures {
		if err := addTexture(t.name+".RW3", t.at.Image(t.side, t.side)); err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
	}
	add := func(name, typeCode string, data []byte, err error) error {
		if err == nil {
			_, err = draft.Add(archive.Entry{Name: name, Type: typeCode, Data: archive.FromBytes(data)})
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	}
	placed := things()
	terrain := &shape{append(land(placed).parts, sea().parts...)}
	for _, m := range []struct {
		name, typeCode string
		shape          *shape
	}{
		{"island", "JSP", terrain},
		{"lighthouse", "MODL", lighthouse()}, {"door", "MODL", door()}, {"palm", "MODL", palm()},
		{"sailboat", "MODL", sailboat()}, {"crate", "MODL", crate()},
		{"button", "MODL", button()}, {"pier", "MODL", pier()}, {"boulder", "MODL", boulder()}, {"skydome", "MODL", skydome()},
	} {
		data, err := clump.Write([]clump.Atomic{{Matrix: model.Identity(), Parts: m.shape.parts}})
		if err := add(m.name, m.typeCode, data, err); err != nil {
			return err
		}
	}
	if err := addPenguin(draft.Platform, add); err != nil {
		return err
	}
	return addThings(draft, placed)
}

// addThings adds them all before it sets any field, as they name each other.
func addThings(draft *archive.Contents, all []thing) error {
	for _, t := range all {
		if _, err := draft.Add(t.blank(draft.Platform)); err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
	}
	for _, t := range all {
		if err := objects.Edit([]*archive.Contents{draft}, hip.Key(hip.NameID(t.name)), t.edits); err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
	}
	return nil
}
