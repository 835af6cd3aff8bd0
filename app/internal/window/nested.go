package window

import (
	"context"
	"errors"
	"fmt"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// holder is the archive that another lies in, and the copy of it that its tab has open.
type holder struct {
	tab  *archiveTab
	key  string
	copy string
}

// openNested opens an archive that is an entry. Saving it makes a change to the one that holds it.
func (t *archiveTab) openNested(e *archive.Entry) {
	w := t.w
	for _, other := range w.archives() {
		if other.holder != nil && other.holder.tab == t && other.holder.key == e.Key {
			w.bringForward(other)
			return
		}
	}
	order := w.settings.order()
	t.extract(e, true, func(files []string) {
		w.inBackground("Opening "+e.Name, func(context.Context) (func(), error) {
			o := openPath(files[0], order)
			if o.err != nil {
				return nil, fmt.Errorf("%s cannot be opened: %w", e.Name, errors.Unwrap(o.err))
			}
			return func() {
				inner := newArchiveTab(w, document.Edit(o.file, w.Store), o.index)
				inner.holder = &holder{t, e.Key, files[0]}
				w.leave()
				w.addPage(inner, true)
			}, nil
		})
	})
}

func (t *archiveTab) saveIntoHolder() {
	outer := t.holder.tab
	e, gathered := outer.state.Contents.Entry(t.holder.key), content.Gather(context.Background(), []string{t.holder.copy})
	outer.replace(e, gathered.Files, asset.ImportOptions{Raw: true})
	t.status.flash("Saved into " + outer.state.Name + ", which now has an unsaved change.")
}

// homeless reports whether the archive that this one lay in can no longer take it back.
func (t *archiveTab) homeless() bool {
	if t.holder == nil {
		return inScratch(t.state.Path()) // recovered after a crash
	}
	return t.holder.tab.closed || t.holder.tab.state.Contents.Entry(t.holder.key) == nil
}
