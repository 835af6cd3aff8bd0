package objects

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"sync"

	"rummage/app/internal/asset/form"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/hip/object"
)

// assets is a library, in which IDs and names are looked up.
type assets []*archive.Contents

func targetOf(e *archive.Entry, at int) form.Target {
	return form.Target{Key: e.Key, Name: e.Name, Type: e.Type, TypeName: e.TypeName, Archive: at}
}

// target is nil for the ID 0, which names nothing.
func (a assets) target(id uint32) *form.Target {
	if id == 0 {
		return nil
	}
	key := hip.Key(id)
	for at, c := range a {
		if e := c.Entry(key); e != nil {
			found := targetOf(e, at)
			return &found
		}
	}
	return &form.Target{Key: key, Name: key, Archive: -1}
}

func nameOf(target *form.Target) string {
	switch {
	case target == nil:
		return "nothing"
	case target.Archive < 0:
		return target.Key + " (not found)"
	}
	return target.Name
}

// ofTypes lists each ID once, as the first archive has it.
func (a assets) ofTypes(expects []string) []form.Target {
	var found []form.Target
	seen := map[string]bool{}
	for at, c := range a {
		for _, e := range c.Entries() {
			if !seen[e.Key] && !strings.Contains(e.Key, "#") && (expects == nil || slices.Contains(expects, e.Type)) {
				found, seen[e.Key] = append(found, targetOf(e, at)), true
			}
		}
	}
	return found
}

// id reads 8 hex digits, or looks a name up. It is not hashed: many stored names no longer give their ID.
func (a assets) id(text string) (uint32, error) {
	if digits := strings.TrimPrefix(strings.ToLower(text), "0x"); len(digits) == 8 {
		if id, err := strconv.ParseUint(digits, 16, 32); err == nil {
			return uint32(id), nil
		}
	}
	for _, c := range a {
		keys := named(c, func(name string) bool { return name == text })
		if keys == nil {
			keys = named(c, func(name string) bool { return strings.EqualFold(name, text) })
		}
		if len(keys) > 1 {
			return 0, fmt.Errorf("several assets have that name: give one of %s", strings.Join(keys, ", "))
		}
		if keys != nil {
			return hip.ID(keys[0])
		}
	}
	if slices.Contains([]string{"", "0", "none", "nothing"}, strings.ToLower(text)) {
		return 0, nil
	}
	return 0, errNoAsset
}

var errNoAsset = errors.New("no asset has that name, and it is not an ID of 8 hex digits")

func named(c *archive.Contents, matches func(name string) bool) []string {
	var keys []string
	for _, e := range c.Entries() {
		if key, _, _ := strings.Cut(e.Key, "#"); matches(e.Name) && !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	return keys
}

// pickupKinds lists the rows of the game's table of pickups, each by its model's name. The table is in boot.HIP.
func (a assets) pickupKinds() []form.Choice {
	var kinds []form.Choice
	for _, c := range a {
		at := slices.IndexFunc(c.Entries(), func(e *archive.Entry) bool { return e.Type == "PICK" })
		if at < 0 {
			continue
		}
		table, err := layout.Read(c, c.Entries()[at])
		if err != nil {
			continue
		}
		for item, model := range table.IDs("row") {
			kind := table.Uint(layout.ItemPath("row", item) + ".pickup_kind")
			kinds = append(kinds, form.Choice{Value: kind, Words: nameOf(a.target(model))})
		}
	}
	return kinds
}

// EventName is a game's name for an event, or "event 900".
func EventName(game string, number uint32) string {
	if number > math.MaxUint16 {
		return unnamedEvent + strconv.FormatUint(uint64(number), 10)
	}
	return object.EventName(game, uint16(number))
}

const unnamedEvent = "event "

var eventsByGame sync.Map

// events lists those that a game has names for.
func events(game string) []form.Choice {
	if known, found := eventsByGame.Load(game); found {
		return known.([]form.Choice)
	}
	const beyondTheLast = 1024
	var all []form.Choice
	for number := range uint32(beyondTheLast) {
		if name := EventName(game, number); !strings.HasPrefix(name, unnamedEvent) {
			all = append(all, form.Choice{Value: number, Words: name})
		}
	}
	eventsByGame.Store(game, all)
	return all
}

// backwards reports whether a tag has its first character in its lowest byte. A level's name is stored either
// way, and ends with a digit.
func backwards(tag uint32) bool {
	isDigit := func(char byte) bool { return char >= '0' && char <= '9' }
	return isDigit(byte(tag>>24)) && !isDigit(byte(tag))
}

// tagText is empty unless all four characters can be shown.
func tagText(tag uint32) string {
	if backwards(tag) {
		tag = bits.ReverseBytes32(tag)
	}
	text := string(binary.BigEndian.AppendUint32(nil, tag))
	if !isTag(text) {
		return ""
	}
	return text
}

func isTag(text string) bool {
	_, err := strconv.Atoi(text) // which would be read back as that number
	return len(text) == 4 && err != nil && !strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' })
}

// tagBits stores four characters in the direction of the tag that they replace.
func tagBits(text string, old uint32) uint32 {
	tag := binary.BigEndian.Uint32([]byte(text))
	if backwards(old) {
		return bits.ReverseBytes32(tag)
	}
	return tag
}
