package parts

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"rummage/preview/control"
)

// Modes is a row of buttons of which one is lit.
type Modes struct {
	*fyne.Container
	OnPicked func(mode string)

	modes []string
	lit   string
}

// NewModes makes an empty row.
func NewModes() *Modes { return &Modes{Container: container.NewHBox()} }

// Set offers modes, with one lit.
func (m *Modes) Set(modes []string, lit string) {
	if slices.Equal(modes, m.modes) && lit == m.lit {
		return
	}
	m.modes, m.lit, m.Objects = modes, lit, nil
	for _, mode := range modes {
		button := control.NewButton(mode, nil, func() { m.OnPicked(mode) })
		button.On = mode == lit
		m.Objects = append(m.Objects, button)
	}
	m.Refresh()
}
