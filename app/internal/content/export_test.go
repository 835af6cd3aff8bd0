package content

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/naming"
	"rummage/formats/archive"
)

func exportOne(t *testing.T, c *archive.Contents, start, folder string, o ExportOptions) Exported {
	return must(Export(t.Context(), viewOf(c), []*archive.Entry{find(c, start)}, folder, o))[0]
}

func TestExportOverwritesOnlyWhenAsked(t *testing.T) {
	eachContainer(t, func(t *testing.T, c *archive.Contents) {
		folder := t.TempDir()
		path := filepath.Join(folder, exportOne(t, c, "line1", folder, ExportOptions{}).Paths[0])
		if again := exportOne(t, c, "line1", folder, ExportOptions{}); again.Err != nil {
			t.Errorf("the same file is in the way: %v", again.Err)
		}
		for _, edited := range []string{"Line", "Line 1 and more", "Line X"} {
			write(path, []byte(edited))
			if got := exportOne(t, c, "line1", folder, ExportOptions{}); !errors.Is(got.Err, ErrExists) || string(must(os.ReadFile(path))) != edited {
				t.Errorf("%q was overwritten, with %v", edited, got.Err)
			}
		}
		exportOne(t, c, "line1", folder, ExportOptions{Overwrite: true})
		if got := must(os.ReadFile(path)); string(got) != "Line 1" || len(must(os.ReadDir(filepath.Dir(path)))) != 1 {
			t.Errorf("the file holds %q, or has company", got)
		}
	})
}

func TestExportNeverFollowsALinkOutOfItsFolder(t *testing.T) {
	eachContainer(t, func(t *testing.T, c *archive.Contents) {
		name := naming.Of(c).Raw(find(c, "data1"), viewOf(c).Type(find(c, "data1")).RawExtension())
		top, _, _ := strings.Cut(name, "/")
		for _, link := range [][2]string{{name, "precious"}, {name, "absent"}, {top, "."}} {
			for _, overwrite := range []bool{false, true} {
				folder, outside := t.TempDir(), t.TempDir()
				write(filepath.Join(outside, "precious"), []byte("mine"))
				check(os.MkdirAll(filepath.Dir(filepath.Join(folder, link[0])), 0o755))
				if os.Symlink(filepath.Join(outside, link[1]), filepath.Join(folder, link[0])) != nil {
					t.Skip("links cannot be made here")
				}
				got := exportOne(t, c, "data1", folder, ExportOptions{ExportOptions: asset.ExportOptions{Raw: true}, Overwrite: overwrite})
				if len(must(os.ReadDir(outside))) != 1 || string(must(os.ReadFile(filepath.Join(outside, "precious")))) != "mine" {
					t.Errorf("it wrote through the link %v", link)
				}
				if replacesLink := overwrite && link[0] == name; (got.Err == nil) != replacesLink {
					t.Errorf("the link %v gave %v", link, got.Err)
				}
			}
		}
	})
}

func TestExportGoesOnPastBadEntries(t *testing.T) {
	c, folder := sample("hip-bfbb-gc").Clone(), t.TempDir()
	must(c.SetData(find(c, "wall1").Key, archive.FromBytes([]byte("no texture"))))
	must(c.SetData(find(c, "wall2").Key, archive.Missing(9, errors.New("truncated"))))
	results := must(Export(t.Context(), viewOf(c), must(Select(c, []string{"wall*", "line1"}, "")), folder, ExportOptions{}))
	if raw := results[0]; len(raw.Notes.Lines()) != 1 || string(must(os.ReadFile(filepath.Join(folder, raw.Paths[0])))) != "no texture" {
		t.Errorf("what cannot be converted gave %+v", raw)
	}
	if wantError(t, results[1].Err, "truncated"); len(results[1].Paths) != 0 || len(results[2].Paths) != 1 {
		t.Errorf("got %+v", results[1:])
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Export(ctx, viewOf(c), c.Entries(), t.TempDir(), ExportOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled export gave %v", err)
	}
}
