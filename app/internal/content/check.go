package content

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"sync"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// Check reads all of a file and lists what is wrong with it, errors first. v is a view of its contents.
func Check(ctx context.Context, file *document.File, v *asset.View, progress document.Progress) (asset.Notes, error) {
	problems := sync.OnceValues(func() (asset.Notes, error) { return Problems(ctx, v) })
	go func() {
		defer func() { _ = recover() }() // the call below gives the same panic, or result, to the caller
		_, _ = problems()
	}()
	var notes asset.Notes
	notes.AddProblems(irregular, file.Problems...)
	lost := map[string]bool{}
	for _, p := range file.Problems {
		lost[p.Key] = lost[p.Key] || p.Fatal
	}
	for at, e := range v.Entries() {
		if ctx.Err() != nil {
			break
		}
		if progress != nil {
			progress(float64(at) / float64(len(v.Entries())))
		}
		if e.Data.Err() == nil || !lost[e.Key] {
			notes = append(notes, readThrough(ctx, file, v, e)...)
		}
	}
	broken, err := problems()
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	notes = append(notes, broken...)
	isError := func(n asset.Note) bool { return n.Severity == asset.Error }
	errs := slices.DeleteFunc(slices.Clone(notes), func(n asset.Note) bool { return !isError(n) })
	return append(errs, slices.DeleteFunc(notes, isError)...), nil
}

// FaultsOfTheFile is what reading the saved file found wrong, but for the entries that have changed since.
func FaultsOfTheFile(state document.State) (notes asset.Notes) {
	if state.File == nil {
		return nil
	}
	notes.AddProblems(irregular, state.File.Problems...)
	return slices.DeleteFunc(notes, func(n asset.Note) bool {
		return state.Contents.Entry(n.Key) != state.Saved.Entry(n.Key)
	})
}

const irregular asset.Code = "irregular"

func readThrough(ctx context.Context, file *document.File, v *asset.View, e *archive.Entry) (notes asset.Notes) {
	err := e.Data.Err()
	switch {
	case err != nil:
	case IsLoose(v.Contents):
		notes, err = decodes(ctx, v, e)
	case file.Verify != nil:
		notes.AddProblems("checksum", file.Verify(e)...)
	default:
		_, err = e.Data.WriteTo(io.Discard)
	}
	if errors.Is(err, asset.ErrNeedsFFmpeg) {
		notes.Warn("not-checked", e.Key, "not checked: %v", err)
	} else if err != nil {
		notes.AddProblems(asset.Damaged, archive.Errorf(e.Key, "%v", err))
	}
	return notes
}

// decodes exports to nowhere, since a sound is decoded only as it is written.
func decodes(ctx context.Context, v *asset.View, e *archive.Entry) (damage asset.Notes, err error) {
	converted, err := convert(ctx, v, e, asset.ExportOptions{})
	for _, file := range converted.Files {
		if err == nil {
			err = file.Write(io.Discard)
		}
	}
	return slices.DeleteFunc(converted.Notes, func(n asset.Note) bool { return n.Code != asset.Damaged }), err
}
