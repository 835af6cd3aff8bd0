package unpacked

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/content/naming"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// Unpack writes every entry's bytes under folder, and the manifest that [Pack] needs.
// An entry that fails is in the results, and is left out of the manifest.
func Unpack(ctx context.Context, c *archive.Contents, folder string, overwrite bool, progress document.Progress) ([]content.Exported, error) {
	if content.IsLoose(c) {
		return nil, errors.New("it is a single file, not an archive: use export")
	}
	m, view := manifestOf(c), content.NewView(c, asset.Surroundings{})
	options := content.ExportOptions{Overwrite: overwrite, Progress: progress}
	options.Raw = true
	results, err := content.Export(ctx, view, c.Entries(), folder, options)
	if err != nil {
		return nil, err
	}
	names := naming.Of(c)
	for at, result := range results {
		// A file that was in the way is an edit of the entry, so the entry stays listed.
		if e := result.Entry; result.Err == nil || errors.Is(result.Err, content.ErrExists) {
			crc, err := crcOf(e.Data)
			results[at].Err = errors.Join(result.Err, err)
			file := names.Raw(e, view.Type(e).RawExtension())
			m.Entries = append(m.Entries, entry{file, e.Key, e.Name, e.Type, e.Place, e.Attrs, e.Data.Size(), crc})
		}
	}
	if overwrite {
		removeLeftovers(folder, m)
	}
	if err := writeManifest(ctx, folder, overwrite, m); err != nil {
		return results, fmt.Errorf("%s: %w", filepath.Join(folder, naming.Manifest), document.Cause(err))
	}
	return results, nil
}

func writeManifest(ctx context.Context, folder string, overwrite bool, m *manifest) error {
	text, err := m.text()
	if err != nil {
		return err
	}
	out, err := content.OpenFolder(folder, overwrite)
	if err != nil {
		return err
	}
	defer out.Close()
	return out.Write(ctx, naming.Manifest, archive.Copying(archive.FromBytes(text)))
}

// removeLeftovers deletes the unedited files of an earlier unpacking whose entries are
// gone, which the next packing would otherwise take for additions.
func removeLeftovers(folder string, now *manifest) {
	earlier, err := readManifest(folder)
	if err != nil {
		return
	}
	root, err := os.OpenRoot(folder)
	if err != nil {
		return
	}
	defer root.Close()
	staying := map[string]bool{}
	for _, e := range now.Entries {
		staying[foldPath(e.File)] = true
	}
	for _, e := range earlier.Entries {
		if staying[foldPath(e.File)] || !filepath.IsLocal(e.File) {
			continue
		}
		if data, err := document.Input(filepath.Join(folder, e.File)); err == nil && !e.edited(data) {
			_ = root.Remove(e.File) // one that stays is reported as an addition
		}
	}
}

func readManifest(folder string) (*manifest, error) {
	path := filepath.Join(folder, naming.Manifest)
	file, err := document.Input(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	m, err := parseManifest(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	m.path = path
	return m, nil
}
