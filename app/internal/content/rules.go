package content

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

// notLoaded is the code of a container's own advice.
const notLoaded asset.Code = "not-loaded"

// Advice is what the games would not put up with in an archive as a whole.
func Advice(v *asset.View) (notes asset.Notes) {
	for _, rule := range v.Family.Rules {
		notes = append(notes, rule(v)...)
	}
	return append(notes, containerAdvice(v)...)
}

func containerAdvice(v *asset.View) (notes asset.Notes) {
	if v.Format.Advise != nil {
		notes.AddProblems(notLoaded, v.Format.Advise(v.Contents, v.Name)...)
	}
	return notes
}

// AboutTheFile is the advice that hangs on a file's name or its signature, and so belongs to a save and not to an edit.
func AboutTheFile(v *asset.View) asset.Notes {
	return slices.DeleteFunc(containerAdvice(v), func(n asset.Note) bool { return !isAboutTheFile(n) })
}

func isAboutTheFile(n asset.Note) bool { return n.Code == notLoaded && n.Key == "" }

// Findings are the rules that an archive breaks. The zero value has none.
type Findings struct {
	asset.Notes
	checked map[*archive.Entry]asset.Notes // those whose rows have rules, which may read all of their bytes
}

// Next finds those of a later state of the archive, and reads no entry again that has stayed as it was.
func (last Findings) Next(ctx context.Context, v *asset.View) (Findings, error) {
	next := Findings{Advice(v), map[*archive.Entry]asset.Notes{}}
	for _, e := range v.Entries() {
		if ctx.Err() != nil {
			return last, ctx.Err()
		}
		broken, known := last.checked[e]
		if !known {
			broken = v.Broken(e)
		}
		if v.Type(e).Check != nil {
			next.checked[e] = broken
		}
		next.Notes = append(next.Notes, broken...)
	}
	return next, nil
}

// Problems lists every rule that an archive breaks.
func Problems(ctx context.Context, v *asset.View) (asset.Notes, error) {
	found, err := Findings{}.Next(ctx, v)
	return found.Notes, err
}

// NewProblems lists the rules that an archive breaks, and did not before.
func NewProblems(before, after *asset.View) asset.Notes {
	found, known := compareRules(before, after)
	return slices.DeleteFunc(found, func(n asset.Note) bool { return wasThere(before, after, known, n) })
}

// compareRules gives the faults of the whole archive and of the entries that differ, as they are and as they were.
func compareRules(before, after *asset.View) (found asset.Notes, known map[matter]bool) {
	var old asset.Notes
	found = Advice(after)
	if len(found) > 0 {
		old = Advice(before)
	}
	for _, e := range after.Entries() {
		was := before.Entry(e.Key)
		if was == e {
			continue
		}
		broken := after.Broken(e)
		found = append(found, broken...)
		if was != nil && len(broken) > 0 {
			old = append(old, before.Broken(was)...)
		}
	}
	known = make(map[matter]bool, len(old))
	for _, note := range old {
		known[matter{note.Code, note.Key, note.Words}] = true
		known[matterOf(note)] = true
	}
	return found, known
}

// matter is what a note is about, with its words or without.
type matter struct {
	code       asset.Code
	key, words string
}

// matterOf keeps the words only of a container's notes, which share a code.
func matterOf(n asset.Note) matter {
	if n.Code == notLoaded {
		return matter{n.Code, n.Key, n.Words}
	}
	return matter{code: n.Code, key: n.Key}
}

// wasThere reports whether a fault is an old one, if only under the key that its entry had before a rename.
func wasThere(before, after *asset.View, known map[matter]bool, note asset.Note) bool {
	if known[matterOf(note)] {
		return true
	}
	e := after.Entry(note.Key)
	return e != nil && slices.ContainsFunc(before.Entries(), func(old *archive.Entry) bool {
		return old.Data == e.Data && after.Entry(old.Key) == nil && before.Broken(old).Has(note.Code)
	})
}

// ErrUnloadable marks the refusal of an edit that the game could not load.
var ErrUnloadable = errors.New("the game could not load that")

// Review ends an edit. It makes the changes that follow from it, and lists the rules that it
// newly breaks. If the game could then not load the archive, that is its error, unless the draft is lenient.
func Review(ctx context.Context, before, draft *asset.View) (notes asset.Notes, err error) {
	if draft.Family.Settle != nil {
		if notes, err = draft.Family.Settle(ctx, before, draft); err != nil {
			return nil, err
		}
	}
	var refusals []error
	found, known := compareRules(before, draft)
	for _, note := range found {
		saidBefore := known[matter{note.Code, note.Key, note.Words}]
		old, e := before.Entry(note.Key), draft.Entry(note.Key)
		replaced := old != nil && e != nil && old.Data != e.Data
		unloadable := note.Severity == asset.Unloadable
		if isAboutTheFile(note) || saidBefore && (!unloadable || !replaced) {
			continue
		}
		if unloadable && !draft.Lenient && !wasThere(before, draft, known, note) {
			refusals = append(refusals, fmt.Errorf("%w: %s", ErrUnloadable, note.About(draft.Contents)))
		}
		notes = append(notes, note)
	}
	return notes, errors.Join(refusals...)
}

// Admit holds an entry that has just come in to its rules, so that one bad file of many stops no other. It converts
// what a fix can. If the game could still not load it, the draft gets back old, which is nil for a new entry.
func Admit(ctx context.Context, draft *asset.View, e, old *archive.Entry) (asset.Added, error) {
	added := asset.Added{Entry: e}
	var known asset.Notes
	if old != nil {
		known = draft.Broken(old)
	}
	broken := draft.Broken(e)
	for _, note := range broken {
		fix, when := draft.Family.Fixes[note.Code], asset.WhenAdded
		if known.Has(note.Code) {
			when = asset.WhenChanged
		} else if old != nil {
			when = asset.WhenBroken
		}
		if fix.When < when || !broken.Has(note.Code) { // one fix may mend several
			continue
		}
		if fixed, err := fix.Apply(ctx, draft, added.Entry); err == nil { // else the rule's own words say more
			added = asset.Added{Entry: fixed.Entry, Notes: append(added.Notes, fixed.Notes...)}
			broken = draft.Broken(added.Entry)
		}
	}
	for _, note := range broken {
		if note.Severity != asset.Unloadable || known.Has(note.Code) {
			continue
		}
		if old != nil && old.Key == added.Key {
			draft.Put(old)
		} else {
			draft.Remove(added.Key)
		}
		return asset.Added{}, asset.Mismatch(errors.New(note.Words))
	}
	return added, ctx.Err()
}

// Fix mends what a note tells of.
func Fix(ctx context.Context, draft *asset.View, note asset.Note) (asset.Notes, error) {
	fix, e := draft.Family.Fixes[note.Code], draft.Entry(note.Key)
	if fix.Apply == nil || e == nil && note.Key != "" {
		return nil, errors.New("there is no fix for that")
	}
	fixed, err := fix.Apply(ctx, draft, e)
	return fixed.Notes, err
}
