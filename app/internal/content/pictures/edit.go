package pictures

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"maps"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/gif"
	"rummage/formats/picture"
)

// Options are the user's choices about how a picture goes in.
type Options struct {
	// KeepNewSize keeps the dropped picture's size, as far as the platform permits,
	// where it would otherwise be resized to the original's.
	KeepNewSize bool
	// KeepTransparency changes to a format that holds the dropped picture's
	// transparency, where the original's format does not.
	KeepTransparency bool
}

// WriteGIF writes a picture's frames as a looping GIF.
func WriteGIF(w io.Writer, p *picture.Picture) error { return gif.Encode(w, p) }

// Replace puts dropped files into an entry. Several files are frames, in order. The
// entry's own export, unedited, leaves the draft as it is.
func Replace(draft *archive.Contents, key string, files []*archive.Data, o Options) ([]string, error) {
	e, err := pictureEntry(draft, key)
	if err != nil {
		return nil, err
	}
	fits := len(files) == 1 && isOwnKind(draft, e, files[0])
	if fits && (!isExportKind(files[0]) || sameBytes(e.Data, files[0])) {
		return putAsItIs(draft, e, files[0])
	}
	dropped, err := loadAll(files)
	if err != nil {
		return nil, err
	}
	current, _ := Decode(draft, e, DecodeOptions{}) // an empty or damaged entry can be replaced too
	switch {
	case current != nil && isUnedited(current, dropped):
		return nil, nil
	case fits:
		return putAsItIs(draft, e, files[0])
	}
	return rewrite(draft, e, current, dropped, o)
}

// ReplaceFrames puts dropped files into some frames of an entry, counted from 0.
// Numbers that follow on from the last frame add frames.
func ReplaceFrames(draft *archive.Contents, key string, frames map[int]*archive.Data, o Options) ([]string, error) {
	e, err := pictureEntry(draft, key)
	if err != nil {
		return nil, err
	}
	current, err := Decode(draft, e, DecodeOptions{})
	if err != nil {
		return nil, err
	}
	edited := &picture.Picture{Frames: slices.Clone(current.Frames)}
	for _, number := range slices.Sorted(maps.Keys(frames)) {
		if number < 0 || number > len(edited.Frames) {
			return nil, fmt.Errorf("%s has %d frames, so a frame number %d would leave a gap", e.Name, len(edited.Frames), number+1)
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
	return rewrite(draft, e, current, edited, o)
}

// Add makes a new entry, of e's Name and Type and perhaps in its Place, from dropped files.
// There is no original to fit, so it keeps their size and transparency as far as the platform permits.
func Add(draft *archive.Contents, e archive.Entry, files []*archive.Data) (*archive.Entry, []string, error) {
	var notes []string
	if len(files) == 1 && isOwnKind(draft, &e, files[0]) {
		e.Data = files[0]
		if _, err := Decode(draft, &e, DecodeOptions{}); err != nil {
			return nil, nil, err
		}
		notes = versionWarning(draft, &e)
	} else {
		dropped, err := loadAll(files)
		if err != nil {
			return nil, nil, err
		}
		t, err := targetOf(draft, &e, nil)
		if err != nil {
			return nil, nil, err
		}
		if e.Data, notes, err = t.convert(dropped, Options{}); err != nil {
			return nil, nil, err
		}
	}
	added, err := draft.Add(e)
	if err != nil {
		return nil, nil, err
	}
	return added, notes, nil
}

func pictureEntry(c *archive.Contents, key string) (*archive.Entry, error) {
	e := c.Entry(key)
	if e == nil {
		return nil, fmt.Errorf("there is no entry %s", key)
	}
	if !Is(e) {
		return nil, fmt.Errorf("%s is not a picture", e.Name)
	}
	return e, nil
}

// isOwnKind reports whether a file could be an entry's bytes.
func isOwnKind(c *archive.Contents, e *archive.Entry, file *archive.Data) bool {
	if isRenderWare(e) {
		spec, err := specOf(file)
		return err == nil && spec.Platform == platformFor(c, e)
	}
	own := fileTypeNamed(e.Type)
	sniffed, _ := sniffData(file) // a file that cannot be read fails again when it is used
	if own == nil || sniffed != nil && own.matches != nil {
		return own != nil && sniffed == own
	}
	_, err := own.describe(file)
	return err == nil
}

// isExportKind reports whether a file could have come from an export.
func isExportKind(file *archive.Data) bool {
	t, _ := sniffData(file) // as in isOwnKind
	return t != nil && (t.name == "png" || t.name == "gif")
}

func sameBytes(a, b *archive.Data) bool {
	same, err := a.Equal(b)
	return same && err == nil
}

// putAsItIs checks that a file decodes before it goes in.
func putAsItIs(draft *archive.Contents, e *archive.Entry, file *archive.Data) ([]string, error) {
	if sameBytes(e.Data, file) {
		return nil, nil
	}
	next := *e
	next.Data = file
	p, err := Decode(draft, &next, DecodeOptions{})
	if err != nil {
		return nil, err
	}
	notes := versionWarning(draft, &next)
	if before, err := Describe(draft, e); err == nil && p.Image().Rect.Size() != image.Pt(before.Width, before.Height) {
		notes = append(notes, fmt.Sprintf("The file went in as it is, at %s; the original was %s.",
			sizeText(p.Image().Rect.Size()), sizeText(image.Pt(before.Width, before.Height))))
	}
	_, err = draft.SetData(e.Key, file)
	return notes, err
}

// rewrite encodes frames for an entry, whose current picture is nil if it has none.
func rewrite(draft *archive.Contents, e *archive.Entry, current, dropped *picture.Picture, o Options) ([]string, error) {
	t, err := targetOf(draft, e, current)
	if err != nil {
		return nil, err
	}
	data, notes, err := t.convert(dropped, o)
	if err != nil || sameBytes(t.holder.Data, data) {
		return notes, err
	}
	if current == nil && e.Data.Size() > 0 {
		notes = append(notes, "The original could not be read, so the picture was stored as a new one would be.")
	}
	_, err = draft.SetData(t.holder.Key, data)
	return notes, err
}

// loadAll joins the frames of dropped files.
func loadAll(files []*archive.Data) (*picture.Picture, error) {
	if len(files) == 0 {
		return nil, errors.New("no picture was given")
	}
	all, pixels := &picture.Picture{}, 0
	for i, file := range files {
		p, err := Load(file)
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
