package preview

import (
	"fmt"
	"slices"

	"rummage/formats/model"
	"rummage/preview/internal/ui"
)

// lookControls are the Model pane's switches for what only some scenes have: lightmaps, and levels of detail.
type lookControls struct {
	view      *modelView
	lightmaps *ui.Button
	detail    *ui.Choice
}

func newLookControls(m *Model) *lookControls {
	v := m.view
	c := &lookControls{view: v}
	c.lightmaps = ui.NewButton("Lightmaps", nil, func() {
		v.Lightmaps = !v.Lightmaps
		m.update()
	})
	c.detail = ui.NewChoice(func(level int) {
		v.detail = level
		v.restage()
		m.update()
	})
	return c
}

func (c *lookControls) update() {
	v := c.view
	c.lightmaps.On = v.Lightmaps
	ui.ShowIf(slices.ContainsFunc(v.scene.Instances, hasLightmap), c.lightmaps)
	var levels []string
	count := v.scene.Details()
	for level := range count {
		levels = append(levels, fmt.Sprintf("Detail %d of %d", level+1, count))
	}
	c.detail.SetOptions(levels, min(v.detail, count-1))
	ui.ShowIf(count > 1, c.detail)
}

func hasLightmap(instance model.Instance) bool {
	return slices.ContainsFunc(instance.Mesh.Parts, func(part model.Part) bool { return part.Lightmap != nil })
}
