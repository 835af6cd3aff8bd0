package pictures

import "rummage/formats/archive"

// Blob returns the asset that holds an HO texture's pixels. It is nil for any
// other entry, and for a texture whose pixels cannot be found.
func Blob(c *archive.Contents, e *archive.Entry) *archive.Entry {
	if !isHOTexture(e) {
		return nil
	}
	descriptor, _ := e.Data.Head(xbox360DescriptorSize)
	blob, _ := findBlob(c, e, descriptor)
	return blob
}
