package sniff

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/formats/gltf"
)

// IsGLTF reports whether a file is a .glb or a .gltf, or is named as one.
func IsGLTF(file asset.File) bool {
	head, _ := file.Data.Head(4) // a fault shows when the file is read
	return gltf.Matches(head) || file.Extension() == ".gltf" || file.Extension() == ".glb"
}

// OpenGLTF lets a glTF read the files in its own folder, and no others.
func OpenGLTF(file asset.File) (*gltf.File, error) {
	if file.Data.Size() > gltf.MaxFileSize {
		return nil, errTooLarge
	}
	data, err := file.Data.Bytes()
	if err != nil {
		return nil, err
	}
	if file.Path == "" {
		return gltf.Open(data, nil)
	}
	return gltf.Open(data, func(name string) ([]byte, error) {
		data, err := readWithin(filepath.Dir(file.Path), filepath.FromSlash(name))
		return data, document.Cause(err)
	})
}

var errTooLarge = fmt.Errorf("it is over the limit of %d MiB", gltf.MaxFileSize>>20)

// readWithin follows no link that leads out of the folder.
func readWithin(folder, name string) ([]byte, error) {
	root, err := os.OpenRoot(folder)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	switch info, err := root.Stat(name); {
	case err != nil:
		return nil, err
	case !document.IsFile(info.Mode()):
		return nil, errors.New("it is not a plain file")
	case info.Size() > gltf.MaxFileSize:
		return nil, errTooLarge
	}
	return root.ReadFile(name)
}
