package links

import (
	"fmt"

	"rummage/app/internal/asset"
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

// Check warns of an object's links that lead nowhere, once for each target, or that they cannot be read.
func Check(v *asset.View, e *archive.Entry) (notes asset.Notes) {
	// Missing bytes are the container's to report, and empty assets are normal.
	if e.Data.Err() != nil || e.Data.Size() == 0 {
		return nil
	}
	o, err := readObject(v.Contents, e)
	if err != nil {
		notes.Warn("links-unreadable", e.Key, "its links cannot be read: %v", err)
		return notes
	}
	reported := map[uint32]bool{}
	for _, a := range actions(o, v.Game) {
		library := v.Library()
		if !reported[a.Target] && asset.Resolve(library, hip.Key(a.Target)).Archive == asset.Nowhere {
			reported[a.Target] = true
			notes.Warn("dead-link", e.Key, "the link %q leads nowhere: %s", a.summary(), absence(a.Target, len(library)))
		}
	}
	return notes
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
