package content

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/asset/form"
	"rummage/formats/archive"
)

func layoutOf(v *asset.View, e *archive.Entry) (*asset.Layout, error) {
	if layout := v.Type(e).Fields; layout != nil {
		return layout, nil
	}
	return nil, fmt.Errorf("its type, %s, has no fields that are known", asset.TypeLabel(e))
}

// HaveFields reports whether there are entries, and the fields of each are known.
func HaveFields(v *asset.View, entries []*archive.Entry) bool {
	lacks := func(e *archive.Entry) bool { return v.Type(e).Fields == nil }
	return len(entries) > 0 && !slices.ContainsFunc(entries, lacks)
}

// Fields reads an entry's fields.
func Fields(v *asset.View, e *archive.Entry) (*form.Form, error) {
	layout, err := layoutOf(v, e)
	if err != nil {
		return nil, err
	}
	return layout.Read(v, e)
}

// SharedFields gives the fields that some entries share, marked where they differ from what is saved.
func SharedFields(ctx context.Context, v, saved *asset.View, entries []*archive.Entry) (*form.Form, error) {
	var shared *form.Form
	for _, e := range entries {
		f, err := Fields(v, e)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		if old := savedFields(saved, e); old != nil {
			f.Mark(old)
		}
		if shared == nil {
			shared = f
		} else {
			shared.Share(f)
		}
	}
	return shared, nil
}

// savedFields is nil for an entry that is new or unchanged.
func savedFields(saved *asset.View, e *archive.Entry) *form.Form {
	before := saved.Entry(e.Key)
	if before == nil || before.Data == e.Data || before.Type != e.Type {
		return nil
	}
	old, _ := Fields(saved, before) // what cannot be read has nothing to go back to
	return old
}

// EditFields makes the same edits to each of some entries. saved is what a [form.Revert] goes back to.
func EditFields(draft, saved *asset.View, entries []*archive.Entry, edits []form.Edit) error {
	for _, e := range entries {
		layout, err := layoutOf(draft, e)
		if err == nil {
			err = layout.Edit(draft, e.Key, withSavedValues(draft, saved, e, edits))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", asset.Label(draft.Contents, e), err)
		}
		forgetIfAsSaved(draft.Contents, saved.Contents, e.Key)
	}
	return nil
}

// withSavedValues turns each revert into the setting of a value, or drops it if there is none to go back to.
func withSavedValues(draft, saved *asset.View, e *archive.Entry, edits []form.Edit) []form.Edit {
	reverts := func(edit form.Edit) bool { return edit.Verb == form.Revert }
	if !slices.ContainsFunc(edits, reverts) {
		return edits
	}
	settings := slices.DeleteFunc(slices.Clone(edits), reverts)
	old := savedFields(saved, e)
	now, err := Fields(draft, e)
	if old == nil || err != nil {
		return settings
	}
	for at, was := range form.Counterparts(old, now) {
		path := now.Fields[at].Path
		if was != nil && slices.Contains(edits, form.Edit{Verb: form.Revert, Path: path}) {
			settings = append(settings, form.Edit{Path: path, Value: was.Value})
		}
	}
	return settings
}

// forgetIfAsSaved gives an entry whose bytes have come back to what is saved those very bytes, so that it is
// no longer a change.
func forgetIfAsSaved(draft, saved *archive.Contents, key string) {
	before, now := saved.Entry(key), draft.Entry(key)
	if before == nil || now == nil || before.Data == now.Data {
		return
	}
	if same, _ := before.Data.Equal(now.Data); same {
		restored := *now
		restored.Data = before.Data
		draft.Put(&restored)
	}
}

// Duplicate adds a copy of an entry that has fields.
func Duplicate(draft *asset.View, e *archive.Entry, name string) (*archive.Entry, error) {
	layout, err := layoutOf(draft, e)
	if err != nil {
		return nil, err
	}
	return layout.Duplicate(draft.Contents, e, name)
}

// NextName is a name for a copy that no entry has: the number at the end of the original's, counted on.
func NextName(v *asset.View, e *archive.Entry) string {
	stem := strings.TrimRight(e.Name, "0123456789")
	digits := len(e.Name) - len(stem)
	number, err := strconv.Atoi(e.Name[len(stem):])
	if err != nil {
		stem, digits, number = e.Name+"_", 1, 1
	}
	taken := map[string]bool{}
	for _, other := range v.Entries() {
		taken[strings.ToLower(other.Name)] = true
	}
	for {
		number++
		name := fmt.Sprintf("%s%0*d", stem, digits, number)
		if !taken[strings.ToLower(name)] && (v.Family.KeyOf == nil || v.Entry(v.Family.KeyOf(name)) == nil) {
			return name
		}
	}
}

// Stranded is what will no longer find an entry once its key has changed.
type Stranded struct {
	InPartner []string // by name; [asset.Family.Redirect] can mend these
	Others    []string
}

// StrandedByRename lists the users of an entry that a rename does not bring along.
func StrandedByRename(ctx context.Context, v *asset.View, e *archive.Entry) (Stranded, error) {
	var stranded Stranded
	links, err := v.Links(ctx)
	if err != nil {
		return stranded, err
	}
	library, partner := v.Library(), v.Companion(asset.Partner).Contents
	for _, user := range links.UsedBy[e.Key] {
		in := library[user.Archive]
		follows := v.Type(in.Entry(user.Key)).Fields != nil && v.Family.Redirect != nil
		switch {
		case user.Archive == 0 && follows:
		case user.Archive != 0 && in.Entry(e.Key) != nil: // that archive has one of its own
		case in == partner && follows:
			stranded.InPartner = append(stranded.InPartner, user.Name)
		default:
			stranded.Others = append(stranded.Others, user.Name)
		}
	}
	return stranded, nil
}
