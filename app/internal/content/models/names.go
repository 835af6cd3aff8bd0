// Package models turns a HIP's model and level assets into scenes, with their textures.
package models

import (
	"errors"
	"io"

	"rummage/formats/archive"
	"rummage/formats/gltf"
	"rummage/formats/hip"
	"rummage/formats/model"
	"rummage/formats/rw/clump"
)

// ErrNothingToDraw is the error for an intact asset that has no triangles.
var ErrNothingToDraw = errors.New("there is nothing to draw: it is empty, or holds only a level's collision data")

// Is reports whether e is a model or part of a level's geometry.
func Is(e *archive.Entry) bool { return e.Type == "MODL" || isTerrain(e) }

func isTerrain(e *archive.Entry) bool { return e.Type == "JSP" || e.Type == "BSP" }

// TextureNames lists the textures that a model asks for.
func TextureNames(e *archive.Entry) ([]string, error) {
	data, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	return clump.TextureNames(data)
}

// TextureKey is the key of the asset that a model's texture name refers to.
func TextureKey(name string) string { return hip.Key(hip.NameID(name + ".RW3")) }

// WriteGLB writes a scene as binary glTF, with its textures.
func WriteGLB(w io.Writer, scene *model.Scene) error { return gltf.Write(w, scene) }
