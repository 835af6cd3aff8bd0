package main

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"rummage/app/internal/fixture"
)

var localLink = regexp.MustCompile(`(?:href|src)="([^":#]*)(?:#([^"]*))?"`)

func TestEveryLinkLeadsSomewhereAndEveryPageIsLinkedTo(t *testing.T) {
	folder := t.TempDir()
	fixture.Check(write(os.DirFS("../../../.."), folder))
	manual := os.DirFS(folder)
	reached := map[string]bool{"index.html": true}
	for waiting := []string{"index.html"}; len(waiting) > 0; waiting = waiting[1:] {
		from := waiting[0]
		for _, link := range localLink.FindAllStringSubmatch(string(fixture.Must(fs.ReadFile(manual, from))), -1) {
			to, anchor := path.Join(path.Dir(from), link[1]), link[2]
			if link[1] == "" {
				to = from
			}
			data, err := fs.ReadFile(manual, to)
			if err != nil || anchor != "" && !strings.Contains(string(data), `id="`+anchor+`"`) {
				t.Errorf("in %s, %s leads nowhere", from, link[0])
			} else if !reached[to] && path.Ext(to) == ".html" {
				waiting = append(waiting, to)
			}
			reached[to] = true
		}
	}
	fixture.Check(fs.WalkDir(manual, "docs", func(name string, found fs.DirEntry, err error) error {
		if err == nil && !found.IsDir() && !reached[name] {
			t.Errorf("nothing links to %s", name)
		}
		return err
	}))
}
