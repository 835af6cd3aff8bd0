package catalog

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// Edit is a change that was made to several archives at once.
type Edit struct {
	Title    string
	Archives []*Archive  // those that changed, as they were before
	Notes    asset.Notes // each once

	former map[string]*former // by archive; none on a disc, whose document undoes
}

// change edits a draft of an archive.
type change func(a *Archive, before, draft *asset.View) (asset.Notes, error)

// Replace gives items the contents of a file, converted to what each is. In a folder, all their archives are saved
// or none is; on a disc, it is one change to the document.
func (g *Game) Replace(
	ctx context.Context, items []*Item, files []asset.File, o asset.ImportOptions, progress document.Progress,
) (*Edit, error) {
	archives, byArchive := groupByArchive(items)
	r := replacer{files: files, options: o}
	replace := func(a *Archive, before, draft *asset.View) (all asset.Notes, err error) {
		for _, it := range byArchive[a] {
			notes, err := r.replace(ctx, draft, it.Key)
			if err != nil {
				return nil, fmt.Errorf("%s cannot replace %s: %w", files[0].Name, it.Name, err)
			}
			all = append(all, notes...)
		}
		broken, err := content.Review(ctx, before, draft)
		for _, note := range broken {
			note.Words = a.Name + ": " + note.About(draft.Contents)
			all = append(all, note)
		}
		return all, err
	}
	return g.edit(ctx, "Replace "+items[0].Name+" everywhere", archives, replace, progress)
}

// replacer converts once for copies that are alike, where the conversion changes nothing but the entry's bytes.
type replacer struct {
	files   []asset.File
	options asset.ImportOptions

	old, new       []byte
	game, platform string
}

func (r *replacer) replace(ctx context.Context, draft *asset.View, key string) (asset.Notes, error) {
	e := draft.Entry(key)
	if e == nil {
		return nil, document.ErrChangedOnDisk
	}
	old, err := e.Data.Bytes()
	if err == nil && r.new != nil && draft.Game == r.game && draft.Platform == r.platform && slices.Equal(old, r.old) {
		_, err := draft.SetData(key, archive.FromBytes(r.new))
		return nil, err
	}
	before := draft.Clone()
	notes, err := content.Replace(ctx, draft, key, r.files, r.options)
	changes := document.Changes(before, draft.Contents)
	// A texture's bytes are all there is to it. A sound has a table, a model its textures, and a file its mips.
	alone := draft.Type(e).Kind == asset.Pictures && draft.Type(e).Holder == nil && !draft.Format.NamesAreFiles
	if err == nil && alone && !r.options.Raw && len(changes) == 1 && changes[0].Before == e && changes[0].After != nil {
		r.new, _ = changes[0].After.Data.Bytes() // without them, the next is converted too
		r.old, r.game, r.platform = old, draft.Game, draft.Platform
	}
	return notes, err
}

// Undo takes back an edit of a folder, by saving its archives again. Undoing the result makes the edit again.
func (g *Game) Undo(ctx context.Context, e *Edit, progress document.Progress) (*Edit, error) {
	var archives []*Archive
	for _, a := range e.Archives {
		archives = append(archives, &Archive{Name: a.Name, stamp: e.former[a.Name].after})
	}
	restore := func(a *Archive, _, draft *asset.View) (asset.Notes, error) {
		return nil, e.former[a.Name].restore(draft.Contents)
	}
	return g.edit(ctx, e.Title, archives, restore, progress)
}

func (g *Game) edit(
	ctx context.Context, title string, archives []*Archive, change change, progress document.Progress,
) (*Edit, error) {
	edit, batch := &Edit{Title: title, former: map[string]*former{}}, g.store.NewBatch()
	err := guarded(func() error {
		for at, a := range archives {
			if progress != nil {
				progress(float64(at) / float64(len(archives)))
			}
			if err := g.stage(ctx, batch, a, change, edit); err != nil {
				return err
			}
		}
		return batch.Commit(ctx, title)
	})
	if stuck := batch.Close(); stuck != nil {
		return nil, errors.Join(err, stuck)
	}
	if err != nil {
		return nil, fmt.Errorf("%w; no archive was changed", err)
	}
	for _, a := range edit.Archives {
		if f := edit.former[a.Name]; f != nil {
			f.after = g.stampOf(a)
		}
	}
	return edit, nil
}

func (g *Game) stage(ctx context.Context, batch *document.Batch, a *Archive, change change, edit *Edit) error {
	o, err := g.Open(a)
	if err != nil {
		return err
	}
	defer o.Close()
	if g.stampOf(a) != a.stamp {
		return fmt.Errorf("%s has changed since it was read", a.Name)
	}
	draft := o.View.Of(o.View.Clone())
	notes, err := change(a, o.View, draft)
	if err != nil {
		return fmt.Errorf("%s: %w", a.Name, err)
	}
	for _, note := range notes {
		if !slices.ContainsFunc(edit.Notes, func(told asset.Note) bool { return told.Words == note.Words }) {
			edit.Notes = append(edit.Notes, note)
		}
	}
	if document.Same(o.View.Contents, draft.Contents) {
		return nil
	}
	edit.Archives = append(edit.Archives, a)
	if a.Loose {
		return batch.Put(ctx, o.File, draft.Entries()[0].Data)
	}
	if g.disc == nil {
		if edit.former[a.Name], err = g.kept.remember(ctx, o.View.Contents, draft.Contents); err != nil {
			return fmt.Errorf("what %s holds now cannot be kept for Undo: %w", a.Name, document.Cause(err))
		}
	}
	return batch.Add(ctx, o.File, draft.Contents)
}
