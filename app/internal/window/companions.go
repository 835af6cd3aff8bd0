package window

import (
	"slices"
	"sync"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// companions opens an archive's partner and boot file when they are first needed.
// One that has a tab is read from there, with its unsaved changes.
type companions struct {
	list func() []asset.Companion

	mu     sync.Mutex
	files  []*document.File
	closed bool
}

func newCompanions(t *archiveTab) *companions {
	var inTabs []document.State
	for _, other := range t.w.archives() {
		if other.state.File != nil {
			inTabs = append(inTabs, other.state)
		}
	}
	c, file := &companions{}, t.state.File
	c.list = sync.OnceValue(func() (all []asset.Companion) {
		if file == nil {
			return nil
		}
		for _, companion := range content.FindCompanions(file) {
			if at := slices.IndexFunc(inTabs, func(s document.State) bool { return s.File.Is(companion.Path()) }); at >= 0 {
				companion.Contents = inTabs[at].Contents
			} else if companion.Contents = c.open(companion.Path()); companion.Contents == nil {
				continue
			}
			all = append(all, companion)
		}
		return all
	})
	return c
}

func (c *companions) open(path string) *archive.Contents {
	file, err := content.Open(path)
	if err != nil {
		return nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.files = append(c.files, file); c.closed {
		_ = file.Close() // it was only read
	}
	return file.Contents
}

func (c *companions) close() {
	if c == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closed = true
	for _, file := range c.files {
		_ = file.Close() // it was only read
	}
}

// freshView is for a job. It reads the document as it is when the job runs, with
// companions of its own that stay open until the job ends.
func (t *archiveTab) freshView() func() *asset.View {
	palette := t.palette
	return func() *asset.View {
		state := t.doc.State()
		return content.NewView(state.Contents, asset.Surroundings{Name: state.Name, Companions: t.jobs.companions.list, Palette: palette})
	}
}
