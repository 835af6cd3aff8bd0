package document

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"rummage/formats/archive"
)

func TestCopiesCoverOnlyWhatCameFromTheSamePlace(t *testing.T) {
	old, other := new(source), new(source)
	all := copies{{span{10, 20}, old, 5}, {span{20, 30}, old, 5}, {span{30, 40}, old, 6}, {span{41, 50}, old, 6}, {span{50, 60}, other, 6}}
	for want, covered := range map[copied]bool{
		{span{10, 30}, old, 5}: true, {span{19, 21}, old, 5}: true, {span{30, 40}, old, 6}: true, {span{59, 60}, other, 6}: true,
		{span{9, 20}, old, 5}: false, {span{10, 31}, old, 5}: false, {span{10, 20}, old, 4}: false, {span{10, 20}, other, 5}: false,
		{span{39, 42}, old, 6}: false, {span{41, 51}, old, 6}: false, {span{50, 61}, other, 6}: false, {span{60, 61}, other, 6}: false,
	} {
		if all.cover(want) != covered {
			t.Errorf("%v shifted by %d: covered is not %t", want.span, want.shift, covered)
		}
	}
	left := slices.Clone(all).without([]span{{0, 10}, {29, 31}, {40, 41}, {59, 70}})
	if !slices.Equal(left, copies{all[0], all[3]}) {
		t.Errorf("the patches leave %v", left)
	}
}

func TestOnlyATrueCopyCountsAsChecked(t *testing.T) {
	folder := t.TempDir()
	check(os.WriteFile(filepath.Join(folder, "old"), []byte("0123456789"), 0o644))
	old, file := must(openSource(filepath.Join(folder, "old"))), must(os.Create(filepath.Join(folder, "new")))
	defer func() { check(errors.Join(old.close(), file.Close())) }()

	w := newCheckingWriter(file, bytes.NewReader([]byte("head2345x7890")))
	must(w.Write([]byte("head")))
	check(errors.Join(w.TakeRange(old, 2, 4), w.TakeRange(old, 6, 4), w.TakeRange(old, 0, 1)))
	close(w.queue) // finish would not wait for them
	if got, want := <-w.alike, (copies{{span{4, 8}, old, -2}, {span{12, 13}, old, -12}}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAPatchOverACheckedCopyIsNoticed(t *testing.T) {
	eachContainer(t, func(s scene) {
		d := s.edit()
		file := d.State().File
		write := file.Write
		file.Write = func(out *archive.Output, want *archive.Contents) error {
			err := write(out, want)
			must(archive.Build(write, want)) // gives the checking time to pass the copy
			out.Patch(out.Offset()/2, []byte("stray"))
			return err
		}
		s.wantRefused(d, s.save(d), "large.bin")
	})
}
