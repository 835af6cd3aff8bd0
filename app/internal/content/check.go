package content

import (
	"context"
	"errors"
	"io"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// Check reads all of a file and lists what is wrong with it, errors first. v is a view of its contents.
func Check(ctx context.Context, file *document.File, v *asset.View, progress document.Progress) (asset.Notes, error) {
	var notes, broken asset.Notes
	notes.AddProblems("irregular", file.Problems...)
	lost := map[string]bool{}
	for _, p := range file.Problems {
		lost[p.Key] = lost[p.Key] || p.Fatal
	}
	for at, e := range v.Entries() {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if progress != nil {
			progress(float64(at) / float64(len(v.Entries())))
		}
		if e.Data.Err() == nil || !lost[e.Key] {
			notes = append(notes, readThrough(ctx, file, v, e)...)
		}
		if check := v.Type(e).Check; check != nil {
			broken = append(broken, check(v, e)...)
		}
	}
	notes = slices.Concat(notes, Advice(v), broken)
	isError := func(n asset.Note) bool { return n.Severity == asset.Error }
	errs := slices.DeleteFunc(slices.Clone(notes), func(n asset.Note) bool { return !isError(n) })
	return append(errs, slices.DeleteFunc(notes, isError)...), nil
}

func readThrough(ctx context.Context, file *document.File, v *asset.View, e *archive.Entry) (notes asset.Notes) {
	err := e.Data.Err()
	switch {
	case err != nil:
	case IsLoose(v.Contents):
		err = decodes(ctx, v, e)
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
func decodes(ctx context.Context, v *asset.View, e *archive.Entry) error {
	converted, err := convert(ctx, v, e, asset.ExportOptions{})
	for _, file := range converted.Files {
		if err == nil {
			err = file.Write(io.Discard)
		}
	}
	return err
}

// Advice is what the games would not put up with in an archive as a whole.
func Advice(v *asset.View) (notes asset.Notes) {
	for _, rule := range v.Family.Rules {
		notes = append(notes, rule(v)...)
	}
	if v.Format.Advise != nil {
		notes.AddProblems("not-loaded", v.Format.Advise(v.Contents, v.Name)...)
	}
	return notes
}

// NewAdvice is the part of [Advice] to give after a save: what was not known before
// it, and always what concerns the file as a whole.
func NewAdvice(v *asset.View, known asset.Notes) asset.Notes {
	old := make(map[asset.Note]bool, len(known))
	for _, note := range known {
		old[note] = note.Key != ""
	}
	return slices.DeleteFunc(Advice(v), func(note asset.Note) bool { return old[note] })
}
