package parts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// DropDown opens a list to pick from under an object. Unlike a menu it is dense, and scrolls.
func DropDown(under fyne.CanvasObject, rows []Row, current int, chosen func(index int)) {
	const width, mostRows = 270, 18
	driver := fyne.CurrentApp().Driver()
	var list *List
	list = NewList(func(index int) Row {
		row := rows[index]
		row.Selected = index == list.Cursor
		return row
	})
	popUp := widget.NewPopUp(Ground(Surface, list), driver.CanvasForObject(under))
	list.OnTapped = func(index int) {
		popUp.Hide()
		chosen(index)
	}
	list.OnOpened = list.OnTapped
	list.OnKey = func(key *fyne.KeyEvent) {
		if key.Name == fyne.KeyEscape {
			popUp.Hide()
		}
	}
	list.SetCount(len(rows))
	list.Cursor = current
	popUp.Resize(fyne.NewSize(width, float32(min(len(rows), mostRows))*RowHeight+6))
	popUp.ShowAtPosition(driver.AbsolutePositionForObject(under).AddXY(0, under.Size().Height+2))
	list.JumpTo(current)
	popUp.Canvas.Focus(list)
}
