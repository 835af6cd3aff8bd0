package preview

import (
	"image"
	"image/color"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"rummage/formats/model"
)

// modelRig is a pane in a window.
type modelRig struct {
	pane   *Model
	window fyne.Window
}

func newModelRig(t *testing.T, scene *model.Scene) *modelRig {
	r := &modelRig{pane: NewModel()}
	r.window = onScreen(t, r.pane)
	r.window.Resize(fyne.NewSize(480, 300))
	t.Cleanup(r.pane.Stop)
	r.pane.Set(scene, false)
	r.window.Canvas().Capture()
	r.rest()
	return r
}

// rest runs the UI thread until the pane has nothing left to draw.
func (r *modelRig) rest() {
	for v := r.pane.view; v.stage == nil || v.staging || v.busy || v.moving; {
		(<-uiThread.queued)()
	}
}

// middleOf is where the pixels of a colour are, on average.
func (r *modelRig) middleOf(t *testing.T, c color.NRGBA) fyne.Position {
	t.Helper()
	r.rest()
	var sum image.Point
	count, shown := 0, r.pane.view.shown
	for i := range len(shown.Pix) / 4 {
		if at := image.Pt(i%shown.Rect.Dx(), i/shown.Rect.Dx()); shown.RGBAAt(at.X, at.Y) == color.RGBA(c) {
			sum, count = sum.Add(at), count+1
		}
	}
	if count == 0 {
		t.Fatalf("nothing of %v shows", c)
	}
	return fyne.NewPos(float32(sum.X)/float32(count), float32(sum.Y)/float32(count))
}

var (
	redSign  = color.NRGBA{R: 255, A: 255}
	blueSign = color.NRGBA{B: 255, A: 255}
)

func twoSigns() *model.Scene {
	scene, white := &model.Scene{Level: true}, color.NRGBA{R: 255, G: 255, B: 255, A: 255}
	for i, c := range []color.NRGBA{redSign, blueSign} {
		part := model.Part{Triangles: [][3]uint32{{0, 1, 2}}, Material: model.Material{Color: c}}
		for _, p := range []model.Vec3{{}, {X: 2}, {Y: 2}} {
			part.Vertices = append(part.Vertices, model.Vertex{Position: p.Add(model.Vec3{X: float32(3 * i)}), Color: white})
		}
		key := []string{"red", "blue"}[i]
		scene.Instances = append(scene.Instances, model.Instance{Key: key, Name: key + " sign", Mesh: &model.Mesh{Parts: []model.Part{part}}, Matrix: model.Identity()})
	}
	return scene
}

func TestModelClickPicksAnObject(t *testing.T) {
	r, picked := newModelRig(t, twoSigns()), ""
	r.pane.OnPick = func(key string) { picked += key }
	r.pane.view.Tapped(&fyne.PointEvent{Position: r.middleOf(t, blueSign)})
	r.pane.view.Tapped(&fyne.PointEvent{})
	if facts := r.pane.facts.Text; picked != "blue" || facts != "blue sign · 2 triangles · 2 objects" {
		t.Errorf("picked %q, and the pane says %q", picked, facts)
	}
	r.middleOf(t, color.NRGBA(selectionColor))
}

func TestModelPansWithShiftOrAnotherButton(t *testing.T) {
	r := newModelRig(t, twoSigns())
	v, by := r.pane.view, fyne.NewDelta(10, -5)
	for _, press := range []desktop.MouseEvent{
		{Button: desktop.MouseButtonPrimary, Modifier: fyne.KeyModifierShift}, {Button: desktop.MouseButtonTertiary}, {Button: desktop.MouseButtonSecondary},
	} {
		v.scene.Level = press.Button != desktop.MouseButtonSecondary // which looks about in a level
		press.Position = r.middleOf(t, redSign)
		v.MouseDown(&press)
		if press.Position = press.Position.Add(by); press.Button == desktop.MouseButtonSecondary {
			v.MouseMoved(&press)
		} else {
			v.Dragged(&fyne.DragEvent{Dragged: by})
		}
		v.MouseUp(&press)
		if off := r.middleOf(t, redSign).Subtract(press.Position); off.X*off.X+off.Y*off.Y > 2 {
			t.Errorf("with button %d the sign is %v from the pointer", press.Button, off)
		}
	}
}

func TestModelKeepsItsViewOnlyWhenAsked(t *testing.T) {
	r := newModelRig(t, twoSigns())
	v := r.pane.view
	home := v.Camera
	v.Dragged(&fyne.DragEvent{Dragged: fyne.NewDelta(30, 0)})
	v.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, wheelNotch)})
	moved := v.Camera
	if moved.Yaw >= home.Yaw || moved.Distance >= home.Distance {
		t.Errorf("a drag and the wheel took %+v to %+v", home, moved)
	}
	r.pane.Set(twoSigns(), true)
	if r.rest(); v.Camera != moved {
		t.Errorf("the kept view is %+v, not %+v", v.Camera, moved)
	}
	r.pane.Set(twoSigns(), false)
	if r.rest(); v.Camera != home {
		t.Errorf("the new view is %+v, not %+v", v.Camera, home)
	}
}

func TestModelSelectBringsAnObjectBack(t *testing.T) {
	r := newModelRig(t, twoSigns())
	r.pane.view.move(r.pane.view.Camera.Pan(9, 0))
	r.pane.Select("blue")
	r.middleOf(t, color.NRGBA(selectionColor))
}

func TestModelNamesMissingTexturesAndRestsWhenIdle(t *testing.T) {
	scene := twoSigns()
	scene.Instances[0].Mesh.Parts[0].Material.TextureName = "paint"
	r := newModelRig(t, scene)
	if label := r.pane.missing; !label.Visible() || label.Text != "Missing 1 texture: paint" {
		t.Errorf("the pane says %q", label.Text)
	}
	r.pane.Refresh()
	if r.window.Canvas().Capture(); r.pane.view.busy {
		t.Error("it draws again, with nothing changed")
	}
}
