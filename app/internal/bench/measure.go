//go:build linux

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"rummage/app/internal/fixture"
)

// usage is what one run of a program took.
type usage struct {
	Wall, CPU time.Duration
	Memory    int64 // at its peak, in bytes
}

// job prepares one run, which is not timed, and returns its command line.
type job func() []string

func always(args ...string) job { return func() []string { return args } }

// warmed uses and frees some memory before each run. A virtual machine may give free memory back to its
// host, and then the same cp takes up to ten times as long, unless it follows a job that freed some.
func warmed(prepare job) job {
	const size = 2 << 30
	return func() []string {
		args := prepare()
		memory := fixture.Must(unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS|unix.MAP_POPULATE))
		fixture.Check(unix.Munmap(memory))
		return args
	}
}

// race runs the jobs in turn, several times over, and gives each one's least times and greatest memory.
func (b *bench) race(rounds int, jobs ...job) []usage {
	best := make([]usage, len(jobs))
	for round := range rounds {
		for at, prepare := range jobs {
			u := b.run(prepare()...)
			if was := best[at]; round > 0 {
				u = usage{min(u.Wall, was.Wall), min(u.CPU, was.CPU), max(u.Memory, was.Memory)}
			}
			best[at] = u
		}
	}
	return best
}

func (b *bench) run(args ...string) (u usage) {
	b.settle()
	launcher := append([]string{launchArgument}, args...)
	fixture.Check(json.Unmarshal(b.output(fixture.Must(os.Executable()), launcher...), &u))
	return u
}

// settle waits for the disk, so that no run pays for what an earlier one wrote.
func (b *bench) settle() {
	folder := fixture.Must(os.Open(b.folder))
	defer folder.Close()
	fixture.Check(unix.Syncfs(int(folder.Fd())))
}

func (b *bench) output(program string, args ...string) []byte {
	var complaints bytes.Buffer
	command := exec.CommandContext(b.ctx, program, args...)
	command.Stderr = &complaints
	printed, err := command.Output()
	if err != nil {
		panic(fmt.Errorf("%v: %w\n%s", command, err, &complaints))
	}
	return printed
}

func ownCPUTime() time.Duration {
	var used unix.Timespec
	fixture.Check(unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &used))
	return time.Duration(used.Nano())
}

// launchArgument makes the bench start one program and report its usage. Linux counts a
// parent's peak memory as its child's, so the process that made the inputs cannot do it.
const launchArgument = "-launch"

func launch(args []string) (status int) {
	command := exec.Command(args[0], args[1:]...)
	command.Stdout, command.Stderr = io.Discard, os.Stderr // a pipe: into /dev/null, grep stops at its first match
	command.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	start := time.Now()
	if err := command.Run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	wall, state := time.Since(start), command.ProcessState
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) << 10 //nolint:unconvert // it has 32 bits on some machines
	fixture.Check(json.NewEncoder(os.Stdout).Encode(usage{wall, state.UserTime() + state.SystemTime(), peak}))
	return 0
}
