package ho

import (
	"context"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/sounds"
	"rummage/formats/archive"
	"rummage/formats/fsb"
)

// sampleRow is for a sound in one of the FSB4 banks that lie beside the archives.
func sampleRow() *asset.Type {
	row := sounds.Form{Read: readSample}.Row()
	row.Replace, row.ReplaceParts = nil, nil
	row.CheckRaw = func(*asset.View, *archive.Entry, *archive.Data) error { return fsb.ErrReadOnly }
	export := row.Export
	row.Export = func(
		ctx context.Context, v *asset.View, e *archive.Entry, o asset.ExportOptions,
	) (asset.Conversion, error) {
		converted, err := export(ctx, v, e, o)
		converted.WithRaw = isXMA(e) // no real XMA has been through ffmpeg this way
		return converted, err
	}
	return row
}

func readSample(_ *asset.View, e *archive.Entry) ([]asset.Sound, error) {
	sample, err := fsb.SampleOf(e)
	if err != nil {
		return nil, err
	}
	found := []asset.Sound{sounds.FromSample(sample)}
	sounds.Label(found, e.Key, e.Name, "sound")
	return found, nil
}

func isXMA(e *archive.Entry) bool {
	found, err := readSample(nil, e)
	return err == nil && found[0].Codec == string(fsb.XMA)
}
