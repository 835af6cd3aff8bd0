package content

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/fixture"
	"rummage/app/internal/games"
	"rummage/app/internal/games/evilengine/soundtable"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// plain is all that an archive is to its user. A place is told by its ID in the
// document, and by its position, or as a folder by its path, in a file.
type plain struct {
	things map[string]thing // by name
	layers []archive.Place  // only where the user arranges them
}

type thing struct {
	place string
	bytes string // a sound's as it plays
}

func plainOf(c *archive.Contents) plain {
	p := plain{things: map[string]thing{}}
	if c.Format.PlaceTypes != nil {
		p.layers = slices.Clone(c.Places)
	}
	for _, e := range c.Entries() {
		if inTable(c, e) {
			p.things[e.Name] = thing{e.Place, string(exported(c, e))}
		} else if games.KindOf(e) != asset.SoundTables {
			p.things[e.Name] = thing{e.Place, string(must(e.Data.Bytes()))}
		}
	}
	return p
}

func (p plain) clone() plain { return plain{maps.Clone(p.things), slices.Clone(p.layers)} }

func (p plain) layerAt(id string) int {
	return slices.IndexFunc(p.layers, func(l archive.Place) bool { return l.ID == id })
}

func (p plain) String() string {
	var out strings.Builder
	for _, layer := range p.layers {
		out.WriteString(layer.Type + " ")
	}
	for _, name := range slices.Sorted(maps.Keys(p.things)) {
		thing := p.things[name]
		if p.layers != nil {
			thing.place = fmt.Sprint(p.layerAt(thing.place))
		}
		fmt.Fprintf(&out, "\n%s in %q: %d bytes, CRC %08X", name, thing.place, len(thing.bytes), crc32.ChecksumIEEE([]byte(thing.bytes)))
	}
	return out.String()
}

// walk takes a document and a plain model through the same random steps.
type walk struct {
	*testing.T
	*rand.Rand
	variant, path string
	store         document.Store
	doc           *document.Document

	history []plain
	at      int
	saved   plain
	count   int
	log     []string
}

func TestAnyEditsAgreeWithAPlainModel(t *testing.T) {
	const walks, steps = 2, 70
	for _, variant := range containers {
		for seed := range uint64(walks) {
			t.Run(fmt.Sprint(variant, " ", seed), func(t *testing.T) {
				t.Parallel()
				w := &walk{T: t, Rand: rand.New(rand.NewPCG(seed, uint64(crc32.ChecksumIEEE([]byte(variant))))), variant: variant,
					path: filepath.Join(t.TempDir(), "archive"), store: document.Store(t.TempDir())}
				w.doc = document.New(fixture.Empty(variant), "archive", w.store)
				defer func() { w.doc.Close() }()
				w.saved = plainOf(w.doc.State().Contents)
				w.history = []plain{w.saved}
				for range steps {
					w.step()
					w.agree("the document", w.doc.State().Contents, w.history[w.at])
				}
				w.save()
			})
		}
	}
}

func (w *walk) agree(what string, c *archive.Contents, want plain) {
	if got := plainOf(c); got.String() != want.String() {
		w.Fatalf("after %s\n%s holds %v\nwant %v", strings.Join(w.log, "\n"), what, got, want)
	}
	for _, p := range soundtable.Check(viewOf(c)) {
		if !strings.Contains(p.Words, "layer") && !strings.Contains(p.Words, "order") { // which a user may upset
			w.Fatalf("after %s\n%s: %s", strings.Join(w.log, "\n"), what, p.Words)
		}
	}
}

func (w *walk) step() {
	switch roll := w.IntN(20); {
	case roll < 2:
		w.log = append(w.log, "undo")
		w.doc.Undo()
		w.at = max(0, w.at-1)
	case roll < 3:
		w.log = append(w.log, "redo")
		w.doc.Redo()
		w.at = min(len(w.history)-1, w.at+1)
	case roll < 5:
		w.save()
	case roll < 6 && w.doc.State().Dirty:
		w.crash()
	default:
		next := w.history[w.at].clone()
		edits := []func(*archive.Contents, *plain) error{w.add, w.add, w.add, w.replace, w.replace, w.remove, w.rename, w.move, w.arrange, w.revert, w.revert}
		changed, err := w.doc.Apply(w.Context(), "Edit", func(draft *archive.Contents) error { return pick(w, edits)(draft, &next) })
		if err != nil {
			w.Fatalf("after %s\n%v", strings.Join(w.log, "\n"), err)
		}
		if changed {
			w.history, w.at = append(w.history[:w.at+1], next), w.at+1
		} else {
			w.agree("the unchanged document", w.doc.State().Contents, next)
		}
	}
}

func (w *walk) save() {
	w.log = append(w.log, "save")
	if err := w.doc.Save(w.Context(), w.path, nil); err != nil || w.doc.State().Dirty {
		w.Fatalf("after %s\n%v", strings.Join(w.log, "\n"), err)
	}
	w.saved = w.history[w.at]
	w.agree("the file", must(Read(archive.FromBytes(must(os.ReadFile(w.path))), "")).Contents, w.saved)
}

// crash goes on from a copy of the store, as the end of the process would leave it.
func (w *walk) crash() {
	w.log = append(w.log, "crash")
	left := w.TempDir()
	check(os.CopyFS(left, os.DirFS(string(w.store))))
	w.doc.Close()
	w.store = document.Store(left)
	w.doc = must(w.store.Recoveries()[0].Restore(Read))
	state := w.doc.State()
	w.agree("the recovered document", state.Contents, w.history[w.at])
	w.agree("its file", state.Saved, w.saved)
	w.saved = plainOf(state.Saved) // the same, but for the layers' IDs
	w.history, w.at = []plain{w.saved, plainOf(state.Contents)}, 1
}

func pick[T any](w *walk, from []T) T { return from[w.IntN(len(from))] }

// some picks an entry that the model knows, or nil.
func (w *walk) some(verb string, draft *archive.Contents, p *plain) *archive.Entry {
	if len(p.things) == 0 {
		return nil
	}
	name := pick(w, slices.Sorted(maps.Keys(p.things)))
	w.log = append(w.log, verb+" "+name)
	return must(SelectOne(draft, name))
}

func (w *walk) freshName() string {
	w.count++
	return fmt.Sprintf("%c%d", 'a'+w.IntN(26), w.count)
}

// content makes up a file, and says what it is to give: a sound what it gives alone in an archive.
func (w *walk) content(sound bool) (asset.File, string) {
	if !sound {
		data := bytes.Repeat([]byte{byte(w.count)}, pick(w, []int{0, 1, 16, 33, 2048, 3000}))
		return file(w.freshName()+".dat", data), string(data)
	}
	tone, alone := fixture.WAV(w.IntN(3)), fixture.Empty(w.variant)
	return file(w.freshName()+".wav", tone), string(exported(alone, add(alone, "alone.wav", tone)))
}

func (w *walk) add(draft *archive.Contents, p *plain) error {
	f, want := w.content(draft.Format.NameIsIdentity && w.IntN(2) == 0)
	w.log = append(w.log, "add "+f.Name)
	added, err := Add(w.Context(), draftOf(draft), []asset.File{f}, asset.ImportOptions{})
	if err == nil {
		p.things[added.Name], p.layers = thing{added.Place, want}, plainOf(draft).layers // the format chooses the place
	}
	return err
}

func (w *walk) replace(draft *archive.Contents, p *plain) (err error) {
	if e := w.some("replace", draft, p); e != nil {
		f, want := w.content(inTable(draft, e))
		_, err = Replace(w.Context(), draftOf(draft), e.Key, []asset.File{f}, asset.ImportOptions{})
		p.things[e.Name] = thing{e.Place, want}
	}
	return err
}

func (w *walk) remove(draft *archive.Contents, p *plain) (err error) {
	if e := w.some("remove", draft, p); e != nil {
		err = Remove(draftOf(draft), []*archive.Entry{e})
		delete(p.things, e.Name)
	}
	return err
}

func (w *walk) rename(draft *archive.Contents, p *plain) (err error) {
	if e := w.some("rename", draft, p); e != nil {
		name := w.freshName()
		w.log = append(w.log, "  to "+name)
		_, err = Rename(draftOf(draft), e, name)
		p.things[name] = p.things[e.Name]
		delete(p.things, e.Name)
	}
	return err
}

func (w *walk) move(draft *archive.Contents, p *plain) (err error) {
	var places []string
	if draft.Format.Folders {
		places = []string{"", "b", "a", "a/inner"}
	}
	for _, place := range draft.Places {
		if place.Type != "PD" { // an HO's parcel of names
			places = append(places, place.ID)
		}
	}
	// The PS2's sounds are gathered in one layer again by the next edit of any.
	if e := w.some("move", draft, p); e != nil && places != nil && (!inTable(draft, e) || draft.Platform != hip.PS2) {
		to := pick(w, places)
		err = Move(draftOf(draft), []*archive.Entry{e}, to)
		p.things[e.Name] = thing{to, p.things[e.Name].bytes}
	}
	return err
}

// arrange adds, moves or removes a layer.
func (w *walk) arrange(draft *archive.Contents, p *plain) error {
	if len(p.layers) == 0 {
		return nil
	}
	from, to := w.IntN(len(p.layers)), w.IntN(len(p.layers))
	layer := p.layers[from]
	switch w.IntN(3) {
	case 0:
		layer = pick(w, draft.Format.PlaceTypes(draft))
		layer.ID = AddPlace(draft, layer)
		w.log = append(w.log, "add layer "+layer.ID)
		p.layers = slices.Insert(p.layers, to, layer)
	case 1:
		w.log = append(w.log, "move layer "+layer.ID)
		p.layers = slices.Insert(slices.Delete(p.layers, from, from+1), to, layer)
	default:
		w.log = append(w.log, "remove layer "+layer.ID)
		err := RemovePlace(draftOf(draft), layer.ID)
		if err != nil && slices.ContainsFunc(within(draft, layer.ID), soundtable.IsTable) {
			return nil // the sounds elsewhere need their table
		}
		p.layers = slices.Delete(p.layers, from, from+1)
		maps.DeleteFunc(p.things, func(_ string, t thing) bool { return t.place == layer.ID })
		return err
	}
	return MovePlace(draft, layer.ID, to)
}

func (w *walk) revert(draft *archive.Contents, p *plain) error {
	state := w.doc.State()
	changes := slices.DeleteFunc(slices.Clone(state.Changes), func(c document.Change) bool {
		_, nameInUse := p.things[c.Entry().Name] // the model holds a name once, and an archive once in each place
		return games.KindOf(c.Entry()) == asset.SoundTables || c.After == nil && nameInUse
	})
	if len(changes) == 0 {
		return nil
	}
	change := pick(w, changes)
	w.log = append(w.log, "revert: "+change.Verb()+" "+change.Entry().Name)
	err := Revert(draftOf(draft), state.Saved, change)
	if change.After != nil {
		delete(p.things, change.After.Name)
	}
	if change.Before != nil {
		p.things[change.Before.Name] = w.saved.things[change.Before.Name]
	}
	p.layers = plainOf(draft).layers // a layer may come back or go with the entry
	return err
}

func inTable(c *archive.Contents, e *archive.Entry) bool { return viewOf(c).Type(e).Restore != nil }
