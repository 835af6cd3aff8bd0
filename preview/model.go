package preview

import (
	"slices"
	"strings"

	"rummage/assets/theme"
	"rummage/formats/model"
	"rummage/preview/internal/ui"
)

// Model shows a model or a level in 3D. A drag turns it and the wheel zooms; a drag
// with Shift, or with the right or middle button, slides it.
type Model struct {
	pane
	// OnPick is told the key of an object that was clicked in a level.
	OnPick func(key string)

	view  *modelView
	scene *model.Scene
	names map[string]string // of the scene's objects, by key

	facts, missing     *ui.Label
	wireframe, markers *ui.Button
}

// NewModel makes an empty pane.
func NewModel() *Model {
	m := &Model{facts: ui.NewLabel(ui.Muted), missing: ui.NewLabel(ui.Changed)}
	view := newModelView(m.picked)
	m.view = view
	m.facts.Width, m.missing.Width = 110, 110
	m.wireframe = ui.NewButton("Wireframe", theme.WireframeIcon, func() { view.Wireframe = !view.Wireframe; m.update() })
	m.markers = ui.NewButton("Markers", theme.ObjectIcon, func() { view.HideMarkers = !view.HideMarkers; m.update() })
	reset := ui.NewButton("Reset view", theme.FitIcon, view.goHome)
	m.build(m, ui.NewFrame(view, ui.Bar{m.missing}, ui.Bar{m.facts, ui.Group(m.markers, m.wireframe, reset)}))
	m.Set(nil, false)
	return m
}

// Set shows a scene, or nothing for nil. keepCamera is for the same scene loaded anew,
// say with another texture: the view and the selection then stay.
func (m *Model) Set(scene *model.Scene, keepCamera bool) {
	if scene == nil {
		scene = &model.Scene{}
	}
	m.scene, m.names = scene, map[string]string{}
	for _, instance := range scene.Instances {
		m.names[instance.Key] = instance.Name
	}
	for _, marker := range scene.Markers {
		m.names[marker.Key] = marker.Name
	}
	missing := scene.MissingTextures()
	m.missing.Text = "Missing " + counted(int64(len(missing)), "texture") + ": " + strings.Join(missing, ", ")
	ui.ShowIf(len(missing) > 0, m.missing)
	m.view.setScene(scene, keepCamera)
	m.update()
}

// Select outlines the object with a key, and brings it into view. Any other key clears the selection.
func (m *Model) Select(key string) {
	if !m.selectable(key) {
		key = ""
	}
	if key != m.view.Selected {
		m.view.reveal(key)
		m.update()
	}
}

// Stop drops the drawing that is still to come. The scene and the view stay.
func (m *Model) Stop() { m.view.stop() }

// selectable is false for a model on its own, where there is nothing to tell it from.
func (m *Model) selectable(key string) bool {
	_, known := m.names[key]
	return known && len(m.names) > 1
}

func (m *Model) picked(key string) {
	if !m.selectable(key) {
		return
	}
	m.view.Selected = key
	m.update()
	if m.OnPick != nil {
		m.OnPick(key)
	}
}

func (m *Model) update() {
	facts := []string{m.names[m.view.Selected], counted(int64(m.scene.Triangles()), "triangle")}
	if len(m.names) > 1 {
		facts = append(facts, counted(int64(len(m.names)), "object"))
	}
	m.facts.Text = ""
	if len(m.names) > 0 {
		m.facts.Text = strings.Join(slices.DeleteFunc(facts, func(fact string) bool { return fact == "" }), " · ")
	}
	m.wireframe.On, m.markers.On = m.view.Wireframe, !m.view.HideMarkers
	ui.ShowIf(len(m.scene.Markers) > 0, m.markers)
	m.Refresh()
}
