package preview

import (
	"fmt"
	"math"
	"slices"
	"time"
	"weak"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"
	fynetheme "fyne.io/fyne/v2/theme"

	"rummage/assets/theme"
	"rummage/formats/model"
	"rummage/preview/internal/ui"
	"rummage/preview/raster"
)

// stepRate is how many steps make a second: the rate at which these games' animations were made.
const stepRate = 30

var speeds = []float32{0.1, 0.25, 0.5, 1, 2, 4}

// Transport is the part of a Model pane that plays its scene's clips.
type Transport struct {
	pane    *Model
	speaker *Speaker // may be nil
	timer   ui.Timer

	scene   *model.Scene
	pose    raster.Pose
	playing bool
	ticked  time.Time // when the pose was last in step with the clock
	speed   int
	once    bool

	list                         *clipList
	play, loop, bones, selection *ui.Button
	buttons                      *fyne.Container
	clock, notice                *ui.Label
	head                         *ui.Slider
	speedChoice, modelChoice     *ui.Choice
	modelChosen                  func(index int)
}

func newTransport(pane *Model) *Transport {
	t := &Transport{pane: pane, speed: slices.Index(speeds, 1)}
	t.list = newClipList(func(clip *model.Clip) { t.Show(clip, true) })
	t.clock, t.notice = ui.NewLabel(ui.Normal), ui.NewLabel(ui.Changed)
	t.clock.Width, t.notice.Width = 104, 104
	t.play = ui.NewButton("", nil, t.Toggle)
	t.play.Primary = true
	t.buttons = ui.Group(t.play,
		ui.NewButton("", fynetheme.MediaSkipPreviousIcon(), func() { t.Step(-1) }),
		ui.NewButton("", fynetheme.MediaSkipNextIcon(), func() { t.Step(1) }))
	t.head = ui.NewSlider(func(share float64) { t.seek(float32(share) * t.pose.Clip.Duration) })
	t.head.Stretches = true
	t.loop = ui.NewButton("Loop", theme.LoopIcon, t.ToggleLoop)
	t.bones = ui.NewButton("Bones", theme.BoneIcon, t.ToggleBones)
	t.selection = ui.NewButton("Play on selection", nil, func() { t.speaker.togglePlayOnSelection() })
	t.speedChoice = ui.NewChoice(func(speed int) { t.ChangeSpeed(speed - t.speed) })
	t.modelChoice = ui.NewChoice(func(index int) { t.modelChosen(index) })
	return t
}

func (t *Transport) bars() []ui.Bar {
	return []ui.Bar{
		{t.notice},
		{t.buttons, t.head, t.clock},
		{t.modelChoice, layout.NewSpacer(), t.speedChoice, t.loop, t.selection},
	}
}

// Share shows the speaker's "Play on selection" among the controls.
func (t *Transport) Share(speaker *Speaker) {
	t.speaker = speaker
	speaker.transports = append(speaker.transports, weak.Make(t))
}

// setScene stops. If keep is set it holds the place in a clip that the new scene has too, and plays on.
func (t *Transport) setScene(scene *model.Scene, keep bool) {
	at := slices.IndexFunc(scene.Clips, func(c *model.Clip) bool {
		return keep && t.pose.Clip != nil && c.Key == t.pose.Clip.Key && c.Name == t.pose.Clip.Name
	})
	t.scene, t.pose.Clip = scene, nil
	if at >= 0 {
		t.pose.Clip = scene.Clips[at]
		t.pose.Seconds = min(t.pose.Seconds, t.pose.Clip.Duration)
	} else {
		t.halt()
	}
	t.notice.Text, t.modelChosen = "", nil
	t.list.set(scene.Clips)
}

// Show goes to the start of a clip, which need not be among the scene's own, or with nil to the stored pose.
func (t *Transport) Show(clip *model.Clip, play bool) {
	t.halt()
	t.pose.Clip, t.pose.Seconds = clip, 0
	t.pane.view.homeAspect = 0 // so that a camera at home makes room for it
	if play {
		t.start()
	}
	t.pane.update()
}

// OfferModels lets the user ask for the clip on another model, until the next scene.
func (t *Transport) OfferModels(names []string, selected int, chosen func(index int)) {
	t.modelChosen = chosen
	t.modelChoice.SetOptions(names, selected)
	t.pane.update()
}

// SetNotice says what the user should know of the skeleton or the clip, until the next scene.
func (t *Transport) SetNotice(words string) {
	t.notice.Text = words
	t.pane.update()
}

// Playing reports whether the clip is moving.
func (t *Transport) Playing() bool { return t.playing }

// Toggle plays or pauses. In the stored pose it plays the first clip.
func (t *Transport) Toggle() {
	switch {
	case t.pose.Clip == nil && len(t.scene.Clips) > 0:
		t.Show(t.scene.Clips[0], true)
	case t.playing:
		t.halt()
	default:
		t.start()
	}
	t.pane.update()
}

// Rest stops the clock of a clip that is playing, for while its window may be out of sight, or starts it again.
func (t *Transport) Rest(rest bool) {
	t.timer.Stop()
	if t.playing && !rest {
		t.start()
	}
}

// Step pauses, and moves by 30ths of a second. From one end it goes round to the other.
func (t *Transport) Step(by int) {
	if t.pose.Clip == nil {
		return
	}
	last := int(math.Ceil(float64(t.pose.Clip.Duration)*stepRate - 0.01))
	from := min(int(math.Round(float64(t.pose.Seconds)*stepRate)), last)
	if t.pose.Seconds == t.pose.Clip.Duration {
		from = last
	}
	to := min(max(from+by, 0), last)
	if to == from {
		to = last - from
	}
	t.seek(min(float32(to)/stepRate, t.pose.Clip.Duration))
}

// NextClip plays the clip that lies so far down the scene's list, or up it.
func (t *Transport) NextClip(by int) {
	if clips := append([]*model.Clip{nil}, t.scene.Clips...); len(clips) > 1 {
		at := max(slices.Index(clips, t.pose.Clip), 0)
		t.Show(clips[min(max(at+by, 0), len(clips)-1)], true)
	}
}

// ChangeSpeed goes some notches faster, or slower.
func (t *Transport) ChangeSpeed(by int) {
	t.speed = min(max(t.speed+by, 0), len(speeds)-1)
	t.pane.update()
}

// ToggleLoop chooses between going round and stopping at the end.
func (t *Transport) ToggleLoop() {
	t.once = !t.once
	t.pane.update()
}

// ToggleBones shows or hides the skeleton.
func (t *Transport) ToggleBones() {
	t.pose.Bones = !t.pose.Bones
	t.pane.update()
}

func (t *Transport) seek(seconds float32) {
	t.halt()
	t.pose.Seconds = seconds
	t.pane.view.hurry()
	t.pane.update()
}

func (t *Transport) start() {
	if t.pose.Clip == nil || t.pose.Clip.Duration <= 0 {
		return
	}
	if t.pose.Seconds >= t.pose.Clip.Duration {
		t.pose.Seconds = 0
	}
	t.playing, t.ticked = true, time.Now()
	t.timer.After(screenFrame, t.tick)
}

func (t *Transport) halt() {
	t.timer.Stop()
	t.playing = false
}

// tick goes by the clock, and skips frames rather than run slow.
func (t *Transport) tick() {
	passed := time.Since(t.ticked).Truncate(screenFrame)
	t.ticked = t.ticked.Add(passed)
	t.pose.Seconds += float32(min(passed, time.Second).Seconds()) * speeds[t.speed]
	if length := t.pose.Clip.Duration; t.pose.Seconds >= length && t.once {
		t.seek(length)
		return
	}
	t.pose.Seconds = float32(math.Mod(float64(t.pose.Seconds), float64(t.pose.Clip.Duration)))
	t.showPosition()
	t.pane.view.draw()
	t.timer.After(screenFrame-time.Since(t.ticked), t.tick)
}

func (t *Transport) showPosition() {
	if t.pose.Clip == nil {
		return
	}
	seconds := func(s float32) time.Duration { return time.Duration(float64(s) * float64(time.Second)) }
	length := seconds(t.pose.Clip.Duration)
	t.clock.SetText(clockTime(seconds(t.pose.Seconds), length) + " / " + clockTime(length, length))
	t.head.Value = float64(t.pose.Seconds / max(t.pose.Clip.Duration, 1e-6))
	t.head.Refresh()
}

// update brings every control into line with the state. The pane then refreshes them.
func (t *Transport) update() {
	var names []string
	for _, speed := range speeds {
		names = append(names, fmt.Sprintf("%g×", speed))
	}
	t.speedChoice.SetOptions(names, t.speed)
	t.play.Icon = playIcon(t.playing)
	t.loop.On, t.bones.On = !t.once, t.pose.Bones
	hasClip := t.pose.Clip != nil
	ui.ShowIf(hasClip, t.buttons, t.head, t.clock, t.speedChoice, t.loop)
	ui.ShowIf(hasClip && t.speaker != nil && len(t.scene.Clips) == 0, t.selection)
	ui.ShowIf(len(t.scene.Skeleton) > 0 && len(t.scene.Instances) > 0, t.bones)
	ui.ShowIf(t.modelChosen != nil, t.modelChoice)
	ui.ShowIf(t.notice.Text != "", t.notice)
	if t.speaker != nil {
		t.speaker.showSelection(t.selection)
	}
	t.list.mark(t.pose.Clip)
	t.showPosition()
}
