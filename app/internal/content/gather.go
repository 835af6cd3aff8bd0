package content

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/naming"
	"rummage/app/internal/document"
)

// Gathered is the files under some paths.
type Gathered struct {
	Files        []asset.File
	EmptyFolders []string // named as files are
	Failures     []error  // each names its file
}

// Gather lists files, and the files under folders, in the order that people count: 2 before 10.
// Within folders it leaves out what the system and version control put there.
func Gather(ctx context.Context, paths []string) Gathered {
	var g Gathered
	for _, p := range paths {
		name := p
		if absolute, err := filepath.Abs(p); err == nil {
			name = absolute
		}
		g.take(ctx, p, filepath.Base(name), nil)
	}
	return g
}

func (g *Gathered) take(ctx context.Context, file, name string, above []fs.FileInfo) {
	info, err := os.Stat(document.DiskPath(file))
	switch {
	case ctx.Err() != nil:
		return
	case err == nil && info.IsDir():
		// A link may lead back to a folder above.
		if !slices.ContainsFunc(above, func(a fs.FileInfo) bool { return os.SameFile(a, info) }) {
			err = g.takeFolder(ctx, file, name, append(above, info))
		}
	case err == nil && (above == nil || document.IsFile(info.Mode())):
		taken := asset.File{Name: norm.NFC.String(name), Path: file} // macOS stores an accent apart from its letter
		if taken.Data, err = document.Input(file); err == nil {
			g.Files = append(g.Files, taken)
		}
	}
	if err != nil {
		g.Failures = append(g.Failures, fmt.Errorf("%s: %w", file, document.Cause(err)))
	}
}

func (g *Gathered) takeFolder(ctx context.Context, folder, name string, above []fs.FileInfo) error {
	entries, err := os.ReadDir(folder)
	entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return naming.IsClutter(e.Name()) })
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return CompareNames(a.Name(), b.Name()) })
	if len(entries) == 0 {
		g.EmptyFolders = append(g.EmptyFolders, norm.NFC.String(name))
	}
	for _, entry := range entries {
		g.take(ctx, filepath.Join(folder, entry.Name()), path.Join(name, entry.Name()), above)
	}
	return err
}

// CompareNames orders without regard to letter case, and runs of digits by their value.
func CompareNames(a, b string) int {
	for a != "" && b != "" {
		if digitsA, digitsB := leadingDigits(a), leadingDigits(b); digitsA != "" && digitsB != "" {
			valueA, valueB := strings.TrimLeft(digitsA, "0"), strings.TrimLeft(digitsB, "0")
			if order := cmp.Or(len(valueA)-len(valueB), strings.Compare(valueA, valueB)); order != 0 {
				return order
			}
			a, b = a[len(digitsA):], b[len(digitsB):]
			continue
		}
		if order := int(lower(a[0])) - int(lower(b[0])); order != 0 {
			return order
		}
		a, b = a[1:], b[1:]
	}
	return len(a) - len(b)
}

func leadingDigits(s string) string {
	end := 0
	for end < len(s) && s[end] >= '0' && s[end] <= '9' {
		end++
	}
	return s[:end]
}

func lower(b byte) byte {
	if b >= 'A' && b <= 'Z' {
		return b + 'a' - 'A'
	}
	return b
}
