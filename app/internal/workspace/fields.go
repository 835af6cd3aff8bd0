package workspace

import (
	"rummage/app/internal/asset"
	"rummage/app/internal/asset/form"
	"rummage/app/internal/content"
	"rummage/app/internal/workspace/outline"
	"rummage/formats/archive"
)

// EditFields makes the same edits to some entries, as one step. what names them in a few words.
func (a *Archive) EditFields(entries []*archive.Entry, what string, edits []form.Edit) {
	change := func(job Job, draft *asset.View) (asset.Notes, error) {
		return nil, content.EditFields(draft, draft.Of(job.State.Saved), Current(draft.Contents, entries), edits)
	}
	a.Apply(Edit{Title: what + " of " + a.Named(entries), Change: change})
}

// Duplicate adds a copy of an entry that has fields, and selects it.
func (a *Archive) Duplicate(e *archive.Entry, name string) {
	a.Apply(Edit{Title: "Duplicate " + e.Name, Change: func(_ Job, draft *asset.View) (_ asset.Notes, err error) {
		if now := draft.Entry(e.Key); now != nil {
			e = now
		}
		e, err = content.Duplicate(draft, e, name)
		return nil, err
	}, Done: func(bool, asset.Notes) { a.GoTo(outline.EntryNode(e.Key)) }})
}

// FollowRename makes the fields that name an entry of another archive follow it to its new key.
func (a *Archive) FollowRename(old *archive.Entry, newKey string) {
	change := func(_ Job, draft *asset.View) (asset.Notes, error) {
		return nil, draft.Family.Redirect(draft.Contents, old.Key, newKey)
	}
	a.Apply(Edit{Title: "Follow the rename of " + old.Name, Change: change})
}
