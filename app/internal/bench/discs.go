//go:build linux

package main

import (
	"io"
	"os"
	"path/filepath"
	"strconv"
	"sync/atomic"

	"rummage/app/internal/fixture"
	"rummage/formats"
	"rummage/formats/archive"
	"rummage/formats/disc"
)

const (
	gameCubeSize = 1_459_978_240
	discFiles    = 400
	levelOnDisc  = "lv/lv01.HIP"
)

// discOf is a GameCube disc of files whose bytes come from data, and of one level.
func discOf(data func(n int) *archive.Data) (c, level *archive.Contents) {
	level = filled(hipVariant, 400, func(n int) *archive.Data { return archive.FromBytes(gameFile(n, 10_000)) })
	c = fill(disc.New(disc.GameCube, "GRME01", "Bench"), discFiles, data)
	file := archive.FromBytes(fixture.Must(archive.Build(level.Format.Write, level)))
	fixture.Must(c.Add(archive.Entry{Place: filepath.Dir(levelOnDisc), Name: filepath.Base(levelOnDisc), Data: file}))
	return c, level
}

func (b *bench) discs() {
	c, level := discOf(ofSize(3_600_000))
	whole := b.store(c)
	fixture.Check(os.Truncate(whole, gameCubeSize))
	c, _ = discOf(ofSize(100))
	u := b.race(15, always(b.cli(), "list", whole), always(b.cli(), "list", b.store(c)))
	compare(b, "list, a 1.4 GB disc / a small one of as many files", u[0].Wall, u[1].Wall, 1.5, milliseconds)

	size := 100_000
	saving := func() []string {
		size += 50_000
		grown := b.storeBytes(".bin", noise()[:size])
		return []string{b.cli(), "replace", "--raw", filepath.Join(whole, levelOnDisc), level.Entries()[0].Key, grown}
	}
	// cp writes into the memory that its last copy has just left. Both get such memory, or the save alone pays for new.
	afterACopy := func(prepare job) job {
		return func() []string {
			args, scratch := prepare(), b.newPath("")
			b.run(copyAndSync(whole)(scratch)...)
			fixture.Check(os.Remove(scratch))
			return args
		}
	}
	u = b.race(3, afterACopy(saving), afterACopy(b.over("", copyAndSync(whole))))
	compare(b, "replace and save, in a 1.4 GB disc / cp and sync", u[0].Wall, u[1].Wall, 1.3, milliseconds)
	bound(b, "  memory", u[0].Memory, 64<<20, mebibytes)
}

// counting is a file that tells how much of it was read.
type counting struct {
	io.ReaderAt
	read atomic.Int64
}

func (c *counting) ReadAt(p []byte, offset int64) (int, error) {
	c.read.Add(int64(len(p)))
	return c.ReaderAt.ReadAt(p, offset)
}

func (b *bench) rvz() {
	const chunk, fileSize, kinds = 128 << 10, 1_000_000, 32
	// Debian keeps Dolphin among its games.
	fixture.Check(os.Setenv("PATH", os.Getenv("PATH")+":/usr/games"))
	if !have("RVZ", "dolphin-tool") {
		return
	}
	var files [kinds][]byte
	for n := range files {
		files[n] = gameFile(n, fileSize+discFiles)
	}
	// Each starts a byte further on, as Dolphin stores chunks that are alike only once.
	c, _ := discOf(func(n int) *archive.Data { return archive.FromBytes(files[n%kinds][n:][:fileSize]) })
	dolphin := func(from, to string, options ...string) []string {
		return append([]string{"dolphin-tool", "convert", "-u", b.newPath(""), "-i", from, "-o", to}, options...)
	}
	pack := func(c *archive.Contents) string {
		packed := b.newPath(".rvz")
		b.run(dolphin(b.store(c), packed, "-f", "rvz", "-b", strconv.Itoa(chunk), "-c", "zstd", "-l", "5")...)
		return packed
	}
	packed := pack(c)

	file := fixture.Must(os.Open(packed))
	defer file.Close()
	counted := &counting{ReaderAt: file}
	opened := fixture.Must(formats.Open(archive.FromReaderAt(counted, fixture.Must(file.Stat()).Size()), packed))
	counted.read.Store(0)
	level := opened.Contents.Entry(levelOnDisc).Data
	for _, e := range fixture.Must(formats.Open(level, levelOnDisc)).Contents.Entries() {
		fixture.Must(e.Data.Bytes())
	}
	read := counted.read.Load()
	// At worst the archive shares a chunk at each end, with files that do not compress.
	alone := disc.New(disc.GameCube, "GRME01", "Bench")
	fixture.Must(alone.Add(archive.Entry{Name: "level", Data: level}))
	own := fixture.Must(os.Stat(pack(alone))).Size() + 2*chunk
	compare(b, "bytes read for an archive in an RVZ / its own chunks", read, own, 1, megabytes)

	u := b.race(3, warmed(b.over("", b.exporting(packed, "--raw"))), warmed(b.over(".iso", func(out string) []string {
		return dolphin(packed, out, "-f", "iso")
	})))
	compare(b, "export --raw, a 400 MB RVZ / dolphin-tool convert", u[0].Wall, u[1].Wall, 1, milliseconds)
}
