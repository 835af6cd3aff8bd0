package document

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rummage/formats"
)

// trio is three archives of different kinds in one folder.
type trio struct {
	*testing.T
	folder string
	store  Store
}

var trioNames = map[string]string{"a.hip": "hip-bfbb-gc", "b.vpp": "vpp", "c.hpi": "hpi1"}

const (
	trioAlone   = "a.hip b.vpp c.hpi"
	trioWithBak = "a.hip a.hip.bak b.vpp b.vpp.bak c.hpi c.hpi.bak"
)

func newTrio(t *testing.T) trio {
	s := trio{t, t.TempDir(), Store(t.TempDir())}
	for name, variant := range trioNames {
		check(os.WriteFile(filepath.Join(s.folder, name), original.file(variant), 0o644))
	}
	return s
}

// stage leaves it to the caller to commit and close.
func (s trio) stage() *Batch {
	b := s.store.NewBatch()
	for name := range strings.FieldsSeq(trioAlone) {
		file := must(Open(filepath.Join(s.folder, name), formats.Open))
		want := file.Contents.Clone()
		check(errors.Join(changed.become(want), b.Add(s.Context(), file, want), file.Close()))
	}
	return b
}

func (s trio) want(h holdings, files ...string) {
	s.Helper()
	for name := range trioNames {
		h.wantAt(s.T, filepath.Join(s.folder, name))
	}
	for _, names := range files {
		scene{T: s.T, path: filepath.Join(s.folder, "a.hip")}.wantFiles(names)
	}
	if left := must(os.ReadDir(string(s.store))); len(left) > 0 {
		s.Fatalf("the store holds %v", left)
	}
}

func TestABatchSavesAllAndKeepsTheOriginals(t *testing.T) {
	s := newTrio(t)
	b := s.stage()
	check(errors.Join(b.Commit(t.Context(), ""), b.Close()))
	s.want(changed, trioWithBak)
	original.wantAt(t, filepath.Join(s.folder, "b.vpp.bak"))
}

// atStep runs fault in place of the nth link or rename, and reports through reached whether there was one.
func atStep(t *testing.T, links bool, n int, fault func() error) (reached *bool) {
	reached = new(bool)
	if !links {
		intercept(t, &hardLink, noHardLinks)
	}
	for _, call := range []*func(string, string) error{&hardLink, &rename} {
		actual := *call
		t.Cleanup(func() { *call = actual })
		*call = func(from, to string) error {
			if n--; n == 0 {
				*reached = true
				return fault()
			}
			return actual(from, to)
		}
	}
	return reached
}

func eachStep(t *testing.T, fault func() error, test func(s trio, reached *bool)) {
	for _, links := range []bool{true, false} {
		for step, more := 1, true; more; step++ {
			t.Run(fmt.Sprint("links ", links, " step ", step), func(t *testing.T) {
				reached := atStep(t, links, step, fault)
				defer func() { more = *reached }()
				test(newTrio(t), reached)
			})
		}
	}
}

func TestABatchThatFailsAtAnyStepChangesNothing(t *testing.T) {
	failures := 0
	eachStep(t, func() error { return errors.New("the drive refuses") }, func(s trio, _ *bool) {
		b := s.stage()
		err := b.Commit(s.Context(), "")
		if check(b.Close()); err == nil { // a link that fails has a second way
			s.want(changed, trioWithBak)
			return
		}
		failures++
		s.want(original)
		if litter := must(filepath.Glob(filepath.Join(s.folder, ".*"))); litter != nil {
			s.Errorf("it leaves %v", litter)
		}
	})
	if failures < 2*len(trioNames) {
		t.Errorf("only %d steps failed", failures)
	}
}

func TestABatchCutShortIsTakenBackAtTheNextStart(t *testing.T) {
	eachStep(t, func() error { panic("the process ends") }, func(s trio, reached *bool) {
		b := s.stage()
		func() {
			defer func() { _ = recover() }()
			check(b.Commit(s.Context(), ""))
		}()
		if s.store.Recoveries(); len(must(os.ReadDir(string(s.store)))) != 1 {
			s.Fatal("a batch that is under way was settled")
		}
		check(b.record.Close())
		if s.store.Recoveries(); *reached {
			s.want(original)
		} else {
			s.want(changed, trioWithBak)
		}
	})
}

func TestABatchStopsAtAFileThatAnotherProgramChanged(t *testing.T) {
	s := newTrio(t)
	b := s.stage()
	check(os.WriteFile(filepath.Join(s.folder, "c.hpi"), append(original.file("hpi1"), 0), 0o644))
	if err := b.Commit(t.Context(), ""); !errors.Is(err, ErrChangedOnDisk) {
		t.Errorf("got %v", err)
	}
	check(b.Close())
	s.want(original, trioAlone)
}
