package document

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"rummage/formats"
	"rummage/formats/archive"
)

func TestBackupIsMadeOnce(t *testing.T) {
	for _, link := range []func(string, string) error{os.Link, noHardLinks} {
		intercept(t, &hardLink, link)
		eachContainer(t, func(s scene) {
			d := s.edit()
			s.wantSaves(d)
			apply(d, holdings{"other.bin": "x"}.become)
			check(s.save(d))
			d.Close()
			s.wantSaves(s.edit())
		})
	}
}

func TestBackupIsNotSavedOver(t *testing.T) {
	eachContainer(t, func(s scene) {
		d := s.edit()
		s.wantSaves(d)
		s.wantError(d.Save(s.Context(), s.path+".bak", nil), "backup")
		if !s.isOriginal(s.path + ".bak") {
			s.Error("the backup changed")
		}
	})
}

// A level's HIP and HOP in two tabs each hold the other open.
func TestSavingWhileAnotherReads(t *testing.T) {
	eachContainer(t, func(s scene) {
		other, d := must(Open(s.path, formats.Open)), s.edit()
		check(s.save(d))
		changed.wantAt(s.T, s.path)
		original.wantIn(s.T, other.Contents)
		check(other.Close())
		s.wantSaves(d)
	})
}

func TestSavingElsewhereLeavesTheOriginal(t *testing.T) {
	eachContainer(t, func(s scene) {
		d := s.edit()
		check(d.Save(s.Context(), s.path+"2", nil))
		changed.wantAt(s.T, s.path+"2")
		if s.wantFiles("game.dat game.dat2"); !s.isOriginal(s.path) || d.State().Name != "game.dat2" {
			s.Error("the original changed, or the document did not move")
		}
		check(os.Remove(s.path))
		d.Undo()
		original.wantIn(s.T, d.State().Contents)
	})
}

func TestSaveCancelledAtEveryStep(t *testing.T) {
	eachContainer(t, func(s scene) {
		d := s.edit()
		for stopAt := 1; ; stopAt++ {
			ctx, cancel := context.WithCancel(s.Context())
			steps := 0
			err := d.Save(ctx, s.path, func(float64) {
				if steps++; steps == stopAt {
					cancel()
				}
			})
			if cancel(); steps < stopAt && stopAt > 3 {
				changed.wantAt(s.T, s.path)
				return
			}
			if s.wantRefused(d, err, "not saved"); !errors.Is(err, context.Canceled) {
				s.Fatalf("step %d: %v", stopAt, err)
			}
		}
	})
}

func TestFailedRenameLeavesTheDocumentWorking(t *testing.T) {
	eachContainer(t, func(s scene) {
		d := s.edit()
		intercept(s.T, &rename, func(string, string) error { return errors.New("the game has it open") })
		s.wantRefused(d, s.save(d), "the game has it open")
		crash(d)
		rename = renameOver
		s.wantSaves(s.restore())
	})
}

func TestFaultyWriterNeverReplacesTheArchive(t *testing.T) {
	eachContainer(t, func(s scene) {
		d := s.edit()
		file := d.State().File
		write := file.Write
		for words, wrong := range map[string]holdings{
			"other bytes": {"a.bin": "replaced by MORE", "c.bin": "added", "large.bin": noise},
			"instead of":  {"large.bin": noise},
			"is missing":  {"a.bin": changed["a.bin"], "d.bin": "added", "large.bin": noise},
		} {
			file.Write = func(out *archive.Output, want *archive.Contents) error {
				draft := want.Clone()
				return errors.Join(wrong.become(draft), write(out, draft))
			}
			s.wantRefused(d, s.save(d), words)
		}
	})
}

func TestSourceMayGoAfterItsDrop(t *testing.T) {
	eachContainer(t, func(s scene) {
		d, dropped := s.edit(), s.path+".dropped"
		check(os.WriteFile(dropped, []byte(noise[1:]), 0o644))
		data := must(Input(dropped))
		apply(d, func(c *archive.Contents) error { return put(c, "c.bin", data) })
		check(os.Remove(dropped))

		_, err := d.Apply(s.Context(), "Too late", func(c *archive.Contents) error { return put(c, "a.bin", data) })
		s.wantError(err, "a.bin could not be taken in")
		check(s.save(d))
		holdings{"a.bin": changed["a.bin"], "c.bin": noise[1:], "large.bin": noise}.wantAt(s.T, s.path)
	})
}

// overwrite changes the archive as another program would, in the file itself.
func (s scene) overwrite(with []byte) {
	check(os.WriteFile(s.path, with, 0o644))
	check(os.Chtimes(s.path, time.Time{}, time.Now().Add(time.Hour)))
}

func TestArchiveChangedByAnotherProgram(t *testing.T) {
	theirs := holdings{"a.bin": "first", "b.bin": "second", "large.bin": "now small", "theirs.bin": "new"}
	eachContainer(t, func(s scene) {
		d := s.edit()
		s.overwrite(theirs.file(s.variant))
		_, readErr := named(d.State().Contents, "large.bin").Data.Bytes()
		for _, err := range []error{readErr, s.save(d), d.Save(s.Context(), s.path+"2", nil)} {
			if !errors.Is(err, ErrChangedOnDisk) {
				s.Errorf("got %v", err)
			}
		}
		s.wantFiles("game.dat")
		theirs.wantAt(s.T, s.path)

		check(d.Reload(formats.Open))
		check(s.save(d))
		holdings{"a.bin": changed["a.bin"], "c.bin": "added", "large.bin": "now small", "theirs.bin": "new"}.wantAt(s.T, s.path)
	})
}

func TestArchiveChangedDuringTheSave(t *testing.T) {
	eachContainer(t, func(s scene) {
		d, theirs := s.edit(), holdings{"theirs.bin": "new"}
		intercept(s.T, &hardLink, func(from, to string) error {
			s.overwrite(theirs.file(s.variant))
			return os.Link(from, to)
		})
		s.wantError(s.save(d), "another program")
		d.Close() // Windows may list a removed link until the file is closed
		s.wantFiles("game.dat")
		theirs.wantAt(s.T, s.path)
	})
}

func TestDamagedArchiveIsNotSavedOver(t *testing.T) {
	s := newScene(t, "hip-bfbb-gc")
	s.before = s.before[:len(s.before)-1000]
	s.overwrite(s.before)
	d := Edit(must(Open(s.path, formats.Open)), s.store)
	defer d.Close()
	apply(d, func(c *archive.Contents) error { return errors.Join(put(c, "large.bin", text("")), changed.become(c)) })
	s.wantRefused(d, s.save(d), "damaged")
	check(d.Save(t.Context(), s.path+"2", nil))
	changed.wantAt(t, s.path+"2")
}

func TestLimitsAreRefusedBeforeAnythingIsRead(t *testing.T) {
	eachContainer(t, func(s scene) {
		file := must(Open(s.path, formats.Open))
		defer file.Close()
		want := file.Contents.Clone()
		if err := put(want, strings.Repeat("n", 70000), text("")); err == nil {
			s.Error("an endless name was taken")
		}
		check(put(want, "huge.bin", archive.Packed(1<<32, func() (io.Reader, error) { return nil, errors.New("it was read") })))
		_, err := file.Save(s.Context(), want, s.path, func(float64) { s.Error("the save began") })
		s.wantError(err, "GiB")
		s.wantFiles("game.dat")
		original.wantIn(s.T, file.Contents)
	})
}
