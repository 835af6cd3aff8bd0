package preview

import (
	"fmt"
	"maps"
	"slices"

	"fyne.io/fyne/v2"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/assets/theme"
	"rummage/formats/model"
	"rummage/preview/internal/handles"
	"rummage/preview/internal/ui"
)

// levelBar is the controls that only a level has.
type levelBar struct {
	pane    *Model
	tools   map[model.Handles]*ui.Button
	snap    *ui.Choice
	types   *ui.Button
	hint    *ui.Label
	editing *fyne.Container
}

// snaps are the choices of step. The first is for none.
var snaps = []handles.Snap{
	handles.Free,
	{Length: 0.1, Degrees: 5, Factor: 0.05},
	{Length: 0.5, Degrees: 15, Factor: 0.1},
	{Length: 1, Degrees: 45, Factor: 0.25},
}

// usualSnap is what Ctrl gives while there is no snapping.
const usualSnap = 2

func newLevelBar(m *Model) *levelBar {
	b := &levelBar{pane: m, tools: map[model.Handles]*ui.Button{}, hint: ui.NewLabel(ui.Muted)}
	tool := func(name string, icon fyne.Resource, tool model.Handles) *ui.Button {
		b.tools[tool] = ui.NewButton(name, icon, func() { m.SetTool(tool) })
		return b.tools[tool]
	}
	b.snap = ui.NewChoice(func(index int) {
		m.view.snap = index
		m.update()
	})
	b.editing = ui.Group(
		tool("Move", theme.MoveIcon, model.Moves),
		tool("Turn", theme.TurnIcon, model.Turns),
		tool("Scale", theme.ScaleIcon, model.Grows),
		b.snap,
	)
	b.types = ui.NewButton("Types", fynetheme.VisibilityIcon(), m.ChooseTypes)
	b.hint.Width, b.hint.Whole = 1, true
	return b
}

func (b *levelBar) bar() ui.Bar { return ui.Bar{b.editing, b.hint, b.types} }

func (b *levelBar) update() {
	v := b.pane.view
	held := v.held(v.scene)
	active := handles.For(v.tool, held).Tool()
	for tool, button := range b.tools {
		button.On, button.Inactive = tool == active, handles.Offered(held)&tool == 0
	}
	options := []string{"No snapping"}
	for _, snap := range snaps[1:] {
		options = append(options, fmt.Sprintf("Snap %g, %g°", snap.Length, snap.Degrees))
	}
	b.snap.SetOptions(options, v.snap)
	b.hint.Text = "Click the level to fly"
	if v.focused {
		b.hint.Text = "WASD flies, F frames"
	}
	b.types.Text, b.types.On = "Types", len(v.hiddenTypes) > 0
	if b.types.On {
		b.types.Text = fmt.Sprint(len(v.hiddenTypes), " hidden")
	}
	ui.ShowIf(v.scene.Level, b.hint)
	ui.ShowIf(len(v.scene.Objects) > 0, b.types)
	ui.ShowIf(len(v.scene.Objects) > 0 && b.pane.OnPlace != nil, b.editing)
}

// SetTool chooses the handles: [model.Moves], [model.Turns] or [model.Grows].
func (m *Model) SetTool(tool model.Handles) {
	m.view.cancelDrag()
	m.view.tool = tool
	m.update()
}

// NextSnap goes on to the next choice of snapping.
func (m *Model) NextSnap() {
	m.view.snap = (m.view.snap + 1) % len(snaps)
	m.update()
}

// Frame brings the camera close to the selection or, with none, back to where it began.
func (m *Model) Frame() {
	switch v := m.view; {
	case len(v.selection) == 0:
		v.goHome()
	case v.ready() && v.drag == nil:
		v.move(v.stage.Frame(v.Camera, v.aspect(), v.selection))
	}
}

// ChooseTypes opens the menu that hides and shows each type of object.
func (m *Model) ChooseTypes() {
	v, counts := m.view, map[string]int{}
	for _, o := range v.scene.Objects {
		counts[o.Type]++
	}
	if len(counts) == 0 || m.canvas() == nil {
		return
	}
	types := slices.Sorted(maps.Keys(counts))
	items := []*fyne.MenuItem{
		fyne.NewMenuItem("Show all", func() { m.hideTypes(nil) }),
		fyne.NewMenuItem("Hide all", func() { m.hideTypes(types) }),
		fyne.NewMenuItemSeparator(),
	}
	for _, name := range types {
		others := slices.DeleteFunc(slices.Clone(v.hiddenTypes), func(other string) bool { return other == name })
		shown := len(others) == len(v.hiddenTypes)
		item := fyne.NewMenuItem(fmt.Sprintf("%s (%d)", name, counts[name]), func() {
			if shown {
				others = append(others, name)
			}
			m.hideTypes(others)
			m.ChooseTypes() // one is seldom enough
		})
		item.Checked = shown
		items = append(items, item)
	}
	menu := widget.NewPopUpMenu(fyne.NewMenu("", items...), m.canvas())
	at := fyne.CurrentApp().Driver().AbsolutePositionForObject(v).Add(v.Size()).Subtract(menu.MinSize())
	menu.ShowAtPosition(fyne.NewPos(at.X, max(at.Y, 0)))
}

func (m *Model) hideTypes(types []string) {
	m.view.hiddenTypes = types
	m.view.restage()
	m.update()
}
