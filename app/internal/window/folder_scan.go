package window

import (
	"context"
	"fmt"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/search"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/assets/theme"
	"rummage/formats/archive"
)

// scan gathers results off the UI thread, and hands them over a few times a second.
type scan struct {
	tab   *folderTab
	ctx   context.Context
	first bool
	sent  time.Time
	last  string // the archive of the last hit
	total int
	next  batch
}

type batch struct {
	first    bool // it replaces the last search's results
	rows     []found
	hits     int
	problems []string
}

func (s *scan) batch() batch {
	b := s.next
	b.first, s.first, s.next, s.sent = s.first, false, batch{}, time.Now()
	return b
}

func (s *scan) add(row found) {
	if s.next.rows = append(s.next.rows, row); time.Since(s.sent) < 60*time.Millisecond {
		return
	}
	b := s.batch()
	fyne.Do(func() {
		if s.ctx.Err() == nil {
			s.tab.take(b)
		}
	})
}

func (s *scan) relative(path string) string {
	if inside, err := filepath.Rel(s.tab.folder, path); err == nil {
		return inside
	}
	return path
}

func (s *scan) archive(a search.Archive) {
	s.add(found{Row: parts.Row{Icon: theme.ArchiveIcon, Text: s.relative(a.Path), Detail: a.Format.Title + " · " + asset.Size(a.Size)}, path: a.Path})
}

func (s *scan) hit(h search.Hit) {
	s.next.hits++
	if s.total++; s.total > maxHits {
		return
	}
	if h.Path != s.last {
		s.last = h.Path
		s.add(found{Row: parts.Row{Icon: theme.ArchiveIcon, Text: s.relative(h.Path), Bold: true}, path: h.Path})
	}
	e := &archive.Entry{Type: h.Type, TypeName: h.TypeName}
	row := parts.Row{Depth: 1, Icon: viewer.Icon(e), Text: h.Name, Detail: asset.TypeLabel(e)}
	if h.Matched == search.InText {
		row.Text, row.Detail = "“"+h.Excerpt+"”", h.Name
	}
	s.add(found{row, h.Path, h.Key})
}

func (s *scan) problem(path string, err error) {
	s.next.problems = append(s.next.problems, fmt.Sprintf("%s: %v", s.relative(path), err))
}
