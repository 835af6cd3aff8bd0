package redfaction

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/formats/archive"
	"rummage/formats/imagefile"
)

// settleMips keeps NAME-mip1.tga and the rest in step with NAME.tga, which they stand for from afar.
// Those that the edit has changed itself stay as they are.
func settleMips(ctx context.Context, before, draft *asset.View) (notes asset.Notes, err error) {
	var changed []*archive.Entry
	untouched := map[string]*archive.Entry{}
	for _, e := range draft.Entries() {
		switch old := before.Entry(e.Key); {
		case e.Type != "tga":
		case old == nil || old.Data != e.Data:
			changed = append(changed, e)
		case strings.Contains(e.Name, "-"):
			untouched[strings.ToLower(e.Name)] = e
		}
	}
	for _, e := range changed {
		const mostMips = 16
		var stale []*archive.Entry
		for level := 1; level < mostMips && len(untouched) > 0; level++ {
			stem := strings.TrimSuffix(strings.ToLower(e.Name), ".tga")
			if mip := untouched[fmt.Sprintf("%s-mip%d.tga", stem, level)]; mip != nil {
				stale = append(stale, mip)
			}
		}
		switch {
		case stale == nil:
		case draft.Lenient || remake(ctx, draft, e, stale) != nil:
			notes.Warn("stale-mips", e.Key, "its mips (%s) still show the old picture, as the game will from afar: "+
				"replace them too", stale[0].Name)
		default:
			notes.Tell("mips-remade", "The %s of %s were made anew.", asset.Count(len(stale), "mip file"), e.Name)
		}
	}
	return notes, ctx.Err()
}

func remake(ctx context.Context, draft *asset.View, e *archive.Entry, mips []*archive.Entry) error {
	p, err := pictures.Load(e.Data)
	if err != nil {
		return err
	}
	// A TGA would go in as it is, and a PNG is fitted to each mip's size and depth.
	var png bytes.Buffer
	if err := imagefile.WritePNG(&png, p.Image()); err != nil {
		return err
	}
	files := []asset.File{{Data: archive.FromBytes(png.Bytes())}}
	for _, mip := range mips {
		if _, err := draft.Type(mip).Replace(ctx, draft, mip, files, asset.ImportOptions{}); err != nil {
			return err
		}
	}
	return nil
}
