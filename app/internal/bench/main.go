//go:build linux

// Command bench measures the built programs beside their baselines, on inputs that it
// generates, and prints each ratio with its target. docs/performance.md has the methods.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"rummage/app/internal/fixture"
)

// bench is what the rows share.
type bench struct {
	ctx    context.Context
	folder string // the row's own, for its inputs and outputs
	bin    string
	game   string // real archives to search, if any were given
	files  string // real files to pack, likewise
	paths  int    // how many have been handed out
	missed int
}

type row struct {
	name    string
	measure func(*bench)
}

var rows = []row{
	{"window", (*bench).window},
	{"walk", (*bench).walk},
	{"sounds", (*bench).sounds},
	{"motion", (*bench).motion},
	{"pack", (*bench).pack},
	{"list", (*bench).list},
	{"find", (*bench).find},
	{"save", (*bench).save},
	{"export", (*bench).export},
	{"edit", (*bench).edit},
	{"level", (*bench).level},
	{"fields", (*bench).fields},
	{"discs", (*bench).discs},
	{"rvz", (*bench).rvz},
	{"game", (*bench).wholeGame},
	{"scenery", (*bench).scenery},
	{"play", (*bench).play},
}

func main() {
	if len(os.Args) > 2 && os.Args[1] == launchArgument {
		os.Exit(launch(os.Args[2:]))
	}
	var names []string
	for _, r := range rows {
		names = append(names, r.name)
	}
	var b bench
	chosen := flag.String("rows", strings.Join(names, ","), "the rows to measure")
	flag.StringVar(&b.bin, "bin", "bin", "the `folder` that holds rummage and rummage-cli")
	flag.StringVar(&b.game, "game", "", "also measure find on, and walk through, the archives in this `folder`")
	flag.StringVar(&b.files, "files", "", "also measure pack on the files in this `folder`")
	flag.Parse()
	wanted := strings.Split(*chosen, ",")
	if flag.NArg() > 0 || slices.ContainsFunc(wanted, func(name string) bool { return !slices.Contains(names, name) }) {
		flag.Usage()
		os.Exit(2)
	}
	b.bin = fixture.Must(filepath.Abs(b.bin))
	if _, err := os.Stat(b.cli()); err != nil {
		fmt.Fprintf(os.Stderr, "bench: %v: run make build first\n", err)
		os.Exit(1)
	}
	b.ctx, _ = signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	start := time.Now()
	for _, r := range rows {
		if slices.Contains(wanted, r.name) {
			printHeading(r.name)
			b.inOwnFolder(r)
		}
	}
	fmt.Printf("\nTargets missed, in bold: %d. The run took %s.\n", b.missed, time.Since(start).Round(time.Second))
}

// inOwnFolder measures a row. A step that fails panics, and the folder goes all the same.
func (b *bench) inOwnFolder(r row) {
	b.folder = fixture.Must(os.MkdirTemp("", "rummage-bench-"))
	defer func() {
		fixture.Check(os.RemoveAll(b.folder))
		if b.ctx.Err() != nil {
			os.Exit(1)
		}
	}()
	r.measure(b)
}

func (b *bench) cli() string { return filepath.Join(b.bin, "rummage-cli") }

// newPath names a file or folder that is not there yet.
func (b *bench) newPath(extension string) string {
	b.paths++
	return filepath.Join(b.folder, fmt.Sprint(b.paths, extension))
}

// have reports whether some programs are on the PATH, and says that work is skipped if not.
func have(work string, programs ...string) bool {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			note(work+": there is no "+program+" on the PATH", "skipped")
			return false
		}
	}
	return true
}
