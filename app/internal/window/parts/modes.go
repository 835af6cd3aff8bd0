package parts

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"rummage/preview/control"
)

// Modes is a row of buttons of which one is lit.
type Modes[Mode ~string] struct {
	*fyne.Container
	OnPicked func(mode Mode)

	modes []Mode
	lit   Mode
}

// NewModes makes an empty row.
func NewModes[Mode ~string]() *Modes[Mode] { return &Modes[Mode]{Container: container.NewHBox()} }

// Set offers modes, with one lit.
func (m *Modes[Mode]) Set(modes []Mode, lit Mode) {
	if slices.Equal(modes, m.modes) && lit == m.lit {
		return
	}
	m.modes, m.lit, m.Objects = modes, lit, nil
	for _, mode := range modes {
		button := control.NewButton(string(mode), nil, func() { m.OnPicked(mode) })
		button.On = mode == lit
		m.Objects = append(m.Objects, button)
	}
	m.Refresh()
}
