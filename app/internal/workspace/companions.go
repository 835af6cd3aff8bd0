package workspace

import (
	"context"
	"sync"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// companionFiles keeps companions open until inUse ends, so that one view after another has the same entries.
type companionFiles struct {
	inUse  context.Context
	mu     sync.Mutex
	byPath map[string]*document.File
}

func (f *companionFiles) open(c asset.Companion, page archive.CodePage) (*document.File, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if kept := f.byPath[c.Path()]; kept != nil && !kept.ChangedOnDisk() {
		return kept, nil
	}
	file, err := c.Folder.Open(c.Name, content.ReadIn(page))
	if err != nil {
		return nil, err
	}
	context.AfterFunc(f.inUse, func() { _ = file.Close() }) // it was only read
	if f.byPath == nil {
		f.byPath = map[string]*document.File{}
	}
	f.byPath[c.Path()] = file
	return file, nil
}
