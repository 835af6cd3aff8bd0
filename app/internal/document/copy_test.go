package document

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestARangeIsCopiedWhereverItLies(t *testing.T) {
	folder := t.TempDir()
	check(os.WriteFile(filepath.Join(folder, "old"), []byte(noise), 0o644))
	from, to := must(os.Open(filepath.Join(folder, "old"))), must(os.Create(filepath.Join(folder, "new")))
	defer func() { check(errors.Join(from.Close(), to.Close())) }()
	var want string
	for _, part := range []span{{4096, 8192}, {1, 290_000}, {7, 8}, {100, 100}, {3, int64(len(noise))}} {
		check(copyRange(to, from, part.start, part.end-part.start))
		want += noise[part.start:part.end]
	}
	if got := string(must(os.ReadFile(to.Name()))); got != want {
		t.Errorf("the copy differs: it has %d bytes of %d", len(got), len(want))
	}
	for _, offset := range []int64{position(to) % 4096, position(to)%4096 + 1} {
		if copyRange(to, from, offset, int64(len(noise))+1) == nil {
			t.Errorf("a range from %d past the end was copied", offset)
		}
	}
}
