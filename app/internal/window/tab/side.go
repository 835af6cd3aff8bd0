package tab

import (
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/remembered"
)

var usualWidths = map[string]float64{remembered.DetailsWidth: 228, remembered.FieldsWidth: 320}

// arrangeSide gives the right side to the fields of what is selected in a level. It keeps their width while the
// level shows, so that a click in the level does not resize it.
func (t *Tab) arrangeSide() {
	beside, width := &t.Stage.Beside, remembered.DetailsWidth
	if beside.InLevel {
		width = remembered.FieldsWidth
	}
	if width != t.sideWidth {
		t.Settings.SetNumber(t.sideWidth, float64(t.inner.Width))
		t.sideWidth = width
		t.recallSideWidth()
	}
	switch {
	case beside.Entries != nil:
		t.side.Hold(beside.Pane)
	case t.side.Held() != t.details.Container:
		t.side.Hold(t.details.Container)
		t.details.Update(t.Source) // the selection may have changed while they were out of sight
	}
}

func (t *Tab) recallSideWidth() {
	t.inner.Width = float32(t.Settings.Number(t.sideWidth, usualWidths[t.sideWidth]))
	parts.Rearrange(t.inner.Container)
}
