package content

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"sync"
	"syscall"

	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// ErrExists says that a file was left alone because it is there already, with other contents.
var ErrExists = errors.New("a different file of that name is there already")

// Folder writes files under one folder, and never outside it, through a link either.
// It is safe for concurrent use.
type Folder struct {
	overwrite bool
	root      *os.Root

	mu   sync.Mutex
	open map[string]*os.Root // subfolders, to spare each file the walk from the root
}

// maxOpenFolders keeps a deep tree from using up the process's files.
const maxOpenFolders = 128

// OpenFolder creates the folder if need be. Without overwrite, files that are there stay.
func OpenFolder(folder string, overwrite bool) (*Folder, error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(folder)
	return &Folder{overwrite: overwrite, root: root, open: map[string]*os.Root{".": root}}, err
}

// Close lets go of the folder.
func (f *Folder) Close() {
	for _, root := range f.open {
		_ = root.Close() // nothing is written through a folder's handle
	}
}

// parent returns a root, and the file's path from it.
func (f *Folder) parent(file string) (*os.Root, string, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	dir := path.Dir(file)
	if f.open[dir] == nil {
		if err := f.root.MkdirAll(dir, 0o777); err != nil || len(f.open) == maxOpenFolders {
			return f.root, file, err
		}
		sub, err := f.root.OpenRoot(dir)
		if err != nil {
			return nil, "", err
		}
		f.open[dir] = sub
	}
	return f.open[dir], path.Base(file), nil
}

// Write makes a file out of what fill writes, and leaves none behind if that fails.
// A file that already holds just that counts as written.
func (f *Folder) Write(ctx context.Context, file string, fill func(*archive.Output) error) error {
	root, name, err := f.parent(file)
	if err != nil {
		return err
	}
	if err = create(ctx, root, name, fill); !errors.Is(err, fs.ErrExist) {
		return err
	}
	if !f.overwrite {
		return compare(ctx, root, name, fill)
	}
	// A rename replaces a link rather than what it points to, and keeps the old file until the new is whole.
	temporary := path.Join(path.Dir(name), ".rummage-"+rand.Text()[:12]+".part")
	if err := create(ctx, root, temporary, fill); err != nil {
		return err
	}
	if err := document.Patiently(func() error { return root.Rename(temporary, name) }); err != nil {
		return errors.Join(err, root.Remove(temporary))
	}
	return nil
}

func create(ctx context.Context, root *os.Root, name string, fill func(*archive.Output) error) error {
	// O_NONBLOCK means nothing for a plain file, but spares Go four system calls to set and clear it.
	file, err := root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL|syscall.O_NONBLOCK, 0o666)
	if err != nil {
		return err
	}
	if err = errors.Join(archive.WriteTo(ctx, file, nil, fill), file.Close()); err != nil {
		_ = root.Remove(name) // the first error is the one to tell
	}
	return err
}

func compare(ctx context.Context, root *os.Root, name string, fill func(*archive.Output) error) error {
	if info, err := root.Lstat(name); err != nil || !document.IsFile(info.Mode()) {
		return ErrExists
	}
	file, err := root.Open(name)
	if err != nil {
		return ErrExists
	}
	defer file.Close()
	same := &comparer{there: bufio.NewReader(file)}
	if err := archive.WriteTo(ctx, same, nil, fill); err != nil {
		return err
	}
	if _, err := same.there.ReadByte(); err == nil {
		return ErrExists
	}
	return nil
}

// comparer fails at the first byte that differs from a file's.
type comparer struct {
	there   *bufio.Reader
	scratch []byte
}

func (c *comparer) Write(p []byte) (int, error) {
	c.scratch = append(c.scratch[:0], p...)
	if _, err := io.ReadFull(c.there, c.scratch); err != nil || !bytes.Equal(c.scratch, p) {
		return 0, ErrExists
	}
	return len(p), nil
}

func (c *comparer) WriteAt([]byte, int64) (int, error) { return 0, ErrExists }
