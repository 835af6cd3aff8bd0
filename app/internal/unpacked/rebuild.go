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
func (m *manifest) pack(ctx context.Context, folder, variant string, files []asset.File) (*Packed, error) {
	if err := cmp.Or(checkFormat(folder, m.Format, variant), m.checkVariant(folder, variant)); err != nil {
		return nil, err
	}
	format := formats.Named(m.Format)
	if format == nil {
		return nil, fmt.Errorf("%s: there is no format %q", m.path, m.Format)
	}
	c := &archive.Contents{Format: format, Game: m.Game, Platform: m.Platform, Attrs: m.Attrs}
	for _, p := range m.Places {
		c.Places = append(c.Places, archive.Place(p))
	}
	r := rebuilding{Packed: Packed{Contents: c}, files: map[string]asset.File{}, listed: map[*archive.Data]bool{}}
	for _, file := range files {
		r.files[foldPath(file.Name)] = file
	}
	for _, file := range files { // of two that differ only in case, the exact name wins
		r.files[file.Name] = file
	}
	for _, e := range m.Entries {
		if err := errors.Join(ctx.Err(), r.restore(e)); err != nil {
			return nil, fmt.Errorf("%s: the entry for %s: %w", m.path, e.File, err)
		}
	}
	if err := r.applyEdits(ctx, folder); err != nil {
		return nil, err
	}
	return &r.Packed, r.addAll(ctx, folder, slices.DeleteFunc(files, func(f asset.File) bool { return r.listed[f.Data] }))
}

type rebuilding struct {
	Packed
	files   map[string]asset.File
	listed  map[*archive.Data]bool
	deleted []*archive.Entry
	edits   []edit
}

type edit struct {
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
		r.edits = slices.Insert(r.edits, 0, edit{added.Key, file})
	case changed:
		r.edits = append(r.edits, edit{added.Key, file})
	}
	r.listed[file.Data] = true
	return nil
}

func (r *rebuilding) applyEdits(ctx context.Context, folder string) error {
	draft := content.NewView(r.Contents, asset.Surroundings{}).Of(r.Contents)
	var failures []error
	for _, e := range r.edits {
		if _, err := content.Replace(ctx, draft, e.key, []asset.File{e.file}, asset.ImportOptions{Raw: true}); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", filepath.Join(folder, e.file.Name), err))
		} else if err := unreadableAsset(ctx, draft, draft.Entry(e.key)); err != nil {
			r.Notes.Tell(asset.Unconverted, "%s went in as it is, though it cannot be read (%v). "+
				"To have a PNG or a text converted, put it beside that file, under the asset's name.", e.file.Name, err)
		}
	}
	if len(r.deleted) > 0 {
		failures = append(failures, content.Remove(draft, r.deleted))
	}
	return errors.Join(failures...)
}

// unreadableAsset catches an ordinary picture or text that was saved over an asset's bytes.
func unreadableAsset(ctx context.Context, v *asset.View, e *archive.Entry) (err error) {
	if row := v.Type(e); !v.Format.NamesAreFiles && e.Data.Size() > 0 && row.Add != nil && row.CheckRaw == nil {
		_, err = v.Decode(ctx, e)
	}
	return err
}
