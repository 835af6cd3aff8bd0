package annihilation

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/rigs"
	"rummage/formats/archive"
	"rummage/formats/gaf"
	"rummage/formats/picture"
)

// spriteRow is for a GAF or a TAF. Each of its sequences takes pictures as an animation of its own would.
func spriteRow(row *asset.Type) *asset.Type {
	whole := row.Replace
	row.ReplaceParts = replaceFrames
	row.Replace = func(
		ctx context.Context, draft *asset.View, e *archive.Entry, files []asset.File, o asset.ImportOptions,
	) (asset.Notes, error) {
		if spriteFile.Takes(draft, e, files[0].Data) {
			return whole(ctx, draft, e, files, o)
		}
		return replaceSequence(ctx, draft, e, files, o)
	}
	return row
}

var spriteFile = pictures.File(findPalette)

func framesOf(p *picture.Picture, sequence string) *picture.Picture {
	isOther := func(f picture.Frame) bool { return f.Sequence != sequence }
	return &picture.Picture{Encoding: p.Encoding, Frames: slices.DeleteFunc(slices.Clone(p.Frames), isOther)}
}

// sequenceRow treats one sequence as if it were the whole entry.
func sequenceRow(name string) *asset.Type {
	form := pictures.Form{Describe: spriteFile.Describe}
	form.Decode = func(v *asset.View, e *archive.Entry) (*picture.Picture, error) {
		p, err := spriteFile.Decode(v, e)
		if err != nil {
			return nil, err
		}
		return framesOf(p, name), nil
	}
	form.Target = func(v *asset.View, e *archive.Entry, current *picture.Picture) (*pictures.Target, error) {
		t := &pictures.Target{Holder: e, Current: current}
		palette, source := findPalette(v, e)
		if strings.Contains(current.Encoding, "PAL8") {
			if slices.Equal(palette, greys) {
				return nil, asset.ErrNoPalette
			}
			t.Advise = func([]byte, *picture.Picture) (notes asset.Notes) {
				notes.Tell("palette-matched", "%s", source)
				return notes
			}
		}
		t.Animated = true
		t.Decode = func(data []byte) (*picture.Picture, error) {
			changed := *e
			changed.Data = archive.FromBytes(data)
			return form.Decode(v, &changed)
		}
		t.Replace = func(old []byte, p *picture.Picture) ([]byte, error) {
			named := &picture.Picture{}
			for _, frame := range p.Frames {
				named.Frames = append(named.Frames, picture.Frame{Sequence: name, Mips: frame.Mips})
			}
			return gaf.Replace(old, named, palette)
		}
		return t, nil
	}
	return form.Row()
}

// replaceFrames takes numbers that run on through all the sequences, as those of an export do.
func replaceFrames(
	ctx context.Context, draft *asset.View, e *archive.Entry, parts asset.Parts, o asset.ImportOptions,
) (notes asset.Notes, err error) {
	current, err := spriteFile.Decode(draft, e)
	if err != nil {
		return nil, err
	}
	bySequence := map[string]asset.Parts{}
	counts := map[string]int{}
	for number := range max(len(current.Frames), slices.Max(slices.Collect(maps.Keys(parts)))+1) {
		name := current.Frames[min(number, len(current.Frames)-1)].Sequence
		if file := parts[number]; file != nil {
			if bySequence[name] == nil {
				bySequence[name] = asset.Parts{}
			}
			bySequence[name][counts[name]] = file
		}
		counts[name]++
	}
	for _, name := range slices.Sorted(maps.Keys(bySequence)) {
		more, err := sequenceRow(name).ReplaceParts(ctx, draft, draft.Entry(e.Key), bySequence[name], o)
		if err != nil {
			draft.Put(e)
			return nil, fmt.Errorf("the sequence %s: %w", name, err)
		}
		notes = append(notes, slices.DeleteFunc(more, func(n asset.Note) bool { return slices.Contains(notes, n) })...)
	}
	return notes, nil
}

func replaceSequence(
	ctx context.Context, draft *asset.View, e *archive.Entry, files []asset.File, o asset.ImportOptions,
) (asset.Notes, error) {
	if parts := exportedFrames(e, files); parts != nil && !o.Sequence.Named {
		return replaceFrames(ctx, draft, e, parts, o)
	}
	current, err := spriteFile.Decode(draft, e)
	if err != nil {
		return nil, fmt.Errorf("it cannot be read, so only another %s can replace it: %w", strings.ToUpper(e.Type), err)
	}
	name, err := chooseSequence(current, files[0], o.Sequence)
	if err != nil {
		return nil, err
	}
	row, had := sequenceRow(name), len(framesOf(current, name).Frames)
	if o.Sequence.Frame > 0 && strings.EqualFold(name, o.Sequence.Name) && len(files) == 1 {
		return row.ReplaceParts(ctx, draft, e, asset.Parts{o.Sequence.Frame - 1: files[0].Data}, o)
	}
	notes, err := row.Replace(ctx, draft, e, files, o)
	if err == nil && draft.Entry(e.Key) != e && len(current.Frames) > 1 {
		notes.Tell("sequence-replaced", "It replaced the sequence %s, which had %s.", name, asset.Count(had, "frame"))
	}
	return notes, err
}

// exportedFrames numbers files that are all named as an export names this entry's frames, or gives nil.
func exportedFrames(e *archive.Entry, files []asset.File) asset.Parts {
	parts := asset.Parts{}
	for _, file := range files {
		digits, isOwn := strings.CutPrefix(strings.ToLower(file.Stem()), strings.ToLower(e.Name)+".")
		number, err := strconv.ParseUint(digits, 10, 16)
		if !isOwn || err != nil {
			return nil
		}
		parts[int(number)] = file.Data
	}
	return parts
}

// chooseSequence takes the one that the user named, or that a file is named after, or that shows, or the only one.
func chooseSequence(p *picture.Picture, file asset.File, choice asset.Sequence) (string, error) {
	var names []string
	for _, frame := range p.Frames {
		names = append(names, frame.Sequence)
	}
	names = slices.Compact(names)
	wanted := []string{choice.Name}
	if !choice.Named {
		unnumbered := strings.TrimRight(strings.TrimRight(file.Stem(), "0123456789"), " ._-")
		wanted = []string{file.Stem(), unnumbered, choice.Name}
	}
	for _, name := range slices.DeleteFunc(wanted, func(name string) bool { return name == "" }) {
		if at := slices.IndexFunc(names, func(own string) bool { return strings.EqualFold(own, name) }); at >= 0 {
			return names[at], nil
		}
	}
	switch {
	case choice.Named:
		return "", fmt.Errorf("it has no sequence %s, only %s", choice.Name, rigs.Some(names))
	case len(names) > 1:
		return "", errors.New("name the file after one of the sequences, or give --sequence: " + rigs.Some(names))
	}
	return names[0], nil
}
