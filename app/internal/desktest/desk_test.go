//go:build linux && !race

package desktest

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/image/bmp"

	"rummage/app/internal/fixture"
)

// patience is spent only when something is wrong, so it allows for a very busy machine.
const patience = 90 * time.Second

func needTools(t *testing.T) {
	var missing []string
	for _, tool := range []string{"xvfb-run", "xauth", "openbox", "xdotool", "import", "pulseaudio", "pactl", "parec"} {
		if _, err := exec.LookPath(tool); err != nil {
			missing = append(missing, tool)
		}
	}
	if exec.Command("/usr/bin/python3", "-c", "import Xlib").Run() != nil {
		missing = append(missing, "python3-xlib")
	}
	if missing == nil {
		return
	}
	stop := t.Skipf
	if os.Getenv("CI") != "" {
		stop = t.Fatalf
	}
	stop("these are missing, and make test installs them: %s", strings.Join(missing, ", "))
}

func build(t *testing.T) string {
	// Go keeps a test's result until what the test has read changes, so it reads the program's folders.
	folders := fixture.Must(exec.Command("go", "list", "-deps", "-f", "{{if and .Module .Module.Main}}{{.Dir}}{{end}}", "rummage").Output())
	for folder := range strings.Lines(string(folders)) {
		fixture.Must(os.ReadDir(strings.TrimSuffix(folder, "\n")))
	}
	binary := filepath.Join(t.TempDir(), "rummage")
	if said, err := exec.Command("go", "build", "-o", binary, "rummage").CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, said)
	}
	return binary
}

// desk is a private X display with a sound card that is recorded.
type desk struct {
	binary, recording string
	env               []string
	scale             string // of the window; empty for 1
}

// newDesk lasts as long as its input is open, so it ends even if the test is killed.
func newDesk(t *testing.T) *desk {
	needTools(t)
	d := &desk{binary: build(t), recording: filepath.Join(t.TempDir(), "heard.raw")}
	script := exec.Command("bash", "testdata/desk", "sh", "-c", `env -0; printf '\0'; cat`)
	var complaints bytes.Buffer
	script.Env, script.Stderr, script.WaitDelay = append(os.Environ(), "DESK_HOME=", "DESK_SOUND="+d.recording), &complaints, time.Second
	input, output := fixture.Must(script.StdinPipe()), bufio.NewReader(fixture.Must(script.StdoutPipe()))
	fixture.Check(script.Start())
	t.Cleanup(func() {
		_, _ = input.Close(), script.Wait() // its status is that of the programs that it has stopped
		if t.Failed() {
			t.Logf("the desk said: %s", &complaints)
		}
	})
	for {
		variable, err := output.ReadString(0)
		if err != nil {
			t.Fatalf("the desk did not start: %s", variable)
		}
		if variable = strings.TrimSuffix(variable, "\x00"); variable == "" {
			break
		}
		d.env = append(d.env, variable)
	}
	waitFor(t, "the window manager and the recording", func() bool {
		_, err := d.run("xdotool", "get_desktop")
		return err == nil && d.recorded() > 0
	})
	return d
}

func (d *desk) run(name string, args ...string) ([]byte, error) {
	command := exec.Command(name, args...)
	var complaints bytes.Buffer
	command.Env, command.Stderr = d.env, &complaints
	output, err := command.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w: %s", command, err, &complaints)
	}
	return output, err
}

func (d *desk) recorded() int64 {
	info, err := os.Stat(d.recording)
	if err != nil {
		return 0
	}
	return info.Size()
}

func waitFor(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// program is one run of Rummage.
type program struct {
	*desk
	t       *testing.T
	process *exec.Cmd
	printed bytes.Buffer
	ended   chan struct{}
}

// start runs Rummage as the user of a home folder, in a locale.
func (d *desk) start(t *testing.T, home, locale string, args ...string) *program {
	p := &program{desk: d, t: t, process: exec.Command(d.binary, args...), ended: make(chan struct{})}
	p.process.Env = slices.Concat(d.env, []string{"HOME=" + home, "XDG_CONFIG_HOME=" + home, "XDG_CACHE_HOME=" + home,
		"LANG=" + locale, "LC_ALL=", "LC_MESSAGES=", "LANGUAGE=", "FYNE_SCALE=" + cmp.Or(d.scale, "1")})
	p.process.Stdout, p.process.Stderr = &p.printed, &p.printed
	fixture.Check(p.process.Start())
	go func() {
		_ = p.process.Wait() // quit looks at how it ended
		close(p.ended)
	}()
	t.Cleanup(func() {
		if p.kill(); p.printed.Len() > 0 {
			t.Errorf("with LANG=%s it printed:\n%s", locale, &p.printed)
		}
	})
	return p
}

func (p *program) kill() {
	_ = p.process.Process.Kill() // it may have ended already
	<-p.ended
}

func (p *program) quit() {
	p.t.Helper()
	p.keys("ctrl+q")
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.t.Fatal("it did not quit")
	}
	if !p.process.ProcessState.Success() {
		p.t.Errorf("it ended with %v", p.process.ProcessState)
	}
}

func (p *program) do(name string, args ...string) []byte {
	p.t.Helper()
	output, err := p.run(name, args...)
	if err != nil {
		p.t.Fatal(err)
	}
	return output
}

func (p *program) keys(names ...string) {
	p.t.Helper()
	p.do("xdotool", append([]string{"key"}, names...)...)
}

// waitFor gives up at once if the program has ended.
func (p *program) waitFor(what string, holds func() bool) {
	p.t.Helper()
	waitFor(p.t, what, func() bool {
		p.t.Helper()
		select {
		case <-p.ended:
			p.t.Fatalf("it ended with %v before %s", p.process.ProcessState, what)
		default:
		}
		return holds()
	})
}

// title is that of the window that has the keyboard.
func (p *program) title() string {
	shown, _ := p.run("xdotool", "getactivewindow", "getwindowname") // there may be no window yet
	return strings.TrimSuffix(string(shown), "\n")
}

func (p *program) waitForTitle(title string) {
	p.t.Helper()
	p.waitFor("the title "+title, func() bool { return p.title() == title })
}

func (p *program) screen() image.Image {
	return fixture.Must(bmp.Decode(bytes.NewReader(p.do("import", "-silent", "-window", "root", "-type", "TrueColor", "bmp3:-"))))
}

func (p *program) waitToSee(c color.NRGBA) (at image.Point) {
	p.t.Helper()
	p.waitFor(fmt.Sprint("a picture of the colour ", c), func() (found bool) {
		at, found = findPatch(p.screen(), c)
		return found
	})
	return at
}

func (p *program) drop(at image.Point, path string) {
	p.t.Helper()
	p.do("/usr/bin/python3", "testdata/xdrop", strconv.Itoa(at.X), strconv.Itoa(at.Y), path)
}

func (p *program) clickFromCorner(by image.Point) {
	p.t.Helper()
	var size image.Point
	_, geometry, _ := strings.Cut(string(p.do("xdotool", "getactivewindow", "getwindowgeometry")), "Geometry:")
	fixture.Must(fmt.Sscanf(geometry, " %dx%d", &size.X, &size.Y))
	at := size.Sub(by)
	p.do("xdotool", "getactivewindow", "mousemove", "--window", "%1", strconv.Itoa(at.X), strconv.Itoa(at.Y), "click", "1")
}

// findPatch returns a point well within the first patch of a colour on a screen.
func findPatch(screen image.Image, c color.NRGBA) (image.Point, bool) {
	const step = 4
	is := func(x, y int) bool { return color.NRGBAModel.Convert(screen.At(x, y)) == c }
	for y := 0; y < screen.Bounds().Max.Y; y += step {
		for x := 0; x < screen.Bounds().Max.X; x += step {
			if is(x, y) && is(x+2*step, y+2*step) {
				return image.Pt(x+step, y+step), true
			}
		}
	}
	return image.Point{}, false
}
