package content

import (
	"context"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

// Measure is [asset.Type.Measure], or for a type with none what its value tells. What cannot be read has none.
func Measure(ctx context.Context, v *asset.View, e *archive.Entry) asset.Measure {
	switch row := v.Type(e); {
	case e.Data.Err() != nil:
		return asset.Measure{}
	case row.Measure != nil:
		return row.Measure(v, e)
	case row.Kind == asset.Models:
		value, err := v.Decode(ctx, e)
		if scene, is := value.(asset.Scene); is && err == nil {
			return asset.Counted(scene.Triangles(), "triangle")
		}
	case row.Kind == asset.Texts && row.Words != nil:
		if text, err := row.Words(v, e); err == nil {
			return measureText(text)
		}
	}
	return asset.Measure{Words: v.Summary(e)}
}

func measureText(text asset.Text) asset.Measure {
	if text.Spoken != nil {
		text.Words = text.Spoken(text.Words)
	}
	count := 0
	for range strings.FieldsSeq(text.Words) {
		count++
	}
	return asset.Counted(count, "word")
}
