package content

import (
	"io"
	"path/filepath"
	"slices"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/naming"
	"rummage/app/internal/document"
	"rummage/app/internal/fixture"
	"rummage/formats/archive"
)

// FuzzArchive takes whatever opens through check, export and the links.
func FuzzArchive(f *testing.F) {
	for _, c := range append(samples(), withHOTexture()) {
		f.Add(must(archive.Build(c.Format.Write, c)))
	}
	for _, seed := range [][]byte{fixture.Interleaved(), fixture.PNG(0), fixture.WAV(0)} {
		f.Add(seed)
	}
	f.Setenv("PATH", f.TempDir()) // so that no input starts ffmpeg
	f.Fuzz(func(t *testing.T, file []byte) {
		opened, err := Read(archive.FromBytes(file), "test")
		if err != nil {
			return
		}
		view := viewOf(opened.Contents)
		must(Check(t.Context(), &document.File{Archive: opened, Path: "test"}, view, nil))
		must(InUse(t.Context(), view, view.Entries()))
		names := naming.Of(view.Contents)
		for _, e := range view.Entries() {
			view.Summary(e)
			paths := []string{names.Raw(e, ".bin")}
			converted, err := convert(t.Context(), view, e, asset.ExportOptions{})
			for at := 0; err == nil && at < len(converted.Files); at++ {
				paths, err = append(paths, names.Converted(e, converted.Files[at].Extension, at, len(converted.Files))), converted.Files[at].Write(io.Discard)
			}
			if slices.ContainsFunc(paths, func(path string) bool { return !filepath.IsLocal(path) }) {
				t.Errorf("%q would be exported to %q", e.Name, paths)
			}
		}
	})
}

// FuzzDroppedFile drops any bytes on each entry in turn, and as a new file. What is taken must save and read back.
func FuzzDroppedFile(f *testing.F) {
	archives := append(samples(), withHOTexture(), must(Read(archive.FromBytes(fixture.Interleaved()), "")).Contents)
	for which, c := range archives {
		for at, e := range c.Entries() {
			f.Add(must(e.Data.Bytes()), uint8(which), uint8(at), true)
			f.Add(exported(c, c.Entries()[(at+1)%len(c.Entries())]), uint8(which), uint8(at), false)
		}
	}
	f.Setenv("PATH", f.TempDir()) // so that no input starts ffmpeg
	f.Fuzz(func(t *testing.T, data []byte, which, at uint8, raw bool) {
		c := archives[int(which)%len(archives)]
		draft, files, o := c.Clone(), []asset.File{file("dropped", data)}, asset.ImportOptions{Raw: raw}
		_, replaceErr := Replace(t.Context(), draftOf(draft), c.Entries()[int(at)%len(c.Entries())].Key, files, o)
		_, addErr := Add(t.Context(), draftOf(draft), files, o)
		if replaceErr != nil && addErr != nil && !document.Same(c, draft) {
			t.Fatalf("a drop that failed changed the draft: %v; %v", replaceErr, addErr)
		}
		saved := reopened(draft)
		for _, e := range draft.Entries() {
			if !must(saved.Entry(e.Key).Data.Equal(e.Data)) {
				t.Errorf("%s read back with other bytes", e.Name)
			}
		}
	})
}
