package document

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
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

func TestAFileThatStepsAsideIsNamedAsNoneOfTheGames(t *testing.T) {
	s := newScene(t, "vpp")
	reader := must(openShared(s.path))
	defer reader.Close()
	check(s.save(s.edit()))
	changed.wantAt(t, s.path)
	aside := must(filepath.Glob(filepath.Join(filepath.Dir(s.path), "*"+filepath.Base(s.path)+".??????.*")))
	if len(aside) == 0 {
		t.Skip("this Windows removes a name while its file is open")
	}
	if name := filepath.Base(aside[0]); name[0] != '.' || filepath.Ext(name) != ".bak" {
		t.Errorf("the old file is called %s", name)
	}
}

// scan holds a file open for a moment, as a virus scanner does.
func scan(path string) {
	held := must(os.Open(path))
	time.AfterFunc(300*time.Millisecond, func() { _ = held.Close() })
}

func TestASaveWaitsForAVirusScanner(t *testing.T) {
	for which, scanned := range map[string]func(from, to string) string{
		"the new file": func(from, _ string) string { return from },
		"the old file": func(_, to string) string { return to },
	} {
		t.Run(which, func(t *testing.T) {
			s := newScene(t, "vpp")
			t.Cleanup(func() { rename = renameOver })
			rename = func(from, to string) error {
				if path := scanned(from, to); filepath.Ext(to) != ".bak" {
					scan(path)
				}
				return renameOver(from, to)
			}
			s.wantSaves(s.edit())
		})
	}
}

// RUMMAGE_TEST_JUNCTION is a folder behind a junction, for a system that cannot make one.
func TestAnArchiveBehindAJunction(t *testing.T) {
	s, folder := newScene(t, "vpp"), os.Getenv("RUMMAGE_TEST_JUNCTION")
	if folder == "" {
		junction, target := filepath.Join(t.TempDir(), "games"), t.TempDir()
		check(exec.Command("cmd", "/c", "mklink", "/J", junction, target).Run())
		folder = filepath.Join(junction, "mod")
		check(os.Mkdir(folder, 0o755))
	}
	if _, err := filepath.EvalSymlinks(folder); err == nil {
		t.Fatal("EvalSymlinks gets through, so this shows nothing")
	}
	s.path = filepath.Join(folder, "game.dat")
	check(os.WriteFile(s.path, s.before, 0o644))
	s.wantSaves(s.edit())
}
