package window

import (
	"context"
	"errors"
	"fmt"

	"rummage/app/internal/content"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/document"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
	"rummage/formats/archive"
)

func (t *archiveTab) replace(e *archive.Entry, files []content.File, o content.ImportOptions) {
	t.edit(edit{
		title: "Replace " + e.Name,
		change: func(ctx context.Context, draft *archive.Contents, _ document.Progress) ([]string, error) {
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
			if errors.Is(err, content.ErrMismatch) && !content.IsLoose(t.state.Contents) {
				raw := o
				raw.Raw = true
				actions = []parts.Action{{Label: "Add it instead", Run: func() { t.takeIn([]content.Match{{Files: files}}, nil) }}}
				if content.KindOf(e) != content.Sound { // whose table would refuse them
					actions = append(actions, parts.Action{Label: "Use its bytes anyway", Run: func() { t.replace(e, files, raw) }})
				}
			}
			t.banner.Fail(fmt.Errorf("%s cannot replace %s: %w", files[0].Name, e.Name, err), actions...)
		},
	})
}

// offerOtherChoices puts, beside the notes on what a picture lost, the choices that would keep it.
func (t *archiveTab) offerOtherChoices(e *archive.Entry, files []content.File, o content.ImportOptions) {
	notice, contents := t.banner.Notice(), t.state.Contents
	offer := func(label string, choose func(*pictures.Options)) {
		notice.Actions = append(notice.Actions, parts.Action{Label: label, Run: func() {
			if choose(&o.Pictures); t.state.Contents == contents {
				t.undo()
			}
			t.replace(e, files, o)
		}})
	}
	for _, note := range notice.Lines {
		if pictures.TellsOfResizing(note) && !o.Pictures.KeepNewSize {
			offer("Keep its own size", func(p *pictures.Options) { p.KeepNewSize = true })
		}
		if pictures.TellsOfLostAlpha(note) && !o.Pictures.KeepTransparency {
			offer("Keep its transparency", func(p *pictures.Options) { p.KeepTransparency = true })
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
