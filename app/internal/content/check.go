package content

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"rummage/app/internal/content/links"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// Check reads all of a file and lists what is wrong with it, errors first. v is a view of its contents.
func Check(ctx context.Context, file *document.File, v *View, progress document.Progress) ([]archive.Problem, error) {
	problems, lost := slices.Clone(file.Problems), map[string]bool{}
	for _, p := range problems {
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
			problems = append(problems, checkEntry(ctx, file, v, e)...)
		}
	}
	problems = slices.Concat(problems, Advice(v.Contents, file.Path))
	if v.Format.NameIsIdentity {
		problems = append(problems, links.Check(v.Library())...)
	}
	slices.SortStableFunc(problems, func(a, b archive.Problem) int { return rank(a) - rank(b) })
	return problems, nil
}

func rank(p archive.Problem) int {
	if p.Fatal {
		return 0
	}
	return 1
}

// Advice is what the games would not put up with in c, saved at path. It reads no more than the sound tables.
func Advice(c *archive.Contents, path string) []archive.Problem {
	advice := sounds.Check(c)
	if c.Format.Advise != nil {
		advice = append(advice, c.Format.Advise(c, filepath.Base(path))...)
	}
	return advice
}

func checkEntry(ctx context.Context, file *document.File, v *View, e *archive.Entry) []archive.Problem {
	var err error
	switch {
	case e.Data.Err() != nil:
		err = e.Data.Err()
	case IsLoose(v.Contents):
		if err = v.decodes(ctx, e); errors.Is(err, sounds.ErrNeedsFFmpeg) {
			return []archive.Problem{archive.Warningf(e.Key, "not checked: %v", err)}
		}
	case file.Verify != nil:
		return file.Verify(e)
	default:
		_, err = e.Data.WriteTo(io.Discard)
	}
	if err != nil {
		return []archive.Problem{archive.Errorf(e.Key, "%v", err)}
	}
	return nil
}

func (v *View) decodes(ctx context.Context, e *archive.Entry) error {
	converted, err := v.convert(ctx, e, false)
	if err != nil || KindOf(e) != Sound {
		return err
	}
	// A sound is decoded only as it is written.
	for _, write := range converted.files {
		if err := write(io.Discard); err != nil {
			return err
		}
	}
	return nil
}

// NewAdvice is the part of [Advice] to give after a save: what was not known before
// it, and always what concerns the file as a whole.
func NewAdvice(c *archive.Contents, path string, known []archive.Problem) []archive.Problem {
	old := make(map[archive.Problem]bool, len(known))
	for _, p := range known {
		old[p] = p.Key != ""
	}
	return slices.DeleteFunc(Advice(c, path), func(p archive.Problem) bool { return old[p] })
}
