package unpacked

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// editing makes a folder's changes to its archive, so that they are held to the same rules as any edit.
type editing struct {
	*Packed
	folder        string
	before, draft *asset.View
	release       func()
	failures      []error
}

// edit begins with the archive as it stands, as if it lay at out.
func (p *Packed) edit(folder, out string) *editing {
	e := &editing{Packed: p, folder: folder}
	e.before, e.release = content.ViewAt(p.Contents.Clone(), document.FolderAt(filepath.Dir(out)), filepath.Base(out))
	e.draft = e.before.Of(p.Contents)
	return e
}

// report records what came of a file.
func (e *editing) report(name string, notes asset.Notes, err error) {
	if err != nil {
		e.failures = append(e.failures, fmt.Errorf("%s: %w", filepath.Join(e.folder, name), err))
	}
	for _, note := range notes {
		note.Words = name + ": " + note.Words
		e.Notes = append(e.Notes, note)
	}
}

// addAll takes in files that no manifest lists. Where entries are files they go in as
// they are, if the game can read them; elsewhere they are converted, as in a drop.
func (e *editing) addAll(ctx context.Context, files []asset.File) {
	if !e.draft.Format.NamesAreFiles {
		matches := content.MatchFiles(e.draft, files, "")
		results, err := content.Drop(ctx, e.draft, e.before.Of(e.Contents.Clone()), matches, asset.ImportOptions{}, nil)
		e.failures = append(e.failures, err)
		for _, result := range results {
			if result.Added {
				e.Notes.Tell("added", "%s was added as %s.", result.File, asset.TypeLabel(e.draft.Entry(result.Key)))
			}
			e.report(result.File, result.Notes, result.Err)
		}
		return
	}
	for _, file := range files {
		entry := archive.Entry{Name: file.Base(), Data: file.Data}
		if e.draft.Format.Folders {
			entry.Place = file.Folder()
		}
		var admitted asset.Added
		added, err := e.draft.Add(entry)
		if err == nil {
			admitted, err = content.Admit(ctx, e.draft, added, nil)
		}
		e.report(file.Name, admitted.Notes, err)
	}
}

// replace puts an edited file in place of its entry's bytes.
func (e *editing) replace(ctx context.Context, key string, file asset.File) {
	old := e.draft.Entry(key)
	_, err := content.Replace(ctx, e.draft, key, []asset.File{file}, asset.ImportOptions{Raw: true})
	e.draft.Lenient = false
	var admitted asset.Added
	if err == nil {
		admitted, err = content.Admit(ctx, e.draft, e.draft.Entry(key), old)
	}
	e.report(file.Name, admitted.Notes, err)
	if err != nil {
		return
	}
	// An ordinary picture or text may have been saved over an asset's bytes.
	row := e.draft.Type(admitted.Entry)
	if e.draft.Format.NamesAreFiles || admitted.Data.Size() == 0 || row.Add == nil || row.CheckRaw != nil {
		return
	}
	if _, err := e.draft.Decode(ctx, admitted.Entry); err != nil {
		e.Notes.Tell(asset.Unconverted, "%s went in as it is, though it cannot be read (%v). "+
			"To have a PNG or a text converted, put it beside that file, under the asset's name.", file.Name, err)
	}
}

// finish keeps no warning of a broken rule, as those are listed for the whole archive once it is saved.
func (e *editing) finish(ctx context.Context) error {
	if err := errors.Join(e.failures...); err != nil {
		return err
	}
	if settle := e.draft.Family.Settle; settle != nil {
		notes, err := settle(ctx, e.before, e.draft)
		e.Notes = append(e.Notes, notes...)
		return err
	}
	return nil
}
