package document

import (
	"os"
	"testing"
)

func TestArchiveThatAGameHoldsOpen(t *testing.T) {
	s := newScene(t, "vpp")
	d, held := s.edit(), must(os.Open(s.path))
	s.wantError(s.save(d), "another program has the file open")
	if check(held.Close()); !s.isOriginal(s.path) {
		t.Fatal("the archive was changed")
	}
	s.wantSaves(d)
}
