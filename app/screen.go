package app

import (
	"errors"
	"fmt"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
	"github.com/go-gl/glfw/v3.3/glfw"

	"rummage/app/internal/system"
	"rummage/app/internal/window"
)

var errNoOpenGL = errors.New("the window needs OpenGL 2.1, which this computer does not offer. " +
	"Install the driver of its graphics card, or Mesa in a virtual machine or over Remote Desktop. " +
	"rummage-cli works without it")

// showWindow makes the window, or says why it cannot. Fyne would only log that, and run on with none.
func showWindow(app fyne.App, o window.Options) (err error) {
	defer func() {
		fault := recover()
		if refusal, ok := fault.(*glfw.Error); ok && refusal.Code.String() == "NotInitialized" {
			err = errNoDisplay
		} else if ok {
			err = fmt.Errorf("%w (%s)", errNoOpenGL, refusal.Desc)
		} else if fault != nil {
			panic(fault)
		}
	}()
	// Fyne uses neither buffer, yet clears one for every frame, which shows without a graphics card.
	if glfw.Init() == nil {
		glfw.WindowHint(glfw.DepthBits, 0)
		glfw.WindowHint(glfw.StencilBits, 0)
	}
	window.New(app, o)
	native := app.Driver().AllWindows()[0]
	if !exists(native) {
		return errNoOpenGL
	}
	fitScreen(native)
	keepShownKnown(app.Driver(), native.Canvas())
	sleepWhenIdle(native.Canvas())
	return nil
}

func exists(native fyne.Window) (made bool) {
	native.(driver.NativeWindow).RunNative(func(context any) {
		made = context != driver.X11WindowContext{} && context != driver.WindowsWindowContext{} &&
			context != driver.MacWindowContext{}
	})
	return made
}

// fitScreen keeps the window, with its frame, on the screen. Fyne scales it, and does not know the screen's size.
func fitScreen(native fyne.Window) {
	var view *glfw.Window
	if drawn, ok := native.(interface{ RunWithContext(func()) }); ok {
		drawn.RunWithContext(func() { view = glfw.GetCurrentContext() })
	}
	if view == nil {
		return
	}
	var screens []image.Rectangle
	for _, monitor := range glfw.GetMonitors() {
		x, y, width, height := monitor.GetWorkarea()
		screens = append(screens, image.Rect(x, y, x+width, y+height))
	}
	x, y := view.GetPos()
	width, height := view.GetSize()
	left, top, right, bottom := view.GetFrameSize()
	framed := image.Rect(x-left, y-top, x+width+right, y+height+bottom)
	if fitted := system.Fit(framed, screens); fitted != framed {
		scale := native.Canvas().Scale()
		// Fyne rounds up to whole pixels.
		native.Resize(fyne.NewSize(float32(fitted.Dx()-left-right-1)/scale, float32(fitted.Dy()-top-bottom-1)/scale))
		view.SetPos(fitted.Min.X+left, fitted.Min.Y+top)
	}
}
