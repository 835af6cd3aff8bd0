package window

import (
	"rummage/app/internal/asset"
	"rummage/app/internal/window/command"
	"rummage/app/internal/window/tab"
	"rummage/preview"
)

// onTransports drives the transport of the model or animation that shows, and of both sides of a comparison.
func onTransports(t *tab.Tab, run func(*preview.Transport)) {
	newer, older := t.Stage.Audible(false).Transport(), t.Stage.Audible(true).Transport()
	if newer != nil {
		run(newer)
	}
	if older != nil && older != newer {
		run(older)
	}
}

// restAnimations is for a window that has lost the focus, as Fyne does not tell when one is minimised or covered.
func restAnimations(w *Window, rest bool) {
	if t := w.front(); t != nil {
		onTransports(t, func(transport *preview.Transport) { transport.Rest(rest) })
	}
}

func animationMenu(w *Window) *command.Command {
	const scrub = 8 // steps
	moves := isKind(asset.Models, asset.Animations)
	row := func(label, key string, run func(*preview.Transport)) *command.Command {
		return w.onTab(label, key, func(t *tab.Tab) { onTransports(t, run) }, moves)
	}
	by := func(run func(*preview.Transport, int), amount int) func(*preview.Transport) {
		return func(t *preview.Transport) { run(t, amount) }
	}
	bones := row("Show the bones", "Ctrl+B", (*preview.Transport).ToggleBones)
	return &command.Command{Label: "Animation", Enabled: bones.Enabled, Children: menu{
		row("Step forward", "Ctrl+Right", by((*preview.Transport).Step, 1)),
		row("Step back", "Ctrl+Left", by((*preview.Transport).Step, -1)),
		row("Scrub forward", "Ctrl+Shift+Right", by((*preview.Transport).Step, scrub)),
		row("Scrub back", "Ctrl+Shift+Left", by((*preview.Transport).Step, -scrub)),
		nil,
		row("Faster", "Ctrl+.", by((*preview.Transport).ChangeSpeed, 1)),
		row("Slower", "Ctrl+,", by((*preview.Transport).ChangeSpeed, -1)),
		row("Loop or play once", "Ctrl+K", (*preview.Transport).ToggleLoop),
		bones,
		nil,
		row("The model's next animation", "Ctrl+J", by((*preview.Transport).NextClip, 1)),
		row("Its previous animation", "Ctrl+Shift+J", by((*preview.Transport).NextClip, -1)),
	}}
}
