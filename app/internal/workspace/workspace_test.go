package workspace_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"rummage/app/internal/content"
	"rummage/app/internal/fixture"
	"rummage/app/internal/fixture/sample"
	"rummage/app/internal/workspace"
	"rummage/app/internal/workspace/outline"
)

func TestAFileOpensOnceUnderAnyName(t *testing.T) {
	inSession(t, func(s *session) {
		a, alias := s.open("units.hpi", units), filepath.Join(s.folder, "alias.hpi")
		fixture.Check(os.Link(a.State.Path(), alias))
		if s.load(s.Loader(alias)) != a || len(s.Archives()) != 1 {
			t.Errorf("%d archives are open", len(s.Archives()))
		}
	})
}

func TestJobsRunInOrderWithFollowUpsFirst(t *testing.T) {
	inSession(t, func(s *session) {
		a := s.open("units.hpi", units)
		var done []string
		run := func(title string, finish func()) {
			a.Run(title, func(workspace.Job) (func(), error) {
				done = append(done, title)
				return finish, nil
			}, nil)
		}
		run("first", func() {
			run("its own", nil)
			run("its other", nil)
		})
		run("second", nil)
		a.WhenIdle(func() { done = append(done, "idle") })
		s.settle()
		if !slices.Equal(done, []string{"first", "its own", "its other", "second", "idle"}) || a.Busy() {
			t.Errorf("they ran as %q", done)
		}
	})
}

func TestAJobThatIsStoppedOrPanicsStopsNoOther(t *testing.T) {
	inSession(t, func(s *session) {
		a := s.open("units.hpi", units)
		a.Run("Dawdling", func(job workspace.Job) (func(), error) {
			job.Progress(0.25)
			<-job.Done()
			return nil, job.Err()
		}, nil)
		a.Run("Falling", func(workspace.Job) (func(), error) { panic("oops") }, nil)
		remove(a, "notes.txt")
		s.settle()
		if a.Progress() != 0.25 || a.State.Dirty {
			t.Errorf("at %v, with changes: %v", a.Progress(), a.State.Dirty)
		}
		a.Stop()
		s.wantTold("Dawdling was stopped.")
		s.wantTold("a fault in Rummage stopped this (oops)")
		s.wantKeys(a.View.Contents, "land/tank.fbi sea/boat.fbi")
	})
}

func TestEditsUndoRevertAndSave(t *testing.T) {
	inSession(t, func(s *session) {
		a := s.open("units.hpi", units)
		notes := a.View.Entry("notes.txt")
		remove(a, "notes.txt")
		remove(a, "land/tank.fbi")
		remove(a, "sea/boat.fbi")
		a.Undo()
		a.Revert(notes)
		s.save(a)
		s.wantTold("Undid: Remove sea/boat.fbi")
		s.wantTold("The original is kept as units.hpi.bak")
		s.wantKeys(sample.Read(a.State.Path()), "notes.txt sea/boat.fbi")
	})
}

func TestTheSelectionFollowsAMoveAndGivesUpASearchThatHidesIt(t *testing.T) {
	inSession(t, func(s *session) {
		a := s.open("units.hpi", units)
		a.Tree.SetFilter(outline.Filter{Text: "tank"})
		a.JumpTo("sea/boat.fbi")
		if a.Tree.Filter().Active() || s.left != 1 {
			t.Errorf("the filter is %v, after %d steps", a.Tree.Filter(), s.left)
		}
		a.Move(a.Tree.Chosen(), "land")
		s.settle()
		if e := a.Tree.One(); e == nil || e.Key != "land/boat.fbi" || !a.Changed(e.Key) {
			t.Errorf("%v is selected", e)
		}
	})
}

func TestWhatWasCopiedLastsAsLongAsItsArchive(t *testing.T) {
	inSession(t, func(s *session) {
		from, to := s.open("units.hpi", units), s.open("empty.vpp", sample.Archive("vpp", nil))
		from.GoToNamed("*.fbi")
		from.Copy()
		to.Paste()
		s.settle()
		s.Remove(from)
		s.save(to)
		s.wantKeys(sample.Read(to.State.Path()), "boat.fbi tank.fbi")
		if to.CanPaste() {
			t.Error("a closed archive can be pasted from")
		}
	})
}

func TestACompanionThatIsOpenIsReadWithItsUnsavedChanges(t *testing.T) {
	inSession(t, func(s *session) {
		path := fixture.Write(s.folder, "town.HOP", sample.Archive("hip-bfbb-gc", sample.Files{"sign.txt": []byte("Hi")}))
		level := s.open("town.HIP", sample.Archive("hip-bfbb-gc", nil))
		want := func(count int) {
			t.Helper()
			s.settle()
			if got := len(level.View.Companions()[0].Contents.Entries()); got != count {
				t.Errorf("the partner has %d assets, want %d", got, count)
			}
		}
		want(1)
		partner := s.load(s.Loader(path))
		remove(partner, partner.View.Entries()[0].Key)
		want(0)
		s.Remove(partner)
		want(1)
	})
}

func TestAPathIntoAnOpenArchiveSavesIntoThat(t *testing.T) {
	inSession(t, func(s *session) {
		box := s.open("box.hpi", sample.Archive("hpi1", sample.Files{"deep/inner.hpi": units}))
		path := filepath.Join(box.State.Path(), "deep", "inner.hpi")
		inner := s.load(s.Loader(path))
		if inner.Parent() != box || s.load(s.Loader(box.PathOf("deep/inner.hpi"))) != inner {
			t.Fatalf("it lies in %v, with %d open", inner.Parent(), len(s.Archives()))
		}
		remove(inner, "notes.txt")
		s.save(inner)
		s.wantTold("Saved into box.hpi")
		if !box.Changed("deep/inner.hpi") || workspace.HasBackup(box.State.Path()) {
			t.Error("the save did not stop at a change to the outer archive")
		}
		s.save(box)
		file := fixture.Must(content.Open(path))
		defer file.Close()
		s.wantKeys(file.Contents, "land/tank.fbi sea/boat.fbi")
	})
}

func TestHistoryRetracesAndForgets(t *testing.T) {
	var h workspace.History[string]
	for _, here := range []string{"", "a", "a", "gone", "b"} {
		h.Leave(here)
	}
	h.Forget(func(there string) bool { return there == "gone" })
	way := []string{h.Back("c"), h.Back("b")}
	if h.CanGoBack() {
		t.Error("a repeat, or nowhere, was noted")
	}
	way = append(way, h.Forward("a"))
	h.Leave("b")
	if !slices.Equal(way, []string{"b", "a", "b"}) || h.CanGoForward() {
		t.Errorf("the way was %q", way)
	}
}
