package content

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"rummage/app/internal/content/naming"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/content/texts"
	"rummage/formats/archive"
)

// ImportOptions are the user's choices.
type ImportOptions struct {
	Raw      bool   // take the bytes as they are
	Type     string // of new entries
	Place    string // of new entries; empty for the usual one
	Pictures pictures.Options
	Sounds   sounds.Options
}

// ErrMismatch says that a file is not the kind of thing that the entry holds.
// Its bytes could still go in raw.
var ErrMismatch = errors.New("it does not fit")

type mismatch struct{ error }

func (m mismatch) Is(target error) bool { return target == ErrMismatch }
func (m mismatch) Unwrap() error        { return m.error }

// Replace gives an entry the contents of a file, converted to what the entry is. Several
// files are the frames of an animation. What would change nothing leaves the draft untouched.
func Replace(ctx context.Context, draft *archive.Contents, key string, files []File, o ImportOptions) ([]string, error) {
	e := draft.Entry(key)
	if e == nil {
		return nil, fmt.Errorf("there is no entry %s", key)
	}
	file, kind := files[0], KindOf(e)
	if len(files) > 1 && (kind != Picture || o.Raw) {
		return nil, errors.New("only an animation takes several files")
	}
	if same, _ := e.Data.Equal(file.Data); same && len(files) == 1 {
		return nil, nil
	}
	if o.Raw || len(files) == 1 && isOwnForm(draft, e, file) {
		return nil, replaceRaw(draft, e, file.Data)
	}
	if err := refuseOtherKind(e, file); err != nil {
		return nil, err
	}
	switch kind {
	case Picture:
		return pictures.Replace(draft, key, dataOf(files), o.Pictures)
	case Sound:
		return sounds.Replace(ctx, draft, key, file.Data, o.Sounds)
	case Text:
		text, err := texts.Load(file.Data)
		if err != nil {
			return nil, mismatch{err}
		}
		return texts.Replace(draft, key, text)
	case Model:
		return nil, mismatch{errors.New("a model is replaced by a RenderWare file (.dff or .bsp); Rummage does not convert others")}
	}
	return nil, replaceRaw(draft, e, file.Data)
}

func replaceRaw(draft *archive.Contents, e *archive.Entry, data *archive.Data) error {
	if kind := KindOf(e); kind == SoundTable || inTable(draft, e) {
		if err := sounds.CheckRaw(draft, e.Key, data); err != nil {
			return err
		}
	}
	if IsLoose(draft) && sniff(data) != e.Type {
		return fmt.Errorf("a %s file must stay one", strings.ToUpper(e.Type))
	}
	_, err := draft.SetData(e.Key, data)
	return err
}

// Suits reports whether a file is the kind of thing that an entry holds, as far as its first bytes tell.
func Suits(e *archive.Entry, file File) bool {
	return KindOf(e) == kindOfFile(file) || kindOfFile(file) == Other && (KindOf(e) > Sound || file.ext() == naming.RawExtension(e.Type))
}

// AreFramesFor reports whether several files dropped on an entry are its new frames:
// they are all pictures, and none is named after another entry.
func AreFramesFor(e *archive.Entry, matches []Match) bool {
	return KindOf(e) == Picture && !slices.ContainsFunc(matches, func(m Match) bool {
		return m.Entry != nil || m.Choices != nil || kindOfFile(m.Files[0]) != Picture
	})
}

// refuseOtherKind catches a photo dropped on a sound, and the like, in plain words.
func refuseOtherKind(e *archive.Entry, file File) error {
	want, got := KindOf(e), kindOfFile(file)
	if want == Object && got != Other {
		return mismatch{fmt.Errorf("it is a %s, and %s is an object of the level", got, e.Name)}
	}
	if want == got || want > Text || got == Other && want != Picture {
		return nil
	}
	advice := map[Kind]string{Picture: "a picture such as a PNG", Sound: "a sound such as a WAV", Text: "a text file", Model: "a .dff file"}[want]
	if got == Other {
		return mismatch{fmt.Errorf("it is no picture that Rummage reads: use %s", advice)}
	}
	return mismatch{fmt.Errorf("it is a %s, and %s is a %s: use %s", got, e.Name, want, advice)}
}
