package document

import (
	"fmt"
	"slices"
	"strconv"

	"rummage/formats/archive"
)

type patchPlace struct {
	ID     string        `json:"id"`
	Parent string        `json:"parent,omitempty"`
	Name   string        `json:"name"`
	Type   string        `json:"type,omitempty"`
	Attrs  archive.Attrs `json:"attributes,omitempty"`
}

func storedPlaces(places []archive.Place) []patchPlace {
	stored := make([]patchPlace, len(places))
	for at, place := range places {
		stored[at] = patchPlace(place)
	}
	return stored
}

func placesOf(stored []patchPlace) []archive.Place {
	places := make([]archive.Place, len(stored))
	for at, place := range stored {
		places[at] = archive.Place(place)
	}
	return places
}

// withFilePlaceIDs returns the contents with their layers named as the file names them.
// A file numbers layers by position, while a document keeps its IDs through a save.
func withFilePlaceIDs(state State) *archive.Contents {
	inFile := state.File.Contents.Places
	if state.Contents.Format.PlaceTypes == nil || len(inFile) != len(state.Saved.Places) || samePlaces(inFile, state.Saved.Places) {
		return state.Contents
	}
	ids := map[string]string{}
	for at, place := range state.Saved.Places {
		ids[place.ID] = inFile[at].ID
	}
	c := state.Contents.Clone()
	for at, place := range c.Places {
		if ids[place.ID] == "" {
			ids[place.ID] = strconv.Itoa(len(ids))
		}
		c.Places[at].ID = ids[place.ID]
	}
	for _, e := range state.Contents.Entries() {
		renumbered := *e
		renumbered.Place = ids[e.Place]
		c.Put(&renumbered)
	}
	return c
}

// houseStrays gives a place to each entry that lacks one, as happens when a patch is
// laid over a file in which another program has added or removed places.
func houseStrays(c, base *archive.Contents) error {
	known := map[string]bool{"": true}
	for _, place := range c.Places {
		known[place.ID] = true
	}
	for _, e := range c.Entries() {
		if known[e.Place] {
			continue
		}
		if place, inFile := base.Place(e.Place); inFile && !c.Format.Folders {
			c.Places, known[e.Place] = append(slices.Clip(c.Places), place), true
			continue
		}
		// The format makes the folder or finds the usual layer, as for a new entry.
		stray := *e
		bare := &archive.Contents{Format: c.Format, Game: c.Game, Platform: c.Platform, Attrs: c.Attrs, Places: slices.Clip(c.Places)}
		bare.CodePage = c.CodePage
		if !c.Format.Folders {
			stray.Place = ""
		}
		if err := c.Format.Admit(bare, &stray); err != nil || stray.Key != e.Key {
			return fmt.Errorf("the file no longer has the %s of %s", c.Format.PlaceNoun, e.Name)
		}
		c.Places = bare.Places
		c.Put(&stray)
	}
	return nil
}
