package folder

import (
	"context"
	"io/fs"
	"slices"
	"sync"

	"rummage/app/internal/catalog"
	"rummage/app/internal/document"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/formats/archive"
	"rummage/preview"
)

// shelfRoom is how many archives stay open while nothing reads them.
const shelfRoom = 8

// shelf keeps open the archives that were last used. It is safe for concurrent use.
type shelf struct {
	game  *catalog.Game
	cache *viewer.Cache

	mu   sync.Mutex
	held []*held // the last used at the end
}

// held is an archive that opens when it is first read.
type held struct {
	archive *catalog.Archive
	users   int

	once   sync.Once
	opened *catalog.Opened
	source *viewer.Source
	err    error
}

// take is quick. The caller gives the archive back.
func (s *shelf) take(a *catalog.Archive) *held {
	s.mu.Lock()
	defer s.mu.Unlock()
	h := &held{archive: a}
	if at := slices.IndexFunc(s.held, func(h *held) bool { return h.archive == a }); at >= 0 {
		h = s.held[at]
		s.held = slices.Delete(s.held, at, at+1)
	}
	h.users++
	s.held = append(s.held, h)
	s.trim(shelfRoom)
	return h
}

// giveBack takes nil too.
func (s *shelf) giveBack(h *held) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if h == nil {
		return
	}
	if h.users--; h.users == 0 && !slices.Contains(s.held, h) {
		go h.close()
	}
}

func (s *shelf) trim(room int) {
	for len(s.held) > room {
		if oldest := s.held[0]; oldest.users == 0 {
			go oldest.close()
		}
		s.held = slices.Delete(s.held, 0, 1)
	}
}

// clear closes every archive, as soon as it is given back.
func (s *shelf) clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.trim(0)
}

// forget drops what was decoded too.
func (s *shelf) forget() {
	s.clear()
	s.cache.Clear()
}

// close waits for an opening that is under way.
func (h *held) close() {
	h.once.Do(func() { h.err = fs.ErrClosed })
	if h.opened != nil {
		h.opened.Close()
	}
}

// entry opens the archive, so it is not for the UI thread.
func (s *shelf) entry(h *held, key string) (*archive.Entry, error) {
	h.once.Do(func() {
		h.err = fs.ErrInvalid // unless the reader returns
		if h.opened, h.err = s.game.Open(h.archive); h.err == nil {
			h.source = viewer.NewSource(h.opened.View, s.cache)
		}
	})
	if h.err != nil {
		return nil, h.err
	}
	if e := h.source.Entry(key); e != nil {
		return e, nil
	}
	return nil, document.ErrChangedOnDisk
}

func (s *shelf) thumbnail(ctx context.Context, it *catalog.Item) (thumbnail preview.Thumbnail) {
	h := s.take(it.Archive)
	defer s.giveBack(h)
	err := workspace.Guard(func() error {
		e, err := s.entry(h, it.Key)
		if err == nil {
			thumbnail = h.source.Thumbnail(ctx, e)
		}
		return err
	})
	if err != nil {
		return preview.Thumbnail{Err: err}
	}
	if ctx.Err() == nil {
		s.cache.Keep(it.Number(), thumbnail)
	}
	return thumbnail
}
