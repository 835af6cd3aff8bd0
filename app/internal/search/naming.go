package search

import (
	"bytes"
	"context"
	"encoding/hex"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/games"
	"rummage/formats/archive"
)

// naming is the second pass of a search, for the objects that name an asset. It reads them all, so it
// runs only once the first pass has shown the text to be an asset's name, or if the text is an ID.
type naming struct {
	first    *query
	keys     []string
	reported map[[2]string]bool // by path and key
}

func newNaming(text string, first *query) *naming {
	const idDigits = 8
	n := &naming{first: first, reported: map[[2]string]bool{}}
	digits := strings.TrimPrefix(strings.ToUpper(strings.TrimSpace(text)), "0X")
	if len(digits) == idDigits && strings.Trim(digits, "0123456789ABCDEF") == "" {
		n.keys = []string{digits}
	}
	return n
}

// note learns from a hit of the first pass. A stored name need not give its asset's ID.
func (n *naming) note(h Hit) {
	n.reported[[2]string{h.Path, h.Key}] = true
	isKey := strings.Trim(h.Key, "0123456789ABCDEF") == ""
	named := h.Matched == InName && strings.ToLower(h.Name) == n.first.lower
	for _, key := range n.first.keys {
		named = named || key == h.Key
	}
	if isKey && named && !slices.Contains(n.keys, h.Key) {
		n.keys = append(n.keys, h.Key)
	}
}

// search reports no problem: the first pass has met the same ones.
func (n *naming) search(ctx context.Context, s source, report func(finding)) {
	if _, worth := n.first.withFields.Load(s.path); !worth || ctx.Err() != nil {
		return
	}
	_ = s.use(func(format *archive.Format, data *archive.Data) error {
		isDisc := games.Of(format).IsDisc() && !s.nested
		if !isDisc && !n.mayBeIn(data) {
			return nil
		}
		opened, err := format.Read(data, filepath.Base(s.path))
		if err != nil {
			return err
		}
		if isDisc {
			searchAll(ctx, archivesIn(s.path, opened.Contents, liesUnder("")), n.search, report)
			return nil
		}
		v := content.NewView(opened.Contents.In(content.CodePage), asset.Surroundings{})
		for _, e := range v.Entries() {
			if paths := n.paths(v, e); paths != "" && !n.reported[[2]string{s.path, e.Key}] {
				report(finding{hit: &Hit{s.path, e.Key, e.Name, e.Type, e.TypeName, e.Data.Size(), InField, paths}})
			}
		}
		return nil
	})
}

// smallFile is the most that is quicker to look through whole than entry by entry.
const smallFile = 2 << 20

var smallFiles = sync.Pool{New: func() any { return new([smallFile]byte) }}

// mayBeIn is false for a small file that has none of the IDs in either byte order, as most have not.
func (n *naming) mayBeIn(data *archive.Data) bool {
	if data.Size() > smallFile {
		return true
	}
	buffer := smallFiles.Get().(*[smallFile]byte)
	defer smallFiles.Put(buffer)
	all := buffer[:data.Size()]
	file, err := data.Seekable()
	if err == nil {
		_, err = file.ReadAt(all, 0)
	}
	return err != nil || slices.ContainsFunc(n.keys, func(key string) bool {
		id, _ := hex.DecodeString(key) // only such keys are kept
		swapped := slices.Clone(id)
		slices.Reverse(swapped)
		return bytes.Contains(all, id) || bytes.Contains(all, swapped)
	})
}

func (n *naming) paths(v *asset.View, e *archive.Entry) string {
	layout := v.Type(e).Fields
	if layout == nil {
		return ""
	}
	var paths []string
	for _, key := range n.keys {
		paths = append(paths, layout.Naming(v.Contents, e, key)...)
	}
	return content.SomeOf(paths)
}
