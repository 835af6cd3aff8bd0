package unpacked

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/content/naming"
	"rummage/app/internal/games"
	"rummage/formats"
	"rummage/formats/archive"
)

// Packed is the archive that a folder describes. Its bytes are still in the folder's files.
type Packed struct {
	Contents *archive.Contents
	Notes    asset.Notes
}

// Described reports whether a folder says for itself what archive it is.
func Described(folder string) bool {
	_, err := os.Stat(filepath.Join(folder, naming.Manifest))
	return err == nil || otherTool(folder) != nil
}

// Pack reads a folder: one that Rummage or HipHopTool unpacked, or plain files. variant names a format or
// one of its variants, and for a plain folder may be left for out's extension to decide.
// out, which may lie in the folder, is not taken in.
func Pack(ctx context.Context, folder, variant, out string) (*Packed, error) {
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return nil, fmt.Errorf("%s: there is no such folder", folder)
	}
	gathered := content.Gather(ctx, []string{folder})
	if err := errors.Join(append(gathered.Failures, ctx.Err())...); err != nil {
		return nil, err
	}
	files := insideFolder(gathered.Files, folder, out)
	m, err := readManifest(folder)
	switch {
	case err == nil:
		return m.pack(ctx, folder, variant, out, files)
	case !errors.Is(err, fs.ErrNotExist):
		return nil, err
	}
	if read := otherTool(folder); read != nil {
		listing, err := read(variant, files)
		if err != nil {
			return nil, err
		}
		return packListing(ctx, listing, folder, variant, out)
	}
	p, err := emptyArchive(variant, out)
	if err != nil {
		return nil, err
	}
	p.Contents = p.Contents.In(content.CodePage)
	if p.Contents.Format.Folders {
		addEmptyFolders(p.Contents, gathered.EmptyFolders)
	}
	e := p.edit(folder, out)
	defer e.release()
	e.addAll(ctx, files)
	return p, e.finish(ctx)
}

// otherTool finds the listing in a folder that another tool has unpacked, or gives nil.
func otherTool(folder string) func(variant string, files []asset.File) (*asset.Listing, error) {
	for _, family := range games.Families {
		if family.Unpacked == nil {
			continue
		}
		if read := family.Unpacked(folder); read != nil {
			return read
		}
	}
	return nil
}

func packListing(ctx context.Context, listing *asset.Listing, folder, variant, out string) (*Packed, error) {
	m := manifestOf(listing.Contents)
	m.path = listing.Path
	for _, e := range listing.Listed {
		m.Entries = append(m.Entries, entry{
			File: e.File, Key: e.Key, Name: e.Name, Type: e.Type, Place: e.Place, Attrs: e.Attrs,
		})
	}
	p, err := m.pack(ctx, folder, variant, out, listing.Files)
	if err != nil {
		return nil, err
	}
	p.Notes = append(listing.Notes, p.Notes...)
	if listing.Finish != nil {
		listing.Finish(p.Contents)
	}
	return p, nil
}

func checkFormat(folder, format, variant string) error {
	if asked, _, _ := strings.Cut(strings.TrimRight(variant, "0123456789"), "-"); variant != "" && !strings.EqualFold(asked, format) {
		return fmt.Errorf("%s was unpacked from a %s archive, and cannot be packed as %s", folder, format, variant)
	}
	return nil
}

// checkVariant refuses a game or platform that the manifest contradicts: packing converts nothing.
func (m *manifest) checkVariant(folder, variant string) error {
	format, asked := formats.Named(m.Format), formats.Empty(strings.ToLower(variant))
	if format == nil || asked == nil {
		return nil
	}
	// Some headers tell only a family of games, which no variant is named for.
	isOneGame := slices.ContainsFunc(format.Variants, func(v archive.Variant) bool { return v.Game == m.Game && v.Platform == asked.Platform })
	if isOneGame && asked.Game != m.Game || m.Platform != "" && asked.Platform != m.Platform {
		return fmt.Errorf("%s was unpacked from an archive for %s, and cannot be packed as %s", folder, strings.TrimSpace(m.Game+" "+m.Platform), variant)
	}
	return nil
}

// insideFolder names files from the folder down, and leaves out the archive being built.
func insideFolder(files []asset.File, folder, out string) []asset.File {
	root, _ := filepath.Abs(folder)
	target, _ := filepath.Abs(out)
	built, _ := filepath.Rel(root, target) // with no path between them, nothing is left out
	built = norm.NFC.String(filepath.ToSlash(built))
	for at := range files {
		_, files[at].Name, _ = strings.Cut(files[at].Name, "/")
	}
	return slices.DeleteFunc(files, func(f asset.File) bool { return f.Name == built || f.Name == built+".bak" })
}

func emptyArchive(name, out string) (*Packed, error) {
	var known []string
	for _, format := range formats.Containers() {
		for _, variant := range format.Variants {
			own := slices.Contains(variant.Extensions, strings.ToLower(filepath.Ext(out)))
			if own && (name == "" || strings.EqualFold(name, format.Name)) {
				return &Packed{Contents: variant.Empty()}, nil
			}
		}
		for at, variant := range format.Variants {
			known = append(known, variant.Name)
			usual := strings.EqualFold(name, format.Name) || name == "" && slices.Contains(format.Extensions, strings.ToLower(filepath.Ext(out)))
			switch {
			case strings.EqualFold(name, variant.Name):
				return &Packed{Contents: variant.Empty()}, nil
			case usual && at == 0 && len(format.Variants) > 1:
				p, game := &Packed{Contents: variant.Empty()}, strings.TrimSpace(variant.Game+" "+variant.Platform)
				p.Notes.Tell("format-assumed", "Packed as %s, for %s. Choose another with --format.", variant.Name, game)
				return p, nil
			case usual && at == 0:
				return &Packed{Contents: variant.Empty()}, nil
			}
		}
	}
	if name == "" {
		return nil, fmt.Errorf("%s: its extension does not tell the format; give --format, one of %s", out, strings.Join(known, ", "))
	}
	return nil, fmt.Errorf("there is no format %q; there are %s", name, strings.Join(known, ", "))
}

func addEmptyFolders(c *archive.Contents, folders []string) {
	for _, folder := range folders {
		// A format makes folders for an entry's sake.
		if _, inside, ok := strings.Cut(folder, "/"); ok {
			if e, err := c.Add(archive.Entry{Name: "placeholder", Place: inside, Data: archive.FromBytes(nil)}); err == nil {
				c.Remove(e.Key)
			}
		}
	}
}
