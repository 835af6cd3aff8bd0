//go:build linux

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"image"
	"image/color"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"rummage/app/internal/fixture"
)

const (
	screenWidth, screenHeight = 1280, 800
	// patience is how long a window may take over anything before the bench gives up.
	patience = 20 * time.Second
)

// display is a private X server whose screen is in shared memory, with a keyboard.
type display struct {
	*bench
	environment []string
	pixels      []byte // blue, green, red and a spare byte
	keyboard    io.Writer
	running     []*exec.Cmd
}

// withDisplay ends all that use has started, however it returns.
func (b *bench) withDisplay(use func(*display)) {
	home := b.newPath("")
	fixture.Check(os.Mkdir(home, 0o777))
	d := &display{bench: b, environment: []string{"HOME=" + home, "PATH=" + os.Getenv("PATH"), "LANG=en_US.UTF-8"}}
	defer func() {
		for len(d.running) > 0 {
			d.endLast()
		}
	}()
	server := d.command("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-nocursor", "-fbdir", home,
		"-screen", "0", fmt.Sprintf("%dx%dx24", screenWidth, screenHeight))
	ready := bufio.NewReader(fixture.Must(server.StdoutPipe()))
	d.start(server)
	d.environment = append(d.environment, "DISPLAY=:"+strings.TrimSpace(fixture.Must(ready.ReadString('\n'))))

	// The file is an X window dump, which ends with the pixels.
	screen := fixture.Must(os.Open(filepath.Join(home, "Xvfb_screen0")))
	defer screen.Close()
	dump := fixture.Must(unix.Mmap(int(screen.Fd()), 0, int(fixture.Must(screen.Stat()).Size()), unix.PROT_READ, unix.MAP_SHARED))
	d.pixels = dump[len(dump)-4*screenWidth*screenHeight:]

	typist := d.command("xdotool", "-")
	d.keyboard = fixture.Must(typist.StdinPipe())
	d.start(typist)
	use(d)
}

func (d *display) command(program string, args ...string) *exec.Cmd {
	command := exec.Command(program, args...)
	command.Env, command.SysProcAttr = d.environment, &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	return command
}

func (d *display) start(command *exec.Cmd) {
	fixture.Check(command.Start())
	d.running = append(d.running, command)
}

func (d *display) endLast() {
	last := d.running[len(d.running)-1]
	d.running = d.running[:len(d.running)-1]
	_ = last.Process.Signal(syscall.SIGTERM) // it may have ended already
	// A plain Fyne window, such as the baseline, can hang as it stops.
	stuck := time.AfterFunc(2*time.Second, func() { _ = last.Process.Kill() })
	defer stuck.Stop()
	_ = last.Wait() // which reports the signal
}

// shows reports whether some pixel, of a grid over the screen, is as wanted.
func (d *display) shows(wanted func(color.RGBA) bool) bool {
	const step = 16
	for y := 0; y < screenHeight; y += step {
		for x := 0; x < screenWidth; x += step {
			if p := d.pixels[4*(y*screenWidth+x):]; wanted(color.RGBA{R: p[2], G: p[1], B: p[0]}) {
				return true
			}
		}
	}
	return false
}

func isPainted(c color.RGBA) bool { return c != color.RGBA{} }

// until looks every millisecond, and returns how long it took.
func (d *display) until(what string, done func() bool) time.Duration {
	start := time.Now()
	for !done() {
		if fixture.Check(d.ctx.Err()); time.Since(start) > patience {
			panic("the bench waited in vain for " + what)
		}
		time.Sleep(time.Millisecond)
	}
	return time.Since(start)
}

// open starts a window on a blank screen, and returns how long it took to show a pixel.
func (d *display) open(wanted func(color.RGBA) bool, program string, args ...string) time.Duration {
	d.until("a blank screen", func() bool { return !d.shows(isPainted) })
	start := time.Now()
	d.start(d.command(program, args...))
	d.until(program+" to paint", func() bool { return d.shows(wanted) })
	return time.Since(start)
}

// watch returns a function that tells whether some areas have changed since it was last called.
func (d *display) watch(areas []image.Rectangle) func() bool {
	const rowStep = 6 // less than any letter's height
	var live, seen [][]byte
	for _, area := range areas {
		for y := area.Min.Y; y < area.Max.Y; y += rowStep {
			row := d.pixels[4*(y*screenWidth+area.Min.X):][:4*area.Dx()]
			live, seen = append(live, row), append(seen, bytes.Clone(row))
		}
	}
	return func() (changed bool) {
		for at, row := range live {
			if !bytes.Equal(row, seen[at]) {
				copy(seen[at], row)
				changed = true
			}
		}
		return changed
	}
}

// changes reports whether something makes some areas change within two seconds.
func (d *display) changes(areas []image.Rectangle, cause func()) (changed bool) {
	differs, start := d.watch(areas), time.Now()
	cause()
	d.until("a change", func() bool {
		changed = differs()
		return changed || time.Since(start) > 2*time.Second
	})
	return changed
}

// lastChange waits until some areas have stayed still for a while, and returns when they last changed.
func (d *display) lastChange(quiet time.Duration, areas []image.Rectangle, cause func()) (took time.Duration, changed bool) {
	differs, start := d.watch(areas), time.Now()
	cause()
	d.until("the window to come to rest", func() bool {
		if differs() {
			took, changed = time.Since(start), true
		}
		if !changed {
			return time.Since(start) > 5*quiet
		}
		return time.Since(start) > took+quiet
	})
	return took, changed
}

func (d *display) xdotool(line string) { fixture.Must(fmt.Fprintln(d.keyboard, line)) }

// resident is the memory that the newest program holds.
func (d *display) resident() int64 {
	pages := strings.Fields(string(fixture.Must(os.ReadFile(fmt.Sprintf("/proc/%d/statm", d.running[len(d.running)-1].Process.Pid)))))[1]
	return fixture.Must(strconv.ParseInt(pages, 10, 64)) * int64(os.Getpagesize())
}

// busy is the CPU time that the newest program takes in a second, on average over a span.
func (d *display) busy(span time.Duration) time.Duration {
	used := func() (total time.Duration) {
		threads := fmt.Sprintf("/proc/%d/task/*/schedstat", d.running[len(d.running)-1].Process.Pid)
		for _, thread := range fixture.Must(filepath.Glob(threads)) {
			total += time.Duration(fixture.Must(strconv.ParseInt(strings.Fields(string(fixture.Must(os.ReadFile(thread))))[0], 10, 64)))
		}
		return total
	}
	before := used()
	time.Sleep(span)
	return time.Duration(float64(used()-before) / span.Seconds())
}
