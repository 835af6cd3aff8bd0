package mod

import (
	"fmt"
	"slices"
	"strings"

	"rummage/formats/archive"
)

// Clash is mods that leave different results for one thing. The last wins.
type Clash struct {
	File string // as the game spells it
	// Key is an asset's, or that of a line of an ini file. It is empty for the whole file.
	Key   string
	Row   string // of the table that Key names
	Name  string // of the asset
	Sides []Side // in the mods' order
}

// Side is what one mod leaves. With no Entry, Data or Text, it has removed the thing.
type Side struct {
	Mod *Mod
	// Entry is the asset, and Contents its archive as that mod left it.
	Entry    *archive.Entry
	Contents *archive.Contents
	Data     *archive.Data // a whole file
	Text     string        // where there is nothing to show

	outcome string
}

// Subject names the thing: "wall.RW3 (1E2C5A10) in jf/jf01.HOP".
func (c Clash) Subject() string {
	switch {
	case c.Key == "":
		return c.File
	case c.Name == "":
		return c.Key + " in " + c.File
	case c.Row != "":
		return fmt.Sprintf("row %s of %s (%s) in %s", c.Row, c.Name, c.Key, c.File)
	}
	return fmt.Sprintf("%s (%s) in %s", c.Name, c.Key, c.File)
}

// Loser is the last side that the winner overrides.
func (c Clash) Loser() Side {
	for _, side := range slices.Backward(c.Sides) {
		if side.outcome != c.Sides[len(c.Sides)-1].outcome {
			return side
		}
	}
	return c.Sides[0]
}

// Mods gives the label of each side's.
func (c Clash) Mods() []string {
	var labels []string
	for _, side := range c.Sides {
		labels = append(labels, side.Mod.Label())
	}
	return labels
}

func (c Clash) String() string {
	mods := c.Mods()
	earlier, last := strings.Join(mods[:len(mods)-1], ", "), mods[len(mods)-1]
	return fmt.Sprintf("%s and %s clash over %s; %s wins", earlier, last, c.Subject(), last)
}

// Distinct is the clashes without that over a sound's row in its table, where the sound itself clashes.
func (c *Combined) Distinct() []Clash {
	listed := map[subject]bool{}
	for _, clash := range c.Clashes {
		listed[subject{clash.File, clash.Key, clash.Row}] = true
	}
	return slices.DeleteFunc(slices.Clone(c.Clashes), func(clash Clash) bool {
		shown := clash.Sides[len(clash.Sides)-1].Entry
		return shown != nil && shown.Key == clash.Row && listed[subject{file: clash.File, key: clash.Row}]
	})
}

// ownOutcome is one that no other mod has.
func ownOutcome(m *Mod) string { return fmt.Sprintf("%p", m) }

// subject is a thing that mods change. Its file and key are folded.
type subject struct{ file, key, row string }

// ledger is who has changed what, in the order in which things were first changed.
type ledger struct {
	all       []*Clash
	bySubject map[subject]*Clash
}

// note records a mod's result for a thing, in place of any that the same mod had.
func (l *ledger) note(about Clash, side Side) {
	at := subject{fold(about.File), fold(about.Key), about.Row}
	if l.bySubject[at] == nil {
		l.bySubject[at] = &about
		l.all = append(l.all, &about)
	}
	c := l.bySubject[at]
	c.Sides = append(slices.DeleteFunc(c.Sides, func(s Side) bool { return s.Mod == side.Mod }), side)
}

// sides lists the results so far for an asset or a setting, or with no key for a whole file.
func (l *ledger) sides(file, key string) []Side {
	if c := l.bySubject[subject{fold(file), fold(key), ""}]; c != nil {
		return c.Sides
	}
	return nil
}

func (l *ledger) clashes() []Clash {
	var found []Clash
	for _, c := range l.all {
		if slices.ContainsFunc(c.Sides, func(s Side) bool { return s.outcome != c.Sides[0].outcome }) {
			found = append(found, *c)
		}
	}
	return found
}
