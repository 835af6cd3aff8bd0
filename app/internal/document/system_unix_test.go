//go:build unix

package document

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"rummage/app/internal/fixture"
	"rummage/formats"
	"rummage/formats/archive"
)

const (
	childVariable = "RUMMAGE_TEST_CHILD"
	nobody        = 65534
)

func runChild(test, orders string) ([]byte, error) {
	child := exec.Command(must(os.Executable()), "-test.run=^"+test+"$")
	child.Env = append(os.Environ(), childVariable+"="+orders)
	return child.CombinedOutput()
}

// inOwnProcess runs a test that changes its process for good.
func inOwnProcess(t *testing.T, test func()) {
	if os.Getenv(childVariable) != "" {
		test()
	} else if out, err := runChild(t.Name(), "yes"); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

// saveUntilKilled counts as steps each report of progress, and both sides of each link and rename.
func saveUntilKilled(t *testing.T, orders string) {
	s := scene{T: t}
	var stepsLeft int
	var links bool
	must(fmt.Sscanf(orders, "%q %q %d %t", &s.path, &s.store, &stepsLeft, &links))
	step := func(float64) {
		if stepsLeft--; stepsLeft == 0 {
			check(syscall.Kill(os.Getpid(), syscall.SIGKILL))
			select {}
		}
	}
	if !links {
		hardLink = noHardLinks
	}
	for _, call := range []*func(string, string) error{&hardLink, &rename} {
		actual := *call
		*call = func(from, to string) error {
			step(0)
			defer step(0)
			return actual(from, to)
		}
	}
	progress := Progress(step)
	if !links { // the steps before the backup are the same
		progress = nil
	}
	check(s.edit().Save(t.Context(), s.path, progress))
}

func TestSaveKilledAtEveryStep(t *testing.T) {
	if orders := os.Getenv(childVariable); orders != "" {
		saveUntilKilled(t, orders)
		return
	}
	for _, variant := range containers {
		for _, links := range []bool{true, false} {
			t.Run(fmt.Sprint(variant, " links ", links), func(t *testing.T) {
				t.Parallel()
				seen := map[string]bool{}
				for step := 1; ; step++ {
					s := newScene(t, variant)
					out, err := runChild("TestSaveKilledAtEveryStep", fmt.Sprintf("%q %q %d %t", s.path, s.store, step, links))
					if err == nil {
						break
					}
					if err.Error() != "signal: killed" {
						t.Fatalf("step %d: %v\n%s", step, err, out)
					}
					seen[s.recoverFromKill()] = true
				}
				if len(seen) != 3 {
					t.Errorf("the kills fell only %v", seen)
				}
			})
		}
	}
}

// recoverFromKill finishes the save, and says when it was killed.
func (s scene) recoverFromKill() string {
	if !s.isOriginal(s.path) {
		changed.wantAt(s.T, s.path)
		if !s.isOriginal(s.path+".bak") || len(s.store.Recoveries()) > 0 {
			s.Fatal("the backup is not the original, or saved changes are offered again")
		}
		return "after the rename"
	}
	_, noBackup := os.Stat(s.path + ".bak")
	s.wantSaves(s.restore())
	if noBackup != nil {
		return "before the backup"
	}
	return "between backup and rename"
}

// withRoomFor fails every write past a size, as a full disk does.
func withRoomFor(size uint64, work func() error) error {
	var usual syscall.Rlimit
	check(syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	check(syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: size, Max: usual.Max}))
	defer func() { check(syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual)) }()
	return work()
}

func TestFullDisk(t *testing.T) {
	inOwnProcess(t, func() {
		eachContainer(t, func(s scene) {
			d := s.edit()
			s.wantRefused(d, withRoomFor(1000, func() error {
				_, err := d.Apply(s.Context(), "Drop", func(c *archive.Contents) error { return put(c, "d.bin", text(noise)) })
				return err
			}), "too large")
			for _, room := range []uint64{0, 100, 100 << 10, uint64(len(noise))} {
				s.wantRefused(d, withRoomFor(room, func() error { return s.save(d) }), "too large")
			}

			// The new archive fits, but not a copy of the old. A disc keeps its length, so it is never so.
			intercept(s.T, &hardLink, noHardLinks)
			if !strings.HasPrefix(s.variant, "disc") {
				apply(d, holdings{"a.bin": "small"}.become)
				err := withRoomFor(100<<10, func() error { return s.save(d) })
				d.Undo()
				s.wantRefused(d, err, "backup")
			}

			crash(d)
			s.wantSaves(s.restore())
		})
	})
}

func TestReadOnlyFileAndFolder(t *testing.T) {
	inOwnProcess(t, func() {
		if os.Geteuid() == 0 {
			s := newScene(t, "vpp")
			check(os.Chmod(s.path, 0o444))
			d := s.edit()
			s.wantRefused(d, s.save(d), "the file is read-only")

			t.Setenv("TMPDIR", "/tmp") // root's own may be closed to others
			check(syscall.Seteuid(nobody))
			defer func() { check(syscall.Seteuid(0)) }()
		}
		eachContainer(t, func(s scene) {
			d := s.edit()
			for path, words := range map[string]string{s.path: "the file is read-only", filepath.Dir(s.path): "the folder is read-only"} {
				check(os.Chmod(path, 0o555))
				s.wantRefused(d, s.save(d), words)
				check(os.Chmod(path, 0o755))
			}
			s.wantSaves(d)
		})
	})
}

func TestPermissionsAndLinksAreKept(t *testing.T) {
	eachContainer(t, func(s scene) {
		owner := os.Geteuid()
		if owner == 0 {
			owner = nobody
		}
		check(os.Chown(s.path, owner, -1))
		check(os.Chmod(s.path, 0o660))
		through := s
		through.path = filepath.Join(s.TempDir(), "link")
		check(os.Symlink(must(filepath.Rel(filepath.Dir(through.path), s.path)), through.path+"2"))
		check(os.Symlink("link2", through.path))

		check(through.save(through.edit()))
		changed.wantAt(s.T, s.path)
		s.wantFiles("game.dat game.dat.bak")
		through.wantFiles("link link2")
		info := must(os.Lstat(s.path))
		if info.Mode() != 0o660 || int(info.Sys().(*syscall.Stat_t).Uid) != owner || must(os.Lstat(through.path)).Mode()&fs.ModeSymlink == 0 {
			s.Errorf("the mode is %v, or the owner or the link is gone", info.Mode())
		}
	})
}

func TestParentOfALinkedWorkingFolder(t *testing.T) {
	s := newScene(t, "vpp")
	inner, link := filepath.Join(filepath.Dir(s.path), "inner"), filepath.Join(t.TempDir(), "link")
	check(os.Mkdir(inner, 0o755))
	check(os.Symlink(inner, link))
	t.Chdir(link)
	original.wantAt(t, "../game.dat")
}

func TestArchiveReplacedOrRemovedByAnotherProgram(t *testing.T) {
	eachContainer(t, func(s scene) {
		d := s.edit()
		check(os.WriteFile(s.path+"2", s.before, 0o644))
		check(os.Rename(s.path+"2", s.path))
		s.wantRefused(d, s.save(d), "another program")
		check(os.Remove(s.path))
		check(s.save(d))
		changed.wantAt(s.T, s.path)
	})
}

// Windows renames neither from nor over an open file.
func TestNothingIsOpenAtARename(t *testing.T) {
	if _, err := os.Stat("/proc/self/fd"); err != nil {
		t.Skip("open files cannot be listed here")
	}
	intercept(t, &hardLink, noHardLinks)
	eachContainer(t, func(s scene) {
		renames := 0
		intercept(s.T, &rename, func(from, to string) error {
			renames++
			for _, descriptor := range must(filepath.Glob("/proc/self/fd/*")) {
				if open, _ := os.Readlink(descriptor); open == from || open == to {
					s.Errorf("%s is open", open)
				}
			}
			return os.Rename(from, to)
		})
		if s.wantSaves(s.edit()); renames != 2 {
			s.Errorf("%d renames, want the backup's and the archive's", renames)
		}
	})
}

func TestSavesInOneFolderLeaveEachOtherAlone(t *testing.T) {
	s := newScene(t, "vpp")
	intercept(t, &rename, func(from, to string) error {
		if !strings.HasSuffix(to, "2") {
			check(must(Create(t.Context(), fixture.Empty("vpp"), s.path+"2", nil)).Close())
		}
		return os.Rename(from, to)
	})
	check(s.save(s.edit()))
	s.wantFiles("game.dat game.dat.bak game.dat2")
}

func TestOnlyOrdinaryFilesAreOpenedOrReplaced(t *testing.T) {
	s := newScene(t, "vpp")
	pipe := s.path + ".pipe"
	check(syscall.Mkfifo(pipe, 0o644))
	_, err := Open(pipe, formats.Open)
	s.wantError(err, "not an ordinary file")
	s.wantError(s.edit().Save(t.Context(), pipe, nil), "not a file")
}
