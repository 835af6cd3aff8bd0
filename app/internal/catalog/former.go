package catalog

import (
	"cmp"
	"context"
	"io"
	"os"
	"sync"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// former is how an archive was before an edit, as far as the saved file no longer tells.
type former struct {
	places  []archive.Place
	keys    []string // of all entries, in order
	entries map[string]*archive.Entry
	after   stamp
}

func (f *former) restore(draft *archive.Contents) error {
	entries := make([]*archive.Entry, len(f.keys))
	for at, key := range f.keys {
		if entries[at] = cmp.Or(f.entries[key], draft.Entry(key)); entries[at] == nil {
			return document.ErrChangedOnDisk
		}
	}
	draft.Places = f.places
	draft.SetEntries(entries)
	return nil
}

// keeper holds the bytes that edits have replaced, end to end in a temporary file.
type keeper struct {
	mu   sync.Mutex
	file *os.File
}

func (k *keeper) remember(ctx context.Context, before, after *archive.Contents) (*former, error) {
	f := &former{places: before.Places, keys: asset.Keys(before.Entries()), entries: map[string]*archive.Entry{}}
	for _, change := range document.Changes(before, after) {
		if change.Before == nil {
			continue
		}
		e := *change.Before
		kept, err := k.keep(ctx, e.Data)
		if err != nil {
			return nil, err
		}
		e.Data = kept
		f.entries[e.Key] = &e
	}
	return f, nil
}

func (k *keeper) keep(ctx context.Context, data *archive.Data) (_ *archive.Data, err error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.file == nil {
		if k.file, err = os.CreateTemp("", "rummage-undo-"); err != nil {
			return nil, err
		}
		_ = os.Remove(k.file.Name()) // so that no crash leaves it, where the system allows
	}
	start, err := k.file.Seek(0, io.SeekEnd)
	if err == nil {
		err = archive.WriteTo(ctx, k.file, nil, archive.Copying(data))
	}
	return archive.FromReaderAt(k.file, start+data.Size()).Slice(start, data.Size()), err
}

func (k *keeper) close() {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.file != nil {
		_ = k.file.Close() // nothing in it is wanted
		_ = os.Remove(k.file.Name())
	}
}
