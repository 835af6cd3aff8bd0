package document

import (
	"testing"

	"rummage/app/internal/fixture"
	"rummage/formats/archive"
)

func TestACodePageLastsThroughEditsACrashAndASave(t *testing.T) {
	eachContainer(t, func(s scene) {
		d := s.edit()
		if put(d.State().Contents.Clone(), "ä.txt", text("")) != nil {
			s.Skip("its names are ASCII")
		}
		apply(d, func(c *archive.Contents) error { return put(c, "äâåðü.txt", text("door")) })
		key, changes := named(d.State().Contents, "äâåðü.txt").Key, len(d.State().Changes)
		fixture.Check(d.UseCodePage("windows-1251"))
		apply(d, func(c *archive.Contents) error { return put(c, "стена.txt", text("wall")) })
		if d.Undo(); named(d.State().Contents, "дверь.txt") == nil || len(d.State().Changes) != changes {
			s.Fatalf("the earlier change is now %+v", d.State().Changes)
		}
		d.Redo()
		crash(d)
		d = s.restore()
		fixture.Check(s.save(d))
		if state := d.State(); named(state.File.Contents, "стена.txt") == nil || state.Dirty {
			s.Error("the save lost the code page")
		}
		stored := must(Open(s.path, d.State().Contents.Format.Read))
		defer stored.Close()
		if named(stored.Contents, "ñòåíà.txt") == nil || stored.Contents.Entry(key) == nil {
			s.Error("the names are not stored in Windows-1251")
		}
	})
}
