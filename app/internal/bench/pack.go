//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"rummage/app/internal/fixture"
)

// zlibSize prints the size of the files under a folder, each compressed by zlib itself.
const zlibSize = `
import pathlib, sys, zlib
print(sum(len(zlib.compress(p.read_bytes(), 6)) for p in pathlib.Path(sys.argv[1]).rglob("*") if p.is_file()))`

// gameFiles makes a folder of 400 files, whose sizes differ sevenfold.
func (b *bench) gameFiles(total int) string {
	const count = 400
	folder := b.newPath("")
	for n := range count {
		path := filepath.Join(folder, fmt.Sprint("folder", n%10), entryName(n))
		fixture.Check(os.MkdirAll(filepath.Dir(path), 0o777))
		fixture.Check(os.WriteFile(path, gameFile(n, total/count*(1+n%7)/4), 0o666))
	}
	return folder
}

// packing returns the job, and the file that it leaves.
func (b *bench) packing(variant, folder string) (_ job, packed *string) {
	packed = new(string)
	return b.over(".hpi", func(out string) []string {
		*packed = out
		return []string{b.cli(), "pack", "--format", variant, folder, out}
	}), packed
}

func (b *bench) pack() {
	if !have("pack as HPI", "tar", "gzip") {
		return
	}
	large := b.packBesideGzip("100 MB", b.gameFiles(100*megabyte))
	tenth, _ := b.packing("hpi2", b.gameFiles(10*megabyte))
	b.tenfoldBytes(large, b.race(3, tenth)[0])
	if b.files != "" {
		b.packBesideGzip("the given files", b.files)
	}
}

// packBesideGzip returns what version 2 took.
func (b *bench) packBesideGzip(what, folder string) usage {
	tar := b.newPath(".tar")
	b.run("tar", "-cf", tar, "-C", folder, ".")
	first, firstFile := b.packing("hpi1", folder)
	second, secondFile := b.packing("hpi2", folder)
	u := b.race(2, first, second, always("gzip", "-6", "--keep", "--force", tar))
	var zlib int64
	if have("  size", "python3") {
		zlib = fixture.Must(strconv.ParseInt(strings.TrimSpace(string(b.output("python3", "-c", zlibSize, folder))), 10, 64))
	}
	for at, file := range []string{*firstFile, *secondFile} {
		compare(b, fmt.Sprintf("pack %s as HPI version %d / gzip -6", what, at+1), u[at].Wall, u[2].Wall, 0.5, milliseconds)
		if zlib > 0 {
			compare(b, "  size / zlib level 6 on each file", fixture.Must(os.Stat(file)).Size(), zlib, 1.02, megabytes)
		}
	}
	return u[1]
}
