package workspace_test

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
	"rummage/formats/archive"
)

var units = sample.Archive("hpi1", sample.Files{
	"notes.txt": []byte("Top"), "land/tank.fbi": []byte("Tank"), "sea/boat.fbi": []byte("Boat"),
})

// session is a workspace whose UI thread is the test's goroutine.
type session struct {
	*testing.T
	*workspace.Workspace
	folder string
	posted chan func()
	told   []string // the news and the failures
	left   int      // steps for Back
}

func inSession(t *testing.T, play func(*session)) {
	synctest.Test(t, func(t *testing.T) { play(newSession(t)) })
}

func newSession(t *testing.T) *session {
	s := &session{T: t, folder: t.TempDir(), posted: make(chan func(), 100)}
	s.Workspace = workspace.New(document.Store(t.TempDir()), outline.ByName, func(run func()) { s.posted <- run })
	t.Cleanup(func() {
		for _, a := range s.Archives() {
			s.Remove(a)
		}
		s.Close()
	})
	return s
}

// settle runs what is posted until all work is done.
func (s *session) settle() {
	synctest.Wait()
	for len(s.posted) > 0 {
		(<-s.posted)()
		synctest.Wait()
	}
}

func (s *session) open(name string, data []byte) *workspace.Archive {
	return s.load(s.Loader(fixture.Write(s.folder, name, data)))
}

func (s *session) load(load workspace.Loader) *workspace.Archive {
	a, nothing := s.Add(fixture.Must(load())), func() {}
	a.On = workspace.Observer{
		Renewed: nothing, Selected: nothing, Revealed: nothing, Jumped: nothing, Ended: nothing,
		Leaving: func() { s.left++ },
		Started: func(string) {},
		Edited:  func(asset.Notes) {},
		News:    func(news string) { s.told = append(s.told, news) },
		Failed:  func(err error) { s.told = append(s.told, err.Error()) },
	}
	return a
}

func (s *session) wantTold(text string) {
	s.Helper()
	s.settle()
	if !slices.ContainsFunc(s.told, func(told string) bool { return strings.Contains(told, text) }) {
		s.Fatalf("%q was not told, only %q", text, s.told)
	}
}

func (s *session) wantKeys(c *archive.Contents, want string) {
	s.Helper()
	var keys []string
	for _, e := range c.Entries() {
		keys = append(keys, e.Key)
	}
	slices.Sort(keys)
	if got := strings.Join(keys, " "); got != want {
		s.Fatalf("it holds %s\nwant %s", got, want)
	}
}

func remove(a *workspace.Archive, key string) {
	a.Apply(workspace.Edit{Title: "Remove " + key, Change: func(_ workspace.Job, draft *asset.View) (asset.Notes, error) {
		draft.Remove(key)
		return nil, nil
	}})
}

func (s *session) save(a *workspace.Archive) {
	a.Save(a.State.Path(), func() {}, nil)
	s.settle()
}
