package window

import (
	"context"
	"errors"
	"fmt"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/games"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/formats/archive"
)

func (t *archiveTab) replace(e *archive.Entry, files []asset.File, o asset.ImportOptions) {
	t.edit(edit{
		title: "Replace " + e.Name,
		change: func(ctx context.Context, draft *asset.View, _ document.Progress) (asset.Notes, error) {
			return content.Replace(ctx, draft, e.Key, files, o)
		},
		done: func(changed bool) {
			if !changed {
				t.status.flash(fmt.Sprintf("Nothing changed: %s is just what %s holds.", files[0].Name, e.Name))
				return
			}
			t.showChanged(e.Key)
			t.offerOtherChoices(e, files, o)
		},
		failed: func(err error) {
			var actions []parts.Action
			if errors.Is(err, asset.ErrMismatch) && !content.IsLoose(t.state.Contents) {
				raw := o
				raw.Raw = true
				actions = []parts.Action{{Label: "Add it instead", Run: func() { t.takeIn([]content.Match{{Files: files}}, nil) }}}
				if games.KindOf(e) != asset.Sounds { // whose table would refuse them
					actions = append(actions, parts.Action{Label: "Use its bytes anyway", Run: func() { t.replace(e, files, raw) }})
				}
			}
			t.banner.Fail(fmt.Errorf("%s cannot replace %s: %w", files[0].Name, e.Name, err), actions...)
		},
	})
}

// offerOtherChoices puts, beside the notes on what a picture lost, the choices that would keep it.
func (t *archiveTab) offerOtherChoices(e *archive.Entry, files []asset.File, o asset.ImportOptions) {
	notice, contents := t.banner.Notice(), t.state.Contents
	offer := func(label string, choose func(*asset.ImportOptions)) {
		notice.Actions = append(notice.Actions, parts.Action{Label: label, Run: func() {
			if choose(&o); t.state.Contents == contents {
				t.undo()
			}
			t.replace(e, files, o)
		}})
	}
	for _, note := range t.lastNotes {
		if note.Code == asset.Resized && !o.KeepNewSize {
			offer("Keep its own size", func(p *asset.ImportOptions) { p.KeepNewSize = true })
		}
		if note.Code == asset.AlphaLost && !o.KeepTransparency {
			offer("Keep its transparency", func(p *asset.ImportOptions) { p.KeepTransparency = true })
		}
	}
	if notice.Actions != nil {
		t.banner.Tell(notice)
	}
}

func (t *archiveTab) showChanged(key string) {
	if e := t.tree.One(); e == nil || e.Key != key {
		t.w.leave()
	}
	t.stage.mode = compareMode
	t.goTo(outline.Node{Kind: outline.Entry, ID: key})
	if t.inFront() {
		t.w.focus(t.sidebar.list)
	}
}
