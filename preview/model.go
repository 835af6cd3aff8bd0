package preview

import (
	"slices"
	"strings"

	"rummage/assets/theme"
	"rummage/formats/model"
	"rummage/preview/internal/ui"
)

// Model shows a model or a level in 3D. A drag turns it and the wheel zooms; a drag
// with Shift, or with the middle button, slides it. The right button slides a model, and looks about in a level.
//
// A click in a level takes the keyboard, to fly with. Keys that it has no use for go to the canvas.
type Model struct {
	pane
	// OnPick is told the key of an object that was clicked in a level.
	OnPick func(key string)
	// OnPickMore, if it is set, is told instead of a click with Ctrl.
	OnPickMore func(key string)
	// OnPlace is told where a drag of the handles has left objects, by key. Without it there are no handles.
	// The pane shows them there until it is given a scene.
	OnPlace func(tool model.Handles, placements map[string]model.Placement)
	// OnDrag is told where they are on the way, and nil at the end.
	OnDrag func(placements map[string]model.Placement)

	// Transport plays the scene's clips.
	Transport *Transport

	view  *modelView
	level *levelBar
	look  *lookControls

	facts, missing     *ui.Label
	wireframe, markers *ui.Button
}

// NewModel makes an empty pane.
func NewModel() *Model {
	m := &Model{facts: ui.NewLabel(ui.Muted), missing: ui.NewLabel(ui.Changed)}
	view := newModelView(m)
	m.view, m.level = view, newLevelBar(m)
	m.facts.Width, m.missing.Width = 110, 110
	m.wireframe = ui.NewButton("Wireframe", theme.WireframeIcon, func() { view.Wireframe = !view.Wireframe; m.update() })
	m.markers = ui.NewButton("Markers", theme.ObjectIcon, func() { view.HideMarkers = !view.HideMarkers; m.update() })
	reset := ui.NewButton("Reset view", theme.FitIcon, view.goHome)
	m.look = newLookControls(m)
	m.Transport = newTransport(m)
	switches := ui.Group(m.Transport.bones, m.look.detail, m.look.lightmaps, m.markers, m.wireframe, reset)
	bars := slices.Concat([]ui.Bar{{m.missing}}, m.Transport.bars(), []ui.Bar{m.level.bar(), {m.facts, switches}})
	m.build(m, ui.NewFrame(m.Transport.list.beside(view), bars...).Covered())
	m.Set(nil, false)
	return m
}

// Set shows a scene, or nothing for nil. keepCamera is for the same scene loaded anew,
// say with another texture: the view and the selection then stay.
func (m *Model) Set(scene *model.Scene, keepCamera bool) {
	if scene == nil {
		scene = &model.Scene{}
	}
	missing := scene.MissingTextures()
	m.missing.Text = "Missing " + counted(int64(len(missing)), "texture") + ": " + strings.Join(missing, ", ")
	ui.ShowIf(len(missing) > 0, m.missing)
	m.Transport.setScene(scene, keepCamera)
	m.view.setScene(scene, keepCamera)
	m.update()
	if keepCamera && scene.Level {
		m.view.linger()
	}
}

// Select outlines the object with a key, and brings it into view. Any other key clears the selection.
func (m *Model) Select(key string) { m.SelectAll([]string{key}) }

// SelectAll outlines the objects that have some keys. One that is alone is brought into view.
func (m *Model) SelectAll(keys []string) {
	keys = slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !m.selectable(key) })
	if !slices.Equal(keys, m.view.selection) {
		m.view.choose(keys)
		m.view.toReveal = len(keys) == 1
		m.update()
	}
}

// Stop drops the drawing that is still to come, any flight or drag, and the keyboard, and pauses.
// The scene and the view stay.
func (m *Model) Stop() {
	m.view.stop()
	if shownOn := m.canvas(); m.view.focused && shownOn != nil {
		shownOn.Unfocus()
	}
	if m.Transport.playing {
		m.Transport.halt()
		m.Transport.update()
	}
}

// selectable is false for a model on its own, where there is nothing to tell it from.
func (m *Model) selectable(key string) bool {
	_, known := m.view.names[key]
	return known && (len(m.view.names) > 1 || len(m.view.scene.Objects) > 0)
}

func (m *Model) picked(key string, more bool) {
	switch {
	case !m.selectable(key):
	case more && m.OnPickMore != nil:
		m.OnPickMore(key)
	default:
		m.view.choose([]string{key})
		m.update()
		if m.OnPick != nil {
			m.OnPick(key)
		}
	}
}

func (m *Model) update() {
	v := m.view
	var facts []string
	switch {
	case m.OnPlace != nil: // an editor names the selection itself
	case len(v.selection) > 1:
		facts = append(facts, counted(int64(len(v.selection)), "object")+" selected")
	case len(v.selection) == 1 && v.names[v.selection[0]] != "":
		facts = append(facts, v.names[v.selection[0]])
	}
	if len(v.scene.Instances) > 0 {
		facts = append(facts, counted(int64(v.scene.AtDetail(v.detail).Triangles()), "triangle"))
	}
	if len(v.names) > 1 {
		facts = append(facts, counted(int64(len(v.names)), "object"))
	}
	if bones := len(v.scene.Skeleton); bones > 0 {
		facts = append(facts, counted(int64(bones), "bone"))
	}
	m.facts.Text = strings.Join(facts, " · ")
	m.wireframe.On, m.markers.On = v.Wireframe, !v.HideMarkers
	ui.ShowIf(len(v.scene.Markers) > 0, m.markers)
	m.level.update()
	m.Transport.update()
	m.look.update()
	m.Refresh()
}
