package content

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/naming"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// ExportOptions are the user's choices.
type ExportOptions struct {
	asset.ExportOptions
	Overwrite bool
	Under     string            // a folder within the folder, with slashes; may be empty
	Progress  document.Progress // called from several goroutines
}

// Exported is what became of one entry.
type Exported struct {
	Entry *archive.Entry
	Paths []string // within the folder, with slashes
	Notes asset.Notes
	Err   error // wraps ErrExists if a file was in the way
}

// Export writes entries under a folder, on all cores. An entry's failure is in its
// result and stops no other; the error is for the folder itself, or for cancelling.
func Export(
	ctx context.Context, v *asset.View, entries []*archive.Entry, path string, o ExportOptions,
) ([]Exported, error) {
	folder, err := OpenFolder(path, o.Overwrite)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, document.Cause(err))
	}
	defer folder.Close()
	x := exporter{v, folder, naming.Of(v.Contents), o.ExportOptions, o.Under}
	results := make([]Exported, len(entries))
	var next, done atomic.Int64
	var workers errgroup.Group
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() error {
			for at := next.Add(1) - 1; at < int64(len(entries)) && ctx.Err() == nil; at = next.Add(1) - 1 {
				results[at] = x.export(ctx, entries[at])
				if o.Progress != nil {
					o.Progress(float64(done.Add(1)) / float64(len(entries)))
				}
			}
			return ctx.Err()
		})
	}
	return results, workers.Wait()
}

type exporter struct {
	view    *asset.View
	folder  *Folder
	names   *naming.Names
	options asset.ExportOptions
	under   string
}

func (x exporter) export(ctx context.Context, e *archive.Entry) Exported {
	result := Exported{Entry: e, Err: e.Data.Err()}
	if result.Err != nil {
		return result
	}
	converted, err := convert(ctx, x.view, e, x.options)
	if err == nil {
		result.Notes = converted.Notes
		err = x.writeAll(ctx, &result, converted.Files)
	}
	switch {
	case isDiskFault(err) || ctx.Err() != nil:
		result.Err = err
		return result
	case err != nil:
		result.Notes.Warn(asset.Unconverted, e.Key, "written raw, as it cannot be converted: %v", err)
	case len(converted.Files) > 0 && !converted.WithRaw:
		return result
	}
	result.Err = x.write(ctx, &result, x.names.Raw(e, x.view.Type(e).RawExtension()), archive.Copying(e.Data))
	return result
}

func convert(ctx context.Context, v *asset.View, e *archive.Entry, o asset.ExportOptions) (asset.Conversion, error) {
	if export := v.Type(e).Export; export != nil && !o.Raw {
		return export(ctx, v, e, o)
	}
	return asset.Conversion{}, nil
}

func inMemory(file asset.Converted) (*archive.Data, error) {
	var buffer bytes.Buffer
	err := file.Write(&buffer)
	return archive.FromBytes(buffer.Bytes()), err
}

func (x exporter) writeAll(ctx context.Context, result *Exported, files []asset.Converted) error {
	var inTheWay error
	for _, file := range files {
		path := x.names.Converted(result.Entry, file.Extension, file.Number, file.Count)
		err := x.write(ctx, result, path, func(out *archive.Output) error { return file.Write(out) })
		if errors.Is(err, ErrExists) {
			inTheWay = err
		} else if err != nil {
			return err
		}
	}
	return inTheWay
}

func (x exporter) write(ctx context.Context, result *Exported, path string, fill func(*archive.Output) error) error {
	if x.under != "" && x.under != "." {
		path = x.under + "/" + path
	}
	err := x.folder.Write(ctx, path, fill)
	if isDiskFault(err) {
		return diskFault{fmt.Errorf("%s: %w", path, document.Cause(err))}
	}
	if err == nil {
		result.Paths = append(result.Paths, path)
	}
	return err
}

// diskFault is a failure that writing the raw bytes instead would not mend.
type diskFault struct{ error }

func (d diskFault) Unwrap() error { return d.error }

func isDiskFault(err error) bool {
	return errors.Is(err, ErrExists) || errors.As(err, new(*fs.PathError)) || errors.As(err, new(diskFault))
}
