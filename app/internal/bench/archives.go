//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"

	"rummage/app/internal/fixture"
	"rummage/formats/archive"
)

// into gives each run a new place to write to. What it wrote stays until the row's end,
// since a file system is slow to make files just after it has deleted many.
func (b *bench) into(extension string, command func(out string) []string) job {
	return func() []string { return command(b.newPath(extension)) }
}

// over is [bench.into] for outputs that are too large to keep.
func (b *bench) over(extension string, command func(out string) []string) job {
	out := b.newPath(extension)
	return func() []string {
		fixture.Check(os.RemoveAll(out))
		return command(out)
	}
}

func copyAndSync(file string) func(out string) []string {
	return func(out string) []string { return []string{"sh", "-c", `cp "$0" "$1" && sync "$1"`, file, out} }
}

func (b *bench) exporting(file string, flags ...string) func(out string) []string {
	return func(out string) []string { return append([]string{b.cli(), "export", "-o", out, file}, flags...) }
}

// untarring makes a tar of what a file exports to.
func (b *bench) untarring(file string) func(out string) []string {
	exported, tar := b.newPath(""), b.newPath(".tar")
	b.run(b.exporting(file, "--raw")(exported)...)
	b.run("tar", "-cf", tar, "-C", exported, ".")
	return func(out string) []string {
		fixture.Check(os.Mkdir(out, 0o777))
		return []string{"tar", "-xf", tar, "-C", out}
	}
}

func (b *bench) export() {
	if !have("export --raw", "tar") {
		return
	}
	few, many := b.store(filled(hipVariant, 4000, small)), b.store(filled(hipVariant, 40_000, small))
	// The kernel needs new memory for each file, which is slow to come by unless the run is warmed.
	writing := func(command func(out string) []string) job { return warmed(b.into("", command)) }
	u := b.race(3, writing(b.exporting(few, "--raw")), writing(b.untarring(few)),
		writing(b.exporting(many, "--raw")), writing(b.untarring(many)))
	compare(b, "export --raw, 4,000 small assets / tar -x", u[0].Wall, u[1].Wall, 1.2, milliseconds)
	b.tenfoldEntries(u[2], u[0])
	compare(b, "export --raw, 40,000 small assets / tar -x", u[2].Wall, u[3].Wall, 1.2, milliseconds)

	large, tenth := b.store(filled(hipVariant, 50, ofSize(10*megabyte))), b.store(filled(hipVariant, 50, ofSize(megabyte)))
	u = b.race(3, b.over("", b.exporting(large, "--raw")), b.over("", b.untarring(large)), b.over("", b.exporting(tenth, "--raw")))
	compare(b, "export --raw, 500 MB / tar -x", u[0].Wall, u[1].Wall, 1.2, milliseconds)
	b.tenfoldBytes(u[0], u[2])
}

// replacing saves in place. The first entry changes its size each time, so all the others move.
func (b *bench) replacing(c *archive.Contents) (file string, _ job) {
	file, size := b.store(c), 100_000
	return file, func() []string {
		size += 5000
		return []string{b.cli(), "replace", "--raw", file, c.Entries()[0].Key, b.storeBytes(".bin", noise()[:size])}
	}
}

func (b *bench) save() {
	for _, variant := range []string{hipVariant, "vpp", "hpi2"} {
		c := filled(variant, 500, ofSize(megabyte))
		file, large := b.replacing(c)
		_, tenth := b.replacing(filled(variant, 500, ofSize(megabyte/10)))
		u := b.race(3, warmed(large), warmed(tenth), warmed(b.over("", copyAndSync(file))))
		compare(b, fmt.Sprintf("replace and save, 500 MB %s / cp and sync", c.Format.Title), u[0].Wall, u[2].Wall, 1.5, milliseconds)
		bound(b, "  memory", u[0].Memory, 64<<20, mebibytes)
		b.tenfoldBytes(u[0], u[1])
		fixture.Check(os.RemoveAll(b.folder))
		fixture.Check(os.Mkdir(b.folder, 0o700))
	}
}

func (b *bench) list() {
	blank := func(size int) func(int) *archive.Data {
		zeros := archive.FromBytes(make([]byte, size))
		return func(int) *archive.Data { return zeros }
	}
	for _, variant := range []string{hipVariant, "vpp"} {
		listing := func(count, size int) job {
			return always(b.cli(), "list", b.store(filled(variant, count, blank(size))))
		}
		u := b.race(9, listing(5000, 380_000), listing(5000, 4000), listing(50_000, 4000))
		title := fixture.Empty(variant).Format.Title
		compare(b, fmt.Sprintf("list, 5,000 entries in a 1.9 GB %s / in 20 MB", title), u[0].Wall, u[1].Wall, 1.5, milliseconds)
		compare(b, "  memory", u[0].Memory, u[1].Memory, tenfoldBytesMemory, mebibytes)
		b.tenfoldEntries(u[2], u[1])
	}
}

// edit looks for work that grows faster than the entries do.
func (b *bench) edit() {
	for _, variant := range []string{hipVariant, "hpi2"} {
		commands := func(count int) []job {
			c := filled(variant, count, ofSize(200))
			alone, files, extension := b.newPath(""), b.newPath(""), c.Format.Extensions[0]
			fixture.Check(os.Mkdir(alone, 0o777)) // as remove reads the archives beside it, for what uses an entry
			fixture.Check(os.Mkdir(files, 0o777))
			file := filepath.Join(alone, "edited"+extension)
			b.storeAt(file, c)
			// Of a tenth as many files as entries, every other one has an entry's name.
			for n := range count / 10 {
				name := c.Entries()[10*n].Name
				if n%2 == 1 {
					name = "new " + name
				}
				fixture.Check(os.WriteFile(filepath.Join(files, name), noise()[n:][:100], 0o666))
			}
			editing := func(verb, what string) job {
				return b.over(extension, func(out string) []string { return []string{b.cli(), verb, "-o", out, file, what} })
			}
			return []job{editing("update", files), editing("remove", "*0.bin"), always(b.cli(), "check", file)}
		}
		u := b.race(2, append(commands(40_000), commands(4000)...)...)
		for at, work := range []string{"update a tenth of", "remove a tenth of", "check"} {
			work = fmt.Sprintf("%s 40,000 entries, %s / of 4,000", work, fixture.Empty(variant).Format.Title)
			compare(b, work, u[at].Wall, u[len(u)/2+at].Wall, tenfoldTime, milliseconds)
		}
	}
}
