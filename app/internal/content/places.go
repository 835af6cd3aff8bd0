package content

import (
	"fmt"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
)

// AddPlace adds an empty layer where the format's own order has its type, and returns its ID.
func AddPlace(draft *archive.Contents, kind archive.Place) string {
	order := draft.Format.PlaceTypes(draft)
	rank := func(p archive.Place) int {
		return slices.IndexFunc(order, func(known archive.Place) bool { return known.Type == p.Type })
	}
	at := slices.IndexFunc(draft.Places, func(p archive.Place) bool { return rank(p) > rank(kind) })
	if at < 0 {
		at = len(draft.Places)
	}
	return draft.InsertPlace(at, kind)
}

// CanRemovePlaces reports whether the format lets layers or folders go.
func CanRemovePlaces(format *archive.Format) bool { return format.Folders || format.PlaceTypes != nil }

// within lists the entries of a place and of the places inside it. "" is the whole archive.
func within(c *archive.Contents, id string) []*archive.Entry {
	if id == "" {
		return c.Entries()
	}
	inside := placesWithin(c, id)
	return slices.DeleteFunc(slices.Clone(c.Entries()), func(e *archive.Entry) bool { return !inside[e.Place] })
}

func placesWithin(c *archive.Contents, id string) map[string]bool {
	inside := map[string]bool{id: true}
	for _, p := range c.Places {
		inside[p.ID] = inside[p.ID] || inside[p.Parent]
	}
	return inside
}

// RemovePlace removes a layer or folder with all that is in it.
func RemovePlace(draft *asset.View, id string) error {
	if !CanRemovePlaces(draft.Format) {
		return fmt.Errorf("a %s cannot be removed", draft.Format.PlaceNoun)
	}
	err := Remove(draft, within(draft.Contents, id))
	if err == nil {
		inside := placesWithin(draft.Contents, id)
		draft.Places = slices.DeleteFunc(draft.Places, func(p archive.Place) bool { return inside[p.ID] })
	}
	return err
}

// MovePlace puts a layer at another position in the order of loading.
func MovePlace(draft *archive.Contents, id string, to int) error {
	from := slices.IndexFunc(draft.Places, func(p archive.Place) bool { return p.ID == id })
	if draft.Format.PlaceTypes == nil || from < 0 {
		return fmt.Errorf("a %s cannot be moved", draft.Format.PlaceNoun)
	}
	place := draft.Places[from]
	draft.Places = slices.Delete(draft.Places, from, from+1)
	draft.Places = slices.Insert(draft.Places, max(0, min(to, len(draft.Places))), place)
	return nil
}

// Move puts entries in another layer, parcel or folder.
func Move(draft *asset.View, entries []*archive.Entry, place string) error {
	for _, e := range entries {
		if e.Place == place {
			continue
		}
		if _, err := draft.Move(e.Key, place); err != nil {
			return fmt.Errorf("%s: %w", e.Name, err)
		}
	}
	return nil
}

// FindPlace returns the ID of the place that a user names by its ID, name or type.
// Of several it takes the last. A folder need not exist yet, and a layer is made if need be.
func FindPlace(draft *archive.Contents, name string) (string, error) {
	if name == "" {
		return "", nil
	}
	if draft.Format.Folders {
		return strings.Trim(strings.ReplaceAll(name, `\`, "/"), "/"), nil
	}
	if _, ok := draft.Place(name); ok {
		return name, nil
	}
	named := func(p archive.Place) bool { return strings.EqualFold(p.Name, name) || strings.EqualFold(p.Type, name) }
	for _, p := range slices.Backward(draft.Places) {
		if named(p) {
			return p.ID, nil
		}
	}
	if draft.Format.PlaceTypes != nil {
		kinds := draft.Format.PlaceTypes(draft)
		if at := slices.IndexFunc(kinds, named); at >= 0 {
			return AddPlace(draft, kinds[at]), nil
		}
	}
	if draft.Format.PlaceNoun == "" {
		return "", fmt.Errorf("a %s has no layers or folders", draft.Format.Title)
	}
	return "", fmt.Errorf("there is no %s %q", draft.Format.PlaceNoun, name)
}
