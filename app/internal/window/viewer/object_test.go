package viewer

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"rummage/app/internal/window/parts"
)

func TestALongListIsLaidOutAPageAtATime(t *testing.T) {
	test.NewTempApp(t)
	made := 0
	column := paged(linesAtOnce+3, func(int) fyne.CanvasObject {
		made++
		return parts.Paragraph("member")
	})
	if made != linesAtOnce {
		t.Fatalf("%d lines were made at first", made)
	}
	test.Tap(column.Objects[linesAtOnce].(*fyne.Container).Objects[0].(fyne.Tappable))
	if made != linesAtOnce+3 || len(column.Objects) != made {
		t.Errorf("after asking for more, %d were made and %d show", made, len(column.Objects))
	}
}
