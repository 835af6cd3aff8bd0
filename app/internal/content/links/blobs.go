package links

import (
	"context"

	"rummage/app/internal/content/pictures"
	"rummage/formats/archive"
)

// addBlobs ties each HO texture to the asset that holds its pixels.
func (x *Index) addBlobs(ctx context.Context, c *archive.Contents) error {
	for _, e := range c.Entries() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if blob := pictures.Blob(c, e); blob != nil {
			x.add(refer(e, 0), refer(blob, 0), "pixels", false)
		}
	}
	return nil
}
