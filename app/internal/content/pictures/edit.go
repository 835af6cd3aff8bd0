package pictures

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"maps"
	"slices"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/gif"
	"rummage/formats/picture"
)

// replace puts dropped files into an entry. Several files are frames, in order. The
// entry's own export, unedited, leaves the draft as it is.
func (f Form) replace(
	_ context.Context, draft *asset.View, e *archive.Entry, files []asset.File, o asset.ImportOptions,
) (asset.Notes, error) {
	first, fits := files[0].Data, f.takes(draft, e, files)
	if fits && !isExportKind(first) {
		return f.putAsItIs(draft, e, first)
	}
	dropped, err := loadAll(files)
	if err != nil {
		return nil, err
	}
	current, _ := f.Decode(draft, e) // an empty or damaged entry can be replaced too
	switch {
	case current != nil && isUnedited(current, dropped):
		return nil, nil
	case fits:
		return f.putAsItIs(draft, e, first)
	}
	return f.rewrite(draft, e, current, dropped, o)
}

func (f Form) takes(draft *asset.View, e *archive.Entry, files []asset.File) bool {
	return len(files) == 1 && f.Takes != nil && f.Takes(draft, e, files[0].Data)
}

// replaceFrames adds frames for numbers that follow on from the last.
func (f Form) replaceFrames(
	_ context.Context, draft *asset.View, e *archive.Entry, frames asset.Parts, o asset.ImportOptions,
) (asset.Notes, error) {
	current, err := f.Decode(draft, e)
	if err != nil {
		return nil, err
	}
	edited := &picture.Picture{Frames: slices.Clone(current.Frames)}
	for _, number := range slices.Sorted(maps.Keys(frames)) {
		if number < 0 || number > len(edited.Frames) {
			const gap = "%s has %d frames, so a frame number %d would leave a gap"
			return nil, fmt.Errorf(gap, e.Name, len(edited.Frames), number+1)
		}
		dropped, err := Load(frames[number])
		if err != nil {
			return nil, fmt.Errorf("frame %d: %w", number+1, err)
		}
		if number == len(edited.Frames) {
			edited.Frames = append(edited.Frames, edited.Frames[0])
		}
		edited.Frames[number].Mips = dropped.Frames[0].Mips
	}
	if sameFrames(current, edited) {
		return nil, nil
	}
	o.KeepNewSize = o.KeepNewSize && len(frames) == len(edited.Frames)
	return f.rewrite(draft, e, current, edited, o)
}

// add has no original to fit, so it keeps the files' size and transparency as far as the platform permits.
func (f Form) add(
	_ context.Context, draft *asset.View, e archive.Entry, files []asset.File, _ asset.ImportOptions,
) (added asset.Added, err error) {
	if f.takes(draft, &e, files) {
		e.Data = files[0].Data
		_, err = f.Decode(draft, &e)
	} else {
		e.Data, added.Notes, err = f.encodeAnew(draft, &e, files)
	}
	if err == nil {
		added.Entry, err = draft.Add(e)
	}
	return added, err
}

func (f Form) encodeAnew(draft *asset.View, e *archive.Entry, files []asset.File) (*archive.Data, asset.Notes, error) {
	dropped, err := loadAll(files)
	if err != nil {
		return nil, nil, err
	}
	t, err := f.Target(draft, e, nil)
	if err != nil {
		return nil, nil, err
	}
	return t.Convert(dropped, asset.ImportOptions{})
}

// isExportKind reports whether a file could have come from an export.
func isExportKind(file *archive.Data) bool {
	t, _ := sniffData(file) // a file that cannot be read fails again when it is used
	return t != nil && (t.name == "png" || t.name == "gif")
}

func sameBytes(a, b *archive.Data) bool {
	same, err := a.Equal(b)
	return same && err == nil
}

// putAsItIs checks that a file decodes before it goes in.
func (f Form) putAsItIs(draft *asset.View, e *archive.Entry, file *archive.Data) (notes asset.Notes, err error) {
	next := *e
	next.Data = file
	p, err := f.Decode(draft, &next)
	if err != nil {
		return nil, err
	}
	before, err := f.Describe(draft, e)
	if was, size := image.Pt(before.Width, before.Height), p.Image().Rect.Size(); err == nil && size != was {
		notes.Tell("size-changed", "The file went in as it is, at %s; the original was %s.", sizeText(size), sizeText(was))
	}
	_, err = draft.SetData(e.Key, file)
	return notes, err
}

// rewrite encodes frames for an entry, whose current picture is nil if it has none.
func (f Form) rewrite(
	draft *asset.View, e *archive.Entry, current, dropped *picture.Picture, o asset.ImportOptions,
) (asset.Notes, error) {
	t, err := f.Target(draft, e, current)
	if err != nil {
		return nil, err
	}
	data, notes, err := t.Convert(dropped, o)
	if err != nil || sameBytes(t.Holder.Data, data) {
		return notes, err
	}
	if current == nil && e.Data.Size() > 0 {
		notes.Tell("made-anew", "The original could not be read, so the picture was stored as a new one would be.")
	}
	_, err = draft.SetData(t.Holder.Key, data)
	return notes, err
}

// loadAll joins the frames of dropped files.
func loadAll(files []asset.File) (*picture.Picture, error) {
	all, pixels := &picture.Picture{}, 0
	for i, file := range files {
		p, err := Load(file.Data)
		if err != nil && len(files) > 1 {
			err = fmt.Errorf("frame %d: %w", i+1, err)
		}
		if err != nil {
			return nil, err
		}
		if pixels += len(p.Frames) * len(p.Image().Pix) / 4; pixels > picture.MaxPixels {
			return nil, fmt.Errorf("the frames' size is over the limit of %d pixels in all", picture.MaxPixels)
		}
		all.Encoding, all.Frames = p.Encoding, append(all.Frames, p.Frames...)
	}
	return all, nil
}

// isUnedited reports whether dropped is what an export of current gave: its frames,
// one of its frames, or its GIF.
func isUnedited(current, dropped *picture.Picture) bool {
	isDropped := func(f picture.Frame) bool { return sameImage(f, dropped.Frames[0]) }
	if len(dropped.Frames) == 1 && slices.ContainsFunc(current.Frames, isDropped) {
		return true
	}
	if dropped.Encoding != gif.Encoding || len(dropped.Frames) != len(current.Frames) {
		return sameFrames(current, dropped) && (dropped.Frames[0].Delay == 0 || sameDelays(current, dropped))
	}
	var export bytes.Buffer
	if err := gif.Encode(&export, current); err != nil {
		return false
	}
	exported, err := gif.Decode(export.Bytes())
	return err == nil && sameFrames(exported, dropped) && sameDelays(exported, dropped)
}

func sameImage(a, b picture.Frame) bool {
	return a.Mips[0].Rect == b.Mips[0].Rect && bytes.Equal(a.Mips[0].Pix, b.Mips[0].Pix)
}

func sameFrames(a, b *picture.Picture) bool { return slices.EqualFunc(a.Frames, b.Frames, sameImage) }

func sameDelays(a, b *picture.Picture) bool {
	return slices.EqualFunc(a.Frames, b.Frames, func(f, g picture.Frame) bool { return f.Delay == g.Delay })
}
