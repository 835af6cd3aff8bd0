package content

import (
	"path"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/sniff"
	"rummage/formats/archive"
	"rummage/formats/gltf"
)

// WithoutOutsideFiles leaves out the buffers and pictures that came with a .gltf, which reads them itself,
// and the unedited .glb of an animation whose own bytes came too. Where entries are files, all go in as they are.
func WithoutOutsideFiles(c *archive.Contents, files []asset.File) []asset.File {
	if c.Format.NamesAreFiles {
		return files
	}
	outside, twins := map[string]bool{}, map[string]bool{}
	for _, file := range files {
		if file.Extension() == ".anm" {
			twins[path.Join(file.Folder(), file.Stem()+".glb")] = true
		}
		if file.Extension() != ".gltf" {
			continue
		}
		if source, err := sniff.OpenGLTF(file); err == nil {
			for _, name := range source.Outside() {
				outside[path.Join(file.Folder(), name)] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(files), func(f asset.File) bool {
		return outside[f.Name] && f.Extension() != ".gltf" || twins[f.Name] && isUneditedGLB(f)
	})
}

// takesGLTF reports whether a file is one, for a type that one can stand for.
func takesGLTF(row *asset.Type, file asset.File) bool {
	return (row.Kind == asset.Models || row.Kind == asset.Animations) && sniff.IsGLTF(file)
}

// isUneditedGLB is for a drop of many files. Such a one is stale once its textures or
// its own bytes have been replaced, and must not undo that.
func isUneditedGLB(file asset.File) bool {
	if file.Extension() != ".glb" || file.Data.Size() > gltf.MaxFileSize {
		return false
	}
	data, err := file.Data.Bytes()
	return err == nil && gltf.Unedited(data)
}
