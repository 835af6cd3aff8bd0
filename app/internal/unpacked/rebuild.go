package unpacked

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/games"
	"rummage/formats"
	"rummage/formats/archive"
)

// foldPath makes paths typed on Windows compare equal to ours.
func foldPath(file string) string {
	return strings.ToLower(path.Clean(strings.ReplaceAll(file, `\`, "/")))
}

func (e entry) edited(now *archive.Data) bool {
	crc, err := crcOf(now)
	return err != nil || now.Size() != e.Size || !strings.EqualFold(crc, e.CRC)
}

// pack rebuilds the archive as it was unpacked, then makes the folder's changes as
// edits, so that they are held to the same rules: a sound and its table stay in step.
func (m *manifest) pack(ctx context.Context, folder, variant, out string, files []asset.File) (*Packed, error) {
	if err := cmp.Or(checkFormat(folder, m.Format, variant), m.checkVariant(folder, variant)); err != nil {
		return nil, err
	}
	format := formats.Named(m.Format)
	if format == nil {
		return nil, fmt.Errorf("%s: there is no format %q", m.path, m.Format)
	}
	m.respell(cmp.Or(content.CodePage, m.Encoding))
	c := &archive.Contents{Format: format, Game: m.Game, Platform: m.Platform, CodePage: m.Encoding, Attrs: m.Attrs}
	moved, err := m.followRenames(c)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", m.path, err)
	}
	r := rebuilding{Packed: Packed{Contents: c}, files: map[string]asset.File{}, listed: map[*archive.Data]bool{}}
	for _, file := range files {
		r.files[foldPath(file.Name)] = file
	}
	for _, file := range files { // of two that differ only in case, the exact name wins
		r.files[file.Name] = file
	}
	for _, e := range m.Entries {
		if now, listed := moved[e.Place]; listed && now != e.Place {
			e.Place = now
			e.Key = ""
		}
		if err := errors.Join(ctx.Err(), r.restore(e)); err != nil {
			return nil, fmt.Errorf("%s: the entry for %s: %w", m.path, e.File, err)
		}
	}
	e := r.edit(folder, out)
	defer e.release()
	for _, change := range r.changes {
		e.replace(ctx, change.key, change.file)
	}
	if len(r.deleted) > 0 {
		e.failures = append(e.failures, content.Remove(e.draft, r.deleted))
	}
	e.addAll(ctx, slices.DeleteFunc(files, func(f asset.File) bool { return r.listed[f.Data] }))
	return &r.Packed, e.finish(ctx)
}

type rebuilding struct {
	Packed
	files   map[string]asset.File
	listed  map[*archive.Data]bool
	deleted []*archive.Entry
	changes []change
}

type change struct {
	key  string
	file asset.File
}

func (r *rebuilding) restore(e entry) error {
	if !filepath.IsLocal(foldPath(e.File)) {
		return errors.New("its file must lie inside the folder")
	}
	file, found := r.files[e.File]
	if !found {
		file, found = r.files[foldPath(e.File)]
	}
	restored := archive.Entry{Key: e.Key, Name: e.Name, Type: e.Type, Place: e.Place, Attrs: e.Attrs, Data: file.Data}
	if restored.Name == "" && e.Key == "" {
		restored.Name = path.Base(e.File)
	}
	changed := found && e.CRC != "" && e.edited(file.Data)
	if !found || changed {
		restored.Data = archive.Missing(e.Size, errors.New("the unpacked file is gone"))
	}
	added, err := r.Contents.Add(restored)
	switch {
	case err != nil:
		return err
	case !found:
		r.deleted = append(r.deleted, added)
		r.Notes.Tell("removed", "%s is gone, so its entry was left out.", e.File)
	case changed && games.Of(r.Contents.Format).Type(added).Follows != nil: // first, as others are held against it
		r.changes = slices.Insert(r.changes, 0, change{added.Key, file})
	case changed:
		r.changes = append(r.changes, change{added.Key, file})
	}
	r.listed[file.Data] = true
	return nil
}

// followRenames gives c its places, and returns the ID that each has now.
// A folder's ID is its path, so it follows a name that was edited, or a parent.
func (m *manifest) followRenames(c *archive.Contents) (map[string]string, error) {
	now, taken := map[string]string{"": ""}, map[string]bool{}
	for _, p := range m.Places {
		listed := p.ID
		if c.Format.Folders {
			parent, known := now[p.Parent]
			if !known {
				return nil, fmt.Errorf("the folder %q lies in %q, which is not listed before it", p.Name, p.Parent)
			}
			sameName := strings.HasSuffix("/"+p.ID, "/"+p.Name) || strings.HasPrefix(path.Base(p.ID), p.Name+"#")
			if parent != p.Parent || !sameName {
				p.ID = strings.TrimPrefix(parent+"/"+p.Name, "/")
			}
			p.Parent = parent
			if taken[p.ID] {
				return nil, fmt.Errorf("two folders are named %q: rename one", p.ID)
			}
		}
		now[listed] = p.ID
		taken[p.ID] = true
		c.Places = append(c.Places, archive.Place(p))
	}
	return now, nil
}
