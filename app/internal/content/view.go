package content

import (
	"context"
	"fmt"
	"sync"

	"rummage/app/internal/content/links"
	"rummage/app/internal/content/models"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/content/texts"
	"rummage/formats/archive"
	"rummage/formats/model"
)

// View reads the entries of one state of an archive. It is safe for concurrent use.
type View struct {
	*archive.Contents
	// Companions are opened when first needed.
	Companions func() []Companion
	// Pictures are the user's choices, such as a palette.
	Pictures pictures.DecodeOptions

	catalog *sounds.Catalog
	linking sync.Mutex
	links   *links.Index
}

// NewView is cheap. companions may be nil, and is called once at most.
func NewView(c *archive.Contents, companions func() []Companion) *View {
	if companions == nil {
		companions = func() []Companion { return nil }
	}
	return &View{Contents: c, Companions: sync.OnceValue(companions), catalog: sounds.NewCatalog(c)}
}

// Library lists where an ID is looked for: this archive, then its companions.
func (v *View) Library() []*archive.Contents {
	library := []*archive.Contents{v.Contents}
	for _, companion := range v.Companions() {
		library = append(library, companion.Contents)
	}
	return library
}

// Level is the library as a level is built from it.
func (v *View) Level() models.Library {
	library := models.Library{Archive: v.Contents}
	for _, companion := range v.Companions() {
		switch {
		case companion.Role == Partner && library.Partner == nil:
			library.Partner = companion.Contents
		case companion.Role == Boot:
			library.Boot = companion.Contents
		}
	}
	return library
}

// Sounds lists the tracks of a sound, or the sounds of a table, from their headers.
func (v *View) Sounds(e *archive.Entry) ([]sounds.Sound, error) { return v.catalog.Of(e) }

// Model loads a model with its textures.
func (v *View) Model(ctx context.Context, e *archive.Entry) (*model.Scene, error) {
	return models.Load(ctx, e, v.Library())
}

// LooksLikeText reports whether a file of unknown type can be shown as text.
func (v *View) LooksLikeText(e *archive.Entry) bool {
	if !v.Format.NamesAreFiles || KindOf(e) != Other {
		return false
	}
	head, err := e.Data.Head(4096)
	return err == nil && len(head) > 0 && texts.Looks(head)
}

// StandsAlone reports whether what an entry decodes to depends on its own bytes and nothing else.
func (v *View) StandsAlone(e *archive.Entry) bool {
	if v.Format.NamesAreFiles {
		return !pictures.NeedsPalette(e)
	}
	return KindOf(e) == Text || KindOf(e) == Picture && v.Format.NameIsIdentity
}

// Summary describes a picture or sound in a few words, from its header. For others it is empty.
func (v *View) Summary(e *archive.Entry) string {
	switch KindOf(e) {
	case Picture:
		if info, err := pictures.Describe(v.Contents, e); err == nil && info.Frames > 1 {
			return Count(info.Frames, "frame")
		} else if err == nil {
			return fmt.Sprintf("%d×%d", info.Width, info.Height)
		}
	case Sound, SoundTable:
		if all, err := v.Sounds(e); err == nil && (len(all) != 1 || KindOf(e) == SoundTable) {
			return Count(len(all), "sound")
		} else if err == nil {
			return Length(all[0])
		}
	}
	return ""
}
