package search

import (
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"rummage/app/internal/document"
	"rummage/app/internal/games"
	"rummage/formats"
	"rummage/formats/archive"
)

// IsDisc reports whether a path is a disc image's.
func IsDisc(path string) (is bool) {
	_ = onDisk(path).use(func(format *archive.Format, _ *archive.Data) error { // what cannot be read is none
		is = games.Of(format).IsDisc()
		return nil
	})
	return is
}

// within hands use the archives at or under a path that leads into a file.
func within(path string, use func(iter.Seq[source])) error {
	outer, err := document.Open(document.DiskPath(path), formats.Open)
	if err != nil {
		return err
	}
	defer outer.Close()
	under := strings.Trim(strings.ReplaceAll(path[len(outer.Path):], `\`, "/"), "/")
	if under != "" && !slices.ContainsFunc(outer.Contents.Entries(), liesUnder(under)) {
		return fmt.Errorf("%s holds nothing at %s", outer.Path, under)
	}
	use(archivesIn(outer.Path, outer.Contents, liesUnder(under)))
	return nil
}

func liesUnder(key string) func(*archive.Entry) bool {
	folder := strings.ToLower(key) + "/"
	return func(e *archive.Entry) bool { return key == "" || strings.HasPrefix(strings.ToLower(e.Key)+"/", folder) }
}

// IsNamedAsArchive is how the archives on a disc are found. To tell them by
// their bytes would unpack a chunk of a packed disc for every file on it.
func IsNamedAsArchive(e *archive.Entry) bool {
	return slices.ContainsFunc(formats.Containers(), func(f *archive.Format) bool {
		return slices.Contains(f.Extensions, "."+e.Type)
	})
}

func archivesIn(path string, c *archive.Contents, wanted func(*archive.Entry) bool) iter.Seq[source] {
	return func(yield func(source) bool) {
		for _, e := range c.Entries() {
			if !IsNamedAsArchive(e) || !wanted(e) {
				continue
			}
			use := func(use func(*archive.Format, *archive.Data) error) error {
				data, err := e.Data.Seekable()
				if err != nil {
					return err
				}
				return identify(data, data.Size(), use)
			}
			if !yield(source{path + string(filepath.Separator) + filepath.FromSlash(e.Key), use, true}) {
				return
			}
		}
	}
}
