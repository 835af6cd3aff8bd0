// Package ho is the family of Heavy Iron's later games, whose archives are HO files.
package ho

import (
	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/formats/archive"
	"rummage/formats/fsb"
	container "rummage/formats/ho"
)

// Family is the games.
var Family = &asset.Family{
	Container: container.Format,
	Loose:     fsb.Format,
	Types: map[string]*asset.Type{
		"Texture": textureRow(), "GEN_TextureResource": textureRow(), fsb.SampleType: sampleRow(),
	},
	Other: &asset.Type{Kind: asset.Others},
}

// textureRow is for a descriptor, whose pixels lie in a second asset.
func textureRow() *asset.Type {
	row := pictures.Form{Describe: describe, Decode: decode, Target: target}.Row()
	row.Holder = blobOf
	row.IsOwnForm = func(_ *asset.View, file asset.File) bool { return file.Extension() == ".bin" }
	row.Uses = func(v *asset.View, _ *archive.Contents, e *archive.Entry) []asset.Reference {
		if blob := blobOf(v, e); blob != nil {
			return []asset.Reference{asset.Refer(blob, 0, "pixels")}
		}
		return nil
	}
	return row
}
