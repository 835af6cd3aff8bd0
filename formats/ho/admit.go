package ho

import (
	"cmp"
	"errors"
	"fmt"
	"hash/fnv"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/internal/keys"
)

func holdsAssets(p archive.Place) bool { return p.Attrs.Get(attrTOCCount) != "" }

func holdsNames(p archive.Place) bool { return p.Type == "PD" }

func sameAudience(a, b archive.Place) bool {
	return a.Attrs.Get(attrLanguage) == b.Attrs.Get(attrLanguage) && a.Attrs.Get(attrScope) == b.Attrs.Get(attrScope)
}

func admit(c *archive.Contents, e *archive.Entry) error {
	place, err := placeFor(c, e.Place)
	if err != nil {
		return err
	}
	e.Place, e.Type = place.ID, cmp.Or(e.Type, rawBlob)
	if e.Attrs.Get(attrID) == "" {
		e.Attrs = e.Attrs.With(attrID, unusedID(c, e.Name))
	}
	a, err := assetOf(e)
	if err != nil {
		return err
	}
	kind, id := typeByID(a.typeID), formatID(a.id)
	e.Type, e.TypeName, e.Attrs = kind.name, kind.title, e.Attrs.With(attrID, id)
	if _, err := encodeName(e.Name, c.CodePage); err != nil {
		return err
	}
	key := e.Place + "/" + id
	if c.Entry(e.Key) != nil { // it is being moved, and goes into the last table
		e.Attrs = e.Attrs.With(attrTOC, "")
	}
	if keys.IsKeyOf(e.Key, key) {
		return nil
	}
	e.Key = key
	if slices.ContainsFunc(c.Places, holdsNames) {
		return checkSharedName(c, e, place)
	}
	if c.Entry(key) != nil && e.Name != id {
		return errNoNames
	}
	e.Name = id
	return nil
}

// placeFor finds the parcel that was asked for, or else the first ordinary one for all languages.
func placeFor(c *archive.Contents, id string) (archive.Place, error) {
	if id != "" {
		place, found := c.Place(id)
		if !found || !holdsAssets(place) {
			return place, errNoSuchParcel(id)
		}
		return place, nil
	}
	for _, suits := range []func(archive.Place) bool{
		func(p archive.Place) bool {
			return holdsAssets(p) && p.Type == "P" && p.Attrs.Get(attrLanguage) == neutral
		},
		holdsAssets,
	} {
		if at := slices.IndexFunc(c.Places, suits); at >= 0 {
			return c.Places[at], nil
		}
	}
	return archive.Place{}, errors.New("the archive has no parcel that holds assets")
}

func errNoSuchParcel(id string) error {
	return fmt.Errorf("there is no parcel %q that holds assets", id)
}

// unusedID starts from a hash of the name only so that builds repeat: to the games an ID is opaque.
func unusedID(c *archive.Contents, name string) string {
	seed := fnv.New64a()
	seed.Write([]byte(name))
	for {
		id := formatID(seed.Sum64())
		if !slices.ContainsFunc(c.Places, func(p archive.Place) bool { return c.Entry(p.ID+"/"+id) != nil }) {
			return id
		}
		fmt.Fprint(seed, len(c.Entries()))
	}
}

// checkSharedName refuses a name that would also become that of an asset with the same ID elsewhere.
func checkSharedName(c *archive.Contents, e *archive.Entry, place archive.Place) error {
	hasOwnNames := func(p archive.Place) bool {
		return slices.ContainsFunc(c.Places, func(names archive.Place) bool { return holdsNames(names) && sameAudience(names, p) })
	}
	for _, p := range c.Places {
		other := c.Entry(p.ID + "/" + e.Attrs.Get(attrID))
		if p.ID != place.ID && other != nil && other.Name != e.Name && (sameAudience(p, place) || !hasOwnNames(p) || !hasOwnNames(place)) {
			return errSharedName(other.Key, other.Name)
		}
	}
	return nil
}
