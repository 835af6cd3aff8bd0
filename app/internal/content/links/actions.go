package links

import (
	"fmt"

	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/hip/object"
)

// action is a link or a script's step, with its events in words.
type action struct {
	object.Link
	when  string // "on EnterPlayer", "at 1.5 s"
	event string
}

func (a action) summary() string { return a.when + ", send " + a.event }

func actions(o *object.Object, game string) []action {
	var all []action
	for _, step := range o.Steps {
		all = append(all, action{step.Link, "at " + number(step.Seconds) + " s", object.EventName(game, step.Send)})
	}
	for _, link := range o.Links {
		all = append(all, action{link, "on " + object.EventName(game, link.On), object.EventName(game, link.Send)})
	}
	return all
}

func readObject(c *archive.Contents, e *archive.Entry) (*object.Object, error) {
	data, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	return object.Read(e.Type, data, c.Game, c.Platform)
}

func memberNoun(typeCode string) string {
	switch typeCode {
	case "SGRP":
		return "sound"
	case "MVPT":
		return "next point"
	}
	return "member"
}

// Check warns of the links in the first archive that lead nowhere, once for each
// object and target, and of objects whose links cannot be read.
func Check(library []*archive.Contents) []archive.Problem {
	if len(library) == 0 {
		return nil
	}
	var problems []archive.Problem
	for _, e := range library[0].Entries() {
		// Missing bytes are the container's to report, and empty assets are normal.
		if !object.Is(e.Type) || e.Data.Err() != nil || e.Data.Size() == 0 {
			continue
		}
		o, err := readObject(library[0], e)
		if err != nil {
			problems = append(problems, archive.Warningf(e.Key, "its links cannot be read: %v", err))
			continue
		}
		reported := map[uint32]bool{}
		for _, a := range actions(o, library[0].Game) {
			if !reported[a.Target] && resolve(library, hip.Key(a.Target)).Archive == Nowhere {
				reported[a.Target] = true
				problems = append(problems, archive.Warningf(e.Key, "the link %q leads nowhere: %s", a.summary(), absence(a.Target, len(library))))
			}
		}
	}
	return problems
}

func absence(target uint32, archives int) string {
	switch {
	case target == 0:
		return "it has no target"
	case archives == 1:
		return fmt.Sprintf("%s is not in this archive", hip.Key(target))
	}
	return fmt.Sprintf("%s is not in this archive or those found beside it", hip.Key(target))
}
