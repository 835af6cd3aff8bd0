//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"

	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/formats/archive"
)

// sought is in the names of a few archives, generated or real. grep leaves a binary file
// at its first match, so a word that every archive opens with would spare it the search.
const sought = "door_sfx"

// levels makes a folder of archives, each with 1,000 assets and 100 texts.
func (b *bench) levels(count int) string {
	folder, random := b.newPath(""), seeded(0)
	fixture.Check(os.Mkdir(folder, 0o777))
	c := filled(hipVariant, 1000, small)
	for n := range 100 {
		line := archive.Entry{Name: fmt.Sprint(word(random), " line ", n), Type: "TEXT"}
		fixture.Must(sample.Convert(c, line, archive.FromBytes(prose(random, 200))))
	}
	for n := range count {
		if n == count*9/10 {
			fixture.Must(sample.Convert(c, archive.Entry{Name: sought, Type: "TEXT"}, archive.FromBytes([]byte(""))))
		}
		b.storeAt(filepath.Join(folder, fmt.Sprintf("level%d.hip", n)), c)
	}
	return folder
}

func (b *bench) find() {
	if !have("find", "grep") {
		return
	}
	besideGrep := func(what, folder string) usage {
		u := b.race(9, always(b.cli(), "find", folder, sought),
			always(b.cli(), "find", "--names", folder, sought), always("grep", "-ri", sought, folder))
		compare(b, "find --names in "+what+" / grep -ri", u[1].Wall, u[2].Wall, 1, milliseconds)
		compare(b, "  with the words of every text too", u[0].Wall, u[2].Wall, 1, milliseconds)
		return u[0]
	}
	few := besideGrep("50 archives", b.levels(50))
	b.tenfoldEntries(b.race(5, always(b.cli(), "find", b.levels(500), sought))[0], few)
	if b.game != "" {
		besideGrep("the given archives", b.game)
	}
}
