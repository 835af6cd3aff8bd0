package window

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/window/outline"
	"rummage/app/internal/window/parts"
)

// offerRecoveries offers, one at a time, the changes that a crash left behind.
func (w *Window) offerRecoveries(found []*document.Recovery) {
	if len(found) == 0 {
		return
	}
	r, rest := found[0], found[1:]
	message := fmt.Sprintf("Rummage did not close properly, and kept your unsaved changes to %s from %s.", r.Name, r.Written.Format("2 January, 15:04"))
	if r.Stale {
		message += " The archive has changed since, so look them over before you save."
	}
	w.offers.Tell(parts.Notice{Severity: parts.Warning, Lines: []string{message}, Actions: []parts.Action{
		{Label: "Restore", Run: func() {
			w.restore(r)
			w.offerRecoveries(rest)
		}},
		{Label: "Discard", Run: func() {
			r.Discard()
			w.offerRecoveries(rest)
		}},
	}})
}

func (w *Window) restore(r *document.Recovery) {
	restore := func() {
		order := w.settings.order()
		w.inBackground("Restoring "+r.Name, func(context.Context) (func(), error) {
			doc, err := r.Restore(content.Read)
			if err != nil {
				return nil, errors.New(strings.TrimSuffix(err.Error(), ".") + ". The changes are kept, and will be offered again.")
			}
			index := outline.NewIndex(doc.State().Contents, order)
			return func() { w.addPage(newArchiveTab(w, doc, index), true) }, nil
		})
	}
	if open := w.tabOf(r.Path); open != nil {
		w.closePage(open, restore)
	} else {
		restore()
	}
}
