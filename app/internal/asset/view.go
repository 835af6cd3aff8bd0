package asset

import (
	"context"
	"image/color"
	"sync"

	"rummage/formats/archive"
)

// View is one state of an archive, with what surrounds it. Unless it is of a draft, it is safe for concurrent use.
type View struct {
	*archive.Contents
	Surroundings
	Family *Family
	// Lenient says of a draft that it has taken bytes as they are, so a broken rule is only warned of.
	Lenient bool

	isDraft bool
	memos   sync.Map
	linking sync.Mutex
	links   *Links
}

// Surroundings is what an archive's bytes do not tell.
type Surroundings struct {
	Name string // of its file
	// Companions opens them when they are first needed. It may be nil.
	Companions func() []Companion
	// Palette is the user's choice, in place of the one that a picture would find.
	Palette color.Palette
	// KeptPalette is the game's, which the user once pointed out. It serves where none lies near.
	KeptPalette color.Palette
}

// Of is a view of a draft that was cloned from v's contents.
func (v *View) Of(draft *archive.Contents) *View {
	return &View{Contents: draft, Surroundings: v.Surroundings, Family: v.Family, isDraft: true}
}

// Type is the row for an entry.
func (v *View) Type(e *archive.Entry) *Type { return v.Family.Type(e) }

// Only is the entry of a type, if there is just one.
func (v *View) Only(code string) (only *archive.Entry) {
	for _, e := range v.Entries() {
		if e.Type == code && only != nil {
			return nil
		}
		if e.Type == code {
			only = e
		}
	}
	return only
}

// Library lists where what an entry names is looked for: this archive, then its companions.
func (v *View) Library() []*archive.Contents {
	library := []*archive.Contents{v.Contents}
	for _, companion := range v.Companions() {
		library = append(library, companion.Contents)
	}
	return library
}

// Companion is the first that has a role. Its Contents are nil if none has.
func (v *View) Companion(role Role) Companion {
	for _, companion := range v.Companions() {
		if companion.Role == role {
			return companion
		}
	}
	return Companion{}
}

// Decode gives an entry's value.
func (v *View) Decode(ctx context.Context, e *archive.Entry) (Value, error) {
	if decode := v.Type(e).Decode; decode != nil && e.Data.Err() == nil {
		return decode(ctx, v, e)
	}
	if v.Type(e).OnlyFields() && e.Data.Err() == nil && e.Data.Size() > 0 {
		return Fields{}, nil
	}
	return Bytes{}, e.Data.Err()
}

// Summary is [Type.Summarize], or empty.
func (v *View) Summary(e *archive.Entry) string {
	if summarize := v.Type(e).Summarize; summarize != nil {
		return summarize(v, e)
	}
	return ""
}

// Holder is [Type.Holder], or nil.
func (v *View) Holder(e *archive.Entry) *archive.Entry {
	if holder := v.Type(e).Holder; holder != nil {
		return holder(v, e)
	}
	return nil
}

// HasLevel reports whether [Family.Level] has something to show.
func (v *View) HasLevel() bool { return v.Family.HasLevel != nil && v.Family.HasLevel(v) }

// Memo is something that a family works out once for each view, such as its parsed sound tables.
type Memo[T any] struct{ Make func(*View) T }

// Of gives it for a view. That of a draft is made anew each time.
func (m *Memo[T]) Of(v *View) T {
	if v.isDraft {
		return m.Make(v)
	}
	kept, found := v.memos.Load(m)
	if !found {
		kept, _ = v.memos.LoadOrStore(m, sync.OnceValue(func() T { return m.Make(v) }))
	}
	return kept.(func() T)()
}
