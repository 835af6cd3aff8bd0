package content

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/sniff"
	"rummage/audio"
	"rummage/formats/archive"
)

// Replace gives an entry the contents of a file, converted to what the entry is. Several
// files are the frames of an animation. What would change nothing leaves the draft untouched.
func Replace(
	ctx context.Context, draft *asset.View, key string, files []asset.File, o asset.ImportOptions,
) (asset.Notes, error) {
	e := draft.Entry(key)
	if e == nil {
		return nil, fmt.Errorf("there is no entry %s", key)
	}
	files = WithoutOutsideFiles(draft.Contents, files)
	row, file, single := draft.Type(e), files[0], len(files) == 1
	if !single && (!row.TakesFrames || o.Raw) {
		return nil, errSeveralFiles
	}
	if same, _ := e.Data.Equal(file.Data); same && single {
		return nil, nil
	}
	if o.Raw {
		draft.Lenient = true
		return replaceRaw(draft, e, file.Data)
	}
	notes, err := replaceConverted(ctx, draft, e, files, o)
	if err != nil {
		return nil, err
	}
	return admitChange(ctx, draft, e, notes)
}

// admitChange is [Admit] for an entry that may have been replaced.
func admitChange(ctx context.Context, draft *asset.View, old *archive.Entry, notes asset.Notes) (asset.Notes, error) {
	if e := draft.Entry(old.Key); e != nil && e.Data != old.Data {
		admitted, err := Admit(ctx, draft, e, old)
		return append(notes, admitted.Notes...), err
	}
	return notes, nil
}

func replaceConverted(
	ctx context.Context, draft *asset.View, e *archive.Entry, files []asset.File, o asset.ImportOptions,
) (asset.Notes, error) {
	row, file := draft.Type(e), files[0]
	if len(files) == 1 && isOwnForm(draft, row, file) {
		return replaceRaw(draft, e, file.Data)
	}
	// A photo that was dropped on a sound, or the like.
	if kind := sniff.Kind(file); kind != asset.Others && kind != row.Kind && row.Kind.Wants != "" {
		return nil, asset.Mismatch(fmt.Errorf("it is a %s, and %s is %s", kind.Name, e.Name, row.Kind.Wants))
	}
	if row.Replace == nil {
		return replaceRaw(draft, e, file.Data)
	}
	return row.Replace(ctx, draft, e, files, o)
}

var errSeveralFiles = errors.New("only an animation takes several files")

// isOwnForm reports whether a file is an asset's bytes, as a raw export gives them.
func isOwnForm(v *asset.View, row *asset.Type, file asset.File) bool {
	switch {
	case sniff.Kind(file) != asset.Others:
		return false
	case row.IsOwnForm != nil:
		return row.IsOwnForm(v, file)
	}
	return !v.Format.NamesAreFiles && (file.Extension() == ".bin" || file.Extension() == "")
}

func replaceRaw(draft *asset.View, e *archive.Entry, data *archive.Data) (asset.Notes, error) {
	row := draft.Type(e)
	if row.CheckRaw != nil {
		if err := row.CheckRaw(draft, e, data); err != nil {
			return nil, err
		}
	}
	if draft.Format == looseFormat && sniff.Type(data) != e.Type {
		return nil, fmt.Errorf("a %s file must stay one", strings.ToUpper(e.Type))
	}
	e, err := draft.SetData(e.Key, data)
	if err != nil || row.AfterRaw == nil {
		return nil, err
	}
	return row.AfterRaw(draft, e)
}

// SetWords gives an entry that shows as text the words from an editor.
func SetWords(draft *asset.View, key, words string) (asset.Notes, error) {
	e := draft.Entry(key)
	if e == nil || draft.Type(e).SetWords == nil {
		return nil, fmt.Errorf("there is no text %s", key)
	}
	return draft.Type(e).SetWords(draft, e, words)
}

// SetLoop gives one of an entry's sounds another loop, or none.
func SetLoop(ctx context.Context, draft *asset.View, key string, track int, loop *audio.Loop) (asset.Notes, error) {
	e := draft.Entry(key)
	if e == nil || draft.Type(e).SetLoop == nil {
		return nil, errors.New("it is not a sound, so it has no loop")
	}
	return draft.Type(e).SetLoop(ctx, draft, e, track, loop)
}

// Suits reports whether a file is the kind of thing that an entry holds, as far as its first bytes tell.
func Suits(v *asset.View, e *archive.Entry, file asset.File) bool {
	row := v.Type(e)
	if kind := sniff.Kind(file); kind != asset.Others {
		return kind == row.Kind
	}
	return !row.Kind.Media || file.Extension() == row.RawExtension() || takesGLTF(row, file)
}

// AreFramesFor reports whether several files dropped on an entry are its new frames:
// they are all pictures, and none is named after another entry.
func AreFramesFor(v *asset.View, e *archive.Entry, matches []Match) bool {
	return v.Type(e).TakesFrames && !slices.ContainsFunc(matches, func(m Match) bool {
		return m.Entry != nil || m.Choices != nil || sniff.Kind(m.Files[0]) != asset.Pictures
	})
}
