package document

import (
	"fmt"
	"slices"

	"rummage/app/internal/arrange"
	"rummage/formats/archive"
)

// patch is a document's unsaved changes by key, so that it can be stored, and laid
// over a file that has been opened anew.
type patch struct {
	Format  string              `json:"format"`
	Places  *[]patchPlace       `json:"places,omitempty"` // all of them, if any differs
	Removed []string            `json:"removed,omitempty"`
	Entries []patchEntry        `json:"entries,omitempty"`
	Order   map[string][]string `json:"order,omitempty"` // by place, where appending would not give it
}

type patchEntry struct {
	Key      string        `json:"key"`
	Name     string        `json:"name"`
	Type     string        `json:"type"`
	TypeName string        `json:"typeName"`
	Place    string        `json:"place"`
	Attrs    archive.Attrs `json:"attributes,omitempty"`
	// The bytes are those of an entry of the file, or else a stretch of the spool.
	BytesOf string `json:"bytesOf,omitempty"`
	Offset  int64  `json:"offset,omitempty"`
	Size    int64  `json:"size,omitempty"`
}

// patchOf compares with the file as a fresh opening would read it.
func (s *spool) patchOf(state State) patch {
	base, want := state.Saved, state.Contents
	if state.File != nil {
		base, want = state.File.Contents, withFilePlaceIDs(state)
	}
	p := patch{Format: want.Format.Name, Order: map[string][]string{}}
	if !samePlaces(base.Places, want.Places) {
		places := storedPlaces(want.Places)
		p.Places = &places
	}
	owners := make(map[*archive.Data]string, len(base.Entries()))
	natural := map[string][]string{} // each place's keys once the patch is applied
	for _, e := range base.Entries() {
		owners[e.Data] = e.Key
		if now := want.Entry(e.Key); now == nil {
			p.Removed = append(p.Removed, e.Key)
		} else {
			natural[now.Place] = append(natural[now.Place], e.Key)
		}
	}
	wanted := map[string][]string{}
	for _, e := range want.Entries() {
		wanted[e.Place] = append(wanted[e.Place], e.Key)
		old := base.Entry(e.Key)
		if old == nil {
			natural[e.Place] = append(natural[e.Place], e.Key)
		}
		if old == nil || !identical(old, e) {
			p.Entries = append(p.Entries, patchEntry{e.Key, e.Name, e.Type, e.TypeName, e.Place, e.Attrs, owners[e.Data], s.offsets[e.Data], e.Data.Size()})
		}
	}
	for place, keys := range wanted {
		if !slices.Equal(keys, natural[place]) {
			p.Order[place] = keys
		}
	}
	return p
}

func (p patch) applyTo(base *archive.Contents, s *spool) (*archive.Contents, error) {
	if base.Format.Name != p.Format {
		return nil, fmt.Errorf("the file is now a %s", base.Format.Title)
	}
	c := base.Clone()
	if p.Places != nil {
		c.Places = placesOf(*p.Places)
	}
	removed := map[string]bool{}
	for _, key := range p.Removed {
		removed[key] = true
	}
	c.SetEntries(slices.DeleteFunc(slices.Clone(c.Entries()), func(e *archive.Entry) bool { return removed[e.Key] }))
	for _, e := range p.Entries {
		data, err := e.data(base, s)
		if err != nil {
			return nil, err
		}
		c.Put(&archive.Entry{Key: e.Key, Name: e.Name, Type: e.Type, TypeName: e.TypeName, Place: e.Place, Attrs: e.Attrs, Data: data})
	}
	for place, keys := range p.Order {
		arrange.ByKeys(c, place, keys)
	}
	return c, houseStrays(c, base)
}

func (e patchEntry) data(base *archive.Contents, s *spool) (*archive.Data, error) {
	if e.BytesOf == "" {
		data := s.slice(e.Offset, e.Size)
		return data, data.Err()
	}
	owner := base.Entry(e.BytesOf)
	if owner == nil {
		return nil, fmt.Errorf("the file no longer holds %s", e.Name)
	}
	return owner.Data, nil
}
