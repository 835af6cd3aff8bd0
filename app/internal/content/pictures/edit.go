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
	dropped, notes, err := loadAll(files)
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
	losses, err := f.rewrite(draft, e, current, dropped, o)
	return append(notes, losses...), err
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
	var notes asset.Notes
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
		tellOfReading(&notes, dropped)
		if len(dropped.Frames) > 1 {
			notes.Tell(asset.PartTaken, "The file for frame %d is an animation, and only its first frame was used.",
				number+1)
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
	losses, err := f.rewrite(draft, e, current, edited, o)
	return append(notes, losses...), err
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

// Rewritten gives the picture in an entry, in whatever form, as a file of the entry's type.
func Rewritten(_ context.Context, v *asset.View, e *archive.Entry) ([]byte, asset.Notes, error) {
	data, notes, err := File(Greys).encodeAnew(v, e, []asset.File{{Name: e.Name, Data: e.Data}})
	if err != nil {
		return nil, nil, err
	}
	file, err := data.Bytes()
	return file, notes, err
}

func (f Form) encodeAnew(draft *asset.View, e *archive.Entry, files []asset.File) (*archive.Data, asset.Notes, error) {
	dropped, notes, err := loadAll(files)
	if err != nil {
		return nil, nil, err
	}
	t, err := f.Target(draft, e, nil)
	if err != nil {
		return nil, nil, err
	}
	data, losses, err := t.Convert(dropped, asset.ImportOptions{})
	return data, append(notes, losses...), err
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
		notes.Tell("size-changed", "The file went in as it is, at %s; the original was %s.",
			sizeText(size), sizeText(was))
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

// sameImage compares the mips that both frames have.
func sameImage(a, b picture.Frame) bool {
	shared := min(len(a.Mips), len(b.Mips))
	return slices.EqualFunc(a.Mips[:shared], b.Mips[:shared], func(a, b *image.NRGBA) bool {
		return a.Rect == b.Rect && bytes.Equal(a.Pix, b.Pix)
	})
}

func sameFrames(a, b *picture.Picture) bool { return slices.EqualFunc(a.Frames, b.Frames, sameImage) }

func sameDelays(a, b *picture.Picture) bool {
	return slices.EqualFunc(a.Frames, b.Frames, func(f, g picture.Frame) bool { return f.Delay == g.Delay })
}
